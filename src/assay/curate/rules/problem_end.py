"""What follows a problem's question: a second copy, its answer, the notices of the exam."""

import re

from assay.curate.records import Item
from assay.curate.rules.problem_labels import LABEL
from assay.curate.rules.rule import PROBLEM, TAIL, Cut, Strip, first_of
from assay.curate.rules.words import ANSWER_WORD, ASKS, POINTS, SOLUTION_WORD
from assay.curate.text.choices import parse_choices
from assay.curate.text.formulas import alphanumeric
from assay.curate.text.patterns import verbose

_LEADING_NUMBER = verbose(rf"\s*+ (?:-{{3,}}\s*+)? (?: {LABEL} | \d[\d.]{{0,9}}\.(?!\d) )? ")


def _repeated_problem(text: str, _: Item) -> list[Cut]:
    # A second copy starts near the middle, give or take its number.
    middle = len(text) // 2
    cut = text.rfind("\n", max(0, middle - 40), middle + 12)
    if cut < 10:
        return []
    first, second = text[:cut], _LEADING_NUMBER.sub("", text[cut:], count=1)
    return [Cut(cut, len(text))] if "".join(first.split()) == "".join(second.split()) else []


_SOLUTION_IN_PROBLEM = verbose(
    rf"\n \#{{0,4}}[ ]? {SOLUTION_WORD} (?: [ ]?[.:](?![ ]*+\d+[ ]?%) | [ ]*+(?=\n|\Z) )"
)
_LEAKED_ANSWER = verbose(
    rf"""
      (?: \n | (?<=[.?)][ ]) | (?<=[。？]) ) \#{{0,4}} [ ]? [(\[（【]? (?!answer) {ANSWER_WORD} [ ]?
      (?: [:.：】] | (?=\$?\([ ]*(?:\\quad)?\)) | (?<=ANSWER[ ]) ) \s{{0,3}}+
      (?!(?:in|as|with|to|round|give|express|write|enter)\b|\(in\b) (?P<answer>[^\n?]{{0,400}}
        (?:\n(?:[^\na-z?]|\\[a-z]+|(?!)){{0,80}}+){{0,20}}) \Z
    | \[hide=\"?[Aa]nswer\"?\] (?P<hidden>[^\n]{{0,200}}?) \[/hide\]
    """
)


def _leaked_answer(text: str, _: Item) -> list[Cut]:
    if match := _SOLUTION_IN_PROBLEM.search(text):
        before, after = text[: match.start()], text[match.start() :]
        if ASKS.search(before) and "?" not in after and "\nSubproblem" not in after:
            return [Cut(match.start(), len(text))]
    if re.search(r"[.?] Solution\Z", text[-12:]):
        return [Cut(len(text) - len("Solution"), len(text))]
    if not (match := _LEAKED_ANSWER.search(text, max(1, len(text) - TAIL))):
        return []
    answer = match["answer"] or match["hidden"] or ""
    if parse_choices(answer):
        return []  # "Answers:" heads the options.
    if re.match(r"[\s#]*[(\[（]", match[0]):
        answer = answer.rstrip(". ")[:-1]
    if re.search(r"_{2}|\\qquad|\\underline|\.{4}", answer) and re.search(r"[a-z]{3} ", answer):
        return []  # A sentence with a blank to fill is the question itself.
    return [Cut(*match.span(), answer=answer if alphanumeric(answer) else None)]


_NOTICE = verbose(
    r"""(?i: (?:working|work|effective|allotted)[ ]time(?=[ ]?(?::|is|-))
      | time[ ](?:allowed|limit|allotted)[ ]?:
      | \b(?:all|every|each)[ ](?:the[ ])?(?:problem|subject|task|question)s?[ ](?:is|are
        |will[ ]be)[ ]
        (?:compulsory|mandatory|obligatory|(?:graded|marked|scored|evaluated|rated)[ ](?:from|with
          |on|out))
      | only[ ]a[ ]numerical[ ]answer[ ]is[ ]expected )"""
)
_SCORED = ("graded", "marked", "scored", "evaluated", "rated")
_NOTE_HEADING = re.compile(r"\n[#* ]{0,4}(?:NOTE|Notes?|N\.?B)\W{0,9}\Z")


