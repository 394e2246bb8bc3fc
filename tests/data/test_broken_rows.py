"""A broken or oversized row is reported with its line, and costs no other row."""

import json
import multiprocessing
import random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from assay.data.limits import (
    MAX_COLUMNS,
    MAX_NESTING,
    MAX_ROW_CHARACTERS,
    MAX_TEXT_CHARACTERS,
)
from assay.errors import UserError

FIRST, LAST = '{"problem": "First é", "answer": 1}', '{"problem": "Last é", "answer": 3}'


def nested(levels):
    return '{"problem": "Deep", "answer": 2, "tree": ' + "[" * levels + "]" * levels + "}"


BROKEN_JSON = {
    "cut short": ('{"problem": "Cut sh', "not valid JSON"),
    "no closing brace": ('{"problem": "Open", "answer": 2', "not valid JSON"),
    "bare backslash": (r'{"problem": "\sqrt{4}", "answer": 2}', "double the backslash"),
    "not an object": ('"just text"', "not a JSON object"),
    "huge number": ('{"problem": "Big", "answer": ' + "9" * 5000 + "}", "thousands of digits"),
    "stray byte": ('{"problem": "Caf\udce9", "answer": 2}', "not utf-8"),
    "object as problem": ('{"problem": {"en": "Add."}, "answer": 2}', "COLUMN.KEY"),
    "deep": (nested(MAX_NESTING + 1), "nested deeper"),
    "very deep": (nested(100_000), "nested deeper"),
    "long text": (json.dumps({"problem": "x" * (MAX_TEXT_CHARACTERS + 1)}), "problem is longer"),
    "long row": (json.dumps({"problem": "x", "log": "x" * 3 * MAX_ROW_CHARACTERS}), "is longer"),
}
BROKEN_CSV = {
    "too many fields": ("Add 1, 2,3", "3 fields where the header has 2"),
    "too few fields": ("Add", "1 fields where the header has 2"),
    "open quote": ('"Add 1 and 2,3', "never closed"),
    "undoubled quote": ('"Say "two" twice",4', "not doubled"),
    "date": ("Halve 1.,2-Jan", "spreadsheet turned the answer into '2-Jan'"),
    "formula": ("Negate x.,#NAME?", "spreadsheet"),
    "long row": ("x" * 2 * MAX_ROW_CHARACTERS + ",2", "is longer"),
}


def check(source, line, why):
    first, broken, last = source.rows()
    assert (first.problem, last.problem) == ("First é", "Last é")
    assert (first.unreadable, last.unreadable) == (None, None)
    assert [row.problem_id for row in (first, broken, last)] == [0, 1, 2]
    assert f"line {line}: " in broken.unreadable and why in broken.unreadable
    assert 0 < len(broken.problem.encode()) <= MAX_TEXT_CHARACTERS


@pytest.mark.parametrize("fault", BROKEN_JSON)
@pytest.mark.parametrize(
    ("name", "layout"), [("rows.jsonl", "{}\n\n{}\n{}\n"), ("rows.json", "[\n{},\n{},\n{}\n]")]
)
def test_json(open_saved, name, layout, fault):
    text, why = BROKEN_JSON[fault]
    content = layout.format(FIRST, text, LAST).encode(errors="surrogateescape")
    check(open_saved(name, content), 3, why)


@pytest.mark.parametrize("fault", BROKEN_CSV)
def test_csv(open_saved, fault):
    text, why = BROKEN_CSV[fault]
    check(open_saved("rows.csv", f'problem,answer\nFirst é,1\n{text}\n"Last é",3\n'), 3, why)


def test_the_tail_of_a_broken_cell_does_not_pass_for_a_row(open_saved):
    source = open_saved("rows.csv", 'problem,answer\n"Say "two"\nand add it",4\nAdd.,3\n')
    assert [row.problem for row in source.rows() if not row.unreadable] == ["Add."]


@pytest.mark.parametrize("first", ['{"problem": "Cut', "My problems", "[1, 2]", "{"])
def test_a_broken_first_line_does_not_change_the_format(open_saved, first):
    rows = list(open_saved("rows.jsonl", f"{first}\n{FIRST}\n{LAST}\n").rows())
    assert [bool(row.unreadable) for row in rows] == [True, False, False]


def test_an_array_that_is_cut_short_keeps_its_whole_rows(open_saved):
    whole, cut = open_saved("rows.json", f"[{FIRST}, {LAST[:20]}").rows()
    assert (whole.problem, cut.problem) == ("First é", LAST[:20])
    assert cut.unreadable


def test_an_array_larger_than_the_buffer_is_read_whole(open_saved):
    records = [{"problem": f"{i} " + "x" * 9973, "answer": i} for i in range(700)]
    rows = open_saved("rows.json", json.dumps(records, indent=1)).rows()
    assert [row.problem for row in rows] == [record["problem"] for record in records]


def test_rows_at_the_limits_are_read(open_saved):
    longest = json.dumps({"problem": "x" * MAX_TEXT_CHARACTERS})
    source = open_saved("rows.jsonl", f"{longest}\n{nested(MAX_NESTING)}\n")
    assert [row.unreadable for row in source.rows()] == [None, None]


def test_too_many_columns_are_refused(open_saved):
    lines = (json.dumps({"problem": "x", "answer": 1, f"k{i}": 1}) for i in range(MAX_COLUMNS + 1))
    with pytest.raises(UserError, match="different columns"):
        list(open_saved("rows.jsonl", "\n".join(lines)).rows())


PIECES = [*'{}[]",;:\t\n\r \\\0#', FIRST, "problem", "answer", '"problem":', "1", "é", "```", "//"]
PIECES += ["<<", "####", "['", 'a","b\n', "\\ud800", "null"]


def read_or_refuse(open_saved, name, content):
    try:
        source = open_saved(name, content)
        rows = list(source.rows())
    except UserError:
        return
    assert len({row.problem_id for row in rows}) == len(rows)
    assert all(row.problem.encode() is not None for row in rows)
    source.extra_table(rows).validate(full=True)


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(["rows.csv", "rows.json", "rows.jsonl"]),
    st.sampled_from(["", "problem,answer\n", FIRST + "\n", "[", '{"problem":']),
    st.lists(st.sampled_from(PIECES), max_size=30).map("".join),
)
def test_any_text_is_read_or_refused_clearly(open_saved, name, start, rest):
    read_or_refuse(open_saved, name, start + rest)


def test_long_repetitive_text_does_not_hang(open_saved):
    """A quadratic step would need minutes for any of these."""

    def read_all():
        rng = random.Random(0)
        pairs = ["".join(rng.choices(PIECES, k=3)) for _ in range(6)]
        for unit in [*' {[",1#', "<<", "####", "['", 'a","b\n', "\t", "//", *pairs]:
            long = unit * (100_000 // len(unit) // (1 + 4 * ("\n" in unit or "\r" in unit)))
            cells = json.dumps({"problem": long, "answer": long + "\n#### 1", "problem_id": long})
            read_or_refuse(open_saved, "rows.jsonl", f"{cells}\n{long}")
            read_or_refuse(open_saved, "rows.json", f"[{FIRST},{long}")
            read_or_refuse(open_saved, "rows.csv", f"problem;answer\nx;1\nx;{long}")

    worker = multiprocessing.get_context("fork").Process(target=read_all)
    worker.start()
    worker.join(120)
    worker.kill()
    assert worker.exitcode == 0
