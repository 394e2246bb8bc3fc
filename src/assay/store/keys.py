"""How a piece of work is named by its inputs."""

import dataclasses
import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return dataclasses.asdict(value)
    raise TypeError(f"{type(value).__name__} has no stable form, so it cannot be part of a key")


def canonical_json(value: Any) -> str:
    return json.dumps(value, sort_keys=True, default=_plain)


def digest(value: Any) -> str:
    """A short hash of JSON values and dataclasses."""
    return hashlib.sha256(canonical_json(value).encode()).hexdigest()[:20]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:20]


@dataclasses.dataclass(frozen=True)
class Step:
    """Work whose result depends on nothing but `inputs` and the `version` of its logic."""

    kind: str
    version: int
    inputs: Mapping[str, Any]

    @property
    def key(self) -> str:
        return digest(self)
