import os
import shutil
import sys

import pytest
from cluster.on_slurm import logs, output_of, queued, wait_for_queue
from train.shared_store import store_with_tiny_model

CPU_ONLY = {"OMP_NUM_THREADS": "1", "DS_ACCELERATOR": "cpu", "GLOO_SOCKET_IFNAME": "lo"}


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    """The test cluster, and never one that this machine happens to belong to."""
    if "ASSAY_TEST_SLURM" not in os.environ:
        pytest.fail("Run these tests with make test-cluster.")
    for name, value in (CPU_ONLY | {"PYTHON": sys.executable}).items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)
    yield
    if left := queued():
        output_of("scancel", *left)
        wait_for_queue()
    # Shown if the test has failed.
    for folder in filter(os.path.isdir, tmp_path.iterdir()):
        print(*(log[-3000:] for log in logs(folder)), sep="\n-----\n")


@pytest.fixture(scope="session")
def copy_store(tmp_path_factory):
    """Makes a store that holds the tiny model and nothing else."""
    shared, model = store_with_tiny_model(tmp_path_factory)

    def copy(folder):
        shutil.copytree(model, folder / model.relative_to(shared.root))
        return folder

    return copy
