"""What stands before a solution's reasoning: its number, a label, the problem again."""

import re

from assay.curate.records import Item
from assay.curate.rules.problem_labels import LABEL
from assay.curate.rules.rule import SOLUTION, Cut, Strip, at_start, cut_of, first_of, previous_rule
from assay.curate.rules.spillover import problem_number
from assay.curate.rules.words import (
    ANSWER_WORD,
    OPENER,
    ORDINAL,
    POINTS,
    ROMAN,
    SOLUTION_WORD,
    STOP,
)
from assay.curate.text.formulas import alphanumeric, masked
from assay.curate.text.patterns import verbose

_NTH = r"(?i: first|second|third|1st|2nd|one|two|official|detailed|reference|alternative|brief )"
_ANALYSIS = r"""(?i: (?:detailed[ ])? (?:explanation|analysis|analyze|parse|reasoning|reason|hint)
    | solve | solving(?=:) | proof )"""
_HEAD = rf"""(?:
      (?:{_NTH}[ ]|{ROMAN}\.[ ])? (?: {SOLUTION_WORD} | (?i:method|way|approach)(?<![a-z]{{9}})
        | {_ANALYSIS} )
      (?: [ ] (?i: (?:and|&|with) [ ]
        (?:solutions?|answer|analysis|(?:evaluation|grading)[ ]criteria
                                        |marking[ ]scheme|grading|scoring)
                 | (?:to|of|for) [ ] (?:the[ ])? (?:problem|exercise|task)
                   (?:[ ]\d[\d.]{{0,6}}(?<!\.))?
                 | method ) )?
      (?: [ ]? (?:No\.[ ]?|\#|№)? (?: \d(?:\.\d)?(?![\d,]) | {ROMAN}\b | (?i:one|two)\b ) )? )"""
# A label that cannot be the first word of a sentence: it ends in a stop, a bracket or the line.
LABEL_OF_SOLUTION = rf"""(?:
      (?:\#{{1,6}}[ ]?)? (?:
          {_HEAD} (?: [ ]\([^()\n$]{{1,50}}\) (?=[.:\n]) )? (?: [ ]?{STOP} | (?=[ ]*+(?:\n|\Z)) )
        | (?: [\[［【〔(] | \*\* | \\section\*?\{{ | \$?\\textbf\{{ ) [ ]? {_HEAD} [ .:]{{0,2}}
          (?: [\]］】〕)] | \*\* | \}}\$? ) {STOP}?
        | (?= Sol ) {_HEAD} (?= [ ] (?!A[ ]) (?:{OPENER}|\$) ) (?<!Solve)
        | 解 (?:法[一1])? [:：]
      ) )"""
LABELLED = verbose(rf"{LABEL_OF_SOLUTION} | {ANSWER_WORD}")
_LABEL_IN_MATH = verbose(
    rf"""
    (?: \$\$ | \\\[ | \$ ) \s{{0,2}} (?: \\begin\{{\w{{5,8}}\}} (?:\{{[lcr]\}})? [\s&]{{0,4}} )?
      \\text[ ]?\{{[ ]?
    (?P<label> (?:\d{{1,2}}\.[ ])? {SOLUTION_WORD} [ ]?[.:][ ]? )
    """
)


def _label_in_math(text: str, _: Item) -> list[Cut]:
    match = _LABEL_IN_MATH.match(text)
    return [Cut(*match.span("label"))] if match else []


_ANY_NUMBER = verbose(
    rf"""
      (?: [-—][ 、]? | [一二三四五]、 )? (?:\#{{1,4}}[ ])? (?:
          (?P<step> \d{{1,4}} ) \*? [ ]? (?: \.(?![\d.]) | 、 )
        | (?: [A-Z]{{1,2}}|{ROMAN}/ )? \d{{1,4}} (?:[.\-]\d{{1,4}}){{0,3}} [AB]? \. (?=\s)
        | \d{{1,2}} (?:\.\d{{1,3}}){{1,2}} (?=[ ]{OPENER})
        | (?P<roman> {ROMAN} ) \. (?=\s)
        | {ORDINAL} (?: [.、] | ,(?=[ ](?:\(|\d\.|(?!(?i:{ORDINAL})\b)(?i:{OPENER}))) )
        | {LABEL} (?<![a-z][.:]) (?![ ]*+[a-z])
        | (?:The[ ])? (?i:\d{{1,2}}(?:st|nd|rd|th)|first|second|third|fourth) [ ]question [:,]
      )
    """
)
_NUMBER_AND_ANSWER_IN_MATH = verbose(
    r"""
    (?P<fence>\${1,2}) \s? (?:\\text[ ]?\{[ ]?)? (?P<number>\d{1,2}) [ ]?\. (?:[ ]?\})?
    (?P<answer>[^$=\n]{1,120}?) (?: \\text[ ]?\{[ .]{0,3}\} | \. )? \s? (?P=fence) \.? (?=[ ]*+\n)
    """
)


