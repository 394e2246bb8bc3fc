"""Which problems are for validation and which for test."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from pathlib import Path

from assay.errors import UserError, require
from assay.evaluate.benchmarks import records
from assay.evaluate.benchmarks.catalog import CATALOG, SUITES, Source
from assay.evaluate.benchmarks.problem import Problem
from assay.evaluate.benchmarks.settings import BenchmarkSettings
from assay.store import digest

# Drawn from a train split. The rest of that split stays free to train on.
VALIDATION_SIZE = 700


class Benchmark:
    """A benchmark or a suite. Each split is read on first use."""

    def __init__(self, settings: BenchmarkSettings) -> None:
        self.name = settings.name
        self._settings = settings
        names = SUITES.get(self.name, (self.name,))
        self._members = [
            _Sandbox(settings) if settings.is_sandbox else _Published(name, settings)
            for name in names
        ]

    @cached_property
    def test(self) -> list[Problem]:
        return self._joined(_spread(member.test, self._settings.limit) for member in self._members)

    @cached_property
    def validation(self) -> list[Problem]:
        limit = self._settings.validation_limit
        problems = self._joined(_spread(problems, limit) for problems in self._validation_sets())
        require(
            problems,
            f"benchmark={self.name} has no validation problems to rank tasks on. Raise "
            "benchmark.holdout, or put its validation file beside it (see docs/evaluation.md).",
        )
        return problems

    @property
    def note(self) -> str:
        """How the test set falls short of the published one. Empty if it is whole."""
        notes = [
            f"{member.held_out} of the {member.held_out + len(member.test)} problems of "
            f"{member.name} are held out for ranking (benchmark.holdout=0 reports them too)."
            for member in self._members
            if member.held_out
        ]
        whole = sum(len(member.test) for member in self._members)
        if len(self.test) < whole:
            notes.append(f"Scored on a slice: {len(self.test)} of {whole} test problems.")
        return " ".join(notes)

    def unsliced(self) -> list[Problem]:
        return self._joined([*(member.test for member in self._members), *self._validation_sets()])

    def _validation_sets(self) -> list[list[Problem]]:
        tested = {_wording(problem) for member in self._members for problem in member.test}
        owners = {member.validator.name: member.validator for member in self._members}
        return [
            [problem for problem in owner.validation() if _wording(problem) not in tested]
            for owner in owners.values()
        ]

    def _joined(self, groups: Iterable[list[Problem]]) -> list[Problem]:
        problems = [problem for group in groups for problem in group]
        if self.name not in SUITES:
            return problems
        # Two benchmarks of a suite can both have a sub-task called Algebra.
        return [
            p if p.subtask == p.benchmark else replace(p, subtask=f"{p.benchmark}/{p.subtask}")
            for p in problems
        ]


def load_benchmark(settings: BenchmarkSettings) -> Benchmark:
    return Benchmark(settings)


def all_problems(settings: BenchmarkSettings) -> list[Problem]:
    """Every problem of both splits, whatever the slice."""
    return Benchmark(settings).unsliced()


class _Sandbox:
    name = "sandbox"
    held_out = 0

    def __init__(self, settings: BenchmarkSettings) -> None:
        self._per_kind = settings.per_kind
        self.validator = self

    @cached_property
    def test(self) -> list[Problem]:
        return self._generate("test")

    def validation(self) -> list[Problem]:
        return self._generate("validation")

    def _generate(self, split: str) -> list[Problem]:
        from assay.data.sandbox import benchmark_records

        return [
            Problem(f"{split}/{position}", self.name, r["subtask"], r["problem"], (r["answer"],))
            for position, r in enumerate(benchmark_records(split, self._per_kind))
        ]


class _Published:
    """One entry of the catalog, from the hub or, if there is a path, from local files alone."""

    def __init__(self, name: str, settings: BenchmarkSettings) -> None:
        self.name = name
        self._entry = CATALOG[name]
        self._settings = settings
        self._path = Path(settings.path).expanduser() if settings.path else None
        if self._path:
            require(self._path.exists(), f"benchmark.path={self._path} does not exist.")
            require(
                self._path.is_dir() or settings.name not in SUITES,
                f"benchmark={settings.name} is a suite, so benchmark.path must be a folder.",
            )

    @property
    def test(self) -> list[Problem]:
        return self._division[1]

    @property
    def held_out(self) -> int:
        """How many published test problems are missing from `test`."""
        return self._division[2]

    @cached_property
    def validator(self) -> "_Published":
        """The benchmark whose validation problems serve this one: itself, unless it borrows."""
        if name := self._entry.validates_on:
            lender = _Published(name, self._settings)
            if lender._has_validation_set() or lender._is_available(lender._entry.test):
                return lender
        return self

    def validation(self) -> list[Problem]:
        if self._entry.validation and self._has_validation_set():
            rows = self._read(self._entry.validation, skip_unanswered=True)
            return _spread([problem for problem, _ in rows], VALIDATION_SIZE)
        return self._division[0]

    @cached_property
    def _division(self) -> tuple[list[Problem], list[Problem], int]:
        """The test source as validation problems, test problems and the number held out."""
        rows = self._read(self._entry.test)
        problems = [problem for problem, _ in rows]
        if self._has_validation_set() or self.validator is not self:
            return [], problems, 0
        column = self._entry.validation_column
        marked = [p for p, record in rows if column and str(record.get(column)) in ("1", "True")]
        is_marked = 0 < len(marked) < len(problems)
        validation = marked if is_marked else _hold_out(problems, self._settings.holdout)
        taken = {problem.id for problem in validation}
        test = [problem for problem in problems if problem.id not in taken]
        return validation, test, 0 if is_marked else len(validation)

    def _has_validation_set(self) -> bool:
        return self._entry.validation is not None and self._is_available(self._entry.validation)

    def _is_available(self, source: Source) -> bool:
        return self._path is None or self._file(source) is not None

    def _file(self, source: Source) -> Path | None:
        assert self._path
        if self._path.is_dir():
            return records.find_file(self._path, source)
        if self.name == self._settings.name and source is self._entry.test:
            return self._path
        beside = records.find_file(self._path.parent, source)
        return None if beside == self._path else beside

    def _read(
        self, source: Source, *, skip_unanswered: bool = False
    ) -> list[tuple[Problem, records.Record]]:
        if self._path is None:
            origin, found = source.hub_id, records.read_hub(source)
        elif file := self._file(source):
            origin, found = str(file), records.read_file(file)
        else:
            raise UserError(
                f"{self._path} has no file for {self.name}. It should be called "
                f"{' or '.join(source.file_names)}, and end in {', '.join(records.SUFFIXES)}."
            )
        rows = []
        for position, record in enumerate(found):
            problem_id = f"{source.file_names[0]}/{position}"
            if problem := records.to_problem(record, problem_id, self.name, self._entry.grader):
                rows.append((problem, record))
            elif not skip_unanswered:
                raise UserError(
                    f"Row {position + 1} of {origin} needs a problem (in a column called "
                    f"{', '.join(records.TEXT_COLUMNS)}) and an answer "
                    f"({', '.join(records.ANSWER_COLUMNS)}, or a box in solution). "
                    f"Its columns are: {', '.join(map(str, record))}."
                )
        return rows


def _wording(problem: Problem) -> str:
    return "".join(problem.text.split())


def _shuffled_subtasks(problems: list[Problem]) -> list[list[Problem]]:
    """Ordered by a hash of the text, so that a draw depends on no seed and no file's row order."""
    groups = defaultdict(list)
    for problem in sorted(problems, key=lambda problem: digest(_wording(problem))):
        groups[problem.subtask].append(problem)
    return list(groups.values())


def _spread(problems: list[Problem], limit: int | None) -> list[Problem]:
    """Take from the sub-tasks in turn. A smaller slice lies within a larger one."""
    if limit is None or limit >= len(problems):
        return problems
    in_turn = [p for turn in zip_longest(*_shuffled_subtasks(problems)) for p in turn if p]
    chosen = {problem.id for problem in in_turn[:limit]}
    return [problem for problem in problems if problem.id in chosen]


def _hold_out(problems: list[Problem], share: float) -> list[Problem]:
    """The same share of each sub-task, leaving each at least one test problem."""
    return [
        problem
        for group in _shuffled_subtasks(problems)
        for problem in group[: min(round(share * len(group)), len(group) - 1)]
    ]
