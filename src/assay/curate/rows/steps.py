"""All that curation does to one row by itself, so that rows can be shared out among processes."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from assay.curate import rules_judge
from assay.curate.audit.marks import mark
from assay.curate.overlap.contamination import BenchmarkIndex
from assay.curate.records import Assessment, Item
from assay.curate.rows.selection import why_not_clean
from assay.curate.rows.unanswerable import why_unanswerable
from assay.curate.rules import SOLUTION_DROPS, shared_affix
from assay.curate.rules.cleanup import Cleanup, set_solution_aside
from assay.curate.settings import STAGES, CurationSettings
from assay.data.row import Row
from assay.verify import distinct_forms, is_gradable

if TYPE_CHECKING:  # It brings in Arrow, which no worker needs.
    from assay.data.source import Source

MAX_FORMS = 3
# These cost a row its solution, and with `curation.purpose=both` its place too.
SOLUTION_FLAWS = (*SOLUTION_DROPS, "incomplete", "no_final_answer")


class RowSteps:
    def __init__(
        self,
        settings: CurationSettings,
        is_math: bool,
        benchmarks: BenchmarkIndex | None = None,
        affixes: Sequence[shared_affix.Affix] = (),
    ) -> None:
        self._settings = settings
        self._is_math = is_math
        self._stages = {stage for stage in STAGES if is_math and settings.runs(stage)}
        self.benchmarks = benchmarks
        self._affixes = affixes
        self._cleanup = Cleanup(settings.disable, affixes)

    def __reduce__(self) -> tuple[type, tuple]:
        # Rules hold closures, which cannot be pickled; a worker builds its own.
        return RowSteps, (self._settings, self._is_math, self.benchmarks, self._affixes)

    def fitted_to(self, source: "Source") -> "RowSteps":
        """The same steps, knowing the wrapper that most of this source's problems share."""
        if not self.runs("structural") or shared_affix.NAME in self._settings.disable:
            return self

        def clean(row: Row) -> str:
            item = Item(row, row.problem, None)
            self._cleanup.apply(item)
            return item.problem

        affixes = shared_affix.find_affixes(source.rows, clean, is_pool=bool(source.members))
        return RowSteps(self._settings, self._is_math, self.benchmarks, affixes)

    def runs(self, stage: str) -> bool:
        return stage in self._stages

    def apply(self, row: Row) -> Item:
        return self.apply_all([row])[0]

    def apply_all(self, rows: Iterable[Row], one_in: int = 1) -> list[Item]:
        """Each step takes all rows in turn, which keeps its code in the processor's cache.

        What `purpose=rl` would save is only advice, so `one_in` rows may stand for the others.
        """
        items = [Item(row, row.problem, row.solution) for row in rows]
        self._cleanup.apply_all([item for item in items if self._needs_cleanup(item.row)])
        for item in items:
            if item.row.unreadable:
                item.drop_reason, item.drop_detail = "unreadable", item.row.unreadable
            elif not item.drop_reason and not item.problem.strip():
                item.drop_reason = "empty_problem"
        judged = [i for i in items if not i.drop_reason or self._may_be_spared(i, one_in)]
        self._settle_all(judged, self._assess(judged), one_in)
        return items

    def settle(self, item: Item, assessment: Assessment) -> None:
        """Take a judge's word on the row. For RL, a flawed solution is then set aside."""
        self._settle_all([item], [assessment])

    def _needs_cleanup(self, row: Row) -> bool:
        is_text = not row.unreadable and bool(row.problem.strip())
        return is_text and row.grader == "math" and self.runs("structural")

    def _may_be_spared(self, item: Item, one_in: int) -> bool:
        is_asked = self._settings.purpose == "rl" or item.row.problem_id % one_in == 0
        return is_asked and item.solution is not None and why_not_clean(item) in SOLUTION_FLAWS

    def _settle_all(
        self, items: Sequence[Item], assessments: Sequence[Assessment], one_in: int = 1
    ) -> None:
        for item, assessment in zip(items, assessments, strict=True):
            item.assessment, item.fit_for_rl = self._checked(item, assessment), 0
        flawed = [item for item in items if self._may_be_spared(item, one_in)]
        for item, spared in zip(flawed, self._without_solutions(flawed), strict=True):
            if self._settings.purpose == "rl":
                set_solution_aside(item, why_not_clean(item) or "")
                item.assessment = spared
                item.drop_reason = item.drop_detail = None
            elif spared.passes_validation and spared.forms:
                item.fit_for_rl = one_in
        no_figures = self.runs("structural") and "solution_figure" not in self._settings.disable
        for item in items:
            if not item.drop_reason:
                mark(item, figures_were_dropped=no_figures)

    def _assess(self, items: Sequence[Item]) -> list[Assessment]:
        """By the rules where they apply. Any other row keeps the source's answer."""
        applies = [self.runs("validated") and item.row.grader == "math" for item in items]
        to_judge = list(itertools.compress(items, applies))
        judged = iter(rules_judge.assess_all(to_judge, extract=self.runs("full")))
        return [
            next(judged) if is_judged else Assessment(forms=list(item.row.answers))
            for item, is_judged in zip(items, applies, strict=True)
        ]

    def _checked(self, item: Item, assessment: Assessment) -> Assessment:
        """Keep only the answer forms that can earn reward, and only by solving the problem."""
        if self.runs("structural") and assessment.forms and item.row.grader == "math":
            forms = distinct_forms(filter(is_gradable, assessment.forms))[:MAX_FORMS]
            if assessment.passes_validation:
                fault = why_unanswerable(item.problem, forms) if forms else "ungradable_answer"
                assessment.failure = fault
            assessment.forms = forms
        return assessment

    def _without_solutions(self, items: Sequence[Item]) -> Iterator[Assessment]:
        """Each row as one with no solution, unless the solution gave an answer or disputed one."""
        earlier = [item.rules_assessment or item.assessment for item in items]
        pairs = list(zip(items, earlier, strict=True))
        bare = [replace(item, solution=None) for item, seen in pairs if not seen.has_final_answer]
        afresh = iter(self._assess(bare))
        for item, seen in pairs:
            spared = replace(seen) if seen.has_final_answer else next(afresh)
            spared.is_coherent_solution = spared.is_complete = spared.has_final_answer = None
            if seen.rival:
                spared.rival, spared.failure = seen.rival, "contradicted"
            yield self._checked(item, spared)
