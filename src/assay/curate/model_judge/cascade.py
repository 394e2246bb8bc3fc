"""When the large model has nothing to add."""

from collections.abc import Sequence

from assay.curate.model_judge.forms import exportable_forms
from assay.curate.records import Item
from assay.verify import equivalent


def rules_agree_with_source(item: Item) -> bool:
    """Rules that doubt the row do not count: they may only be repeating the source's answer."""
    rules, source = item.assessment, item.row.answers
    return (
        item.solution is not None
        and rules.passes_validation
        and bool(source)
        and all(equivalent(answer, rules.forms) for answer in source)
    )


def agreed_forms(item: Item, candidates: Sequence[str]) -> list[str] | None:
    """The first pass's forms, if they, the rules and the source all give one answer."""
    if not candidates or not rules_agree_with_source(item):
        return None
    forms = exportable_forms(candidates, item.problem)
    if forms and any(equivalent(form, item.row.answers) for form in forms):
        return forms
    return None
