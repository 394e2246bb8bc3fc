"""What a problem asks for: a value, a proof, or nothing at all; one thing or several."""

import re
from dataclasses import dataclass

from assay.curate.choices import Choices, parse_choices
from assay.curate.rules.rule import verbose
from assay.curate.text import MASK, prose

_ORDER = rf"(?: \A | [.,;:!?\n){MASK}] | \b(?:and|then|to|please|also|hence) ) \s{{0,4}}"
_PROOF = verbose(
    rf"""
    {_ORDER} (?P<clue>
        (?:prove|disprove|demonstrate) \b (?! [ ](?:your|it\b|this\b|that[ ](?:your|it\b|this|there[ ]are[ ]no[ ]other)|the[ ](?:answer|result)) | [.!)] )
      | (?:show|verify|establish|justify|proof) (?: [ ,]{{1,2}}that\b(?![ ]your) | [ ]?[:{MASK}] | [ ]the[ ](?:following|inequality|identity|equality) )
      | explain[ ]why | beweise | zeige | dokaž | demostr | dimostr | (?:dé)?montre | udowodni | wyka[zż]
      | bewijs | demonstra[țţt] | arăta | докаж
    ) | (?P<passive> to[ ]be[ ](?:proved|proven|shown) | 证明 | 求证 )
    """
)
_PROOF_HINTS = ("prov", "show", "demo", "verif", "establ", "justif", "proof", "why", "bewei", "zeige", "doka", "dimo", "montre", "udow", "wyka", "bewij", "arăta", "докаж", "证")
_VERB = r"""(?: find|determine|compute|calculate|evaluate|solve|simplify|express|factor(?:ize|ise)?
    |expand|convert|estimate|count|write|list|state|give|indicate|specify|enter|name|identify|derive
    |compare|arrange|rationalize|obtain|integrate|differentiate|add|subtract|multiply|divide|round
    |form|formulate|compose|restore|represent|reduce|work[ ]out|fill|choose|select|seek|decompose
    |maximize|minimize|determined|calculated|found|sought|bestimme\w*|berechne\w*|ermittle|odredi\w*
    |izračunaj\w*|vind|bepaal|wyznacz\w*|trouver|déterminer|calcul\w+|determin\w+|найти|найдите )"""
_WH = r"(?: what | how[ ](?:many|much|long|far|old|fast|high|large) | (?<![a-z,][ ])(?:which|who) )"
_ASKS = verbose(rf"[?？] | \b(?:{_VERB}|{_WH})\b | 求")
_BLANK = verbose(
    r"""\\q?quad | _{2} | \\underline | \([ ]*\) | \\square
    | (?: = | \b(?:is|are|be|equals?|to|of|has|have|as|by|at) | [^.!$\])\s] ) [\s$:.]{0,6} \Z"""
)
_OPEN_ENDED = verbose(
    rf"""{_ORDER} (?P<clue>
        (?:give|provide|find|construct|show)[ ](?:an|one)[ ]example | come[ ]up[ ]with | show[ ]how
      | (?:find|give|provide|indicate)[ ](?:at[ ]least[ ]one|some|several|any)\b
      | how[ ](?:can|could|should|to|do|does|must)\b | describe | devise | classify | discuss | investigate | study
    ) | (?P<locus> \bloc(?:us|i)\b | geometric[ ]place )"""
)
_CONSTRUCTION = verbose(rf"{_ORDER} (?:construct|draw|sketch|plot|cut|explain)\b")
_YES_NO = verbose(
    rf"""(?: \A | [.,;:\n{MASK}] ) \s{{0,4}} (?:is|are|does|do|did|can|could|will|would|must|has|was)
    [ ] (?!you) [^.?\n]{{3,300}}+ \? | (?:determine|decide|out|check) [ ] (?:whether|if)\b"""
)
_VALUE_QUESTION = verbose(rf"\b (?: {_WH} | which | (?:find|determine|compute|calculate)(?![ ](?:out[ ])?(?:whether|if)) ) \b")
_ELSEWHERE = verbose(
    r"""\b(?:previous|preceding|last|above)[ ](?:problem|exercise|example|task|question)\b
    | \btnywr\b | you[ ]will[ ]receive | \b(?:of|in|from|see|as|use|using)[ ](?:problem|exercise|example|theorem)[ ]\d
    | \bsame[ ]as[ ][^\n]{0,30}(?:problem|question)"""
)

