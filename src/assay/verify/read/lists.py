"""Read lists: their separators, `±`, ellipses, and runs of named values that form one solution."""

import itertools
import re
from collections.abc import Callable, Sequence
from typing import Literal

from assay.verify.parse.tokens import NotMath, is_enclosed, split_outside_brackets
from assay.verify.parse.tree import apply, number
from assay.verify.read.answers import (
    ELLIPSIS,
    Answer,
    Listing,
    Named,
    Ordered,
    Quantity,
    Record,
    renamed,
)
from assay.verify.read.phrases import REAL_LINE, verbatim

ReadItem = Callable[[str], Answer]

_OUTER = r";|or(?<![A-Za-z]or)(?![A-Za-z])"
_INNER = r",|and(?<![A-Za-z]and)(?![A-Za-z])|\\\\"
_PART_LABEL = re.compile(r"\(?§?([a-e1-9])\) +(?=[^ +*/^=])")
_PERMUTED = re.compile(
    r"([^§]*\)),? ?\(?(?:and|§?up §?to) "
    r"(?:§?(?:all|any|its|their) )*§?permutations?(?: §?thereof)?\)?"
    r"|(?:§?(?:all|any) )?§?permutations? §?of ?(\([^§]*)",
    re.IGNORECASE,
)
_LONGEST_PERMUTED = 4
_MOST_SIGNS = 4
_LONGEST_PROGRESSION = 500
BOUND_VARIABLE = "·"


def read_list(text: str, read_item: ReadItem) -> Answer:
    """One item, or several. `;` and `or` bind more loosely than commas."""
    if text.count("ermutation") == 1 and (permuted := _PERMUTED.fullmatch(text)):
        return _with_permutations(read_list(permuted[1] or permuted[2], read_item), text)
    groups, separators = split_outside_brackets(text, _OUTER)
    groups = [group for group in groups if group.strip(" ,")]
    if len(groups) < 2:
        return _read_group(text, read_item)
    items = _labelled_parts(groups, read_item) or [_read_group(g, read_item) for g in groups]
    if "or" in separators:
        return _listing(_flattened(items), "or")
    if all(isinstance(item, Listing) and item.joint == "," for item in items):
        items = [Ordered(item.items) for item in items if isinstance(item, Listing)]  # 7,4; 26,15
    return _gathered(items, ",")


def as_record(items: Sequence[Answer]) -> Record | None:
    """The items as one solution, if each names another unknown."""
    fields: list[Answer] = []
    for item in items:
        fields += item.fields if isinstance(item, Record) else [item]
    named = tuple(field for field in fields if isinstance(field, Named))
    return Record(named) if len({field.name for field in named}) == len(fields) > 1 else None


def with_names(value: Answer, names: Sequence[tuple[str, tuple[str, ...]]]) -> Answer:
    """Give the names of `(x, y) = ...` to the items of a tuple, or of each tuple in a set."""
    if isinstance(value, Listing):
        return Listing(tuple(with_names(item, names) for item in value.items), value.joint)
    if not isinstance(value, Ordered) or len(value.items) != len(names):
        raise NotMath("the names do not fit the values")
    pairs = zip(names, value.items, strict=True)
    return Record(tuple(Named(name, item, arguments) for (name, arguments), item in pairs))


def without_variable(condition: Answer, variable: str) -> Answer:
    """The set that `{x | condition}` describes, in which the name `x` means nothing."""
    if isinstance(condition, Named) and condition.name == variable:
        return condition.value
    if isinstance(condition, Listing):
        items = [without_variable(item, variable) for item in condition.items]
        if condition.joint != "or" and items[:1] == [REAL_LINE] and len(items) > 1:
            del items[0]  # {x | x∈ℝ, x ≠ 1}
        return items[0] if len(items) == 1 else Listing(tuple(items), condition.joint)
    return renamed(condition, {variable: BOUND_VARIABLE})


def _read_group(text: str, read_item: ReadItem) -> Answer:
    pieces, separators = split_outside_brackets(text, _INNER)
    pieces = [piece for piece in pieces if piece]
    items = _labelled_parts(pieces, read_item) or [
        read_item(signed) for piece in pieces for signed in _with_each_sign(piece)
    ]
    return _gathered(items, "and" if "and" in separators else ",") if items else read_item(text)


