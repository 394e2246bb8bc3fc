"""From a response and its gold forms to a verdict."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from assay.verify.compare.matching import Matcher
from assay.verify.compare.rounding import Rounding, Tolerance
from assay.verify.extract.commitment import find_commitment
from assay.verify.gradable import is_gradable, is_unreadable
from assay.verify.limits import MAX_ANSWER_CHARACTERS, Budget, OutOfBudget
from assay.verify.problem.restating import hands_over_the_work, restates, without_question
from assay.verify.problem.task import task_of
from assay.verify.read.answers import Choice, option_letter
from assay.verify.read.reading import Reading, read, spelling_of
from assay.verify.text import check_text, compare_text
from assay.verify.verdict import Verdict

Gold = str | Sequence[str]
_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
_OPTIONS = frozenset("ABCDE")
_ARITHMETIC = re.compile(r"(?:[-+/^(){}0-9. ]|\\(?:d?frac|sqrt|pi))+")


def is_correct(
    response: str, gold: Gold, problem: str | None = None, *, grader: str = "math"
) -> bool:
    """Whether the final answer of a whole response matches the gold, or any of its forms."""
    return check_response(response, gold, problem, grader=grader) is Verdict.EQUAL


def equivalent(
    answer: str, gold: Gold, problem: str | None = None, *, grader: str = "math"
) -> bool:
    """Whether a bare answer matches the gold, or any of its forms."""
    if _is_text(grader):
        return compare_text(answer, _forms(gold), problem) is Verdict.EQUAL
    return _compare(answer, _readable_forms(gold), problem) is Verdict.EQUAL


def check_response(
    response: str,
    gold: Gold,
    problem: str | None = None,
    *,
    grader: str = "math",
    tolerance: Tolerance | None = None,
) -> Verdict:
    """`is_correct`, with the reason."""
    if _is_text(grader):
        return check_text(response, _forms(gold), problem)
    answer = final_answer(response)
    return check_answer(answer, gold, problem, tolerance=tolerance) if answer else Verdict.NO_ANSWER


def check_answer(
    answer: str,
    gold: Gold,
    problem: str | None = None,
    *,
    grader: str = "math",
    tolerance: Tolerance | None = None,
) -> Verdict:
    """`equivalent`, with the reason.

    A gold that `is_gradable` refuses can still be matched, say by the same sentence. If it is
    not, the verdict blames the gold, because the answer may well be right.
    """
    if _is_text(grader):
        return compare_text(answer, _forms(gold), problem)
    forms = _readable_forms(gold)
    verdict = _compare(answer, forms, problem, tolerance)
    return verdict if verdict or any(map(is_gradable, forms)) else Verdict.UNREADABLE_GOLD


# By the name in a row's `grader` column: function(response, gold, problem=None).
GRADERS: dict[str, Callable[..., Verdict]] = {
    "math": check_response,
    "text": partial(check_response, grader="text"),
}


def final_answer(response: str) -> str | None:
    """The answer that a response commits to, or None. Thoughts do not count.

    That is the last box or answer line, with the boxes that form one list with it. Two guesses
    come back as `15 or 17`, and one value that is given twice comes back once.
    """
    if not (found := find_commitment(response)):
        return None
    *earlier, last = found.items
    if not earlier:
        box = found.overruled
        only_repeats_box = box and (not is_gradable(last) or _is_rounded(box, last))
        return box if only_repeats_box else last
    names = {item.partition("=")[0].strip() for item in found.items if "=" in item}
    if len(names) > 1 or not all(_is_said_again(item, last) for item in earlier):
        return found.text
    return min(reversed(found.items), key=lambda item: "." in item)  # the exact form, if any


def has_boxed_answer(response: str) -> bool:
    """Whether a response gives an answer, and has used a box outside its thoughts."""
    found = find_commitment(response)
    return bool(found and found.is_boxed)


def distinct_forms(forms: Iterable[str]) -> list[str]:
    """Drop each form that the checker already treats as the same as an earlier one."""
    kept: list[str] = []
    for form in forms:
        if form not in kept and not (kept and equivalent(form, kept)):
            kept.append(form)
    return kept


def _is_said_again(earlier: str, last: str) -> bool:
    return earlier == last or equivalent(earlier, last) or _is_rounded(earlier, last)


def _is_rounded(exact: str, rough: str) -> bool:
    return "." in rough and equivalent(f"{exact} or {rough}", exact)


def _is_text(grader: str) -> bool:
    if grader not in GRADERS:
        raise ValueError(f"There is no grader {grader!r}. The graders are {', '.join(GRADERS)}.")
    return grader == "text"


def _forms(gold: Gold) -> list[str]:
    return [gold] if isinstance(gold, str) else list(gold)


def _readable_forms(gold: Gold) -> list[str]:
    return [form for form in _forms(gold) if not is_unreadable(form)]


def _compare(
    answer: str, forms: list[str], problem: str | None, tolerance: Tolerance | None = None
) -> Verdict:
    if not answer.strip():
        return Verdict.NO_ANSWER
    if answer in forms:
        return Verdict.EQUAL
    if len(answer) > MAX_ANSWER_CHARACTERS:
        return Verdict.DIFFERENT
    if not tolerance and all(map(_INTEGER.fullmatch, (answer, *forms))):
        return Verdict.DIFFERENT
    if _OPTIONS.issuperset(forms) and _ARITHMETIC.fullmatch(answer):
        return Verdict.DIFFERENT
    if spelling_of(answer) in map(spelling_of, forms):
        return Verdict.EQUAL
    if isinstance(read(answer).meanings[0], Choice):
        # The letter decides where the gold has one, or `(B) 12` would be two guesses.
        forms = [form for form in forms if option_letter(read(form).meanings[0])] or forms
    task = task_of(problem) if problem else None
    rounding = task.rounding if task else Rounding()
    if tolerance:
        rounding = rounding._replace(tolerance=tolerance)
    verdict, budget = Verdict.DIFFERENT, Budget()
    for form in forms:
        given = without_question(answer, form, task) if task else answer
        try:
            if task and hands_over_the_work(given, form, task):
                verdict = Verdict.RESTATED
            elif _same_meaning(read(given), read(form), rounding, budget):
                if not (task and restates(given, form, task)):
                    return Verdict.EQUAL
                verdict = Verdict.RESTATED
        except OutOfBudget:
            verdict = Verdict.TIMED_OUT
    return verdict


def _same_meaning(answer: Reading, gold: Reading, rounding: Rounding, budget: Budget) -> bool:
    if not answer.declarations.agrees_with(gold.declarations):
        return False
    matcher = Matcher(budget, answer.declarations.letters | gold.declarations.letters, rounding)
    # When both sides could be one number with digit groups, they are.
    pairs = [(answer.meanings[0], gold.meanings[0])]
    if len(answer.meanings) != len(gold.meanings):
        pairs.append((answer.meanings[-1], gold.meanings[-1]))
    return any(matcher.same_family(left, right) for left, right in pairs)
