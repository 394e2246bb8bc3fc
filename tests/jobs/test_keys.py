"""Every setting either changes the key of the step that it affects, or is listed as harmless."""

import json
from copy import deepcopy
from dataclasses import asdict, fields, is_dataclass
from functools import reduce
from random import Random

import pytest
from support import compose_config

from assay.cluster.settings import ClusterSettings
from assay.config import Config
from assay.data.row import Row
from assay.evaluate.scores import Count
from assay.jobs.plan import Plan
from assay.jobs.steps import models, scoring
from assay.mix.pool import write_rows
from assay.tracking import WandbSettings

# A setting, another value for it, and the step whose key must then change.
AFFECTS = {
    "seed": (1, "training"),
    "n_tasks": (3, "training"),
    "data.limit": (50, "pool"),
    "data.sandbox.seed": (1, "pool"),
    "data.sandbox.rows_per_kind": (11, "pool"),
    "data.sandbox.wrong_answer_rate": (0.9, "pool"),
    "data.sandbox.mislabelled_kind": (None, "pool"),
    "curation.stages": ("structural", "pool"),
    "curation.disable": (["multi_part"], "pool"),
    "tasks.columns": (["source"], "pool"),
    "tasks.exclude": (["is_yes_no"], "pool"),
    "tasks.min_rows": (1, "ranking"),
    "tasks.small": ("drop", "ranking"),
    "tasks.solve_rate_samples": (4, "ranking"),
    "ranking.steps": (2, "ranking"),
    "ranking.k": (8, "training"),
    "mixing.strategy": ("all", "training"),
    "intervention.name": ("open_ended", "intervention"),
    "intervention.passages": (2, "intervention"),
    "intervention.sampling.seed": (1, "intervention"),
    "model.path": ("owner/model", "training"),
    "model.dtype": ("bfloat16", "training base_scores"),
    "model.thinking": (True, "pool training base_scores"),
    "model.max_prompt_tokens": (65, "pool training"),
    "model.max_completion_tokens": (11, "pool training base_scores"),
    "trainer.method": ("sft", "pool ranking training"),
    "trainer.steps": (5, "training"),
    "trainer.batch_size": (4, "ranking training"),
    "trainer.learning_rate": (0.1, "ranking training"),
    "trainer.warmup_ratio": (0.5, "ranking training"),
    "trainer.lora_rank": (4, "ranking training"),
    "trainer.generations": (3, "ranking training"),
    "trainer.temperature": (0.3, "ranking training"),
    "trainer.beta": (0.1, "ranking training"),
    "trainer.epsilon_high": (0.2, "ranking training"),
    "benchmark.per_kind": (2, "pool ranking base_scores"),
    "benchmark.limit": (5, "base_scores"),
    "benchmark.validation_limit": (5, "ranking"),
    "evaluation.samples": (9, "ranking base_scores"),
    "evaluation.temperature": (0.1, "ranking base_scores"),
    "evaluation.top_p": (0.5, "ranking base_scores"),
}
HARMLESS = {
    "out": "elsewhere",
    "dry_run": True,
    "overrides": ["a=b"],
    "in_sweep": True,
    "benchmark_is_chosen": True,
    "curation.workers": 2,
    "curation.exports": [],
    "evaluation.ks": [2],
    "placement.engine": "vllm",
    "placement.micro_batch_size": 1,
    "placement.gradient_checkpointing": True,
    "placement.checkpoint_every": 1,
    "placement.threads": 2,
    "placement.vllm_memory": 0.5,
    "cluster": ClusterSettings("slurm", nodes=2, gpus_per_node=2, parallelism="zero3"),
    "wandb": WandbSettings("disabled", project="other"),
}
WHOLE_GROUPS = ("cluster.", "wandb.")
# These reach a key as the content that they select, or through an identity with its own tests.
BY_CONTENT = ("job", "store", "data.", "curation.", "judge.", "intervention.", "benchmark.")


def leaves(settings, prefix=""):
    for field in fields(settings):
        value, name = getattr(settings, field.name), prefix + field.name
        yield from leaves(value, f"{name}.") if is_dataclass(value) else [name]


