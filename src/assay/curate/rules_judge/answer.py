"""Settle a row's answer by setting what the solution shows against what the source claims.

1. An explicit statement that bears out the source's answer settles it.
2. One that gives another answer replaces it, if it can be believed.
3. Otherwise the reasoning may bear the source's answer out. It never replaces a sound one.

`doubts.py` then asks whether that answer can be the whole answer to the question.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from assay.curate.rules_judge.damage import looks_damaged, mended
from assay.curate.rules_judge.evidence import EXPLICIT, REASONING, WEAKEST, Evidence, Row
from assay.curate.rules_judge.matching import Match, SourceAnswer
from assay.curate.rules_judge.statements import (
    Statement,
    has_unknown,
    joined,
    read_statement,
    result_of,
)
from assay.curate.text.patterns import verbose
from assay.verify import is_gradable

_EXPLICIT_PLACES = {evidence.name for evidence in EXPLICIT}


@dataclass(slots=True)
class Reading:
    forms: list[str] = field(default_factory=list)
    confidence: str = "low"
    # The kind of evidence, and how the source's answer compares with it.
    place: str | None = None
    source: str = "absent"
    doubt: str | None = None
    statement: Statement | None = None
    match: Match | None = None
    # Another answer that the solution gives.
    rival: str | None = None

    @property
    def is_explicit(self) -> bool:
        return self.place in _EXPLICIT_PLACES

    def doubted(self, doubt: str | None) -> "Reading":
        return replace(self, confidence="low", doubt=doubt) if doubt else self


def _statements(row: Row, kinds: Iterable[Evidence]) -> Iterator[tuple[Evidence, Statement]]:
    return ((evidence, statement) for evidence in kinds for statement in evidence.find(row))


_GIVES_A_RESULT = re.compile(r"(?i)m(?:ax|in)im|answer|therefore|thus|hence|least|most|total")


def _is_only_mentioned(row: Row, evidence: Evidence, statement: Statement, match: Match) -> bool:
    """A lone letter or digit turns up in any argument, and so does a number among others."""
    if evidence.name in _EXPLICIT_PLACES or evidence.name == "last sentence":
        return False
    if match.standing == "part":
        return not row.question.wants_all
    is_early = evidence.name in WEAKEST and not _GIVES_A_RESULT.search(statement.words)
    return len(match.form) == 1 and (match.form.isalpha() or is_early)


def _borne_out(row: Row, source: SourceAnswer, kinds: Iterable[Evidence]) -> Reading | None:
    for evidence, statement in _statements(row, kinds):
        is_explicit = kinds is EXPLICIT
        thorough = evidence.thorough or source.is_damaged
        if match := source.find_in(statement, thorough=thorough, is_explicit=is_explicit):
            if _is_only_mentioned(row, evidence, statement, match):
                continue
            widens = match.standing == "part" and is_explicit and statement.answer
            form = joined(match.members) if widens else match.form
            standing = "agrees" if match.standing == "part" and not widens else match.standing
            confidence = evidence.confidence if match.standing == "agrees" else "medium"
            return Reading([form], confidence, evidence.name, standing, None, statement, match)
    return None


def _answers_the_question(row: Row, statement: Statement, form: str) -> bool:
    """As against a stray word, or the value from which the answer is still to be made."""
    if row.question.is_packed and re.search(r"frac|sqrt|/", result_of(form)):
        return bool(statement.exact) and not row.source
    is_word = row.source and not statement.lists and row.question.kind != "yes_no"
    return bool(statement.exact) or (not is_word and is_gradable(form))


def _stated(row: Row) -> Reading | None:
    """The first explicit statement that gives one plain answer."""
    standing = "differs" if row.source else "absent"
    for evidence, statement in _statements(row, EXPLICIT):
        if (form := statement.answer) and _answers_the_question(row, statement, form):
            return Reading([form], "medium", evidence.name, standing, None, statement)
    return None


_ENDS_IN_A_PROBLEM = re.compile(r"\?\s*\Z|\bFind [^.]*\.\s*\Z")


def _overrules(row: Row, source: SourceAnswer, stated: Reading) -> bool:
    """Whether a statement that differs from the source is believed."""
    if stated.place == "box":
        return True
    if stated.place != "answer line":
        # "The answer is" and "the solutions are" are also said of steps along the way.
        is_last = stated.statement and stated.statement.text in row.last_sentence
        return source.is_damaged and bool(is_last)
    # An answer line may have run in from another problem.
    return SourceAnswer(stated.forms[0]).is_spelled_in(row.solution) or not (
        source.is_spelled_in(row.solution[-500:]) or _ENDS_IN_A_PROBLEM.search(row.solution[-300:])
    )


_ONE_MORE_STEP = re.compile(r"closest|nearest|digits? of|sum of|product of|remainder")
_CONCLUDES = verbose(
    r"(?i)\W*(?:therefore|thus|hence|so|in[ ](?:summary|conclusion|total)|consequently|finally)\b"
)


def _conclusion(row: Row) -> Reading | None:
    """A last sentence that plainly concludes with a value."""
    text = row.last_sentence
    if not _CONCLUDES.match(text):
        return None
    statement = read_statement(text)
    words_after = re.findall(r"[a-z]+", re.split(r"[\d$)\]]", text)[-1])
    if statement.is_qualified or len(statement.lists) not in (1, 2) or len(words_after) > 2:
        return None
    form = joined(statement.lists[-1])
    is_fit = _answers_the_question(row, statement, form) and not _ONE_MORE_STEP.search(
        row.question.text
    )
    return Reading([form], "medium", "last sentence", statement=statement) if is_fit else None


def _unconfirmed(row: Row, source: SourceAnswer) -> Reading:
    sound = [form for form in map(mended, source.forms) if not looks_damaged(form)]
    confidence = "medium" if sound and not row.solution else "low"
    return Reading(sound, confidence, None, "unconfirmed" if sound else "damaged")


def read_answer(row: Row) -> Reading:
    if not (source := row.source):
        return _stated(row) or _conclusion(row) or Reading()
    reading, stated = _borne_out(row, source, EXPLICIT), None
    if not reading and (stated := _stated(row)) and _overrules(row, source, stated):
        return replace(stated, rival=source.text)
    reading = reading or _borne_out(row, source, REASONING) or _unconfirmed(row, source)
    other = stated or (_conclusion(row) if reading.source == "unconfirmed" else None)
    # A formula is a step towards a number, not its rival.
    if other and has_unknown(result_of(other.forms[0])) <= has_unknown(source.text):
        reading = replace(reading, rival=other.forms[0])
    has_more_forms = reading.source == "agrees" and source.forms[1:]
    return replace(reading, forms=source.forms) if has_more_forms else reading
