"""The same rows, saved in the ways that people save them, must read the same."""

import bz2
import csv
import gzip
import io
import json
import lzma
import unicodedata

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from assay.errors import UserError

RECORDS = [
    {"problem": "Zoë pays €3 at a café. What do 11 pay?", "solution": "3 × 11.", "answer": "033"},
    {"problem": 'Let $f(x, y) = x; y$.\nFind "half".', "solution": None, "answer": "1/2"},
    {"problem": "Halve 54°.", "solution": "Divide by 2.", "answer": "27.0"},
]
EXPECTED = [(i, r["problem"], r["solution"], (r["answer"],)) for i, r in enumerate(RECORDS)]
COLUMNS = {name: [record[name] for record in RECORDS] for name in RECORDS[0]}


def table(header=tuple(COLUMNS), **dialect):
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", **dialect)
    writer.writerows([header, *(record.values() for record in RECORDS)])
    return text.getvalue()


def parquet():
    sink = io.BytesIO()
    pq.write_table(pa.table(COLUMNS), sink)
    return sink.getvalue()


def arrow():
    sink = io.BytesIO()
    with pa.ipc.new_stream(sink, pa.table(COLUMNS).schema) as writer:
        writer.write_table(pa.table(COLUMNS))
    return sink.getvalue()


def dumps(value, **options):
    return json.dumps(value, ensure_ascii=False, **options)


def contents(source):
    return [(row.problem_id, row.problem, row.solution, row.answers) for row in source.rows()]


LINES = "".join(dumps(record) + "\n" for record in RECORDS)
TEXTS = {"rows.csv": table(), "rows.jsonl": LINES, "rows.json": dumps(RECORDS, indent=1)}
WAYS_TO_SAVE = {
    "utf-8": str.encode,
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda text: f"\n  \n{text}\n\n \n",
    "code fence": lambda text: f"```text\n{text}\n```\n",
    "separate accents": lambda text: unicodedata.normalize("NFD", text),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}
