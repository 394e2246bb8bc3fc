"""Cut normalised text into tokens, or at the separators that stand outside all brackets."""

import re
from functools import cache

LETTER = "A-Za-zΑ-Ωα-ωħ"

_TOKEN = re.compile(
    r"""\\frac\ ?\{§?d(?:\^\{?\d\}?)?\ ?[^\W\d](?:_\{?\w\}?)?\}\{§?d\ ?[txyz](?:\^\{?\d\}?)?\}
    | (?!\d*[2-9]e[-+][12](?!\d))(?:\d+\.?\d*|\.\d+)[eE][-+]?\d+(?![\d.])  # 2e-1 uses Euler's e
    | \d+\.?\d* | \.\d+ | \\[A-Za-z]+ | §?[A-Za-z]+ | \S""",
    re.VERBOSE,
)
_MAY_HOLD_A_WORD = re.compile(r"§|[A-Za-z](?<![\\A-Za-z].)[A-Za-z]")
_SHORT_WORDS = frozenset({"is", "or", "if", "of", "no", "to", "in", "on"})
_OPENING = "([{⦃⟨⌊⌈"
_CLOSING = ")]}⦄⟩⌋⌉"
_BRACKET = r"(?P<open>[(\[{⦃⟨⌊⌈]|\\begin)|(?P<close>[)\]}⦄⟩⌋⌉]|\\end)"


class NotMath(Exception):
    """The text is not an expression that the parser knows."""


def is_word(letters: str) -> bool:
    """Whether a run of letters reads as a word (`day`) and not as a product (`abc`, `mgh`)."""
    if len(letters) < 3 or letters.isupper():
        return letters.lower() in _SHORT_WORDS and not letters.isupper()
    if len(letters) > 5 or re.search("[eiou]", letters, re.IGNORECASE):
        return True
    return bool(re.search("[aAy]", letters)) and list(letters.lower()) != sorted(
        set(letters.lower())
    )


def tokenise(text: str) -> list[str]:
    """Numerals, commands, single letters and signs. Words are refused."""
    if not _MAY_HOLD_A_WORD.search(text):
        return _TOKEN.findall(text)
    tokens: list[str] = []
    for match in _TOKEN.finditer(text):
        letters = match[0].removeprefix("§")
        if not letters.isalpha():
            tokens.append(match[0])
            continue
        before, after = text[: match.start()][-1:], text[match.end() :][:1]
        in_formula = len(letters) <= 4 and bool((before + after).strip(" ,"))
        in_subscript = text.endswith(("_{", "_{ ", "_"), 0, match.start())
        if is_word(letters) and (match[0] != letters or not in_formula) and not in_subscript:
            raise NotMath(letters)
        tokens += letters
    return tokens


def split_outside_brackets(text: str, separator: str) -> tuple[list[str], list[str]]:
    """The pieces of the text, and the matches of the `separator` pattern between them."""
    if not _compiled(separator).search(text):
        return [text.strip()], []
    pieces, separators, depth, start = [], [], 0, 0
    for mark in _compiled(f"{_BRACKET}|{separator}").finditer(text):
        if mark.lastgroup:
            depth = depth + 1 if mark.lastgroup == "open" else max(depth - 1, 0)
        elif not depth:
            pieces.append(text[start : mark.start()].strip())
            separators.append(mark[0].strip())
            start = mark.end()
    return [*pieces, text[start:].strip()], separators


def is_enclosed(text: str) -> bool:
    """Whether the first character is a bracket that the last one closes."""
    if len(text) < 2 or text[0] not in _OPENING or text[-1] not in _CLOSING:
        return False
    depth = 0
    for mark in _compiled(_BRACKET).finditer(text):
        depth += 1 if mark.lastgroup == "open" else -1
        if not depth:
            return mark.end() == len(text)
    return False


def nesting(text: str) -> int:
    """How deep the brackets go."""
    depth = deepest = 0
    for mark in _compiled(_BRACKET).finditer(text):
        depth = depth + 1 if mark.lastgroup == "open" else max(depth - 1, 0)
        deepest = max(deepest, depth)
    return deepest


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)
