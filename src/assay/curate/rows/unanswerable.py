"""Faults that keep a row out of `clean` whichever judge has passed it."""

import re

from assay.curate.audit.marks import gives_away
from assay.curate.text.choices import parse_choices
from assay.curate.text.patterns import Hints, verbose

_LETTERS = verbose(
    r"""(?:\\(?:text|math)[a-z]{0,2}[ ]?\{[ ]?)? \(?
    (?P<letters> [A-J] | [a-d] | [A-E](?:,[ ]?[A-E]){1,4} ) \)? [ .]* \}?"""
)
_ASKS_FOR_A_NAME = verbose(
    r"""(?i) \b(?: who | letter | enter | in[ ]terms[ ]of
      | (?:which|what) [ ] (?!of[ ]the(?:se|[ ]following)|one[ ]of|is|are|statement|option|choice
          |conclusion|answer) ) | 谁 | 哪(?![项个]) | \bкто\b"""
)
_POINTS_TO_OPTIONS = verbose(
    r"""(?i: \b(?:which|what)[ ](?:one[ ]|ones[ ])?(?:of|among|from)[ ]the[ ]
        (?: following | (?:given[ ])?(?:options|choices|answer[ ]choices|alternatives) )
      | \bchoose[ ]the[ ]correct[ ](?:option|answer) | [下以]列[^。？]{0,40}(?:的是|哪)
      | как\w+[ ]из[ ](?:следующих|перечисленных|приведённых|приведенных) )"""
)
_POINTER_HINTS = Hints(
    "the following", "options", "choices", "alternatives", "the correct", "列", " из "
)
_SENTENCE_END = re.compile(r"[?？:：\n]|\.(?=\s|\Z)|的是")
_ASIDE = verbose(r"(?:Express|Give|Write|Enter|Round|Provide|Assume|Note|The[ ]original)\b [^\n]*")


def _is_lone_letter(problem: str, forms: list[str]) -> bool:
    """A letter that the problem neither lists as an option nor asks for as a name."""
    match = _LETTERS.fullmatch(forms[0]) if len(forms[0]) < 20 else None
    if not match:
        return False
    letter = match["letters"][0]
    if letter.islower():
        return not re.search(rf"(?<![a-zA-Z]){letter}(?![a-z]| [a-z]{{3}})|\d{letter}", problem)
    labels = set(re.findall(r"(?<![\w\\])(?:\(|(?<![^\s{]))([A-Ja-j]) ?[).:]", problem))
    if {letter, "A", "B"} <= {label.upper() for label in labels} and problem.count(
        "\n"
    ) + problem.count("(") > 1:
        return False
    is_named = re.search(
        rf"(?<![A-Za-z]){letter}(?![A-Za-z])", re.sub(r"(?:^|[.?] +)A (?=[a-z])", "", problem)
    )
    if "letter" in problem and letter in problem:
        return False
    is_variable = letter > "E" and is_named
    return not (is_variable or (is_named and _ASKS_FOR_A_NAME.search(problem)))


def _lacks_its_list(problem: str) -> bool:
    """ "Which of the following", and nothing follows."""
    match = _POINTER_HINTS.any_in(problem.lower()) and _POINTS_TO_OPTIONS.search(problem)
    if not match:
        return False
    sentence, *after = _SENTENCE_END.split(problem[match.end() :], maxsplit=1)
    if match[0].endswith("的是"):
        sentence, after = "", [problem[match.end() :]]
    is_inline = re.search(r",[^,]+,.* or |\(1\).*\(2\)", sentence)
    return not is_inline and len(re.findall(r"\w+", _ASIDE.sub("", "".join(after)))) < 2


def why_unanswerable(problem: str, forms: list[str]) -> str | None:
    if not parse_choices(problem) and (_is_lone_letter(problem, forms) or _lacks_its_list(problem)):
        return "options_missing"
    return "answer_in_problem" if gives_away(problem, forms) else None
