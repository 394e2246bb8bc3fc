"""Answers that are stated without a box: "The answer is 5", `#### 5`, `<answer>5</answer>`."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from assay.verify.extract.surroundings import OPTION_LETTER, is_retracted
from assay.verify.limits import MAX_ANSWER_CHARACTERS

_MOST_MARKS = 20
# Every mark holds one of these, and most lines hold none.
_HINTS = ["answer", "ans:", "option", "choice", "i choose", "i pick", "i select", "final result"]
_HINTS += ["actually", "correction", "####", "答", "故选"]
# A label announces an answer, whatever follows. The other marks are parts of a sentence.
_MARK = re.compile(
    r"""(?P<label> final\s+answer[*_\ ]{0,9}\n | \bans(?:wer)?[*_\ ]{0,9}: | <answer>
      | (?-i:Answer)\ = | ^(?:\#{1,6}\ |\*\*)answer[*\ ]{0,9}\n
      | \#\#\#\#(?=\ ?[-$]{0,2}\d(?:[\d/]|[.,](?=\d)|(?!))*+(?:\.|\ (?-i:[a-z]+))?[\ \r]*$)
      | 答案?[*\ ]{0,3}[:：] | 【答案】 | 故选 )
    | (?<!wrong\ )(?<!incorrect\ )\banswers?\ (?:to\ (?:the|this|your)\ (?:question|problem)\ )?
      (?:is|are|should\ be|must\ be)\b
    | \b(?:(?:correct|right|best)\ (?:option|choice)|final\ result)\ ?(?:is\b|:)
    | \b(?:option|choice)(?=\ \(?[A-J]\)?\ is\ (?:the\ )?(?:correct|right)\b)
    | \bactually,?\ it(?:'s|\ is|\ should\ be)(?=\ \$?-?[\d\\]) | \bcorrection:
    | \bI\ (?:choose|pick|select)(?=\ (?:option\ )?\(?(?-i:[A-J])\b)
    | 答案(?:应该?|就)?[是为]""",
    re.IGNORECASE | re.VERBOSE | re.MULTILINE,
)
_STATED = re.compile(
    r"""[:：*_\s]*+
    (?: \$\$(?P<dollars>[^$]+)\$\$ | \\\[(?P<display>.+?)\\\] | (?P<line>[^\n]+) )""",
    re.VERBOSE | re.DOTALL,
)
_END = re.compile(
    r"""</answer> | (?<![ap]\.m)\.\*{0,2}\s+(?=[A-Z]) | [。！] | ．(?!\d)
    | ，(?=[一-鿿]) | [?!](?<!\d!)\s*$ | (?<=[A-J)])\ is\ (?:the\ )?(?:correct|right)\b
    | ,?\ (?:because|since|which|so)\  | ,\ (?:as|but|not|though|although|and\ (?:we|this|it))\ """,
    re.VERBOSE,
)
_QUOTED = re.compile(r"""'([^']+)'|"([^"]+)"|[“‘「]([^”’」]+)[”’」]""")
_BOLD = re.compile(r"\*\*([^*]+)\*\*")
_WORD = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{3,}|^[一-鿿]+|[一-鿿]{5}")
_TEXT_GROUP = re.compile(r"\\(?:text|math|operatorname)\w*\{[^{}]*\}")
_VERDICT = re.compile(r"(?:yes|no|true|false)\.?", re.IGNORECASE)
_NUMBER = r"-?\\?\$?\d(?:[\d/]|[.,](?=\d)|(?!))*+%?"
_VALUE_AND_NOUN = re.compile(rf"{_NUMBER}(?: [A-Za-z]+){{1,2}}")
_VALUE_IN_PROSE = re.compile(rf"\$[^$]+\$(?!\d)|\\\(.+?\\\)|(?<![A-Za-z\d.]){_NUMBER}(?![A-Za-z])")
_QUALIFIED = re.compile(
    r"""\b(?:not?|never|or|maybe|perhaps|if|than|least|most|over|under|above|below|between|twice|half
    |negative|minus|plus|times|squared?|cubed?|root|divisible|multiple|wrong|incorrect|except
    |close|near|hundred|thousand|[mb]illion|dozen)\b|n't|[不或万亿负]|[大小多少]于|至[少多]""",
    re.IGNORECASE | re.VERBOSE,
)
_ROUGH = re.compile(r"(?:approximately|about|roughly|around|\$?\\approx|≈)", re.IGNORECASE)
_COMMENT = re.compile(
    r"""(?:\w+ly\ )?(?:correct|right|consistent|unique|valid|reasonable|verified|confirmed|based|in
    |an?\ |the\ same|as|not|easy|indeed|given|shown|boxed|above|below
    |see|final|complete|exact)\b""",
    re.IGNORECASE | re.VERBOSE,
)


