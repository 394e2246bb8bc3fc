"""Rows go through the steps in batches, and wait as bytes. Neither may change a result."""

import io

import pytest

from assay.curate.records import Assessment, Item
from assay.curate.rows.spool import Spooled, packed
from assay.curate.rows.steps import RowSteps
from assay.curate.rules import DROPS, STRIPS
from assay.curate.settings import CurationSettings
from assay.curate.text.patterns import CaselessHints, Hints
from assay.data.row import Row

PROBLEM = "4. Find the number whose double is ten."
SOLUTION = "Halving ten gives the number, so that $x=5$."


def example_rows():
    texts = [(field, text) for rule in STRIPS for field in rule.fields for text in rule.strips]
    texts += [(rule.field, text) for rule in DROPS for text in rule.drops]
    rows = []
    for number, (field, text) in enumerate(texts):
        fields = {"problem": PROBLEM, "solution": SOLUTION}
        fields[field] = text.replace("⟦", "").replace("⟧", "")
        grader = "text" if number % 7 == 0 else "math"
        rows.append(Row(number, **fields, raw_answer="5", answers=("5",), grader=grader))
    return [*rows, Row(-1, " "), Row(-2, "{", unreadable="line 2"), Row(-3, "Task 1. " * 99)]


@pytest.mark.parametrize("purpose", ["both", "rl"])
def test_a_row_ends_the_same_alone_and_in_a_batch(purpose):
    steps, rows = RowSteps(CurationSettings(purpose=purpose), is_math=True), example_rows()
    items = steps.apply_all(rows)
    assert items == [steps.apply(row) for row in rows]
    reasons = [item.drop_reason for item in items[-3:]]
    assert reasons == ["empty_problem", "unreadable", "endless_noise"]


def test_two_spools_share_a_file_and_can_be_read_again():
    items = RowSteps(CurationSettings(), is_math=True).apply_all(example_rows())
    file = io.BytesIO()
    ours, theirs = Spooled[Item](file), Spooled[int](file)
    for start in range(0, len(items), 50):
        ours.add(packed(items[start : start + 50]))
        theirs.add(packed([start]))
    assert list(ours) == items == list(ours)
    assert list(theirs) == list(range(0, len(items), 50))


def test_hints_find_words_that_overlap_in_any_text():
    hints = CaselessHints("answer", "answer is", "wer", "答案", "ответ")
    assert hints.found_in("\ud800 the AnSWer is 答案") == {"answer", "answer is", "wer", "答案"}
    assert hints.found_in("Ответ") == hints.found_in("ОТВЕТ") == {"ответ"}
    assert not hints.found_in("an swe r 答")
    assert not Hints("answer", "wer", "答案").any_in("an swe r 答")
    assert not CaselessHints().found_in("answer")


def test_a_row_that_a_model_passes_no_longer_counts_as_lost_to_its_solution():
    steps = RowSteps(CurationSettings(), is_math=True)
    item = steps.apply(Row(0, PROBLEM, "Halve it, and the rest is left as routine.", "5", ("5",)))
    assert item.fit_for_rl
    steps.settle(item, Assessment("model", True, True, True, True, "high", forms=["5"]))
    assert not item.fit_for_rl
