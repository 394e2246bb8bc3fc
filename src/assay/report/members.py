"""What became of each member of a sweep, and which members differ only in their seed."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from assay.errors import require
from assay.report.files import DamagedFile, read_json
from assay.report.manifest import read_manifest
from assay.report.results import (
    RESULTS_FILE,
    UTILITY_FILE,
    RunResults,
    Utility,
    read_results,
    read_utility,
)

T = TypeVar("T")

FUNNEL_FILE = "funnel.json"
# These say where a run writes, not what it does.
PLACE_KEYS = ("out", "store")
LONGEST_ERROR = 200


@dataclass
class Funnel:
    """The part of a curation's funnel.json that tables use."""

    input: int
    all: int
    with_answer: int
    clean: int
    dropped: int
    data: str
    stages: str
    judge: str


@dataclass
class Outcome:
    """With neither a result nor an error, the member is missing."""

    folder: str
    overrides: dict[str, str]
    result: RunResults | Utility | Funnel | None = None
    error: str | None = None

    @property
    def status(self) -> str:
        return "ok" if self.result else "missing" if self.error is None else "failed"


@dataclass
class Setting:
    """Members with the same value of every swept key but the seed."""

    keys: dict[str, str]
    outcomes: list[Outcome]

    @property
    def label(self) -> str:
        return " ".join(f"{key}={value}" for key, value in self.keys.items() if value)

    def results(self, kind: type[T]) -> list[T]:
        return [outcome.result for outcome in self.outcomes if isinstance(outcome.result, kind)]

    @property
    def status(self) -> str:
        """`ok`, `failed` or `missing`; or, where its seeds differ, how many are each."""
        states = Counter(outcome.status for outcome in self.outcomes)
        if len(states) == 1:
            return next(iter(states))
        return ", ".join(f"{states[s]} {s}" for s in ("ok", "failed", "missing") if states[s])


def read_outcomes(folder: Path) -> list[Outcome]:
    require(folder.is_dir(), f"{folder} is not a folder. Name a sweep's folder with out=DIR.")
    if members := read_manifest(folder):
        return [_read_outcome(folder, member.folder, member.overrides) for member in members]
    files = (RESULTS_FILE, UTILITY_FILE, FUNNEL_FILE)
    names = {path.parent.name for file in files for path in folder.glob(f"*/{file}")}
    if any((folder / file).is_file() for file in files):
        names = {"."}
    require(
        names,
        f"There is no {', '.join(files[:-1])} or {files[-1]} in {folder} or in the folders just "
        "below it. Name a run's or a sweep's folder with out=DIR.",
    )
    return [_read_outcome(folder, name, None) for name in sorted(names, key=_natural_order)]


def _natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)


def _read_outcome(sweep: Path, name: str, planned: dict[str, str] | None) -> Outcome:
    folder, outcome = sweep / name, Outcome(name, planned or {})
    try:
        if (folder / RESULTS_FILE).is_file():
            found: RunResults | Utility = read_results(folder)
        elif (folder / UTILITY_FILE).is_file():
            found = read_utility(folder)
        elif (folder / FUNNEL_FILE).is_file():
            return replace(outcome, result=read_json(folder / FUNNEL_FILE, Funnel))
        else:
            return outcome
    except DamagedFile as damage:
        return replace(outcome, error=str(damage).replace(f"{sweep}/", ""))
    if planned is None:
        outcome.overrides = found.overrides
    elif any(found.overrides.get(key, value) != value for key, value in planned.items()):
        return outcome  # Left by an earlier sweep into the same folder.
    if isinstance(found, RunResults) and found.status == "failed":
        return replace(outcome, error=found.error)
    return replace(outcome, result=found)


def group_seeds(outcomes: Sequence[Outcome]) -> list[Setting]:
    """In the order of the sweep."""
    keys = dict.fromkeys(key for outcome in outcomes for key in outcome.overrides)
    swept = [
        key
        for key in keys
        if key not in ("seed", *PLACE_KEYS) and len({o.overrides.get(key) for o in outcomes}) > 1
    ]
    settings: dict[tuple[str, ...], Setting] = {}
    for outcome in outcomes:
        values = {key: outcome.overrides.get(key, "") for key in swept}
        settings.setdefault(tuple(values.values()), Setting(values, [])).outcomes.append(outcome)
    return list(settings.values())


def failure_notes(outcomes: Sequence[Outcome]) -> list[str]:
    folders: dict[str, list[str]] = {}
    for outcome in outcomes:
        if outcome.error is not None:
            error = " ".join(outcome.error.split()) or "no reason was recorded"
            shown = error if len(error) <= LONGEST_ERROR else error[:LONGEST_ERROR] + "..."
            folders.setdefault(shown, []).append(outcome.folder)
    return [f"Failed in folder {', '.join(names)}: {error}" for error, names in folders.items()]
