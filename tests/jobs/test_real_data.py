"""Real rows, benchmarks and tokenizers. The runs are too short to show learning."""

import pytest
from smollm2 import smollm2_folder
from support import read_jsonl, run_main, shared_file

from assay.report import read_results

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    # Few real solutions are short enough for SFT under a lower limit.
    ("trainer", "tokens", "evidence"),
    [("grpo", 32, "entropy"), ("sft", 224, "grad_norm")],
)
def test_smollm2_trains_on_curated_rows_and_is_scored_on_math500(
    tmp_path, trainer, tokens, evidence
):
    finished = run_main(
        *(f"trainer={trainer}", "out=run", "store=store", "placement.threads=1"),
        *("data=file", f"data.path={shared_file('numina/rows.jsonl')}", "tasks.min_rows=1"),
        *("model=smollm2_135m", f"model.path={smollm2_folder()}", "evaluation.samples=1"),
        *("model.max_prompt_tokens=160", f"model.max_completion_tokens={tokens}"),
        *("trainer.steps=2", "trainer.batch_size=1", "trainer.generations=2"),
        *("benchmark=math500", f"benchmark.path={shared_file('benchmarks')}", "benchmark.limit=2"),
        cwd=tmp_path,
    )
    assert finished.returncode == 0, finished.stderr
    steps = read_jsonl(tmp_path / "run" / "metrics.jsonl")
    assert [step[evidence] > 0 for step in steps] == [True, True]
    results = read_results(tmp_path / "run")
    assert len(results.counts) == len(results.base_counts) == 2
    assert not results.sandbox
    assert all(line["responses"][0] for line in read_jsonl(tmp_path / "run" / "samples.jsonl"))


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
