"""What follows a solution's reasoning: the answer line, rubrics, citations and signatures."""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import (
    SOLUTION,
    TAIL,
    Cut,
    Strip,
    at_end,
    cut_of,
    first_of,
    from_here_on,
    last_line,
)
from assay.curate.rules.words import ANSWER_WORD, NAME_WORD, PERSON, POINTS
from assay.curate.text.formulas import MASK, masked
from assay.curate.text.patterns import Hints, verbose

ANSWER_LINE = verbose(
    rf"""
    (?: (?<=\n) | (?<=[.$)][ ]) | (?<=。) ) (?:\#{{1,6}}[ ]?|\*\*|[【\[])? (?!answer) {ANSWER_WORD}
    (?: [ ]?[:.：】\]] (?:\*\*)? | \*\*:? | (?=[ ]*+\n) | [ ](?=[-\d$]) ) \s*+
    """,
    opens=r"[#*【\[ACFORSО答]",
)


def _closing_answer(text: str, _: Item) -> list[Cut]:
    *_earlier, match = None, *ANSWER_LINE.finditer(text, max(1, len(text) - TAIL))
    if not match or match.end() == len(text):
        return []
    answer = text[match.end() :]
    words = masked(answer)
    # More than a sentence or two is reasoning that happens to begin with the word.
    if len(re.findall(r"[a-z]{2,}", words)) > 40 or re.search(r"\n\n[A-Z#][^\n]{25}", words):
        return []
    if masked(text)[match.start()] == MASK:
        return []
    return [Cut(match.start(), len(text), answer=answer)]


_RUBRIC = verbose(
    r"""
    \n (?![\n$]) (?:\#{1,6}[ ]?|\*\*|\\section\*?\{)? (?:
        (?i: (?:evaluation|grading|scoring|marking|assessment|verification|checking) [ ]
             (?:criteri(?:a|on)|scheme|rubric|guidelines?|instructions|standards?|notes?|system)
           | (?:recommendations|instructions|guidelines|criteria|notes?) [ ] (?:for|on) [ ]
             (?:checking|grading|evaluation|scoring|marking|assessment)
           | barem ) [^\n]{0,60}? (?: [:.\n*}] | \Z )
      | (?P<weak> (?i: criteria | grading | scoring | evaluation | rubric | comments? | remarks?
        | notes? )
        [ ]? [:.\n] )
      | (?: Award | Deduct | For[ ]a[ ]complete[ ]solution,?(?:[ ]award)? ) [ ] (?:up[ ]to[ ])?
        \d{1,2} [ ] (?:points?|marks?)
    )
    """
)
_MARKING = verbose(
    rf"""(?: [-–—:(] [ ]? | (?i:award|deduct|give|worth|up[ ]to|receives?|score[ds]?)[ ] ) {POINTS}
    (?! [ ](?:on|in|are|lie|of|with|that|which)\b ) | {POINTS} [ ]? (?:[-–—:]|for[ ])"""
)
_POINTS = verbose(POINTS, opens=r"[$\d]")
_MORE_SOLUTION = verbose(rf"\n (?:\#{{1,6}}[ ]?)? (?: Solution [.:\n] | {ANSWER_WORD} [:.\n] )")


def _gives_marks(text: str, start: int, end: int) -> bool:
    return bool(_POINTS.search(text, start, end) and _MARKING.search(text, start, end))


def _rubric(text: str, _: Item) -> list[Cut]:
    for match in _RUBRIC.finditer(text, 20):
        if match["weak"] and not _gives_marks(text, match.end(), match.end() + 250):
            continue
        more = _MORE_SOLUTION.search(text, match.end())
        return [Cut(match.start(), more.start() if more else len(text))]
    return []


_GRADING_TALK = verbose(
    r"""(?i:\b(?:solutions?|answers?|correct\w*|contestants?|students?|participants?|award\w*
      |errors?|justif\w+|prov\w+|found|criteri\w+)\b)"""
)
_SCORE = verbose(
    r"""(?i: \b(?:maximum[ ]score|total[ ]points|marking|scoring|grading)\b
      | (?:evaluated|graded|scored)[ ]with )"""
)
_SCORE_HINTS = Hints("maximum score", "total points", "marking", "scoring", "grading", "ed with")
_SCORE_WORD = re.compile(r"oint|OINT|ark|cor(?:e|ing)|rad(?:ed|ing)|valuated")


