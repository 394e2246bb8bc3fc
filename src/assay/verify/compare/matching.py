"""Does one answer, once read, say the same as the gold? When in doubt, no."""

from collections.abc import Sequence

from assay.verify.compare.expressions import constant_value, pair_off
from assay.verify.compare.families import free_letters, renamings
from assay.verify.compare.quantities import same_quantity, same_ratio
from assay.verify.compare.regions import describes_region, same_region
from assay.verify.compare.relations import one_value, same_relation, stated_value
from assay.verify.compare.rounding import Rounding
from assay.verify.limits import Budget
from assay.verify.parse.tree import (
    BINDERS,
    Node,
    divide,
    operations,
    subtract,
    symbol,
    variables,
    walk,
)
from assay.verify.read.answers import (
    ELLIPSIS,
    Answer,
    Choice,
    Interval,
    Listing,
    Matrix,
    Named,
    Ordered,
    Quantity,
    Ratio,
    Record,
    Relation,
    SetOperation,
    Words,
    option_letter,
    renamed,
)
from assay.verify.read.names import names_agree, stem

_USUAL_ORDERS = ("xyz", "abcd")
_USUAL_ARGUMENTS = frozenset("xnt")
# A solver may call an unnamed function f or P, but uses g or F only beside another one.
_RIVAL_FUNCTIONS = ("fgh", "fF", "gG", "PQR", "pqr", "uv", "xyz")


