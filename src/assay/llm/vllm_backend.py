"""Sampling with vLLM, started by this process, on one GPU or several."""

import gc
import itertools
import time
from collections.abc import Iterator, Sequence
from typing import Any

import psutil
from vllm import LLM, SamplingParams
from vllm.inputs import tokens_input
from vllm.sampling_params import RequestOutputKind, StructuredOutputsParams

from assay.errors import UserError
from assay.llm.chat import Prompt, encode, load_tokenizer
from assay.llm.sampler import Arrivals, Finish, Reply, Request, Sampler
from assay.llm.settings import EngineSettings, SamplingSettings

# Several times what the scheduler runs at once, without holding every prompt's tokens in memory.
MAX_QUEUED = 4096
SHUTDOWN_SECONDS = 60


class VllmSampler(Sampler):
    """Drives the engine step by step, because `LLM.generate` returns nothing until all is done."""

    def __init__(self, engine: EngineSettings) -> None:
        self._tokenizer = load_tokenizer(engine.model, engine.vllm_options.get("revision"))
        options = {
            "model": engine.model,
            "dtype": engine.dtype,
            "tensor_parallel_size": engine.tensor_parallel,
            "max_model_len": engine.context_tokens,
            "enable_prefix_caching": True,
            # Free whitespace can eat the whole token budget.
            "structured_outputs_config": {"backend": "xgrammar", "disable_any_whitespace": True},
            **engine.vllm_options,
        }
        others = _descendants()
        try:
            self._engine = LLM(**options).llm_engine
        except (OSError, RuntimeError, TypeError, ValueError) as error:
            raise UserError(
                f"vLLM could not start {engine.model} with tensor_parallel="
                f"{engine.tensor_parallel}: {' '.join(str(error).split())[:500]}"
            ) from error
        self._processes = _descendants() - others
        self._request_ids = map(str, itertools.count())

    def stream(self, requests: Sequence[Request], sampling: SamplingSettings) -> Arrivals:
        waiting = self._samples(requests, sampling)
        queued: dict[str, tuple[int, int, Prompt]] = {}
        room = self._engine.model_config.max_model_len - sampling.max_tokens
        try:
            while True:
                for index, draw, seed, prompt in waiting:
                    if len(prompt.token_ids) > room:
                        yield index, draw, Reply("", Finish.TOO_LONG)
                        continue
                    request_id = next(self._request_ids)
                    parameters = _parameters(requests[index], sampling, seed)
                    self._engine.add_request(request_id, tokens_input(prompt.token_ids), parameters)
                    queued[request_id] = index, draw, prompt
                    if len(queued) >= MAX_QUEUED:
                        break
                if not queued:
                    return
                for output in self._engine.step():
                    if output.finished and output.request_id in queued:
                        index, draw, prompt = queued.pop(output.request_id)
                        yield index, draw, _reply(output.outputs[0], prompt)
        except GeneratorExit:
            self._engine.abort_request(list(queued))
            raise

    def close(self) -> None:
        # The weights live in the engine's own processes, so ending those frees the GPUs.
        self._engine.engine_core.shutdown(timeout=SHUTDOWN_SECONDS)
        # vLLM kills those that are slow, but does not wait until they are gone.
        deadline = time.monotonic() + SHUTDOWN_SECONDS
        while any(map(_holds_memory, self._processes)) and time.monotonic() < deadline:
            time.sleep(0.1)
        del self._engine
        gc.collect()

    def _samples(
        self, requests: Sequence[Request], sampling: SamplingSettings
    ) -> Iterator[tuple[int, int, int, Prompt]]:
        for index, prompt in enumerate(encode(self._tokenizer, requests, sampling.thinking)):
            for draw, seed in enumerate(requests[index].seeds(sampling)):
                yield index, draw, seed, prompt


def _descendants() -> set[psutil.Process]:
    return set(psutil.Process().children(recursive=True))


def _holds_memory(process: psutil.Process) -> bool:
    try:
        is_alive = process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        # Python's own helper starts along with the engine, and stays.
        return is_alive and "resource_tracker" not in " ".join(process.cmdline())
    except psutil.NoSuchProcess:
        return False


def _parameters(request: Request, sampling: SamplingSettings, seed: int) -> Any:
    schema = request.json_schema
    return SamplingParams(
        max_tokens=sampling.max_tokens,
        temperature=sampling.temperature,
        top_p=sampling.top_p,
        top_k=sampling.top_k,
        seed=seed,
        structured_outputs=StructuredOutputsParams(json=dict(schema)) if schema else None,
        output_kind=RequestOutputKind.FINAL_ONLY,
    )


def _reply(completion: Any, prompt: Prompt) -> Reply:
    finishes = {"stop": Finish.STOP, "length": Finish.LENGTH}
    return Reply(
        prompt.reply_prefix + completion.text,
        finishes.get(completion.finish_reason, Finish.ERROR),
        len(prompt.token_ids),
        len(completion.token_ids),
    )
