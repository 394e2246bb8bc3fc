"""Read the values out of a sentence such as "Hence $x=1$ or $x=2$."."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from assay.curate.rules_judge.damage import is_placeholder
from assay.curate.text.formulas import ANY_MATH, MATH, math_body
from assay.curate.text.patterns import verbose

# Longer than any sentence that states an answer.
MAX_STATEMENT = 4000

_PLAIN_VALUE = r"""(?<![A-Za-z\d_.^/])
    (?: \([-\d.,;/ ]+[,;][-\d./ ]+\) | [-−]?\d+ (?:,\d{3}(?!\d)|[ ]\d{3}(?![\d,]))*
    (?:\.\d+)? (?:[ ]?[/:][ ]?\d+)* (?:%|!(?=[ .]))? ) (?![\d^])"""
_VALUE = re.compile(
    rf"""(?=[-−(\d$\\]|[a-zA-Z][ ]?=)
    (?: {MATH.pattern} | (?P<plain> (?:\b[a-zA-Z][ ]?=[ ]?)? {_PLAIN_VALUE} ) )""",
    MATH.flags,
)
_UNIT = r"(?!or\b|and\b|if\b|is\b|for\b|when\b|so\b|then\b|thus\b)[a-z]{1,12}"
_JOINT = "or|and|или|и|或|和"
_LIST_GAP = verbose(rf"(?:[ ]{_UNIT})? [\s,;、，]* (?: (?:{_JOINT}|or[ ]else) [\s,]* )?")
_JOINS = verbose(rf"[,;、，或和] | \b(?:{_JOINT})\b | ^\s*$")
_UNIT_SUFFIX = verbose(
    r"""(?<=[\d}a-z]) (?:[ ]|\\[ ,;]|~|\\quad)* (?: \(?(?:\\left\()?
      \\(?:mathrm|text|mbox|operatorname)[ ]?\{[ ~(]*(?![eiC]\})[A-Za-z][A-Za-z ./]*[).]*[ ]?\}
        (?:\^\{?-?\d\}?)? (?:\\right\)|\))? [ /]* ){1,3} \Z"""
)
_UPRIGHT = re.compile(r"\\(?:mathrm|text|mbox|operatorname)")
_STRAY_END = re.compile(r"\\(?:cdot|q?quad|,)?$|\.(?<=\}\.) \d{1,2}$")
_LAYOUT = verbose(
    r"""\\(?:begin|end)\{(?:aligned|align\*?|gathered|equation\*?|split)\} | &
      | \\text[ ]?\{[ .,;。]*\}
    | \\(?:displaystyle|therefore|blacksquare|qed) | \\tag\{[^{}]*\}"""
)
# No layout, list, step, unit or closing stop. Most formulas are such.
_ONE_PLAIN_VALUE = verbose(
    r"""[ ]*+ (?: [-+=<>^_/|!()\[\]{}\w ]++ | \.(?<!\}\.)(?=\d)
      | \\(?:frac|sqrt|pi|sin|cos|[lg]eq|circ|times|angle|(?:cdot|left|right)(?![ ]*+\Z))
      | (?!) )++"""
)
_STEP = re.compile(
    r"\\(?:Rightarrow|Leftrightarrow|Longrightarrow|Longleftrightarrow|implies|iff|therefore)\b|\\\\"
)
_TUPLE_BEFORE_TUPLE = re.compile(r"(\([^()]*[;,][^()]*\))\s*(?=\([^()]*[;,])")
_INDENT = re.compile(r"^\s*\\q?quad")
_ENDS_IN_THOUSANDS = re.compile(r"[^,]*(?<![\d.])\d{1,3}(?:,\d{3})+[\s.]*")
_NAME = re.compile(r"\\?[A-Za-z]+ ?[A-Z ]*(?:_\{?\w+\}?)?(?:\([a-z, ]+\))?")
_INDEX_OR_SPACE = re.compile(r"_\{?[\d, ]+\}?|\s")
_UNKNOWN_OR_TUPLE = re.compile(r"\\?[a-z]+|\([a-z,;]+\)")
_WORDS_IN_MATH = re.compile(r"\\text ?\{([^{}]*)\}")
_SENTENCE_GAP = r"""[.!?\n。] (?: (?<=[.!?]) (?<!i\.e\.) (?<!e\.g\.) \s+ (?=[^a-zа-я\s])
    | (?<=\n) \n? (?=[A-ZА-Я故]) | (?<=。) \s*+ (?!\Z) )"""
_SENTENCE = verbose(
    rf"""(?s) (?!\Z) (?: [^$\\.!?\n。]++ | {ANY_MATH} | (?!{_SENTENCE_GAP}) . | (?!) )*+
    (?: {_SENTENCE_GAP} | \Z )"""
)
_KNOWN_COMMAND = re.compile(
    r"\\(?:text|mathrm|operatorname|begin|end) ?\{[^{}]*\}|\\(?!alpha|beta|theta)[a-zA-Z]+"
)
_POLAR = {
    "Yes": verbose(
        r"(?i) yes(?:[,.]|\Z) | (?:it|they|there)[ ](?:can|could|is[ ]possible|exists?)\W*\Z"
    ),
    "No": verbose(
        r"""(?i) (?: no | (?:it|they|there|he|she)[ ](?: cannot
          | (?:can|could|does|do)[ ]not(?:[ ]exist)?
          | is[ ](?:im|not[ ])possible )(?=\W*\Z) ) (?:[,.]|\Z)"""
    ),
}
_QUALIFIER = verbose(
    r"""(?i) \b(?: no|not|never|if|when|whenever|for|except|excluding|unless|where|otherwise|but
      |than|less|more
    |between|from|up[ ]to|permutations?|even|odd|multiples?|divisible|form|all|any|every|powers?
    |such|either
    |yes|example|decreas\w+|increas\w+|million|thousand|billion|approximately|about|etc|cyclic
    |other )\b"""
)
# A pair of brackets with nothing of note inside is passed over in one step.
_BRACKET_OR_SEPARATOR = re.compile(r"\\[,;]|\{(?:[^][(){},;、=]*+\})?|\(|\[|\)|\]|\}|,|;|、|=")
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


def split_outside_brackets(latex: str, separators: str) -> list[str]:
    """`separators` are some of `,;、=`."""
    if (last := max(map(latex.rfind, separators))) < 0:
        return [latex]
    parts, depth, start = [], 0, 0
    for match in _BRACKET_OR_SEPARATOR.finditer(latex, 0, last + 1):
        if (sign := match[0]) in _DEPTH:
            depth += _DEPTH[sign]
        elif sign in separators and depth <= 0:
            parts.append(latex[start : match.start()])
            start = match.end()
    return [*parts, latex[start:]]


def tidy(latex: str) -> str:
    if _ONE_PLAIN_VALUE.fullmatch(latex):
        return " ".join(latex.split())
    latex = " ".join(_LAYOUT.sub(" ", latex).split()).strip(" .,;:。")
    if latex.endswith("\\right"):
        return latex + "."
    # Scans read a full stop as \cdot, and run the marks for a step into its formula.
    latex = _STRAY_END.sub("", latex).strip()
    may_have_unit = len(latex) < 400 and _UPRIGHT.search(latex)
    return _UNIT_SUFFIX.sub("", latex).strip() if may_have_unit else latex


def _members(latex: str) -> list[str]:
    """The values of one formula: those of its last step, split at commas and at "or"."""
    if _ONE_PLAIN_VALUE.fullmatch(latex):
        return [" ".join(latex.split())]
    if "\\begin{array}{l}" in latex and "\\left\\{" not in latex:
        latex = latex.replace("\\begin{array}{l}", "").replace("\\end{array}", "")
    latex = _LAYOUT.sub(" ", latex)
    if "\\begin" in latex:
        return [tidy(latex)]
    steps = [step for step in _STEP.split(latex) if step.strip(" .\n")]
    last = steps[-1] if steps else ""
    if "\\text" in last:
        last = re.sub(
            r"(?:\\q?quad\s*)?\\text ?\{\s*,?\s*(?:or|and|,)\s*\}(?:\s*\\q?quad)?", ",", last
        )
        if re.search(r"\}\s*[^\s.]", last):
            last = re.sub(r"^\s*\\text ?\{[^{}]*\}", "", last)
    if "," in last and _ENDS_IN_THOUSANDS.fullmatch(last):
        return [tidy(last)]
    last = _TUPLE_BEFORE_TUPLE.sub(lambda match: f"{match[1]},", last)
    members = (tidy(_INDENT.sub("", part)) for part in split_outside_brackets(last, ",;、"))
    return [
        member for member in members if member and not member.startswith(("\\forall", "\\square"))
    ]


@lru_cache(maxsize=256)
def _sides(member: str) -> tuple[str, ...]:
    exact = member.partition("\\approx")[0]
    return tuple(map(str.strip, split_outside_brackets(exact, "=") if "=" in exact else [exact]))


def result_of(member: str) -> str:
    """The right-hand end of a chain of equalities, less any rounded value after it."""
    return _sides(member)[-1]


def _named_result(member: str) -> str:
    """A chain's two ends where it starts with a name; an equation, such as a line's, whole."""
    sides = _sides(member)
    if len(sides) <= 2:
        return "=".join(filter(None, sides))
    if all(map(_NAME.fullmatch, sides[:-1])):
        return "=".join(sides)
    return f"{sides[0]}={sides[-1]}" if _NAME.fullmatch(sides[0]) else sides[-1]


def name_of(member: str) -> str:
    """What a value is given to: "x" for both `x=1` and `x_{2}=3`, and "" for a bare value."""
    sides = split_outside_brackets(member, "=") if "=" in member else []
    return _INDEX_OR_SPACE.sub("", sides[0]) if len(sides) > 1 else ""


def joined(members: Sequence[str]) -> str:
    """One answer from a list of values. Values of one unknown need not each repeat its name."""
    if len(members) == 1:
        return _named_result(members[0])
    names = {name_of(member) for member in members} - {""}
    unknown = names.pop() if len(names) == 1 else ""
    is_numbered = any("_" in member.partition("=")[0] for member in members)
    if _UNKNOWN_OR_TUPLE.fullmatch(unknown) and not is_numbered:
        return ", ".join(map(result_of, members))
    return ", ".join(map(_named_result, members))


def has_unknown(latex: str) -> bool:
    return bool(re.search(r"[a-zA-Z]|\\(?:alpha|beta|theta)", _KNOWN_COMMAND.sub("", latex)))


@dataclass(slots=True)
class Statement:
    text: str
    # Values that the sentence lists together, such as "1, 2 or 3", list by list.
    lists: list[list[str]]
    # The words outside the values.
    words: str
    # The answer exactly as written, where a box leaves no doubt of its bounds.
    exact: str | None = None
    # The words after a box carry more of the answer.
    is_partial: bool = False

    @classmethod
    def of(cls, answer: str, *, is_partial: bool = False) -> "Statement":
        return cls(answer, [[answer]], "", answer, is_partial)

    @property
    def values(self) -> list[str]:
        return [each for members in self.lists for each in members]

    @property
    def is_qualified(self) -> bool:
        """Whether words such as "except" or "for even" may carry part of the meaning."""
        return bool(_QUALIFIER.search(self.words))

    @property
    def answer(self) -> str | None:
        """The answer that it gives, if it gives exactly one."""
        words = self.text.strip(" .!\n")
        if self.exact:
            form = self.exact
        elif polar := next((word for word, said in _POLAR.items() if said.match(words)), None):
            form = polar
        elif not self.lists:
            form = words if re.fullmatch(r"[^\W\d]+", words) else ""
        else:
            form = joined(self.lists[0]) if len(self.lists) == 1 and not self.is_qualified else ""
        return None if is_placeholder(form) else form

    def leads_with(self, members: Sequence[str]) -> bool:
        """Whether all else is a remark in brackets, as in "37 (18 and 19)"."""
        return self.lists[:1] == [members] and bool(re.match(r"\s*(?:[a-z]+ )?\(", self.words))


def read_statement(text: str) -> Statement:
    if len(text) > MAX_STATEMENT:
        return Statement(text, [], "")
    lists: list[list[str]] = []
    words: list[str] = []
    position = 0
    for match in _VALUE.finditer(text):
        gap, body = text[position : match.start()], math_body(match)
        position = match.end()
        members = [body.replace(" ", "")] if match["plain"] else _members(body)
        words += [gap, *_WORDS_IN_MATH.findall(body)] if "\\text" in body else [gap]
        if not members:
            continue
        if lists and not gap.strip() and (members[0][0] in "=<>+" or lists[-1][-1][-1] in "=<>+-"):
            lists[-1][-1] += members[0]  # One formula, broken over two pairs of dollars.
            lists[-1] += members[1:]
        elif lists and len(gap) < 30 and _LIST_GAP.fullmatch(gap) and _JOINS.search(gap):
            lists[-1] += members
        else:
            lists.append(members)
    return Statement(text, lists, " ".join([*words, text[position:]]))


@lru_cache(maxsize=4)
def sentences(text: str) -> list[str]:
    return [*map(str.strip, _SENTENCE.findall(text))] or [""]
