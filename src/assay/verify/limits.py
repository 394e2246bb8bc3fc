"""Limits on one check. They count work, not seconds on a clock, so load changes no verdict."""

from dataclasses import dataclass

MAX_ANSWER_CHARACTERS = 4000
MAX_NESTING = 40
MAX_STEPS = 500_000  # a step takes roughly two microseconds
SYMBOLIC_CPU_SECONDS = 2.0
SYMBOLIC_MEMORY_BYTES = 1 << 30


class OutOfBudget(Exception):
    """The check has used up its steps, or the worker its time or memory."""


@dataclass
class Budget:
    """What is left for one answer, over all forms of its gold."""

    steps: int = MAX_STEPS
    symbolic_seconds: float = SYMBOLIC_CPU_SECONDS

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OutOfBudget
