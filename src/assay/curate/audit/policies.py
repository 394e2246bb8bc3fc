"""Lazy policies, and the reward that each can expect on a row under the training reward."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain

from assay.curate.records import Item
from assay.curate.text.choices import parse_choices
from assay.verify import copyable_parts, equivalent

# Each policy: what it answers, and the column that marks the rows on which it can be paid.
POLICIES = {
    "commonest_answer": ("The commonest answer, whatever is asked", "answer_is_commonest"),
    "yes_or_no": ("Yes or no, by a coin", "is_yes_no"),
    "random_option": ("One of the options, at random", "is_multiple_choice"),
    "copied_number": ("One of the problem's numbers, at random", "answer_is_copyable"),
    "copied_formula": ("One of the problem's formulas, at random", "answer_is_copyable"),
}
# A longer problem is judged by its last parts, where the question is.
MAX_PARTS = 40

_YES_NO = re.compile(r"(?:\\text\w*\s*\{)?\s*(?:yes|no|true|false)\s*\.?\}?", re.IGNORECASE)
_DIGITS = re.compile(r"\d\d*")  # `\d+` is searched for more slowly
_NUMBER = re.compile(r"[\d.,]+")
_LETTER = re.compile(r"(?<![\\a-zA-Z])[a-zA-Z]")
_VALUE = re.compile(r"(?:[-\d./{} %°]|\\(?:d?frac|sqrt|pi|%)|\^\{?\\circ){1,14}")


@lru_cache(maxsize=1024)
def _makings(latex: str) -> tuple[tuple[str, ...], bool]:
    """The numbers of a formula's last side, or its letters if it has none; and if it is a value."""
    side = latex.rpartition("=")[2].strip()
    is_value = not side.isdigit() and bool(_VALUE.fullmatch(side))
    return tuple(sorted(_DIGITS.findall(side) or set(_LETTER.findall(side)))), is_value


def _may_match(answers: Sequence[str], forms: Sequence[str]) -> list[str]:
    """Asking the checker about every formula would double the cost of curation.

    So it is asked only about one with the gold's numbers, or a short value such as `0.5` against
    another. The checker refuses a longer copy that leaves the work undone.
    """
    golds, are_values = zip(*map(_makings, forms), strict=True) if forms else ((), ())
    return [
        answer
        for answer, (makings, is_value) in zip(answers, map(_makings, answers), strict=True)
        if makings in golds or (is_value and any(are_values))
    ]


def _may_be_shown(form: str, problem: str) -> bool:
    """False where `_may_match` would refuse every part, so that none needs to be found."""
    makings, is_value = _makings(form)
    if is_value or not all(map(problem.__contains__, makings)):
        return is_value
    return not any(map(str.isdecimal, makings)) or {*makings} <= {*_DIGITS.findall(problem)}


def _share_that_pays(parts: Sequence[str], item: Item) -> float:
    forms, grader, parts = item.assessment.forms, item.row.grader, parts[-MAX_PARTS:]
    paid = [equivalent(p, forms, item.problem, grader=grader) for p in _may_match(parts, forms)]
    return sum(paid) / len(parts) if parts else 0.0


def rewards(item: Item) -> dict[str, float]:
    """The expected reward of each policy that can be paid here, the commonest answer aside."""
    forms, earned = item.assessment.forms, {}
    if any(map(_YES_NO.fullmatch, map(str.strip, forms))):
        earned["yes_or_no"] = 0.5
    if choices := parse_choices(item.problem):
        # Copying would only pick an option another way.
        earned["random_option"] = 1 / len(choices.options)
    elif any(_may_be_shown(form, item.problem) for form in forms):
        parts = copyable_parts(item.problem)
        numbers = [part for part in parts if _NUMBER.fullmatch(part)]
        formulas = [part for part in parts if part not in numbers]
        for policy, copies in (("copied_number", numbers), ("copied_formula", formulas)):
            if share := _share_that_pays(copies, item):
                earned[policy] = share
    return earned


class CommonestAnswer:
    """The best that a policy can do without reading the problem at all."""

    def __init__(self, answers: Iterable[Sequence[str]]) -> None:
        [(answer, rows)] = Counter(chain.from_iterable(answers)).most_common(1) or [("", 0)]
        self.answer = answer if rows > 1 else None
        self._matches = lru_cache(maxsize=50_000)(self._match)

    def _match(self, grader: str, *forms: str) -> bool:
        answer = self.answer
        return bool(
            answer and _may_match([answer], forms) and equivalent(answer, forms, grader=grader)
        )

    def mark(self, item: Item) -> None:
        if not item.drop_reason and self._matches(item.row.grader, *item.assessment.forms):
            item.marks += ("answer_is_commonest",)
            item.lazy_rewards["commonest_answer"] = 1.0
