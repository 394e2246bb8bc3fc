import json

import pytest
from fake_server import FakeServer
from support import compose_config, shared_file, write_jsonl

from assay.curate.model_judge.labels import Label, read_labels
from assay.curate.model_judge.scoring import Share, misses, score
from assay.curate.records import FLAGS, Assessment, Item
from assay.data.row import Row
from assay.errors import UserError
from assay.jobs import score_judge


def test_scores_match_a_count_by_hand():
    def row(number, forms, label, drop_reason=None, **verdict):
        flags = {"is_verifiable_final_answer_task": True} | verdict
        assessment = Assessment(forms=forms, **flags)
        item = Item(Row(number, "p", answers=("9",)), "p", "s", assessment=assessment)
        item.drop_reason = drop_reason
        return item, Label(problem_id=number, **{"answers": ["7"], "verifiable": True} | label)

    rows = [
        row(0, ["7.0"], {}),
        row(1, ["9"], {"source_answer_ok": True}),
        row(2, ["7", "9"], {}),
        row(3, ["7"], {"verifiable": False}),
        row(4, [], {"verifiable": False}, is_verifiable_final_answer_task=False),
        row(5, [], {}, is_verifiable_final_answer_task=None, failure="validation_truncated"),
        row(6, [], {}, drop_reason="figure"),
        row(7, [], {"solution_figure": True}, drop_reason="figure"),
    ]
    items, labels = [item for item, _ in rows], {label.problem_id: label for _, label in rows}
    assert score(items, labels) == {
        "precision": Share(2, 4),
        "yield": Share(2, 5),
        "answers_right": Share(2, 4),
        "verifiable_accepted": Share(3, 3),
        "not_verifiable_rejected": Share(1, 2),
        "complete_accepted": Share(0, 0),
        "not_complete_rejected": Share(0, 0),
        "marked": Share(1, 6),
    }
    assert [(miss["problem_id"], miss["miss"]) for miss in misses(items, labels)] == [
        (2, "wrong_answer_in_clean"),
        (3, "unusable_row_in_clean"),
        (5, "left_out_as_validation_truncated"),
        (6, "left_out_as_figure"),
    ]


def test_the_interval_is_wilsons():
    assert Share(8, 10).interval == pytest.approx((0.490, 0.943), abs=0.001)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", "holds no labels"),
        ("{", "line 1: Invalid JSON"),
        ('\n{"problem_id": 1}', "line 2: answers"),
        ('{"problem_id": 1, "answers": [], "complete": "no"}', "line 1: complete"),
        ('{"problem_id": 1, "answers": []}\n' * 2, "labelled twice"),
    ],
)
def test_a_bad_label_file_is_explained(tmp_path, text, message):
    (tmp_path / "labels").write_text(text)
    with pytest.raises(UserError, match=message):
        read_labels(tmp_path / "labels")


def test_the_real_labels_are_read():
    assert len(read_labels(shared_file("numina/labels.jsonl"))) == 300


@pytest.fixture
def run_job(tmp_path):
    rows = [
        {
            "problem": f"What is twice {number}?",
            "solution": f"Adding the number to itself gives $\\boxed{{{2 * number}}}$.",
            "answer": str(2 * number),
        }
        for number in range(10, 14)
    ]
    write_jsonl(tmp_path / "rows.jsonl", rows)

    def run(labelled, *overrides):
        labels = [{"problem_id": row, "answers": [str(20 + 2 * row)]} for row in labelled]
        paths = {
            "data.path": tmp_path / "rows.jsonl",
            "judge.labels": write_jsonl(tmp_path / "labels.jsonl", labels),
            "out": tmp_path / "out",
            "store": tmp_path / "store",
        }
        settings = [f"{key}={path}" for key, path in paths.items()]
        score_judge.run(compose_config("job=score_judge", "data=file", *settings, *overrides))

    return run


def test_a_model_is_scored_beside_the_rules_on_labelled_rows_only(run_job, tmp_path, capsys):
    verdict = json.dumps(dict.fromkeys(FLAGS, True) | {"confidence": "high"})
    with FakeServer(lambda call: verdict if "response_format" in call.body else "20") as server:
        judge = ("judge=server", f"judge.base_url={server.url}", "judge.model=m")
        with pytest.raises(UserError, match="such as problem_id 99"):
            run_job([0, 99], *judge)
        run_job([0, 2], *judge, "dry_run=true")
        assert not server.calls and "correction" in capsys.readouterr().out
        run_job([0, 2], *judge)
    assert len(server.calls) == 6
    results = json.loads((tmp_path / "out" / "judge_score.json").read_text())
    precision = {name: result["scores"]["precision"]["value"] for name, result in results.items()}
    assert precision == {"rules": 1.0, "server": 0.5}
    assert [miss["problem_id"] for miss in results["server"]["misses"]] == [2]
    assert "50.0% (1 of 2" in capsys.readouterr().out
