"""Find the boxes in a text, in time linear in its length."""

import re
from typing import NamedTuple

_BOX_COMMAND = re.compile(r"\\(?:boxed|fbox|framebox)")
_BOX_OR_BRACE = re.compile(
    rf"(?P<box>{_BOX_COMMAND.pattern}(?:\[[^\]\n]{{0,20}}\]){{0,2}}\s{{0,9}}\{{)"
    r"|\\boxed ?(?P<bare>-?\d+(?:\.\d+)?)|\\.|[{}]",
    re.DOTALL,
)
_BLANK = re.compile(r"(?:\s|\\[ ,;]|\\q?quad|\\[hv]?phantom\{[^{}]*\}|\\text\{\s*\}|(?!))*+")

# A form feed stays: it is what is left of an under-escaped `\frac`.
_SPACE = " \t\r\n\xa0\u3000"


class Box(NamedTuple):
    """`text[start:end]` is the whole command, and `content` what it holds."""

    start: int
    end: int
    content: str

    @property
    def is_blank(self) -> bool:
        return bool(_BLANK.fullmatch(self.content))


def find_boxes(text: str) -> list[Box]:
    """Every closed box, in order. A box inside another is part of its content."""
    return scan_boxes(text)[0]


def boxed_contents(text: str) -> list[str]:
    """The content of every closed box, in order. A box inside another is part of its content."""
    return [box.content for box in scan_boxes(text)[0]]


def scan_boxes(text: str) -> tuple[list[Box], int]:
    """The outermost closed boxes, and where the last unclosed one starts (or -1)."""
    first = "box" in text and _BOX_COMMAND.search(text)
    if not first:
        return [], -1
    closed: list[tuple[int, int, slice]] = []
    unclosed: list[tuple[int, int, int]] = []  # start, start of content, depth
    depth = 0
    for mark in _BOX_OR_BRACE.finditer(text, first.start()):
        if mark.lastgroup == "bare":
            closed.append((*mark.span(), slice(*mark.span("bare"))))
        elif mark.lastgroup == "box":
            depth += 1
            unclosed.append((*mark.span(), depth))
        elif mark[0] == "{":
            depth += 1
        elif mark[0] == "}":
            if unclosed and unclosed[-1][2] == depth:
                start, inside, _ = unclosed.pop()
                while closed and closed[-1][0] > start:
                    closed.pop()
                closed.append((start, mark.end(), slice(inside, mark.start())))
            depth -= 1
    boxes = [Box(start, end, text[content].strip(_SPACE)) for start, end, content in closed]
    return boxes, unclosed[-1][0] if unclosed else -1
