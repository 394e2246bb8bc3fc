"""Curation from end to end, in two passes over the rows.

The first pass cleans each row by itself and parks it on disk. Duplicates, model judges and the
solver then look at the rows together, and the second pass hands them on in their input order.
"""

import functools
import itertools
import pickle
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from assay.curate.overlap.keeping import Duplicates, Entry, find_duplicates
from assay.curate.overlap.screening import screen
from assay.curate.overlap.settings import OverlapSettings
from assay.curate.overlap.verdicts import Verdicts
from assay.curate.records import Assessment, Item
from assay.curate.rows.spool import Spooled, packed
from assay.curate.rows.steps import RowSteps
from assay.curate.rows.workers import map_in_order
from assay.curate.settings import CurationSettings
from assay.curate.solver.outcome import Solved
from assay.data.row import Row
from assay.data.source import Source
from assay.errors import require
from assay.terminal import progress

BATCH_ROWS = 500
# Past these rows, `fit_for_rl` is counted on a sample. A prime suits ids that go up in steps.
COUNTED_ROWS, SAMPLE_ONE_IN = 5000, 11


def _batches(rows: Iterable[Row]) -> Iterator[bytes]:
    stream = iter(rows)
    while batch := list(itertools.islice(stream, BATCH_ROWS)):
        yield packed(batch)


def _clean(
    steps: RowSteps, overlap: OverlapSettings, dedupe: bool, batch: tuple[int, bytes]
) -> tuple[int, bytes, bytes]:
    number, rows = batch
    one_in = 1 if number * BATCH_ROWS < COUNTED_ROWS else SAMPLE_ONE_IN
    items = steps.apply_all(pickle.loads(rows), one_in)
    entries = screen(items, steps.benchmarks, overlap, dedupe=dedupe)
    return len(items), packed(items), packed(entries)


class Curation:
    """The rows of one source. `spool` is an empty file that holds them between the passes."""

    def __init__(
        self, source: Source, steps: RowSteps, settings: CurationSettings, spool: BinaryIO
    ) -> None:
        self._steps = steps
        self.row_count = 0
        self._items, entries = Spooled[Item](spool), Spooled[Entry](spool)
        self._assessments: dict[int, Assessment] = {}
        dedupe = steps.runs("structural") and "duplicate" not in settings.disable
        work = functools.partial(_clean, steps, settings.overlap, dedupe)
        with progress("Cleaning rows", source.total) as advance:
            for count, items, found in map_in_order(
                work, enumerate(_batches(source.rows())), settings.workers
            ):
                self._items.add(items)
                entries.add(found)
                self.row_count += count
                advance(count)
        require(self.row_count, f"{source.name} holds no rows.")
        self.duplicates = find_duplicates(entries, settings.overlap) if dedupe else Duplicates()
        self.verdicts = Verdicts()
        self.solved = Solved()

    def survivors(self) -> list[Item]:
        """The rows of `all`, in memory, for a judge that needs them together."""
        return [item for batch in self.batches() for item in batch if not item.drop_reason]

    def overrule(self, items: Iterable[Item], assessments: Iterable[Assessment]) -> None:
        for item, assessment in zip(items, assessments, strict=True):
            self._assessments[item.row.problem_id] = assessment

    def batches(self) -> Iterator[list[Item]]:
        for batch in self._items.batches():
            for item in batch:
                self.duplicates.apply(item)
                self.verdicts.apply(item)
                if assessment := self._assessments.get(item.row.problem_id):
                    item.rules_assessment = item.assessment
                    self._steps.settle(item, assessment)
                self.solved.apply(item)
            yield batch
