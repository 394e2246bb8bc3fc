"""Try the intervals, verdicts and noise floor on made-up experiments whose truth is known.

    python scripts/simulate_statistics.py [coverage] [verdicts] [ranking]

Prints the figures of docs/evaluation.md in about ten minutes, and exits with 1 if one misses its
target. Every draw is seeded.
"""

import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product

import numpy as np
from numpy.random import Generator

from assay.evaluate.scores import Count
from assay.evaluate.scores.contrasts import Contrast, contrast, noise_floor, seed_noise
from assay.evaluate.scores.estimates import paired

LEAST_COVERAGE, MOST_FALSE_ALARMS = 0.93, 0.07
SAMPLES = 8
TRUE_GAIN = 0.05


def draw_gain(
    random: Generator, problems: int, seeds: int, seed_spread: float, uneven: float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """Right responses after and before training, as seeds by problems.

    Training adds TRUE_GAIN, give or take `seed_spread` by seed and up to `uneven` by problem.
    """
    rates = random.uniform(0.25, 0.65, problems)
    gains = TRUE_GAIN + random.uniform(-uneven, uneven, problems)
    shifts = random.normal(0, seed_spread, (seeds, 1))
    after = random.binomial(SAMPLES, np.clip(rates + gains + shifts, 0, 1))
    return after, random.binomial(SAMPLES, rates, (seeds, problems))


def draw_arm(
    random: Generator, rates: np.ndarray, seeds: int, seed_spread: float = 0.0, subtasks: int = 1
) -> dict[int, list[Count]]:
    """The counts of each seed, for a model that solves each problem at its rate."""
    shifts = random.normal(0, seed_spread, (seeds, 1))
    correct = random.binomial(SAMPLES, np.clip(rates + shifts, 0, 1))
    return dict(enumerate(as_runs(correct, subtasks)))


def as_runs(correct: np.ndarray, subtasks: int = 1) -> list[list[Count]]:
    table = _counts(correct.shape[1], subtasks)
    return [table[np.arange(len(row)), row].tolist() for row in correct]


@cache
def _counts(problems: int, subtasks: int) -> np.ndarray:
    """Every possible count, made once: that is most of a trial's time."""
    return np.array(
        [
            [Count(f"{i:04}", "b", f"s{i % subtasks}", SAMPLES, n) for n in range(SAMPLES + 1)]
            for i in range(problems)
        ]
    )


def coverage(
    problems: int, seeds: int, seed_spread: float, uneven: float, trials: int
) -> tuple[float, float]:
    """Also the median width, over that of an interval which knew every variance."""
    random, groups = np.random.default_rng([problems, seeds]), np.zeros(problems, int)
    errors, margins = np.zeros((2, trials))
    for trial in range(trials):
        after, before = draw_gain(random, problems, seeds, seed_spread, uneven)
        change, spread = paired(after / SAMPLES, before / SAMPLES, groups)
        errors[trial], margins[trial] = change - TRUE_GAIN, spread.margin()
    return np.mean(abs(errors) <= margins), np.median(margins) / (1.96 * errors.std())


def verdicts(
    random: Generator, gains: Sequence[float], spreads: Sequence[float], problems: int, seeds: int
) -> list[Contrast]:
    """On every pair of arms."""
    rates = random.uniform(0.25, 0.65, problems)
    arms = [draw_arm(random, rates + g, seeds, s) for g, s in zip(gains, spreads, strict=True)]
    noise, pairs = seed_noise(arms, 1), list(combinations(arms, 2))
    return [contrast(*pair, 1, noise, among=len(pairs)) for pair in pairs]


def false_verdicts(spreads: Sequence[float], problems: int, seeds: int, trials: int) -> float:
    random, gains = np.random.default_rng([len(spreads), seeds]), [0] * len(spreads)
    sweeps = (verdicts(random, gains, spreads, problems, seeds) for _ in range(trials))
    return np.mean([any(pair.verdict != "unclear" for pair in sweep) for sweep in sweeps])


def identical_tasks(tasks: int, seeds: int, seed_spread: float, trials: int) -> np.ndarray:
    """On a set shaped like BBEH-mini: the spread seen, the one foretold, and the false alarms."""
    random, figures = np.random.default_rng([tasks, seeds]), []
    for _ in range(trials):
        rates = random.beta(0.4, 2.5, 460)
        arms = [draw_arm(random, rates, seeds, seed_spread, subtasks=23) for _ in range(tasks)]
        floor = noise_floor(arms, SAMPLES, over="subtask")
        seen = np.ptp([np.mean([c.correct > 0 for run in a.values() for c in run]) for a in arms])
        figures.append((seen, floor.chance_spread, seen > floor.clear_gap))
    return np.mean(figures, axis=0)


def check_coverage() -> Iterator[bool]:
    print("Coverage of Δ over 200, 1,300 and 4,000 problems, with even and uneven gains")
    for seeds, spread in product((2, 3, 4, 5), (0, 0.01, 0.02, 0.05)):
        cells = product((200, 1300, 4000), (0, 0.2))
        held, widths = np.array([coverage(n, seeds, spread, u, 1500) for n, u in cells]).T
        print(
            f"{seeds} seeds that spread by {spread:.0%}: {held.min():.1%} to {held.max():.1%}, "
            f"width {widths.min():.1f} to {widths.max():.1f}"
        )
        yield held.min() >= LEAST_COVERAGE


def check_verdicts() -> Iterator[bool]:
    print("Sweeps of equal arms with a verdict. Seeds spread by 0, 2, 5, and 1 but in one arm 5")
    for arms, seeds in product((2, 4, 8), (2, 3, 5)):
        designs = [[spread] * arms for spread in (0, 0.02, 0.05)] + [[0.05] + [0.01] * (arms - 1)]
        shares = [false_verdicts(spreads, 200, seeds, 2400 // arms) for spreads in designs]
        print(f"{arms} arms, {seeds} seeds:", *(f"{share:.1%}" for share in shares))
        # The last design is shown as a limit: its arms are equal only on average.
        yield max(shares[:-1]) <= MOST_FALSE_ALARMS


def check_ranking() -> Iterator[bool]:
    print("Rankings of identical tasks by pass@8")
    for tasks, seeds, spread in ((83, 1, 0), (20, 3, 0.01)):
        seen, foretold, alarms = identical_tasks(tasks, seeds, spread, trials=200)
        print(
            f"{tasks} tasks, {seeds} seeds: the best leads the worst by {seen:.1%}, "
            f"foretold {foretold:.1%}; told apart in {alarms:.1%}"
        )
        yield alarms <= MOST_FALSE_ALARMS


CHECKS = {"coverage": check_coverage, "verdicts": check_verdicts, "ranking": check_ranking}

if __name__ == "__main__":
    names = sys.argv[1:] or list(CHECKS)
    if not set(names) <= set(CHECKS):
        sys.exit(__doc__)
    met = [holds for name in names for holds in CHECKS[name]()]
    sys.exit(0 if all(met) else 1)
