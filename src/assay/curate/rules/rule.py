"""What a cleanup rule is made of: a name, a way to find the noise, and examples.

The examples are tests. In `strips`, ⟦double brackets⟧ mark the text that must go; a `keeps`
example is a look-alike that must come through the whole cleanup unchanged.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from assay.curate.records import Item
from assay.curate.text.patterns import verbose

PROBLEM, SOLUTION = ("problem",), ("solution",)
BOTH = PROBLEM + SOLUTION
# Closing noise is looked for this far from the end, which also bounds the cost of a search.
TAIL = 500


class Cut(NamedTuple):
    start: int
    end: int
    replacement: str = ""
    # The answer, where the text that goes states one.
    answer: str | None = None


Finder = Callable[[str, Item], list[Cut]]


@dataclass(frozen=True)
class Strip:
    name: str
    about: str
    fields: tuple[str, ...]
    find: Finder | tuple[Finder, ...]
    strips: tuple[str, ...]
    keeps: tuple[str, ...] = ()
    # Lower-case words of which the text must hold one. They save most rows a full search.
    hints: tuple[str, ...] = ()

    @property
    def finders(self) -> tuple[Finder, ...]:
        return self.find if isinstance(self.find, tuple) else (self.find,)


@dataclass(frozen=True)
class Drop:
    name: str
    about: str
    field: str
    # Returns the text that shows the fault, or None.
    find: Callable[[str, Item], str | None]
    drops: tuple[str, ...]
    keeps: tuple[str, ...] = ()


def previous_rule(item: Item) -> str | None:
    """The rule that last cut the solution: a value right after a label is likely its answer."""
    last = item.removals[-1] if item.removals else None
    return last.rule if last and last.field == "solution" else None


def cut_of(match: re.Match[str] | None, replacement: str = "") -> list[Cut]:
    if not match:
        return []
    has_answer = "answer" in match.re.groupindex
    return [Cut(*match.span(), replacement, match["answer"] if has_answer else None)]


def at_start(pattern: str) -> Finder:
    compiled = verbose(pattern)
    return lambda text, _: cut_of(match) if (match := compiled.match(text)) else []


def at_end(pattern: str, closers: str = "", opens: str = "") -> Finder:
    """With `closers`, only a text with one of them among its last two characters is searched."""
    compiled, closing = verbose(rf"(?:{pattern}) \Z", opens), frozenset(closers)

    def find(text: str, _: Item) -> list[Cut]:
        if closing and closing.isdisjoint(text[-2:]):
            return []
        match = compiled.search(text, len(text) - TAIL)
        return cut_of(match) if match else []

    return find


def last_line(pattern: str) -> Finder:
    """The whole last line, unless it is the only one."""
    compiled = verbose(rf"[ \t]*+ (?:{pattern}) \Z")

    def find(text: str, _: Item) -> list[Cut]:
        start = text.rfind("\n") + 1
        match = compiled.match(text, start) if start and len(text) - start < TAIL else None
        return cut_of(match) if match else []

    return find


def from_here_on(pattern: str, hint: str = "", opens: str = "") -> Finder:
    """Everything from the first match to the end. Every match holds `hint`."""
    compiled = verbose(pattern, opens)

    def find(text: str, _: Item) -> list[Cut]:
        match = compiled.search(text, 1) if hint in text else None
        return [Cut(match.start(), len(text))] if match else []

    return find


def everywhere(pattern: str, replace: Callable[[re.Match[str]], str] = lambda _: "") -> Finder:
    compiled = verbose(pattern)
    return lambda text, _: [Cut(*m.span(), replace(m)) for m in compiled.finditer(text)]


def first_of(*finders: Finder) -> tuple[Finder, ...]:
    """Several ways to find one kind of noise. The first that finds any makes the cut."""
    return finders
