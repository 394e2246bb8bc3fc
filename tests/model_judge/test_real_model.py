"""All three passes on real rows with SmolLM2-135M. It shows the plumbing, not quality."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import urlopen

import pytest
from smollm2 import smollm2_folder
from support import compose_config, read_jsonl, shared_file

from assay.curate.model_judge import estimate, judge_items
from assay.curate.records import FLAGS, Item
from assay.data.row import Row
from assay.store import Store

CONTEXT_TOKENS = 1024
# Given the built-in instructions this model rambles, and no row would reach the third pass.
SIMPLE_PROMPT = "What is the final answer? Answer in one word."


@pytest.fixture
def cpu_vllm(monkeypatch):
    settings = {
        "VLLM_CPU_KVCACHE_SPACE": "1",
        "VLLM_CPU_OMP_THREADS_BIND": "nobind",
        "VLLM_HOST_IP": "127.0.0.1",
        "GLOO_SOCKET_IFNAME": "lo",
        "TORCH_COMPILE_DISABLE": "1",
    }
    for name, value in settings.items():
        monkeypatch.setenv(name, value)


def check_three_passes(tmp_path, *overrides):
    records = read_jsonl(shared_file("numina/rows.jsonl"))
    records.sort(key=lambda record: len(record["problem"] + record["solution"]))
    rows = [
        Row(position, record["problem"], record["solution"])
        for position, record in enumerate([*records[:4], records[-1]])
    ]
    items = [Item(row, row.problem, row.solution) for row in rows]
    prompt = tmp_path / "prompt.md"
    prompt.write_text(SIMPLE_PROMPT)
    settings = compose_config(
        *overrides,
        f"judge.extraction.prompt={prompt}",
        f"judge.correction.prompt={prompt}",
        "judge.attempts=2",
        "judge.max_tokens=24",
        "judge.validation.max_tokens=80",
    ).judge
    store = Store(tmp_path / "store")

    outcome = judge_items(items, settings, store, extract=True)

    *short, longest = outcome.assessments
    assert longest.failure == "validation_too_long"
    for assessment in short:
        assert list(json.loads(assessment.validation_raw)) == [*FLAGS, "confidence"]
        assert assessment.confidence in ("high", "medium", "low")
    assert any(assessment.forms for assessment in short)
    assert [usage.name for usage in outcome.usage] == ["validation", "extraction", "correction"]
    assert all(usage.prompt_tokens > usage.completion_tokens > 0 for usage in outcome.usage)
    assert [one.calls for one in estimate(items, settings, store, extract=True)] == [0, 0, 0]
    assert judge_items(items, settings, store, extract=True) == outcome


@pytest.mark.slow
def test_transformers(tmp_path):
    model = f"judge.model={smollm2_folder()}"
    check_three_passes(tmp_path, "judge=local", model, f"judge.context_tokens={CONTEXT_TOKENS}")


@pytest.mark.vllm
def test_vllm_in_process_holds_one_model_at_a_time(tmp_path, cpu_vllm, monkeypatch):
    import psutil

    from assay.llm import vllm_backend

    engines, alive_at_load, load = [], [], vllm_backend.LLM

    def alive():
        return [one for one in engines if one.is_running() and one.status() != "zombie"]

    def watched_load(**options):
        alive_at_load.append(alive())
        llm = load(**options)
        children = psutil.Process().children(recursive=True)
        engines.extend(child for child in children if "vllm" in child.name().lower())
        assert alive()
        return llm

    monkeypatch.setattr(vllm_backend, "LLM", watched_load)
    second_model = tmp_path / "second"
    second_model.symlink_to(smollm2_folder())
    check_three_passes(
        tmp_path,
        "judge=qwen3",
        f"judge.model={smollm2_folder()}",
        f"judge.correction.model={second_model}",
        f"judge.context_tokens={CONTEXT_TOKENS}",
        "judge.tensor_parallel=1",
        "+judge.vllm_options.enforce_eager=true",
    )
    assert alive_at_load == [[], []]
    assert not alive()


@pytest.mark.vllm
def test_vllm_serve(tmp_path, cpu_vllm):
    with vllm_serve(tmp_path / "server.log") as url:
        check_three_passes(tmp_path, "judge=server", f"judge.base_url={url}", "judge.model=smol")


@contextmanager
def vllm_serve(log):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [
        *(Path(sys.executable).with_name("vllm"), "serve", smollm2_folder()),
        *("--served-model-name=smol", "--host=127.0.0.1", f"--port={port}"),
        *(f"--max-model-len={CONTEXT_TOKENS}", "--enforce-eager"),
        '--structured-outputs-config={"backend": "xgrammar", "disable_any_whitespace": true}',
    ]
    with log.open("w") as output:
        server = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True)
    try:
        deadline = time.monotonic() + 600
        while not is_healthy(port):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()[-3000:]
            time.sleep(0.5)
        yield f"http://127.0.0.1:{port}/v1"
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def is_healthy(port):
    try:
        with urlopen(f"http://127.0.0.1:{port}/health", timeout=5):
            return True
    except OSError:
        return False
