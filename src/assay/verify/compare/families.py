"""Which letters of an answer are free parameters, whose names do not matter."""

from collections.abc import Iterator
from itertools import permutations

from assay.verify.parse.tree import PI, Node, variables, walk
from assay.verify.read.answers import Answer, Named, Ordered, Quantity, Record, parts

_MOST_PARAMETERS = 4
_INTEGER_LETTERS = frozenset("klmn")


def renamings(answer: Answer, gold: Answer, declared: frozenset[str]) -> Iterator[dict[str, str]]:
    """Each way to give the answer's parameters the names that the gold uses."""
    if not (gold_letters := free_letters(gold)) or not (letters := free_letters(answer)):
        return
    named = [part for side in (answer, gold) for part in parts(side) if isinstance(part, Named)]
    arguments = {argument for part in named for argument in part.arguments}
    ours, theirs = letters - arguments, gold_letters - arguments
    if ours == theirs or not 0 < len(ours) == len(theirs):
        return
    # In `f(x) = ax + b` every other letter is a constant, and in `(k, 2k)` the one letter is free.
    defines_function = any(part.arguments and "_" not in part.name for part in named)
    defines_function &= not (ours | theirs) & set("xy")
    are_tuples = all(isinstance(side, Ordered | Record) for side in (answer, gold))
    is_family = are_tuples and len(ours) == 1 and ours | theirs <= _INTEGER_LETTERS | {"t"}
    if not (defines_function or is_family):
        ours, theirs, shared = ours - theirs, theirs - ours, ours & theirs
        periodic = _is_periodic(gold)
    if len(ours) > _MOST_PARAMETERS:
        return
    for order in permutations(sorted(theirs)):
        names = dict(zip(sorted(ours), order, strict=True))
        if (
            defines_function
            or is_family
            or all(
                old in declared
                or new in declared
                or (periodic and {old, new} <= _INTEGER_LETTERS)
                or ((shared or arguments) and _is_constant(old, new))
                for old, new in names.items()
            )
        ):
            yield names


def free_letters(answer: Answer) -> set[str]:
    if isinstance(answer, Quantity):
        return variables(answer.value)
    return set().union(*(variables(part) for part in parts(answer) if isinstance(part, Node)))


def _is_periodic(answer: Answer) -> bool:
    """True of `kπ/2`, but not of `π/n`, `πn²` or `πrn`, where the problem has given `n`."""
    counted = [p for p in parts(answer) if isinstance(p, Node) and variables(p) & _INTEGER_LETTERS]
    nodes = [node for part in counted for node in walk(part)]
    return (
        PI in nodes
        and all(variables(part) <= _INTEGER_LETTERS for part in counted)
        and not any(node.op in ("inv", "pow") and variables(node.args[0]) for node in nodes)
    )


def _is_constant(old: str, new: str) -> bool:
    """Constants of integration: `C`, `c`, `K`, `C_1`."""
    return {old[0], new[0]} <= set("CcK")
