"""Read the structure of an answer: its lists, names, relations, brackets and values."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from assay.verify.limits import MAX_ANSWER_CHARACTERS, MAX_NESTING
from assay.verify.parse.notation import normalise, spelling
from assay.verify.parse.numerals import GROUPED_DIGITS
from assay.verify.parse.parser import parse
from assay.verify.parse.tokens import NotMath, is_enclosed, nesting, split_outside_brackets
from assay.verify.parse.tree import INFINITY, NEGATIVE_INFINITY, number
from assay.verify.read import lists, tables
from assay.verify.read.answers import (
    EMPTY_SET,
    Answer,
    Choice,
    Interval,
    Listing,
    Named,
    Ordered,
    Quantity,
    Ratio,
    Record,
    Relation,
    SetOperation,
    Verbatim,
)
from assay.verify.read.choices import split_choice
from assay.verify.read.declarations import Declarations, split_declarations
from assay.verify.read.names import read_name, read_noun, read_phrase
from assay.verify.read.phrases import read_words, verbatim
from assay.verify.read.units import Unit, split_unit

# Most answers have no structure to look for.
_ONLY_ARITHMETIC = re.compile(r"(?:[-+*/^{}\d. π]|\\frac|\\sqrt){1,80}")
_WHOLE_NUMBER = re.compile(r"-?[0-9]+")
_FILLER = re.compile(
    r"^(?:§?(?:only|approximately|about|exactly|option|choice|answer|so|thus|both|either)\b ?:? ?"
    r"|[≈=] ?)+(?=.)",
    re.IGNORECASE,
)
_EXPLAINED = re.compile(
    r"§?(yes|no) ?[,;.] ?(?!.*\b(?:yes|no|true|false|or|maybe|perhaps)\b)[§a-z' ]+", re.IGNORECASE
)
_CONDITION = r"(?<![A-Za-z§])§?(?:where|for|if|when|with)\b"
_TRAILING_CONDITION = re.compile(r"(.*[^ ,;∪=]) ?\(([^()]*[<>≤≥≠][^()]*)\)")
_LABEL = re.compile(r"([§A-Za-z' -]+?(?: \d)?) ?(?::|(?<![A-Za-z])§?(?:is|are|equals)\b:?) ?(.+)")
_NUMBERED = re.compile(r"§?([A-Z][a-z]+) (\d+)")
_RELATION = r"[=≈<>≤≥≠≡∈∉⊥∥∤]"
_SMALL_OPTION = re.compile(r"\(§?[a-e]\)")
_POINT = re.compile(r"§?([A-Z]'?(?:_\{?\d\}?)?) ?(\(.*[,;].*\))")
_IN_A_BASE = re.compile(r"(-?)\(?(\d[\dA-F]*)\)? ?_ ?\{?\(?(-?\d+)\)?\}?")
_CLOCK = re.compile(r"([012]?\d):([0-5]\d)(?::([0-5]\d))?(?:([ap])\.?m)?", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?([-/])\d\d?\1\d{4}")
_SET_OPERATIONS = [("∪", "∪"), (r"∖|\\(?=⦃)|(?<=[)\]⦄ℝR]) ?-(?= ?⦃)", "∖"), ("∩", "∩")]
_MAY_JOIN_SETS = re.compile("[∪∖∩⦃]")
_MIRRORED = {">": "<", "≥": "≤"}
_MOST_RELATIONS = 20
_MOST_PLUS_MINUS = 64


class Reading(NamedTuple):
    """`meanings` has two entries when commas are ambiguous: `1,234` as a number, then as a list."""

    meanings: tuple[Answer, ...]
    declarations: Declarations


@lru_cache(maxsize=4096)
def spelling_of(raw: str) -> str:
    """A key under which texts that differ only in notation coincide."""
    return spelling(normalise(raw))


@lru_cache(maxsize=4096)
def read(raw: str) -> Reading:
    """Read any text. What is not understood stays in it as `Verbatim`."""
    text = normalise(raw)
    if _ONLY_ARITHMETIC.fullmatch(text):
        with suppress(NotMath):
            return Reading((_read_quantity(text),), Declarations())
    is_huge = len(text) > 2 * MAX_ANSWER_CHARACTERS or text.count("±") > _MOST_PLUS_MINUS
    if is_huge or (len(text) > MAX_NESTING and nesting(text) > MAX_NESTING):
        return Reading((Verbatim(spelling(text)),), Declarations())
    body, declarations = split_declarations(text)
    grouped = GROUPED_DIGITS.sub(_join_unless_bracketed, body) if "," in body else body
    meanings = tuple(map(read_answer, dict.fromkeys([grouped, body])))
    return Reading(meanings, declarations)


def read_answer(text: str) -> Answer:
    """Read normalised text that may hold several items."""
    text = _FILLER.sub("", text.lstrip(" ,;").rstrip(" ,;.")).strip()
    if _SMALL_OPTION.fullmatch(text):
        text = text.upper()
    if explained := _EXPLAINED.fullmatch(text):
        text = explained[1]
    if choice := split_choice(text):
        return Choice(choice[0], read_answer(choice[1]))
    clauses, _ = split_outside_brackets(text, _CONDITION)
    if len(clauses) == 2 and all(clauses):
        return Listing(tuple(map(read_answer, clauses)), "if")
    if len(clauses) > 1:
        return verbatim(text)
    return lists.read_list(text, _read_item)


def _join_unless_bracketed(digits: re.Match[str]) -> str:
    before = digits.string[: digits.start()]
    inside = len(re.findall(r"[(\[⦃⟨]", before)) > len(re.findall(r"[)\]⦄⟩]", before))
    return digits[0] if inside and ", " not in digits.string else digits[0].replace(",", "")


def _read_item(text: str) -> Answer:
    if _WHOLE_NUMBER.fullmatch(text):
        return Quantity(parse(text))
    text = _FILLER.sub("", text).strip().rstrip(" .")
    try:
        return _read_statement(text)
    except NotMath:
        return verbatim(text)


def _read_statement(text: str) -> Answer:
    if label := _LABEL.fullmatch(text):
        subject = read_name(label[1]) if ":" not in text else None
        name = subject[0] if subject else read_phrase(label[1])
        if name and not re.match(r"§?not?\b", label[2]) and not _LABEL.fullmatch(label[2]):
            return Named(name, _read_item(label[2]))
    if (numbered := _NUMBERED.fullmatch(text)) and (name := read_noun(numbered[1])):
        return Named(name, Quantity(number(numbered[2])))
    condition = _TRAILING_CONDITION.fullmatch(text)
    if condition and not _TRAILING_CONDITION.fullmatch(condition[1]):
        return Listing((_read_item(condition[1]), read_answer(condition[2])), "if")
    if words := read_words(text):
        return words
    sides, signs = split_outside_brackets(text, _RELATION)
    if not signs:
        return _read_value(text)
    if len(signs) > _MOST_RELATIONS or not all(sides):
        raise NotMath("a relation lacks a side")
    if "\\pmod" not in text:
        signs = [sign.replace("≡", "=") for sign in signs]
    if signs == ["∈"] and (member := read_name(sides[0])):
        return Named(member[0], _as_set(_read_value(sides[1])))
    if set(signs) <= {"=", "≈"} or (signs == ["∈"] and is_enclosed(sides[0])):
        return _read_equation(sides, signs)
    return _relation(sides, signs)


def _relation(sides: list[str], signs: list[str]) -> Relation:
    trees = tuple(parse(split_unit(side)[0]) for side in sides)
    if set(signs) & _MIRRORED.keys() and not set(signs) & {"<", "≤"}:
        return Relation(trees[::-1], tuple(_MIRRORED.get(sign, sign) for sign in signs[::-1]))
    return Relation(trees, tuple(signs))


def _read_equation(sides: list[str], signs: list[str]) -> Answer:
    if signs == ["≈"] and not read_name(sides[0]):
        return _with_approximation(_read_value(sides[0]), sides[1])
    if is_enclosed(sides[0]) and len(sides) == 2:
        names = [read_name(name) for name in split_outside_brackets(sides[0][1:-1], "[,;]")[0]]
        if len(names) > 1 and all(names):
            return lists.with_names(_read_value(sides[1]), [name for name in names if name])
    name = read_name(sides[0])
    if len(sides) == 2 and re.fullmatch(r"[-\d./]+=[A-Za-z]", "=".join(sides)):
        return _read_equation(sides[::-1], signs)
    if name is None:
        return _relation(sides, [sign.replace("∈", "=") for sign in signs])
    if len(sides) == 2:
        value = _read_item(sides[1])
        try:
            equation = Relation((parse(sides[0]), parse(sides[1])), ("=",))
        except NotMath:
            equation = None
        return Named(name[0], value, name[1], equation)
    rest = _read_equation(sides[1:], signs[1:])
    if isinstance(rest, Named | Record):  # a = b = 3 names two unknowns
        fields = rest.fields if isinstance(rest, Record) else (rest,)
        return Record((Named(name[0], fields[0].value, name[1]), *fields))
    return Named(name[0], rest, name[1])


def _with_approximation(exact: Answer, text: str) -> Answer:
    if not isinstance(exact, Quantity):
        return exact
    rough, unit = split_unit(text)
    if not unit.agrees_with(exact.unit):
        return exact  # a conversion
    return Quantity(exact.value, exact.unit, parse(rough))


def _as_set(value: Answer) -> Answer:
    match value:
        case Ordered((Quantity(low), Quantity(high))):
            return Interval(low, high)
    return value


def _read_value(text: str) -> Answer:
    if words := read_words(text):
        return words
    for pattern, sign in _SET_OPERATIONS if _MAY_JOIN_SETS.search(text) else ():
        operands, _ = split_outside_brackets(text, pattern)
        if len(operands) > 1:
            return SetOperation(sign, tuple(map(_read_operand, operands)))
    if "\\begin" in text:
        return tables.read_table(text, read_answer)
    if is_enclosed(text) and (bracketed := _read_bracketed(text[0], text[1:-1].strip(), text[-1])):
        return bracketed
    if point := _POINT.fullmatch(text):
        is_binomial = point[1] == "C" and ";" not in text and "-" not in text
        if is_enclosed(point[2]) and not is_binomial:
            return Named(spelling(point[1]), _read_value(point[2]))
    if ":" in text and (ratio := _read_ratio(text)):
        return ratio
    return _read_quantity(text)


def _read_operand(text: str) -> Answer:
    return _as_set(_read_value("ℝ" if text.strip("§") == "R" else text))


def _read_bracketed(opener: str, inside: str, closer: str) -> Answer | None:
    if opener == "⦃" or (opener == "{" and re.match(r"§?[a-z] ?[|:]", inside)):
        return _read_set(inside)
    if opener == "{":
        listed = split_outside_brackets(inside, "[,;]")[1]
        return (
            _read_set(inside) if listed else None if "\\choose" in inside else read_answer(inside)
        )
    pieces, separators = split_outside_brackets(inside, ";")
    if separators:  # with semicolons between the items, a comma is a decimal point
        pieces = [re.sub(r"(?<=\d),(?=\d)", ".", piece) for piece in pieces]
    else:
        pieces, separators = split_outside_brackets(inside, ",")
    if not separators:
        return _read_item(inside) if opener == "(" and re.search(_RELATION, inside) else None
    items = tuple(map(_read_item, pieces))
    if fields := lists.as_record(items):
        return fields
    if len(items) == 2 and isinstance(items[0], Quantity) and isinstance(items[1], Quantity):
        low, high = items[0].value, items[1].value
        if {low, high} & {INFINITY, NEGATIVE_INFINITY} or opener + closer not in ("()", "⟨⟩"):
            return Interval(low, high, opener in "[⟨", closer in "]⟩")
    if opener + closer not in ("()", "[]", "⟨⟩"):
        raise NotMath("the brackets do not match")
    return Ordered(items)


def _read_set(inside: str) -> Answer:
    if not inside:
        return EMPTY_SET
    builder = re.fullmatch(r"§?([a-z]|\([a-z, ]+\)) ?(?:∈ ?ℝ ?)?[|:](.+)", inside)
    if builder:
        return lists.without_variable(read_answer(builder[2]), builder[1])
    members = read_answer(inside)
    if isinstance(members, Listing) and members.joint != "if":
        return Listing(members.items, "set")
    return members if isinstance(members, Record) else Listing((members,), "set")


def _read_ratio(text: str) -> Ratio | None:
    if clock := _CLOCK.fullmatch(spelling(text)):
        terms = tuple(number(term) for term in clock.groups()[:3] if term)
        return Ratio(terms, clock=True, half_day=(clock[4] or "").lower())
    pieces, _ = split_outside_brackets(text, ":")
    return Ratio(tuple(map(parse, pieces))) if len(pieces) > 1 else None


def _read_quantity(text: str) -> Quantity:
    if _DATE.fullmatch(text):
        raise NotMath("a date")
    value, unit = split_unit(text)
    if based := _IN_A_BASE.fullmatch(value):
        if not based[2].isdigit():
            raise NotMath("letters as digits")
        return Quantity(parse(based[1] + based[2]), Unit((f"base {based[3]}",), unit.nouns))
    return Quantity(parse(value), unit)
