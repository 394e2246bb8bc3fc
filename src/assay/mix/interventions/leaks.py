"""Does a text give an answer away? The part of the question that needs no model."""

import re
from collections.abc import Sequence

_NUMBER_WORDS = (
    "three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen twenty"
)
# "One" and "two" are left out: they occur in any prose.
_DIGITS_OF = {word: str(value) for value, word in enumerate(_NUMBER_WORDS.split(), 3)}
_ANNOUNCEMENT = r"(?:answer|result|solution) ?(?:is|equals|will be|must be|should be|:|=):? ?\(?"


def mentions(text: str, answers: Sequence[str]) -> bool:
    """Whether any form of the answer stands in the text on its own."""
    text = _folded(text)
    # A lone letter is a variable, an article or an option's label wherever it stands.
    forms = [form for form in map(_folded, answers) if not re.fullmatch(r"\(?[a-z]?\)?", form)]
    return any(re.search(_standing_alone(form), text) for form in forms)


def leaks(rewrite: str, original: str, answers: Sequence[str]) -> bool:
    """An answer that the original mentions too is one of its givens, unless it is announced."""
    if mentions(rewrite, answers) and not mentions(original, answers):
        return True
    return _announcements(rewrite, answers) > _announcements(original, answers)


def _announcements(text: str, answers: Sequence[str]) -> int:
    forms = "|".join(_standing_alone(_folded(form)) for form in answers)
    return len(re.findall(rf"(?:{_ANNOUNCEMENT}|\\boxed ?)(?:{forms})", _folded(text)))


def _standing_alone(form: str) -> str:
    """Not within a longer number or word, and not an exponent or an index."""
    spaced = " ?".join(map(re.escape, form.replace(" ", "")))
    return rf"(?<![\w^])(?<![_^] )(?<!\d\.){spaced}(?!\w|\.\d)"


def _folded(text: str) -> str:
    text = re.sub(r"\\[dt]?frac\s*\{(\w+)\}\s*\{(\w+)\}", r"\1/\2", text.lower())
    text = re.sub(r"(?<=\d)(?:,|\{,\})(?=\d{3}\b)", "", text)
    text = re.sub(r"\\(?:left|right|text|mathrm)\b|\\[()\[\],;!]|[${}*]", " ", text)
    text = re.sub(r"[a-z]+", lambda word: _DIGITS_OF.get(word[0], word[0]), text)
    return " ".join(text.split())
