"""Helpers that tests of several packages share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHARED_DATA = ROOT.parent / "shared" / "data"


def shared_file(name):
    """Real data belongs to others, so it is read in place and is not part of the project."""
    path = SHARED_DATA / name
    if not path.exists():
        pytest.skip(f"the real data file {name} is not in ../shared/data")
    return path


def read_jsonl(path):
    with path.open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def write_jsonl(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records), encoding="utf-8")
    return path


def run_main(*arguments, cwd, env=None, timeout=900):
    """Run main.py as a user would."""
    command = [sys.executable, str(ROOT / "main.py"), *map(str, arguments)]
    environment = os.environ | (env or {})
    return subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=timeout
    )


def compose_config(*overrides):
    """The typed config that a command line would give."""
    from hydra import compose, initialize_config_dir

    from assay.cli import CONF, to_config

    with initialize_config_dir(str(CONF), version_base="1.3"):
        return to_config(compose("config", [str(override) for override in overrides]))
