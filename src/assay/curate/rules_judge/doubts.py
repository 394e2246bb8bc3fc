"""Reasons why an answer that was read may not be the whole answer. The first that holds counts."""

import re
from collections.abc import Callable, Sequence

from assay.curate.rules_judge.answer import Reading
from assay.curate.rules_judge.boxes import has_other_boxes
from assay.curate.rules_judge.damage import looks_damaged, squashed
from assay.curate.rules_judge.evidence import WEAKEST, Row
from assay.curate.rules_judge.statements import has_unknown, name_of, result_of

_POLAR = re.compile(
    r"(?:\\text\w*\s*\{\s*)?(?:yes|no|true|false|да|нет|不?[是能]|否)\W*", re.IGNORECASE
)
_RELATION = re.compile(r"[<>=]|\\[lg]eq?(?:slant)?(?![a-z])")
_SEVERAL_VALUES = re.compile(r"[,;，；和]|\\pm|\b(?:and|or)\b")
_CONDITION = re.compile(r"[<>]|\\(?:[lg]e|n?mid|neq|in\b)")


def _is_damaged(row: Row, reading: Reading) -> bool:
    # What stands in a box was typed, not scraped.
    return reading.place != "box" and looks_damaged(reading.forms[0])


def _is_not_polar(row: Row, reading: Reading) -> bool:
    return row.question.kind == "yes_no" and not _POLAR.fullmatch(reading.forms[0])


def _has_no_instruction(row: Row, reading: Reading) -> bool:
    """An equation is for solving and a number for working out. What of a formula in letters?"""
    problem = row.item.problem
    if row.question.kind != "formula" or reading.place not in (None, *WEAKEST):
        return False
    # A leading 9.259 may be the problem's number as well as a coefficient.
    if re.match(r"\$\d{1,2}\.\d{2,3} ", problem):
        return True
    is_operation = re.search(r"\\(?:lim|int|sum)", problem)
    return not is_operation and has_unknown(problem) != bool(_RELATION.search(problem))


def _is_one_of_several(row: Row, reading: Reading) -> bool:
    if not row.question.wants_several:
        return False
    form, statement = reading.forms[0], reading.statement
    # Whoever wrote a lone value on an answer line knew what was asked.
    if (
        reading.place == "answer line"
        and statement
        and len(statement.values) == 1
        and len(statement.words.split()) < 3
    ):
        return False
    return len(_RELATION.findall(form)) < 2 and not _SEVERAL_VALUES.search(form)


def _is_the_problems_claim(row: Row, reading: Reading) -> bool:
    form, question = reading.forms[0], row.question
    if question.kind == "formula" and len(form) > 3:
        return squashed(row.item.problem).endswith("=" + squashed(form))
    is_claim = len(form) > 12 and _RELATION.search(form)
    is_chosen = is_claim and re.search(r"\bwhich\b", question.text)
    return bool(is_claim and not is_chosen) and squashed(form) in squashed(row.item.problem)


def _answers_the_proof(row: Row, reading: Reading) -> bool:
    is_value = reading.is_explicit and not _RELATION.search(reading.forms[0])
    return row.question.also_wants_proof and not is_value


def _names_an_unknown(row: Row, reading: Reading) -> bool:
    return row.question.wants_all and bool(re.fullmatch("[a-df-hj-z]", reading.forms[0]))


def _splits_a_sound_answer(row: Row, reading: Reading) -> bool:
    """`559` may be 5, 5 and 9 run together, but only if a list was asked for."""
    is_split = row.source and row.source.text.isdigit() and "," in reading.forms[0]
    question = row.question
    wants_list = question.wants_all or question.wants_several or " each " in question.text
    return bool(is_split) and not wants_list and not reading.is_explicit


def _box_holds_a_part(row: Row, reading: Reading) -> bool:
    if reading.place != "box" or not reading.statement:
        return False
    # Several boxes may be a list, two notations, or a step and its result. The source decides.
    question = row.question
    is_settled = reading.source == "agrees" and not (question.wants_all or question.wants_several)
    whole = reading.forms[0] if reading.source == "agrees" else None
    return reading.statement.is_partial or (not is_settled and has_other_boxes(row.solution, whole))


def _statement_says_more(row: Row, reading: Reading) -> bool:
    """It gives a further result, beyond conditions such as "for all n"."""
    statement, match, question = reading.statement, reading.match, row.question
    if not (reading.is_explicit and statement and match):
        return False
    if match.standing == "part":
        return statement.answer is None
    if not (question.wants_all or question.wants_several) or statement.leads_with(match.members):
        return False
    others = (each for each in statement.values if each not in match.members)
    results = [each for each in others if re.fullmatch(r"(?:[^<>]*=)?[^a-zA-Z<>]*\d[^<>]*", each)]
    is_single = len(match.members) == 1 and reading.place != "list of solutions"
    return any("=" in each for each in results) or bool(results and is_single)


def _are_alike(members: Sequence[str]) -> bool:
    """Values of one unknown, rather than of several, or a value and its conditions."""
    shapes = {result_of(member).startswith(("(", "\\left(")) for member in members}
    names = set(map(name_of, members)) - {""}
    return len(names) <= 1 and len(shapes) == 1 and not any(map(_CONDITION.search, members))


def _may_miss_solutions(row: Row, reading: Reading) -> bool:
    statement, match, wants_all = reading.statement, reading.match, row.question.wants_all
    if reading.is_explicit or not (statement and match):
        return False
    if match.standing == "part":
        is_offered = re.search(r"\bor\b|или|或", statement.words)
        return bool(wants_all or is_offered) and _are_alike(match.members)
    if not wants_all:
        return False
    if reading.place == "earlier step" and len(match.members) == 1:
        return not re.search(r"[,;<>]|\\(?:pm|[lg]e|cup)|[a-z]\)?=.*[a-z]", match.form)
    names = set(map(name_of, match.members)) - {""}
    ours = {squashed(result_of(member)) for member in match.members}
    named = (each for each in statement.values if name_of(each) in names)
    rivals = {squashed(result_of(each)) for each in named} - ours
    # A formula for the unknown is a step towards its number, not a second solution.
    return any(has_unknown(rival) <= any(map(has_unknown, ours)) for rival in rivals)


def _is_contradicted(row: Row, reading: Reading) -> bool:
    """A statement that is not believed still outweighs all but the solution's closing words."""
    is_outweighed = reading.place not in ("last sentence", "closing statement")
    return reading.rival is not None and reading.source != "differs" and is_outweighed


DOUBTS: dict[str, Callable[[Row, Reading], bool]] = {
    "the answer looks damaged": _is_damaged,
    "the solution states another answer": _is_contradicted,
    "the question wants yes or no": _is_not_polar,
    "the problem gives no instruction": _has_no_instruction,
    "several things are asked, and this is one": _is_one_of_several,
    "the answer is a claim that the problem makes": _is_the_problems_claim,
    "the answer may belong to the proof": _answers_the_proof,
    "the answer only names an unknown": _names_an_unknown,
    "one thing is asked, and this is a list": _splits_a_sound_answer,
    "the box holds only part of the answer": _box_holds_a_part,
    "the statement says more than this": _statement_says_more,
    "other solutions may be missing": _may_miss_solutions,
}


def weighed(row: Row, reading: Reading) -> Reading:
    for doubt, holds in DOUBTS.items() if reading.forms else ():
        if holds(row, reading):
            return reading.doubted(doubt)
    return reading
