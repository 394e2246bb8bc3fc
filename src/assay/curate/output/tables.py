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
Columns = Mapping[str, tuple[pa.DataType, Callable[[Item], Any]]]
# `json.dumps` builds an encoder at each call, which takes longer than these short texts do.
_quoted = json.encoder.encode_basestring


def _json_list(members: Sequence[str]) -> str | None:
    return f"[{', '.join(members)}]" if members else None


def _carried(name: str) -> Callable[[Item], Any]:
    return lambda item: item.row.columns.get(name)


def _mark(name: str) -> Callable[[Item], bool]:
    return lambda item: item.marks[name]


def _solving(name: str) -> Callable[[Item], Any]:
    return lambda item: getattr(item.solving, name) if item.solving else None


def _removed(item: Item) -> str | None:
    entry = '{"rule": "%s", "field": "%s", "text": %s}'
    return _json_list([entry % (r.rule, r.field, _quoted(r.text)) for r in item.removals])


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
    "problem": (TEXT, attrgetter("problem")),
    # Empty if it was set aside, and null if the source had none.
    "solution": (TEXT, lambda item: "" if item.solution_flaw else item.solution),
    **_METADATA,
    **{flag: (BOOL, attrgetter(f"assessment.{flag}")) for flag in FLAGS},
    "confidence": (TEXT, attrgetter("assessment.confidence")),
    "validation_raw": (TEXT, attrgetter("assessment.validation_raw")),
    "answer": (TEXT, lambda item: _json_list([*map(_quoted, item.assessment.forms)])),
    "problem_id": (INTEGER, attrgetter("row.problem_id")),
    "judge": (TEXT, attrgetter("assessment.judge")),
    "not_clean_reason": (TEXT, why_not_clean),
    "source_answer": (TEXT, attrgetter("row.raw_answer")),
    "solution_flaw": (TEXT, attrgetter("solution_flaw")),
    "review_decision": (TEXT, lambda item: item.decision and item.decision.verdict),
    "grader": (TEXT, attrgetter("row.grader")),
    "removed": (TEXT, _removed),
    **{name: (BOOL, _mark(name)) for name in MARKS},
    "solve_rate": (pa.float64(), _solving("rate")),
    "solve_samples": (INTEGER, _solving("samples")),
    "consensus_answer": (TEXT, _solving("consensus")),
    "may_repeat": (TEXT, attrgetter("may_repeat")),
    "may_repeat_score": (pa.float64(), attrgetter("may_repeat_score")),
}

DROPPED: Columns = {
    "problem": (TEXT, attrgetter("row.problem")),
    "solution": (TEXT, attrgetter("row.solution")),
    "answer": (TEXT, attrgetter("row.raw_answer")),
    **_METADATA,
    "problem_id": (INTEGER, attrgetter("row.problem_id")),
    "reason": (TEXT, attrgetter("drop_reason")),
    "detail": (TEXT, attrgetter("drop_detail")),
    "duplicate_of": (INTEGER, attrgetter("duplicate_of")),
}


def table_of(items: Sequence[Item], columns: Columns, source: Source) -> pa.Table:
    arrays = {
        name: array_of(list(map(value, items)), kind) for name, (kind, value) in columns.items()
    }
    extra = source.extra_table([item.row for item in items])
    for name in extra.column_names:
        free_name = name
        while free_name in arrays or (free_name != name and free_name in extra.column_names):
            free_name = f"input_{free_name}"
        arrays[free_name] = extra[name]
    return pa.table(arrays)
