"""What every back end takes and gives."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from assay.llm.settings import SamplingSettings

THOUGHT_START, THOUGHT_END = "<think>", "</think>"


@dataclass(frozen=True, slots=True)
class Request:
    """A chat to continue. With a `json_schema`, decoding is held to it."""

    messages: Sequence[Mapping[str, str]]
    json_schema: Mapping[str, Any] | None = None

    @classmethod
    def from_prompt(cls, prompt: str) -> "Request":
        return cls([{"role": "user", "content": prompt}])

    def seeds(self, sampling: SamplingSettings) -> list[int]:
        """One seed a sample. A single shared seed would give every request the same draws."""
        chat = json.dumps([sampling.seed, list(self.messages)], sort_keys=True).encode()
        noise = hashlib.shake_128(chat).digest(4 * sampling.n)
        # 31 bits, because some servers take no more.
        return [int.from_bytes(noise[at : at + 4]) >> 1 for at in range(0, len(noise), 4)]


class Finish(StrEnum):
    STOP = "stop"
    # Cut off at `max_tokens`.
    LENGTH = "length"
    # Not run: the prompt and `max_tokens` together exceed the context. Prompts are never cut.
    TOO_LONG = "too_long"
    # Servers only: it declined this request, or kept failing on it while it answered others.
    REFUSED = "refused"
    ERROR = "error"


@dataclass(frozen=True, slots=True)
class Reply:
    text: str
    finish_reason: Finish
    prompt_tokens: int = 0
    completion_tokens: int = 0

    @property
    def without_thoughts(self) -> str:
        """What follows the thinking: nothing, if that never ends. The opening tag may be absent."""
        reply = self.text.rpartition(THOUGHT_END)[2].partition(THOUGHT_START)[0]
        # Other control characters stay, as evidence of a mangled `\frac` or `\boxed`.
        return reply.strip(" \t\r\n")


# The position of the request, the position among its `n` samples, and the reply.
Arrivals = Generator[tuple[int, int, Reply], None, None]


class Sampler(ABC):
    @abstractmethod
    def stream(self, requests: Sequence[Request], sampling: SamplingSettings) -> Arrivals:
        """Yield every sample of every request once, as soon as it is finished."""

    @abstractmethod
    def close(self) -> None:
        """Give back the memory, processes and connections."""

    def sample(self, requests: Sequence[Request], sampling: SamplingSettings) -> list[list[Reply]]:
        """The `n` replies to each request, in the order of the requests."""
        replies = {(index, draw): reply for index, draw, reply in self.stream(requests, sampling)}
        return [
            [replies[index, draw] for draw in range(sampling.n)] for index in range(len(requests))
        ]
