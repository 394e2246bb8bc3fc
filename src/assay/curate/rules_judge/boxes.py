"""A solution's boxed answer, and whether the words after the box carry more of it."""

import re

from assay.curate.rules_judge.damage import squashed
from assay.curate.rules_judge.statements import (
    Statement,
    has_unknown,
    joined,
    name_of,
    read_statement,
    result_of,
    sentences,
)
from assay.curate.text.patterns import verbose
from assay.verify import boxed_contents, equivalent, final_answer, find_boxes

_CLOSER = r"(?: [\s$,] | \\[)\] ,;] | \\q?quad | \\text[ ]?\{ | (?!) )*+"
_MORE_VALUES = verbose(rf"{_CLOSER} (?P<word>or|and) \b | [ ]? (?:\$|\\\)) [ ]?,[ ]? (?=\$|\\\()")
_EXCEPTION = verbose(rf"{_CLOSER} (?: except | or[ ](?:any|all|when|if|else) ) \b")
# These say something of an unknown in the box, as in "$n$ is odd".
_CONDITION = verbose(
    rf"""{_CLOSER} (?: (?:is|are|must|should)[ ](?!the\b|our\b|a[ ]solution|indeed)
      | such[ ]that | if\b | when\b | where[ ](?:\$|\\\()[^$]{{1,12}}= )"""
)


def _further_values(rest: str) -> list[str]:
    """The values that follow a box and end its sentence, as in "$\\boxed{1}$ or $3$."."""
    rest = re.sub(r"\\[()\[\]]|\$\$", "$", rest)
    statement = read_statement(sentences("$0" + rest if rest.count("$") % 2 else "0" + rest)[0])
    is_plain = len(statement.lists) == 1 and not re.search(r"(?!or|and)\b[a-z]{2}", statement.words)
    return statement.lists[0][1:] if is_plain else []


def boxed_statement(solution: str, wants_all: bool) -> Statement | None:
    """A box holds exactly its contents, and the checker says which boxes form the answer."""
    if not (boxes := find_boxes(solution)):
        return None
    last = boxes[-1]
    start = last.start
    if has_other_boxes(solution, None):
        start = max(0, solution.rfind("\n\n", 0, boxes[max(-len(boxes), -8)].start))
    if not (answer := final_answer(solution[start : last.end].rpartition("<think>")[2])):
        return None
    rest = solution[last.end : last.end + 1500]
    is_partial = bool(_EXCEPTION.match(rest) or (_CONDITION.match(rest) and has_unknown(answer)))
    if joint := _MORE_VALUES.match(rest):
        more = [
            value
            for value in _further_values(rest)
            if name_of(value) in ("", name_of(answer)) or joint["word"] == "or"
            if not equivalent(result_of(value), result_of(answer))
        ]
        if more and wants_all:
            return Statement(answer, [[answer, *more]], "", joined([answer, *more]))
        # "The final answer is 2 and all odd primes."
        is_announced = "final answer is" in solution[max(0, last.start - 30) : last.start]
        is_partial |= (bool(more) and joint["word"] == "or") or (
            wants_all and is_announced and not _further_values(rest)
        )
    return Statement.of(answer, is_partial=is_partial)


def has_other_boxes(solution: str, whole: str | None) -> bool:
    """Whether any box differs from the last one, and is no part of the `whole` answer."""
    *earlier, last = boxed_contents(solution)
    others = [each for each in dict.fromkeys(earlier) if each != last][-8:]
    known = squashed(whole or "")
    return any(
        squashed(result_of(each)) not in known and not equivalent(each, last) for each in others
    )