def _exam_notice(text: str, _: Item) -> list[Cut]:
    match = _NOTICE.search(text)
    start = text.rfind("\n", 0, match.start()) if match else -1
    if start < 0 or ASKS.search(text, start) or not ASKS.search(text, 0, start):
        return []
    heading = _NOTE_HEADING.search(text, max(0, start - 20), start)
    return [Cut(heading.start() if heading else start, len(text))]


_MARKS_LINE = verbose(rf"\n [(（] {POINTS} [)）] [ ]*+ \n")
_HAN = re.compile(r"[\u4e00-\u9fff]")


def _second_language(text: str, _: Item) -> list[Cut]:
    """Bilingual papers give the marks, then the problem again, which may have been translated."""
    if not (match := _MARKS_LINE.search(text)):
        return []
    first, second = text[: match.start()], text[match.end() :]
    ours, theirs = (set(re.findall(r"[a-z]{3,}|\d+", part.lower())) for part in (first, second))
    is_chinese = _HAN.search(second) and not _HAN.search(first)
    is_again = is_chinese or len(ours & theirs) > len(ours | theirs) / 3
    has_parts = re.search(r"(?m)^\W?[b2]\)", second)
    return [Cut(match.start(), len(text))] if is_again and not has_parts else []


RULES = (
    Strip(
        "repeated_problem",
        "A second copy of the statement.",
        PROBLEM,
        first_of(_repeated_problem, _second_language),
        strips=(
            "Solve $x^{2}-5 x+6=0$.⟦\n\n6.12. Solve $x^{2}-5 x+6=0$.⟧",
            "How many primes are below 20?⟦\n(1 mark)\nBelow 20, how many primes are there?⟧",
            "How many primes are below 20?⟦\n(2 marks)\n小於 20 的質數有多少個？\n(2 分)⟧",
        ),
        keeps=("$x^{2}+y^{2}=25$\n$x^{2}-y^{2}=25$",),
    ),
    Strip(
        "leaked_answer",
        "An answer or solution at the end of the problem. The answer is kept as evidence.",
        PROBLEM,
        _leaked_answer,
        hints=(
            "answer",
            "result:",
            "solution",
            "ans.",
            "ans:",
            "ответ",
            "решение",
            "答案",
            "解析",
            "解答",
        ),
        strips=(
            "How many are left?\n\n⟦Answer: 7.⟧",
            "How many are left?\n\n⟦## Answer. $\\frac{1}{2}$⟧",
            "How many are left?\n\n⟦Solution. We count 7.⟧",
            "How many are left? ⟦Solution⟧",
            "Find x. ⟦(Norway) Answer: $x=4$.⟧",
            "Find x. ⟦(Ans: 4)⟧",
            "Find x.\n\n⟦Answers:\n\n$$\n18\n$$\n\n$$\n21\n$$⟧",
            "Найдите x.\n⟦Ответ: 4.⟧",
            "求 x 的值。⟦【答案】4⟧",
            "Find x. ⟦[hide=Answer]$12$[/hide]⟧",
        ),
        keeps=(
            "Find x.\nAnswers: A) 1; B) 2; C) 3.",
            "Find the length.\nAnswer in centimetres.",
            "Find the length.\nAnswer: round it to a whole number.",
            "Two liquids are mixed.\nSolution: 20% salt.\nHow much salt is there?",
            "Ann has 3 and Bo has 4.\nAnswer: together they have ____ pens.",
        ),
    ),
    Strip(
        "exam_notice",
        "The rules of the exam, after its last problem.",
        PROBLEM,
        _exam_notice,
        hints=(
            *("working time", "work time", "effective time", "allotted time", "time allo"),
            *("time limit", "compulsory", "mandatory", "obligatory", "answer is expected"),
            *(f"{verb} {how}" for verb in _SCORED for how in ("from", "with", "on", "out")),
        ),
        strips=(
            "Find x.⟦\n\nNote: a) Working time is two hours.\n\nb) Every problem is compulsory.⟧",
            "Find x.⟦\n\nNOTE:\nAll subjects are mandatory. Each is graded from 0 to 7.⟧",
        ),
        keeps=("Two men dig a well.\nThe working time is 3 hours. How deep is it?",),
    ),
)
