import gzip
import json

import pytest
from support import read_jsonl, shared_file, write_jsonl

from assay.data.settings import DataSettings
from assay.data.source import open_source
from assay.errors import UserError

CARD = """---
license: mit
configs:
- config_name: all
  data_files: [{split: train, path: all/train-*}]
- config_name: clean
  default: true
  data_files: [{split: train, path: clean/train-*}]
---
"""


def save(path, *problems):
    path.parent.mkdir(parents=True, exist_ok=True)
    return write_jsonl(path, [{"problem": problem, "answer": 1} for problem in problems])


def problems_of(source):
    return [row.problem for row in source.rows()]


def test_a_folder_is_read_in_natural_order_across_formats(tmp_path, open_path):
    folder = tmp_path / "set [2]"
    save(folder / "part-10.jsonl", "d")
    save(folder / "part-2.jsonl", "a", "b")
    save(folder / ".cache" / "old.jsonl", "hidden")
    (folder / "part-3.csv.gz").write_bytes(gzip.compress(b"Question,Answer\nc,1\n"))
    (folder / "z").mkdir()
    (folder / "z" / "one.json").write_text(json.dumps({"problem": "e", "answer": 1}, indent=2))
    (folder / "empty.jsonl").touch()
    (folder / "notes.txt").write_text("to do")
    source = open_path(folder)
    assert [(row.problem_id, row.problem) for row in source.rows()] == list(enumerate("abcde"))
    assert source.name == "set [2]"
    notes = "\n".join(source.notes)
    assert "notes.txt" in notes and "empty.jsonl has no rows" in notes
    assert str(tmp_path) not in notes


def test_globs(tmp_path, open_path):
    save(tmp_path / "a" / "train.jsonl", "a")
    save(tmp_path / "b" / "train.jsonl", "b")
    save(tmp_path / "b" / "test.jsonl", "c")
    (tmp_path / "b" / "more.txt").write_text("problem,answer\nd,1\n")
    assert problems_of(open_path(tmp_path / "**" / "train.jsonl")) == ["a", "b"]
    assert problems_of(open_path(tmp_path / "*" / "*.txt")) == ["d"]


def test_a_dataset_folder_gives_one_subset(tmp_path, open_path):
    save(tmp_path / "all" / "train-0.jsonl", "a", "b")
    save(tmp_path / "clean" / "train-0.jsonl", "a")
    (tmp_path / "funnel.json").write_text("{}")
    (tmp_path / "README.md").write_text(CARD)
    assert problems_of(open_path(tmp_path)) == ["a"]
    assert problems_of(open_path(tmp_path, subset="all")) == ["a", "b"]
    assert open_path(tmp_path).license == "mit"
    assert open_path(tmp_path, license="cc0-1.0").license == "cc0-1.0"
    with pytest.raises(UserError, match=r"no subset 'raw'.*all, clean"):
        open_path(tmp_path, subset="raw")


@pytest.mark.parametrize(
    ("name", "message"),
    [("nothing.jsonl", "There is no file"), ("*.csv", "No file matches"), (".", "no data files")],
)
def test_a_missing_file(tmp_path, open_path, name, message):
    with pytest.raises(UserError, match=message):
        open_path(tmp_path / name)


@pytest.mark.parametrize("kind", ["file", "hub", "superni"])
def test_a_missing_path(kind):
    with pytest.raises(UserError, match=r"Add data\.path="):
        open_source(DataSettings(kind=kind))


def test_limit_and_total(tmp_path, open_path):
    path = save(tmp_path / "rows.jsonl", "a", "b", "c")
    limited = open_path(path, limit=2)
    assert problems_of(limited) == problems_of(limited) == ["a", "b"]
    assert (limited.total, open_path(path).total, open_path(path, limit=9).total) == (2, 3, 3)


def test_the_fingerprint_follows_content_and_reading_but_not_place(tmp_path, open_path):
    path = save(tmp_path / "one.jsonl", "a", "b")
    original = open_path(path).fingerprint()
    assert open_path(save(tmp_path / "two.jsonl", "a", "b")).fingerprint() == original
    others = [open_path(path, limit=1), open_path(path, columns={"solution": "answer"})]
    others.append(open_path(save(tmp_path / "three.jsonl", "a", "c")))
    assert len({original, *(source.fingerprint() for source in others)}) == 4


def test_the_sandbox():
    settings = DataSettings()
    source = open_source(settings)
    assert source.total == len(list(source.rows())) > 0
    before = source.fingerprint()
    settings.sandbox.seed += 1
    assert open_source(settings).fingerprint() != before


def test_superni(open_path):
    name = "task891_gap_coreference_resolution.json"
    source = open_path(shared_file(f"superni/{name}"), kind="superni", limit=5)
    assert [bool(row.problem and row.answers) for row in source.rows()] == [True] * 5
    assert source.name == name


def test_real_rows_change_only_in_line_ends(open_path):
    path = shared_file("numina/rows.jsonl")
    for row, record in zip(open_path(path).rows(), read_jsonl(path), strict=True):
        assert row.problem == record["problem"].replace("\r\n", "\n")
        assert row.solution == record["solution"]
        assert row.raw_answer == ((record["answer"] or "").strip() or None)


@pytest.mark.parametrize(
    "name", ["aime24", "aime25", "amc23", "gsm8k_test", "math500", "olympiadbench"]
)
def test_real_benchmark_files_need_no_mapping(open_path, name):
    rows = open_path(shared_file(f"benchmarks/{name}.jsonl")).rows()
    assert all(row.problem and row.answers and "####" not in row.answers[0] for row in rows)
