"""Find the final answer in a response."""

import re

_BOX_OR_BRACE = re.compile(r"\\(?:boxed|fbox)\s*\{|\\.|[{}]", re.DOTALL)
_ANSWER_LINE = re.compile(r"(?i)(?:final answer(?: is)?|the answer is)[:*\s]*([^\n]+)")


def boxed_contents(text: str) -> list[str]:
    """The content of every closed, outermost box, in order."""
    contents, depth, start = [], 0, 0
    for mark in _BOX_OR_BRACE.finditer(text):
        if len(mark[0]) > 2 or (depth and mark[0] == "{"):
            start = start if depth else mark.end()
            depth += 1
        elif depth and mark[0] == "}":
            depth -= 1
            if not depth:
                contents.append(text[start : mark.start()].strip())
    return contents


def final_answer(response: str) -> str | None:
    """The answer that a response commits to, or None."""
    visible = response.rpartition("</think>")[2]
    if "<think>" in visible:
        return None
    found = boxed_contents(visible) or _ANSWER_LINE.findall(visible)
    return (found[-1].strip() or None) if found else None
