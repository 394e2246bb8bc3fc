"""How busy the client keeps a server that takes a fixed time for each reply.

    python scripts/benchmark_client.py [--concurrency 64] [--latency 1.0] [--rounds 20]

Busy is the time that the server spent on requests, over `concurrency` times the span from its first
request to its last reply. The baseline is bare sockets, which is the most that this machine allows.
Our client also saves each reply, as it does for a judge.
"""

import argparse
import asyncio
import json
import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

from assay.llm import CachedSampler, EngineSettings, ReplyCache, Request, SamplingSettings

PROMPT = "A prompt about as long as a judge's. " * 100
REPLY = json.dumps({"choices": [{"message": {"content": "42"}, "finish_reason": "stop"}]})


def http_message(first_line: str, body: str) -> bytes:
    headers = f"Content-Type: application/json\r\nContent-Length: {len(body)}"
    return f"{first_line}\r\n{headers}\r\n\r\n{body}".encode()


async def read_message(reader: asyncio.StreamReader) -> None:
    length = re.search(rb"(?i)content-length: (\d+)", await reader.readuntil(b"\r\n\r\n"))
    await reader.readexactly(int(length[1]) if length else 0)


def serve(latency: float, pipe: Connection) -> None:
    """Send the port, serve until told to stop, then send when each request began and ended."""
    spans = []

    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            while True:
                await read_message(reader)
                began = time.monotonic()
                await asyncio.sleep(latency)
                # A server that wakes late gets no credit for it.
                spans.append((began, began + latency))
                writer.write(http_message("HTTP/1.1 200 OK", REPLY))
        except asyncio.IncompleteReadError:
            writer.close()

    async def main() -> None:
        server = await asyncio.start_server(answer, "127.0.0.1", 0, backlog=1024)
        pipe.send(server.sockets[0].getsockname()[1])
        await asyncio.to_thread(pipe.recv)

    asyncio.run(main())
    pipe.send(spans)


def bare_sockets(port: int, concurrency: int, rounds: int) -> None:
    async def one_connection() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for _ in range(rounds):
            writer.write(http_message("POST /v1/chat/completions HTTP/1.1", PROMPT))
            await read_message(reader)
        writer.close()

    async def main() -> None:
        await asyncio.gather(*(one_connection() for _ in range(concurrency)))

    asyncio.run(main())


def our_client(port: int, concurrency: int, rounds: int) -> None:
    url = f"http://127.0.0.1:{port}/v1"
    engine = EngineSettings("server", "any", base_url=url, concurrency=concurrency)
    requests = [Request.from_prompt(f"{PROMPT}{row}") for row in range(concurrency * rounds)]
    with (
        tempfile.TemporaryDirectory() as folder,
        CachedSampler(engine, ReplyCache(Path(folder))) as sampler,
    ):
        sampler.ask(requests, SamplingSettings(), int)


def busy_share(client: Callable[[int, int, int], None], options: argparse.Namespace) -> float:
    ours, theirs = multiprocessing.Pipe()
    server = multiprocessing.Process(target=serve, args=(options.latency, theirs), daemon=True)
    server.start()
    client(ours.recv(), options.concurrency, options.rounds)
    ours.send("stop")
    spans = ours.recv()
    server.join()
    elapsed = max(end for _, end in spans) - min(began for began, _ in spans)
    return len(spans) * options.latency / (options.concurrency * elapsed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--concurrency", type=int, default=64)
    parser.add_argument("--latency", type=float, default=1.0, help="seconds for each reply")
    parser.add_argument("--rounds", type=int, default=20, help="requests for each slot")
    options = parser.parse_args()
    baseline, ours = busy_share(bare_sockets, options), busy_share(our_client, options)
    print(f"Concurrency {options.concurrency}, {options.latency:g} s a reply")
    print(f"bare sockets  {baseline:.1%} busy")
    print(f"assay         {ours:.1%} busy, {ours / baseline:.3f} of the baseline")


if __name__ == "__main__":
    main()
