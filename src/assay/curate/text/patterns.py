"""What makes hundreds of patterns affordable: compiling them late, and searching seldom."""

import re
import sys
from collections.abc import Iterator
from functools import cached_property
from typing import Any, cast

from ahocorasick_rs import BytesAhoCorasick, Implementation, MatchKind


def _late(name: str) -> Any:
    return cached_property(lambda self: getattr(self._compiled, name))


class _LatePattern:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern, re.VERBOSE)

    # Named one by one, since a `__getattr__` would slow every call.
    search, match, fullmatch = map(_late, ("search", "match", "fullmatch"))
    finditer, findall, split, sub = map(_late, ("finditer", "findall", "split", "sub"))


class _SkippingPattern(_LatePattern):
    """`re` races through a text only if a pattern opens with a plain character or a class of them.

    Any other is tried at every position, at ten times the cost. So this one looks for where a match
    starts with a pattern of the fast kind, and only then matches.
    """

    def __init__(self, pattern: str, opens: str) -> None:
        super().__init__(pattern)
        self._start = verbose(f"{opens} (?<= (?= {pattern}\n) (?s:.) )")

    def search(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        found = self._start.search(text, start, end)
        return self._compiled.match(text, found.start(), end) if found else None

    def finditer(self, text: str, start: int = 0) -> Iterator[re.Match[str]]:
        while match := self.search(text, start):
            yield match
            start = match.end()


def verbose(pattern: str, opens: str = "") -> re.Pattern[str]:
    """A verbose pattern, compiled on first use, since a small file needs few of them.

    `opens` is a class that holds the first character of every match. It speeds up searches.
    """
    return cast(
        re.Pattern[str], _SkippingPattern(pattern, opens) if opens else _LatePattern(pattern)
    )


class Hints:
    """Words of which a text must hold one to be worth a search. One scan looks for them all."""

    def __init__(self, *words: str) -> None:
        encoded = [word.encode() for word in words]
        # Only this kind of search uses the processor's vector instructions.
        leftmost = BytesAhoCorasick(encoded, MatchKind.LeftmostFirst, Implementation.DFA)
        self._scan = leftmost.find_matches_as_indexes

    def any_in(self, text: str) -> bool:
        return bool(self._scan(text.encode("utf-8", "replace")))


class CaselessHints:
    """The same for words in lower case, which the text may write in capitals or with one."""

    def __init__(self, *words: str) -> None:
        # Lowering bytes is faster than lowering text, but changes only ASCII letters.
        by_spelling = {
            spelling.encode().lower(): word
            for word in words
            for spelling in (word, word.upper(), word.capitalize())
        }
        self._words = list(by_spelling.values())
        automaton = BytesAhoCorasick(list(by_spelling), implementation=Implementation.DFA)
        self._scan = automaton.find_matches_as_indexes

    def found_in(self, text: str) -> set[str]:
        found = self._scan(text.encode("utf-8", "replace").lower(), True)
        return {self._words[index] for index, _, _ in found} if found else set()
