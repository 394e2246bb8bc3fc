"""Stages 2 and 3 of curation with language models. See docs/judges.md.

`judge_items` validates rows, reads their answers and has a larger model correct those; `estimate`
says what that would cost. Replies are saved in the store, so any number of processes may judge
slices of the rows, and a later run over all of them finds its work done.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from assay.curate.model_judge.settings import JudgeSettings

if TYPE_CHECKING:
    from assay.curate.model_judge.dry_run import PassEstimate, estimate
    from assay.curate.model_judge.judge import JudgeOutcome, PassUsage, judge_identity, judge_items

__all__ = [
    "JudgeOutcome",
    "JudgeSettings",
    "PassEstimate",
    "PassUsage",
    "estimate",
    "judge_identity",
    "judge_items",
]


def __getattr__(name: str) -> Any:
    # Every command imports the settings, and should not wait for pydantic and the checker.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "dry_run" if name in ("PassEstimate", "estimate") else "judge"
    return getattr(import_module(f"{__name__}.{module}"), name)
