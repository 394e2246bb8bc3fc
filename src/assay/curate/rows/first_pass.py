"""A worker's share of the first pass: one batch of rows, from bytes to bytes."""

import pickle
from collections.abc import Iterable
from typing import NamedTuple

from assay.curate.overlap.screening import screen
from assay.curate.overlap.settings import OverlapSettings
from assay.curate.records import Item
from assay.curate.rows.selection import why_not_clean
from assay.curate.rows.spool import packed
from assay.curate.rows.steps import RowSteps

# A row's id, and the forms of its answer.
Answer = tuple[int, list[str]]


class Batch(NamedTuple):
    rows: bytes
    # How many rows one stands for in the count of `fit_for_rl`.
    one_in: int


class Cleaned(NamedTuple):
    size: int
    items: bytes
    # For finding duplicates.
    entries: bytes
    answers: bytes


def clean_answers(items: Iterable[Item]) -> list[Answer]:
    clean = (item for item in items if why_not_clean(item) is None)
    return [(item.row.problem_id, item.assessment.forms) for item in clean]


def clean(steps: RowSteps, overlap: OverlapSettings, dedupe: bool, batch: Batch) -> Cleaned:
    items = steps.apply_all(pickle.loads(batch.rows), batch.one_in)
    entries = screen(items, steps.benchmarks, overlap, dedupe=dedupe)
    return Cleaned(len(items), packed(items), packed(entries), packed(clean_answers(items)))
