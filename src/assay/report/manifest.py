"""Which members a sweep was meant to have, so that one that never ran still gets its row."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from assay.report.files import read_json, write_json

MANIFEST_FILE = "sweep.json"


@dataclass
class Member:
    # Relative to the sweep's folder, so that a sweep can be moved.
    folder: str
    overrides: dict[str, str]


@dataclass
class _Manifest:
    members: list[Member]


def parse_overrides(overrides: Iterable[str]) -> dict[str, str]:
    pairs = (override.partition("=") for override in overrides)
    return {key.lstrip("+"): _unquoted(value) for key, _, value in pairs}


def _unquoted(value: str) -> str:
    return value[1:-1] if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"" else value


def write_manifest(folder: Path, members: Sequence[Member]) -> None:
    write_json(folder / MANIFEST_FILE, asdict(_Manifest(list(members))))


def read_manifest(folder: Path) -> list[Member] | None:
    path = folder / MANIFEST_FILE
    return read_json(path, _Manifest).members if path.is_file() else None
