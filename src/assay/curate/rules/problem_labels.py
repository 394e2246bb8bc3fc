"""The names and numbers that a problem had in its book: headings, labels, codes, numbering."""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import PROBLEM, Cut, Strip, at_start, cut_of, first_of
from assay.curate.rules.words import IMPERATIVE, OPENER, ORDINAL, ROMAN, STOP
from assay.curate.text.patterns import verbose

LABEL_WORD = r"""(?i: problem[ae]?|task|example|exercise|exercice|(?:thinking[ ])?question|aufgabe
    |zadatak|zadanie|subject|subiectul|opgave|esercizio|ejercicio|feladat|úloha|задача|задание
      |пример|упражнение
    |ex\.|例题?|习题|练习|问题|题目 )"""
LABEL_ID = rf"""(?> (?:No\.|№|\#)?[ ]?
      (?: [A-Z]{{0,2}} -? \d{{1,6}} (?:[.\-/]\d{{1,4}}){{0,3}} [A-Za-z]?(?![A-Za-z\d]) | {ROMAN}\b
        | \$ (?:\\math[a-z]{{2}}[ ]?\{{)? \d[\d ./]{{0,9}} \}}? \$ )
      (?: [ ]-[ ] [A-Z]?\d{{5,6}} )? \*{{0,3}} )"""
LABEL = rf"""(?:
      {LABEL_WORD} [ ]? {LABEL_ID} (?: {STOP} | [),](?![ ]*[\da-z]) | ,(?=[ ](?i:{OPENER}))
        | (?=\s*+(?![a-zа-я,;+=<>&])) )
    | (?: {LABEL_WORD} (?i:[ ](?:condition|statement|text|description))?
        | (?i: (?:condition|statement)(?:[ ]of[ ]the[ ](?:problem|task))? )
        | (?:The[ ])? (?i: \d{{1,2}}(?:st|nd|rd|th)|first|second|third|fourth|fifth|sixth )
          [ ](?i:question|problem|task)
      ) (?: [ ]?{STOP} | (?=[ ]*+\n) )
    | 第 [ ]? [\d一二三四五六七八九十]{{1,3}} [ ]? 题 {STOP}? )"""

_HEADING = verbose(
    r"""
      \#{1,6} [ ]++ (?!of\b) (?P<title>[^\n]{0,200})
    | \\(?:sub){0,2}section\*? \{ (?P<braced>[^\n{}]{0,200}) \s{0,3} \}
    """
)
_NUMBERING = verbose(
    rf"(?: \s* (?: {LABEL} | [\d.*]+ | \$[\d /]+\$ | \([^()]*\) ) | (?!) ){{0,6}}+"
)
_STATEMENT = verbose(
    rf"\s* {IMPERATIVE} | .* (?: [?=<>$\\] | [,:]\s*$ | [ ](?:is|are|has|have)[ ] )"
)


def _heading(text: str, _: Item) -> list[Cut]:
    """Remove a heading that is only a title; of one that starts the statement, only the markup."""
    if not (match := _HEADING.match(text)):
        return []
    group = "title" if match["title"] is not None else "braced"
    title = re.sub(r"\$[\d /]+\$|\\\([\d /=-]+\\\)", "", _NUMBERING.sub("", match[group], count=1))
    words = re.findall(r"[^\W\d_]{4,}", title)
    is_title = not _STATEMENT.match(title) and (
        all(word[0].isupper() for word in words)
        or (len(words) <= 3 and not re.search(r"\d", title))
    )
    following = text[match.end() : match.end() + 20].lstrip()
    if is_title and following and not re.match(r"[a-z]{2}", following):
        return cut_of(match)
    return cut_of(match, match[group]) if group == "braced" else [Cut(0, match.start(group))]


_FIRST_OF_A_LIST = verbose(r"(?P<before>\(?) (?P<first>1|I|A) (?P<after>[.)]) (?!\d)")


