"""From a response and its gold forms to a verdict."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from assay.verify.extraction import final_answer
from assay.verify.gradable import is_gradable
from assay.verify.verdict import Verdict

Gold = str | Sequence[str]


def is_correct(response: str, gold: Gold) -> bool:
    """Whether the final answer of a whole response matches the gold, or any of its forms."""
    return check_response(response, gold) is Verdict.EQUAL


def equivalent(answer: str, gold: Gold) -> bool:
    """Whether a bare answer matches the gold, or any of its forms."""
    return check_answer(answer, gold) is Verdict.EQUAL


def check_response(response: str, gold: Gold) -> Verdict:
    """`is_correct`, with the reason."""
    return check_answer(final_answer(response) or "", gold)


def check_answer(answer: str, gold: Gold) -> Verdict:
    """`equivalent`, with the reason."""
    forms = [form for form in ([gold] if isinstance(gold, str) else gold) if is_gradable(form)]
    if not forms:
        return Verdict.UNREADABLE_GOLD
    if not answer.strip():
        return Verdict.NO_ANSWER
    return Verdict.EQUAL if _key(answer) in map(_key, forms) else Verdict.DIFFERENT


def distinct_forms(forms: Iterable[str]) -> list[str]:
    """Drop each form that the checker already treats as the same as an earlier one."""
    kept: list[str] = []
    for form in forms:
        if not equivalent(form, kept):
            kept.append(form)
    return kept


def _key(text: str) -> str | Fraction:
    text = re.sub(r"\\left|\\right|[\s$]", "", text).replace("\\dfrac", "\\frac")
    text = re.sub(r"^(-?)\\frac\{(\d+)\}\{(\d+)\}$", r"\1\2/\3", text.rstrip("."))
    is_number = re.fullmatch(r"-?\d{1,99}(\.\d{1,99}|/[1-9]\d{0,99})?", text)
    return Fraction(text) if is_number else text
