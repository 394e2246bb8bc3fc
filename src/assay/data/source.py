"""Any source of rows behind one interface."""

import itertools
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from assay.data.row import Row
from assay.data.settings import DataSettings
from assay.errors import require
from assay.store.keys import digest

METADATA = ("problem_type", "question_type", "problem_is_valid", "solution_is_valid", "source")


class Source:
    def __init__(self, settings: DataSettings) -> None:
        self._settings = settings
        self.name = Path(settings.path).name if settings.path else settings.kind
        self.total: int | None = None
        self.license, self.credit = settings.license, settings.credit
        self.notes: list[str] = []

    def _records(self) -> Iterable[dict[str, Any]]:
        settings = self._settings
        if settings.kind == "sandbox":
            from assay.data.sandbox import generate_records

            return generate_records(settings.sandbox)
        return map(json.loads, Path(str(settings.path)).read_bytes().splitlines())

    def rows(self) -> Iterator[Row]:
        for position, record in enumerate(itertools.islice(self._records(), self._settings.limit)):
            answer = record.get("answer")
            forms = answer if isinstance(answer, list) else [str(answer)] if answer else []
            raw = json.dumps(answer) if isinstance(answer, list) else answer
            columns = {name: record.get(name) for name in (*METADATA, "synthetic")}
            solution = record.get("solution") or None
            yield Row(position, record["problem"], solution, raw, tuple(forms), columns)

    def fingerprint(self) -> str:
        return digest(list(self.rows()))

    def extra_table(self, rows: Sequence[Row]) -> pa.Table:
        return pa.table({})


def open_source(settings: DataSettings) -> Source:
    if settings.kind == "file":
        require(settings.path and Path(settings.path).exists(), f"{settings.path} does not exist.")
    return Source(settings)
