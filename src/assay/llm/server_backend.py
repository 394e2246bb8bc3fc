"""Sampling from an OpenAI-style server, with a fixed number of requests in flight."""

import asyncio
import itertools
import queue
import threading
from collections.abc import Sequence
from concurrent.futures import Future

from assay.llm.sampler import Arrivals, Reply, Request, Sampler
from assay.llm.server_client import ServerClient
from assay.llm.server_protocol import request_body
from assay.llm.settings import EngineSettings, SamplingSettings


class ServerSampler(Sampler):
    def __init__(self, engine: EngineSettings) -> None:
        self._engine = engine
        self._client = ServerClient(engine)
        # A loop in a thread of its own also works where one is running already, as in a notebook.
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def stream(self, requests: Sequence[Request], sampling: SamplingSettings) -> Arrivals:
        waiting = (
            (index, draw, request_body(self._engine.model, request, sampling, seed))
            for index, request in enumerate(requests)
            for draw, seed in enumerate(request.seeds(sampling))
        )
        in_flight: dict[Future[Reply], tuple[int, int]] = {}
        finished: queue.SimpleQueue[Future[Reply]] = queue.SimpleQueue()
        try:
            while True:
                # A slot is refilled only after the caller has taken its reply, so a crash
                # loses no more than `concurrency` of them.
                free = self._engine.concurrency - len(in_flight)
                for index, draw, body in itertools.islice(waiting, free):
                    call = asyncio.run_coroutine_threadsafe(self._client.complete(body), self._loop)
                    in_flight[call] = index, draw
                    call.add_done_callback(finished.put)
                if not in_flight:
                    return
                call = finished.get()
                index, draw = in_flight.pop(call)
                yield index, draw, call.result()
        finally:
            for call in in_flight:
                call.cancel()

    def close(self) -> None:
        asyncio.run_coroutine_threadsafe(self._wind_down(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _wind_down(self) -> None:
        # Cancelled until they end, because the HTTP library can swallow a cancellation.
        while calls := asyncio.all_tasks() - {asyncio.current_task()}:
            for call in calls:
                call.cancel()
            await asyncio.wait(calls, timeout=0.1)
        await self._client.close()
        await self._loop.shutdown_asyncgens()
