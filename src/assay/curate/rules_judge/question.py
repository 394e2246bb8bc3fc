"""What a problem asks for. A question is assumed, unless a test in `OBSTACLES` says otherwise."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from assay.curate.rules_judge import asking, extent
from assay.curate.rules_judge.asking import CLAUSE_START, Wording
from assay.curate.text.choices import Choices, parse_choices
from assay.curate.text.formulas import MASK
from assay.curate.text.patterns import Hints, verbose


@dataclass(slots=True)
class Question:
    # value, yes_no, formula (math with no words), or the name of an obstacle.
    kind: str
    clue: str = ""
    choices: Choices | None = None
    # The sentences that ask, in lower case and with their math masked.
    text: str = ""
    # Several quantities are asked for; or every solution, of which there may be several.
    wants_several: bool = False
    wants_all: bool = False
    # The result is to be packed into one number, as in "find m+n".
    is_packed: bool = False
    also_wants_proof: bool = False

    @property
    def is_verifiable(self) -> bool:
        return self.kind not in OBSTACLES


def _clue(match: re.Match[str] | None) -> str | None:
    return match[match.lastgroup or 0].strip() if match else None


_PROOF = verbose(
    rf"""
    {CLAUSE_START} (?P<clue>
        (?:prove|disprove|demonstrate) \b (?! [ ](?:your|it\b|this\b|that[ ](?:your|it\b|this
          |there[ ]are[ ]no[ ](?:other|more))|the[ ](?:answer|result)) | [.!)] )
      | (?:show|verify|establish|justify|proof) (?: [ ,]{{1,2}}that\b(?![ ]your) | [ ]?[:{MASK}]
        | [ ]the[ ](?:following|inequality|identity|equality) )
      | explain[ ]why | beweise | zeige | dokaž | demostr | demuestr | dimostr | (?:dé)?montre
      | mostre | udowodni | wyka[zż] | bewijs | demonstra[țţt] | arăta
    ) | (?P<anywhere> to[ ]be[ ](?:proved|proven|shown) | 证明(?!你的) | 求证 | 试证
      | \bдока[жз](?:ите|ать) | \bпока[жз](?:ите|ать),?[ ]что | \bman[ ](?:beweise|zeige) )
    """
)
_PROOF_HINTS = Hints(
    *("prove", "show", "demo", "demu", "verif", "establ", "justif", "proof", "why", "bewei"),
    *("zeige", "doka", "dimo", "montre", "mostre", "udow", "wyka", "bewij", "arăta", "окаж"),
    *("оказ", "证"),
)
_ALSO_FIND = verbose(
    rf"""(?: \A | [.?] | \b(?:and|then) ) [\s,]+ (?:find|determine|compute|calculate|what|which)\b
      (?![ ](?:out|whether|if|an?|such)\b) | (?<=[.?][ ]|[{MASK}][ ]) how[ ]many"""
)


def _proof_order(wording: Wording) -> str | None:
    return _clue(_PROOF.search(wording.words)) if _PROOF_HINTS.any_in(wording.words) else None


def _only_a_proof(wording: Wording) -> str | None:
    clue = _proof_order(wording)
    return None if clue and _ALSO_FIND.search(" " + wording.words) else clue


_ELSEWHERE = verbose(
    r"""\b(?:previous|preceding|last|above)[ ](?:problem|exercise|example|task|question)\b
    | \btnywr\b | \bparam[ ]?\d | you[ ]will[ ]receive | предыдущей[ ]задач | 上一?题
    | \b(?:of|in|from|see|as|use|using)[ ](?:problem|exercise|example|theorem)[ ]\d
    | \bsame[ ]as[ ][^\n]{0,30}(?:problem|question)"""
)
# Words that point at something on the page. They dangle unless a table or a display follows.
_POINTS_AT = verbose(
    r"""\bshown (?: [ ](?:below|above|here) | [.,] ) | \b(?:following|below)[ ](?:table|grid|chart)
    | (?: \A | \.[ ] | \b(?:grid|structure|shape|table|net|board|equation)[ ] )
      on[ ]the[ ](?:right|left) [ ,] (?!of|side|hand)
    | \b(?:thick|bold)[ ]lines
    | \b(?:table|grid|chart)[ ]below | (?<!are[ ])(?<!is[ ]) \b(?:the|of)[ ] (?:shaded|gr[ae]y)
      [ ] (?:parts?|regions?|areas?|figure|cells)"""
)
_ELSEWHERE_HINTS = Hints(
    *("problem", "exercise", "example", "task", "question", "theorem", "tnywr", "receive", "param"),
    *("предыдущей", "题"),
)
_POINTING_HINTS = Hints(
    *("shown", "below", "following table", "following grid", "following chart", "on the right"),
    *("on the left", "shaded", "gray", "grey", "thick lines", "bold lines"),
)
_HAS_DISPLAY = verbose(
    r"""\$\$ | \\\[ | \\begin | \|[ ]?:?- | (?:\n[^\n]++){4}
      | \b(?:shade|colou?r|paint)(?:d|ed|s)?[ ](?!part|region|area|figure|cell)"""
)


def _points_elsewhere(wording: Wording) -> str | None:
    words = wording.words
    if _ELSEWHERE_HINTS.any_in(words) and (match := _ELSEWHERE.search(words)):
        return _clue(match)
    pointer = _POINTS_AT.search(words) if _POINTING_HINTS.any_in(words) else None
    return None if pointer and _HAS_DISPLAY.search(wording.problem) else _clue(pointer)


_ANY_WILL_DO = verbose(
    rf"""{CLAUSE_START} (?P<clue>
        (?:give|provide|find|construct|show)[ ](?:an|one)[ ]example | come[ ]up[ ]with
      | write[ ](?:down[ ]|out[ ])?(?:an?|one)[ ](?![^.]{{0,30}}(?:formula|equation|expression))
      | (?:show|draw|explain|indicate)[ ]how(?![ ]m[au]) | find[ ]infinitely[ ]many
      | (?:find|give|provide|indicate)[ ](?:at[ ]least[ ]one|some|several|any)\b
      | how[ ](?:can|could|should|to|do|does|must)\b | describe | devise | classify | discuss
      | investigate | study | explore
    ) | (?P<anywhere> [写㝍]出[一两三][个种组] | 的一个(?:值|取值) | 答案不唯一
      | приведите[ ]пример )"""
)
_ANY_WILL_DO_HINTS = Hints(
    *("example", "come up", "write", "w how", "n how", "e how"),
    *("how c", "how s", "how to", "how do", "how mus"),
    *("infinitely", "least one", " some", " several", " any", "describe", "devise", "classify"),
    *("discuss", "investigate", "study", "explore", "出", "的一个", "不唯一", "пример"),
)
_LOCUS = re.compile(
    r"(?:find|determine|what|describe)[^.]{0,60}(?P<clue>\bloc(?:us|i)\b|geometric place)"
)
_CONSTRUCTION = verbose(
    rf"""{CLAUSE_START} (?P<clue> construct|draw|sketch|plot|cut|explain|inscribe|place|insert
      |постройте|построить )\b | (?P<anywhere> konstruier | 作图 | 画出 )"""
)


def _open_ended(wording: Wording) -> str | None:
    text = wording.asked or wording.words
    match = _ANY_WILL_DO.search(text) if _ANY_WILL_DO_HINTS.any_in(text) else None
    if match and not asking.wants_a_value(text.replace(match[0], "")):
        return _clue(match)
    locus = _LOCUS.search(text) if "loc" in text or "geometric place" in text else None
    if locus and not re.search("equation|area|length", text):
        return _clue(locus)
    return None if wording.asked else _clue(_CONSTRUCTION.search(text))


# In order. Each gives the words that show the problem to have no answer that can be checked.
OBSTACLES: dict[str, Callable[[Wording], str | None]] = {
    "proof": _only_a_proof,
    "elsewhere": _points_elsewhere,
    "open_ended": _open_ended,
    "no_question": asking.mere_statement,
}


def read_questions(problems: Sequence[str]) -> list[Question]:
    """Test by test, which is faster than problem by problem."""
    questions: dict[int, Question] = {}
    wordings: dict[int, Wording] = {}
    for place, problem in enumerate(problems):
        if choices := parse_choices(problem):
            questions[place] = Question("value", choices=choices)
        else:
            wordings[place] = asking.read_wording(problem)
    for kind, find in OBSTACLES.items():
        for place, wording in wordings.items():
            if place not in questions and (clue := find(wording)) is not None:
                questions[place] = Question(kind, clue)
    return [questions.get(place) or _answerable(wordings[place]) for place in range(len(problems))]


def _answerable(wording: Wording) -> Question:
    if wording.is_bare_math:
        return Question("formula", wants_all="=" in wording.problem)
    text = wording.asked or wording.words
    if extent.is_packed(wording):
        return Question("value", text=text, is_packed=True)
    if asking.wants_yes_or_no(text):
        return Question("yes_no", text=text)
    return Question(
        "value",
        text=text,
        wants_several=extent.wants_several(wording),
        wants_all=extent.wants_all(text),
        also_wants_proof=_proof_order(wording) is not None,
    )
