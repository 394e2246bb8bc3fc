"""How much a question asks for. Sources often keep one part of an answer and lose the rest."""

import re

from assay.curate.rules_judge.asking import Wording
from assay.curate.text.formulas import MASK
from assay.curate.text.patterns import verbose

_FIND = r"\b(?:find|determine|compute|calculate|what[ ](?:is|are|were|was))\b"
_ALL = verbose(
    rf"""\b(?: solve | separated[ ]by | реши\w+ | все | alle | sve | tou(?:te)?s
      | (?:for|at)[ ](?:which|what)
      | (?:what|which|possible|all)[ ](?:(?!is|was|the)\w+[ ])?(?!does|this)\w{{3,}}s\b
    | {_FIND}[ ](?:these|those|both|(?:the[ ])?(?:two|three|four))[ ]
    | (?:find|determine|compute|list|give|enter)[ ](?:all|every)
      | {_FIND}[ ](?:the[ ])?(?:[\w-]+[ ]){{0,2}}?
      (?:values|solutions|roots|pairs|triples|numbers|integers|sides|angles|lengths|dimensions
        |equations|points|functions) )\b"""
)
_ONE_QUANTITY = verbose(
    r"""\b(?:sum|product|number|difference|ratio|average|mean|total|count|distance|angle|divisor
      |multiple|gcd|lcm)
    [ ](?:of|between|formed)\b | how[ ]many"""
)
_EXTREME = r"(?:maximum|largest|greatest|maximal|minimum|smallest|least|minimal)"
_QUANTITY = r"""(?:area|perimeter|volume|variance|radius|length|width|height|speed|remainder
    |quotient|range
    |cent(?:er|re)|mean|median|period|angle|surface|diameter|minimum|maximum|direction|deviation)"""
_AND_ANOTHER = verbose(
    rf"""
    {_FIND} (?:
        :? [ ] (?:the[ ](?:\w+[ ])?\w+s[ ](?:of[ ])?)? {MASK} (?:,[ ]{MASK})* ,?[ ]and[ ] {MASK}
          (?![ ](?:are|is))
      | (?P<loose>[^.?\n]{{0,140}}?) [ ]and[ ] (?:the[ ]|(?:\w+[ ])?{_QUANTITY}\b)
      | (?P<firm>[^.?\n]{{0,200}}?) (?: [ ]and[ ](?:its|their|also|all)[ ] | as[ ]well[ ]as )
      | [^.?\n]{{0,200}}? [ ]and[ ](?:then[ ])?(?:find|determine|calculate|compute|indicate
        |specify|give[ ]the)[ ] )
    | (?P<extremes> {_EXTREME} [ ](?:values?[ ])? and[ ](?:the[ ])? {_EXTREME} )
    | \b(?:of|in)[ ]each[ ](?:type|kind|sort|colou?r|denomination)\b (?![^.?]*\b(?:is|are)\b)
    | tangent[ ](?:line[ ])?and[ ](?:the[ ])?normal
    | \band[ ](?:how[ ](?:many|much|long)|what|when[ ](?:is|does|will|did)|at[ ]what|for[ ]what
      |by[ ]how|which[ ]one)\b
      [^.?]{{0,200}} \?
    """
)
_CLAUSE = r"""if|given|when|where|that|which|whose|between|knowing|both|sum|product|difference
      |ratio|probability"""
_JOINS_GIVENS = {
    "firm": verbose(rf"\b(?:{_CLAUSE}|by)\b"),
    "loose": verbose(rf"\b(?:{_CLAUSE}|with|by|through|for|to|from|in|on|intersection)\b"),
}
_BLANK = re.compile(r"\$\s*\\qquad\s*\$|___+")
_ASKS_ANEW = verbose(
    r"""(?! \W*(?:that[ ]is|in[ ]other[ ]words|i\.e|equivalently) ) (?:
      \W* (?:also,?[ ]|then[ ])? (?: find|determine|calculate|compute|(?:specify|indicate)[ ]the )\b
      (?![^.]*\banswer) | .*[?？]\Z )"""
)
_ONE_AFTER_ANOTHER = re.compile(r"\bfirst\b[^.?]{0,60}, and then\b[^.?]{0,60}\?|分别[为是]\W*\Z")
_SUM_OF_LETTERS = verbose(
    r"""(?<![a-zA-Z\\^_{]) [\d ]*[a-zA-Z] (?: [ ]?\+ [\d ]*[a-zA-Z] )+ (?:[\s$.?]|\\\))* \Z"""
)
_IN_A_FORM = re.compile(r"integers|relatively prime|coprime|lowest terms|original answer")
_ANSWER_IS_A_SUM = verbose(
    r"""\banswer\b [^.]{0,60} \b(?:sum|product)[ ]of
      | \bsum[ ]of [^.]{0,60} [ ](?:in|as)[ ](?:the|your)[ ]answer\."""
)


def is_packed(wording: Wording) -> bool:
    """The result is to be given as one number made from it: "find m+n"."""
    problem, ending = wording.problem, wording.words[-500:]
    if ("answer" in ending and _ANSWER_IS_A_SUM.search(ending)) or "write the sum of" in ending:
        return True
    start = max(0, len(problem) - 40)
    adds_letters = "+" in problem[start:] and _SUM_OF_LETTERS.search(problem, start)
    is_asked = adds_letters and "=" not in problem[start:].rstrip("$.? ").rpartition("$")[2]
    return bool(is_asked and _IN_A_FORM.search(ending))


def wants_all(question: str) -> bool:
    """Every solution is wanted, of which there may be several."""
    match = _ALL.search(question)
    lead = question[: match.end() + 1] if match else ""
    return bool(match) and not (_ONE_QUANTITY.search(lead) or re.search(_EXTREME, lead))


def _two_questions(wording: Wording) -> bool:
    questions = wording.questions
    return len(questions) > 1 and len(set(filter(_ASKS_ANEW.match, questions))) > 1


def _two_blanks(wording: Wording) -> bool:
    """Scans also scatter blanks where none was, so the words between them must lead to each."""
    problem = wording.problem
    may_have_two = problem.count("\\qquad") + problem.count("___") > 1
    blanks = [match.span() for match in _BLANK.finditer(problem)] if may_have_two else []
    if len(blanks) < 2:
        return False
    before, between = problem[: blanks[-2][0]][-8:], problem[blanks[-2][1] : blanks[-1][0]]
    leads_on = r"(?:is|are|be|=\$?|[为是]) *\Z"
    return bool(re.search(r"[^\W\d]{2}|=", between)) and bool(
        re.search(leads_on, before) or re.search(r"\band (?:\w+ ){0,3}\Z", between[-40:])
    )


def _this_and_that(wording: Wording) -> bool:
    question = wording.asked
    if ("and then" in question or "分别" in question) and _ONE_AFTER_ANOTHER.search(question):
        return True
    if " and " not in question and "as well" not in question:
        return False
    for match in _AND_ANOTHER.finditer(question):
        part = match.lastgroup
        if part == "extremes":
            if not _ONE_QUANTITY.search(question, 0, match.start()) and "which" not in question:
                return True
        elif part is None or not _JOINS_GIVENS[part].search(match[part]):
            return True
    return False


def wants_several(wording: Wording) -> bool:
    return _two_questions(wording) or _two_blanks(wording) or _this_and_that(wording)