def make_up_result(plan, work):
    """Stands in for the costly steps. The pool is always the same, so that it hides no change."""

    def pool(folder):
        sizes = {"a": 40, "b": 40, "c": 40, "d": 20, "e": 20}
        names = [name for name, size in sizes.items() for _ in range(size)]
        columns = [{"problem_type": name, "source": name} for name in names]
        rows = [Row(n, f"p{n}", "s", answers=("1",), columns=c) for n, c in enumerate(columns)]
        write_rows(folder / "rows.jsonl", rows)
        (folder / "counts.json").write_text("{}")

    def counts(folder):
        if "training problems" in work.label:
            right = [Random(n).randint(0, 8) for n in range(160)]
        else:  # a and b are the best at pass@1, but not at pass@8
            right = [8, 0] if " on a on" in work.label or " on b on" in work.label else [1, 1]
        made_up = [asdict(Count(str(n), "b", "s", 8, correct)) for n, correct in enumerate(right)]
        (folder / "counts.json").write_text(json.dumps(made_up))

    plan.store.ensure(work.step, counts if work.step.kind == "counts" else pool)


def keys(config):
    plan = Plan(config)
    for stage in plan.stages():
        for work in stage:
            make_up_result(plan, work)
    return {
        "pool": plan.pool.step.key,
        "ranking": [work.step.key for work in plan.ranking.values()],
        "intervention": plan.intervention and plan.intervention.step.key,
        "training": plan.trained.identity,
        "base_scores": plan.scoring(plan.base, plan.test).step.key,
        "scores": plan.scoring(plan.trained, plan.test).step.key,
    }


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    return compose_config(
        f"store={tmp_path_factory.mktemp('store')}",
        *("mixing=macro", "n_tasks=2", "benchmark.per_kind=1", "data.sandbox.rows_per_kind=10"),
    )


def changed(config, setting, value):
    config = deepcopy(config)
    *groups, name = setting.split(".")
    setattr(reduce(getattr, groups, config), name, value)
    return config


def test_every_setting_is_accounted_for():
    listed = AFFECTS.keys() | HARMLESS.keys()
    settings = {k.partition(".")[0] if k.startswith(WHOLE_GROUPS) else k for k in leaves(Config())}
    assert listed <= settings
    assert [k for k in settings if k not in listed and not k.startswith(BY_CONTENT)] == []


@pytest.mark.parametrize("setting", AFFECTS)
def test_a_setting_that_affects_a_result_changes_its_key(config, setting):
    value, steps = AFFECTS[setting]
    if steps == "intervention":
        config = changed(config, "intervention.name", "long_context")
    before, after = keys(config), keys(changed(config, setting, value))
    assert [step for step in steps.split() if before[step] == after[step]] == []
    if "training" in steps or "base_scores" in steps:
        assert before["scores"] != after["scores"]


@pytest.mark.parametrize("setting", HARMLESS)
def test_where_and_how_work_runs_changes_no_key(config, setting):
    assert keys(changed(config, setting, HARMLESS[setting])) == keys(config)


def test_a_store_can_be_moved(config, tmp_path):
    assert keys(changed(config, "store", str(tmp_path))) == keys(config)


def test_equal_mixtures_share_a_training_run(config):
    everything = changed(config, "n_tasks", 4)
    strategies = ("macro", "micro", "random", "all")
    assert (
        len({keys(changed(everything, "mixing.strategy", s))["training"] for s in strategies}) == 1
    )


def test_a_local_model_is_keyed_by_its_content(config, tmp_path):
    def key_of(name, weights):
        (tmp_path / name).mkdir(exist_ok=True)
        (tmp_path / name / "config.json").write_text("{}")
        (tmp_path / name / "model.safetensors").write_text(weights)
        return keys(changed(config, "model.path", str(tmp_path / name)))["base_scores"]

    assert key_of("here", "1") == key_of("there", "1") != key_of("here", "2")


def test_a_new_prompt_changes_training_and_sampling(config, monkeypatch):
    config = changed(config, "model.path", "owner/model")
    before = keys(config)
    monkeypatch.setattr(models.prompt, "INSTRUCTION", "Answer briefly.")
    after = keys(config)
    assert before["training"] != after["training"]
    assert before["base_scores"] != after["base_scores"]


def test_a_new_checker_grades_the_same_samples_again(config, monkeypatch):
    plan = Plan(config)
    before = plan.scoring(plan.base, plan.test)
    monkeypatch.setattr(scoring, "GRADING_VERSION", -1)
    after = plan.scoring(plan.base, plan.test)
    assert before.step.key != after.step.key
    assert before.needs[0].step.key == after.needs[0].step.key
