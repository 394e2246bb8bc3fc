"""The lettered options of a multiple-choice problem."""

import re
from dataclasses import dataclass
from functools import lru_cache

from assay.curate.text.patterns import verbose

_FONT = r"\\(?:text|math)(?:bf|rm|it|sf)?[ ]?\{[ ]?"
_LABEL = verbose(
    rf"""
      {_FONT} \(?[ ]? (?P<font>[A-J]) [ ]?[).] (?:\\[ ]|[ ~]){{0,3}} \}}
    | \( {_FONT} (?P<inner>[A-J]) [ ]?\}} \)
    | (?<![\w\\']) [(（] [ ]? (?P<round>[A-Ja-j]) [ ]? [)）]
    | (?<=\d) \( (?P<tight>[B-J]) \)
    | (?<![^\s;,:$'）。？，；\u4e00-\u9fff]) (?P<bare>[A-J]) (?: [.)、:．] | [ ]\) )
    | (?<![^\s;,:]) (?P<small>[a-j]) [ ]? \)
    | (?<=\n) (?P<line>[A-E]) (?=[ ])
    """,
    opens=r"[\\(（A-Ja-j] (?<![a-z][a-j])",
)
_SPACING = re.compile(r"\\q?quad|\\[ ,;:!\\]|\\hspace\{[^{}]*\}|~|&|\\end\{\w+\}|\\\]")
_HAS_THIRD = re.compile(r"C[ }]?[).）、:．]|c[ }]?[).）、:．]|\nC |\n\(B\) ")
_LEAD_IN = re.compile(r"(?:The options|Options|Answer Choices): *(?:A \) *|\[')?\Z")
MIN_OPTIONS = 3


@dataclass(frozen=True)
class Choices:
    stem: str
    options: dict[str, str]


def _content(text: str) -> str:
    """An option's text, out of whatever math mode the list was written in."""
    text = _SPACING.sub(" ", text.strip().split("\n\n")[0]).replace(r"\$", "\0")
    return " ".join(text.replace("$", " ").replace("\0", r"\$").split()).strip(".,; ").rstrip("\\ ")


def _closes_a_bracket(problem: str, label: re.Match[str]) -> bool:
    before = problem[max(0, label.start() - 30) : label.start()]
    return label[0].endswith(")") and before.rfind("(") > max(before.rfind(")"), before.rfind("\n"))


# The judge and the audit each ask about every row of a batch.
@lru_cache(maxsize=2048)
def parse_choices(problem: str) -> Choices | None:
    """The last run of A, B, C... in one style, if it ends the problem."""
    if not _HAS_THIRD.search(problem):
        return None
    runs: dict[str, list[re.Match[str]]] = {}
    best: list[re.Match[str]] = []
    for label in _LABEL.finditer(problem):
        kind = label.lastgroup or ""
        if kind in ("bare", "small") and _closes_a_bracket(problem, label):
            continue
        letter = label[kind].upper()
        style = "bracketed" if kind in ("font", "inner", "round", "tight") else kind
        run = runs.setdefault(style, [])
        if letter == "A":
            run = runs[style] = [label]
        elif run and ord(letter) - ord("A") == len(run):
            run.append(label)
        # Two are enough where each has a line, as options from a column do.
        on_lines = len(run) == 2 and all(
            each[0] in ("(A)", "(B)") and problem[each.start() - 1] == "\n" for each in run
        )
        if len(run) >= MIN_OPTIONS or on_lines:
            best = run
    ends = [label.start() for label in best[1:]] + [len(problem)]
    texts = [problem[label.end() : end] for label, end in zip(best, ends, strict=False)]
    # Some files print a Python list, and some label each option twice.
    texts = [re.sub(r"'(?:, '|\])\Z", "", text) for text in texts]
    texts = [re.sub(r"^ ?[A-J] ?\) ", "", text) for text in texts]
    options = dict(zip("ABCDEFGHIJ", map(_content, texts), strict=False))
    # A question among or after them means that the letters label conditions or people.
    if (
        not best
        or not all(options.values())
        or any(re.search(r"\w ?\?(?!\d)", text) for text in texts)
    ):
        return None
    if best[0][best[0].lastgroup or 0].islower() and len(best) < 4:
        return None
    if re.search(r"\b(?:Find|Determine|Calculate|Compute|Prove)\b", texts[-1]):
        return None
    stem = _LEAD_IN.sub("", problem[: best[0].start()]).rstrip()
    if len(re.findall(r"(?<!\\)\$", stem)) % 2:
        stem = stem[:-1].rstrip() if stem.endswith("$") else stem + "$"
    return Choices(stem.removesuffix("$$") if stem.count("$$") % 2 else stem, options)
