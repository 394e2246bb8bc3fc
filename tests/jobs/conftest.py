import sys

import pytest
from train.shared_store import SHRUNKEN, store_with_tiny_model

from assay import cli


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
