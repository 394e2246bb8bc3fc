"""Put what the rules found into flags, an answer and a confidence."""

import json
from collections.abc import Sequence
from functools import lru_cache

from assay.curate.records import Assessment, Item
from assay.curate.rules_judge.answer import Reading, read_answer
from assay.curate.rules_judge.choice import read_choice
from assay.curate.rules_judge.completeness import dangling_reference, incoherence, truncation
from assay.curate.rules_judge.doubts import weighed
from assay.curate.rules_judge.evidence import Row
from assay.curate.rules_judge.matching import SourceAnswer
from assay.curate.rules_judge.question import read_questions


@lru_cache(maxsize=1024)
def _as_json(findings: tuple[tuple[str, str], ...]) -> str:
    """Most rows have one of a few sets of findings."""
    return json.dumps({key: value for key, value in findings if value}, ensure_ascii=False)


def _reading(row: Row) -> Reading:
    question = row.question
    if not question.is_verifiable:
        return Reading(confidence="high" if question.kind == "proof" else "medium")
    choice = read_choice(row, question.choices) if question.choices else None
    return choice or weighed(row, read_answer(row))


def assess(item: Item, *, extract: bool) -> Assessment:
    return assess_all([item], extract=extract)[0]


def assess_all(items: Sequence[Item], *, extract: bool) -> list[Assessment]:
    """Stage 2 and, with `extract`, stage 3. Without it the source's answer stands."""
    questions = read_questions([item.problem for item in items])
    sources = [SourceAnswer.of(item.row.answers) for item in items]
    rows = list(map(Row, items, questions, sources))
    readings = list(map(_reading, rows))
    return [_assessment(*pair, extract) for pair in zip(rows, readings, strict=True)]


def _assessment(row: Row, reading: Reading, extract: bool) -> Assessment:
    item, question = row.item, row.question
    assessment = Assessment("rules", question.is_verifiable, confidence=reading.confidence)
    evidence = {"task": question.kind, "clue": question.clue}
    if solution := item.solution:
        # A closing answer line shows that the text was not cut off, wherever the rest stops.
        concluded = any(removal.rule == "closing_answer" for removal in item.removals)
        gap = (None if concluded else truncation(solution)) or dangling_reference(solution)
        mismatch = incoherence(item.problem, solution)
        assessment.is_complete, assessment.is_coherent_solution = not gap, not mismatch
        assessment.has_final_answer = reading.place is not None
        evidence |= {"incomplete": gap or "", "incoherent": mismatch or ""}
    if question.is_verifiable:
        assessment.rival = reading.rival
        evidence |= {
            "answer_read_from": reading.place or "",
            "source_answer": reading.source,
            "doubt": reading.doubt or "",
        }
    assessment.validation_raw = _as_json(tuple(evidence.items()))
    assessment.forms = reading.forms if extract else row.source.forms if row.source else []
    return assessment
