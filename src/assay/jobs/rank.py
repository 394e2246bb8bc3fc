"""job=rank: train on each task alone, and show the utility matrix as a table and a heat map."""

from assay.config import Config
from assay.jobs import recording, running
from assay.jobs.plan import Plan
from assay.report import Utility, parse_overrides, write_utility, write_utility_report
from assay.report.files import write_json


def run(config: Config) -> None:
    plan = Plan(config)
    if config.dry_run:
        running.print_dry_run(plan)
        return
    out = running.output_folder(config)
    with recording.tracked(config) as tracker:
        running.carry_out(plan, plan.stages())
        utility = _utility(plan)
        write_json(out / "tasks.json", running.describe_tasks(plan))
        write_utility(out, utility)
        recording.log_funnel(tracker, plan.store.find(plan.curation))
        recording.log_utility(tracker, utility)
    running.show(write_utility_report(out), config)


def _utility(plan: Plan) -> Utility:
    config = plan.config
    return Utility(
        counts={task: plan.counts(work) for task, work in plan.ranking.items()},
        base_counts=plan.counts(plan.scoring(plan.base, plan.validation)),
        k=config.ranking.k,
        seed=config.seed,
        sandbox=plan.is_sandbox,
        model=plan.base.name,
        benchmark=plan.benchmark.name,
        overrides=parse_overrides(config.overrides),
    )