class Matcher:
    """Compares one answer with one gold. Every method takes the answer first."""

    def __init__(self, budget: Budget, declared: frozenset[str], rounding: Rounding) -> None:
        self.budget = budget
        self.declared = declared
        self.rounding = rounding

    def same_family(self, answer: Answer, gold: Answer) -> bool:
        """`same`, up to the names of free parameters."""
        if self.same(answer, gold):
            return True
        return any(
            self.same(renamed(answer, names), gold)
            for names in renamings(answer, gold, self.declared)
        )

    def same(self, answer: Answer, gold: Answer) -> bool:
        self.budget.spend(20)
        if answer == gold:
            return True
        if isinstance(answer, Quantity) and isinstance(gold, Quantity):
            return same_quantity(answer, gold, self.rounding, self.budget)
        regional = describes_region(answer) or describes_region(gold)
        if regional and same_region(answer, gold, self.rounding, self.budget):
            return True
        if isinstance(answer, Choice) or isinstance(gold, Choice):
            return self.same_choice(answer, gold)
        if isinstance(answer, Listing) or isinstance(gold, Listing):
            return self.same_listing(answer, gold)
        if isinstance(answer, Record) or isinstance(gold, Record):
            return self.same_record(answer, gold)
        if isinstance(answer, Named) or isinstance(gold, Named):
            return self.same_named(answer, gold)
        return self.same_plain(answer, gold)

    def in_order(self, answers: Sequence[Answer], golds: Sequence[Answer]) -> bool:
        return len(answers) == len(golds) and all(map(self.same, answers, golds))

    def same_plain(self, answer: Answer, gold: Answer) -> bool:
        match answer, gold:
            case Ratio(), Ratio():
                return same_ratio(answer, gold, self.budget)
            case Ratio((top, bottom), half_day=""), Quantity() if bottom.text[:1] != "0":
                return self.same(Quantity(divide(top, bottom)), gold)
            case Quantity(), Ratio((top, bottom), half_day="") if bottom.text[:1] != "0":
                return self.same(answer, Quantity(divide(top, bottom)))
            case Relation(), Relation():
                return same_relation(answer, gold, self.rounding, self.budget)
            case Relation((*_, result)), Quantity():
                is_dear = variables(result) or BINDERS & operations(answer.sides[0])
                if is_dear and not self.could_end_in(result, gold):
                    return False  # and the working need not be checked
                stated = stated_value(answer, self.budget, is_gold=False)
                return stated is not None and self.same(stated, gold)
            case Quantity(value), Relation():
                if stated := stated_value(gold, self.budget, is_gold=True):
                    return self.same(answer, stated)
                graph = Relation((symbol("y"), value), ("=",))
                return variables(value) == {"x"} and self.same_plain(graph, gold)
            case Matrix(rows), Matrix(gold_rows):
                return self.in_order(rows, gold_rows)
            case Ordered(items), Ordered(golds):
                return self.in_order(items, golds)
            case Ordered() | Matrix(), Ordered() | Matrix():
                left, right = ([_as_row(e) for e in _entries(side)] for side in (answer, gold))
                return self.in_order(left, right)
            case (Interval(_, _, True, True), Matrix()) | (Matrix(), Interval(_, _, True, True)):
                return self.same(_as_row(answer), _as_row(gold))
            case SetOperation(sign, items), SetOperation(gold_sign, golds) if sign == gold_sign:
                return self.in_order(items, golds) or (
                    sign != "∖" and pair_off(items, golds, self.same)
                )
        return False

    def could_end_in(self, result: Node, gold: Quantity) -> bool:
        is_decimal = any("." in part.text for part in walk(result))
        return is_decimal or self.same(Quantity(result), gold)

    def same_choice(self, answer: Answer, gold: Answer) -> bool:
        letters = option_letter(answer), option_letter(gold)
        if all(letters) and letters[0] != letters[1]:
            return False
        if all(letters) and type(answer) is not type(gold):
            return True
        left, right = (s.content if isinstance(s, Choice) else s for s in (answer, gold))
        return self.same(left, right)

    def same_listing(self, answer: Answer, gold: Answer) -> bool:
        match answer, gold:
            case Listing(items, joint), Listing(golds, gold_joint):
                joints = {joint, gold_joint}
                are_conditions = describes_region(gold) or "if" in joints
                if are_conditions and "or" in joints and len(joints) > 1:
                    return False
                is_sequence = joints == {","} and all(isinstance(item, Words) for item in golds)
                if is_sequence or ELLIPSIS in golds or "if" in joints:
                    return self.in_order(items, golds)
                return pair_off(items, golds, self.same_family)
            case Listing((item,), "set"), _:
                return not describes_region(gold) and self.same(item, gold)
            case _, Listing((item,), "set"):
                return not describes_region(answer) and self.same(answer, item)
            case Listing((Quantity(value) as item, Named(value=Quantity()) | Record()), "if"), _:
                return not variables(value) and self.same(item, gold)  # 5 when x = 2
            case Listing(items, "or"), Quantity():  # one value in two forms
                if value_given := one_value(items, self.budget):
                    return self.same(value_given, gold)
                return all(self.same(item, gold) for item in items)
            case Quantity(), Listing(golds, "or"):
                if value_wanted := one_value(golds, self.budget):
                    return self.same(answer, value_wanted)
                exactly = Matcher(self.budget, self.declared, Rounding("exact"))
                return all(exactly.same(answer, item) for item in golds)
            case Listing(items, joint), Record(fields) if joint != "if" and _are_roots(fields):
                return pair_off(items, [_as_root(field) for field in fields], self.same)
            case Listing(items, "," | "and"), Record(fields):
                return self.in_order(items, fields) or self.in_order(items, _usual_order(fields))
            case Record(fields), Listing(golds, joint) if joint != "if" and _are_roots(fields):
                return pair_off([_as_root(field) for field in fields], golds, self.same)
            case Record(fields), Listing(golds, "," | "and"):
                return pair_off(fields, golds, self.same)
            case Ordered(items), Listing(golds, ","):
                return self.in_order(items, golds)
            case Listing(items, ","), Ordered(golds):
                return not self.could_be_interval(gold) and self.in_order(items, golds)
            case Listing(items, ","), Relation(sides, ("<", "<", *more)):  # a ranking
                is_ranking = set(more) <= {"<"} and all(side.op == "symbol" for side in sides)
                return is_ranking and items == tuple(map(Quantity, sides))
            case Listing(items, "," | "and"), Words((letters,)):  # several options: A, C and AC
                return [option_letter(item) for item in items] == list(letters.upper())
            case Words((letters,)), Listing(golds, "," | "and"):
                return [option_letter(item) for item in golds] == list(letters.upper())
            case Named(value=value), _:
                return self.same(value, gold)
            case _, Named(value=value):
                return self.same(answer, value)
        return False

    def could_be_interval(self, pair: Answer) -> bool:
        match pair:
            case Ordered((Quantity(low), Quantity(high))):
                width = constant_value(subtract(high, low), self.budget)
                return width is None or width > 0
        return False

    def same_record(self, answer: Answer, gold: Answer) -> bool:
        match answer, gold:
            case Record(fields), Record(golds):
                if len(golds) == 2 and _are_roots(fields) and _are_roots(golds):
                    fields, golds = (tuple(map(_as_root, side)) for side in (fields, golds))
                return pair_off(fields, golds, self.same_field)
            case Record(fields), Ordered() | Matrix():
                return self.in_order(_usual_order(fields), _entries(gold))
            case Ordered() | Matrix(), Record(golds):
                return self.in_order(_entries(answer), _usual_order(golds))
        return False

    def same_field(self, answer: Named, gold: Named) -> bool:
        return names_agree(answer.name, gold.name) and self.same(answer, gold)

    def same_named(self, answer: Answer, gold: Answer) -> bool:
        if isinstance(answer, Named) and isinstance(gold, Named):
            value = _with_arguments_of(gold, answer)
            if _can_be_same_thing(answer, gold) and self.same(value, gold.value):
                return True
            equations = answer.equation, gold.equation
            return bool(equations[0] and equations[1] and self.same(equations[0], equations[1]))
        named, other = (answer, gold) if isinstance(answer, Named) else (gold, answer)
        assert isinstance(named, Named)
        meaning = named.value
        if isinstance(other, Relation) and named.equation:
            meaning = named.equation
        elif isinstance(other, Relation) and describes_region(named):
            return False  # the regions were compared already, together with their unknowns
        elif named.name in free_letters(meaning):
            return False  # `x = 2x + 1` is an equation, and names nothing
        elif len(named.arguments) == 1 and named.arguments[0] not in free_letters(other):
            usual = sorted(_USUAL_ARGUMENTS & free_letters(other) - free_letters(meaning))
            meaning = renamed(meaning, dict(zip(named.arguments, usual, strict=False)))
        return self.same(meaning, gold) if named is answer else self.same(answer, meaning)


