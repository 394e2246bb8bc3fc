"""The 0/1 reward, in the shape that TRL's trainers call."""

import json
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from assay.verify.checker import is_correct

Completion = str | Sequence[Mapping[str, Any]]


def correctness_reward(
    completions: Sequence[Completion], answer: Sequence[Any], **kwargs: Any
) -> list[float]:
    """Give 1.0 to each completion whose final answer matches its row's `answer`, else 0.0.

    A completion is text or a list of chat messages. An answer is a string, a number, a list of
    accepted forms, or such a list of strings in JSON. Other dataset columns are ignored.
    """
    return [
        float(is_correct(_reply_text(completion), _accepted_forms(gold)))
        for completion, gold in zip(completions, answer, strict=True)
    ]


def _reply_text(completion: Completion) -> str:
    if isinstance(completion, str):
        return completion
    # A tool's output is not the model's answer.
    replies = [turn for turn in completion if turn.get("role", "assistant") == "assistant"]
    content = (replies[-1].get("content") if replies else None) or ""
    if isinstance(content, str):
        return content
    return "".join(part.get("text") or "" for part in content)


def _accepted_forms(gold: Any) -> list[str]:
    if gold is None:
        return []
    if isinstance(gold, str):
        return _json_forms(gold)
    if isinstance(gold, float):
        return [format(Decimal(str(gold)), "f")]
    if isinstance(gold, Sequence) or getattr(gold, "ndim", None):  # or a NumPy array
        return [form for item in gold for form in _accepted_forms(item)]
    return [str(gold)]


def _json_forms(gold: str) -> list[str]:
    """Only a list of strings is unpacked: `[1, 2]` is valid JSON too, but means an interval."""
    if not gold.lstrip().startswith("["):
        return [gold]
    try:
        forms = json.loads(gold, strict=False)
    except (ValueError, RecursionError):
        return [gold]
    return forms if all(isinstance(form, str) for form in forms) else [gold]
