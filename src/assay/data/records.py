"""What a reader hands over: records as the source has them, before they become rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from assay.errors import UserError

Record = dict[str, Any]


@dataclass(slots=True)
class Broken:
    """Text that should have been a record."""

    text: str
    why: str


# A record and the number, from 1, of its line or row.
Located = tuple[int, Record | Broken]


class BadValueError(Exception):
    """A value that makes its row unreadable. The message says why."""


class Notes:
    """What the reader decided or assumed. Only the first note on each topic is kept."""

    def __init__(self) -> None:
        self.by_topic: dict[str, str] = {}

    def add(self, text: str, topic: str | None = None) -> None:
        self.by_topic.setdefault(topic or text, text)


@dataclass
class Part:
    """One file or table of a source. `read` starts from the top each time."""

    name: str
    read: Callable[[], Iterator[Located]]
    unit: str = "row"
    count: int | None = None
    # Column types, where the format declares them.
    types: dict[str, pa.DataType] = field(default_factory=dict)


def arrow_part(
    name: str, schema: pa.Schema, count: int, batches: Callable[[], Iterator[Any]]
) -> Part:
    """A part over Arrow batches or tables."""

    def read() -> Iterator[Located]:
        try:
            records = (record for batch in batches() for record in batch.to_pylist())
            yield from enumerate(records, 1)
        except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
            raise UserError(f"{name} is damaged ({error}). Save or download it again.") from error

    return Part(name, read, count=count, types=dict(zip(schema.names, schema.types, strict=True)))
