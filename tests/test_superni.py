import json
from collections import Counter

import pytest
from support import shared_file

from assay.data.superni import read_records
from assay.errors import UserError
from assay.verify import is_correct

SENTENCE = "The long answer here is a whole sentence of free text."


def write_task(folder, name, outputs, category="Text Categorization"):
    task = {
        "Definition": ["Name the colour."],
        "Categories": [category],
        "Instances": [{"input": f"Item {i}", "output": out} for i, out in enumerate(outputs)],
    }
    (folder / f"{name}.json").write_text(json.dumps(task))
    return folder / f"{name}.json"


def read(path):
    notes = []
    return list(read_records(path, notes.append)), notes


def test_a_row_holds_the_definition_the_input_and_every_accepted_output(tmp_path):
    records, notes = read(write_task(tmp_path, "task1_colours", [["grey", "gray", "grey"], "red"]))
    assert records[0] == {
        "problem": "Name the colour.\n\nItem 0",
        "answer": ["grey", "gray"],
        "source": "task1_colours",
        "problem_type": "Text Categorization",
    }
    assert (records[1]["answer"], notes) == (["red"], [])


@pytest.mark.parametrize(
    ("outputs", "category", "reason"),
    [
        ([[SENTENCE], ["red"]], "Question Answering", "50% of its rows"),
        ([["rot"], ["blau"]], "Translation", "Translation has many right answers"),
        ([["red"], ["red", "pink"]], "Text Categorization", "one answer is right for every row"),
        ([], "Text Categorization", "100% of its rows"),
    ],
)
def test_a_task_that_cannot_earn_a_fair_reward_is_reported(tmp_path, outputs, category, reason):
    write_task(tmp_path, "task1_good", [["red"], ["blue"]])
    bad = write_task(tmp_path, "task2_bad", outputs, category)
    records, [note] = read(tmp_path)
    assert {record["source"] for record in records} == {"task1_good"}
    assert "task2_bad" in note and reason in note
    with pytest.raises(UserError, match="No task"):
        read(bad)


def test_stray_rows_of_a_good_task_are_counted(tmp_path):
    outputs = [["red"], ["blue"]] * 4 + [[SENTENCE], []]
    records, [note] = read(write_task(tmp_path, "task1", outputs))
    assert len(records) == 8
    assert "2 of 10 rows" in note


@pytest.mark.parametrize("content", ["{", "[]", '{"Instances": []}'])
def test_a_file_that_is_no_task_is_named(tmp_path, content):
    (tmp_path / "notes.json").write_text(content)
    with pytest.raises(UserError, match=r"notes\.json"):
        read(tmp_path)


def test_a_path_with_no_tasks_is_refused(tmp_path):
    with pytest.raises(UserError, match="no task files"):
        read(tmp_path)
    with pytest.raises(UserError, match="does not exist"):
        read(tmp_path / "absent")


def test_real_tasks_are_kept_only_if_their_answers_earn_the_reward():
    records, notes = read(shared_file("superni"))
    sizes = Counter(record["source"][:7] for record in records)
    assert sizes.keys() == {"task033", "task835", "task891"}
    assert sizes.total() > 0.99 * (6500 + 3985 + 197)
    assert any("task861" in note for note in notes)
    for answer in {record["answer"][0] for record in records}:
        assert is_correct(f"\\boxed{{{answer}}}", [answer]), answer
