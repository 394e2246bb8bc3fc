"""Settle a row's answer by setting what the solution states against what the source claims."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from assay.curate.records import Item
from assay.curate.rules.rule import verbose
from assay.curate.rules_judge.evidence import explicit_statements
from assay.curate.rules_judge.spelling import (
    is_damaged_copy,
    is_placeholder,
    looks_damaged,
    squashed,
)
from assay.curate.rules_judge.statements import (
    Statement,
    named_result,
    read_statement,
    result_of,
    sentences,
    tidy,
)
from assay.curate.rules_judge.task import Task
from assay.verify import equivalent

CLOSING_SENTENCES = 3
MAX_SENTENCES = 40
_CONCLUDES = verbose(
    r"(?i)\W*(?:therefore|thus|hence|so|in[ ](?:summary|conclusion|total)|consequently|finally)\b"
)


@dataclass(frozen=True)
class Reading:
    forms: list[str] = field(default_factory=list)
    confidence: str = "low"
    # Where the answer was read, and how the source's answer compares.
    place: str | None = None
    source: str = "absent"
    doubt: str | None = None


def source_forms(item: Item) -> list[str]:
    return [form.strip() for form in item.row.answers if not is_placeholder(form)]


def _joined(members: Sequence[str]) -> str:
    return ", ".join(map(named_result, members))


def _spellings(members: Sequence[str]) -> list[str]:
    """Ways in which a source might have copied these values."""
    spellings = [_joined(members), ", ".join(map(result_of, members)), ", ".join(members)]
    if len(members) == 1:
        spellings += [side for side in re.split(r"=|\\approx|\\in\b", members[0])[1:] if side.strip()][-2:]
    return list(dict.fromkeys(spelling.strip() for spelling in spellings))


def _match(members: Sequence[str], source: str, thorough: bool = True) -> tuple[str, str] | None:
    """The form to export and the source's standing, if the source is these values."""
    spellings, wanted = _spellings(members), squashed(tidy(source))
    damaged = looks_damaged(source)
    for spelling in spellings:
        if squashed(spelling) == wanted:
            return (spelling, "repaired") if damaged else (source, "agrees")
    if not thorough:
        return None
    if not damaged and len(spellings[0]) < 200 and equivalent(spellings[0], source):
        return source, "agrees"
    for spelling in sorted(spellings, key=len):
        if is_damaged_copy(source, spelling) and (damaged or len(wanted) > 3 or len(members) > 1):
            return spelling, "repaired"
    return None


def _find(statement: Statement, source: str, task: Task, thorough: bool) -> tuple[str, str] | None:
    """Look for the source's answer among a sentence's values, as a whole list or as one member."""
    for members in reversed(statement.lists):
        if found := _match(members, source, thorough):
            return found
    if len(statement.lists) > 1 and (
        found := _match([each for members in statement.lists for each in members], source, False)
    ):
        return found
    for members in reversed(statement.lists):
        for member in members if len(members) > 1 else ():
            if found := _match([member], source, False):
                if task.wants_all or task.wants_several or re.search(r"\bor\b", statement.words):
                    return _joined(members), "part"
                return found[0], "member"
    return None


def _own_form(statement: Statement) -> str | None:
    """The answer that an explicit statement gives, if it gives exactly one."""
    if not statement.lists:
        words = statement.text.strip(" .!\n")
        if polar := re.match(r"(?i)(yes|no)(?:[,.]|$)", words):
            return polar[1].capitalize()
        return words if re.fullmatch(r"[^\W\d]+(?: [^\W\d]+)?", words) else None
    if len(statement.lists) == 1 and not statement.is_qualified:
        return _joined(statement.lists[0])
    return None


def _from_explicit(place: str, statement: Statement, source: str | None, task: Task) -> Reading | None:
    own = _own_form(statement)
    if source and (found := _find(statement, source, task, thorough=True)):
        form, standing = found
        if standing == "member":
            return Reading([own or form], "medium" if own else "low", place, "part")
        open_question = task.wants_all or task.wants_several
        is_whole = len(statement.lists) == 1 or squashed(form).count(",") >= len(statement.lists) - 1
        if open_question and not is_whole:
            return Reading([form], "low", place, standing, "the statement says more than this")
        return Reading([form], "high" if standing == "agrees" else "medium", place, standing)
    if own is None:
        return None
    if source is None:
        return Reading([own], "medium", place)
    if squashed(own).lower() == squashed(source).lower():
        return Reading([own], "high", place, "agrees")
    if place == "announcement" or not statement.lists:
        return None
    return Reading([own], "medium", place, "differs")


def _from_closing(solution: str, source: str, task: Task) -> Reading | None:
    for back, text in enumerate(reversed(sentences(solution)[-MAX_SENTENCES:])):
        is_closing = back < CLOSING_SENTENCES
        if not is_closing and not _may_hold(text, source):
            continue
        statement = read_statement(text)
        if not (found := _find(statement, source, task, thorough=back < 2 or looks_damaged(source))):
            continue
        form, standing = found
        place = "closing statement" if is_closing else "earlier step"
        if (task.wants_all or task.wants_several) and (
            not is_closing or (standing == "part" and back) or _has_rival(statement, form)
        ):
            return Reading([form], "low", place, standing, "other solutions may be missing")
        sure = back == 0 and standing == "agrees"
        return Reading([form], "high" if sure else "medium", place, "agrees" if standing == "member" else standing)
    return None


def _may_hold(text: str, source: str) -> bool:
    return all(number in text for number in re.findall(r"\d+", source))


def _has_rival(statement: Statement, form: str) -> bool:
    """Whether the sentence offers a further result that the form leaves out."""
    held = squashed(form)
    return bool(re.search(r"\b(?:or|and|also)\b", statement.words)) and any(
        "=" in member and squashed(result_of(member)) not in held
        for members in statement.lists
        for member in members
    )


def _unaided(solution: str) -> Reading:
    """With no source to confirm it, only a plain concluding sentence is believed."""
    text = sentences(solution)[-1]
    statement = read_statement(text)
    if not statement.lists:
        return Reading()
    plain = _CONCLUDES.match(text) and not statement.is_qualified and len(statement.lists) <= 2
    members = statement.lists[-1]
    ends_with_it = len(re.findall(r"[a-z]+", re.split(r"[\d$)\]]", text)[-1])) <= 2
    confidence = "medium" if plain and ends_with_it else "low"
    return Reading([_joined(members)], confidence, "closing statement")


def read_answer(item: Item, task: Task) -> Reading:
    given = source_forms(item)
    source = given[0] if given else None
    readings = (
        _from_explicit(place, read_statement(text), source, task)
        for place, text in explicit_statements(item)
    )
    found = [reading for reading in readings if reading]
    reading = next((r for r in found if r.source != "differs"), found[0] if found else None)
    if reading is None and item.solution:
        reading = _from_closing(item.solution, source, task) if source else _unaided(item.solution)
    if reading is None:
        sound = [form for form in given if not looks_damaged(form)]
        standing = "unconfirmed" if sound else "damaged" if given else "absent"
        return Reading(sound, "low" if item.solution or not sound else "medium", None, standing)
    if reading.source == "agrees" and len(given) > 1:
        return Reading(given, reading.confidence, reading.place, reading.source, reading.doubt)
    return reading
