"""The one answer that a response commits to: the last that it gives, with any rival beside it."""

import re
from typing import NamedTuple

from assay.verify.extract.boxes import Box, scan_boxes
from assay.verify.extract.statements import (
    Statement,
    is_comment,
    last_statement,
    sole_value,
    unmarked_answer,
)
from assay.verify.extract.surroundings import (
    HEDGE,
    OPTION_LETTER,
    REACH,
    is_retracted,
    other_guess,
    plain_words,
    stands_clear,
    whole_expression,
)

_END_TOKEN = re.compile(r"<[|｜][\w▁ ]{1,30}[|｜]>|</s>|<(?:eos|pad|end_of_turn)>")
_CODE = re.compile(r"```python(?:(?!```).|(?!))*+(?:```)?", re.DOTALL)
_MOST_BOXES = 200

# What may stand between the boxes of one list, once markup is gone.
_NAME = r"(?P<name>\\?[A-Za-z]+(?:_\w+)?(?:\(\w\))?)\ ?="
_JOINT = re.compile(
    rf"""[,;/]?\ ? (?: (?P<word>and|or)\ ?(?:the\ (?:\w+\ ){{1,2}}is\ ?)? )? (?:{_NAME})?""",
    re.VERBOSE,
)
_NAME_BEFORE = re.compile(rf"{_NAME}$")
_APPROXIMATELY = re.compile(r"[,( ]*(?:(?:or|which is) )?(?:\\approx|≈|approximately|about)")
# Between two guesses: "or possibly", ". It could also be", "or, if the ends count,".
_RIVALRY = re.compile(
    rf"""(?: [\s.,;(—-]* | \ ?if\ [^.]* )(?<![a-z]){HEDGE}
    (?:,?\ ?\(?(?:if|depending|with|without|counting|assuming)\b[^.]*)?[\s,:]*(?:\w\ ?=)?""",
    re.VERBOSE | re.IGNORECASE,
)


class Commitment(NamedTuple):
    """Several items are a list or rival guesses, or else the same answer said twice."""

    items: tuple[str, ...]
    joints: tuple[str, ...] = ()
    is_boxed: bool = False
    # The box that a later answer line has taken the place of.
    overruled: str = ""

    @property
    def text(self) -> str:
        return "".join(map(str.__add__, self.items, (*self.joints, "")))


def find_commitment(response: str, values_in_prose: bool = True) -> Commitment | None:
    """With `values_in_prose`, "Answer: there are 4 ways" gives 4 and not the sentence."""
    text = after_thinking(response)
    found, last_unclosed = scan_boxes(text)
    boxes = [box for box in found[-_MOST_BOXES:] if not box.is_blank]
    if last_unclosed >= (boxes[-1].end if boxes else 0):
        return None  # it was cut off while giving an answer
    is_alone = len(boxes) == 1 or (boxes and boxes[-1].start - boxes[-2].end > REACH)
    if is_alone and stands_clear(text, boxes[-1]):
        return Commitment((boxes[-1].content,), is_boxed=True)
    after = boxes[-1].end if boxes else 0
    while boxes and is_retracted(text, boxes[-1].start, boxes[-1].end):
        withdrawn = boxes.pop()
        boxes = [box for box in boxes if box.content != withdrawn.content]
    tail = _CODE.sub("\n", text[after:])
    statement = last_statement(tail)
    if not boxes:
        if statement:
            return _stated(tail, statement, values_in_prose)
        lone = None if after else unmarked_answer(text)
        return Commitment((lone,)) if lone else None
    boxed = _last_list(text, boxes)
    if not statement or not _overrules(statement, boxed):
        return None if statement and statement.content == f"not {boxed.text}" else boxed
    stated = _stated(tail, statement, values_in_prose)._replace(is_boxed=True)
    if _RIVALRY.match(plain_words(tail[:REACH])) and statement.start < REACH // 2:
        return Commitment((boxed.text, stated.text), (" or ",), is_boxed=True)
    return _as_choice((boxed.text, stated.text)) or stated._replace(overruled=boxed.text)


def after_thinking(response: str) -> str:
    """The reply, without end tokens. A template may have opened the thought, so one tag will do."""
    if "<" not in response:
        return response
    response = _END_TOKEN.sub("\n", response)
    for tag in ("think", "thinking"):
        response = response.rpartition(f"</{tag}>")[2]
        if f"<{tag}>" in response:
            return ""
    return response


