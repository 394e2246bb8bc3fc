"""job=evaluate: score one model or checkpoint on the test problems."""

from assay.config import Config
from assay.jobs import recording, running
from assay.jobs.plan import Plan
from assay.report import write_results, write_run_report


def run(config: Config) -> None:
    plan = Plan(config)
    if config.dry_run:
        running.print_dry_run(plan)
        return
    out = running.output_folder(config)
    with recording.tracked(config) as tracker:
        running.carry_out(plan, plan.stages())
        running.keep_samples(plan, plan.base, out / "samples.jsonl")
        write_results(out, running.test_results(plan, plan.base))
        recording.log_test(tracker, out)
    running.show(write_run_report(out), config)