_SHORT_ANSWER = verbose(r"(?: \(?[A-E]\)? | -?[\d./,]{1,20} | \$[^$=\n]{1,80}\$ ) [ .]{0,3} \n")


def _has_second_step(text: str, second: str) -> bool:
    return bool(re.search(rf"[\n.;](?:(?<=\n)|(?<!\n) )[ *#]{{0,6}}{second}\.(?!\d)", text))


_FUSED_ANSWER = verbose(r"\. (?=\d[^\n]{0,24}\n)")
_AFTER_A_NUMBER = verbose(r"[ ]+ (?: [A-Z【\[] | \$[^-+=\\] | \$\\[a-z]{4} | \(\d\) ) | [ ]*\n")


def _own_number(text: str, number: str) -> list[Cut]:
    if "." not in number and text.startswith(number) and _FUSED_ANSWER.match(text, len(number)):
        return [Cut(0, len(number) + 1)]
    for label in (f"({number})", number):
        if text.startswith(label) and _AFTER_A_NUMBER.match(text, len(label)):
            return [Cut(0, len(label))]
    return []


def _solution_number(text: str, item: Item) -> list[Cut]:
    match = _NUMBER_AND_ANSWER_IN_MATH.match(text)
    if match and match["number"] == problem_number(item):
        return [Cut(*match.span(), answer=f"${match['answer']}$")]
    match = _ANY_NUMBER.match(text)
    if not match and not text[:2].removeprefix("(")[:1].isdigit():
        return []
    number, is_first = problem_number(item), not previous_rule(item)
    if match:
        if match["step"] == "1" and _has_second_step(text, "2"):
            # The first step of a list, unless a label or a bare answer shows it to be a number.
            rest = text[match.end() :].lstrip()
            if not (LABELLED.match(rest) or (number == "1" and _SHORT_ANSWER.match(rest))):
                return []
        if match["roman"] == "I" and _has_second_step(text, "II"):
            return []
        value = match[0].strip(" .")
        is_answer = value in item.row.answers and (value != number or not is_first)
        ends_line = text[match.end() :].lstrip(" -")[:1] in "\n"
        if (is_answer and ends_line) or (previous_rule(item) == "solution_number" and ends_line):
            return []  # "7. 12 ." is a number and then the answer.
        head, _, fused = value.partition(".")
        if is_first and ends_line and value != number and fused in item.row.answers:
            return [Cut(0, len(head) + 1)]
    if number and is_first:
        # Only the problem's own number tells "3.455." from a two-level label, or "42 Let" from 42.
        if text.startswith("(1)") and "(2)" in text:
            return []
        if cuts := _own_number(text, number):
            return cuts
    return cut_of(match)


_LABEL_LINE = verbose(rf"\n (?: {LABEL_OF_SOLUTION} | [\[【]?{ANSWER_WORD}[.:】] )")


