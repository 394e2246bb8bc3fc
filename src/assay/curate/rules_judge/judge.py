"""Weigh what the rules found into flags, an answer and a confidence."""

import json
import re
from dataclasses import replace

from assay.curate.records import Assessment, Item
from assay.curate.rules_judge.answer import Reading, read_answer, source_forms
from assay.curate.rules_judge.choice import read_choice
from assay.curate.rules_judge.completeness import dangling_reference, incoherence, truncation
from assay.curate.rules_judge.spelling import looks_damaged
from assay.curate.rules_judge.statements import split_outside_brackets
from assay.curate.rules_judge.task import Task, read_task

_POLAR = re.compile(r"(?:\\text\s*\{\s*)?(?:yes|no|true|false)\W*", re.IGNORECASE)
_COMPARISON = re.compile(r"[<>]|\\[lg]eq?(?:slant)?\b")


def _misfit(task: Task, form: str) -> str | None:
    """Why a form cannot be the whole answer to this kind of question."""
    if looks_damaged(form):
        return "the answer looks damaged"
    if task.kind == "yes_no" and not _POLAR.fullmatch(form):
        return "the question wants yes or no"
    if task.wants_several and not re.search(r"[,;]|\\pm|\b(?:and|or)\b", form):
        if len(split_outside_brackets(form, "=")) <= 2 and len(_COMPARISON.findall(form)) < 2:
            return "several things are asked, and this is one"
    return None


def _reading(item: Item, task: Task) -> Reading:
    if not task.is_verifiable:
        return Reading(confidence="high" if task.kind == "proof" else "medium")
    if task.choices:
        return read_choice(item, task, task.choices)
    reading = read_answer(item, task)
    doubt = _misfit(task, reading.forms[0]) if reading.forms else None
    if task.kind == "formula" and reading.place in (None, "earlier step"):
        doubt = "the problem gives no instruction"
    return replace(reading, confidence="low", doubt=doubt) if doubt else reading


def assess(item: Item, *, extract: bool) -> Assessment:
    """Stage 2 and, with `extract`, stage 3. Without it the source's answer stands."""
    task = read_task(item.problem)
    reading = _reading(item, task)
    assessment = Assessment("rules", task.is_verifiable, confidence=reading.confidence)
    evidence = {"task": task.kind, "clue": task.clue}
    if solution := item.solution:
        # A closing answer line shows that the text was not cut off, wherever the rest stops.
        concluded = any(removal.rule == "closing_answer" for removal in item.removals)
        gap = (None if concluded else truncation(solution)) or dangling_reference(solution)
        mismatch = incoherence(item.problem, solution)
        assessment.is_complete, assessment.is_coherent_solution = not gap, not mismatch
        assessment.has_final_answer = reading.place is not None
        evidence |= {"incomplete": gap or "", "incoherent": mismatch or ""}
    if task.is_verifiable:
        evidence |= {
            "answer_read_from": reading.place or "",
            "source_answer": reading.source,
            "doubt": reading.doubt or "",
        }
    assessment.validation_raw = json.dumps(
        {key: value for key, value in evidence.items() if value}, ensure_ascii=False
    )
    assessment.forms = reading.forms if extract else source_forms(item)
    return assessment
