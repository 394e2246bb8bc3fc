"""Find the sentences of a problem that ask, or evidence that none does."""

import re
from typing import NamedTuple

from assay.curate.text.formulas import MASK, prose
from assay.curate.text.patterns import Hints, verbose

# A question is looked for this far from the end of a problem.
MAX_QUESTION = 2000
CLAUSE_START = rf"(?: \A | [.,;:!?\n){MASK}] | \b(?:and|then|to|please|also|hence) ) \s{{0,4}}"

_VERB = r"""(?: find|determine|compute|calculate|evaluate|solved?|simplify|express|factori[sz]e
    |estimate|derive|indicate|specify|identify|compare|rationalize|integrate|differentiate
    |formulate|work[ ]out|fill[ ]in|be[ ](?:determined|calculated|found|specified)|sought
    |looking[ ]for|bestimme\w*|berechne\w*|най[дт]и\w*|вычисли\w*|реши\w*|сколько|определи\w* )"""
_WH = r"(?: what | how[ ](?!can|could|should|to\b|do\b|does|must) )"
_ASKS = verbose(rf"\W (?:{_VERB}\b|{_WH})")
_ASKS_OTHERWISE = verbose(
    rf"""？ | 求 | 计算 | 多少
    | which (?:(?<=for[ ]which)|(?<=at[ ]which)) [ ] (?:values|{MASK}[ ](?:can|is|does))"""
)
# These ask something only at the head of a clause.
_ASKS_WEAKLY = verbose(
    rf"""{CLAUSE_START} (?!(?<=,[ ])wh) (?: factor|expand|convert|count|write|list|state|give|enter
    |name|arrange|obtain|add|subtract|multiply|divide|round|form|compose|restore|represent|reduce
    |choose|select|seek|decompose|maximize|minimize|provide|replace|append|help|which|who
      |where )\b"""
)
_BLANK = verbose(
    r"""\$[ .]*\\q?quad[ .]*\$ | =\s*\\q?quad\s*(?:[$.]|\\text|\\end|\\\]) | _\\?_
    | _(?<=[ ]_)(?:[ .]|\Z) | \(\\quad | \\underline | \([ ]*(?:\\quad)?[ ]*\) | \\square"""
)
_TRAILS_OFF = verbose(
    r"""(?: [=?] | \b(?:is|are|was|were|be|equals?|to|of|has|have|as|by|at) )
      (?:[\s$:.…]|\\{1,2}[)\]]|\\end\{\w+\}|\([a-z ]{9,40}\)){0,8} \Z | (?:[a-z]{2}|:)\Z""",
    opens=r"[=?:a-z] (?: (?<![a-z][a-z]) | (?=[a-z]\Z) )",
)
_SENTENCE_END = re.compile(r"([.?!。？\n])(?:(?<=[.?!])\s+|(?<=[。？])|(?<=\n)\n(?=[a-z]{3}))")
_QUOTED = re.compile(r'["“][^"“”]{1,400}["”]')
_WORD = re.compile(r"[^\W\d]{3}|[\u4e00-\u9fff]")


class Wording(NamedTuple):
    problem: str
    # The problem in lower case, with one `MASK` for each formula.
    words: str
    sentences: list[str]
    questions: list[str]
    # The questions as one text.
    asked: str

    @property
    def is_bare_math(self) -> bool:
        return not self.questions and not _WORD.search(self.words)


def _asks(sentence: str) -> bool:
    return "?" in sentence or bool(_ASKS.search(" " + sentence) or _ASKS_OTHERWISE.search(sentence))


def _sentences(words: str) -> list[str]:
    *pieces, last = _SENTENCE_END.split(words)
    pairs = zip(pieces[::2], pieces[1::2], strict=True)
    return [*(sentence + stop.strip() for sentence, stop in pairs), last]


