"""Find the answer that a response commits to. Every step is linear in the response's length."""

import re
from typing import NamedTuple

_THOUGHT_TAG = re.compile(r"<(/?)think(?:ing)?>")
_BOX_OPENING = re.compile(r"\\(?:boxed|fbox|framebox)\s{0,9}\{")
_BOX_OR_BRACE = re.compile(
    rf"(?P<box>{_BOX_OPENING.pattern})|\\boxed ?(?P<bare>-?\d+(?:\.\d+)?)|\\.|[{{}}]", re.DOTALL
)
_BLANK = re.compile(r"(?:\s|\\[ ,;]|\\q?quad|\\[hv]?phantom\{[^{}]*\}|\\text\{\s*\})*+")

# What may stand between the boxes of one list, once markup is gone.
_MARKUP = re.compile(r"\\(?:text\w*|q?quad|[()\[\] ,;\\])|[$*{}]|(?m:^ *(?:-|\d\.) )")
_NAME = r"(?P<name>\\?[A-Za-z]+(?:_\w+)?(?:\(\w\))?) ?="
_JOINT = re.compile(
    rf"""\ ?(?P<comma>[,;])?\ ?
    (?: (?P<word>and|or)\ ?(?:the\ (?:\w+\ ){{1,2}}is\ ?)? )?
    (?:{_NAME.replace(" ", "[ ]")}\ ?)?""",
    re.VERBOSE,
)
_NAME_BEFORE = re.compile(rf"{_NAME} ?$")
_LONGEST_JOINT = 80

_FINAL_ANSWER = r"final\s+answer(?:\s+is|[*_\s]{0,9}:|[*_ ]{0,9}\n)"
_ANSWER_MARK = re.compile(
    rf"""(?P<final>{_FINAL_ANSWER})
    | \banswers?\ (?:is|are)\b | \banswer[*_\ ]{{0,9}}:
    | ^\#\#\#\#(?=\ ?[-$]?\d[\d,.]*\ *$) | <answer>""",
    re.IGNORECASE | re.VERBOSE | re.MULTILINE,
)
_STATED = re.compile(
    r"""[:*_\s]*+(?: \$\$(?P<dollars>[^$]+)\$\$ | \\\[(?P<display>.+?)\\\] | (?P<line>[^\n]+) )""",
    re.VERBOSE | re.DOTALL,
)
_END_OF_ANSWER = re.compile(
    r"</answer>|(?<![ap]\.m)\.\*{0,2}\s+(?=[A-Z])|,? (?:because|since|which) "
)
_PROSE = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{3}")
_LONGEST_STATEMENT = 2000


class _Box(NamedTuple):
    start: int
    end: int
    content: str


def boxed_contents(text: str) -> list[str]:
    """The content of every closed box, in order. A box inside another is part of its content."""
    return [box.content for box in _boxes(text)[0]]


def final_answer(response: str) -> str | None:
    """The answer that a response commits to, or None.

    That is the last box, with the boxes that form one list with it. Without a box, it is what
    follows the last "Final answer" or "The answer is". Thoughts do not count.
    """
    text = _after_thinking(response)
    boxes, last_unclosed = _boxes(text)
    boxes = [box for box in boxes if not _BLANK.fullmatch(box.content)]
    if not boxes:
        return _stated_answer(text) if last_unclosed < 0 else None
    if last_unclosed >= boxes[-1].end:
        return None  # it was cut off while giving another answer
    correction = _stated_answer(text[boxes[-1].end :], only_final=True)
    if correction and not _PROSE.search(correction) and re.search(r"\d", correction):
        return correction
    return _last_list(text, boxes)


def _after_thinking(response: str) -> str:
    """A chat template may have opened the thought, so a closing tag is enough."""
    tags = list(_THOUGHT_TAG.finditer(response))
    if not tags:
        return response
    return response[tags[-1].end() :] if tags[-1][1] else ""


def _boxes(text: str) -> tuple[list[_Box], int]:
    """The outermost closed boxes, and where the last unclosed one starts (or -1)."""
    first = min(
        (at for at in map(text.find, ("\\boxed", "\\fbox", "\\framebox")) if at >= 0), default=-1
    )
    if first < 0:
        return [], -1
    spans: list[tuple[int, int, int, int]] = []
    open_groups: list[re.Match[str]] = []
    for mark in _BOX_OR_BRACE.finditer(text, first):
        if mark.lastgroup == "bare":
            spans.append((mark.start(), mark.end(), *mark.span("bare")))
        elif mark.lastgroup == "box" or mark[0] == "{":
            open_groups.append(mark)
        elif mark[0] == "}" and open_groups and (opening := open_groups.pop()).lastgroup:
            while spans and spans[-1][0] > opening.start():
                spans.pop()
            spans.append((opening.start(), mark.end(), opening.end(), mark.start()))
    unclosed = max((mark.start() for mark in open_groups if mark.lastgroup), default=-1)
    return [_Box(start, end, text[a:b].strip()) for start, end, a, b in spans], unclosed


def _last_list(text: str, boxes: list[_Box]) -> str:
    """The last box, joined to those before it that only a comma, "and" or "or" separates."""
    items: list[str] = []
    joints: list[str] = []
    has_names = False
    for place in range(len(boxes) - 1, -1, -1):
        box = boxes[place]
        gap_start = boxes[place - 1].end if place else 0
        gap = text[max(gap_start, box.start - _LONGEST_JOINT) : box.start]
        is_near = place and box.start - gap_start <= _LONGEST_JOINT
        gap = " ".join(_MARKUP.sub(" ", gap).split())
        joint = _JOINT.fullmatch(gap) if is_near else None
        named = joint or (_NAME_BEFORE.search(gap) if has_names else None)
        name = named["name"] if named else None
        has_names = has_names or bool(name)
        items.append(f"{name} = {box.content}" if name else box.content)
        if not joint:
            break
        joints.append(" or " if joint["word"] == "or" else ", ")
    if len(set(items)) == 1:
        return items[0]
    return "".join(map(str.__add__, reversed(items), (*reversed(joints), "")))


def _stated_answer(text: str, only_final: bool = False) -> str | None:
    marks = [mark for mark in _ANSWER_MARK.finditer(text) if mark["final"] or not only_final]
    if not marks:
        return None
    stated = _STATED.match(text[marks[-1].end() :][:_LONGEST_STATEMENT])
    if not stated:
        return None
    answer = _END_OF_ANSWER.split(stated["dollars"] or stated["display"] or stated["line"])[0]
    return re.sub(r"\*\*(?!\w)|(?<![\w)])\*\*", "", answer).strip(" *_.`\r\n") or None