def _starts_a_list(text: str) -> bool:
    """Whether the leading "1." has a "2." to go with it, and so is no problem number."""
    if not (match := _FIRST_OF_A_LIST.match(text)):
        return False
    second = match["before"] + {"1": "2", "I": "II", "A": "B"}[match["first"]] + match["after"]
    gap = r"\n[ ]{0,4}" if match["after"] == "." else r"[\s;.,:]"
    return bool(re.search(gap + re.escape(second) + r"(?!\d)", text))


_NUMBER = verbose(
    rf"""
    (?: [-*—][ 、]? )?
    (?: # 96.2.   3-4.   17.1.7 *   13. 4.3 *
        \d{{1,4}} (?:[.\-]\d{{1,4}}){{1,3}} \*{{0,3}} \. (?![\d.]) (?![ ]*[a-z]{{2}})
      | \d{{1,4}} (?:[ ]?[.\-][ ]?\d{{1,4}}){{1,3}}
        (?: [ ]? [*★]{{1,3}} (?![ ]*\d) | (?=\s++{OPENER}) )
      | \d{{1,2}} (?:\.\d{{1,3}}){{2}} (?=[ ]++[$A-Z])
      | \d{{1,2}} \. \d{{1,3}} (?= [ ]++ (?: \([A-Z\d] | [A-Z][a-z]+[a-rt-z]\b[ ][a-z$A-Z]
            | \$ (?![ ]*(?:\\(?:mathrm|text|times|cdot|div|%|pm)|[-+=*/^:{{])) ) | [ ]*+\n )
        # 14.4 名同学: people are not counted in tenths
      | \d{{1,2}} \. (?=\d{{1,2}}[ ]?[名位个人])
      | №[ ]?\d{{1,4}} \.? | [一二三四五六七八九十]{{1,3}} [、．] (?![一二三四五六七八九十])
      | （\d{{1,2}}） (?![\s\S]{{0,2000}}（2）)
        # 7.   12*.   4)   3、   (5)
      | \d{{1,4}} (?:[ ]?\(\d{{1,4}}\))? [*°]{{0,3}} [ ]?
        (?: \.-(?=[ ]) | \.(?![\d.]|\$?\\(?:over|dot)) | [)．] | 、(?![ ]?\d) )
      | \(\d{{1,2}}\)? (?=[ ]++(?:[A-Z(]|\$(?![ ]*[-+=]))) | \(\d{{1,2}}\) (?=[ ]\d+[ ][a-z])
      | \(\d{{1,2}}\.(?=[ ])
        # 9・2   $2 \cdot 46$
      | (?: \d{{1,2}} (?:・|·|\$\\cdot\$) \d{{1,3}}
        | \$\d{{1,2}} (?:[ ]?\\cdot[ ]?|\.) \d{{1,3}}\$ )
        (?= [ ]*+ (?:\*|\n) | [ ]++ (?: [A-Z][a-z ] | \$[a-zA-Z\\] | \((?:[A-Z]|\d{{4}}) ) )
      | \$\d{{1,2}} [ ]\\cdot[ ] \d{{1,3}}\$
        (?= [ ] (?!equal|plus|minus|times|divid|multipl|exceed|great|less|can|has) [a-z]{{4}} )
        # 42 Given
      | \d{{1,3}} [a-c,]? (?= [ ]++ (?: {OPENER} | {LABEL} | \(\d+[ ]points | \([A-Z]{{2}}
        | \*[ ][A-Z] ) | [ ]*+\$?\[[ ]?[A-Z][a-z]{{2}} )
      | 【\d{{1,3}}】 | {ROMAN} \.\d{{1,2}}\. (?=\s)
      | {ROMAN} \. (?=[ ]++(?:\(|\d|{OPENER}))
      | [AB] \. (?=[ ]++{OPENER})
      | {ORDINAL} (?: [.、] (?=\s|\() | , (?= [ ]? \( | [ ] (?!(?i:{ORDINAL})\b) (?i:{OPENER}) ) )
    )
    """
)
_NUMBER_IN_MATH = verbose(
    rf"""
    (?P<opening> \${{1,2}} \s{{0,2}} (?: \\begin\{{array\}}\{{[lcr]\}} \s{{0,2}} )?
      (?P<text>\\text[ ]?\{{[ ]?)? )
    (?(text) (?: \d{{1,3}}\. | {LABEL} ) [ ] (?=[A-Z])
           | (?: \d{{1,2}} (?:[ ]?\\cdot[ ]?|\.) \d{{1,3}} [ ] \\quad [ ] (?![-+=])
           | \d{{1,2}} \. \d{{2,3}} [ ] (?= [A-Z](?:=|\$[ ]is) | f\(x\)= )
           | \d{{1,3}} (?:\.\d{{1,3}})? [ ] (?=\\triangle) ) )
    """
)


