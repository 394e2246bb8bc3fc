import json
import socket
import subprocess
import sys
import threading

import pytest
from tracking.offline_runs import offline_runs

from assay.errors import UserError
from assay.tracking import RunIdentity, Tracker, WandbSettings, track, tracker


@pytest.fixture
def identity(tmp_path):
    return RunIdentity("abc123", "a run", "a sweep", "train", tmp_path)


def lines(*steps):
    return "".join(json.dumps({"step": step, "loss": 1 / step}) + "\n" for step in steps)


def test_curves_are_logged_while_they_grow_and_each_step_once(identity, tmp_path, monkeypatch):
    monkeypatch.setattr(tracker, "FOLLOW_EVERY_SECONDS", 0.01)
    metrics, was_read, log_curves = (
        tmp_path / "metrics.jsonl",
        threading.Event(),
        Tracker.log_curves,
    )
    monkeypatch.setattr(Tracker, "log_curves", lambda *args: (log_curves(*args), was_read.set()))
    metrics.write_text(lines(1, 2) + '{"step": 3, "lo')
    with track(WandbSettings(), identity, {}) as run, run.following(metrics):
        assert was_read.wait(60)
        metrics.write_text(lines(1, 2, 3, 4))
    [saved] = offline_runs(tmp_path)
    assert [row["_step"] for row in saved.history] == [1, 2, 3, 4]
    assert saved.curve("train/loss")[4] == 0.25
    assert (saved.id, saved.group, saved.exit_code) == ("abc123", "a sweep", 0)


@pytest.mark.parametrize(
    ("ending", "status"),
    [(RuntimeError, "failed"), (UserError, "failed"), (SystemExit, "interrupted")],
)
def test_a_run_that_ends_badly_says_so(identity, tmp_path, ending, status):
    with pytest.raises(ending), track(WandbSettings(), identity, {}):
        raise ending
    [saved] = offline_runs(tmp_path)
    assert (saved.exit_code, saved.summary["status"]) == (1, status)
    assert saved.is_preempted == (status == "interrupted")


@pytest.mark.parametrize("broken", ["wandb.init", "wandb.Run.log", "wandb.Table"])
def test_a_fault_of_wandb_is_one_warning(identity, tmp_path, monkeypatch, capsys, broken):
    def fail(*_, **__):
        raise OSError("disk on fire")

    monkeypatch.setattr(broken, fail)
    (tmp_path / "metrics.jsonl").write_text(lines(1))
    with track(WandbSettings(), identity, {}) as run:
        run.log_curves(tmp_path / "metrics.jsonl")
        run.log_table("samples", ["a"], [[1]])
    assert capsys.readouterr().err.count("the run goes on: OSError: disk on fire") == 1


def test_disabled_writes_nothing(identity, tmp_path):
    with track(WandbSettings(mode="disabled"), identity, {}) as run:
        run.summarise({"a": 1})
    assert not any(tmp_path.iterdir())


def test_keys_stay_out(identity, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENAI_API_KEY", "made-up-secret")
    monkeypatch.setattr(sys, "argv", ["assay", "+judge.vllm_options.hf_token=made-up-secret"])
    config = {"judge": {"vllm_options": {"hf_token": "made-up-secret"}, "max_tokens": 5}}
    with track(WandbSettings(), identity, config):
        print("made-up-secret")
    assert offline_runs(tmp_path)[0].config["judge"] == {"vllm_options": {}, "max_tokens": 5}
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert not [path for path in files if b"made-up-secret" in path.read_bytes()]


ONLINE_RUN = """
from pathlib import Path
from assay.tracking import RunIdentity, WandbSettings, track, tracker
tracker.NETWORK_SECONDS = 2
with track(WandbSettings("online"), RunIdentity("abc", "n", None, "train", Path.cwd()), {}): ...
"""


@pytest.mark.parametrize(
    ("key", "reason"),
    [
        ({}, "there is no key"),
        pytest.param({"WANDB_API_KEY": "b" * 40}, "CommError", marks=pytest.mark.slow),
    ],
)
def test_online_falls_back_to_offline_and_asks_nothing(tmp_path, key, reason):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server = f"http://127.0.0.1:{closed.getsockname()[1]}"
        bare = {"HOME": str(tmp_path), "WANDB_BASE_URL": server, **key}
        command = [sys.executable, "-c", ONLINE_RUN]
        done = subprocess.run(command, cwd=tmp_path, env=bare, capture_output=True, text=True)
    assert f"offline: {reason}" in done.stderr
    assert [run.exit_code for run in offline_runs(tmp_path)] == [0]
