"""Real rows, benchmarks and tokenizers. The runs are too short to show learning."""

import pytest
from smollm2 import smollm2_folder
from support import read_jsonl, run_main, shared_file

from assay.report import read_results

pytestmark = pytest.mark.slow


def test_smollm2_trains_on_curated_rows_and_is_scored_on_math500(tmp_path):
    finished = run_main(
        *("-m", "trainer=grpo,sft", "out=sweep", "store=store"),
        *("data=file", f"data.path={shared_file('numina/rows.jsonl')}", "data.limit=300"),
        *("model=smollm2_135m", f"model.path={smollm2_folder()}"),
        *("model.max_prompt_tokens=128", "model.max_completion_tokens=128", "tasks.min_rows=2"),
        *("trainer.steps=2", "trainer.batch_size=1", "evaluation.samples=1"),
        *("benchmark=math500", f"benchmark.path={shared_file('benchmarks')}", "benchmark.limit=4"),
        cwd=tmp_path,
    )
    assert finished.returncode == 0, finished.stderr
    grpo, sft = (read_jsonl(tmp_path / "sweep" / member / "metrics.jsonl") for member in "01")
    assert len(grpo) == len(sft) == 2
    assert all(step["completion_tokens"] > 10 for step in grpo)
    assert all(step["grad_norm"] > 0 for step in sft)
    for member in "01":
        results = read_results(tmp_path / "sweep" / member)
        assert len(results.counts) == len(results.base_counts) == 4
        assert not results.sandbox
        samples = read_jsonl(tmp_path / "sweep" / member / "samples.jsonl")
        assert all(sample["responses"][0] for sample in samples)


def test_the_mixing_sweep_runs_on_superni_and_bbeh(assay, tmp_path):
    exit_code = assay(
        *("mixing=micro", "n_tasks=1", f"out={tmp_path}", "trainer.batch_size=2"),
        *("data=superni", f"data.path={shared_file('superni')}", "tasks.min_rows=2"),
        *("model=tiny", "model.max_prompt_tokens=2048", "evaluation.samples=1"),
        f"benchmark.path={shared_file('benchmarks/bbeh_mini.json')}",
        *("benchmark.limit=3", "benchmark.validation_limit=3"),
    )
    assert exit_code == 0
    results = read_results(tmp_path)
    assert results.benchmark == "bbeh"
    assert all(task.startswith("task") for task in results.details["pool"]["sizes"])
    assert len(results.rows) == 6
