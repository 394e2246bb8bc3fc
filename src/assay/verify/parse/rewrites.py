"""Tables of patterns and their replacements, applied in order."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple


class Rewrite(NamedTuple):
    pattern: re.Pattern[str]
    replacement: Any
    # Any text that the rewrite changes holds this, which is quicker to look for.
    clue: re.Pattern[str]


def rewrites(*rows: tuple[Any, ...], flags: int = 0) -> list[Rewrite]:
    """Each row is a pattern, its replacement and, where the pattern is slow to fail, a clue."""
    return [
        Rewrite(re.compile(pattern, flags), replacement, re.compile(clue, flags))
        for pattern, replacement, clue in (row if row[2:] else (*row, row[0]) for row in rows)
    ]


def rewritten(text: str, table: Iterable[Rewrite]) -> str:
    for pattern, replacement, clue in table:
        if clue.search(text):
            text = pattern.sub(replacement, text)
    return text