def _labelled_parts(pieces: list[str], read_item: ReadItem) -> list[Answer]:
    """`(a) 5, (b) 6` names its parts."""
    labels = [label for piece in pieces if (label := _PART_LABEL.match(piece))]
    if len(labels) < max(len(pieces), 2) or labels[0][1] not in "a1":
        return []
    return [
        Named(f"part {place}", read_list(label.string[label.end() :], read_item))
        for place, label in enumerate(labels)
    ]


def _with_each_sign(text: str) -> list[str]:
    """Signs are chosen independently, unless a `∓` ties them together."""
    count = text.count("±")
    is_set = "⦃" in text or (text[0] == "{" and is_enclosed(text))
    if is_set or not (count or "∓" in text) or count > _MOST_SIGNS:
        return [text]
    if "∓" in text:
        return [text.translate(str.maketrans("±∓", signs)) for signs in ("+-", "-+")]
    between = text.split("±")
    return [
        "".join(map(str.__add__, between, (*signs, "")))
        for signs in itertools.product("+-", repeat=count)
    ]


def _with_permutations(shown: Answer, text: str) -> Answer:
    """Write out `(1, 2, 2) and its permutations`."""
    tuples: list[Answer] = []
    for item in shown.items if isinstance(shown, Listing) else [shown]:
        values = [field.value for field in item.fields] if isinstance(item, Record) else []
        values = list(item.items) if isinstance(item, Ordered) else values
        if not 0 < len(values) <= _LONGEST_PERMUTED:
            return verbatim(text)
        tuples += map(Ordered, itertools.permutations(values))
    return Listing(tuple(dict.fromkeys(tuples)), ",")


def _gathered(items: list[Answer], joint: Literal[",", "and"]) -> Answer:
    if len(items) == 1:
        return items[0]
    if record := as_record(items):
        return record
    # x=1, y=2, x=3, y=4 is two solutions.
    names = [item.name for item in items if isinstance(item, Named)]
    width = len(set(names))
    if width > 1 and len(names) == len(items) and names == names[:width] * (len(names) // width):
        records = [as_record(items[i : i + width]) for i in range(0, len(items), width)]
        return Listing(tuple(record for record in records if record), joint)
    return _listing(_written_out(_flattened(items)), joint)


def _listing(items: list[Answer], joint: Literal[",", "and", "or"]) -> Listing:
    if isinstance(items[0], Record):  # (x, y) = (1, 2), (3, 4)
        names = [(field.name, field.arguments) for field in items[0].fields]
        items = [
            with_names(item, names)
            if isinstance(item, Ordered) and len(item.items) == len(names)
            else item
            for item in items
        ]
    return Listing(tuple(items), joint)


def _flattened(items: list[Answer]) -> list[Answer]:
    flat: list[Answer] = []
    for item in items:
        is_plain = isinstance(item, Listing) and item.joint in (",", "and")
        values = item.items if isinstance(item, Listing) and is_plain else ()
        is_values = values and all(isinstance(v, Quantity | Named | Ordered) for v in values)
        flat += values if is_values else [item]
    return flat


def _written_out(items: list[Answer]) -> list[Answer]:
    """Fill in `1, 3, …, 9`, where the integers shown fix one step."""
    if items.count(ELLIPSIS) != 1:
        return items
    gap = items.index(ELLIPSIS)
    shown = [_integer(item) for item in items if item != ELLIPSIS]
    values = [value for value in shown if value is not None]
    if len(values) < len(shown) or not 2 <= gap < len(items) - 1 or values[0] == values[1]:
        return items
    step = values[1] - values[0]
    if not len(values) <= (values[-1] - values[0]) // step + 1 <= _LONGEST_PROGRESSION:
        return items
    full = list(range(values[0], values[-1] + step, step))
    if full[:gap] + full[gap - len(values) :] != values:
        return items
    return [Quantity(number(n) if n >= 0 else apply("neg", number(-n))) for n in full]


def _integer(item: Answer) -> int | None:
    value = item.value if isinstance(item, Named) else item
    if not isinstance(value, Quantity):
        return None
    negative = value.value.op == "neg"
    digits = (value.value.args[0] if negative else value.value).text
    return int(digits) * (-1 if negative else 1) if digits.isdecimal() else None
