"""For the tests that run beside scripts/with_test_slurm.sh."""

import itertools
import subprocess
import sys
import time
from pathlib import Path

from support import ROOT

# Only so that a hang ends. Nothing is expected to take nearly this long.
PATIENCE_SECONDS = 900


def output_of(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def submit(script, *arguments):
    """The job id of each array, by name."""
    lines = output_of(ROOT / "slurm" / script, *arguments).splitlines()
    return dict(line.split() for line in lines)


def start_main(*arguments):
    command = [sys.executable, ROOT / "main.py", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def until(condition):
    """Wait for something that a job in the queue will bring about."""
    started = time.monotonic()
    for poll in itertools.count(1):
        is_hopeless = poll % 40 == 0 and not queued()
        if condition():
            return
        assert not is_hopeless, "The queue is empty."
        assert time.monotonic() - started < PATIENCE_SECONDS, output_of("squeue")
        time.sleep(0.05)


def queued():
    """The jobs of this test, known by their folder, since tests run side by side."""
    lines = output_of("squeue", "--noheader", "--array", "--format=%i %Z").splitlines()
    return [line.split()[0] for line in lines if line.endswith(f" {Path.cwd()}")]


def wait_for_queue():
    until(lambda: time.sleep(0.5) or not queued())


def states(job):
    return output_of("squeue", "-h", "--array", "--states=all", "-j", job, "--format=%T").split()


def logs(folder):
    """The text of each task's log."""
    return [
        path.read_text() for path in folder.glob("slurm/**/*") if path.suffix in (".log", ".out")
    ]
