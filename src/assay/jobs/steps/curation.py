"""Curation as a step: its store key, the shards of its models, and the folder that it writes."""

import pickle
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from assay.config import Config
from assay.curate import model_judge
from assay.curate.model_judge.settings import JudgeSettings
from assay.curate.overlap.contamination import BenchmarkIndex
from assay.curate.overlap.verdicts import overlap_identity
from assay.curate.pipeline import Curation
from assay.curate.records import Item
from assay.curate.review.reading import decisions_identity
from assay.curate.rows.steps import RowSteps
from assay.curate.rows.workers import collecting_seldom
from assay.curate.solver import sampling
from assay.curate.solver.rollouts import rollout_file
from assay.curate.solver.settings import SolverSettings
from assay.data.members import is_local
from assay.data.source import Source, open_source
from assay.errors import require
from assay.evaluate.benchmarks import all_problems
from assay.jobs.steps.asking import Models
from assay.jobs.steps.curated_folder import Provenance, write_folder
from assay.report.curation.summary import print_estimate, print_summary
from assay.store import Step, Store, Work, digest

# Raise it when the same input and settings would give other rows.
LOGIC_VERSION = 3
# The settings that change no row. Any other is in the key.
UNKEYED = ("workers", "exports", "push_to", "push_private")
WAY_OUT = (
    "Run again: only those rows are asked about. To go on without them, run job=curate "
    "cluster=local out=OUT, then train with data=file data.path=OUT curation=none."
)


def reads_benchmark(config: Config) -> bool:
    """job=curate on a local file needs no network, so it reads no benchmark unless asked to."""
    return config.job != "curate" or not is_local(config.data) or config.benchmark_is_chosen


def curation_job(config: Config) -> "CurationJob":
    return CurationJob(config, decontaminate=reads_benchmark(config))


def by_rules_alone(config: Config) -> Config:
    curation = replace(config.curation, overlap=replace(config.curation.overlap, judge=False))
    return replace(config, judge=JudgeSettings(), solver=SolverSettings(), curation=curation)


def curation_step(config: Config) -> Step:
    return CurationJob(config).step()


def curated_dataset(config: Config) -> Path:
    """The curated folder in the store, made first if it is missing."""
    job = CurationJob(config)

    def compute(folder: Path) -> None:
        funnel = job.write(folder)
        require(
            not job.unanswered,
            f"Rows that a model's server failed on: {job.unanswered:,}. So the dataset was not "
            f"stored. {WAY_OUT}",
        )
        print_summary(funnel)

    return Store(config.store).ensure(job.step(), compute)


def judged_items(config: Config, only_ids: Collection[int]) -> list[Item]:
    """Some rows through cleanup and the judge, each by itself: no duplicates, no benchmarks."""
    job = CurationJob(replace(by_rules_alone(config), judge=config.judge), decontaminate=False)
    steps, wanted = job.row_steps(), set(only_ids)
    items = steps.apply_all(row for row in job.source.rows() if row.problem_id in wanted)
    if job.uses_models:
        kept = [item for item in items if not item.drop_reason]
        job.models.require_obtainable(kept)
        for item, assessment in zip(kept, job.models.judge(kept).assessments, strict=True):
            steps.settle(item, assessment)
    return items


