"""Problems that restate a benchmark's."""

from collections.abc import Iterable
from dataclasses import dataclass

from assay.curate.overlap.duplicates import signature


@dataclass(frozen=True, slots=True)
class Match:
    name: str
    text: str
    similarity: float


class BenchmarkIndex:
    def __init__(self, problems: Iterable[tuple[str, str]]) -> None:
        self._matches = {signature(text): Match(name, text, 1.0) for name, text in problems}

    def match(self, problem: str) -> Match | None:
        return self._matches.get(signature(problem))
