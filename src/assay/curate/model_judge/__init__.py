"""Stages 2 and 3 of curation with language models. See docs/judges.md.

`judge_items` validates rows, reads their answers and has a larger model correct those; `estimate`
says what that would cost. Replies are saved in the store, so any number of processes may judge
slices of the rows, and a later run over all of them finds its work done.
"""

from assay.curate.model_judge.dry_run import PassEstimate, estimate
from assay.curate.model_judge.judge import JudgeOutcome, PassUsage, judge_identity, judge_items
from assay.curate.model_judge.settings import JudgeSettings

__all__ = [
    "JudgeOutcome",
    "JudgeSettings",
    "PassEstimate",
    "PassUsage",
    "estimate",
    "judge_identity",
    "judge_items",
]
