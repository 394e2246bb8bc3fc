"""The instruction that follows every problem, and the form of answer that it asks for."""

import re
from functools import lru_cache

# Part of store keys through its text, so a change here retrains and rescores.
DEFAULT_INSTRUCTION = "Reason step by step, and put your final answer in \\boxed{}."

_BOX = re.compile(r"\\boxed|\bbox(?:ed)?\b", re.IGNORECASE)
_BOXED_LINE = "The final answer is $\\boxed{%s}$."
_PLAIN_LINE = "The answer is: %s"
# What an instruction may show, and the line that obeys it. The checker reads each.
_LINES = [
    (re.compile(r"<answer>"), "<answer>%s</answer>"),
    (re.compile(r"""["'“‘`]((?:[Tt]he )?(?:[Ff]inal )?[Aa]nswer(?: is:?|:))"""), r"\1 %s"),
    (re.compile(r"\b((?:The (?:final )?answer is|(?:Final )?Answer|Final answer):)"), r"\1 %s"),
]


@lru_cache
def asks_for_box(instruction: str) -> bool:
    return bool(_BOX.search(instruction))


@lru_cache
def answer_line(instruction: str) -> str:
    """A last line that obeys the instruction, with `%s` for the answer."""
    if asks_for_box(instruction):
        return _BOXED_LINE
    shown = (found.expand(line) for form, line in _LINES if (found := form.search(instruction)))
    return next(shown, _PLAIN_LINE)
