"""job=curate from its config to the folder that it writes."""

import json
import random
import re
import subprocess
import sys

import pyarrow.parquet as pq
import pytest
import yaml
from curate.noise import FRAGMENTS
from curate.running import rows_of, run
from support import ROOT, compose_config, run_main, shared_file, write_jsonl

from assay.curate import pipeline
from assay.curate.output import shards
from assay.data.prompt import prompt_messages
from assay.errors import UserError
from assay.jobs import curate
from assay.jobs.steps import curated_folder
from assay.verify import correctness_reward

RECIPE_COLUMNS = [
    *((name, "large_string") for name in ("problem", "solution", "problem_type", "question_type")),
    *((name, "large_string") for name in ("problem_is_valid", "solution_is_valid", "source")),
    *((name, "bool") for name in ("synthetic", "is_verifiable_final_answer_task")),
    *((name, "bool") for name in ("is_coherent_solution", "is_complete", "has_final_answer")),
    *((name, "large_string") for name in ("confidence", "validation_raw", "answer")),
    ("problem_id", "int64"),
]
BOATS = "A ferry carries 17 cars on each of its 23 daily crossings. How many cars is that a day?"


def sum_row(a, b, **more):
    solution = f"Solution. Adding the two numbers gives {a + b}.\n\nAnswer: {a + b}."
    problem = f"Problem 1. What is {a} plus {b}?"
    return {"problem": problem, "solution": solution, "answer": str(a + b)} | more


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_the_folder_loads_as_a_dataset_with_a_true_card(tmp_path):
    from datasets import load_dataset

    records = [sum_row(2, 3, level=4, judge="me"), {"problem": "Prove that $2>1$.", "answer": "2"}]
    out = run(tmp_path, records, "data.license=mit", "data.credit='A *club*'")
    cache = {"cache_dir": str(tmp_path / "cache")}
    loaded = {name: load_dataset(str(out), name, **cache)["train"] for name in ("all", "clean")}
    assert (len(loaded["all"]), len(loaded["clean"])) == (2, 1)
    (row,) = load_dataset(str(out), **cache)["train"]
    assert (row["problem"], row["answer"], row["judge"]) == ("What is 2 plus 3?", '["5"]', "rules")
    assert (row["level"], row["input_judge"]) == (4, "me")
    _, front, body = (out / "README.md").read_text().split("---\n", 2)
    card = yaml.safe_load(front)
    assert card["license"] == "mit"
    assert "Credit: A \\*club\\*" in body
    for info in card["dataset_info"]:
        table, (shard,) = loaded[info["config_name"]].data, (out / info["config_name"]).iterdir()
        assert [(field.name, str(field.type)) for field in table.schema][:16] == RECIPE_COLUMNS
        assert [feature["name"] for feature in info["features"]] == table.column_names
        assert info["splits"][0]["num_examples"] == table.num_rows
        assert info["download_size"] == shard.stat().st_size


def test_every_row_lands_once_whatever_the_number_of_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "BATCH_ROWS", 40)
    rng = random.Random(0)

    def noise():
        return "".join(rng.choices(FRAGMENTS, k=rng.randint(0, 9)))

    records = [
        sum_row(rng.randint(1, 9), rng.randint(1, 9))
        if rng.random() < 0.4
        else {
            "problem": noise(),
            "solution": noise() + " and so it follows that we have 3.",
            "answer": noise(),
        }
        for _ in range(400)
    ]
    out = run(tmp_path, records, "curation.workers=1")
    kept, dropped = rows_of(out, "all"), rows_of(out, "dropped")
    assert sorted(row["problem_id"] for row in kept + dropped) == list(range(400))
    assert all(row["problem"] == records[row["problem_id"]]["problem"] for row in dropped)
    assert rows_of(out, "clean") == [row for row in kept if row["not_clean_reason"] is None]
    funnel = json.loads((out / "funnel.json").read_text())
    assert (funnel["all"], funnel["dropped"]) == (len(kept), len(dropped))
    assert contents(run(tmp_path, records, "curation.workers=3", out="again")) == contents(out)


def test_the_best_duplicate_is_kept_and_disputes_stay_out_of_clean(tmp_path):
    wrong = sum_row(4, 4) | {
        "solution": "Counting on our fingers gives $\\boxed{9}$.",
        "answer": "9",
    }
    records = [
        sum_row(2, 3) | {"solution": None},
        sum_row(2, 3),
        sum_row(2, 4),
        sum_row(4, 4),
        wrong,
    ]
    out = run(tmp_path, records)
    dropped = [(r["problem_id"], r["reason"], r["duplicate_of"]) for r in rows_of(out, "dropped")]
    assert dropped == [(0, "duplicate", 1), (4, "duplicate", 3)]
    assert [row["problem_id"] for row in rows_of(out, "clean")] == [1, 2]
    assert rows_of(out, "all")[-1]["not_clean_reason"] == "duplicates_disagree"
    assert len(rows_of(run(tmp_path, records, "curation.disable=[duplicate]"), "all")) == 5


