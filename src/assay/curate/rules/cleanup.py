"""Stage 1: apply the strip rules until nothing changes, then the drop rules."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from assay.curate.records import Item, Removal
from assay.curate.rules import DROPS, SET_ASIDE, STRIPS, shared_affix
from assay.curate.rules.rule import Cut, Strip
from assay.curate.text.patterns import CaselessHints

# Real rows settle within a dozen rounds. The bound keeps the time linear on any text.
MAX_ROUNDS = 40


def _edited(text: str, removals: Sequence[Removal]) -> str:
    """Apply one rule's removals, given in the order of their place in `text`."""
    pieces, position = [], 0
    for removal in removals:
        pieces += [text[position : removal.start], removal.replacement]
        position = removal.start + len(removal.text)
    return ("".join(pieces) + text[position:]).strip()


@dataclass(slots=True)
class _Draft:
    """One field of a row, part of the way through its cleanup."""

    item: Item
    text: str
    # In this round.
    is_cut: bool = False


class _Stripper:
    """The strip rules of one field."""

    def __init__(self, field: str, rules: Sequence[Strip]) -> None:
        self._field, self._rules = field, rules
        self._hinted_by: dict[str, set[int]] = defaultdict(set)
        for place, rule in enumerate(rules):
            for hint in rule.hints:
                self._hinted_by[hint].add(place)
        self._hints = CaselessHints(*self._hinted_by)

    def apply_all(self, items: Sequence[Item]) -> None:
        texts = ((item, getattr(item, self._field)) for item in items if not item.drop_reason)
        drafts = [_Draft(item, text.strip()) for item, text in texts if text is not None]
        for turn in range(MAX_ROUNDS):
            if not (drafts := self._round(drafts, turn)):
                return
        for draft in drafts:
            draft.item.drop_reason, draft.item.drop_detail = "endless_noise", self._field

    def _round(self, drafts: list[_Draft], turn: int) -> list[_Draft]:
        """Each text meets the rules until one cuts it. Those that none cuts are done."""
        edited, hinted = [], None
        for place, rule in enumerate(self._rules):
            if rule.hints and hinted is None:
                hinted = self._by_rule(drafts)
            for find in rule.finders:
                for draft in hinted[place] if hinted is not None and rule.hints else drafts:
                    if not draft.is_cut and (cuts := find(draft.text, draft.item)):
                        # Earlier rules are more specific, so they get the first look at the rest.
                        edited.append(self._cut(draft, rule, cuts, turn))
        for draft in drafts:
            if not draft.is_cut:
                setattr(draft.item, self._field, draft.text)
        return edited

    def _by_rule(self, drafts: Sequence[_Draft]) -> dict[int, list[_Draft]]:
        """For each rule's place, the uncut texts that hold one of its hints."""
        hinted = defaultdict(list)
        for draft in drafts:
            if not draft.is_cut and (hints := self._hints.found_in(draft.text)):
                for place in set().union(*map(self._hinted_by.__getitem__, hints)):
                    hinted[place].append(draft)
        return hinted

    def _cut(self, draft: _Draft, rule: Strip, cuts: Sequence[Cut], turn: int) -> _Draft:
        item, text, removals = draft.item, draft.text, []
        for start, end, replacement, answer in cuts:
            removals.append(
                Removal(rule.name, self._field, text[start:end], turn, start, replacement)
            )
            if answer and answer.strip():
                item.stated_answers.append(answer.strip())
        item.removals += removals
        draft.is_cut = True
        return _Draft(item, _edited(text, removals))


class Cleanup:
    def __init__(
        self, disabled: Collection[str] = (), affixes: Sequence[shared_affix.Affix] = ()
    ) -> None:
        strips = (*STRIPS, shared_affix.rule(affixes)) if affixes else STRIPS
        enabled = [rule for rule in strips if rule.name not in disabled]
        # The problem goes first: its number and text tell what the solution merely repeats.
        self._strippers = [
            _Stripper(field, [rule for rule in enabled if field in rule.fields])
            for field in ("problem", "solution")
        ]
        self._drops = [rule for rule in DROPS if rule.name not in disabled]

    def apply(self, item: Item) -> None:
        self.apply_all([item])

    def apply_all(self, items: Sequence[Item]) -> None:
        """Rule by rule, which is faster than row by row. No row's result depends on another."""
        for stripper in self._strippers:
            stripper.apply_all(items)
        for rule in self._drops:
            for item in items:
                text = None if item.drop_reason else getattr(item, rule.field)
                if text is not None and (seen := rule.find(text, item)) is not None:
                    item.drop_reason, item.drop_detail = rule.name, seen


def set_solution_aside(item: Item, flaw: str) -> None:
    """The row goes on as one with no solution. The text stays on record."""
    item.removals.append(Removal(SET_ASIDE, "solution", item.solution or "", MAX_ROUNDS))
    item.solution, item.solution_flaw = None, flaw
