"""From responses to the number that are right."""

from collections.abc import Iterable
from dataclasses import dataclass

from assay.evaluate.benchmarks import Measurement, Problem
from assay.evaluate.benchmarks.catalog import CATALOG
from assay.evaluate.scores import bbeh, bbh, choices, grids
from assay.evaluate.scores.samples import Samples
from assay.verify import GRADERS as ROW_GRADERS
from assay.verify import Tolerance, Verdict, check_response

# Raise it when a verdict could change, here or in assay.verify. It keys training and grades.
GRADING_VERSION = 3

GRADERS = {
    **ROW_GRADERS,
    "bbeh": bbeh.check_response,
    "bbh": bbh.check_response,
    "choice": choices.check_response,
    "grid": grids.check_response,
}


@dataclass(frozen=True)
class Count:
    """How one model did on one problem. Every score is computed from these."""

    id: str
    benchmark: str
    subtask: str
    samples: int
    correct: int
    truncated: int = 0
    # Responses on which the checker gave up. They count as wrong.
    timed_out: int = 0
    # Responses that gave any answer, right or wrong. None in results that did not count them.
    answered: int | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.correct <= self.samples or self.samples < 1:
            raise ValueError(f"{self.id} has {self.correct} of {self.samples} samples right")


def grade_response(problem: Problem, response: str) -> Verdict:
    if tolerance := _tolerance(problem):
        return check_response(response, problem.gold, problem.text, tolerance=tolerance)
    return GRADERS[problem.grader](response, problem.gold, problem.text)


def _tolerance(problem: Problem) -> Tolerance | None:
    if isinstance(problem, Measurement):
        return Tolerance(absolute=problem.error)
    entry = CATALOG.get(problem.benchmark)
    return Tolerance(relative=entry.relative_error) if entry and entry.relative_error else None


def grade(samples: Iterable[Samples]) -> list[Count]:
    return [_count(item) for item in samples]


def _count(item: Samples) -> Count:
    problem = item.problem
    known = {response: grade_response(problem, response) for response in set(item.responses)}
    verdicts = [known[response] for response in item.responses]
    return Count(
        problem.id,
        problem.benchmark,
        problem.subtask,
        samples=len(verdicts),
        correct=verdicts.count(Verdict.EQUAL),
        truncated=sum(item.truncated),
        timed_out=verdicts.count(Verdict.TIMED_OUT),
        answered=len(verdicts) - verdicts.count(Verdict.NO_ANSWER),
    )
