"""What editors put around a problem: points, options, topics, contests and authors."""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import (
    PROBLEM,
    Cut,
    Strip,
    at_end,
    at_start,
    cut_of,
    first_of,
    last_line,
)
from assay.curate.rules.words import (
    CONTEST,
    IMPERATIVE,
    INITIAL,
    NAME_WORD,
    OPENER,
    PERSON,
    POINTS,
)
from assay.curate.text.patterns import verbose

_GRADE = r"""(?: (?i:from|for|recommended[ ]for)[ ] )? (?:
      \d{1,2} (?:-\d{1,2})? (?:st|nd|rd|th)? [ ] (?i:grades?|class|класс\w?)
        | (?i:grades?)[ ]\d{1,2}(?:-\d{1,2})? )"""
_WORTH = rf"""
    (?: \$?(?:\\left)?\( | [\[（【] ) [ ]? (?:
        (?: (?: [Tt]his[ ](?:sub-?)?(?:question|problem)[ ](?:is[ ]worth|is|has|carries)?
              | [Ff]ull[ ](?:marks?|score) (?:[ ]for[ ]this[ ]\w+)? (?:[ ](?:is|of))?
              | [Tt]otal(?:[ ]of)?
              | 本小?题 | 满分 | 共 | [Mm]aximum | [Uu]p[ ]to | [Ww]orth
                | {_GRADE} ) [ :,.]{{0,2}} ){{0,2}}
        {POINTS} (?: [ ,.]{{1,2}} (?: each | in[ ]total | {_GRADE} | \d{{1,2}}-\d{{1,2}} ) )?
      | [Ff]ull[ ](?:marks?|score) [^()\n]{{0,20}}
    ) [ .]? (?: \$\)\$ | [)\]）】] )"""
_PEOPLE = rf"{PERSON} (?: (?:,[ ]|[ ]and[ ]|[ ]\\?&[ ]) (?:{PERSON}|{NAME_WORD}) ){{0,4}}"
# One level of inner brackets, and no math or question: those would belong to the problem.
_REMARK = r"(?: [^()（）$?=\n] | \([^()$\n]{0,40}\) )"
_CREDIT = rf"""
    [(（] [ ]? (?!{IMPERATIVE} | (?:Note|Hint|An?|Each|Every|If|In|No|All|Here|There|It|We|You
      |Two)[ :])
    (?: (?= [A-Z\d"“] | (?:solved|given|proposed)[ ] ) (?= {_REMARK}{{0,140}}? {CONTEST} )
        (?! {_REMARK}{{0,160}}? [ ](?:is|are|means|has|have|must|can)[ ] ) {_REMARK}{{1,180}}
      | {_PEOPLE}
      | (?: (?:\d{{4}}|\d{{1,2}}-\d),?[ ] )? {NAME_WORD} (?:,?[ ]{NAME_WORD}){{0,3}}
        (?: ,?[ ] \d{{1,4}} (?:,?[ ]P?\d)? )?
      | [A-Z]{{2,4}} ,?[ ] \d{{2,4}} | \d{{1,2}}-\d,[ ][^\W\d]{{2,12}}
    ) [ ]? [)）]"""
_NOT_A_CREDIT = r"(?!.(?:Yes|No|True|False|Even|Odd|Days?|Hours?|Minutes|Meters|Degrees|Yuan)\b)"