def _restated_problem(text: str, item: Item) -> list[Cut]:
    """The whole statement, copied in before the reasoning."""
    problem = item.problem
    start = text.find(problem[:12], 0, 60) if len(problem) >= 12 else -1
    if start < 0 or re.search(r"[a-z]{2}", re.sub(r"points?|marks?", "", text[:start])):
        return []
    label = _LABEL_LINE.search(text, start + len(problem) // 2, start + len(problem) * 3 // 2 + 60)
    if label and previous_rule(item) != "solution_label":
        return [Cut(0, label.start())]
    wanted = alphanumeric(problem)
    end = start
    for line in text[start : start + 2 * len(problem)].split("\n")[:40]:
        end += len(line) + 1
        copy = alphanumeric(text[start:end])
        if len(copy) >= 0.9 * len(wanted):
            words = set(re.findall(r"\w+", problem))
            shared = words & set(re.findall(r"\w+", text[start:end]))
            same = len(copy) <= 1.1 * len(wanted) and len(shared) >= 0.85 * len(words)
            # A formula that is copied and then worked on is the first step.
            is_prose = len(re.findall(r" [a-z]{2,} ", masked(problem))) >= 2
            return [Cut(0, min(end, len(text)))] if same and is_prose else []
    return []


RULES = (
    Strip(
        "restated_problem",
        "The problem, copied in before its solution.",
        SOLUTION,
        _restated_problem,
        strips=("⟦4. (5 points) Find the number whose double is ten.⟧\n\nHalve ten.",),
        keeps=("Find the number by halving.\nIt is five.",),
    ),
    Strip(
        "solution_label",
        "A label such as `Solution.` or `Detailed Explanation:`.",
        SOLUTION,
        first_of(
            at_start(
                rf"""
                  (?: \d{{1,3}}\.[ ] (?=[\[【]?S) )? {LABEL_OF_SOLUTION}
                | \}} (?=[ ]*+\n) | \$\\(?:triangle|square|(?:black)?triangleright)\$
                  (?=[ ]{OPENER}|[ ][A-Z][a-z]{{3}})
                | (?i:(?:solution[ ])?by|author) : [ ] [^\n$=]{{1,40}} (?=\n)
                | \( (?i:solved|solution) [ ]by[ ] [A-Z] [^()\n$]{{1,60}} \) \.?
                | \({POINTS}\) \.? | (?:Solve|Analysis|Analyze|Prove|Proof) (?=[ ]{OPENER})
                | Prove (?: : | [ ]that (?=[ ](?:by|from)[ ]) )
                | \#{{1,4}} [ ] (?:\w{{1,12}}\.?[ ]){{1,2}} (?i:{SOLUTION_WORD}) [.:]? (?=[ ]*+\n)
                | [.:] (?=\s)
                | (?:Exam|Key)[ ][Pp]oints?: [^\n$\d]{{1,80}} (?=\n)
                """
            ),
            _label_in_math,
        ),
        strips=(
            "⟦Solution.⟧ Let x be 1.",
            "⟦Solution 1.⟧ Let x be 1.",
            "⟦Solution:⟧ Let x be 1.",
            "⟦SOLUTION.⟧ Let x be 1.",
            "⟦# Solution.⟧\n\nLet x be 1.",
            "⟦## Solution⟧\n\nLet x be 1.",
            "⟦## Solution 1:⟧\n\nLet x be 1.",
            "⟦1. Solution.⟧ Let x be 1.",
            "⟦2. Solution.⟧ Let x be 1.",
            "⟦[Solution]⟧ Let x be 1.",
            "⟦【Solution】⟧Let x be 1.",
            "⟦Detailed Explanation:⟧ Let x be 1.",
            "⟦Detailed Solution:⟧ Let x be 1.",
            "⟦I. solution.⟧ Let x be 1.",
            "⟦By: user123⟧\n\nLet x be 1.",
            "⟦【详解】⟧设 x 为 1。",
            "⟦Решение.⟧ Пусть x равно 1.",
            "⟦First method.⟧ Let x be 1.",
            "⟦Solution 1⟧ Since x is 1, stop.",
            "$$\\text { ⟦Solution: ⟧} x=1$$",
        ),
        keeps=(
            "Solutions of this equation come in pairs.",
            "Solution A holds 20% salt.",
            "Solve $x+1=2$ for x.",
            "Analysis of the cases gives 3.",
            "$\\triangle ABC$ is isosceles.",
        ),
    ),
    Strip(
        "solution_number",
        "The problem's number, repeated before its solution.",
        SOLUTION,
        _solution_number,
        strips=(
            "⟦13.⟧ Let x be 1.",
            "⟦5.14.⟧ Let x be 1.",
            "⟦B4.⟧ Let x be 1.",
            "⟦4⟧ Let x be 1.",
            "⟦Three,⟧ let x be 1.",
            "⟦$$\n4.11 \\sqrt{3} \\text {. }\n$$⟧\n\nLet x be 1.",
        ),
        keeps=(
            "1. Let x be 1.\n2. Then y is 2.",
            "1. **Set up:** let x be 1.\n\n2. **Solve:** y is 2.",
            "I. Let x be odd.\nII. Let x be even.",
            "2.5 hours is 150 minutes.",
            "4 is the only square here.",
        ),
    ),
)
