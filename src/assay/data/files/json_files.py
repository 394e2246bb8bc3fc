"""JSON Lines, and JSON documents: an array, a run of objects, or one object that holds the rows."""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from assay.data.chat import is_conversation, speaker_of
from assay.data.columns import ColumnFinder
from assay.data.files.text import DECORATION, TextFile
from assay.data.limits import (
    EXCERPT_CHARACTERS,
    MAX_DOCUMENT_CHARACTERS,
    MAX_ROW_CHARACTERS,
    TOO_DEEP,
    TOO_LONG,
)
from assay.data.records import Broken, Located, Notes, Record
from assay.errors import UserError, require

# Not strict, so that a tab typed inside a string is accepted.
_decode = json.JSONDecoder(strict=False).raw_decode
_BETWEEN_OBJECTS = re.compile(r"[\s,\ufeff]*")
_BETWEEN_ELEMENTS = re.compile(r"(?:[\s,\[\]\ufeff]+|//[^\n]*|```\w*|(?!))*+")
_FIRST_KEY = re.compile(r'\{\s*+("[^"\n]{0,200}")\s*+:')
_TURN_START = re.compile(r'\[\s*+\{\s*+"(?:from|role|value|content)"\s*+:')
_ARRAY_START = re.compile(r"\[\s*+(?:[{\]]|$)")
_LINES_SAMPLED = 20
# Each fault in a document costs a pass over the text in memory.
_MAX_DOCUMENT_FAULTS = 1_000


def is_json_lines(file: TextFile) -> bool:
    lines = [line.strip() for line in itertools.islice(file.content_lines(), _LINES_SAMPLED)]
    if not lines:
        return True
    if len(lines) == 1:
        return not lines[0].startswith(("{", "["))
    if _ARRAY_START.match(lines[0]):
        return False
    goes_on = lines[0].endswith("[") or (lines[0].endswith("{") and not lines[1].startswith("{"))
    if goes_on and lines[0].startswith("{"):
        return False
    whole = [line for line in lines if line.startswith("{") and line.endswith(("}", "},"))]
    return bool(whole) or not lines[0].startswith(("{", "["))


def read_json_lines(file: TextFile, notes: Notes) -> Iterator[Located]:
    for number, line in file.lines():
        if len(line) > MAX_ROW_CHARACTERS:
            yield number, Broken(line, TOO_LONG)
        elif not line.startswith("{") and DECORATION.match(line):
            notes.add(f"Skipped a comment or code fence in {file.name}.", topic="decoration")
        elif fault := file.decoding_fault(line):
            yield number, Broken(line, fault)
        else:
            for record in _parse_line(line):
                yield number, record


def _parse_line(line: str) -> list[Record] | list[Broken]:
    """A line holds several objects where files were joined without a line end between them."""
    records, position = [], _skip(_BETWEEN_OBJECTS, line, 0)
    while position < len(line):
        try:
            record, position = _decode(line, position)
        except (ValueError, RecursionError) as error:
            return [Broken(line, _explain(error))]
        record = _as_record(record)
        if not isinstance(record, dict):
            return [Broken(line, "it is not a JSON object")]
        records.append(record)
        position = _skip(_BETWEEN_OBJECTS, line, position)
    return records


def _as_record(value: Any) -> Any:
    """A row may be a bare list of turns."""
    return {"conversations": value} if is_conversation(value) else value


