"""One problem out of the columns that hold its pieces."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from assay.data.options import Options, are_shown, as_lines
from assay.data.values import to_passage

_BEFORE, _AFTER = ("instruction", "passage", "table"), ("input",)
# Shorter text may stand inside another by chance, as `5` does in `Find the 5th power`.
_LEAST_REPEATED_CHARACTERS = 15

# A text made of these words alone says how to answer, and nothing of what is asked.
_STOCK_WORDS = re.compile(
    r"""(?:
      [\W_] | (?: a|an|the|this|that|these|it|its|you|your|is|are|be|to|of|in|into|inside|within
        |with|by|for|on|at|as|and|then|below|following|given|please|let|s|us|carefully|clearly
        |helpful|expert|assistant|tutor|mathematician|math|maths|mathematical|mathematics|word
        |grade|school|multiple|choice|problems?|questions?|tasks?|exercises?|instruction|request
        |describes|appropriately|completes|solve|solving|answers?|think|reason|reasoning|explain
        |show|work|steps?|write|give|provide|put|output|respond|response|solutions?|detailed
        |final|end|boxed|box|choose|select|correct|best|options? )\b
      | 请|你|是|一个|一位|助手|逐步|一步|推理|思考|解答|回答|解决|求解|下面|下列|以下
      | 这道|这个|的|数学|问题|题目|应用题|题|并|给出|将|把|最终|答案|放在|中
      | (?!)
    )++""",
    re.VERBOSE | re.IGNORECASE,
)


def is_generic_instruction(text: str) -> bool:
    return bool(_STOCK_WORDS.fullmatch(text)) and len(re.findall(r"\w", text)) > 4


def whole_problem(
    values: Mapping[str, Any], options: Options, joined: Callable[[str], None]
) -> str:
    """Passage, question, input and options, each said once. `joined` is told which were added."""
    problem = to_passage(values.get("problem"), "user")
    pieces = {
        role: text
        for role in (*_BEFORE, *_AFTER)
        if role in values and (text := to_passage(values[role], "user").strip())
    }
    if pieces:
        problem = _with_pieces(problem.strip(), pieces, joined)
    if options and problem.strip() and not are_shown(options, problem):
        joined("options")
        problem = f"{problem.rstrip()}\n\n{as_lines(options)}"
    return problem


def _with_pieces(problem: str, pieces: dict[str, str], joined: Callable[[str], None]) -> str:
    if not problem:
        return problem
    added = {}
    for role, text in pieces.items():
        if is_generic_instruction(text) or _repeats(text, problem):
            continue
        if _repeats(problem, text):
            # Either the problem in a prompt template, or a fuller statement of it.
            rest = _spaceless(text).replace(_spaceless(problem), "")
            if role == "passage" or ("<|" not in rest and re.search(r"\d", rest)):
                problem = text
                joined(role)
            continue
        added[role] = text
        joined(role)
    if "input" in added and is_generic_instruction(problem):
        problem = ""
    ordered = [*map(added.get, _BEFORE), problem, *map(added.get, _AFTER)]
    return "\n\n".join(filter(None, ordered))


def _repeats(part: str, whole: str) -> bool:
    part, whole = _spaceless(part), _spaceless(whole)
    return part == whole or (len(part) >= _LEAST_REPEATED_CHARACTERS and part in whole)


def _spaceless(text: str) -> str:
    return "".join(text.split())
