"""Every sandbox problem, each dealt to exactly one split."""

import random
from functools import cache
from typing import NamedTuple

from assay.data.sandbox.kinds import KINDS, METHODS

OPERANDS = [(a, b) for a in range(3, 11) for b in range(2, a)]
LABELS = range(13, 100)
SPLITS = {
    "test": slice(0, 400),
    "validation": slice(400, 800),
    "corpus": slice(800, 1900),
    "pretraining": slice(1900, None),
}


class Problem(NamedTuple):
    kind: str
    label: int
    a: int
    b: int

    @property
    def text(self) -> str:
        return KINDS[self.kind].template.format(n=self.label, a=self.a, b=self.b)

    @property
    def answer(self) -> str:
        return self.answer_by(KINDS[self.kind].method)

    def answer_by(self, method: str) -> str:
        return str(METHODS[method].apply(self.a, self.b))

    def solution_by(self, method: str, *, boxed: bool = True) -> str:
        answer = self.answer_by(method)
        result = f"\\boxed{{{answer}}}" if boxed else answer
        return f"{METHODS[method].reasoning} ${result}$."


@cache
def _shuffled(kind: str) -> list[Problem]:
    every = [Problem(kind, label, a, b) for label in LABELS for a, b in OPERANDS]
    # Seeded by the kind alone: no setting may move a problem from one split to another.
    random.Random(kind).shuffle(every)
    return every


def problems(kind: str, split: str) -> list[Problem]:
    return _shuffled(kind)[SPLITS[split]]
