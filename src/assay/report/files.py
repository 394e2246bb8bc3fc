"""Versioned JSON files, written whole or not at all."""

import json
import uuid
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from assay.errors import UserError

T = TypeVar("T")

FORMAT_VERSION = 1


class DamagedFile(UserError):
    """A sweep's table shows such a member as failed and carries on."""


def write_text(path: Path, text: str) -> None:
    # Members on a cluster may finish, and so report, at the same moment.
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(text, encoding="utf-8", errors="replace", newline="")
        draft.replace(path)
    except OSError as error:
        raise UserError(f"Cannot write {path}: {error.strerror}.") from error


def write_json(path: Path, content: dict[str, Any]) -> None:
    """One key a line, so that the head of the file can be read above thousands of counts."""
    entries = {"format_version": FORMAT_VERSION, **content}
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def read_json(path: Path, kind: type[T]) -> T:
    """Keys that `kind` does not know are ignored, so that a release may add some."""
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise DamagedFile(f"Cannot read {path}: {error.strerror}.") from error
    except ValueError as error:
        raise DamagedFile(f"{path} is not valid JSON.") from error
    version = content.get("format_version") if isinstance(content, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise UserError(f"{path} has format {version}, which needs a newer assay.")
    try:
        return TypeAdapter(kind).validate_python(content)
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"])) or "its content"
        raise DamagedFile(f"{path} is damaged at {where}: {fault['msg']}.") from error