_TAG_TEXT = r"(?: [^\W\d] | [ ,.;:'’()\-\"/] | \$?\\quad\$? | (?!) )"
_TAG = verbose(
    rf"""
    \$? \[ [ $\[]{{0,4}} (?!(?:asy|img|hide|list|url|size|color|center|quote|sin|cos|tan|log)\b)
    (?={_TAG_TEXT}{{0,30}}?[a-z]{{3}}) {_TAG_TEXT}{{4,200}}+ \$? \] \$? \.?
      (?![ ]*+(?:[-+=(]|[a-z]))
    """
)
# Scanned tags lose brackets and gain LaTeX, so a first line made of such debris goes whole.
_TAG_LINE = verbose(
    r"""
    (?: \$ | \\left\.? | \\begin\{\w+\}(?:\{l+\})? | \\text | \\quad | [ {&\d+\-] ){0,12}
    (?P<tags> \[ [^\n?=]{0,400} | [A-Z][^\n?=\[]{3,80} \$(?:\\quad)?\]\$ [^\n?=]{0,200} ) (?=\n)
    """
)
_LATEX = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{l+\})?|\\[a-zA-Z]+")
_SENTENCE = verbose(
    rf"{IMPERATIVE} | [ ](?:is|are|be|has|denotes?)[ ] | \[/?(?:[biu]|asy|img|hide|list)\b"
)


def _topic_tags(text: str, _: Item) -> list[Cut]:
    if "[" not in text and "]" not in text:
        return []
    if line := _TAG_LINE.match(text):
        words = _LATEX.sub("", line["tags"])
        letters = sum(character.isalpha() for character in words)
        unbracketed = words.rpartition("]")[2] if "]" in words else ""
        if (
            re.search(r"[a-z]{3}", words)
            and letters > 6 * sum(character.isdigit() for character in words)
            and not _SENTENCE.search(unbracketed or words[:40])
            and not re.search(r"[\d.$].*\w|\w\.\s*$", unbracketed.lstrip("$. }"))
        ):
            return cut_of(line)
    return cut_of(_TAG.match(text))


_SIGNED = verbose(rf"(?<=[.?!$\]]) [ ]*+ \n \s*+ {_PEOPLE} \Z")


def _signed(text: str, _: Item) -> list[Cut]:
    start = max(0, len(text) - 120)
    return cut_of(_SIGNED.search(text, start)) if "\n" in text[start:] else []