def test_a_benchmark_problem_is_dropped_with_its_match_named(tmp_path):
    benchmark = write_jsonl(tmp_path / "test.jsonl", [{"problem": BOATS, "answer": "391"}])
    records = [{"problem": "7. " + BOATS.replace("17", "$17$"), "answer": "391"}, sum_row(1, 2)]
    out = run(tmp_path, records, "benchmark=math500", f"benchmark.path='{benchmark}'")
    (row,) = rows_of(out, "dropped")
    assert row["reason"] == "contaminated"
    assert "math500" in row["detail"]
    assert not rows_of(run(tmp_path, records), "dropped")


def test_exports_are_ready_to_train_on(tmp_path):
    out = run(tmp_path, [sum_row(2, 3), {"problem": BOATS, "answer": "391"}])
    prompts, sft, verl = (
        pq.read_table(out / "exports" / f"{name}.parquet").to_pylist()
        for name in ("trl_prompt", "trl_sft", "verl")
    )
    assert prompts[1]["prompt"] == verl[1]["prompt"] == prompt_messages(BOATS)
    assert verl[1]["reward_model"] == {"style": "rule", "ground_truth": "391"}
    assert correctness_reward([row["completion"] for row in sft], [prompts[0]["answer"]]) == [1.0]


def test_row_text_stays_text_in_the_report(tmp_path):
    hostile = "<script>x</script> $\\text{<img src=x>}\\href{javascript:x}{y}$ {{ 7*7 }}"
    out = run(tmp_path, [sum_row(2, 3, source="<b>s</b>") | {"problem": f"Task 2. Find {hostile}"}])
    page = (out / "report.html").read_text()
    assert not re.search(r"<script|<img|<b>s|href=\"(?!#)", page)
    assert "&lt;script&gt;" in page
    assert "{{ 7*7 }}" in page
    assert '<mark class="cut">Task 2.</mark>' in page
    assert "<math" in page
    assert "<code>Problem 3.</code>" in page


def test_only_our_own_folder_is_replaced(tmp_path):
    out = run(tmp_path, [sum_row(2, 3)])
    assert len(rows_of(run(tmp_path, [sum_row(2, 3), sum_row(2, 4)]), "all")) == 2
    (out / "clean" / "notes.txt").write_text("mine")
    before = contents(out)
    with pytest.raises(UserError, match=r"clean/notes\.txt, which job=curate did not write"):
        run(tmp_path, [sum_row(1, 1)])
    assert contents(out) == before


def test_a_failed_run_leaves_the_old_folder_whole(tmp_path, monkeypatch):
    before = contents(run(tmp_path, [sum_row(2, 3)]))

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(curated_folder, "write_report", full_disk)
    with pytest.raises(UserError, match="No space left"):
        run(tmp_path, [sum_row(1, 1)])
    assert contents(tmp_path / "out") == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "rows.jsonl"]


def test_the_input_is_never_replaced_by_the_output(tmp_path):
    out = run(tmp_path, [sum_row(2, 3)])
    config = compose_config("job=curate", "data=file", f"data.path='{out}/all'", f"out='{out}'")
    with pytest.raises(UserError, match="lies inside out="):
        curate.run(config)


def test_the_published_dataset_is_not_judged_again_unless_asked():
    assert compose_config("data=numina_cleaned").curation.stages == "structural"
    assert compose_config("data=numina_cleaned", "curation=full").curation.stages == "full"


def test_an_unknown_rule_is_refused_by_name():
    with pytest.raises(UserError, match=r"curation\.disable=multipart is not known.*multi_part"):
        compose_config("curation.disable=[multipart]")


def test_a_dry_run_writes_nothing(tmp_path, capsys):
    assert not run(tmp_path, [sum_row(2, 3)], "dry_run=true").exists()
    assert "1 of 1 rows pass cleanup" in capsys.readouterr().out


def test_a_missing_file_is_one_line_and_no_folder(tmp_path):
    result = run_main("job=curate", "data=file", "data.path=nope.jsonl", "out=out", cwd=tmp_path)
    assert result.returncode == 1
    assert len(result.stderr.strip().splitlines()) == 1
    assert "nope.jsonl" in result.stderr
    assert not (tmp_path / "out").exists()


def test_the_summary_says_when_solutions_are_missing(tmp_path, capsys):
    run(tmp_path, [{"problem": BOATS, "answer": "391"}])
    assert "no solution" in capsys.readouterr().out


