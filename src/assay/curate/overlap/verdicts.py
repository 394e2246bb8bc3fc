"""What becomes of a row that repeats something, or may do so."""

from dataclasses import dataclass, field
from typing import Any

from assay.curate.overlap.likeness import CERTAIN
from assay.curate.overlap.settings import OverlapSettings
from assay.curate.records import Item

_ROW = "row "


def row_name(problem_id: int) -> str:
    return f"{_ROW}{problem_id}"


def _row_named(name: str) -> int | None:
    number = name.removeprefix(_ROW)
    return int(number) if number != name and number.removeprefix("-").isdecimal() else None


def drop_as_repeat(item: Item, name: str, text: str | None) -> None:
    """`name` is a benchmark problem's, or one from `row_name`."""
    item.may_repeat = item.may_repeat_text = None
    item.matched_text, item.duplicate_of = text, _row_named(name)
    if item.duplicate_of is None:
        item.drop_reason, item.drop_detail = "contaminated", name
    else:
        item.drop_reason, item.drop_detail = "duplicate", f"rewords {name}"


def is_dropped(score: float, action: str) -> bool:
    return action == "drop" and score >= CERTAIN


def mark_or_drop(item: Item, name: str, text: str, score: float, action: str) -> None:
    if is_dropped(score, action):
        drop_as_repeat(item, name, text)
        item.may_repeat_score = score
    elif item.may_repeat is None:
        item.may_repeat, item.may_repeat_text, item.may_repeat_score = name, text, score


@dataclass
class Verdicts:
    """A judge's word on marked rows, by id: whether the row is the problem that it may repeat."""

    is_same: dict[int, bool] = field(default_factory=dict)

    def apply(self, item: Item) -> None:
        is_same = self.is_same.get(item.row.problem_id)
        if is_same is None or item.may_repeat is None:
            return
        if is_same:
            drop_as_repeat(item, item.may_repeat, item.may_repeat_text)
        else:
            item.may_repeat = item.may_repeat_text = item.may_repeat_score = None


def overlap_identity(settings: OverlapSettings) -> dict[str, Any]:
    """The part of the settings that affects results, for keys in the store."""
    return {
        "benchmarks": settings.reworded_benchmarks,
        "duplicates": settings.reworded_duplicates,
        "instructions": settings.instructions() if settings.judge else None,
    }