_NUMBER_BEFORE_MATH = verbose(
    r"\$ (?P<number>\d{1,2}\.\d{2,3}) [ ] (?:\\quad|(?=\\[a-z])) [^$]*+ \$ \.? \Z"
)


def _number(text: str, item: Item) -> list[Cut]:
    # Before a bare formula, a coefficient would come up again in the solution.
    match = _NUMBER_BEFORE_MATH.match(text)
    if (
        match
        and item.solution
        and match["number"] not in item.solution[12:]
        and "\\cdot" not in text[:14]
        and "\\times" not in text[:14]
    ):
        return [Cut(1, match.end("number") + 1)]
    if match := _NUMBER_IN_MATH.match(text):
        return [Cut(match.end("opening"), match.end())]
    match = _NUMBER.match(text)
    return [] if match and _starts_a_list(text) else cut_of(match)


_COUNTRY = verbose(r"(?P<code>[A-Z]{3}) [ ]?-? [ ]*+ \n (?!\s*+[a-z=+])")


def _country(text: str, _: Item) -> list[Cut]:
    match = _COUNTRY.match(text)
    # A cryptarithm or a triangle's name comes up again.
    return [] if match and match["code"] in text[3:] else cut_of(match)


RULES = (
    Strip(
        "competition_header",
        "The contest, year and number that head a problem.",
        PROBLEM,
        at_start(
            rf"""
              [IVXL]{{1,8}} (?:[ ]OM)? [ ]-[ ] I{{1,3}} [ ]-[ ] {LABEL_WORD} [ ] \d{{1,2}} \.?
            | (?: \d{{1,3}}(?:st|nd|rd|th)[ ] (?:[A-Z]\w{{1,20}}[ ]){{1,3}} | [A-Z]\w{{0,5}}MO[ ] )
              \d{{4}} [ ] (?:shortlist[ ])? Problem [ ] [A-Z]?\d{{1,2}} \b \.?
            | (?!{OPENER}) [A-Z]\w{{2,20}} [ ] (?:problems[ ]|\d{{4}}[ ]) Problem [ ]
              [A-Z]?\d{{1,3}} \.? (?=[ ][A-Z])
            """
        ),
        strips=(
            "⟦XXXVIII OM - II - Zadanie 4⟧\n\nFind x.",
            "⟦LIV OM - II - Task 3⟧\n\nFind x.",
            "⟦L OM - I - Problem 8⟧\n\nFind x.",
            "⟦12th Baltic 1991 Problem B2⟧ n coins lie in a row.",
        ),
        keeps=("XIV - II - I is how much?", "5th Avenue has 1990 lamps."),
    ),
    Strip(
        "problem_heading",
        "A Markdown or LaTeX heading above the statement.",
        PROBLEM,
        first_of(
            _heading,
            at_start(
                r"""(?i: fill[ -]in[ -]the[ -]blanks? | multiple[ -]choice | short[ ]answer )
                (?i:[ ](?:questions?|problems?))? [ ]? \( [^()\n]{0,80} points [^()\n]{0,80} \)"""
            ),
        ),
        strips=(
            "⟦## Problem Statement⟧\n\nFind x.",
            "⟦## Task Condition⟧\n\nFind x.",
            "⟦## Aufgabe 1⟧\n\nFind x.",
            "⟦## Zadatak B-1.1.⟧\n\nFind x.",
            "⟦## Subject I⟧\n\nFind x.",
            "⟦## Exercise 5⟧\n\nFind x.",
            "⟦## Condition of the problem⟧\n\nFind x.",
            "⟦# 15.⟧\n\nFind x.",
            "⟦# 6.1. Condition:⟧\n\nFind x.",
            "⟦# Task 4. (10 points)⟧\n\nFind x.",
            "⟦# Problem 6. (3 points)⟧\n\nFind x.",
            "⟦## 12. The Lost Sheep⟧\n\nA farmer counts his flock.",
            "⟦\\section*{Problem 2 - 131022}⟧\n\nFind x.",
            "⟦\\section*{Problem \\(4-270813=270914\\)}⟧\n\nFind x.",
            "⟦### 2.5. ⟧Find the limit\n\n$$\\lim a_n$$",
            "⟦# 3. ⟧Tom has 5 apples.\n\nHow many are left?",
            "⟦Fill in the blanks (6 points each)⟧\nFind x.",
        ),
        keeps=("# of apples is 5. Double it.", "#(A) counts the members of A."),
    ),
    Strip(
        "problem_label",
        "A label such as `Problem 3.` or `Example 12`.",
        PROBLEM,
        at_start(
            rf"""
            (?: \$\\(?:square|bullet)\$[ ] )?
            (?: {LABEL}
              | (?: [【［\[] | \*\* | \$\\textbf\{{ ) [ ]? (?: {LABEL} | {LABEL_WORD} ) [ ]?
                (?: [】］\]] | \*\* | \}}\$ ) {STOP}?
                # What scans and translators make of the Chinese for "Example".
              | (?!{OPENER}) (?: [A-Z][a-z]{{1,10}}[ ]
                | [\u4e00-\u9fff] ) \d{{1,3}} \. (?=[ ]{OPENER})
              | For[ ]example,? (?=[ ][^\n]{{20}})
            )
            """
        ),
        strips=(
            "⟦Problem 3.⟧ Find x.",
            "⟦Problem A2.⟧ Find x.",
            "⟦Problem N1.⟧ Find x.",
            "⟦Problem 15⟧ Find x.",
            "⟦Task 1.⟧ 600 kg of plums are dried.",
            "⟦Task A-1.1.⟧ Find x.",
            "⟦Task Condition⟧\n\nFind x.",
            "⟦Example 12⟧ $f$ is odd.",
            "⟦【Example 2】⟧Find x.",
            "⟦**Problem 4.**⟧ Find x.",
            "⟦Example 1,⟧ find x.",
            "⟦例3⟧已知 $x>0$，求 y。",
            "⟦第 5 题：⟧求 x。",
            "⟦Задание 7.⟧ Найдите x.",
            "⟦Lake 1.⟧ Given $x>0$, find y.",
            "⟦For example,⟧ 10 people go out to buy books.",
            "⟦The 9th question:⟧ Find x.",
            "⟦Example $\\mathbf{3}$⟧ Find x.",
        ),
        keeps=(
            "Problem 3 was solved by 20 pupils.",
            "Task 1, 2 and 3 take an hour each.",
            "Condition A: $x>1$. Condition B: $x>0$.",
            "Question marks stand for digits.",
            "Exercise is good: Ann runs 3 km a day.",
        ),
    ),
    Strip(
        "shortlist_code",
        "A shortlist code such as `A3.` or `NT12`.",
        PROBLEM,
        at_start(
            rf"""
              (?:NT|[A-Z]|[GIS][GIS]\.) [ -]? \d{{1,2}} (?>(?:\.\d{{1,2}})?)
              (?: \.(?=\s++(?![a-z]{{2}})) | (?= \s++ (?: {OPENER} | [A-Z]{{3}}[ ]*\n | a\) )
                | [ ]*+\n ) )
            | (?:NT|[A-Z]) \d{{1,2}} (?>(?:\.\d)?)
              (?= [ ] (?: [A-Z][a-z]{{2}} | \(\d{{4}} | \([A-Z]{{3}} | \(\d+-\d ) )
            | NT \d{{1,2}} \b | [A-Z]\d\) (?=[ ]{OPENER})
            | \d{{1,2}} [ABab] \. (?=[\s(])
            """
        ),
        strips=(
            "⟦A3.⟧ Find x.",
            "⟦B2.⟧ Find x.",
            "⟦NT1⟧ Find x.",
            "⟦NT12⟧ $p$ is prime.",
            "⟦1A.⟧ Find x.",
            "⟦2B.⟧ Find x.",
            "⟦A 1.⟧ Find x.",
            "⟦NT 3.⟧ Find x.",
            "⟦G4.2⟧ Suppose $x>0$.",
        ),
        keeps=(
            "A 3-digit number is even.",
            "A 2.5 kg bag holds rice.",
            "A4 paper is folded in half.",
            "A1, A2 and A3 are points.",
            "A 100 Euro note is changed.",
        ),
    ),
    Strip(
        "problem_number",
        "A problem's number, of one level or several.",
        PROBLEM,
        _number,
        strips=(
            "⟦96.2.⟧ Find x.",
            "⟦03.4.⟧ Find x.",
            "⟦7.⟧ 20 balls lie in a box.",
            "⟦4.5.15⟧ Find x.",
            "⟦5. 139⟧ Find x.",
            "⟦17.1.7 *⟧ Find x.",
            "⟦(3)⟧ A box holds 7 balls.",
            "⟦8、⟧Find x.",
            "⟦$3 \\cdot 41$⟧ Insert signs between the digits.",
            "⟦42⟧ Given $x>0$, find y.",
            "⟦14.⟧4 名同学排成一排。",
            "⟦三、⟧已知 $x>0$，求 y。",
            "⟦№ 12.⟧ Найдите x.",
            "⟦Four,⟧ let $x>0$.",
            "$⟦2.8 \\quad ⟧x^2=4$.",
            "$$\\text { ⟦1. ⟧Given } x>0$$",
        ),
        keeps=(
            "1.5 litres of water are poured out.",
            "2.5 千克大米多少元？",
            "一、二、三班共有 90 人。",
            "12 школьников сидят в ряд.",
            "2023 students sit in a row.",
            "12 Pioneers plant trees.",
            "2.5 $\\mathrm{kg}$ of flour is used.",
            "$2 \\cdot 46$ is how much?",
            "$2 \\cdot 46+3=$",
            "3-4 people fit in a boat.",
            "1, 2, 3, ... are written down.",
            "1.2.2024 was a Thursday.",
            "0.$\\overline{3}$ is which fraction?",
            "Three, four and five are the sides of a triangle.",
            "1. $x$ is even.\n2. $x$ is prime.\nWhat is $x$?",
            "(1) $x>0$ and (2) $x^2=4$ hold. What is $x$?",
        ),
    ),
    Strip(
        "country_code",
        "The three-letter code of the country that proposed the problem.",
        PROBLEM,
        first_of(
            _country,
            at_start(
                r"""(?: \([A-Z]{3}[ ]?\d?\) | \$\([A-Z]{3}[ ]\d\)\$ ) (?=\s++(?:[A-Z]|\$[^-+=\\]))
                | \$ (?: \{[ ]\} | \( (?:\\math[a-z]{2}\{)? [A-Z }\d]{3,9} \) )
                  \^\{ \\(?:mathrm|text)[ ]?\{[ ]? IMO [ }\d]{1,6} \$"""
            ),
        ),
        strips=(
            "⟦MLD⟧\n\nFind x.",
            "⟦ALB⟧\nFind x.",
            "⟦SAU⟧\n\nFind x.",
            "⟦EST-⟧\nFind x.",
            "⟦(POL 2)⟧ Find x.",
        ),
        keeps=("ABC\nis a triangle.", "TWO\n+TWO\nFOUR", "(ABC) is a plane."),
    ),
)