def test_real_rows_meet_the_published_scores(tmp_path):
    rows, scorer = shared_file("numina/rows.jsonl"), shared_file("../tools/score_curation.py")
    config = compose_config("job=curate", "data=file", f"data.path='{rows}'", f"out='{tmp_path}/o'")
    curate.run(config)
    command = [sys.executable, scorer, tmp_path / "o"]
    output = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout
    scores = json.loads(output.splitlines()[-1])
    assert scores["precision"] >= 0.975
    assert scores["yield"] >= 0.87
    assert scores["problem_starts"] >= 0.97
    assert scores["solution_starts"] >= 0.92
    assert scores["problems_cut"] == 0


FERRY = (
    "Each day a ferry makes 23 crossings with 17 cars and 140 passengers aboard. Tolls are 12 "
    "dollars a car and 3 dollars a passenger. How much does the ferry collect in a day?"
)
FERRY_REWORDED = (
    "A ferry charges a toll of 12 dollars for every car and 3 dollars for every passenger. It has "
    "17 cars and 140 passengers aboard on all 23 crossings of a day. Find what it collects daily."
)


@pytest.mark.parametrize("ids", [(0, 1, 2), (7, 7, 8)], ids=["own ids", "a spare, negative id"])
def test_a_reworded_duplicate_is_reported_beside_its_original(tmp_path, ids):
    problems = ("What is 2 plus 3?", FERRY, FERRY_REWORDED)
    records = [
        {"problem_id": own, "problem": problem, "answer": answer}
        for own, problem, answer in zip(ids, problems, ("5", "14352", "14352"), strict=True)
    ]
    out = run(tmp_path, records, "curation.overlap.reworded_duplicates=drop")
    [dropped], kept = rows_of(out, "dropped"), rows_of(out, "all")[-1]
    assert (dropped["reason"], dropped["duplicate_of"]) == ("duplicate", kept["problem_id"])
    assert f"row {kept['problem_id']}, which was kept" in (out / "report.html").read_text()


def test_what_rl_would_save_is_counted_in_a_small_file_and_sampled_in_a_large_one(
    tmp_path, monkeypatch
):
    drawn = "As in Figure 2, counting the dots gives $\\boxed{%d}$."
    records = [sum_row(n, 1) | {"solution": drawn % (n + 1)} for n in range(20, 140)]

    def funnel(*overrides, out):
        return json.loads((run(tmp_path, records, *overrides, out=out) / "funnel.json").read_text())

    counted = funnel(out="counted")
    assert counted["fit_for_rl"] == 120
    assert "alone: 120 (100%)" in " ".join(counted["notes"])

    monkeypatch.setattr(pipeline, "BATCH_ROWS", 10)
    monkeypatch.setattr(pipeline, "COUNTED_ROWS", 20)
    monkeypatch.setattr(curated_folder, "COUNTED_ROWS", 20)
    sampled = funnel("curation.workers=1", out="sampled")
    assert sampled["fit_for_rl"] == 20 + 11 * len(range(22, 120, 11))
    assert "alone: about 119 " in " ".join(sampled["notes"])
    assert sampled["counts"] == counted["counts"]
    assert funnel("curation.workers=1", "curation.purpose=rl", out="rl")["clean"] == 120


def test_the_commonest_answer_counts_neither_duplicates_nor_their_disputed_originals(tmp_path):
    miscounted = {"solution": "Counting on our fingers gives $\\boxed{5}$.", "answer": "5"}
    fives = [*[sum_row(1, 4)] * 4, sum_row(2, 3), sum_row(3, 3) | miscounted, sum_row(3, 3)]
    nines = [sum_row(n, 9 - n) for n in (1, 2, 3)]
    clean = rows_of(run(tmp_path, fives + nines), "clean")
    marked = [(row["answer"], row["answer_is_commonest"]) for row in clean]
    assert marked == [('["5"]', False)] * 2 + [('["9"]', True)] * 3


def test_a_config_is_split_into_shards_that_hold_its_rows_in_order(tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "BATCH_ROWS", 10)
    monkeypatch.setattr(shards, "ROW_GROUP_BYTES", 5_000)
    monkeypatch.setattr(shards, "SHARD_BYTES", 10_000)
    out = run(tmp_path, [sum_row(n, 1) for n in range(100)], "curation.workers=1")
    names = sorted(path.name for path in (out / "clean").iterdir())
    assert len(names) > 1
    assert names == [f"train-{n:05d}-of-{len(names):05d}.parquet" for n in range(len(names))]
    for part in ("clean", "exports/trl_prompt.parquet"):
        assert [row["problem_id"] for row in rows_of(out, part)] == list(range(100))
