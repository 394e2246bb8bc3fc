"""Count what happened to the rows, and keep a few of each kind to show."""

import itertools
import zlib
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from operator import itemgetter
from typing import Any

from assay.curate.audit.marks import GUESSABLE
from assay.curate.audit.policies import POLICIES
from assay.curate.records import Assessment, Item
from assay.curate.rows.selection import why_not_clean
from assay.curate.rules import SET_ASIDE, shared_affix
from assay.curate.solver.tally import SolverTally
from assay.verify import equivalent

SAMPLES_PER_KIND = 4
PAIRS_PER_KIND = 12
STAGES = ("input", "dropped", "all", "with_answer", "clean")
BREAKDOWNS = ("source", "problem_type")


class _Kind:
    """How many rows are of one kind, and a few of them."""

    def __init__(self, name: str, size: int) -> None:
        self.rows = 0
        self.sample: list[tuple[int, Item]] = []
        self._salt, self._size = zlib.crc32(f"{name} ".encode()), size
        self._highest_rank = 1 << 32

    def add(self, item: Item) -> None:
        self.rows += 1
        # The lowest hashes make a sample that is spread over the input, yet the same every run.
        rank = zlib.crc32(b"%d" % item.row.problem_id, self._salt)
        if rank < self._highest_rank:
            self.sample = sorted([*self.sample, (rank, item)], key=itemgetter(0))[: self._size]
            if len(self.sample) == self._size:
                self._highest_rank = self.sample[-1][0]


