"""Curation from end to end, in two passes over the rows.

The first pass cleans each row by itself and parks it on disk. Duplicates, model judges and the
solver then look at the rows together, and the second pass hands them on in their input order.
"""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO

from assay.curate.overlap.keeping import Duplicates, Entry, find_duplicates
from assay.curate.overlap.verdicts import Verdicts
from assay.curate.records import Assessment, Item
from assay.curate.review.decisions import Decisions
from assay.curate.rows.first_pass import Answer, Batch, clean, clean_answers
from assay.curate.rows.spool import Spooled, packed
from assay.curate.rows.steps import RowSteps
from assay.curate.rows.workers import map_in_order
from assay.curate.settings import CurationSettings
from assay.curate.solver.outcome import Solved
from assay.data.row import Row
from assay.data.source import Source
from assay.errors import require
from assay.terminal import progress

BATCH_ROWS = 1000
# Past these rows, `fit_for_rl` is counted on a sample. A prime suits ids that go up in steps.
COUNTED_ROWS, SAMPLE_ONE_IN = 5000, 11


def _batches(rows: Iterable[Row]) -> Iterator[Batch]:
    stream, earlier = iter(rows), 0
    while batch := list(itertools.islice(stream, BATCH_ROWS)):
        yield Batch(packed(batch), 1 if earlier < COUNTED_ROWS else SAMPLE_ONE_IN)
        earlier += len(batch)


class Curation:
    """The rows of one source. `spool` is an empty file that holds them between the passes."""

    def __init__(
        self, source: Source, steps: RowSteps, settings: CurationSettings, spool: BinaryIO
    ) -> None:
        self._steps = steps
        self.row_count = 0
        self._items, entries = Spooled[Item](spool), Spooled[Entry](spool)
        self._answers = Spooled[Answer](spool)
        self._assessments: dict[int, Assessment] = {}
        dedupe = steps.runs("structural") and "duplicate" not in settings.disable
        work = functools.partial(clean, steps, settings.overlap, dedupe)
        with progress("Cleaning rows", source.total) as advance:
            for cleaned in map_in_order(work, _batches(source.rows()), settings.workers):
                self._items.add(cleaned.items)
                entries.add(cleaned.entries)
                self._answers.add(cleaned.answers)
                self.row_count += cleaned.size
                advance(cleaned.size)
        require(self.row_count, f"{source.name} holds no rows.")
        self.duplicates = find_duplicates(entries, settings.overlap) if dedupe else Duplicates()
        self.verdicts = Verdicts()
        self.solved = Solved()
        self.decisions = Decisions(None)

    def survivors(self) -> list[Item]:
        """The rows of `all`, in memory, for a judge that needs them together."""
        return [item for batch in self.batches() for item in batch if not item.drop_reason]

    def overrule(self, items: Iterable[Item], assessments: Iterable[Assessment]) -> None:
        for item, assessment in zip(items, assessments, strict=True):
            self._assessments[item.row.problem_id] = assessment

    def answers(self) -> Iterator[list[str]]:
        """The forms of each row of `clean`. Unless someone overruled the rules, no row is read."""
        if self._overrulings():
            answers = itertools.chain.from_iterable(map(clean_answers, self.batches()))
            return (forms for _, forms in answers)
        lost = self.duplicates.not_clean()
        return (forms for key, forms in self._answers if key not in lost)

    def batches(self) -> Iterator[list[Item]]:
        """The rows, as all that has been said of them so far leaves them."""
        revisions = [self.duplicates.apply, *self._overrulings()]
        for batch in self._items.batches():
            for revise in revisions:
                for item in batch:
                    revise(item)
            yield batch

    def _overrulings(self) -> list[Callable[[Item], None]]:
        """In order, those of the models, the solver and a person that have anything to say."""
        sayings = (
            (self.verdicts.apply, self.verdicts.is_same),
            (self._apply_assessment, self._assessments),
            (self.solved.apply, self.solved.rows),
            (self.decisions.apply, self.decisions),
        )
        return [apply for apply, said in sayings if said]

    def _apply_assessment(self, item: Item) -> None:
        if assessment := self._assessments.get(item.row.problem_id):
            item.rules_assessment = item.assessment
            self._steps.settle(item, assessment)