_ALL = verbose(
    r"""\b(?: solve | (?:find|determine|compute|list|are|for)[ ](?:all|every|which|what[ ]values)
    | (?:possible|all|the)[ ](?:values|solutions|roots|pairs|triples) | (?:solutions|roots)[ ](?:of|to) )\b"""
)
_TOTAL = verbose(
    r"\b(?:sum|product|number|difference|ratio|average|mean|total|count|distance|angle|divisor|multiple|range)[ ](?:of|between|formed)\b | how[ ]many"
)
_AND_ANOTHER = verbose(
    rf"""
    \b(?:find|determine|compute|calculate|what[ ](?:is|are))\b (?:
        :? [ ] (?:the[ ](?:values?|numbers|lengths|measures?|angles|coefficients)[ ](?:of[ ])?)? {MASK} (?:,[ ]{MASK})* ,?[ ]and[ ] {MASK} (?![ ](?:are|is))
      | (?P<between>[^.?\n]{{0,140}}?) (?: [ ]and[ ](?:the|its|their|also|all|find|determine|calculate|compute)[ ] | as[ ]well[ ]as ) )
    | (?:maximum|largest|greatest)[ ](?:value[ ])?and[ ](?:the[ ])?(?:minimum|smallest|least)
    | (?:minimum|smallest|least)[ ](?:value[ ])?and[ ](?:the[ ])?(?:maximum|largest|greatest)
    | \band[ ](?:how[ ](?:many|much|long)|what|when|at[ ]what|for[ ]what|which[ ]one)\b
    """
)
_JOINS_GIVENS = verbose(
    r"\b(?:if|given|when|where|that|which|whose|with|between|by|knowing|through|for|to|from|in|on|sum|product|difference|ratio|both)\b"
)


@dataclass(frozen=True)
class Task:
    # value, yes_no, formula (math with no instruction), proof, open_ended, no_question, elsewhere
    kind: str
    clue: str = ""
    choices: Choices | None = None
    # Several quantities are asked for; or every solution, of which there may be several.
    wants_several: bool = False
    wants_all: bool = False

    @property
    def is_verifiable(self) -> bool:
        return self.kind in ("value", "yes_no", "formula")


def _clue(match: re.Match[str]) -> str:
    return match[match.lastgroup or 0].strip()


def _wants_several(words: str) -> bool:
    if len(re.findall(r"[a-z\ue000] ?\?(?![\"”’'])", words)) > 1:
        return True
    if len(re.findall(r"(?:^|[.?!\n]\s*)(?:also,? )?(?:find|determine|calculate|compute)\b", words)) > 1:
        return True
    for match in _AND_ANOTHER.finditer(words) if " and " in words or "as well" in words else ():
        lead = words[max(0, match.start() - 40) : match.start()]
        is_one_quantity = re.search(r"(?:sum|product|difference|ratio) (?:of|between)", lead)
        if not is_one_quantity and not _JOINS_GIVENS.search(match["between"] or ""):
            return True
    return False


def read_task(problem: str) -> Task:
    if choices := parse_choices(problem):
        return Task("value", choices=choices)
    words = prose(problem).lower()
    if any(map(words.__contains__, _PROOF_HINTS)) and (match := _PROOF.search(words)):
        return Task("proof", _clue(match))
    if match := _ELSEWHERE.search(words):
        return Task("elsewhere", _clue(match))
    if not (_ASKS.search(words) or _BLANK.search(problem, max(0, len(problem) - 200))):
        if not re.search(r"[^\W\d]{3}", words):
            return Task("formula", wants_all=True)
        match = _CONSTRUCTION.search(words) or _OPEN_ENDED.search(words)
        return Task("open_ended", _clue(match)) if match else Task("no_question")
    question = words[-400:]
    if (match := _OPEN_ENDED.search(question)) and not (match["locus"] and re.search("equation|area|length", question)):
        if not _VALUE_QUESTION.search(question, match.end()):
            return Task("open_ended", _clue(match))
    if (match := _YES_NO.search(question)) and not _VALUE_QUESTION.search(question):
        return Task("yes_no")
    wants_all = bool(_ALL.search(question)) and not _TOTAL.search(question[-160:])
    return Task("value", wants_several=_wants_several(question), wants_all=wants_all)