def _overrules(statement: Statement, boxed: Commitment) -> bool:
    """A sentence that sums up a boxed answer leaves it standing."""
    if statement.firm:
        return True
    if re.fullmatch(r"\\text\w*\{[A-Za-z ]{3,}\}|[A-Za-z]{4,}", boxed.text):  # words against words
        return len(statement.content.split()) <= 2 and not is_comment(statement.content)
    value = sole_value(statement.content) or ""
    is_concluded = re.search(rf"\b(?:is|are) \**{re.escape(value)}", statement.content)
    are_numbers = value.isdigit() and boxed.text.isdigit()
    return bool(is_concluded and are_numbers and value != boxed.text)


def _stated(text: str, statement: Statement, values_in_prose: bool) -> Commitment:
    answer = statement.content
    if not statement.firm:
        answer = (values_in_prose and sole_value(answer)) or answer.replace("**", "")
    elif values_in_prose:
        answer = re.sub(r"^(?:actually|really|just|simply|therefore),? ", "", answer)
    rival = other_guess(text, statement.start, statement.end, answer)
    earlier = last_statement(text[: statement.start])
    if earlier and not rival:
        gap = plain_words(text[earlier.end : statement.start][:REACH])
        are_tagged = not gap and text.startswith("</answer>", earlier.end)
        if are_tagged or _RIVALRY.fullmatch(re.sub(r"(?i)\s*answer\W*$", "", gap)):
            return Commitment((earlier.content, answer), (" or ",))
    return Commitment((answer, rival), (" or ",)) if rival else Commitment((answer,))


def _last_list(text: str, boxes: list[Box]) -> Commitment:
    """The last box, joined to those before it that only a comma, "and" or a hedge separates."""
    last, held = whole_expression(text, boxes)
    boxes = [*boxes[:-held], last]
    items: list[str] = []
    joints: list[str] = []
    has_names = False
    for place in range(len(boxes) - 1, -1, -1):
        box = boxes[place]
        gap_start = boxes[place - 1].end if place else 0
        is_near = place and box.start - gap_start <= REACH
        gap = ""
        if is_near or has_names:
            gap = plain_words(text[max(gap_start, box.start - REACH) : box.start])
        joint = _JOINT.fullmatch(gap) if is_near else None
        named = joint or (_NAME_BEFORE.search(gap) if has_names else None)
        name = named["name"] if named else None
        has_names = has_names or bool(name)
        items.insert(0, f"{name} = {box.content}" if name else box.content)
        if joint:
            joints.insert(0, " or " if joint["word"] == "or" else ", ")
        elif is_near and _APPROXIMATELY.fullmatch(gap):
            joints.insert(0, r" \approx ")
        elif is_near and _RIVALRY.fullmatch(_without_unit(gap, text[box.end : box.end + 30])):
            joints.insert(0, " or ")
        else:
            break
    is_tuple = text.endswith("(", 0, box.start) and text.startswith(")", last.end)
    if is_tuple and set(joints) == {", "}:
        return Commitment((f"({', '.join(items)})",), is_boxed=True)
    if rival := other_guess(text, box.start, last.end, last.content):
        items, joints = [*items, rival], [*joints, " or "]
    return _as_choice(tuple(items)) or Commitment(tuple(items), tuple(joints), is_boxed=True)


def _without_unit(gap: str, after: str) -> str:
    """In "15 apples or 17 apples" the noun is shared. "90 minutes or 1.5 hours" is one guess."""
    unit, _, rest = gap.partition(" ")
    return rest if re.match(rf"{re.escape(unit.rstrip(',.'))}\b", plain_words(after)) else gap


def _as_choice(items: tuple[str, ...]) -> Commitment | None:
    """An option's letter and a value are one answer, `(B) 12`."""
    letters = [letter[1] for item in items if (letter := OPTION_LETTER.fullmatch(item))]
    values = [item for item in items if not re.match(r"(?:\\text\w*|\W)*[A-J]\b", item)]
    if len(items) != 2 or not len(letters) == len(values) == 1:
        return None
    return Commitment((f"({letters[0]}) {values[0]}",), is_boxed=True)