def _speaks_of_a_score(text: str) -> bool:
    is_hinted = _SCORE_HINTS.any_in(text.lower())
    return bool(is_hinted and _SCORE.search(text)) or _gives_marks(text, 0, len(text))


def _closing_rubric(text: str, _: Item) -> list[Cut]:
    """Unheaded paragraphs at the end that speak of solutions and what they score."""
    end = len(text)
    if not _SCORE_WORD.search(text, max(0, text.rfind("\n\n"))):
        return []
    while (start := text.rfind("\n\n", 20, end)) > 0:
        paragraph = text[start:end]
        if not (_speaks_of_a_score(paragraph) and _GRADING_TALK.search(paragraph)):
            break
        if paragraph.count("=") > 2 or ANSWER_LINE.search(paragraph) or "\\boxed" in paragraph:
            break
        # "So the answer is 5 (2 points)" is a step with its mark.
        if len(_MARKING.findall(paragraph)) == 1 and re.search(
            r"\(\W*\d+\W*points?\W*\Z", paragraph
        ):
            break
        end = start
    return [Cut(end, len(text))] if end < len(text) else []


_MARK_LINE = verbose(
    rf"""
      \n [ .…]*+ (?:\$?\\(?:qquad|[cl]dots)\$?[ ]?){{0,6}} (?i:total:?[ ])?
        \(? {POINTS} (?:\$\)\$|\))? \.? [ ]*+
        (?=\n|\Z)
    | (?<=[.$][ ]) \$?\({POINTS}[ ]?(?:\$\)\$|\)) \.? (?=[ ]*+(?:\n|\Z))
    """
)


def _marks(text: str, _: Item) -> list[Cut]:
    # Both forms end a line with the word, so only such lines need the full pattern.
    cuts: list[Cut] = []
    for word in re.finditer(r"(?:oints?|OINTS?|arks?)[ $).]{0,6}(?:\n|\Z)", text):
        start = max(0, word.start() - 60, cuts[-1].end if cuts else 0)
        if match := _MARK_LINE.search(text, start, word.end()):
            cuts.append(Cut(*match.span()))
    return cuts


_TILDE_AND_NAME = verbose(r"[~～] (?<=[.$][ ].) [ ]? [A-Za-z]\w{2,24} \Z")


def _tilde_and_name(text: str, _: Item) -> list[Cut]:
    return cut_of(_TILDE_AND_NAME.search(text, len(text) - 30))


