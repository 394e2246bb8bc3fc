"""Expression trees."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

CONSTANTS = frozenset({"π", "e", "i"})
# Their first argument is the variable that they bind, and their second the body.
BINDERS = frozenset({"sum", "prod", "int", "lim"})


class Node(NamedTuple):
    """An operation on `args`. `text` holds a numeral, or the name of a symbol or function."""

    op: str
    args: tuple["Node", ...] = ()
    text: str = ""


def apply(op: str, *args: Node) -> Node:
    return Node(op, args)


def number(digits: str | int) -> Node:
    return Node("number", (), str(digits))


def symbol(name: str) -> Node:
    return Node("symbol", (), name)


def subtract(left: Node, right: Node) -> Node:
    return apply("add", left, apply("neg", right))


def divide(top: Node, bottom: Node) -> Node:
    return apply("mul", top, apply("inv", bottom))


INFINITY = Node("infinity")
NEGATIVE_INFINITY = apply("neg", INFINITY)
PI = symbol("π")


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += node.args


def operations(node: Node) -> set[str]:
    return {part.op for part in walk(node)}


def variables(node: Node) -> set[str]:
    """The names of the free variables."""
    if node.op == "symbol":
        return {node.text} - CONSTANTS
    found: set[str] = set()
    for arg in node.args:
        if arg.op != "number":
            found |= variables(arg)
    return found - {node.args[0].text} if node.op in BINDERS else found


def rename(node: Node, names: Mapping[str, str]) -> Node:
    return substitute(node, {old: symbol(new) for old, new in names.items()})


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    if node.op == "symbol":
        return values.get(node.text, node)
    return node._replace(args=tuple(substitute(arg, values) for arg in node.args))
