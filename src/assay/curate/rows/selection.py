"""Which rows of `all` reach `clean`."""

from assay.curate.records import FLAGS, Item, flags_of

FLAG_REASONS = dict(
    zip(FLAGS, ("not_verifiable", "incoherent", "incomplete", "no_final_answer"), strict=True)
)


def why_not_clean(item: Item) -> str | None:
    """The first thing that keeps a row out of `clean`. A null flag does not count against it."""
    assessment = item.assessment
    if item.decision:
        return "rejected_in_review" if item.decision.verdict == "drop" else None
    if item.drop_reason or assessment.failure:
        return item.drop_reason or assessment.failure
    if False in (flags := flags_of(assessment)):
        return FLAG_REASONS[FLAGS[flags.index(False)]]
    if not assessment.forms:
        return "no_answer"
    if item.solving and item.solving.verdict == "disputed":
        return "disputed_answer"
    if assessment.confidence == "low":
        return "low_confidence"
    return "duplicates_disagree" if item.disputed else None