RULES = (
    Strip(
        "site_footer",
        "A closing citation, or the footer of the page that the solution came from.",
        SOLUTION,
        first_of(
            from_here_on(
                r"""
                  \n (?:\#{1,4}[ ])? (?: (?:Problem[ ])? Kuznetsov [ ] [A-Z]
                    | Source[ ][-—][ ]["«\\] )
                | \n [^\n]{0,60} (?: pluspi\.org | Categories:[ ]
                  | Content[ ]is[ ]available[ ]under )
                | \n Solutions? [^\n]{0,50} (?:adopted|taken|adapted)[ ]from[ ]\$?\[\d
                | \n (?:\#{1,4}[ ])? (?: See[ ][Aa]lso [ ]*+ (?=\n|\Z) | Video[ ]Solution )
                | \n Send[ ]a[ ]comment \Z | \n
                  The[ ]problems[ ]on[ ]this[ ]page[ ]are[ ]copyrighted
                | (?: [ ]Thanks[ ]to[ ][^©.\n]{1,40} )?
                  (?: [ ]\d{1,3}(?:st|nd|rd|th)[ ]\w{2,14}[ ]\d{4} )? [ \n] (?:©|\(C\)[ ]John)
                """,
                opens=r"[\n ] (?: (?<=\n) | (?=[T\d©(]) )",
            ),
            at_end(r"(?<=[.$][ ]) Kuznetsov [ ] [A-Z] [^\n]{1,50} \d\$?"),
        ),
        hints=(
            "kuznetsov",
            "pluspi",
            "available under",
            " from [",
            " from $[",
            "see also",
            "video sol",
            "copyright",
            "send a comment",
            "©",
            "(c) john",
        ),
        strips=(
            "So x is 2.\n\n⟦Kuznetsov Differentiation Problem 17-10⟧",
            "So x is 2.\n\n⟦## Problem Kuznetsov Integrals 3-1\n\n## Material from a wiki⟧",
            "So x is 2.\n\n⟦- Content is available under CC-BY-SA 3.0.⟧",
            "So x is 2.⟦ 9th APMO 1997 © A. Writer, last updated 2002⟧",
        ),
        keeps=("Two friends race.\nKuznetsov runs 5 km.", "So x is 2.\nSee also that y is 3."),
    ),
    Strip(
        "rubric",
        "Grading criteria, and the marks scattered through a solution.",
        SOLUTION,
        first_of(_rubric, _marks, _closing_rubric),
        hints=("point", "criteri", "mark", "grading", "scor", "barem", "checking"),
        strips=(
            "So x is 2 and we are done.\n\n⟦Evaluation Criteria:\nA bare answer earns 1 point.⟧",
            "So x is 2 and we are done.\n\n⟦Award 3 points for the equation.⟧",
            "So x is 2 and we are done.\n\n⟦Comment. Only the example - 2 points.⟧",
            "So x is 2 and we are done.\n\n⟦Evaluation scheme: a bare answer earns no points.⟧",
            "So x is 2 and we are done.\n\n⟦Assessment instructions. Four points for the bound.⟧",
            "So x is 2 and we are done.\n\n⟦Verification notes: take off a point for a slip.⟧",
            "So x is 2.⟦\n1 POINT⟧\nSo y is 3.",
        ),
        keeps=(
            "We bound the count first.\n\nEvaluation. There are at most 8 points on a line.",
            "We bound the count first.\n\nRemark: 5 points on a circle suffice.",
            "Team A wins twice and has\n6 points in all.",
        ),
    ),
    Strip(
        "closing_answer",
        "A closing `Answer:` line. It is kept as evidence.",
        SOLUTION,
        _closing_answer,
        hints=(
            "answer",
            "ans.",
            "ans:",
            "result:",
            "ответ",
            "答",
            "a n s w",
            "antwort",
            "odgovor",
        ),
        strips=(
            "So x is 2.\n\n⟦Answer: 2.⟧",
            "So x is 2. ⟦Answer: $x=2$.⟧",
            "So x is 2.\n\n⟦## Answer\n\n$2$⟧",
            "So x is 2.\n\n⟦ANSWER: (A)⟧",
        ),
        keeps=(
            "So x is 2.\n\nThe final answer is $\\boxed{2}$.",
            "So x is 2.\nAnswers like 3 are too large.",
        ),
    ),
    Strip(
        "signature",
        "The name of whoever wrote or solved it.",
        SOLUTION,
        first_of(
            last_line(
                rf"""
                  [~～] [ ]? [^\W\d] [^\n=]{{0,160}}
                | [-—]{{1,2}} [ ]? (?: {PERSON} | (?<![ ]) [A-Za-z]{{3}}\w{{1,24}} )
                | \(? (?: Solution | Solved | Edited | Written | Submitted | Proposed ) [ ]by[ ]
                  (?![a-z]+(?:ion|ing)\b) [^\n$=]{{1,60}}
                | \(? {PERSON} [ ,]{{0,2}} \(? {NAME_WORD} [^\n$=]{{0,90}}
                  (?i:school|g[iy]mn|grade|class|\bo\.|\bt\.) [^\n$=]{{0,30}} \) \.?
                | \( {PERSON} (?:,[ ]{NAME_WORD}[^\n$=()]{{0,90}})? \.? \) \.?
                | Number[ ]of[ ]solutions:[ ]\d{{1,3}}\. (?<!:[ ]\d\.)
                """
            ),
            from_here_on(
                r"""\n \(? (?:The[ ]problem[ ]was[ ])? (?:[Aa]lso[ ])? [Ss]olved[ ](?:also[ ])?by
                  :? \s{1,3} [A-Z] (?=[^$=]{0,2000}\Z)""",
                hint="olved",
            ),
            _tilde_and_name,
        ),
        strips=(
            "So x is 2.\n⟦~mathfan42 ~second_editor⟧",
            "So x is 2.\n\n⟦Anna Kovács (Szeged, Radnóti Grammar School)⟧",
            "So x is 2.\n⟦-solver99⟧",
        ),
        keeps=("So y is\n-x+3", "The cases are\n- even", "So x is 2.\nSolved by induction"),
    ),
)
