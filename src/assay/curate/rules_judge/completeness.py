"""Signs that a solution is cut off, leans on something absent, or is not this problem's."""

import re

from assay.curate.text.patterns import verbose

_OPEN_END = verbose(
    r"""(?: [,:=+(\[{] | \b(?: the|an|and|or|of|is|are|that|then|so|thus|hence|therefore|we|get
      |have|to|by|with|if
        |since|because|from|obtain|gives|where|which|as|follows ) ) \Z
        | \\(?:frac|sqrt|cdot|times|left) \Z"""
)
_OPEN_FORMULA = re.compile(r"\\[a-z]+ ?\Z|[-^_]\Z")
_DELEGATED = verbose(
    r"""(?i:
      \b (?: same[ ]as | see | similar(?:ly)?[ ]to | analogous(?:ly)?[ ]to | refer[ ]to | as[ ]in
        | follows[ ]from | result[ ]of )
      [ ] (?:the[ ])? (?:solution[ ](?:of|to)[ ](?:the[ ])?)?
      (?: (?:previous|preceding)[ ](?:problem|exercise|example)
        | (?:problem|exercise|example|question|task|no\.)[ ]\$?\d )
    | \b (?:solution|proof|process|details?|rest) [ ] (?:is|are) [ ] (?:omitted|left[ ](?:to|as))
      )"""
)
# Past this length a solution makes its own argument, and a reference is a remark.
SHORT_SOLUTION = 300


def truncation(solution: str) -> str | None:
    if solution.count("\\begin{") > solution.count("\\end{") and not solution.endswith(
        ("$", ".", "]")
    ):
        return "an environment is never closed"
    is_open = (solution.count("$") - solution.count("\\$")) % 2
    formula = solution.rpartition("$")[2] if is_open else ""
    if formula and (formula.count("{") > formula.count("}") or _OPEN_FORMULA.search(formula[-20:])):
        return "it ends inside a formula"
    if solution.startswith("|") and all(line.startswith("|") for line in solution.split("\n")):
        return "it is only a table of answers"
    if match := _OPEN_END.search(solution, max(0, len(solution) - 12)):
        return f"it ends with {match[0]!r}"
    return None


def dangling_reference(solution: str) -> str | None:
    match = _DELEGATED.search(solution) if len(solution) < SHORT_SOLUTION else None
    return f"it defers to {match[0]!r}" if match else None


_NUMBER = re.compile(r"[0-9][0-9]+")
_WORD = re.compile(r"[a-z]{5,}")


def incoherence(problem: str, solution: str) -> str | None:
    lines = solution[-2000:].split("\n")
    lines = [line for line in lines if len(line) > 20] if len(lines) >= 10 else []
    if len(lines) >= 10 and len(set(lines)) <= len(lines) / 4:
        return "it repeats the same lines"
    numbers = set(_NUMBER.findall(problem))
    if len(numbers) >= 3 and not any(number in solution for number in numbers):
        stems = {word[:5] for word in _WORD.findall(problem.lower())}
        if len(stems) >= 5 and len(solution) > 200 and not any(stem in solution for stem in stems):
            return "it shares no number and no word with the problem"
    return None
