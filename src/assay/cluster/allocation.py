"""SLURM as seen from inside a job: its signals, and going back into the queue."""

import os
import re
import signal
import socket
import sys
from pathlib import Path
from typing import NoReturn

from assay.cluster.slurm import ask
from assay.terminal import errors

STOPPED = 128 + signal.SIGTERM


def is_first_node() -> bool:
    return os.environ.get("SLURM_NODEID", "0") == "0"


def node_address() -> str:
    """Where SLURM itself reaches this node, which its host name need not tell."""
    node = ask("scontrol", "show", "node", os.environ["SLURMD_NODENAME"]).stdout
    found = re.search(r"\bNodeAddr=(\S+)", node)
    return found[1] if found else socket.gethostname()


def stop_on_signals(timeouts_file: Path, max_timeouts: int) -> None:
    """Unwind at once when SLURM ends the job, and requeue it when its time is nearly up.

    Nothing is saved at that point: a run goes on from its last whole checkpoint.
    """

    def on_time_warning(*_: object) -> None:
        # SLURM's own count of restarts includes preemptions, which should cost nothing.
        with timeouts_file.open("a") as file:
            file.write(".")
        if timeouts_file.stat().st_size <= max_timeouts:
            requeue("The time limit is near")
        _stop("Out of time, and not requeued. Submit again to go on from the last checkpoint.")

    signal.signal(signal.SIGUSR2, on_time_warning)
    signal.signal(signal.SIGTERM, lambda *_: _stop("Stopped by SLURM."))


def requeue(reason: str) -> None:
    """Returns only if SLURM refuses."""
    errors.print(f"{reason}, so this job goes back into the queue.")
    array = os.environ.get("SLURM_ARRAY_JOB_ID")
    # The last task's own id is also the array's, and would requeue every task.
    job = f"{array}_{os.environ['SLURM_ARRAY_TASK_ID']}" if array else os.environ["SLURM_JOB_ID"]
    answer = ask("scontrol", "requeue", job)
    if answer.returncode == 0:
        _stop("Requeued.")
    errors.print(f"SLURM did not requeue it: {answer.stderr.strip()}")


def _stop(message: str) -> NoReturn:
    # A second signal must not break into the clean-up.
    for number in (signal.SIGTERM, signal.SIGUSR2):
        signal.signal(number, signal.SIG_IGN)
    errors.print(message)
    sys.exit(STOPPED)
