"""Tell a problem with several questions from one that labels its conditions or its options."""

import itertools
import re

from assay.curate.rules.words import IMPERATIVE
from assay.curate.text.formulas import MASK, masked
from assay.curate.text.patterns import Hints, verbose

_SERIES = (
    list("abcdefgh"),
    list("12345678"),
    ["i", "ii", "iii", "iv", "v", "vi"],
    ["I", "II", "III", "IV", "V"],
    list("ⅠⅡⅢⅣ"),
    list("абвг"),
    list("ABCDE"),
)
_LABEL = verbose(
    rf"""
    (?<![^\s;:.,?；：。，？{MASK}]) (?:
        [(（] (?P<round>[a-hA-Eа-г1-8Ⅰ-Ⅳ]|[iIvV]{{1,3}}) [)）]
      | (?P<half>[a-hA-Eа-г1-8]|[iIvV]{{1,3}}) \.? \)
      | (?<![^\n]) (?P<dot>[a-h1-8]|[iIvV]{{1,3}}) \. (?=[ ])
    )
    """,
    opens=r"[(（a-iA-Eа-г1-8IvV] (?<!\w\w)",
)
_LABEL_AS_MATH = verbose(
    r"""(?: \$ | \\{1,2}\( ) [ ]? (?:\\(?:text|math)[a-z]{0,2}[ ]?\{[ ]?)?
    ( \(? (?:[a-e1-5Ⅰ-Ⅳ]|i{1,3}|I{1,3}) \) ) [ ]? \}? [ ]? (?: \$ | \\{1,2}\) )"""
)
_TASK = r"""(?i: \b(?: find|determine|solve|calculate|compute|evaluate|simplify|prove|show[ ]that
    |express
    |write|construct|factor(?:ize)?|compare|investigate|derive|estimate|give|decide|verify|discuss
    |explain|describe|study|deduce|justify|sketch|plot|how[ ](?:many|much)|what
    |найдите|найти|решите|вычислите|докажите|сколько )\b | 求 | 证明 | 计算 | 多少 )"""
_ASKS = verbose(rf"{_TASK} | [?？]")
_CONDITIONS = verbose(
    r"""(?i: condition|propert|satisf|such[ ]that|so[ ]that|statement|proposition|conclusion|rule
    |requirement|operation|constraint|criteri|known|moves?\b|steps?\b|as[ ]follows|holds?\b|fulfil
    |for[ ]which|assertion|claims?\b|facts?\b|simultaneous|system\b|meets?\b|true|correct
    |条件|满足|命题|结论|услови )"""
)
_ANOTHER_PROBLEM = verbose(
    r"""\n [ *]{0,2} (?: [pP]\d{1,2}\. | [GIS]\d{1,2}\.\d[ ] | Subproblem[ ]1:
      | (?:Problem|Question|Part)[ ](?:[2-9]|II|[bB]\b)[.:)](?![ ]Each) )"""
)


def _labels(words: str) -> list[re.Match[str]]:
    """Labels in the masked text, less brackets that merely close, as in "(see rule 1)"."""
    labels = []
    for match in _LABEL.finditer(words):
        before = words[max(0, match.start() - 80) : match.start()]
        if not (match["half"] and before.rfind("(") > before.rfind(")")):
            labels.append(match)
    return labels


def _run(labels: list[re.Match[str]], series: list[str], style: str) -> list[re.Match[str]]:
    run: list[re.Match[str]] = []
    for label in labels:
        if len(run) < len(series) and label[style] == series[len(run)]:
            run.append(label)
    return run


def _are_questions(words: str, run: list[re.Match[str]], series: list[str]) -> bool:
    starts = [label.end() for label in run]
    parts = [words[start : end.start()] for start, end in zip(starts, run[1:], strict=False)]
    _, *after = re.split(
        rf"(?x) \n | (?<=[.;][ ])(?={IMPERATIVE}|How|What|Then|Which)",
        words[starts[-1] :].strip(),
        maxsplit=1,
    )
    asking = sum(bool(_ASKS.search(part)) for part in parts)
    if asking >= 2 or (asking and _ASKS.search(words, starts[-1])):
        return True
    stem = words[: run[0].start()]
    lead_in = re.split(r"[.?!] +(?=[A-Z])", stem[-200:].strip())[-1]
    is_options = series[0] == "A" or (series[0] == "a" and len(run) >= 4)
    if is_options and not re.search(rf"(?x){_TASK} [^.?]{{0,30}} : \s*\Z", lead_in):
        return False
    if (
        series[0] == "A"
        or _CONDITIONS.search(lead_in)
        or _ASKS.search(re.sub(r"(?i)explain|justify", "", "".join(after)))
    ):
        return False
    if run[0]["dot"] and not re.search(rf"(?x){_TASK} [^.?]{{0,12}} : \s*\Z", lead_in):
        return False
    # The list is what the stem asks for, or the cases for which it asks. Letters seldom label
    # anything else, while numbers often label what is given.
    return series[0] == "a" or bool(_ASKS.search(lead_in))


_ANSWERED_IN_PARTS = verbose(r"\W{0,6} (?:Part[ ])? \(?a\) [\s\S]{1,5000}? [\s(] b\)")
_SECOND_LABELS = Hints(
    *("b)", "2)", "ii)", "II)", "B)", "）", "б)", "Ⅱ", "b.)", "2.)"),
    *("\nb.", "\n2.", "\nii.", "\nII."),
)


def several_parts(text: str, solution: str | None) -> str | None:
    """The labels of the parts, if the problem asks several separately labelled questions."""
    if match := _ANOTHER_PROBLEM.search(text):
        return match[0].strip()
    if not _SECOND_LABELS.any_in(text):
        return None
    words = masked(_LABEL_AS_MATH.sub(lambda match: match[1], text))
    labels = _labels(words)
    for series, style in itertools.product(_SERIES, ("round", "half", "dot")) if labels[1:] else ():
        run = _run(labels, series, style)
        if len(run) < 2:
            continue
        answered_in_parts = (
            series[0] == "a" and len(run) < 4 and _ANSWERED_IN_PARTS.match(solution or "")
        )
        if answered_in_parts or _are_questions(words, run, series):
            return " ... ".join(label[0] for label in run)
    return None
