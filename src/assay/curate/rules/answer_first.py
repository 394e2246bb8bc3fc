"""An answer given before the reasoning, with a label or without."""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import SOLUTION, Cut, Strip, cut_of, first_of, previous_rule
from assay.curate.rules.solution_labels import LABEL_OF_SOLUTION, LABELLED
from assay.curate.rules.words import ANSWER_WORD, OPENER, STOP
from assay.curate.text.choices import parse_choices
from assay.curate.text.formulas import MASK, alphanumeric, masked
from assay.curate.text.patterns import verbose

_ANSWER_LABEL = verbose(
    rf"""
    (?:\#{{1,6}}[ ]?)? (?:
        (?: [\[［【] | \*\* | \$?\\textbf\{{ ) {ANSWER_WORD} [:.]?
        (?: [\]］】] | \*\* | \}}\$? ) [:：]?
      | (?!answer) {ANSWER_WORD} (?: [ ]?{STOP} | (?=[ ]*+\n) | (?=[ ][-\d$(]) )
      | (?P<sentence> (?:The[ ](?:correct[ ])?(?:answer|option|alternative)[ ]is | Fill[ ]in
        | Choose | Select )
        :? (?=[ ](?:[-\d$]|\(?[A-Ea-e]\)|[A-E]\.|\\\()) )
    ) \s*+
    """
)
_NEXT_LABEL = verbose(
    rf"(?<![^\s.;{MASK}]) (?![a-z]) (?:\d\.[ ])? {LABEL_OF_SOLUTION}", opens=rf"[^a-z\s{MASK}]"
)
_REASONING = verbose(
    r"""(?: We|Let|Since|Because|When|If|From|By|According|As|Suppose|Assume|First|Note|Notice
    |Consider|Given|Using|To|Denote|Observe|Clearly|Obviously|Indeed
    |It[ ]is[ ](?:easy|clear|known) )\b"""
)
_SENTENCE_END = verbose(
    rf"\.(?=\s++[A-Z{MASK}(]|\s*+\n) | (?=\n) | (?<=[\d{MASK})]) (?=[ ]{OPENER}) | \Z"
)


_WORD = re.compile(r"[a-z]{2,}")


def _answer_first(text: str, _: Item) -> list[Cut]:
    if not (label := _ANSWER_LABEL.match(text)):
        return []
    start = label.end()
    head = masked(text[:900])[start:700]
    stop = _SENTENCE_END.search(head)
    end = stop.end() if stop else 0
    following = _NEXT_LABEL.search(head)
    if following and not label["sentence"] and len(_WORD.findall(head, 0, following.start())) <= 50:
        end = following.start()
    elif _REASONING.match(head) and not (len(head[:end]) < 60 and head[end : end + 2] == "\n\n"):
        # Translators write "Answer" for "Solution" too.
        return [] if label["sentence"] else [Cut(0, start)]
    elif label["sentence"] and (re.search(r"[a-z]{2,} [a-z]{2,}", head[:end]) or end > 200):
        return []
    elif end > 400 or start + end == 700:
        return [Cut(0, start)]
    return [Cut(0, start + end, answer=text[start : start + end])]


_VALUE = r"(?: \$[^$\n]{1,160}\$ | -?\d[\d/:%°]{0,20} (?:[.,]\d{1,9})? | \(\d\) )"
_LETTER = r"(?: \(?[A-E]\)? | \([a-e]\) | \$\(?(?:\\math[a-z]{2}\{)?[A-E]\}?\)?\$ )"
_BARE_ANSWER = verbose(
    rf"""
    (?P<answer>
        {_LETTER} (?: (?<=\))[ ]{_VALUE} )?
      | {_VALUE} (?: [ ]?(?:[,;、]|or|and)[ ]? {_VALUE} ){{0,8}}
        (?:[ ](?!or|is)[a-z]{{1,8}}(?=[ ]?[.\n]))?
    ) (?P<stop> [ ]?[.;。]-? )?
    (?: (?P<line_end> [ ]*+(?=\n|\Z) ) | (?P<label>(?=[ ]*+{LABEL_OF_SOLUTION}))
      | (?=[ ]++(?:{OPENER}|(?P<math>\$))) )
    """
)
_LETTER_BEFORE_A_NAME = re.compile(r"(?P<answer>[A-E]) (?=[A-Z][a-z]+ [a-z])")
_RELATION = re.compile(
    r"[=<>]|\\(?:[lg]eq?(?:slant)?|Rightarrow|because|therefore|sim|perp|parallel|cong)\b"
)


def _bare_answer(text: str, item: Item) -> list[Cut]:
    """A value or letter with no "Answer:" to announce it, as in "4. 12." or "Solution: $1/2$"."""
    if (letter := _LETTER_BEFORE_A_NAME.match(text)) and parse_choices(item.problem):
        return cut_of(letter) if previous_rule(item) else []
    if not (match := _BARE_ANSWER.match(text)):
        return []
    answer = match["answer"]
    is_letter = bool(re.fullmatch(f"(?x){_LETTER}", answer))
    announced = previous_rule(item) in ("solution_number", "solution_label")
    labelled = match["label"] is not None or LABELLED.match(text[match.end() :].lstrip())
    values = {alphanumeric(answer), alphanumeric(answer.rpartition("=")[2])}
    agrees = not values.isdisjoint(map(alphanumeric, item.row.answers))
    on_its_line = match["line_end"] is not None
    if re.fullmatch(r"\(\d\)|\([a-e]\)|1", answer) and not agrees:
        # Most likely the first of several parts or steps.
        found = announced and on_its_line and bool(match["stop"])
    elif _RELATION.search(answer):
        found = announced and on_its_line and len(answer) < 80 and (agrees or bool(labelled))
    elif match["math"] and not match["stop"]:
        found = announced and is_letter and answer != "A"
    elif on_its_line or match["stop"] or labelled:
        found = announced or bool(labelled) or (agrees and on_its_line)
    else:
        found = announced and (agrees or is_letter or ")" in answer)
    return cut_of(match) if found else []


RULES = (
    Strip(
        "answer_first",
        "An answer given before the reasoning. It is kept as evidence.",
        SOLUTION,
        first_of(_answer_first, _bare_answer),
        strips=(
            "⟦Answer: 13.⟧\n\nLet x be 1.",
            "⟦Answer 13.⟧ Let x be 1.",
            "⟦22. Answer: 13\nSolution.⟧ Let x be 1.",
            "⟦Answer: $\\sqrt{5}$ First Solution:⟧ Let x be 1.",
            "⟦Answer: $\\frac{1}{2}$⟧ Let x be 1.",
            "⟦Answer:⟧ When $n>4$, the sum is even.",
            "⟦【Answer】 72\n【Analysis】⟧Let x be 1.",
            "⟦The answer is 70.⟧ Let x be 1.",
            "⟦4.0.⟧\n\nLet x be 1.",
            "⟦3. 12 .⟧\n\nLet x be 1.",
            "⟦4.D.⟧\n\nLet x be 1.",
            "⟦8. 2 Detailed Explanation:⟧ Let x be 1.",
            "⟦6. $\\frac{25}{6}$.⟧\n\nLet x be 1.",
        ),
        keeps=(
            "Answering this takes two steps.",
            "The answer is 5 times the width, so find that first.",
            "$x+1=2$\n\nSo x is 1.",
            "12 apples cost 6 dollars.",
            "(1) Let x be 1.\n(2) Let y be 2.",
            "A is the midpoint.",
        ),
    ),
)
