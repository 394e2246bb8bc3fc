"""Columns that mark the rows on which a model can earn reward without reasoning."""

import re
from functools import lru_cache

from assay.curate.audit import policies
from assay.curate.records import Item
from assay.curate.rules.figures import figure_reference
from assay.curate.rules_judge.damage import looks_damaged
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


@lru_cache(maxsize=2048)
def _shown_answers(problem: str) -> frozenset[str]:
    shown = boxed_contents(problem) if "\\boxed" in problem else []
    if _ANNOUNCEMENT_HINTS.any_in(problem.lower()):
        shown += _ANNOUNCED.findall(problem)
    return frozenset(map(_squeezed, shown))


def gives_away(problem: str, forms: list[str]) -> bool:
    """The answer is boxed or announced in the problem. A number that merely occurs is not."""
    shown = _shown_answers(problem)
    return bool(shown) and not shown.isdisjoint(map(_squeezed, forms))


def _is_unchanged(given: tuple[str, ...], forms: list[str]) -> bool:
    """A garbled answer that was mended has changed, whatever the checker would make of it."""
    if not given or not forms:
        return False
    is_same = any(map(given.__contains__, forms))
    return is_same or (not looks_damaged(given[0]) and equivalent(given[0], forms))


def mark(item: Item, figures_were_dropped: bool) -> None:
    """All but `answer_is_commonest`, which takes every row to decide."""
    forms = item.assessment.forms
    item.keeps_source_answer = _is_unchanged(item.row.answers, forms)
    item.lazy_rewards = policies.rewards(item)
    marks = {policies.POLICIES[policy][1] for policy in item.lazy_rewards}
    if gives_away(item.problem, forms):
        marks.add("answer_in_problem")
    if not figures_were_dropped and item.solution and figure_reference(item.solution):
        marks.add("solution_has_figure")
    item.marks = tuple(sorted(marks))
