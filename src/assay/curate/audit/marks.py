"""Columns that mark the rows on which a model can earn reward without reasoning."""

import re
from functools import lru_cache

from assay.curate.audit import policies
from assay.curate.records import Item
from assay.curate.rules.figures import figure_reference
from assay.curate.text.patterns import Hints
from assay.verify import boxed_contents, equivalent

# `tasks.exclude` takes these names.
GUESSABLE = (
    "is_multiple_choice",
    "is_yes_no",
    "answer_in_problem",
    "answer_is_copyable",
    "answer_is_commonest",
)
MARKS = (*GUESSABLE, "solution_has_figure")

_ANNOUNCED = re.compile(
    r"(?:\banswer(?: is|:|\.|\s?=)|\bresult:|\bans[.:]|ответ:|答案[为是:：])[\s$:：(]*+"
    r"([^\n$]{1,80}?)[$)]*(?:[.,;]?\s|。|\.?\Z)",
    re.IGNORECASE,
)
_ANNOUNCEMENT_HINTS = Hints("answer", "ans.", "ans:", "result:", "ответ", "答案")


def _squeezed(text: str) -> str:
    return re.sub(r"[\s$]", "", text)


@lru_cache(maxsize=1024)
def _shown_answers(problem: str) -> frozenset[str]:
    shown = boxed_contents(problem) if "\\boxed" in problem else []
    if _ANNOUNCEMENT_HINTS.any_in(problem.lower()):
        shown += _ANNOUNCED.findall(problem)
    return frozenset(map(_squeezed, shown))


def gives_away(problem: str, forms: list[str]) -> bool:
    """The answer is boxed or announced in the problem. A number that merely occurs is not."""
    shown = _shown_answers(problem)
    return bool(shown) and not shown.isdisjoint(map(_squeezed, forms))


def mark(item: Item, figures_were_dropped: bool) -> None:
    """All but `answer_is_commonest`, which takes every row to decide."""
    forms, given = item.assessment.forms, item.row.answers
    item.keeps_source_answer = bool(forms and given) and (
        any(form in given for form in forms) or equivalent(given[0], forms)
    )
    earned = item.lazy_rewards = policies.rewards(item)
    solution = None if figures_were_dropped else item.solution
    item.marks = {
        "is_multiple_choice": "random_option" in earned,
        "is_yes_no": "yes_or_no" in earned,
        "answer_in_problem": gives_away(item.problem, forms),
        "answer_is_copyable": "copied_number" in earned or "copied_formula" in earned,
        "answer_is_commonest": False,
        "solution_has_figure": bool(solution and figure_reference(solution)),
    }