def _skip(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


def _explain(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return TOO_DEEP
    if not isinstance(error, json.JSONDecodeError):
        return "it holds a number with thousands of digits (put it in quotes)"
    if "escape" in error.msg:
        return f"it is not valid JSON (double the backslash at column {error.colno})"
    return f"it is not valid JSON ({error.msg.removesuffix(' at')} at column {error.colno})"


def read_json_document(file: TextFile, finder: ColumnFinder, notes: Notes) -> Iterator[Located]:
    with file.open() as stream:
        elements = _Elements(file, stream).read()
        first = next(elements, None)
        if first is None:
            return
        is_one = isinstance(first[1], dict) and is_row(first[1], finder)
        if not is_one and file.first_content().startswith("{"):
            rows = _wrapped_rows(file, finder, notes)
            if rows is not None:
                yield from ((first[0], _checked(file, _as_record(row))) for row in rows)
                return
        yield first
        yield from elements


class _Elements:
    """Streams the objects of a document, and picks up again at the next one after a fault."""

    def __init__(self, file: TextFile, stream: TextIO) -> None:
        self._file, self._stream = file, stream
        self._text, self._position, self._line = "", 0, 1
        self._is_at_end = self._has_turns = False
        self._faults = 0

    def _move_to(self, position: int) -> None:
        """Afterwards, more than the longest row lies ahead, unless the file ends first."""
        self._line += self._text.count("\n", self._position, position)
        self._position = position
        if not self._is_at_end and len(self._text) - position <= MAX_ROW_CHARACTERS:
            more = self._stream.read(2 * MAX_ROW_CHARACTERS)
            self._text, self._position = self._text[position:] + more, 0
            self._is_at_end = len(more) < 2 * MAX_ROW_CHARACTERS

    def read(self) -> Iterator[Located]:
        self._move_to(0)
        last_good = ""
        while True:
            while (gap := self._end_of_gap()) > self._position:
                self._move_to(gap)
            if self._position == len(self._text):
                return
            line, start = self._line, self._position
            try:
                record, end = _decode(self._text, start)
            except (ValueError, RecursionError) as error:
                yield line, self._skip_fault(_explain(error), last_good)
                continue
            record = _as_record(record)
            if not isinstance(record, dict):
                yield line, self._skip_fault("it is not a JSON object", last_good)
                continue
            last_good = self._text[start:end]
            fault = TOO_LONG if end - start > MAX_ROW_CHARACTERS else None
            fault = fault or self._file.decoding_fault(last_good)
            yield line, Broken(last_good, fault) if fault else record
            self._move_to(end)

    def _end_of_gap(self) -> int:
        """Where the next row starts: at its brace, or at the bracket of a list of turns."""
        end = _skip(_BETWEEN_ELEMENTS, self._text, self._position)
        bracket = self._text.rfind("[", self._position, end)
        if bracket < 0 or not _TURN_START.match(self._text, bracket):
            return end
        try:
            first = _decode(self._text, end)[0]
        except (ValueError, RecursionError):
            return bracket if self._has_turns else end
        self._has_turns = bool(speaker_of(first)) and len(first) < 4
        return bracket if self._has_turns else end

    def _skip_fault(self, why: str, last_good: str) -> Broken:
        """The next row starts with the same key as this one or the one before."""
        self._faults += 1
        require(
            self._faults <= _MAX_DOCUMENT_FAULTS,
            f"{self._file.name} has more than {_MAX_DOCUMENT_FAULTS:,} broken rows. "
            f"On line {self._line}, {why}. Write it again with a JSON library.",
        )
        starts = (_FIRST_KEY.match(self._text, self._position), _FIRST_KEY.match(last_good))
        keys = "|".join(re.escape(start[1]) for start in starts if start) or '"[^"]{0,200}"'
        is_turns = self._text.startswith("[", self._position)
        next_row = _TURN_START if is_turns else re.compile(rf"\{{\s*+(?:{keys})\s*+:")
        text = self._text[self._position : self._position + EXCERPT_CHARACTERS]
        length = 0
        while True:
            found = next_row.search(self._text, self._position + 1)
            is_over = found or self._is_at_end
            # The start of the next row may lie across the end of the text in memory.
            end = found.start() if found else len(self._text) - (0 if is_over else 1_000)
            if length == 0:
                text = self._text[self._position : end]
            length += end - self._position
            self._move_to(end)
            if is_over:
                return Broken(text.rstrip(), TOO_LONG if length > MAX_ROW_CHARACTERS else why)


def is_row(value: Record, finder: ColumnFinder) -> bool:
    """Whether an object is one row, not a table under a key such as `questions`."""
    return any(
        not isinstance(cell, list | dict) or is_conversation(cell)
        for key, cell in value.items()
        if "problem" in finder.roles_named([key])
    )


def _wrapped_rows(file: TextFile, finder: ColumnFinder, notes: Notes) -> list[Any] | None:
    """The rows of a file that is a single object, or None if it is something else."""
    with file.open() as stream:
        text = stream.read(MAX_DOCUMENT_CHARACTERS + 1)
    try:
        document, end = _decode(text, _skip(_BETWEEN_ELEMENTS, text, 0))
    except (ValueError, RecursionError) as error:
        require(
            len(text) <= MAX_DOCUMENT_CHARACTERS,
            f"{file.name} is one JSON object of more than {MAX_DOCUMENT_CHARACTERS:,} characters. "
            "Save its rows as JSONL.",
        )
        line = getattr(error, "lineno", 1)
        raise UserError(f"On line {line} of {file.name}, {_explain(error)}. Mend it.") from None
    if _skip(_BETWEEN_ELEMENTS, text, end) < len(text):
        return None
    return _unwrap(file.name, document, finder, notes)


def _unwrap(name: str, document: Record, finder: ColumnFinder, notes: Notes) -> list[Any] | None:
    values = list(document.values())
    tables = [
        key
        for key, value in document.items()
        if isinstance(value, list) and value and isinstance(_as_record(value[0]), dict)
    ]
    if len(tables) > 1:
        with_problems = [
            k for k in tables if "problem" in finder.roles_named(_as_record(document[k][0]))
        ]
        tables = with_problems or tables
    require(
        len(tables) <= 1,
        f"{name} holds several lists of rows ({', '.join(tables[:10])}). "
        "Save the one that you want in a file of its own.",
    )
    if tables:
        notes.add(f"The rows of {name} were read from its key {tables[0]!r}.", topic="wrapper")
        return document[tables[0]]
    # The other layouts are those that pandas and `datasets` write.
    names, data = document.get("columns"), document.get("data")
    if isinstance(names, list) and isinstance(data, list):
        fits = all(isinstance(row, list) and len(row) == len(names) for row in data)
        return [dict(zip(map(str, names), row, strict=True)) for row in data] if fits else None
    if values and all(isinstance(value, list) for value in values):
        require(
            len(set(map(len, values))) == 1,
            f"The lists in {name} differ in length, so they do not make rows. Mend the file.",
        )
        return [dict(zip(document, row, strict=True)) for row in zip(*values, strict=True)]
    if values and all(isinstance(value, dict) for value in values):
        is_by_column = "problem" in finder.roles_named(document) or all(
            label.isdigit() for label in values[0]
        )
        if not is_by_column:
            return [{"key": key, **record} for key, record in document.items()]
        labels = dict.fromkeys(label for column in values for label in column)
        return [{key: column.get(label) for key, column in document.items()} for label in labels]
    return None


def _checked(file: TextFile, row: Any) -> Record | Broken:
    try:
        text = json.dumps(row, ensure_ascii=False)
    except RecursionError:
        return Broken("", TOO_DEEP)
    if not isinstance(row, dict):
        return Broken(text, "it is not a JSON object")
    fault = TOO_LONG if len(text) > MAX_ROW_CHARACTERS else file.decoding_fault(text)
    return Broken(text, fault) if fault else row
