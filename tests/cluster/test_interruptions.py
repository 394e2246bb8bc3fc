import re

import pytest
from cluster.on_slurm import (
    PATIENCE_SECONDS,
    logs,
    output_of,
    start_main,
    states,
    submit,
    until,
    wait_for_queue,
)
from filelock import FileLock
from support import compose_config, read_jsonl, run_main
from tracking.offline_runs import offline_runs
from train.shared_store import SHRUNKEN

from assay.jobs.plan import Plan

pytestmark = [pytest.mark.cluster, pytest.mark.usefixtures("slurm")]

STEPS = 80
RUN = (*SHRUNKEN, f"trainer.steps={STEPS}", "placement.checkpoint_every=5")


def saved_step(store):
    try:
        marks = list(store.glob("training/*.partial/checkpoints/*/whole"))
    except FileNotFoundError:  # pruned meanwhile
        return 0
    return max((int(mark.parent.name.split("-")[1]) for mark in marks), default=0)


def test_a_run_survives_preemption_its_time_limit_and_a_kill(tmp_path, copy_store):
    store = copy_store(tmp_path / "store")
    waiting = start_main(*RUN, "cluster=h100", "store=store", "out=first")

    def attempts():
        return len(list(tmp_path.glob("first/wandb/offline-run-*")))

    def interrupt(*command):
        before = attempts()
        output_of(*command, job)
        until(lambda: attempts() > before)
        reached = saved_step(store)
        until(lambda: saved_step(store) > reached)

    job = next(line.split()[3].rstrip(".") for line in waiting.stdout if "Submitted as" in line)
    until(lambda: saved_step(store))
    interrupt("scontrol", "requeue")
    interrupt("scancel", "--signal=USR2")  # SLURM's warning of the time limit
    output_of("scancel", "--signal=KILL", job)
    assert "The run did not finish" in waiting.communicate(timeout=PATIENCE_SECONDS)[0]
    assert len(list(store.glob("training/*.partial/checkpoints/*"))) <= 2

    submit("submit.sh", *RUN, "store=store", "out=second")
    wait_for_queue()
    text = "".join(logs(tmp_path / "first") + logs(tmp_path / "second"))
    resumed = [int(step) for step in re.findall(r"resuming from checkpoint-(\d+)", text)]
    assert 0 < resumed[0] < resumed[1] < resumed[2] < STEPS

    runs = offline_runs(tmp_path / "first") + offline_runs(tmp_path / "second")
    assert len({run.folder.name.split("-")[3] for run in runs}) == 1
    assert (len(runs), runs[-1].exit_code) == (4, 0)
    assert (runs[1].id, runs[1].is_preempted) == (runs[-1].id, True)
    assert list(runs[-1].curve("train/reward")) == list(range(1, STEPS + 1))

    run_main(*RUN, f"store={copy_store(tmp_path / 'other')}", "out=unbroken", cwd=tmp_path)
    ours, theirs = tmp_path / "second", tmp_path / "unbroken"
    assert read_jsonl(ours / "metrics.jsonl") == read_jsonl(theirs / "metrics.jsonl")
    weights = "model/model.safetensors"
    assert (ours / weights).read_bytes() == (theirs / weights).read_bytes()


@pytest.fixture
def blocked_evaluation(tmp_path, copy_store):
    """The arguments of a run whose one step another process is at."""
    arguments = (*SHRUNKEN, "job=evaluate", f"store={copy_store(tmp_path / 'store')}", "out=out")
    plan = Plan(compose_config(*arguments))
    [sampling] = plan.scoring(plan.base, plan.test).needs
    with FileLock(plan.store.path(sampling.step).with_suffix(".lock")):
        yield arguments


def test_a_run_that_can_only_wait_gives_its_gpus_back(tmp_path, blocked_evaluation):
    job = submit("submit.sh", *blocked_evaluation, "cluster.idle_minutes=0")["member"]
    until(lambda: "Restarts=1" in output_of("scontrol", "show", "job", job))
    assert "nothing to do but wait" in logs(tmp_path / "out")[0]


def test_timeouts_requeue_a_job_only_so_often(tmp_path, blocked_evaluation):
    job = submit("submit.sh", *blocked_evaluation, "cluster.max_timeouts=1")["member"]
    for attempt in (1, 2):
        until(lambda n=attempt: "".join(logs(tmp_path / "out")).count("Waiting for another") == n)
        output_of("scancel", "--batch", "--signal=USR2", job)
    wait_for_queue()
    assert states(job) == ["FAILED"]
    assert "Out of time, and not requeued" in logs(tmp_path / "out")[0]
