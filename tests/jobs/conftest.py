import sys

import pytest
from train.shared_store import store_with_tiny_model

from assay import cli

# Three tasks of about 70 rows, and runs of a few steps.
SHRUNKEN = (
    "data.sandbox.rows_per_kind=10",
    "tasks.columns=[source]",
    "benchmark.per_kind=2",
    "evaluation.samples=4",
    "trainer.steps=3",
    "trainer.batch_size=8",
    "ranking.steps=1",
    "curation.workers=1",
)


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    return store_with_tiny_model(tmp_path_factory)[0]


@pytest.fixture
def assay(store, monkeypatch):
    """Run the command line in this process, on a shrunken sandbox, and return its exit code."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["assay", f"store={store.root}", *SHRUNKEN, *arguments])
        try:
            cli.main()
        except SystemExit as stop:
            return stop.code
        return 0

    return run