def read_wording(problem: str) -> Wording:
    words = prose(problem).lower()
    sentences = _sentences(words[-MAX_QUESTION:])
    questions = [sentence for sentence in sentences if _asks(sentence)]
    if len(questions) > 1:
        # What the people of a story ask each other is not asked of the solver.
        unquoted = _QUOTED.sub("", words[-MAX_QUESTION:])
        questions = [each for each in questions if each[-30:] in unquoted] or questions
    ending = len(problem) - 300
    if not questions and (_BLANK.search(problem, ending) or _TRAILS_OFF.search(problem, ending)):
        questions = sentences[-1:]
    questions = questions or [sentence for sentence in sentences if _ASKS_WEAKLY.search(sentence)]
    return Wording(problem, words, sentences, questions, " ".join(questions))


_ENGLISH = re.compile(r"\b(?:the|are|has|have|and|with|then|if|be)\b")
_REASONS = re.compile(r"\b(?:from which|we (?:get|obtain)|therefore)\b")
_DEFINITION = verbose(r"[\s$\\(\[]* (?:mathrm\{)? (?P<name>[A-Za-z]) \}? (?:\([a-z, ]+\))? [ ]? =")
# Any word that opens a clause and takes an object is an order, unless it is one of these.
_ORDER = verbose(
    rf"""(?: \A | [,:][ ] | let's[ ] | let[ ]us[ ] ) (?:[a-z]+ly[ ])?
    (?! (?: the|an?|and|or|but|if|then|so|thus|hence|therefore|since|because|when|where|while|that
      |let|given|suppose|assume|consider|in|on|at|of|for|from|to|by|with|as|after|before|during
      |among|between|inside|through|under|all|each|is|are|i\.e|[a-z]+ing )\b )
    [a-z]{{3,}} [ ] (?: (?:the|an?|all|each|this|these|its|for|in|as)\b | [\d{MASK}] )
    (?! (?:(?!that|which|whose|where|when|if\b|so\b)[^,]){{0,80}}? \b(?:is|are|was|were
      |ha[sv]e?)\b )
    """
)


def mere_statement(wording: Wording) -> str | None:
    """The end of a problem that only defines a function, or states things in plain English."""
    problem, words = wording.problem, wording.words
    if wording.questions or problem.replace("\\$", "").count("$") % 2:
        return None
    if wording.is_bare_math:
        match = _DEFINITION.match(problem)
        recurs = match and re.search(
            rf"(?<![a-z\\]){match['name']}(?![a-z])", problem[match.end() :]
        )
        return match[0].strip() if match and not recurs else None
    is_statement = (
        (words.endswith((".", MASK)) or _REASONS.search(words))
        and _ENGLISH.search(words)
        and not any(map(_ORDER.search, wording.sentences[-2:]))
    )
    return problem[-40:] if is_statement else None


_VALUE_QUESTION = verbose(
    rf"""\b (?: {_WH} | which | (?:find|determine|compute|calculate)
      (?![ ](?:out[ ])?(?:whether|if)) | най[дт]и | сколько ) | 求(?!证) | 多少"""
)
_YES_NO = verbose(
    rf"""(?: \A | [.,;:\n{MASK}] ) \s{{0,4}} (?:is|are|does|do|did|can|could|will|would|must|has
      |was)
      [ ] (?!you[ ](?!think)) [^.?]{{3,300}}+ \?
    | (?:determine|decide|out|check) [ ] (?:whether|if)\b | [ ]ли[ ]
      | (?:[是能]否|吗) [^,，;；。\n]{{0,40}} \W*\Z"""
)
_YES_NO_HINTS = Hints("?", "whether", " if", " ли ", "否", "吗")
_ALTERNATIVES = re.compile(r",? or (?!not\b)[a-z]+ ?(?:[?.]|$)|, or ")


def wants_a_value(question: str) -> bool:
    return bool(_VALUE_QUESTION.search(question))


def wants_yes_or_no(question: str) -> bool:
    if not _YES_NO_HINTS.any_in(question) or wants_a_value(question):
        return False
    return bool(_YES_NO.search(question)) and not _ALTERNATIVES.search(question)