LAYOUTS = {
    "semicolons.csv": table(delimiter=";"),
    "tabs.tsv": table(delimiter="\t"),
    "tabs.txt": table(delimiter="\t"),
    "pipes.CSV": table(delimiter="|"),
    "quoted.csv": table(quoting=csv.QUOTE_ALL),
    "hint.csv": "sep=;\n" + table(delimiter=";"),
    "title.csv": "Problem\nExported 2 May, by Ana\n,,\n" + table(),
    "title_semicolons.csv": "Problems, with answers;;\n" + table(delimiter=";"),
    "names.csv": table([" Question ", "SOLUTION", "Final Answer"]),
    "empty_rows.csv": table() + ",,\n,,\n",
    "two_headers.csv": table().replace("Halve", "\ufeffproblem,solution,answer\nHalve"),
    "trailing.csv": table().replace("answer\n", "answer,\n").replace("033\n", "033,\n"),
    "array.jsonl": dumps(RECORDS),
    "lines.json": LINES,
    "lines.txt": LINES,
    "lines.csv": LINES,
    "commas.jsonl": LINES.replace("}\n", "},\n"),
    "joined.jsonl": LINES.replace("}\n", "}", 1),
    "comment.json": "// made by hand\n" + dumps(RECORDS).replace("}]", "},]"),
    "indented.jsonl": "\n".join(dumps(record, indent=2) for record in RECORDS),
    "escaped.json": json.dumps(RECORDS),
    "wrapped.json": dumps({"version": 2, "questions": RECORDS}, indent=2),
    "wrapped_lines.json": '{"data": [\n' + LINES.replace("}\n", "},\n", 2) + "]}",
    "by_key.json": dumps(dict(zip("abc", RECORDS, strict=True))),
    "column_lists.json": dumps(COLUMNS),
    "pandas.json": dumps({name: dict(enumerate(values)) for name, values in COLUMNS.items()}),
    "split.json": dumps({"columns": list(COLUMNS), "data": [[*r.values()] for r in RECORDS]}),
    "rows.parquet": parquet(),
    "rows.parquet.gz": gzip.compress(parquet()),
    "no_extension": parquet(),
    "rows.arrow": arrow(),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_line_ends(open_saved, name, way):
    assert contents(open_saved(name, WAYS_TO_SAVE[way](TEXTS[name]))) == EXPECTED


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(open_saved, name):
    assert contents(open_saved(name, LAYOUTS[name])) == EXPECTED


def test_what_was_assumed_is_noted(open_saved):
    content = "My set\n" + table(["Question", "solution", "answer"])
    notes = "\n".join(open_saved("rows.csv", content.encode("cp1252")).notes)
    assert "read as cp1252, which gives 'Zoë'" in notes
    assert "on line 2" in notes and "'My set'" in notes
    assert "'Question' is read as the problem" in notes
    assert open_saved("clean.csv", table()).notes == []


def test_a_decimal_comma_is_kept_and_pointed_out(open_saved):
    source = open_saved("rows.csv", "problem;answer\nHalve 5.;2,5\n")
    assert [row.answers for row in source.rows()] == [("2,5",)]
    assert "Line 2" in source.notes[0] and "decimal comma" in source.notes[0]


def test_tsv_without_quoting(open_saved):
    source = open_saved("rows.tsv", 'problem\tanswer\n"Half" of 4, please\t2\nA 5" nail\t5\n')
    assert [row.problem for row in source.rows()] == ['"Half" of 4, please', 'A 5" nail']


@pytest.mark.parametrize(
    ("encoding", "problem"),
    [
        ("cp1251", "Найдите сумму всех натуральных чисел, которые меньше ста и делятся на три."),
        (
            "gbk",
            "已知函数的最小值是三，求这个函数在区间上的最大值以及所有满足条件的实数的和是多少。",
        ),
        ("cp1252", "¿Cuántos cm³ tiene? A função é ímpar – “Größe” ±5°"),
    ],
)
def test_code_pages_are_detected(open_saved, encoding, problem):
    source = open_saved("rows.csv", f'problem,answer\n"{problem}",1\n'.encode(encoding))
    assert next(source.rows()).problem == problem


@pytest.mark.parametrize(
    ("encoding", "problem"),
    [("gbk", "30° × 2 ≤ x"), ("gbk", "求 x"), ("cp1250", "Znajdź największą"), ("cp1251", "Найди")],
)
def test_an_unclear_code_page_is_asked_for(open_saved, encoding, problem):
    content = f"problem,answer\n{problem},1\n".encode(encoding)
    with pytest.raises(UserError, match=r"not UTF-8.*data\.encoding"):
        open_saved("rows.csv", content)
    assert next(open_saved("rows.csv", content, encoding=encoding).rows()).problem == problem


def test_a_code_page_that_shows_only_on_the_last_line(open_saved):
    content = b"problem,answer\n" + (b"Add " + b"one " * 300 + b",1\n") * 1000 + b"Caf\xe9,2\n"
    assert list(open_saved("rows.csv", content).rows())[-1].problem == "Café"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("rows.csv", "", "has no rows"),
        ("rows.csv", "problem,answer\n", "has no rows"),
        ("rows.json", "[]", "has no rows"),
        ("rows.jsonl", "\n\n", "has no rows"),
        ("rows.csv", "Add 1 and 2.,3\nAdd 2 and 2.,4\n", "no problem column.*header row"),
        ("rows.csv", "problem,answer,answer\nAdd.,1,2\n", "two columns named 'answer'"),
        ("rows.jsonl", "problem,answer\nAdd.,1\n", "line 1.*not valid JSON.*extension"),
        ("rows.json", '["Add 1 and 2.", "Add 2 and 2."]', "not a JSON object"),
        ("rows.json", dumps({"train": RECORDS, "test": RECORDS}), r"several lists.*train, test"),
        ("rows.json", '{"data": [\n{"problem": "Add."}\n{"problem": "Add."}]}', "line 3"),
        ("rows.xlsx", b"PK\x03\x04rest", "Save|save the sheet as CSV"),
        ("rows.jsonl", "version https://git-lfs.example/v1\n", "git lfs pull"),
        ("rows.csv", bytes(range(256)) * 9, "not a text file"),
        ("rows.parquet", parquet()[:-20], "damaged or cut short"),
        ("rows.jsonl.gz", gzip.compress(LINES.encode())[:-20], "damaged or cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "...",
)
def test_a_refusal_names_the_file_and_the_cause(open_saved, name, content, message):
    with pytest.raises(UserError, match=message) as refusal:
        open_saved(name, content)
    assert name in str(refusal.value)


def test_an_unknown_encoding_is_refused(open_saved):
    with pytest.raises(UserError, match="klingon is not known"):
        open_saved("rows.csv", table(), encoding="klingon")
