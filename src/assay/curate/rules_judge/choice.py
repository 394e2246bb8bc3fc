"""Settle a multiple-choice answer, as its letter and that option's content."""

import re
from collections.abc import Iterator
from dataclasses import replace

from assay.curate.rules_judge.answer import Reading, read_answer
from assay.curate.rules_judge.damage import squashed
from assay.curate.rules_judge.evidence import EXPLICIT, Row
from assay.curate.rules_judge.statements import tidy
from assay.curate.text.choices import Choices
from assay.curate.text.patterns import verbose
from assay.verify import equivalent

_FONTS = re.compile(r"\\(?:text|math)[a-z]{0,2}|\\[()\[\] ]|[${}*~]")
_LETTER = verbose(
    r"""\s* (?i:option[ ])? (?: [(（][ ]*([A-Ja-j])[ ]*[)）] | ([A-J]) [ ]*[).:,．]
      | ([A-Ja-j]) \s*\Z )"""
)
_PICKED = verbose(
    r"""(?: (?i: choose | select | option | choice | alternative | answer | ans\b | 选 )
        (?:[ ](?:is|should[ ]be|will[ ]be))? [-\s:：=]* \(? [ ]* | \n (?=[A-J]\W*\Z) )
      ([A-J]) (?![A-Za-z\d]|[ ](?!is\b)[a-z]{3})"""
)


def _letter_of(text: str, choices: Choices) -> str | None:
    """The option that a text names, by its letter or by its content."""
    is_content = text.islower() and text in choices.options.values()
    if not is_content and (match := _LETTER.match(_FONTS.sub(" ", text))):
        letter = match[match.lastindex or 0].upper()
        if letter in choices.options or letter <= "E":
            return letter if letter in choices.options else None
    value = tidy(text.replace("$", ""))
    contents = {letter: tidy(content) for letter, content in choices.options.items()}
    same = [letter for letter, content in contents.items() if squashed(content) == squashed(value)]
    same = same or [letter for letter, content in contents.items() if equivalent(value, content)]
    return same[0] if len(same) == 1 else None


def _value(content: str) -> str:
    return re.sub(r"(?<=\d) [a-z]{2,12}$|^Rs\.? ?", "", tidy(content))


def _forms(letter: str, choices: Choices) -> list[str]:
    """Prose is left out, and so is content that could be taken for another option."""
    content = _value(choices.options[letter])
    is_prose = re.search(r"(?<![\\a-zA-Z])[^\W\d_]{3}|\\text|^\(?[A-J]\)?$|\(\d\)", content)
    is_shared = sum(_value(other) == content for other in choices.options.values()) > 1
    return [letter] if is_prose or is_shared or not content else [letter, content]


def _picks(row: Row) -> Iterator[tuple[str, str]]:
    """(kind of evidence, text) for each place where the solution may name an option."""
    for evidence in EXPLICIT:
        yield from ((evidence.name, statement.text) for statement in evidence.find(row))
    if picks := _PICKED.findall(_FONTS.sub("", row.solution[-200:])):
        yield "closing statement", picks[-1]


def _by_letter(row: Row, choices: Choices, claimed: str | None) -> Reading | None:
    for place, text in _picks(row):
        if letter := _letter_of(text, choices):
            if letter == claimed:
                return Reading(_forms(letter, choices), "high", place, "agrees")
            standing = "differs" if row.source else "absent"
            reading = Reading(_forms(letter, choices), "medium", place, standing, rival=claimed)
            is_believed = not claimed or place in ("box", "answer line")
            return reading.doubted(None if is_believed else "the source names another option")
    return None


def _by_content(row: Row, choices: Choices, claimed: str) -> Reading:
    """The source's letter stands if the solution's ending shows that option."""
    forms = _forms(claimed, choices)
    if not row.solution:
        return Reading(forms, "medium", None, "unconfirmed")
    ending = squashed(row.solution[-300:])
    content = re.escape(squashed(_value(choices.options[claimed])))
    if re.search(rf"\({claimed}\)|{claimed}iscorrect|(?<![\d.]){content}(?!\.?\d)", ending):
        return Reading(forms, "medium", "closing statement", "agrees")
    return Reading(forms, "low", None, "unconfirmed")


def read_choice(row: Row, choices: Choices) -> Reading | None:
    """None where the letters turn out not to label options."""
    claimed = _letter_of(row.source.forms[0], choices) if row.source else None
    if reading := _by_letter(row, choices, claimed):
        return reading
    if claimed:
        return _by_content(row, choices, claimed)
    reading = read_answer(row)
    if reading.forms and (letter := _letter_of(reading.forms[0], choices)):
        return replace(reading, forms=_forms(letter, choices))
    if len(choices.options) < 4 or max(map(len, choices.options.values())) > 40:
        return None
    return reading.doubted("it is none of the options")
