"""The shapes that an answer can have, once it is read."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from assay.verify.parse.tree import Node, rename
from assay.verify.read.units import Unit

NO_UNIT = Unit()


@dataclass(frozen=True)
class Quantity:
    """A number or formula. In `√2 ≈ 1.41`, the decimal is the `approximation`."""

    value: Node
    unit: Unit = NO_UNIT
    approximation: Node | None = None


@dataclass(frozen=True)
class Words:
    """Text, in lower case and without articles or punctuation."""

    words: tuple[str, ...]


@dataclass(frozen=True)
class Verbatim:
    """Notation that the checker does not understand. It matches only the same spelling."""

    spelling: str


@dataclass(frozen=True)
class Choice:
    """An option's letter together with its content, as in `(C) 12`."""

    letter: str
    content: "Answer"


@dataclass(frozen=True)
class Ratio:
    """`2:3:5`. With `clock`, it has the form of a time of day as well."""

    terms: tuple[Node, ...]
    clock: bool = False
    half_day: str = ""


@dataclass(frozen=True)
class Relation:
    """An equation or a chain of inequalities, turned so that none points right."""

    sides: tuple[Node, ...]
    signs: tuple[str, ...]


@dataclass(frozen=True)
class Named:
    """`x = 5`, `f(x) = 2x`, `a ∈ (0, 1)` or `Maximum: 2`. The `equation` is its other reading."""

    name: str
    value: "Answer"
    arguments: tuple[str, ...] = ()
    equation: Relation | None = None


@dataclass(frozen=True)
class Record:
    """One solution in several unknowns, as in `x = 1, y = 2`."""

    fields: tuple[Named, ...]


@dataclass(frozen=True)
class Ordered:
    """A tuple. A pair in round brackets may also be an open interval."""

    items: tuple["Answer", ...]


@dataclass(frozen=True)
class Listing:
    """Several answers in no order. `joint` says what held them together."""

    items: tuple["Answer", ...]
    joint: Literal[",", "and", "or", "set", "if"]


@dataclass(frozen=True)
class Interval:
    low: Node
    high: Node
    includes_low: bool = False
    includes_high: bool = False


@dataclass(frozen=True)
class SetOperation:
    sign: str
    items: tuple["Answer", ...]


@dataclass(frozen=True)
class Matrix:
    rows: tuple[Ordered, ...]


Answer = (
    Quantity
    | Words
    | Verbatim
    | Choice
    | Ratio
    | Relation
    | Named
    | Record
    | Ordered
    | Listing
    | Interval
    | SetOperation
    | Matrix
)
_KINDS = frozenset(get_args(Answer))

EMPTY_SET = Listing((), "set")
ELLIPSIS = Verbatim("…")


def option_letter(answer: Answer) -> str:
    """The option that `C` or `(C) 12` picks, or the empty string."""
    match answer:
        case Choice(letter):
            return letter
        case Quantity(Node("symbol", _, name)) if len(name) == 1 and "A" <= name <= "J":
            return name
    return ""


def parts(answer: Any) -> Iterator[Answer | Node]:
    """The answer, and every answer and whole expression inside it. Names are left out."""
    pending = [answer]
    while pending:
        part = pending.pop()
        if (kind := type(part)) is Node:
            yield part
        elif kind is tuple:
            pending += reversed(part)
        elif kind in _KINDS:
            yield part
            pending += [part.value] if kind in (Quantity, Named) else reversed(vars(part).values())


def renamed(answer: Any, names: Mapping[str, str]) -> Any:
    """The same answer with other names for its variables."""
    if isinstance(answer, Node):
        return rename(answer, names)
    if isinstance(answer, tuple):
        return tuple(renamed(item, names) for item in answer)
    if isinstance(answer, Answer):
        return replace(answer, **{key: renamed(old, names) for key, old in vars(answer).items()})
    return answer
