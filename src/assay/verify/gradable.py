"""Judge a gold by itself: could a right answer be matched against it?"""

import re
from functools import lru_cache

from assay.verify.limits import MAX_ANSWER_CHARACTERS
from assay.verify.parse.tree import Node, variables
from assay.verify.read.answers import (
    ELLIPSIS,
    Answer,
    Choice,
    Listing,
    Ordered,
    Quantity,
    Verbatim,
    Words,
    parts,
)
from assay.verify.read.reading import read, spelling_of

_PLACEHOLDER = re.compile(
    r"|proof|prove|notfound|notgiven|noanswer|n/a|nan|null|todo|see(?:the)?solution|[\W_]",
    re.IGNORECASE,
)
# Most golds are such numbers, alone or listed, and need no reading.
_ATOM = r"(?:\d{1,20}|\d{0,9} ?\\(?:pi|sqrt\{\d{1,9}\}))"
_TERM = rf"(?:{_ATOM}|\\d?frac\{{{_ATOM}\}}\{{{_ATOM}\}})"
_ANGLE = r"\d{1,9}\^(?:\\circ|\{\\circ\})"
_VALUE = rf"-?(?:{_TERM}(?:[-+]{_TERM})?|\d{{1,20}}[./]\d{{1,20}}|{_ANGLE})"
_VALUES = rf"{_VALUE}(?:, ?{_VALUE}){{0,5}}"
_PLAIN = re.compile(
    rf"[A-E]|-?\d{{1,99}}|(?:[a-z] ?= ?)?{_VALUE}|{_VALUES}|\({_VALUES}\)", re.ASCII
)
_MEANINGFUL_SIGNS = frozenset("∞∅<>=≤≥")
_EMPTY_ARGUMENT = re.compile(r"(?:\\frac(?:\{[^{}]*\})?|\\sqrt(?:\[\w*\])?|[_^])\{\}")
# Scraping has cost many golds a letter or a `\pm`: `=4,b=-2`, `\\sqrt{2}`.
_LOST_SYMBOL = re.compile(r"(?:^|[,;]|\bor)\s*=.*=|(?:[,;]|or)\s*=|(?<!\\)\\\\(?:frac|sqrt)")
_SENTENCE_WORDS = frozenset(
    {"is", "are", "was", "were", "be", "will", "can", "must", "has", "have", "wins", "that", "if"}
)
_MOST_WORDS = 3
_LONGEST_WORD = 15


def is_gradable(gold: str) -> bool:
    """False for a gold that a right answer could not be matched against.

    That is a placeholder, a sentence, garbled notation, or a list whose `...` names no rule.
    """
    if _PLAIN.fullmatch(gold):
        return True
    if is_unreadable(gold):
        return False
    if "\\begin" not in gold and _LOST_SYMBOL.search(gold):
        return False
    return _is_understood(read(gold).meanings[0])


@lru_cache(maxsize=4096)
def is_unreadable(gold: str) -> bool:
    """Whether the gold is no answer at all, so that not even a copy of it may match."""
    if gold.strip() == "NONE" or len(gold) > MAX_ANSWER_CHARACTERS:
        return True
    if _PLAIN.fullmatch(gold):
        return False
    key = spelling_of(gold)
    return bool(
        (_PLACEHOLDER.fullmatch(key) and key not in _MEANINGFUL_SIGNS)
        or key.count("{") != key.count("}")
        or _EMPTY_ARGUMENT.search(key)
    )


def _is_understood(answer: Answer) -> bool:
    if isinstance(answer, Choice):
        return True  # its letter is enough
    explained = 0
    found = list(parts(answer))
    for part in found:
        if isinstance(part, Words) and not _is_short(part.words):
            return False
        if isinstance(part, Listing | Ordered) and _names_a_rule(part.items):
            explained += 1
    unread = [part for part in found if isinstance(part, Verbatim)]
    return unread == [ELLIPSIS] * explained or answer in [*map(Verbatim, _MEANINGFUL_SIGNS)]


def _is_short(words: tuple[str, ...]) -> bool:
    return (
        0 < len(words) <= _MOST_WORDS
        and max(map(len, words)) <= _LONGEST_WORD
        and not _SENTENCE_WORDS.intersection(words)
    )


def _names_a_rule(items: tuple[Answer, ...]) -> bool:
    """`1, 3, …, 2n-1` ends in its general term. `2, 3, 5, …` leaves the rule to be guessed."""
    if items.count(ELLIPSIS) != 1 or items[0] == ELLIPSIS or not isinstance(items[-1], Quantity):
        return False
    return any(variables(part) for part in parts(items[-1]) if isinstance(part, Node))