class Tally:
    def __init__(self, kept_duplicates: Collection[int] = (), members: Sequence[str] = ()) -> None:
        self.totals: Counter[str] = Counter()
        # Under each section of the funnel.
        self._kinds: dict[str, dict[str, _Kind]] = defaultdict(dict)
        self._breakdowns = (*["dataset"] * bool(members), *BREAKDOWNS)
        # Rows by the stages that they reached, and by their values in those columns.
        self._paths: Counter[tuple[tuple[str, ...], tuple[str | None, ...]]] = Counter()
        self.commonest_answer: str | None = None
        self._lazy_rows: Counter[str] = Counter()
        self._lazy_rewards: dict[str, float] = defaultdict(float)
        self.affixes: Counter[str] = Counter()
        # In a pool, the sources that hold each problem which occurs more than once.
        self._members = members
        self.solver = SolverTally()
        self._holders: dict[int, set[str]] = defaultdict(set)
        self._kept_duplicates = kept_duplicates
        # The text and answer of each row that was kept in place of a duplicate.
        self.originals: dict[int, tuple[str, list[str]]] = {}

    def add(self, item: Item) -> None:
        reason = why_not_clean(item)
        reached = ["input"]
        noted = {SET_ASIDE}
        for removal in item.removals:
            if removal.rule not in noted:
                noted.add(removal.rule)
                self._note("stripped", removal.rule, item)
            if removal.rule == shared_affix.NAME:
                self.affixes[removal.text] += 1
        if item.fit_for_rl:
            self.totals["fit_for_rl"] += item.fit_for_rl
        if self._members:
            self._note_overlap(item)
        self.solver.add(item, reason)
        if item.drop_reason:
            reached.append("dropped")
            self._note("dropped", item.drop_reason, item)
            if item.disputed:
                self._note("disagreed", "duplicate_answers", item)
        else:
            reached += ["all"] + ["with_answer"] * bool(item.assessment.forms)
            if item.rules_assessment:
                self._compare_judges(item, item.rules_assessment, reason)
            if item.solution_flaw:
                self._note("set_aside", item.solution_flaw, item)
            if item.decision:
                self._note("decisions", item.decision.verdict, item)
            if item.may_repeat:
                self.totals["may_repeat"] += 1
            if reason:
                self._note("not_clean", reason, item)
            else:
                reached.append("clean")
                self._note("answers", _answer_origin(item), item)
                if item.marks:
                    self._note_marks(item)
        if item.row.problem_id in self._kept_duplicates:
            self.originals[item.row.problem_id] = item.problem, item.assessment.forms
        if item.row.solution is None and not item.row.unreadable:
            self.totals["without_solution"] += 1
        self._paths[tuple(reached), tuple(map(item.row.columns.get, self._breakdowns))] += 1

    def samples(self, section: str, kind: str) -> list[Item]:
        items = (item for _, item in self._kinds[section][kind].sample)
        return sorted(items, key=lambda item: item.row.problem_id)

    def funnel(self) -> dict[str, Any]:
        stages = self._stages()
        sections = (
            "stripped",
            "dropped",
            "set_aside",
            "not_clean",
            "answers",
            "marks",
            "disagreed",
            "decisions",
        )
        return {
            **stages,
            **{
                key: self.totals[key]
                for key in ("without_solution", "fit_for_rl", "may_repeat", "in_doubt")
            },
            "shared_affixes": dict(self.affixes.most_common()),
            "audit": self._audit(stages["clean"]),
            "overlap": self._overlap(),
            "counts": {name: self._counts(name) for name in sections},
            "by": {name: self._stages_by(place) for place, name in enumerate(self._breakdowns)},
        }

    def _counts(self, section: str) -> dict[str, int]:
        counts = Counter({name: kind.rows for name, kind in self._kinds[section].items()})
        return dict(counts.most_common())

    def _stages(self) -> dict[str, int]:
        return {
            stage: sum(rows for (reached, _), rows in self._paths.items() if stage in reached)
            for stage in STAGES
        }

    def _stages_by(self, place: int) -> dict[str, dict[str, int]]:
        groups: dict[str, dict[str, int]] = defaultdict(lambda: dict.fromkeys(STAGES, 0))
        for (reached, values), rows in self._paths.items():
            for stage in reached:
                groups[values[place] or "(none)"][stage] += rows
        return dict(sorted(groups.items(), key=lambda group: -group[1]["input"]))

    def _audit(self, clean: int) -> dict[str, Any]:
        """For each lazy policy, the clean rows on which it can be paid, and its mean reward."""
        policies = {
            policy: {
                "rows": self._lazy_rows[policy],
                "reward": round(self._lazy_rewards[policy] / max(clean, 1), 6),
            }
            for policy in POLICIES
        }
        marked = self.totals["guessable"]
        return {"commonest_answer": self.commonest_answer, "marked": marked, "policies": policies}

    def _note_marks(self, item: Item) -> None:
        for mark in item.marks:
            self._note("marks", mark, item)
        for policy, reward in item.lazy_rewards.items():
            self._lazy_rows[policy] += 1
            self._lazy_rewards[policy] += reward
        self.totals["guessable"] += any(mark in GUESSABLE for mark in item.marks)

    def _note_overlap(self, item: Item) -> None:
        kept = item.row.problem_id if item.duplicate_of is None else item.duplicate_of
        if kept in self._kept_duplicates:
            self._holders[kept].add(item.row.columns["dataset"])

    def _overlap(self) -> list[dict[str, Any]]:
        """For each pair of a pool's sources, the distinct problems that both hold."""
        holders = Counter(map(frozenset, self._holders.values()))
        return [
            {
                "sources": list(pair),
                "shared": sum(n for names, n in holders.items() if names >= set(pair)),
            }
            for pair in itertools.combinations(self._members, 2)
        ]

    def _note(self, section: str, kind: str, item: Item) -> None:
        kinds = self._kinds[section]
        if kind not in kinds:
            is_pair = kind in ("duplicate", "duplicate_answers", "contaminated")
            kinds[kind] = _Kind(kind, PAIRS_PER_KIND if is_pair else SAMPLES_PER_KIND)
        kinds[kind].add(item)

    def _compare_judges(self, item: Item, rules: Assessment, reason: str | None) -> None:
        if (model := item.assessment).failure:
            return
        rules_accept = rules.passes_validation and bool(rules.forms)
        model_accepts = reason in (None, "duplicates_disagree", "disputed_answer")
        if rules_accept != model_accepts:
            self._note(
                "disagreed", "only_rules_accept" if rules_accept else "only_model_accepts", item
            )
        elif rules_accept and not any(equivalent(form, model.forms) for form in rules.forms):
            self._note("disagreed", "judges_answers", item)


def _answer_origin(item: Item) -> str:
    if not item.row.answers:
        return "answer_found"
    return "answer_kept" if item.keeps_source_answer else "answer_changed"
