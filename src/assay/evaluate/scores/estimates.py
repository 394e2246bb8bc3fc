"""pass@k, and 95% bootstrap intervals over problems and seeds."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import comb
from statistics import fmean
from typing import Literal

import numpy as np

from assay.errors import require
from assay.evaluate.scores.grading import Count

# One list of counts for each seed, all over the same problems.
Runs = Sequence[Sequence[Count]]
# The groups that weigh the same in a mean, however many problems each has.
Grouping = Literal["benchmark", "subtask"]

RESAMPLES = 2000
TAIL = 0.025


@dataclass(frozen=True)
class Estimate:
    mean: float
    low: float
    high: float


def pass_at_k(samples: int, correct: int, k: int) -> float:
    """The chance that k of the samples, drawn without replacement, include a right one."""
    require(1 <= k <= samples, f"pass@{k} needs k of at least 1 and at most the {samples} samples.")
    return 1 - comb(samples - correct, k) / comb(samples, k)


def by_subtask(counts: Sequence[Count], k: int) -> dict[str, float]:
    groups = defaultdict(list)
    for count in counts:
        groups[count.subtask].append(pass_at_k(count.samples, count.correct, k))
    return {subtask: fmean(groups[subtask]) for subtask in sorted(groups)}


def score(runs: Runs, k: int, *, over: Grouping = "benchmark") -> Estimate:
    """The mean over seeds and problems. Each benchmark of a suite weighs the same."""
    values = _values(runs, k)
    if not values.any() or values.min() == 1:
        # Every resample would agree, but 0 of 30 does not prove a rate of 0: use the exact bound.
        margin = 1 - TAIL ** (1 / values.shape[1])
        return Estimate(1.0, 1 - margin, 1.0) if values.any() else Estimate(0.0, 0.0, margin)
    return _bootstrap(values, runs[0], over)


def difference(runs: Runs, base_runs: Runs, k: int, *, over: Grouping = "benchmark") -> Estimate:
    """`runs` less `base_runs`, paired by seed and by problem."""
    require(len(runs) == len(base_runs), "A paired difference needs a base run for each run.")
    values, base_values = np.split(_values([*runs, *base_runs], k), 2)
    return _bootstrap(values - base_values, runs[0], over)


def _in_order(counts: Sequence[Count]) -> list[Count]:
    return sorted(counts, key=lambda count: count.id)


def _values(runs: Runs, k: int) -> np.ndarray:
    """pass@k as a matrix of seeds by problems."""
    require(runs and runs[0], "There are no graded problems to score.")
    ordered = [_in_order(run) for run in runs]
    require(
        len({tuple(count.id for count in run) for run in ordered}) == 1,
        "These runs were scored on different problems, so they cannot be compared.",
    )
    return np.array([[pass_at_k(c.samples, c.correct, k) for c in run] for run in ordered])


def _bootstrap(values: np.ndarray, counts: Sequence[Count], over: Grouping) -> Estimate:
    """Resample the seeds, and the problems within each group, the same ones for every seed."""
    labels = np.array([getattr(count, over) for count in _in_order(counts)])
    groups = [values[:, labels == label] for label in np.unique(labels)]
    resampled = [_weights(group.shape[1], seed) @ group.T for seed, group in enumerate(groups, 1)]
    means = (np.mean(resampled, axis=0) * _weights(len(values), 0)).sum(axis=1)
    figures = (fmean(group.mean() for group in groups), *np.quantile(means, [TAIL, 1 - TAIL]))
    # Or a rounding error of 1e-17 would pass for an interval that is clear of zero.
    return Estimate(*(round(float(figure), 12) + 0.0 for figure in figures))


# A sweep's table asks for the same few sizes hundreds of times.
@lru_cache(maxsize=32)
def _weights(size: int, seed: int) -> np.ndarray:
    """For each resample, the share of it that each item makes up."""
    draws = np.random.default_rng(seed).integers(size, size=(RESAMPLES, size))
    draws += size * np.arange(RESAMPLES)[:, None]
    return np.bincount(draws.ravel(), minlength=draws.size).reshape(draws.shape) / size
