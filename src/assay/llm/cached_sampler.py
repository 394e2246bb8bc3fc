"""One usable reply to each request, paid for once.

Every attempt is saved under a key of its own and is parsed again on each run. So a bad reply
counts as a spent attempt and never as an answer, and raising `attempts` asks only for what failed.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

from assay.errors import require
from assay.llm.backends import open_sampler
from assay.llm.cache import ReplyCache
from assay.llm.identity import model_identity
from assay.llm.sampler import Finish, Reply, Request, Sampler
from assay.llm.settings import EngineSettings, SamplingSettings
from assay.store import digest
from assay.terminal import errors, progress

T = TypeVar("T")

# Asking again at temperature 0 would bring the same bad reply.
RETRY_TEMPERATURE = 0.7
FEW_UNANSWERED = 10
WARN_AFTER_REPLIES = 50
FAILURES = {
    Finish.LENGTH: "truncated",
    Finish.TOO_LONG: "too_long",
    Finish.REFUSED: "refused",
    Finish.ERROR: "server_error",
}


class BadReply(Exception):
    """Raised by a parser. `reason`, in snake_case, becomes the failure if no attempt is left."""

    def __init__(self, reason: str = "malformed") -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(slots=True)
class Result(Generic[T]):
    value: T | None = None
    failure: str | None = None
    # The last reply without its thoughts, and the tokens of all attempts together.
    text: str = ""
    prompt_tokens: int = 0
    completion_tokens: int = 0
    attempts: int = 0
    settled: bool = False


class CachedSampler:
    def __init__(self, engine: EngineSettings, cache: ReplyCache) -> None:
        self.engine = engine
        self._cache = cache
        self._identity = model_identity(engine)
        self._sampler: Sampler | None = None
        self._resources = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._sampler = None
        self._resources.close()
        self._cache.close()

    def ask(
        self,
        requests: Sequence[Request],
        sampling: SamplingSettings,
        parse: Callable[[str], T],
        *,
        attempts: int = 3,
        label: str = "Sampling",
        cached_only: bool = False,
    ) -> list[Result[T]]:
        """A result for each request. `parse` sees only finished replies, without their thoughts.

        With `cached_only` no model is asked, and a result that would need one is not `settled`.
        """
        sampling = replace(sampling, n=1, temperature=float(sampling.temperature))
        setup = digest([self._identity, sampling])
        names = [digest([setup, list(one.messages), one.json_schema]) for one in requests]
        # Equal requests are asked once, or a rerun could not tell which reply was whose.
        request_of = dict(zip(names, requests, strict=True))
        results: dict[str, Result[T]] = {name: Result() for name in request_of}
        health = _Health(self.engine, label)

        def key(name: str, attempt: int, too_long: bool = False) -> str:
            # "Too long" holds only for one context size. More attempts make a server say it anew.
            limits = f"{self.engine.context_tokens}-{attempts}"
            return f"{name}/too-long-{limits}" if too_long else f"{name}/{attempt}"

        for attempt in range(attempts):
            missing = []
            for name, result in results.items():
                if result.settled or result.attempts != attempt:
                    continue
                saved = self._cache.get(key(name, attempt))
                if saved := saved or self._cache.get(key(name, attempt, too_long=True)):
                    _record(result, saved, parse, attempts)
                    health.count(result)
                else:
                    missing.append(name)
            if cached_only or not missing:
                continue
            arrivals = self._open().stream(
                [request_of[name] for name in missing], _for_attempt(sampling, attempt)
            )
            title = f"{label}, attempt {attempt + 1}" if attempt else label
            with closing(arrivals), progress(title, len(missing)) as advance:
                for index, _, reply in arrivals:
                    name, finish = missing[index], reply.finish_reason
                    if finish is not Finish.ERROR:
                        self._cache.put(key(name, attempt, finish is Finish.TOO_LONG), reply)
                    _record(results[name], reply, parse, attempts)
                    health.count(results[name])
                    advance(1)
        return [results[name] for name in names]

    def _open(self) -> Sampler:
        if self._sampler is None:
            self._sampler = self._resources.enter_context(open_sampler(self.engine))
        return self._sampler


class _Health:
    """Notices early that a run is failing as a whole, rather than on a few requests."""

    def __init__(self, engine: EngineSettings, label: str) -> None:
        self._engine, self._label = engine, label
        self._answered = self._unanswered = self._usable = 0

    def count(self, result: Result) -> None:
        if result.failure == FAILURES[Finish.ERROR]:
            self._unanswered += 1
            require(
                self._unanswered <= max(self._answered, FEW_UNANSWERED),
                f"The server at {self._engine.base_url} is up, but fails or times out on most "
                "requests. Raise timeout_seconds, lower concurrency or read the server's log, "
                "then run again; the replies so far are kept.",
            )
        elif result.attempts == 1:
            self._answered += 1
            self._usable += result.failure is None
            if self._answered == WARN_AFTER_REPLIES and not self._usable:
                errors.print(
                    f"Warning: {self._label}: none of the first {self._answered} replies is usable "
                    f"(the last is {result.failure}). Check the model, thinking and max_tokens."
                )


def _for_attempt(sampling: SamplingSettings, attempt: int) -> SamplingSettings:
    if attempt == 0:
        return sampling
    temperature = max(sampling.temperature, RETRY_TEMPERATURE)
    return replace(sampling, temperature=temperature, seed=sampling.seed + (attempt << 32))


def _record(result: Result[T], reply: Reply, parse: Callable[[str], T], attempts: int) -> None:
    result.attempts += 1
    result.prompt_tokens += reply.prompt_tokens
    result.completion_tokens += reply.completion_tokens
    result.text = reply.without_thoughts
    result.failure = FAILURES.get(reply.finish_reason)
    if result.failure is None:
        try:
            result.value = parse(result.text)
        except BadReply as bad:
            result.failure = bad.reason
    is_hopeless = reply.finish_reason in (Finish.TOO_LONG, Finish.ERROR)
    result.settled = result.failure is None or is_hopeless or result.attempts == attempts
