"""The one prompt format of training, evaluation and exports, and the SFT target that answers it."""

import re
from functools import lru_cache

from assay.data.instruction import DEFAULT_INSTRUCTION, answer_line, asks_for_box
from assay.verify import boxed_contents, find_boxes

# What the default instruction adds to a problem and to a solution.
INSTRUCTION = f"\n\n{DEFAULT_INSTRUCTION}"
CLOSING = f"\n\n{answer_line(DEFAULT_INSTRUCTION)}"
_IN_DOLLARS = re.compile(r"\$+([^$]+)\$+")
_AFTER_A_BOX = re.compile(r"(?:[\s$.]|\\[\])])*")

Message = dict[str, str]


def prompt_messages(problem: str, instruction: str = DEFAULT_INSTRUCTION) -> list[Message]:
    """The chat that asks a problem. It has no system turn, as some chat templates refuse one."""
    return [{"role": "user", "content": problem.strip() + appended(instruction)}]


@lru_cache
def appended(instruction: str) -> str:
    return f"\n\n{instruction.strip()}".rstrip()


def sft_target(solution: str, answer: str, instruction: str = DEFAULT_INSTRUCTION) -> str:
    """The solution, ending in its answer as instructed, so that imitating it earns the reward."""
    solution = solution.strip()
    answer = answer.strip()
    if wrapped := _IN_DOLLARS.fullmatch(answer):
        answer = wrapped[1]
    line = answer_line(instruction) % answer
    if asks_for_box(instruction):
        is_closed = _ends_in_box(solution, answer)
    else:
        solution = _unboxed(solution)
        is_closed = solution.removesuffix(".").endswith(line)
    return solution if is_closed else f"{solution}\n\n{line}".lstrip()


def _unboxed(solution: str) -> str:
    """A box would teach another form than the one asked for, and can outrank the last line."""
    for box in reversed(find_boxes(solution)):
        solution = solution[: box.start] + box.content + solution[box.end :]
    return solution


def _ends_in_box(solution: str, answer: str) -> bool:
    if "box" not in solution:
        return False
    before, brace, after = solution.rpartition("}")
    is_last = brace and _AFTER_A_BOX.fullmatch(after) and before.rstrip().endswith(answer)
    return bool(is_last) and boxed_contents(solution)[-1:] == [answer]
