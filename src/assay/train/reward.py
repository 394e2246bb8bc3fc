"""The checker as GRPO's 0/1 reward."""

from collections.abc import Callable, Sequence
from typing import Any

from assay.data.prompt import Message
from assay.verify import Verdict, check_response


def correctness(
    completions: Sequence[Sequence[Message]],
    answers: Sequence[Sequence[str]],
    log_metric: Callable[[str, float], None],
    **_: Any,
) -> list[float]:
    """Also logs the share of answers that earned nothing because they could not be checked."""
    verdicts = [
        check_response(completion[-1].get("content") or "", forms)
        for completion, forms in zip(completions, answers, strict=True)
    ]
    log_metric("checker_timeouts", verdicts.count(Verdict.TIMED_OUT) / len(verdicts))
    log_metric("no_answer", verdicts.count(Verdict.NO_ANSWER) / len(verdicts))
    return [float(verdict is Verdict.EQUAL) for verdict in verdicts]
