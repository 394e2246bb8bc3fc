"""Apply a person's decisions to the rows that they were made on, and to no others."""

from assay.curate.audit.marks import mark
from assay.curate.records import Decision, Item
from assay.curate.review.cells import answer_check, row_check
from assay.curate.review.reading import read_decisions
from assay.curate.rules.cleanup import set_solution_aside
from assay.curate.solver.votes import recount
from assay.errors import require
from assay.verify import equivalent, is_gradable

_AFRESH = "Clear that decision, or make it again on a new sheet."


class Decisions:
    def __init__(self, file: str | None, *, of_some_rows: bool = False) -> None:
        """With `of_some_rows`, only part of the data is read, so a decided row may be absent."""
        self._of_some_rows = of_some_rows
        self._decisions = read_decisions(file)
        self._met: set[str] = set()

    def __len__(self) -> int:
        return len(self._decisions)

    def apply(self, item: Item) -> None:
        """A row that a rule dropped stays dropped: it may repeat another, or a benchmark's."""
        decision = self._decisions.get(row_check(item))
        if decision is None:
            return
        self._met.add(decision.row_check)
        if item.drop_reason:
            return
        if decision.verdict == "keep":
            _check_answer_stands(item, decision)
        elif decision.answer:
            _correct(item, decision.answer, decision.where)
        item.decision = decision

    def require_all_met(self) -> None:
        unmet = [each for key, each in self._decisions.items() if key not in self._met]
        more = f" The same holds for {len(unmet) - 1:,} more." if unmet[1:] else ""
        require(
            not unmet or self._of_some_rows,
            f"{unmet[0].where if unmet else ''}: that row has changed since the sheet was "
            f"written, or is no longer in the data.{more} {_AFRESH}",
        )


def _check_answer_stands(item: Item, decision: Decision) -> None:
    require(
        decision.answer_check == answer_check(item),
        f"{decision.where}: its answer has changed since the sheet was written. {_AFRESH}",
    )
    require(
        item.assessment.forms,
        f"{decision.where}: it has no answer that can be graded, so it needs one to be kept.",
    )


def _correct(item: Item, answer: str, where: str) -> None:
    assessment, grader = item.assessment, item.row.grader
    require(
        grader != "math" or is_gradable(answer),
        f"{where}: the checker cannot grade a response against the answer {answer!r}.",
    )
    has_figure = "solution_has_figure" in item.marks
    reached = assessment.forms if assessment.has_final_answer else [assessment.rival or ""]
    # Imitating a solution that reaches something else would teach the mistake.
    if item.solution and not equivalent(answer, reached, grader=grader):
        set_solution_aside(item, "answer_corrected")
    assessment.forms = [answer]
    mark(item, figures_were_dropped=not has_figure)
    recount(item)