def _can_be_same_thing(answer: Named, gold: Named) -> bool:
    names = answer.name, gold.name
    if not any(name[0] == "§" for name in names) and names[0].count("'") != names[1].count("'"):
        return False  # a function is not its derivative
    if answer.arguments and gold.arguments:
        are_rivals = names[0] != names[1] and any({*names} <= {*kin} for kin in _RIVAL_FUNCTIONS)
        return len(answer.arguments) == len(gold.arguments) and not are_rivals
    is_graph = "y" in (name.rstrip("'") for name in names) and (answer.arguments or gold.arguments)
    return bool(is_graph) or names_agree(answer.name, gold.name)


def _with_arguments_of(gold: Named, answer: Named) -> Answer:
    """The answer's value in the gold's variables. A letter that is displaced takes a free one."""
    names = dict(zip(answer.arguments, gold.arguments, strict=False))
    displaced = {new: f"{new}*" for new in names.values() if new not in names}
    return renamed(answer.value, names | displaced)


def _entries(answer: Answer) -> Sequence[Answer]:
    """The items of a tuple, the entries of a vector, or the rows of a matrix."""
    if isinstance(answer, Ordered):
        return answer.items
    assert isinstance(answer, Matrix)
    is_vector = len(answer.rows) == 1 or all(len(row.items) == 1 for row in answer.rows)
    return [entry for row in answer.rows for entry in row.items] if is_vector else answer.rows


def _as_row(answer: Answer) -> Answer:
    """Beside a matrix, `[1, 2]` is a row and no interval."""
    match answer:
        case Interval(low, high, True, True):
            return Ordered((Quantity(low), Quantity(high)))
    return answer


def _are_roots(fields: Sequence[Named]) -> bool:
    """`x_1 = 2, x_2 = 3` lists the values of one unknown, numbered in no particular order."""
    return {stem(field.name) for field in fields} in ({"x"}, {"z"})


def _as_root(field: Named) -> Named:
    return Named(stem(field.name), field.value)


def _usual_order(fields: Sequence[Named]) -> Sequence[Named]:
    """`y = 2, x = 1` is the point (1, 2). Other names keep the order in which they stand."""
    names = {field.name for field in fields}
    is_usual = any(names <= set(order) for order in _USUAL_ORDERS)
    is_numbered = len({stem(name) for name in names}) == 1
    if is_usual or is_numbered:
        return sorted(fields, key=lambda field: (len(field.name), field.name))
    return fields
