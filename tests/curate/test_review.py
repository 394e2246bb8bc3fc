"""review.csv, from its writing through a spreadsheet to the next run."""

import csv
import json

import pytest
from curate.running import rows_of, run
from support import compose_config

from assay.curate.review.cells import as_text
from assay.curate.review.reading import decisions_identity
from assay.data.source import open_source
from assay.errors import UserError

STEPS = "We rearrange the terms and compare both sides. "
RECORDS = [
    {
        "problem": "Halve 1; what is it?",
        "solution": STEPS + "The rest is routine.",
        "answer": "1/2",
    },
    {
        "problem": "=A1, a café's bill, is 6. Double it.",
        "solution": STEPS + "Done.",
        "answer": "13",
    },
    {"problem": "What is 2 plus 3?", "solution": STEPS + "$\\boxed{5}$", "answer": "5"},
    {"problem": "What is 4 plus 4?", "solution": STEPS + "$\\boxed{8}$", "answer": "8"},
    {"problem": "What is 4 plus 4?", "solution": STEPS + "$\\boxed{9}$", "answer": "9"},
    {"problem": "What is 7 plus 7?", "solution": STEPS + "$\\boxed{15}$", "answer": "14"},
]
VERDICTS = {"0": ("keep", ""), "1": ("", "24/2"), "3": ("Keep ", ""), "5": ("drop", "")}


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def save(path, lines, encoding="utf-8", above="", **dialect):
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(above)
        writer = csv.DictWriter(file, list(lines[0]), **dialect)
        writer.writeheader()
        writer.writerows(lines)
    return f"curation.decisions='{path}'"


def filled(lines, verdicts=VERDICTS):
    cells = {key: {"decision": word, "answer": answer} for key, (word, answer) in verdicts.items()}
    return [line | cells.get(line["problem_id"], {}) for line in lines]


@pytest.fixture(scope="module")
def lines(tmp_path_factory):
    return read(run(tmp_path_factory.mktemp("review"), RECORDS) / "review.csv")


def test_the_sheet_lists_the_most_doubtful_first_with_the_competing_answers(lines):
    shown = ("problem_id", "reason", "current_answer", "competing_answer", "decision", "answer")
    assert [tuple(line[name] for name in shown) for line in lines] == [
        ("3", "duplicates_disagree", "8", "9", "", ""),
        ("5", "answer_replaced", "15", "14", "", ""),
        ("0", "no_final_answer", "'1/2", "", "", ""),
        ("1", "no_final_answer", "13", "", "", ""),
    ]
    assert lines[-1]["problem"].startswith("'=A1")


@pytest.mark.parametrize(
    "text", ["1/2", "=x", "-3", "+1", "@a", "007", "1" * 17, "3:4", "1.10", "TRUE", "May 5", "$5"]
)
def test_what_a_spreadsheet_would_rewrite_is_guarded(text):
    assert as_text(text) == "'" + text


def test_decisions_reach_the_rows_the_card_and_the_next_sheet(tmp_path, lines):
    out = run(tmp_path, RECORDS, save(tmp_path / "mine.csv", filled(lines)))
    clean = {row["problem_id"]: row for row in rows_of(out, "clean")}
    assert {key: (row["answer"], row["review_decision"]) for key, row in clean.items()} == {
        0: ('["1/2"]', "keep"),
        1: ('["24/2"]', "fix"),
        2: ('["5"]', None),
        3: ('["8"]', "keep"),
    }
    assert (clean[1]["solution"], clean[1]["solution_flaw"]) == ("", "answer_corrected")
    assert rows_of(out, "all")[-1]["not_clean_reason"] == "rejected_in_review"
    assert "keep 2, fix 1, drop 1" in (out / "README.md").read_text()
    assert decisions_identity(out / "review.csv") == decisions_identity(tmp_path / "mine.csv")


@pytest.mark.parametrize(
    "saved",
    [
        {"delimiter": ";", "encoding": "cp1252"},
        {"delimiter": "\t", "encoding": "utf-16"},
        {"delimiter": ";", "encoding": "utf-16-le"},
        {"quoting": csv.QUOTE_ALL, "lineterminator": "\r", "encoding": "mac_roman"},
        {"delimiter": ";", "above": "sep=;\r\nTable 1\r\n", "encoding": "utf-8-sig"},
    ],
)
def test_a_sheet_saved_another_way_decides_the_same(tmp_path, lines, saved):
    save(tmp_path / "plain.csv", filled(lines))
    turned = [dict(reversed(line.items())) | {"problem_id": "1.2E+18"} for line in filled(lines)]
    save(tmp_path / "other.csv", turned[::-1], **saved)
    assert len(decisions_identity(tmp_path / "plain.csv")) == 4
    assert decisions_identity(tmp_path / "other.csv") == decisions_identity(tmp_path / "plain.csv")


