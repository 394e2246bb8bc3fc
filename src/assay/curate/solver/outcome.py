"""What solving found, and how that changes a row."""

from dataclasses import dataclass, field, replace

from assay.curate.model_judge.judge import PassUsage
from assay.curate.records import Item, Solving
from assay.curate.rows.selection import why_not_clean
from assay.curate.rows.unanswerable import why_unanswerable
from assay.curate.rules.cleanup import set_solution_aside
from assay.curate.solver.settings import SolverSettings
from assay.curate.solver.votes import why_not_clear

# The rules' reasons that mean only that they could not confirm the answer.
UNCONFIRMED = ("low_confidence", "no_final_answer", "contradicted")


@dataclass
class Solved:
    settings: SolverSettings = field(default_factory=SolverSettings)
    # By problem_id.
    rows: dict[int, Solving] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    usage: list[PassUsage] = field(default_factory=list)
    # Rows on which a server kept failing. The next run asks again, so it may differ.
    unanswered: int = 0

    def apply(self, item: Item) -> None:
        if item.drop_reason or not (found := self.rows.get(item.row.problem_id)):
            return
        item.solving = solving = replace(found)
        if awaits_rescue(item, self.settings) and is_borne_out(item, solving, self.settings):
            solving.rescued_from = why_not_clean(item)
            _rescue(item)


def awaits_rescue(item: Item, settings: SolverSettings) -> bool:
    reason, assessment = why_not_clean(item), item.assessment
    is_unconfirmed = reason in UNCONFIRMED and assessment.judge == "rules"
    if not (settings.rescue and (is_unconfirmed or reason == "duplicates_disagree")):
        return False
    # A row that had failed already was spared this check.
    return bool(assessment.forms) and not why_unanswerable(item.problem, assessment.forms)


def is_borne_out(item: Item, solving: Solving, settings: SolverSettings) -> bool:
    return not why_not_clear(item, solving.right or 0, solving.samples, settings)


def _rescue(item: Item) -> None:
    """The solver vouches for the answer alone, so a solution that misses it is set aside."""
    assessment = item.assessment
    is_unsure = assessment.confidence == "low"
    is_unfinished = assessment.has_final_answer is False
    if item.solution is not None and (is_unfinished or (is_unsure and assessment.rival)):
        set_solution_aside(item, "no_final_answer" if is_unfinished else "contradicted")
        assessment = replace(
            assessment, is_coherent_solution=None, is_complete=None, has_final_answer=None
        )
    confidence = "medium" if is_unsure else assessment.confidence
    item.assessment = replace(assessment, confidence=confidence, failure=None)
    item.disputed, item.fit_for_rl = False, 0
