"""The columns of `all`, `clean` and `dropped`."""

import json
from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter
from typing import Any

import pyarrow as pa

from assay.curate.audit.marks import MARKS
from assay.curate.records import FLAGS, Item
from assay.curate.rows.selection import why_not_clean
from assay.data.arrays import array_of
from assay.data.source import Source

TEXT, BOOL, INTEGER = pa.large_string(), pa.bool_(), pa.int64()
# A column at a time, which saves a call for each cell.
Values = Callable[[Sequence[Item]], list[Any]]
Columns = Mapping[str, tuple[pa.DataType, Values]]
# `json.dumps` builds an encoder at each call, which takes longer than these short texts do.
_quoted = json.encoder.encode_basestring


def _json_list(members: Sequence[str]) -> str | None:
    return f"[{', '.join(members)}]" if members else None


def _each(value: Callable[[Item], Any]) -> Values:
    return lambda items: list(map(value, items))


def _field(path: str) -> Values:
    return _each(attrgetter(path))


def _carried(name: str) -> Values:
    return lambda items: [item.row.columns.get(name) for item in items]


def _mark(name: str) -> Values:
    return lambda items: [name in item.marks for item in items]


def _solving(name: str) -> Values:
    return lambda items: [item.solving and getattr(item.solving, name) for item in items]


def _removed(item: Item) -> str | None:
    return _json_list(
        [
            f'{{"rule": "{each.rule}", "field": "{each.field}", "text": {_quoted(each.text)}}}'
            for each in item.removals
        ]
    )


_METADATA: Columns = {
    **{
        name: (TEXT, _carried(name))
        for name in (
            "problem_type",
            "question_type",
            "problem_is_valid",
            "solution_is_valid",
            "source",
        )
    },
    "synthetic": (BOOL, _carried("synthetic")),
}

# The recipe's 16 columns come first, up to problem_id.
KEPT: Columns = {
    "problem": (TEXT, _field("problem")),
    # Empty if it was set aside, and null if the source had none.
    "solution": (TEXT, lambda items: ["" if i.solution_flaw else i.solution for i in items]),
    **_METADATA,
    **{flag: (BOOL, _field(f"assessment.{flag}")) for flag in FLAGS},
    "confidence": (TEXT, _field("assessment.confidence")),
    "validation_raw": (TEXT, _field("assessment.validation_raw")),
    "answer": (TEXT, _each(lambda item: _json_list([*map(_quoted, item.assessment.forms)]))),
    "problem_id": (INTEGER, _field("row.problem_id")),
    "judge": (TEXT, _field("assessment.judge")),
    "not_clean_reason": (TEXT, _each(why_not_clean)),
    "source_answer": (TEXT, _field("row.raw_answer")),
    "solution_flaw": (TEXT, _field("solution_flaw")),
    "review_decision": (TEXT, lambda items: [i.decision and i.decision.verdict for i in items]),
    "grader": (TEXT, _field("row.grader")),
    "removed": (TEXT, _each(_removed)),
    **{name: (BOOL, _mark(name)) for name in MARKS},
    "solve_rate": (pa.float64(), _solving("rate")),
    "solve_samples": (INTEGER, _solving("samples")),
    "consensus_answer": (TEXT, _solving("consensus")),
    "may_repeat": (TEXT, _field("may_repeat")),
    "may_repeat_score": (pa.float64(), _field("may_repeat_score")),
}

DROPPED: Columns = {
    "problem": (TEXT, _field("row.problem")),
    "solution": (TEXT, _field("row.solution")),
    "answer": (TEXT, _field("row.raw_answer")),
    **_METADATA,
    "problem_id": (INTEGER, _field("row.problem_id")),
    "reason": (TEXT, _field("drop_reason")),
    "detail": (TEXT, _field("drop_detail")),
    "duplicate_of": (INTEGER, _field("duplicate_of")),
}


def table_of(items: Sequence[Item], columns: Columns, source: Source) -> pa.Table:
    arrays = {name: array_of(values(items), kind) for name, (kind, values) in columns.items()}
    extra = source.extra_table([item.row for item in items])
    for name in extra.column_names:
        free_name = name
        while free_name in arrays or (free_name != name and free_name in extra.column_names):
            free_name = f"input_{free_name}"
        arrays[free_name] = extra[name]
    return pa.table(arrays)
