"""Run a module under `accelerate launch`, with a process for each GPU of each node.

`launch` starts this file once on each node, where it adds what only that node knows.
"""

import ctypes
import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from assay.cluster.allocation import node_address
from assay.cluster.settings import ClusterSettings
from assay.errors import require

CONFIG_FILE = "accelerate.json"
PR_SET_PDEATHSIG = 1


def launch(cluster: ClusterSettings, module: Sequence[str], folder: Path, *, bf16: bool) -> int:
    """`module` is a module's name and its arguments. Returns the exit code."""
    require(
        find_spec("deepspeed") or not cluster.uses_deepspeed,
        f'cluster.parallelism={cluster.parallelism} needs DeepSpeed. Run pip install ".[gpu]".',
    )
    config = accelerate_config(cluster, bf16=bf16)
    command = [sys.executable, "-m", __name__, str(folder / CONFIG_FILE), *module]
    if cluster.nodes > 1:
        config["main_process_ip"] = node_address()
        command = [*_on_each_node(cluster), *command]
    (folder / CONFIG_FILE).write_text(json.dumps(config, indent=2))
    with subprocess.Popen(command) as child:
        try:
            return child.wait()
        finally:
            # Killed outright, accelerate would leave its workers running.
            child.terminate()


def accelerate_config(cluster: ClusterSettings, *, bf16: bool) -> dict[str, Any]:
    config: dict[str, Any] = {
        "compute_environment": "LOCAL_MACHINE",
        "distributed_type": "DEEPSPEED" if cluster.uses_deepspeed else "MULTI_GPU",
        "mixed_precision": "bf16" if bf16 else "no",
        "num_machines": cluster.nodes,
        "num_processes": cluster.processes,
        "main_process_ip": "127.0.0.1",
        # Runs that share a node would all take accelerate's default.
        "main_process_port": _free_port(),
        "rdzv_backend": "static",
        "same_network": True,
        # True would start one process only. The trainer finds out for itself that it has no GPU.
        "use_cpu": False,
    }
    if cluster.uses_deepspeed:
        is_zero3 = cluster.parallelism == "zero3"
        config["deepspeed_config"] = {
            "zero_stage": 3 if is_zero3 else 2,
            "zero3_init_flag": is_zero3,
            "zero3_save_16bit_model": is_zero3,
            "gradient_accumulation_steps": "auto",
            "gradient_clipping": "auto",
            "offload_optimizer_device": "none",
            "offload_param_device": "none",
            # srun has reached the nodes already; the other launchers would use ssh.
            "deepspeed_multinode_launcher": "standard",
        }
    return config


def _on_each_node(cluster: ClusterSettings) -> list[str]:
    return [
        "srun",
        f"--nodes={cluster.nodes}",
        f"--ntasks={cluster.nodes}",
        "--ntasks-per-node=1",
        # Since SLURM 22.05 a step does not inherit this from its job.
        f"--cpus-per-task={os.environ['SLURM_CPUS_PER_TASK']}",
        # This process may be a step itself, which holds the same GPUs and has bound its CPUs.
        "--overlap",
        "--cpu-bind=none",
        "--kill-on-bad-exit",
        "--export=ALL",
    ]


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("", 0))
        return probe.getsockname()[1]


def _become_accelerate(config_file: str, *module: str) -> None:
    if sys.platform == "linux":
        # The parent holds the store's lock, so training must not outlive it.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
    is_alone = json.loads(Path(config_file).read_text())["num_machines"] == 1
    rank = "0" if is_alone else os.environ["SLURM_NODEID"]
    # DeepSpeed finds ninja on the PATH, and the environment need not be activated.
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), str(Path(sys.executable).parent)])
    accelerate = [sys.executable, "-m", "accelerate.commands.launch"]
    options = ["--config_file", config_file, "--machine_rank", rank, "--module"]
    os.execve(sys.executable, [*accelerate, *options, *module], os.environ | {"PATH": path})


if __name__ == "__main__":
    _become_accelerate(*sys.argv[1:])
