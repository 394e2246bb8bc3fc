"""The formulas and numbers that stand in a problem's text."""

import re

_DIAGRAM = re.compile(r"\[asy\].*?(?:\[/asy\]|\Z)", re.DOTALL)
_MATH = re.compile(
    r"""\\\$ | \$\$((?:\\.|[^$\\]|(?!)){1,4000}+)\$\$
    | \$( [^$]{1,4000}+(?<!\\)(?=\$) | (?:\\.|[^$\\]|(?!)){1,4000}+ )\$
    | \\\[((?:\\[^\[\]]|[^\\]|(?!))++)\\\] | \\\(((?:\\[^()]|[^\\]|(?!))++)\\\)
    | \\begin\{(?:align|equation|eqnarray|gather|multline)\*?\}
      ((?:(?!\\(?:begin|end)\{(?:ali|eq|ga|mu)).|(?!))++)\\end\{\w+\*?\}""",
    re.VERBOSE | re.DOTALL,
)
_FUNCTION = "sqrt|sin|cos|tan|log|ln|exp|abs|gcd|lcm|pi"
# Plain text has no delimiters, so a formula is a run of anything but words. The first line only
# passes over words and spaces faster than a search would.
_UNDELIMITED = re.compile(
    rf"""(?: [ ]++ | (?!(?:{_FUNCTION})(?![A-Za-z'’])) [A-Za-z]{{2,}}+ | (?!) )*+
    ( (?: \\[A-Za-z]+ | (?<![A-Za-z'’])(?:{_FUNCTION}|[A-Za-z])(?![A-Za-z'’]) | \d[.,](?=\d)
    | [-+*/^=<>()\[\]{{}}|!%_\d\ ×÷·−√π°²³⌊⌋⌈⌉] | (?<=\ )\.(?=\d) | (?!) )*+ )""",
    re.VERBOSE,
)
_has_math = re.compile(r"[\d\\]").search
_OPTION_A, _OPTION_B = (
    re.compile(rf"(?<![\w)])\({letter}\)|(?<!\S){letter}[).:．]\s") for letter in "AB"
)
_NUMBER = re.compile(r"\d(?<![\w.]\d)(?:\d{0,2}(?:,\d{3})+(?!\d)|\d*)(?:\.\d+)?")


def copyable_parts(problem: str) -> list[str]:
    """Each formula of the problem, then each of its numbers, as written and without repeats."""
    text = _DIAGRAM.sub(" ", problem)
    return list(dict.fromkeys([*formulas(text), *_NUMBER.findall(text)]))


def formulas(problem: str) -> list[str]:
    """What is set as math, then what looks like math in the text between."""
    text = _DIAGRAM.sub(" ", problem)
    found, between, position = [], [], 0
    for math in _MATH.finditer(text):
        found += [math[math.lastindex]] if math.lastindex else []
        between.append(text[position : math.start()])
        position = math.end()
    rest = "\n".join(filter(_has_math, [*between, text[position:]]))
    found += map(_trimmed, filter(_has_math, _UNDELIMITED.findall(rest)))
    return [formula for each in found if (formula := each.strip().rstrip(" .,;?"))]


def prose(problem: str) -> str:
    """The text outside formulas and diagrams."""
    return re.sub(r"\\[A-Za-z]+", " ", _MATH.sub(" ", _DIAGRAM.sub(" ", problem)))


def without_options(problem: str) -> str:
    """The stem of a multiple-choice problem. To repeat an option is to choose it."""
    starts = [option.start() for option in _OPTION_A.finditer(problem)]
    if not starts or not _OPTION_B.search(problem, starts[-1]):
        return problem
    stem = problem[: starts[-1]]
    return stem.rpartition("$")[0] if len(re.findall(r"(?<!\\)\$", stem)) % 2 else stem


def _trimmed(run: str) -> str:
    """Without the article or the bracket of the sentence around it."""
    run = re.sub(r"^(?:[aAI] (?=\d)|[ )\]])+| (?<=\d )a *$|[ (\[]+$", "", run)
    surplus = run.count("(") - run.count(")")
    return run.removeprefix("(") if surplus > 0 else run.removesuffix(")") if surplus else run
