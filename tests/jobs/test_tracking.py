import json

from support import read_jsonl
from tracking.offline_runs import offline_runs

from assay.jobs import running


def test_each_member_is_one_run_in_the_group_of_its_sweep(assay, tmp_path):
    out = tmp_path / "my_sweep"
    assert assay("-m", "mixing=random", "n_tasks=1,99", f"out={out}", "cluster.setup=[pwd]") == 1
    good, bad = offline_runs(out)
    assert good.id != bad.id
    assert [(run.group, run.exit_code) for run in (good, bad)] == [("my_sweep", 0), ("my_sweep", 1)]
    assert good.name.startswith("0: ")
    assert (good.config["n_tasks"], good.config["benchmark"]["name"]) == (1, "sandbox")
    assert not good.config["cluster"]["setup"]

    steps = read_jsonl(out / "0" / "metrics.jsonl")
    assert good.curve("train/reward") == {step["step"]: step["reward"] for step in steps}
    scores = json.loads((out / "0" / "results.json").read_text())["scores"]["pass@1"]
    assert good.summary["test/pass@1"] == scores["model"]["mean"]
    assert good.summary["difference/pass@1_low"] == scores["difference"]["low"]
    first = read_jsonl(out / "0" / "samples.jsonl")[0]
    assert good.table("samples")[0]["response"] == first["responses"][0]
    dropped = [row["rows"] for row in good.table("funnel_reasons") if row["outcome"] == "dropped"]
    assert sum(dropped) == good.summary["funnel/input"] - good.summary["funnel/all"] > 0


def test_a_run_keeps_its_id_until_it_has_finished(assay, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(running, "carry_out", interrupt)
        assert assay("job=evaluate", "seed=71", f"out={tmp_path}/a") == 130
    for name in "bc":
        assert assay("job=evaluate", "seed=71", f"out={tmp_path}/{name}") == 0
    [[stopped], [resumed], [repeated]] = (offline_runs(tmp_path / name) for name in "abc")
    assert stopped.id == resumed.id != repeated.id
