"""Find the source's answer, whole, in part or damaged, among the values that a sentence states."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from assay.curate.rules_judge.damage import (
    is_damaged_copy,
    is_placeholder,
    looks_damaged,
    squashed,
    unwrapped,
    with_commas,
)
from assay.curate.rules_judge.statements import (
    Statement,
    joined,
    result_of,
    split_outside_brackets,
    tidy,
)
from assay.verify import equivalent

MAX_COMPARED = 200
# Only a sentence's last values are compared by more than their spelling.
MAX_LISTS = 2
_NUMBER = re.compile(r"(?:[-\d./{} ]|\\(?:d?frac|sqrt|pi))+")
_LETTER = re.compile(r"(?<![\\a-zA-Z{])[a-zA-Z]|[<>]")
_DIGITS = re.compile(r"\d+")
_COMMAND = re.compile(r"\\(?:d?frac|sqrt|pi|cdot|times|infty|cup|pm)(?![a-zA-Z])")
_ANY_LETTER = re.compile(r"[^\W\d]")
# A lone letter that does not follow a number, as a unit would.
_UNKNOWN = re.compile(r"(?:^|[-+=,(\[]) ?[a-df-hj-zA-Z](?![a-zA-Z(])")
_CONDITION = re.compile(r"[<>∈≤≥≠|]|\\(?:[lg]e|in\b|ne|mid|approx|equiv|text)")
_LIST_WORD = re.compile(r"\\text ?\{ ?(?:or|and) ?\}")
_MODULUS = re.compile(r"(?:\\quad ?)?(?:\(\\bmod [^()]*\)|\\pmod ?\{[^{}]*\})$")
_RELATION = re.compile(r"=|\\approx|\\equiv|\\in\b")
_SET = re.compile(r"(?:[a-z] ?\\in ?)?\\?\{([^{}|]*?)\\?\}")
_FENCE = re.compile(r"\$|\\(?:[()\[\]\\]|text|end)| (?:(?<=[a-z]{2} )|(?=[a-z]{2}))")
_STOP = re.compile(r"[.,](?!\d)|\Z")
# Books print the result in bold, and scans then space its digits.
_WHOLE_NUMBER = r"\{(\d+|\\(?:mathbf|textbf|boldsymbol) ?\{[\d ]+\})\}"
_PLAIN_FRACTION = re.compile(rf"\\[dt]?frac ?{_WHOLE_NUMBER} ?{_WHOLE_NUMBER}")


class Match(NamedTuple):
    # The answer to export, in the source's spelling unless that is damaged.
    form: str
    # "agrees", "repaired", or "part" where the sentence lists more than the source does.
    standing: str
    members: Sequence[str]


def _first(matches: Iterable[Match | None]) -> Match | None:
    return next(filter(None, matches), None)


@lru_cache(maxsize=1024)
def _spelling(latex: str) -> str:
    return squashed(_PLAIN_FRACTION.sub(lambda match: f"{match[1]}/{match[2]}", latex))


def _spellings(members: Sequence[str]) -> list[str]:
    """Ways in which a source might have copied these values."""
    if len(members) == 1 and "=" not in members[0] and "\\" not in members[0]:
        return [members[0]]
    spellings = [joined(members), ", ".join(map(result_of, members)), ", ".join(members)]
    if len(members) == 1:
        bare = _MODULUS.sub("", members[0]) if "mod" in members[0] else members[0]
        spellings += _RELATION.split(bare)[1:][-2:]
    return list(dict.fromkeys(filter(None, map(str.strip, spellings))))


def _parts(answer: str) -> list[str]:
    """The values of a list or a set, each without its name."""
    if answer.isdigit():
        return [answer]
    if braced := _SET.fullmatch(answer):
        answer = braced[1]
    parts = split_outside_brackets(_LIST_WORD.sub(",", answer), ",;")
    return [squashed(result_of(part)) for part in parts]


class SourceAnswer:
    def __init__(self, text: str, *other_forms: str) -> None:
        self.forms = [text, *other_forms]
        self.text = with_commas(text)
        self._standing = "agrees" if self.text == text else "repaired"
        self.is_damaged = looks_damaged(self.text)
        self.spelling = _spelling(tidy(self.text))
        self.parts = _parts(self.text)
        self._most_members = self.spelling.count(",") + 1
        self._digits = set(self.spelling).intersection("0123456789")
        self._numbers = _DIGITS.findall(text)

    @classmethod
    def of(cls, answers: Sequence[str]) -> "SourceAnswer | None":
        forms = [unwrapped(form) for form in answers if not is_placeholder(form)]
        return cls(*forms) if forms else None

    def may_be_in(self, text: str) -> bool:
        return all(map(text.__contains__, self._numbers))

    def find_in(self, statement: Statement, *, thorough: bool, is_explicit: bool) -> Match | None:
        """Same spelling first; with `thorough`, also same value, then a damaged copy."""
        lists = statement.lists[::-1]
        values = [each for each in statement.values if not each.isalpha()] if lists[1:] else []
        everything = [values] if values else []
        match = self._whole(statement) if is_explicit else None
        match = match or _first(map(self._same_spelling, lists + everything))
        match = match or _first(map(self._among, lists))
        if match or not thorough:
            return match
        if match := _first(map(self._same_value, lists[:MAX_LISTS])):
            return match
        may_be_fused = self.is_damaged or len(self.spelling) > 3
        candidates = lists[:MAX_LISTS] + everything * may_be_fused
        return _first(self._repaired(members, is_explicit) for members in candidates)

    def _whole(self, statement: Statement) -> Match | None:
        text = statement.text.strip(" .")
        if self.is_damaged or statement.exact not in (None, statement.text):
            return None
        is_same = _spelling(text).lower() == self.spelling.lower()
        if is_same and " " in text and self.text.isalpha() and not statement.exact:
            return Match(text, "repaired", [text])  # The source lost its spaces.
        is_same = is_same or bool(statement.exact and equivalent(text, self.text))
        return Match(self.text, self._standing, statement.values or [text]) if is_same else None

    def _same_spelling(self, members: Sequence[str]) -> Match | None:
        # Every spelling is made of the members' own digits, with commas between the members.
        if len(members) > self._most_members or not self._digits.issubset("".join(members)):
            return None
        for spelling in _spellings(members):
            if _spelling(spelling) == self.spelling:
                if self.is_damaged:
                    return Match(spelling, "repaired", members)
                return Match(self.text, self._standing, members)
        return None

    def _among(self, members: Sequence[str]) -> Match | None:
        if len(members) < 2 or self.is_damaged:
            return None
        if not set(self.parts) < {squashed(result_of(member)) for member in members}:
            return None
        # "0.4 or 2/5" is one value written twice.
        is_one = len(members) == 2 and equivalent(*map(result_of, members))
        return Match(self.text, "agrees" if is_one else "part", members)

    def _same_value(self, members: Sequence[str]) -> Match | None:
        # A number has no unknowns. Most sentences fail here, which is far cheaper than the checker.
        is_no_number = len(members) > 1 or _LETTER.search(result_of(members[0]))
        if self.is_damaged or (is_no_number and _NUMBER.fullmatch(self.text)):
            return None
        is_formula = all(_UNKNOWN.search(result_of(member)) for member in members)
        if is_formula and self._is_constant() and not any(map(_CONDITION.search, members)):
            return None
        form = joined(members)
        same = len(form) < MAX_COMPARED and equivalent(form, self.text)
        return Match(self.text, self._standing, members) if same else None

    def _is_constant(self) -> bool:
        return not _ANY_LETTER.search(_COMMAND.sub("", ",".join(self.parts)))

    def _repaired(self, members: Sequence[str], is_explicit: bool) -> Match | None:
        has_the_digits = self._digits.issubset("".join(members))
        for spelling in sorted(_spellings(members), key=len) if has_the_digits else ():
            if is_damaged_copy(self.text, spelling, beyond_doubt=not is_explicit):
                return Match(spelling.replace("^{\\prime}", "'"), "repaired", members)
        if self.is_damaged and len(members) == len(self.parts) == self.text.count("=") == 1:
            value = result_of(members[0])
            if re.search(r"\d", value) and is_damaged_copy(result_of(self.text), value):
                return Match(joined(members), "repaired", members)
        return None

    def repaired_from(self, values: Sequence[str]) -> str | None:
        """A damaged list such as `=-6,b=8`, mended part by part from the latest of these values."""
        parts = split_outside_brackets(self.text, ",;")
        if not self.is_damaged or len(parts) < 2 or not all("=" in part for part in parts):
            return None
        ends = [joined([value]) for value in reversed(values)]
        found = [next((end for end in ends if is_damaged_copy(part, end)), "") for part in parts]
        return ", ".join(found) if all(found) and len(set(found)) == len(found) else None

    def is_spelled_in(self, text: str) -> bool:
        """Whether each part stands in the text as a result, however the sentences run."""
        if self.is_damaged or not self.may_be_in(text):
            return False
        flat = squashed(_FENCE.sub("|", text))
        # One of several parts may stand in a list of its own.
        fences = ("=", "|", ",") if len(self.parts) > 1 else ("=", "|")
        return all(_is_a_result(part, flat, fences) for part in self.parts)


def _is_a_result(part: str, flat: str, fences: tuple[str, ...]) -> bool:
    start = -1
    while (start := flat.find(part, start + 1)) >= 0:
        end = start + len(part)
        is_closed = flat.startswith(fences, end) or _STOP.match(flat, end)
        if is_closed and flat.endswith((*fences, "approx", "\\in"), 0, start):
            return True
    return False