class CurationJob:
    def __init__(self, config: Config, *, decontaminate: bool = True) -> None:
        self._config = config
        self._settings = config.curation
        self.source: Source = open_source(config.data)
        self._benchmark_problems = [
            (f"{problem.benchmark}: {problem.id}", problem.text, problem.gold)
            for problem in (
                all_problems(config.benchmark)
                if decontaminate and "contaminated" not in self._settings.disable
                else ()
            )
        ]
        is_judged = config.data.is_math and self._settings.runs("validated")
        self._judge_name = config.judge.name if is_judged else "none"
        self.uses_models = is_judged and config.judge.uses_models
        require(
            self.uses_models or not self._settings.overlap.judge,
            "curation.overlap.judge=true needs a model: choose judge=server, judge=local or "
            "judge=qwen3.",
        )
        self.models = Models(config, judges=self.uses_models)
        # Whether there is work for the shards.
        self.asks_models = self.uses_models or config.solver.uses_model
        if config.solver.name == "file":
            rollout_file(config.solver)
        self.unanswered = 0

    def step(self) -> Step:
        inputs = {
            **{key: value for key, value in asdict(self._settings).items() if key not in UNKEYED},
            "data": self.source.fingerprint(),
            "decisions": decisions_identity(self._settings.decisions),
            "overlap": overlap_identity(self._settings.overlap),
            "disable": sorted(set(self._settings.disable)),
            "judge": model_judge.judge_identity(self._config.judge) if self.uses_models else None,
            "benchmarks": digest(self._benchmark_problems),
        }
        if (solver := self._config.solver).name != "none":
            inputs["solver"] = sampling.solver_identity(solver, self._config.model.instruction)
        return Step("curation", LOGIC_VERSION, inputs)

    def row_steps(self) -> RowSteps:
        index = BenchmarkIndex(self._benchmark_problems) if self._benchmark_problems else None
        return RowSteps(self._settings, self._config.data.is_math, index).fitted_to(self.source)

    @contextmanager
    def cleaned(self, scratch: Path | None = None) -> Iterator[Curation]:
        with collecting_seldom(), tempfile.TemporaryFile(dir=scratch) as spool:
            yield Curation(self.source, self.row_steps(), self._settings, spool)

    def rows_of_shards(self, count: int) -> Work:
        """Cleaning needs no GPU, so it is done once, ahead of the shards."""

        def compute(folder: Path) -> None:
            shards: list[list[Item]] = [[] for _ in range(count)]
            with self.cleaned(folder) as curation:
                for item in curation.survivors():
                    # By text, so that rows which make the same request meet in one shard.
                    shards[int(digest(item.problem), 16) % count].append(item)
            for shard, items in enumerate(shards):
                (folder / f"{shard}.pickle").write_bytes(pickle.dumps(items))

        step = Step("to_judge", 1, {"curation": self.step().key, "of": count})
        return Work("Cleaning the rows for the judge", step, compute)

    def shard_step(self, shard: int, count: int) -> Step:
        """Only marks a shard as done. Its replies are in the cache, where `write` finds them."""
        return Step("judged", 1, {"curation": self.step().key, "shard": shard, "of": count})

    def judge_shard(self, shard: int, count: int) -> None:
        store, rows = Store(self._config.store), self.rows_of_shards(count)

        def compute(_: Path) -> None:
            items = pickle.loads((store.path(rows.step) / f"{shard}.pickle").read_bytes())
            unanswered = self.models.fill_cache(items)
            require(
                not unanswered, f"Rows that a model's server failed on: {unanswered:,}. {WAY_OUT}"
            )

        store.obtain(
            Work(f"Judging shard {shard}", self.shard_step(shard, count), compute, (rows,))
        )

    def calls_to_make(self) -> tuple[int, int, list["model_judge.PassEstimate"]]:
        """The rows of the source, those that pass cleanup, and what each pass would ask."""
        with self.cleaned() as curation:
            items = curation.survivors()
        return curation.row_count, len(items), self.models.estimate(items)

    def estimate(self) -> None:
        rows, survivors, passes = self.calls_to_make()
        print_estimate(rows, survivors, [asdict(each) for each in passes])

    def write(self, folder: Path, exports: Collection[str] = ()) -> dict[str, Any]:
        usage = []
        with self.cleaned(folder) as curation:
            items = curation.survivors() if self.asks_models else []
            self.models.require_obtainable(items)
            if self.uses_models:
                judged = self.models.judge(items)
                curation.verdicts = judged.verdicts
                curation.overrule(judged.items, judged.assessments)
                usage, self.unanswered = judged.usage, judged.unanswered
            if self._config.solver.name != "none":
                curation.solved = self.models.solve(curation)
                usage += curation.solved.usage
            how = Provenance(
                self._judge_name, len(self._benchmark_problems), usage, self.unanswered
            )
            self.unanswered += curation.solved.unanswered
            return write_folder(folder, curation, self._config, self.source, how, exports)