RULES = (
    Strip(
        "points",
        "What the problem is worth, before or after it.",
        PROBLEM,
        first_of(
            at_start(
                rf"""
                  {_WORTH} \.? (?![ ]*+(?:are|is|lie)\b)
                | (?!{OPENER}(?![ ][A-Z])) [A-Z][\w'-]{{1,20}} (?:[ ][\w'-]{{1,20}}){{0,3}} \.? [ ]
                  (?: (?=\([^()]*(?:grade|\d-\d)) {_WORTH}
                  | \(\d{{1,2}}-\d{{1,2}}\) ) \.? (?=[ ][A-Z])
                | (?:Maximum[ ])? {POINTS} \.? (?=[ ]*+\n\s*+[A-Z])
                | (?: \[\d{{1,2}}\] | \$\[ (?:\\\w{{6,10}}\{{)? [\d ]{{1,3}} \}}? \]\$
                    | \(\[b\]\d{{1,2}}\[/b\]\) )
                  (?= \s++ (?: [A-Z] | \$(?![ ]*[-+=]) ) )
                """
            ),
            at_end(
                rf"(?: (?<=[.?!$)][ ]) | (?<=[.?!\n。？]) ) {_WORTH} \.?",
                closers=")]）】",
                opens=r"[$\\(\[（【]",
            ),
        ),
        strips=(
            "⟦[4 points]⟧ Find x.",
            "⟦(7 points)⟧ Find x.",
            "⟦II. (5 points)⟧ Find x.",
            "⟦Five. (Full marks 20 points)⟧ Find x.",
            "⟦(This question is worth 16 points)⟧ Find x.",
            "⟦Darts (from 9th grade. 5 points).⟧ Find x.",
            "⟦（本小题满分 12 分）⟧求 x。",
            "⟦(3 балла)⟧ Найдите x.",
            "⟦[5]⟧ Compute x.",
            "⟦$[\\mathbf{3}]$⟧ What is x?",
            "Find x. ⟦(12 points)⟧",
        ),
        keeps=(
            "7 points lie on a circle.",
            "[5] denotes the set $\\{1,2,3,4,5\\}$.",
            "How many games end in a win (3 points)",
        ),
    ),
    Strip(
        "option_marker",
        "Marks of option, round, grade or difficulty, and the punctuation that they leave.",
        PROBLEM,
        at_start(
            rf"""
              (?: \( | \[u\] | \[b\] ) (?i:option|variant|version|round|set|day) [ ] [\dIV]{{1,3}}
                \.? (?: \) | \[/[ub]\] )
            | (?i:option|variant|version|round|вариант) [ ] [\dIV]{{1,3}}
              (?: [.:](?!\d)(?![^\n]*\n[^\n]{{0,9}}[ ](?:2|II)[.:]) | (?=[ ]*+\n) )
            | \( {_GRADE} \) \.? | {_GRADE} \.? (?=[ ](?:{OPENER}|[A-ZА-Я][a-zа-я]+[ ][a-zа-я]))
            | \( (?:Easy|Average|Medium|Hard|Difficult) (?:/\w{{4,9}})? \)
            | (?:[5-9]|1[01]) (?:,(?:[6-9]|1[01])){{1,3}} \}}?
              (?: (?:[ ]*+\|){{1,4}} (?: \n\|[^\n\d]{{0,200}}(?=\n) ){{0,6}}
                | (?= [ ]*+\n | [ ]++(?:{OPENER}|\$?\[) ) )
            | (?: [*★☆]{{1,3}} | \$(?:[ ]?\\star){{1,3}}\$ ) (?=[ ]++(?:[A-Z]|\$[a-zA-Z\\]))
            | (?: [.:、}}\[|] | -[、]? ) (?= \s*+
              (?: {OPENER} | \((?=[A-Z\d][^()]{{0,30}}(?:points|marks)) ) | [ ]*+\n )
            """
        ),
        strips=(
            "⟦(Option 1)⟧\n\nFind x.",
            "⟦[u]Round 5[/u]⟧\nFind x.",
            "⟦Variant 2.⟧\n\nFind x.",
            "⟦(7-8 grade)⟧ Find x.",
            "⟦8,9⟧\n\nFind x.",
            "⟦**⟧ Find x.",
            "⟦.⟧ Find x.",
        ),
        keeps=(
            "Option 1 costs 5 dollars.",
            "Option 1: pay 5.\nOption 2: pay 6.\nWhich is cheaper?",
            "8,9 and 10 are the sides.",
            "* stands for a digit.",
            ".5 of a number is 3.",
        ),
    ),
    Strip(
        "topic_tag",
        "Topics in square brackets.",
        PROBLEM,
        _topic_tags,
        strips=(
            "⟦[ Arithmetic. Mental calculation, etc.]⟧\n\nFind x.",
            "⟦[ Decimal numeral system ]⟧ Find x.",
            "⟦[ Parity $]$ [ Induction (other) ]⟧\n\nFind x.",
            "⟦$\\left[\\begin{array}{l}\\text { Chords } \\\\ "
            "{[\\text { Tangents }]}\\end{array}\\right]$⟧\n\nFind x.",
        ),
        keeps=(
            "[0,1] is cut into 3 parts.\nHow long is each?",
            "[x] denotes the integer part.\nFind [2.5].",
            "[ABC] is the area of a triangle.",
            "[log x] + 1 = 3. Find x.",
            "$[a, b]$ and $[c, d]$ overlap.\nFind a.",
        ),
    ),
    Strip(
        "contest_tag",
        "The contest or author in brackets, before or after the statement.",
        PROBLEM,
        first_of(
            at_start(rf"{_NOT_A_CREDIT} {_CREDIT} [.:]? (?=\s*+[A-Z$(\d\\])"),
            at_start(r"[(（] [ ]? (?:19|20)\d\d [ ]? [年·•] [^()（）\n=]{1,40} [)）]"),
            at_end(
                rf"""
                (?: (?<=[.?!$\]][ ]) | (?<=[.?!\n]) | (?<=[.?][ ])\\quad[ ] ) {_NOT_A_CREDIT}
                  {_CREDIT} \.?
                | \$\{{[ ]\}}\^\{{\[\d{{1,2}}\]\}}\$
                """,
                closers=")）}",
                opens=r"[(（$\\]",
            ),
        ),
        strips=(
            "⟦(1997 Ruritanian Mathematical Olympiad)⟧ Find x.",
            "⟦(Norway, 82).⟧ Find x.",
            "⟦（2019·北京）⟧求 x。",
            "Find x.\n⟦(2004, City High School Mathematics Competition (Round 1))⟧",
            "Find x. ⟦(Serbia)⟧",
            "Find x.\n\n⟦(L. Nováková)⟧",
        ),
        keeps=(
            "(Round your answer to two places) Find x.",
            "Find x. (A round robin tournament is one where all meet.)",
            "Find x. (Give the answer in cm)",
            "Is 7 prime? (Yes)",
            "(2000, 2001) is a point.",
            "Who wins? (In the tournament nobody ties)",
        ),
    ),
    Strip(
        "author",
        "An author's name or a title, on a line of its own.",
        PROBLEM,
        first_of(
            at_start(
                rf"""
                  (?: (?!Point|Set|Square|Side|Angle|Class|Team|Box|Plan|Group|City|Car|Person|Case)
                      {NAME_WORD} [ ] {INITIAL} (?:[ ]?\$?[^\W\d_]{{1,3}}\$?\.?)?
                        (?:,[ ]{PERSON}){{0,3}}
                    | (?:{INITIAL}[ ]?){{1,2}} {NAME_WORD}
                    | (?!{OPENER}) {NAME_WORD} (?:[ ]{NAME_WORD}){{1,3}} (?=\n\n[A-Z\d][^\n]{{20}})
                    | Folklore | Auth?o(?:rs?)? :{{1,2}} [^\n]{{1,80}}
                  ) (?=[ ]*+\n(?!\s*+[B-E][.)]))
                | \$\\underline\{{[^$\n]{{0,20}}\d{{4,6}}[ }}]{{1,3}}\$ (?:[ ]topics:)? (?=\s)
                | \$\\underline\{{\\text[ ]?\{{[ ]? (?:{PERSON}|Folklore) [ .]{{0,2}} \}}\}}\$ \.?
                """
            ),
            last_line(
                rf"""
                (?:\[i\]|\*|_)? [ ]? \(? (?: Proposed[ ]by | Authors?: | Source: | Origin[.:] )
                  [^\n]{{1,160}}
                | \[i\] [ (]? (?: {_PEOPLE} | {NAME_WORD} | (?=\d{{4}}[ ][A-Z])[^\n$?]{{1,90}} )
                  [ ).]{{0,2}} \[/i\]
                | PS\.[ ]You[ ]should[ ]use[ ]hide [^\n]*
                """
            ),
            at_end(r"\[i\] [ ]? \(? Proposed[ ]by [^\n\[]{1,160} \[/i\]", closers="]"),
            _signed,
        ),
        strips=(
            "⟦Petrov A.V.⟧\n\nFind x.",
            "⟦Folklore⟧\n\nFind x.",
            "Find x.\n\n⟦[i]Proposed by the committee[/i]⟧",
            "Find x.\n\n⟦[i]2019 Spring Team Round #4[/i]⟧",
            "Find x.\n\n⟦Ion Popescu, Arad⟧",
        ),
        keeps=(
            "Point A.\nIt lies on a circle.",
            "Who is the oldest?\nA. Tom\nB. Ann",
            "Find x.\nUse Exact Values",
            "Count the letters in\nGood Morning",
        ),
    ),
)
