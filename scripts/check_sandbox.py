"""Check, over three seeds, that the experiments find what was planted in the sandbox.

    python scripts/check_sandbox.py [OUT [STORE]]

Runs three sweeps, prints one line a claim, and exits with 1 if a claim does not hold.
"""

import argparse
import subprocess
import sys
from pathlib import Path
from statistics import fmean

from assay.data.sandbox.settings import SandboxSettings
from assay.evaluate.scores import Count, Estimate, by_subtask, difference, score
from assay.mix.strategies import by_mean_utility
from assay.report import RunResults, Utility
from assay.report.members import group_seeds, read_outcomes

MAIN = Path(__file__).parents[1] / "main.py"
MISLABELLED = str(SandboxSettings().mislabelled_kind)
SIZES = (1, 2, 4, 8, 16)
# "Near the bottom" of the sandbox's 20 tasks.
LAST_PLACES = 3

SWEEPS = {
    "curation": ["curation=none,full"],
    "ranking": ["job=rank", f"data.sandbox.mislabelled_kind={MISLABELLED},null"],
    "mixing": ["mixing=micro,macro", f"n_tasks={','.join(map(str, SIZES))}"],
}


def counts_by_setting(folder: Path, *, base: bool = False) -> dict[str, list[list[Count]]]:
    return {
        setting.label: [r.base_counts if base else r.counts for r in setting.results(RunResults)]
        for setting in group_seeds(read_outcomes(folder))
    }


def points(estimate: Estimate, sign: str = "+") -> str:
    mean, low, high = (f"{100 * x:{sign}.1f}" for x in (estimate.mean, estimate.low, estimate.high))
    return f"{mean} [{low}, {high}]"


def comparison(runs: list[list[Count]], others: list[list[Count]]) -> tuple[bool, str]:
    gain = difference(runs, others, 1)
    scores = f"{points(score(runs, 1), '')} against {points(score(others, 1), '')}"
    return gain.low > 0, f"{scores}, difference {points(gain)}"


def place_of_mislabelled(seed: Utility) -> tuple[int, float]:
    utility = {task: by_subtask(counts, 1) for task, counts in seed.counts.items()}
    change = fmean(utility[MISLABELLED].values()) - fmean(by_subtask(seed.base_counts, 1).values())
    return by_mean_utility(utility).index(MISLABELLED) + 1, change


def claims(out: Path) -> dict[str, tuple[bool, str]]:
    trained = counts_by_setting(out / "curation")
    base = counts_by_setting(out / "curation", base=True)["curation=full"]
    wrong, right = (s.results(Utility) for s in group_seeds(read_outcomes(out / "ranking")))
    tasks = len(wrong[0].counts)

    def described(seeds: list[Utility]) -> str:
        places, changes = zip(*map(place_of_mislabelled, seeds), strict=True)
        return f"places {list(places)} of {tasks}, utility {100 * fmean(changes):+.1f}"

    return {
        "GRPO beats the base model": comparison(trained["curation=full"], base),
        "Curated data beats raw data": comparison(
            trained["curation=full"], trained["curation=none"]
        ),
        "The task with wrong answers ranks near the bottom": (
            all(place_of_mislabelled(seed)[0] > tasks - LAST_PLACES for seed in wrong),
            f"{described(wrong)}; with right answers, {described(right)}",
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Check the experiments on the sandbox.")
    parser.add_argument("out", nargs="?", type=Path, default=Path("outputs/check_sandbox"))
    parser.add_argument("store", nargs="?", default="outputs/store")
    arguments = parser.parse_args()
    for name, overrides in SWEEPS.items():
        places = [f"out={arguments.out / name}", f"store={arguments.store}"]
        command = [sys.executable, str(MAIN), "-m", *overrides, "seed=0,1,2", *places]
        if status := subprocess.run(command).returncode:
            sys.exit(status)

    print("\nSandbox pass@1 over three seeds, in points, with 95% intervals")
    findings = claims(arguments.out)
    for claim, (holds, evidence) in findings.items():
        print(f"{'holds' if holds else 'FAILS'}  {claim}: {evidence}")
    mixed = counts_by_setting(arguments.out / "mixing")
    for size in SIZES:
        micro, macro = (mixed[f"mixing={name} n_tasks={size}"] for name in ("micro", "macro"))
        print(f"       Micro against macro, n_tasks={size}: {comparison(micro, macro)[1]}")
    sys.exit(0 if all(holds for holds, _ in findings.values()) else 1)


if __name__ == "__main__":
    main()
