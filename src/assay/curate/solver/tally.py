"""Count the solver's verdicts, and say whether it is fit to give them."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from assay.curate.records import Item
from assay.curate.solver.outcome import Solved
from assay.curate.solver.votes import FEWEST_SAMPLES

ROWS_SHOWN = 100
# Never and always solved stand apart, since such rows give GRPO no gradient.
BINS = ("0", "up to 1/4", "up to 1/2", "up to 3/4", "under 1", "1")
# A solver that is wrong more often than right agrees on wrong answers too often.
LEAST_SOLVE_RATE = 0.5


class SolverTally:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.histogram = dict.fromkeys(BINS, 0)
        # The first rows that are disputed, doubted and rescued.
        self.shown: dict[str, list[Item]] = {"disputed": [], "doubted": [], "rescued": []}
        self._rates = 0.0

    def add(self, item: Item, reason: str | None) -> None:
        """`reason` is why the row is not in `clean`."""
        if item.drop_reason:
            return
        solving = item.solving
        if solving is None or solving.rate is None:
            self.counts["unchecked"] += reason is None
            return
        self.counts["rows"] += 1
        self.counts["responses"] += solving.samples
        self.counts["without_answer"] += solving.samples - sum(solving.answers.values())
        self.counts["few_samples"] += solving.samples < FEWEST_SAMPLES
        self.counts["confirmed"] += bool(solving.right)
        self._rates += solving.rate
        quarter = -(-4 * (solving.right or 0) // solving.samples)
        self.histogram[BINS[-1 if solving.rate == 1 else quarter]] += 1
        self.counts["outvoted"] += solving.verdict == "disputed" or solving.doubt == "disputes_off"
        kinds = {
            "disputed": reason == "disputed_answer",
            "doubted": reason is None and solving.verdict == "doubted",
            "rescued": reason is None and solving.rescued_from,
        }
        for kind in filter(kinds.get, kinds):
            self.counts[kind] += 1
            if len(self.shown[kind]) < ROWS_SHOWN:
                self.shown[kind].append(item)

    def summary(self, solved: Solved) -> dict[str, Any] | None:
        """For funnel.json. None if no solver ran."""
        settings = solved.settings
        if settings.name == "none":
            return None
        keys = ("rows", "responses", "without_answer", "confirmed", *self.shown, "unchecked")
        return {
            "name": settings.name,
            "model": settings.model or None,
            **{key: self.counts[key] for key in keys},
            "mean_solve_rate": round(self._mean, 4),
            "stopped_early": settings.stops_early,
            "is_weak": self._is_weak,
            "histogram": self.histogram,
        }

    @property
    def _mean(self) -> float:
        return self._rates / max(self.counts["rows"], 1)

    @property
    def _is_weak(self) -> bool:
        """Judged on the rows that it does not dispute, lest bad labels count against it."""
        undisputed = self.counts["rows"] - self.counts["outvoted"]
        return self._rates < LEAST_SOLVE_RATE * undisputed

    def notes(self, solved: Solved) -> Iterator[str]:
        counts, settings = self.counts, solved.settings
        if settings.name == "none":
            return
        yield (
            f"Answers checked by solving: {counts['rows']:,}. Confirmed {counts['confirmed']:,}, "
            f"disputed {counts['disputed']:,}, in doubt but kept {counts['doubted']:,}, "
            f"rescued {counts['rescued']:,}. The solver changed no answer."
        )
        if self._is_weak:
            yield (
                "Warning: the solver looks too weak to dispute answers: its mean solve rate is "
                f"{self._mean:.0%}, and weak solvers agree on wrong answers."
                + " Use a stronger one, or keep those rows with solver.dispute=false."
                * settings.dispute
            )
        if counts["outvoted"] > counts["confirmed"]:
            ids = "the file's problem_id is the data's, that " * (settings.name == "file")
            yield (
                f"Warning: the solver contradicts more answers than it confirms. Check that {ids}"
                "the right column was read as the answer, and that the solver is not too weak."
            )
        if counts["unchecked"]:
            yield f"Rows in clean with no response, and so unchecked: {counts['unchecked']:,}."
        if counts["without_answer"] > 0.1 * counts["responses"]:
            yield (
                f"Responses with no final answer: {counts['without_answer']:,} of "
                f"{counts['responses']:,}. They count as wrong, as in training."
            )
        if settings.stops_early:
            yield "Sampling stopped once an answer was confirmed, so solve rates are too high."
        elif counts["few_samples"]:
            yield (
                f"Rows with under {FEWEST_SAMPLES} responses, too few to dispute or rescue: "
                f"{counts['few_samples']:,}."
            )
        yield from solved.notes
