"""Parse one normalised expression into a tree, whole or not at all."""

import re
from collections.abc import Callable
from functools import lru_cache

from assay.verify.limits import MAX_NESTING
from assay.verify.parse.commands import ACCENTS, FUNCTIONS
from assay.verify.parse.tokens import LETTER, NotMath, tokenise
from assay.verify.parse.tree import (
    INFINITY,
    Node,
    apply,
    divide,
    number,
    operations,
    subtract,
    symbol,
    variables,
)

_LETTER = re.compile(f"[{LETTER}]")
_NUMERAL = re.compile(r"\.?[0-9]")
_is_atom = re.compile(f"[0-9]+|[{LETTER}]").fullmatch
_CLOSERS = {"(": ")", "{": "}", "[": "]", "⌊": "⌋", "⌈": "⌉", "|": "|"}
_BRACKET_FUNCTIONS = {"⌊": "floor", "⌈": "ceil", "|": "abs"}
_POSTFIX = {"!": "factorial", "°": "degrees", "%": "percent"}
_INFIX = ("\\pmod", "\\mod", "\\choose")
_BIG_OPERATORS = ("\\sum", "\\prod", "\\int", "\\lim")


# An equation is read whole and side by side, and the members of lists recur.
@lru_cache(maxsize=1024)
def parse(text: str) -> Node:
    """The tree of an expression. Raises `NotMath` rather than read a fragment."""
    if _is_atom(text):
        return _atom(text)
    parser = _Parser(tokenise(text))
    node = parser.expression()
    if parser.peek():
        raise NotMath(parser.peek())
    return node


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[str]) -> None:
        self.pending = tokens[::-1]
        self.depth = 0
        self.in_bars = False
        self.in_integral = False

    def peek(self, ahead: int = 0) -> str:
        return self.pending[-1 - ahead] if ahead < len(self.pending) else ""

    def take(self) -> str:
        if not self.pending:
            raise NotMath("the expression ends early")
        return self.pending.pop()

    def accept(self, *tokens: str) -> str:
        pending = self.pending
        return pending.pop() if pending and pending[-1] in tokens else ""

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise NotMath(f"expected {token}")

    def expression(self) -> Node:
        # Most groups hold one token, which need not go down through every level.
        if self.peek(1) == "}" and _is_atom(self.peek()) and self.depth < MAX_NESTING:
            return _atom(self.take())
        terms = [self.term()]
        while self.peek() in ("+", "-"):
            terms.append(self.term())
        node = _joined("add", terms)
        if infix := self.accept(*_INFIX):
            return apply("binom" if infix == "\\choose" else "modulo", node, self.term())
        return node

    def term(self) -> Node:
        factors = [self.signed(self.juxtaposed)]
        signs = ["*", "/", "⨯", ":"]
        while sign := self.accept(*signs):
            if sign == ":":
                signs.pop()  # one colon divides, but two make a ratio
            if sign == "*":
                factors.append(self.signed(self.juxtaposed))
            elif sign == "⨯":
                factors = [_cross(_joined("mul", factors), self.signed(self.juxtaposed))]
            elif _is_numeral(factors[-1]) and _NUMERAL.match(self.peek()):
                # `1/2x` is half of x, while `a/2b` divides by 2b.
                factors.append(apply("inv", self.power()))
                factors += [self.juxtaposed()] if self.starts_factor() else []
            else:
                factors.append(apply("inv", self.signed(self.juxtaposed)))
        return _joined("mul", factors)

    def signed(self, operand: Callable[[], Node]) -> Node:
        negative = False
        while sign := self.accept("+", "-"):
            negative ^= sign == "-"
        return apply("neg", operand()) if negative else operand()

    def juxtaposed(self, in_argument: bool = False) -> Node:
        factors = [self.mixed_number()]
        while self.starts_factor():
            if in_argument and (self.peek()[1:] in FUNCTIONS or self.peek() in ("(", "[")):
                break
            # `x2` has lost a sign or a subscript, but `n2^n` is a product.
            is_power = factors[-1].op == "symbol" and self.peek() != "1" and self.peek(1) == "^"
            follows_atom = factors[-1].op in ("number", "symbol") and not is_power
            if _NUMERAL.match(self.peek()) and follows_atom:
                raise NotMath("a numeral follows without an operator")
            factors.append(self.power())
        return _joined("mul", factors)

    def starts_factor(self) -> bool:
        token = self.peek()
        if token == "|":
            return not self.in_bars
        if token in _INFIX or (token == "d" and self.in_integral):
            return False
        return token in _CLOSERS or token[:1].isalnum() or token[:1] in ("\\", "∠", "△")

    def mixed_number(self) -> Node:
        whole = self.power()
        if not (whole.text.isdigit() and self.peek() == "\\frac"):
            return whole
        fraction = self.power()
        bare = fraction.args[0] if fraction.op in ("degrees", "percent") else fraction
        if bare.op == "mul":
            top, bottom = bare.args[0].text, bare.args[1].args[0].text
            if top.isdigit() and bottom.isdigit() and int(top) < int(bottom):
                total = Node("add", (whole, bare), "mixed")
                return total if bare is fraction else apply(fraction.op, total)
        return apply("mul", whole, fraction)

    def power(self) -> Node:
        outer_depth = self.depth
        node = self.primary()
        while sign := self.accept("^", "!", "°", "%"):
            self.descend()
            if sign == "^":
                node = apply("pow", node, self.exponent())
            elif sign == "!" and self.accept("!"):
                node = apply("factorial2", node)
            else:
                node = apply(_POSTFIX[sign], node)
        self.depth = outer_depth
        return node

    def exponent(self) -> Node:
        node = self.signed(self.argument)
        if self.accept("^"):
            self.descend()
            return apply("pow", node, self.exponent())
        return node

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise NotMath("nested too deeply")

    def argument(self, one_digit: bool = False) -> Node:
        """What a command applies to: a group, or a single token as in `\\frac12`."""
        if one_digit and len(self.peek()) > 1 and self.peek().isdigit():
            digits = self.take()
            self.pending.append(digits[1:])
            return number(digits[0])
        return symbol(self.take()) if _LETTER.fullmatch(self.peek()) else self.primary()

    def primary(self) -> Node:
        self.descend()
        node = self.starting_with(self.take())
        self.depth -= 1
        return node

    def starting_with(self, token: str) -> Node:
        if _NUMERAL.match(token):
            digits, _, exponent = token.lower().partition("e")
            if not exponent:
                return number(digits)
            return apply("mul", number(digits), apply("pow", number(10), number(exponent)))
        if token in _CLOSERS:
            return self.group(token)
        if _LETTER.fullmatch(token):
            return self.named(token)
        if token == "∞":
            return INFINITY
        if token == "\\frac":
            return divide(self.argument(one_digit=True), self.argument(one_digit=True))
        if token == "\\binom":
            return apply("binom", self.argument(one_digit=True), self.argument(one_digit=True))
        if token == "\\sqrt":
            index = self.enclosed("]")[0] if self.accept("[") else number(2)
            return apply("pow", self.argument(), apply("inv", index))
        if token[1:] in FUNCTIONS:
            return self.function(token[1:])
        if token in _BIG_OPERATORS:
            return self.big_operator(token[1:])
        if token[1:] in ACCENTS:
            return self.named(f"{token}{{{self.verbatim()}}}")
        if token in ("∠", "△"):
            while _LETTER.fullmatch(self.peek()) or self.peek().isdigit() or self.peek() == "_":
                token += self.verbatim() if self.accept("_") else self.take()
            return symbol(token)
        if token.startswith("\\frac"):  # a derivative, which only its like can match
            return symbol(re.sub("[ §{}]", "", token))
        raise NotMath(token)

    def enclosed(self, closer: str, several: bool = False) -> list[Node]:
        outer, self.in_bars = self.in_bars, closer == "|"
        items = [self.expression()]
        while several and self.accept(","):
            items.append(self.expression())
        self.expect(closer)
        self.in_bars = outer
        return items

    def group(self, opener: str) -> Node:
        (node,) = self.enclosed(_CLOSERS[opener])
        if opener in _BRACKET_FUNCTIONS:
            return apply(_BRACKET_FUNCTIONS[opener], node)
        # Square brackets that group nothing are the old sign for the integer part.
        needless = node.op == "symbol" or (node.op != "add" and "inv" in operations(node))
        return apply("floor", node) if opener == "[" and needless and self.peek() != "^" else node

    def verbatim(self) -> str:
        """The text of a subscript or an accent's argument."""
        if not self.accept("{"):
            return self.take()
        text = ""
        while text.count("{") > text.count("}") or not self.accept("}"):
            text += self.take()
        if not text:
            raise NotMath("empty group")
        return text

    def named(self, name: str) -> Node:
        if name == "C" and (binomial := self.binomial_coefficient()):
            return binomial
        while mark := self.accept("_", "'"):
            name += mark + (self.verbatim() if mark == "_" else "")
        # `f(a+b)`, `P(x)`, `y(0)` and `d(a,b)` are calls, but `π(3)` and `n(n+1)` are products.
        argument, after = self.peek(1), self.peek(2)
        is_call = after == "," or (after == ")" and (name[0].isupper() or argument == "0"))
        if self.peek() == "(" and (name[0] in "fg" or "'" in name or is_call):
            self.take()
            args = tuple(self.enclosed(")", several=True))
            return (
                Node("binom", args) if (name, len(args)) == ("C", 2) else Node("call", args, name)
            )
        return symbol(name)

    def binomial_coefficient(self) -> Node | None:
        """`C_n^k`, if both scripts follow."""
        if not {"_", "^"} <= set(ahead := self.pending[-24:]) or ahead[-1] not in ("_", "^"):
            return None
        before = self.pending.copy()
        scripts = self.scripts()
        if len(scripts) == 2:
            return apply("binom", scripts["_"], scripts["^"])
        self.pending = before
        return None

    def scripts(self, one_digit: bool = False) -> dict[str, Node]:
        found: dict[str, Node] = {}
        while self.peek() in {"_", "^"} - found.keys():
            mark = self.take()
            operand_follows = self.peek(1)[:1].isalnum() or self.peek(1) in ("(", "{")
            found[mark] = self.argument(one_digit and not (self.peek() == "10" and operand_follows))
        return found

    def function(self, name: str) -> Node:
        scripts = self.scripts(one_digit=True)
        if scripts.get("^") == apply("neg", number(1)) and f"arc{name}" in FUNCTIONS:
            name = f"arc{name}"
            del scripts["^"]
        if opener := self.accept("(", "{", "[", "⦃"):
            args = self.enclosed(_CLOSERS.get(opener, "⦄"), several=True)
        else:
            args = [self.signed(lambda: self.juxtaposed(in_argument=True))]
        if len(args) > 1 and name not in ("max", "min", "gcd", "lcm"):
            raise NotMath(f"{name} takes one argument")
        if len(args) == 1 and name in ("max", "min", "gcd", "lcm"):
            raise NotMath(f"{name} takes several arguments")
        if name == "lg" or (name == "log" and "_" in scripts):
            node = divide(apply("ln", *args), apply("ln", scripts.pop("_", number(10))))
        else:
            node = apply(name, *args)
        if "_" in scripts:
            raise NotMath(f"{name} takes no subscript")
        return apply("pow", node, scripts["^"]) if "^" in scripts else node

    def big_operator(self, name: str) -> Node:
        if name == "int":
            bounds = self.scripts()
            outer, self.in_integral = self.in_integral, True
            body = self.expression()
            self.in_integral = outer
            self.expect("d")
            if len(bounds) != 2:
                raise NotMath("an indefinite integral")
            return apply(name, symbol(self.take()), body, bounds["_"], bounds["^"])
        self.expect("_")
        self.expect("{")
        variable = symbol(self.take())
        self.expect("→" if name == "lim" else "=")
        limits = self.enclosed("}")
        if name != "lim":
            self.expect("^")
            limits.append(self.argument())
        body = self.term()
        if any(variable.text in letter.partition("_")[2] for letter in variables(body)):
            raise NotMath("the terms of an unknown sequence")
        return apply(name, variable, body, *limits)


def _atom(token: str) -> Node:
    return number(token) if token.isdigit() else symbol(token)


def _joined(op: str, nodes: list[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else apply(op, *nodes)


def _cross(left: Node, right: Node) -> Node:
    """A stand-in for the cross product, which changes sign with either factor or their order."""
    squares = (apply("pow", side, number(2)) for side in (left, right))
    return apply("mul", left, right, subtract(*squares), symbol("⨯"))


def _is_numeral(node: Node) -> bool:
    return (node.args[0] if node.op == "neg" else node).op == "number"
