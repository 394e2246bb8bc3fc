"""Remove clauses that only say what a letter ranges over: `, k∈ℤ`, `for some integer t`."""

import re
from typing import NamedTuple

from assay.verify.parse.tokens import LETTER

_DOMAINS = {
    "integer": "ℤ",
    "natural": "ℕ",
    "rational": "ℚ",
    "real": "ℝ",
    "complex": "ℂ",
    "positive": "+",
    "negative": "-",
    "nonnegative": "0+",
    "nonzero": "≠0",
}
_NOUNS = "|".join([*_DOMAINS, "constant", "number", "parameter", "value"])
_GLUE = "for|all|some|any|every|each|where|with|is|are|being|an|and|in|arbitrary|of|the"
_NUMBER_SET = r"[ℝℤℕℚℂ](?:[_^]\{? ?(?:[+*]|[>≥]? ?[01]) ?\}?)?"
_VARIABLE = rf"(?<![{LETTER}\\])[{LETTER}](?:_\{{?\d\}}?)?(?![{LETTER}])"
_ITEM = rf"§?(?:(?:{_NOUNS})s?|{_GLUE})\b|§?{_VARIABLE}|∈ ?{_NUMBER_SET}|{_NUMBER_SET}|[∀, ]"
_CLAUSE = re.compile(
    rf"(?P<lead>[,;|:(]|(?<![{LETTER}§])(?=§?(?:for|where|with)\b)|(?=∀))"
    rf"(?P<body>(?:{_ITEM}|(?!)){{1,60}}+)"
    r"(?P<bound>[≥>] ?[01](?![\d.]) ?)?"
    r"(?P<end>\)|(?=⦄|;|or\b|$))"
)
_HINT = re.compile(r"[ℝℤℕℚℂ∀]|(?<![A-Za-z])(?:for|where|with|[Aa]ll|constants?|integers?)\b|n ?≥")
_INTEGERS = frozenset("kmn")  # by custom, so saying so adds nothing
_OPENING = re.compile(r"^(?:§?for )?§?(?:all|any|every) (?:§?integers? ?)?(?=[kmn] ?[<>≤≥])", re.I)
_DECLARES = re.compile(rf"∈|∀|\b(?:{_NOUNS})s?\b|\ball\b")


class Declarations(NamedTuple):
    """`essential` is set when the range is part of the answer, as in `0 < x < 3, x∈ℤ`."""

    letters: frozenset[str] = frozenset()
    domains: frozenset[str] = frozenset()
    essential: bool = False

    def agrees_with(self, other: "Declarations") -> bool:
        one_is_silent = not (self.domains and other.domains)
        if one_is_silent and not (self.essential or other.essential):
            return True
        return self.domains == other.domains


def split_declarations(text: str) -> tuple[str, Declarations]:
    """The text without its declarations, and what they declared."""
    if not _HINT.search(text):
        return text, Declarations()
    text = re.sub(r"non-§?(?=negative|zero)", "non", _OPENING.sub("", text))
    letters: set[str] = set()
    domains: set[str] = set()

    def remove(clause: re.Match[str]) -> str:
        body, before = clause["body"].replace("§", ""), text[: clause.start()]
        declared = {re.sub("[{}]", "", name) for name in re.findall(_VARIABLE, body)}
        # The problem has fixed where a sequence starts, and what a function's domain is.
        is_index = declared == {"n"} and re.search(r"_\{?n|\(n\)", before)
        is_argument = re.search(r"all|∀", body) and any(f"({n})" in before for n in declared)
        is_domain = clause["bound"] and (is_index or is_argument)
        if (clause["lead"] == "(") != (clause["end"] == ")") or not before.strip(" ⦃"):
            return clause[0]
        if not (is_domain or (_DECLARES.search(body) and not clause["bound"])):
            return clause[0]
        if not all(name[0] in before for name in declared - {"a"}):
            return clause[0]
        letters.update(name for name in declared if name[0] in before)
        domains.update(_domains(body))
        return " "

    rest = _CLAUSE.sub(remove, text).strip(" ,;")
    bounded = not letters or any(
        re.search(rf"[<>≤≥≠] ?{name}|{name} ?[<>≤≥≠∈]", rest) for name in letters - _INTEGERS
    )
    essential = bool(domains - {"ℝ"}) and bounded and bool(re.search("[<>≤≥≠∈]", rest))
    return rest, Declarations(frozenset(letters), frozenset(domains), essential)


def _domains(clause: str) -> set[str]:
    found = {sign for word, sign in _DOMAINS.items() if re.search(rf"\b{word}", clause)}
    found |= set(re.findall("[ℝℤℕℚℂ+]", re.sub("[*>≥]", "+", clause)))
    # Books disagree on whether 0 is natural, so these are all one range.
    if "ℕ" in found or ("ℤ" in found and found & {"+", "0+"}):
        return found - {"ℤ", "+", "0+"} | {"ℕ"}
    return found
