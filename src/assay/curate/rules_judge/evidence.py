"""Where a solution states its answer: answer lines, boxes, and its closing sentences."""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import verbose
from assay.curate.rules.solution_end import ANSWER_LINE
from assay.curate.rules_judge.statements import sentences
from assay.verify import boxed_contents

_ANNOUNCEMENT = verbose(
    r"""(?i: \b(?:final[ ]|correct[ ])?answer[ ]is\b :? | \banswer: | \bfill[ ]in\b:? (?![ ]the) )
      [ }]*"""
)
_BOX = re.compile(r"\\(?:boxed|fbox|framebox)\s*(?=\{)")


def _with_its_boxes(sentence: str) -> str:
    """The sentence from its first box on, with each box written as a formula of its own."""
    pieces: list[str] = []
    position = 0
    for box, content in zip(_BOX.finditer(sentence), boxed_contents(sentence), strict=False):
        if box.start() < position:
            continue
        if pieces:
            pieces.append(_between(sentence[position : box.start()]))
        pieces.append(f"${content.replace('$', '')}$")
        position = sentence.find("}", sentence.find(content, box.end()) + len(content)) + 1
    rest = sentence[position:]
    # What follows the last box starts inside the formula that held it.
    inside, *outside = re.split(r"\$\$?|\\[)\]]", rest, maxsplit=1)
    return "".join(pieces) + _between(inside) + "".join(outside)


def _between(latex: str) -> str:
    return re.sub(r"\\end\{[^{}]*\}|\\text|\\q?quad|\\[()\[\] ,\\]|[${}]", " ", latex)


def boxed_statement(solution: str) -> str | None:
    last = max(solution.rfind(command) for command in ("\\boxed", "\\fbox", "\\framebox"))
    if last < 0:
        return None
    start = max(solution.rfind("\n\n", 0, last), 0)
    end = solution.find("\n\n", last)
    paragraph = solution[start : end if end > 0 else None][-3000:]
    boxed = [sentence for sentence in sentences(paragraph) if _BOX.search(sentence)]
    return _with_its_boxes(boxed[-1]) if boxed and boxed_contents(boxed[-1]) else None


def announced_statement(solution: str) -> str | None:
    """What follows the last "Answer:" or "the answer is" that cleanup left in the solution."""
    if "nswer" not in solution and "ill in" not in solution:
        return None
    start = max(0, len(solution) - 1500)
    matches = [*ANSWER_LINE.finditer(solution, start), *_ANNOUNCEMENT.finditer(solution, start)]
    if not matches:
        return None
    end = max(match.end() for match in matches)
    rest = solution[end : end + 400]
    if solution.count("$$", 0, end) % 2 or solution.count("\\[", 0, end) > solution.count(
        "\\]", 0, end
    ):
        return "$" + re.split(r"\$|\\\]", rest)[0] + "$"
    return sentences(rest)[0] or None


def explicit_statements(item: Item) -> list[tuple[str, str]]:
    """(place, text) for each outright statement of the answer, the most telling first."""
    found = [("answer line", text) for text in item.stated_answers]
    if item.solution:
        if boxed := boxed_statement(item.solution):
            found.insert(0, ("box", boxed))
        elif announced := announced_statement(item.solution):
            found.append(("announcement", announced))
    return found