class Statement(NamedTuple):
    """A `firm` one overrules what came before. Any other may be a remark on the answer."""

    start: int
    end: int
    content: str
    firm: bool


def last_statement(text: str) -> Statement | None:
    """The last firm statement, or else the last one at all."""
    fallback, denied = None, set()
    for statement in _statements_from_the_end(text):
        if statement.content.startswith("not "):
            denied.add(statement.content[4:])
        if statement.content in denied:
            return None
        if statement.firm:
            return statement
        if not fallback or is_comment(fallback.content):
            fallback = statement
    return fallback


def unmarked_answer(text: str) -> str | None:
    """The value in "... so there are **73**.", or a response that is one answer and no more."""
    text = text.strip()
    ending = re.fullmatch(r"[^*]*\*\*([^*]+)\*\*\.?", text.rpartition("\n")[2])
    if ending and _is_value(ending[1]):
        return ending[1]
    if len(text) > MAX_ANSWER_CHARACTERS or re.search(r"[\n=]", text):
        return None
    if OPTION_LETTER.fullmatch(text) or _VERDICT.fullmatch(text):
        return text
    return text if _is_value(text) and not re.search(r"(?<![\\A-Za-z])[A-Za-z]{2}", text) else None


def is_comment(content: str) -> bool:
    """Whether it reads like the end of "the answer is correct"."""
    return bool(_COMMENT.match(content))


def sole_value(sentence: str) -> str | None:
    """The one value in a sentence such as "Mia made a profit of $45,000"."""
    words = _WORD.findall(_TEXT_GROUP.sub("", sentence))
    if (len(words) < 2 and "".join(words).isascii()) or _QUALIFIED.search(sentence):
        return None
    bold = [value for value in _BOLD.findall(sentence) if any(map(str.isdigit, value))]
    found = bold or list(_VALUE_IN_PROSE.findall(sentence))
    if len(found) != 1 or _VALUE_AND_NOUN.fullmatch(sentence):
        return None
    rest = sentence.partition(found[0])[2]
    return found[0] if bold or len(rest.split()) <= 3 else None


def _statements_from_the_end(text: str) -> Iterator[Statement]:
    for mark in islice(_marks_from_the_end(text), _MOST_MARKS):
        stated = _STATED.match(text, mark.end(), mark.end() + 2 * MAX_ANSWER_CHARACTERS)
        if not stated or not stated.lastgroup:
            continue
        sentence = _END.split(stated[stated.lastgroup], maxsplit=1)[0]
        start = stated.start(stated.lastgroup)
        end = start + len(sentence.rstrip(" .\r"))
        content = _undressed(sentence)
        if not content or is_retracted(text, mark.end(), end):
            continue
        # A numbered line or a heading opens a summary, and states nothing by itself.
        opens_summary = re.match(r"\d+\. |- ", content) or content.endswith(":")
        is_brief = len(content.split()) <= 3 and not (is_comment(content) or sole_value(content))
        is_short = mark["label"] and is_brief
        firm = (is_short or _is_answer(content)) and not (opens_summary or _ROUGH.match(content))
        yield Statement(
            start, end, content if firm else _undressed(sentence, bold=True), bool(firm)
        )


def _marks_from_the_end(text: str) -> Iterator[re.Match[str]]:
    lowered = text.lower()
    hints = [hint for hint in _HINTS if hint in lowered]
    end = len(text)
    for line in reversed(text.split("\n")) if hints else ():
        start = end - len(line)
        if any(map(line.lower().__contains__, hints)):
            yield from reversed(list(_MARK.finditer(text, start, end + 1)))
        end = start - 1


def _undressed(sentence: str, bold: bool = False) -> str:
    """With `bold`, what is stressed inside the sentence stays so."""
    if not (bold and _BOLD.search(sentence)):
        sentence = re.sub(r"\*\*(?!\w)|(?<![\w)])\*\*", "", sentence).strip(" *_.`\r\n✅✓✔□∎")
    quoted = _QUOTED.fullmatch(sentence := sentence.strip(" .\r\n"))
    return quoted[quoted.lastindex or 0].rstrip(".") if quoted else sentence


def _is_answer(text: str) -> bool:
    text = re.sub(r"^(?:actually|really|just|simply|therefore|option|choice),? ", "", text)
    is_named = OPTION_LETTER.fullmatch(text) or _VERDICT.fullmatch(text)
    return bool(is_named or _is_value(text) or _VALUE_AND_NOUN.fullmatch(text))


def _is_value(text: str) -> bool:
    bare = re.sub(r"\b(?:and|sqrt|sin|cos|tan|log)\b", "", _TEXT_GROUP.sub("", text))
    return not _WORD.search(bare) and bool(re.search(r"\d|\\pi|\\infty|^\$.+\$$", text))
