"""Write review.csv: the rows in doubt, most doubtful first."""

import csv
import heapq
import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from assay.curate.records import Item
from assay.curate.review.cells import answer_check, as_text, row_check
from assay.curate.rows.selection import why_not_clean

SHEET = "review.csv"
COLUMNS = (
    *("problem_id", "reason", "decision", "answer", "problem", "current_answer", "source_answer"),
    *("competing_answer", "detail", "solution_ending", "in_clean", "check"),
)
# Most doubtful first: two answers in conflict, then one that is weakly supported, then none.
REASONS = (
    *("disputed_answer", "duplicates_disagree", "contradicted", "solver_doubts"),
    *("answer_replaced", "may_repeat"),
    *("low_confidence", "no_final_answer", "options_missing", "ungradable_answer", "no_answer"),
)
# Far more than anyone reads, and a bound on memory.
MAX_ROWS = 20_000
_SOLVER_DISAGREES = ("disputed", "doubted")
MAX_CELL = 4000
SOLUTION_ENDING = 400


def why_in_doubt(item: Item) -> str | None:
    if reason := why_not_clean(item):
        return reason if reason in REASONS else None
    if item.solving and item.solving.verdict == "doubted":
        return "solver_doubts"
    if item.assessment.rival and item.assessment.forms[0] not in item.row.answers:
        return "answer_replaced"
    return "may_repeat" if item.may_repeat else None


def _detail(item: Item, reason: str) -> str:
    if reason == "may_repeat":
        return f"{item.may_repeat}: {item.may_repeat_text}"
    if (solving := item.solving) and solving.verdict in _SOLVER_DISAGREES:
        return f"{solving.votes} of {solving.samples} responses give the competing answer"
    if item.assessment.judge == "rules":
        return json.loads(item.assessment.validation_raw or "{}").get("doubt", "")
    return ""


def _line(item: Item, reason: str, competing: str) -> list[str]:
    decision = item.decision
    texts = {
        "problem_id": str(item.row.problem_id),
        "reason": reason,
        "decision": decision.verdict if decision else "",
        "answer": (decision.answer or "") if decision else "",
        "problem": item.problem,
        "current_answer": " | ".join(item.assessment.forms),
        "source_answer": item.row.raw_answer or "",
        "competing_answer": competing,
        "detail": _detail(item, reason),
        "solution_ending": (item.solution or "")[-SOLUTION_ENDING:],
        "in_clean": "no" if why_not_clean(item) else "yes",
        "check": f"{row_check(item)}-{answer_check(item)}",
    }
    return [as_text(texts[name][:MAX_CELL].strip()) for name in COLUMNS]


class Sheet:
    def __init__(self, dissent: Mapping[int, Sequence[str]]) -> None:
        """`dissent` holds, by a row's id, the other answer that a duplicate gives."""
        self._dissent = dissent
        self.in_doubt = 0
        self._open: list[tuple[tuple[float, ...], list[str]]] = []
        self._decided: list[list[str]] = []

    def add(self, item: Item) -> None:
        reason = "decided" if item.decision else why_in_doubt(item)
        if not reason:
            return
        dissent = " | ".join(self._dissent.get(item.row.problem_id, ()))
        competing = dissent or item.assessment.rival or ""
        strength = item.may_repeat_score or 0.0
        if (solving := item.solving) and solving.verdict in _SOLVER_DISAGREES:
            competing, strength = solving.consensus or "", solving.votes / solving.samples
        if item.decision:
            # Carried along, so that the newest sheet holds every decision.
            self._decided.append(_line(item, reason, competing))
        else:
            self.in_doubt += 1
            urgency = (-REASONS.index(reason), strength, -self.in_doubt)
            if len(self._open) < MAX_ROWS:
                heapq.heappush(self._open, (urgency, _line(item, reason, competing)))
            elif urgency > self._open[0][0]:
                heapq.heapreplace(self._open, (urgency, _line(item, reason, competing)))

    def write(self, folder: Path) -> None:
        lines = [line for _, line in sorted(self._open, reverse=True)]
        # The byte-order mark tells Excel that the file is UTF-8.
        with (folder / SHEET).open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows([COLUMNS, *lines, *self._decided])
