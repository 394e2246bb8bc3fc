"""Of each group of duplicates, choose the row to keep, and notice when their answers differ."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from assay.curate.overlap.duplicates import duplicate_groups
from assay.curate.overlap.reading import Reading
from assay.curate.overlap.rewording import RewordingIndex
from assay.curate.overlap.settings import OverlapSettings
from assay.curate.overlap.terms import Telling, Weights, terms_of
from assay.curate.overlap.verdicts import is_dropped, mark_or_drop, row_name
from assay.curate.records import Item
from assay.curate.rows.selection import why_not_clean
from assay.verify import equivalent


class Entry(NamedTuple):
    """The little that is held in memory for each row while the rows wait on disk."""

    problem_id: int
    signature: Any
    merit: int
    forms: tuple[str, ...]
    # Only where rewordings are looked for.
    text: str = ""
    telling: Telling | None = None


def entry_of(item: Item, reading: Reading | None = None, *, keeps_text: bool = False) -> Entry:
    reading = reading or Reading(item.problem)
    assessment = item.assessment
    virtues = (
        why_not_clean(item) is None,
        bool(assessment.forms),
        assessment.confidence == "high",
        item.solution is not None,
        # Options can be guessed among.
        not reading.has_options,
    )
    merit = int.from_bytes(virtues)
    entry = Entry(item.row.problem_id, reading.signature, merit, reading.answers(assessment.forms))
    if keeps_text:
        return entry._replace(text=item.problem, telling=reading.telling(entry.forms[:1]))
    return entry


@dataclass
class Duplicates:
    kept_instead: dict[int, int] = field(default_factory=dict)
    # Rows whose answer differs from the kept row's; and for such a kept row, the first of those.
    dissenting: set[int] = field(default_factory=set)
    disputed: dict[int, tuple[str, ...]] = field(default_factory=dict)
    # For a row that rewords another, or may: that row and the score. And what to do about it.
    reworded: dict[int, tuple[Entry, float]] = field(default_factory=dict)
    action: str = "ignore"

    def originals(self) -> set[int]:
        """The rows that may be kept in place of another."""
        resembled = (original.problem_id for original, _ in self.reworded.values())
        return {*self.kept_instead.values(), *resembled}

    def not_clean(self) -> set[int]:
        dropped = (key for key, (_, s) in self.reworded.items() if is_dropped(s, self.action))
        return {*self.kept_instead, *self.disputed, *dropped}

    def apply(self, item: Item) -> None:
        key = item.row.problem_id
        item.disputed = key in self.disputed or key in self.dissenting
        if key in self.kept_instead:
            item.drop_reason, item.duplicate_of = "duplicate", self.kept_instead[key]
            verdict = "another answer than" if item.disputed else "repeats"
            item.drop_detail = f"{verdict} row {item.duplicate_of}"
        elif key in self.reworded:
            original, score = self.reworded[key]
            mark_or_drop(item, row_name(original.problem_id), original.text, score, self.action)


def find_duplicates(
    entries: Iterable[Entry], settings: OverlapSettings | None = None
) -> Duplicates:
    """`entries` is gone through more than once, so that only its signatures need be in memory."""
    found = Duplicates(action=settings.reworded_duplicates if settings else "ignore")
    groups = duplicate_groups([entry.signature for entry in entries])
    wanted = {position for positions in groups for position in positions}
    grouped = {position: entry for position, entry in enumerate(entries) if position in wanted}
    for positions in groups:
        group = [grouped[position] for position in sorted(positions)]
        best = max(group, key=lambda entry: entry.merit)
        for entry in group:
            if entry is best:
                continue
            found.kept_instead[entry.problem_id] = best.problem_id
            if _disagree(entry.forms, best.forms):
                found.dissenting.add(entry.problem_id)
                found.disputed.setdefault(best.problem_id, entry.forms)
    if found.action != "ignore":
        settled = {*found.kept_instead, *found.disputed}
        _find_rewordings([entry for entry in entries if entry.problem_id not in settled], found)
    return found


def _find_rewordings(entries: Sequence[Entry], found: Duplicates) -> None:
    """Rows meet only those with their answer. The better row of a pair counts as the original."""
    weights = Weights(terms_of(entry.telling) for entry in entries if entry.telling)
    by_answer: dict[frozenset[bytes], list[Entry]] = {}
    for entry in sorted(entries, key=lambda entry: -entry.merit):
        if entry.telling:
            by_answer.setdefault(entry.telling.answers, []).append(entry)
    gone: dict[int, int] = {}
    for group in (group for group in by_answer.values() if len(group) > 1):
        index = RewordingIndex([entry.telling for entry in group if entry.telling], weights)
        for pair in sorted(index.among_themselves(), key=lambda pair: (pair.position, -pair.score)):
            key, original = group[pair.position].problem_id, group[pair.original]
            # An original that is itself dropped would let a group drift.
            if key not in found.reworded and original.problem_id not in gone:
                found.reworded[key] = original, pair.score
                if is_dropped(pair.score, found.action):
                    gone[key] = original.problem_id
    found.kept_instead = {key: gone.get(kept, kept) for key, kept in found.kept_instead.items()}


def _disagree(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    if not ours or not theirs or set(ours) & set(theirs):
        return False
    return not any(equivalent(a, b) or equivalent(b, a) for a in ours for b in theirs)
