import json

import pytest
from cluster.on_slurm import PATIENCE_SECONDS, start_main
from safetensors.numpy import load_file
from support import read_jsonl
from train.shared_store import SHRUNKEN

pytestmark = [pytest.mark.cluster, pytest.mark.usefixtures("slurm")]

RUN = (*SHRUNKEN, "trainer.steps=10", "trainer.learning_rate=1e-3", "placement.checkpoint_every=4")
# Two processes each. They run at once and share the first node, and so its ports.
LAYOUTS = {
    "zero2": ("cluster.gpus_per_node=2", "placement.micro_batch_size=8"),
    "zero3": ("cluster.nodes=2", "cluster.partition=pair"),
}


def test_grpo_under_zero_saves_a_model_that_loads_and_evaluates(tmp_path, copy_store):
    runs = {}
    for name, layout in LAYOUTS.items():
        place = (f"store={copy_store(tmp_path / f'{name}_store')}", f"out={name}")
        runs[name] = start_main(
            *RUN, "cluster=h100", f"cluster.parallelism={name}", *layout, *place
        )

    for name, process in runs.items():
        shown = process.communicate(timeout=PATIENCE_SECONDS)[0]
        assert process.returncode == 0, shown
        results = json.loads((tmp_path / name / "results.json").read_text())
        assert results["details"]["training"]["layout"].endswith(f"{name} on 2 GPUs")
        steps = read_jsonl(tmp_path / name / "metrics.jsonl")
        assert [step["step"] for step in steps] == list(range(1, 11))

        [base] = tmp_path.glob(f"{name}_store/tiny_model/*/model.safetensors")
        before, after = load_file(base), load_file(tmp_path / name / "model/model.safetensors")
        assert {k: v.shape for k, v in after.items()} == {k: v.shape for k, v in before.items()}
        assert all(0 < abs(after[key] - before[key]).max() < 0.02 for key in before)
        scores = results["scores"]["pass@1"]
        assert scores["model"]["mean"] > scores["base"]["mean"]

    # One run sampled with two processes and the other with one.
    by_two, by_one = (read_jsonl(tmp_path / name / "base_samples.jsonl") for name in LAYOUTS)
    assert by_two == by_one