def test_a_workbook_decides_the_same(tmp_path, lines):
    from openpyxl import Workbook

    book = Workbook()
    for row in [list(lines[0]), *(list(line.values()) for line in filled(lines))]:
        book.active.append(row)
    book.save(tmp_path / "mine.xlsx")
    save(tmp_path / "mine.csv", filled(lines))
    assert decisions_identity(tmp_path / "mine.xlsx") == decisions_identity(tmp_path / "mine.csv")


def test_a_decision_follows_its_row_and_a_deleted_line_decides_nothing(tmp_path, lines):
    decisions = save(tmp_path / "mine.csv", filled(lines)[2:3])
    out = run(tmp_path, RECORDS[2:3] + RECORDS[:2], decisions)
    assert [row["review_decision"] for row in rows_of(out, "all")] == [None, "keep", None]


@pytest.mark.parametrize(
    ("verdict", "message"),
    [
        (("maybe", ""), "'maybe' is not keep, drop or fix"),
        (("fix", ""), "fix needs an answer"),
        (("fix", "2-Jan"), "what a spreadsheet made"),
        (("", "1/2/2026"), "what a spreadsheet made"),
        (("", "#NAME?"), "what a spreadsheet made"),
        (("", "0,5"), "a decimal or a list"),
        (("", "it is hard to say which"), "cannot grade"),
    ],
)
def test_a_faulty_decision_is_refused_with_its_row(tmp_path, lines, verdict, message):
    decisions = save(tmp_path / "mine.csv", filled(lines, {"0": verdict}), delimiter=";")
    with pytest.raises(UserError, match=rf"Row 4 of mine\.csv \(problem_id 0\).*{message}"):
        run(tmp_path, RECORDS, decisions)


def test_a_decision_whose_row_or_answer_has_changed_is_refused(tmp_path, lines):
    decisions = save(tmp_path / "mine.csv", filled(lines, {"5": ("keep", "")}))
    with pytest.raises(UserError, match=r"problem_id 5.*row has changed"):
        run(tmp_path, [*RECORDS[:5], RECORDS[5] | {"problem": "What is 7 plus 8?"}], decisions)
    with pytest.raises(UserError, match=r"problem_id 5.*answer has changed"):
        run(tmp_path, RECORDS, decisions, "curation=validated")
    assert not (tmp_path / "out").exists()


def test_a_rerun_never_loses_an_edited_sheet(tmp_path, lines, capsys):
    out = run(tmp_path, RECORDS)
    assert [path.name for path in run(tmp_path, RECORDS).glob("review*")] == ["review.csv"]
    decisions = save(out / "review.csv", filled(lines), "utf-16")
    edited = (out / "review.csv").read_bytes()
    run(tmp_path, RECORDS)
    assert "once curation.decisions names it" in capsys.readouterr().out
    for _ in range(2):
        assert len(rows_of(run(tmp_path, RECORDS, decisions), "clean")) == 4
    assert (out / "review.csv").read_bytes() == edited
    assert json.loads((out / "funnel.json").read_text())["sheet"]["name"] == "review.2.csv"
    save(out / "review.2.csv", filled(lines, {"0": ("drop", "")}))
    assert len(list(run(tmp_path, RECORDS).glob("review*"))) == 3
    assert read(out / "review.2.csv")[2]["decision"] == "drop"


def test_the_sheet_is_no_part_of_the_folder_as_a_source(tmp_path):
    out = run(tmp_path, RECORDS)
    source = open_source(compose_config("data=file", f"data.path='{out}'").data)
    assert len(list(source.rows())) == len(rows_of(out, "clean"))


def test_the_commonest_answer_is_counted_after_the_decisions(tmp_path, lines):
    fixed = {"0": ("", "7"), "1": ("", "7")}
    out = run(tmp_path, RECORDS, save(tmp_path / "sheet.csv", filled(lines, fixed)))
    marked = [row["problem_id"] for row in rows_of(out, "clean") if row["answer_is_commonest"]]
    assert marked == [0, 1]


def test_a_duplicate_competes_with_its_option_s_content_and_not_its_letter(tmp_path):
    question = "What is 6 times 7?\n(A) %d\n(B) %d\n(C) 50"
    records = [
        {"problem": question % options, "solution": STEPS + "$\\boxed{A}$", "answer": "A"}
        for options in ((42, 48), (48, 42))
    ]
    [line] = read(run(tmp_path, records) / "review.csv")
    assert (line["current_answer"], line["competing_answer"]) == ("A | 42", "48")
