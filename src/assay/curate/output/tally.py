"""Count what happened to the rows, and keep a few of each kind to show."""

import itertools
import zlib
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from assay.curate.audit.marks import GUESSABLE
from assay.curate.audit.policies import POLICIES
from assay.curate.records import Item
from assay.curate.rows.selection import why_not_clean
from assay.curate.rules import SET_ASIDE, shared_affix
from assay.curate.solver.tally import SolverTally
from assay.verify import equivalent

SAMPLES_PER_KIND = 4
PAIRS_PER_KIND = 12
STAGES = ("input", "dropped", "all", "with_answer", "clean")
BREAKDOWNS = ("source", "problem_type")


class Tally:
    def __init__(self, kept_duplicates: Collection[int] = (), members: Sequence[str] = ()) -> None:
        self.totals: Counter[str] = Counter()
        # Rows by kind, under each section of the funnel.
        self.counts: dict[str, Counter[str]] = defaultdict(Counter)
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
        self._samples: dict[tuple[str, str], list[tuple[int, Item]]] = defaultdict(list)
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
        self.totals["fit_for_rl"] += item.fit_for_rl
        if self._members:
            self._note_overlap(item)
        self.solver.add(item)
        if item.drop_reason:
            reached.append("dropped")
            self._note("dropped", item.drop_reason, item)
            if item.disputed:
                self._note("disagreed", "duplicate_answers", item)
        else:
            reached += ["all"] + ["with_answer"] * bool(item.assessment.forms)
            self._compare_judges(item, reason)
            if item.solution_flaw:
                self._note("set_aside", item.solution_flaw, item)
            if item.decision:
                self._note("decisions", item.decision.verdict, item)
            self.totals["may_repeat"] += item.may_repeat is not None
            if reason:
                self._note("not_clean", reason, item)
            else:
                reached.append("clean")
                self._note("answers", _answer_origin(item), item)
                for mark in filter(item.marks.get, item.marks):
                    self._note("marks", mark, item)
                for policy, reward in item.lazy_rewards.items():
                    self._lazy_rows[policy] += 1
                    self._lazy_rewards[policy] += reward
                self.totals["guessable"] += any(map(item.marks.get, GUESSABLE))
        if item.row.problem_id in self._kept_duplicates:
            self.originals[item.row.problem_id] = item.problem, item.assessment.forms
        self.totals["without_solution"] += item.row.solution is None and not item.row.unreadable
        self._paths[tuple(reached), tuple(map(item.row.columns.get, self._breakdowns))] += 1

    def samples(self, section: str, kind: str) -> list[Item]:
        return sorted(
            (item for _, item in self._samples[section, kind]), key=lambda item: item.row.problem_id
        )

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
            "counts": {name: dict(self.counts[name].most_common()) for name in sections},
            "by": {name: self._stages_by(place) for place, name in enumerate(self._breakdowns)},
        }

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
        self.counts[section][kind] += 1
        # The lowest hashes make a sample that is spread over the input, yet the same every run.
        rank = zlib.crc32(f"{kind} {item.row.problem_id}".encode())
        size = PAIRS_PER_KIND if item.duplicate_of or item.matched_text else SAMPLES_PER_KIND
        kept = self._samples[section, kind]
        if len(kept) < size or rank < kept[-1][0]:
            kept.append((rank, item))
            kept.sort(key=lambda sample: sample[0])
            del kept[size:]

    def _compare_judges(self, item: Item, reason: str | None) -> None:
        rules, model = item.rules_assessment, item.assessment
        if rules is None or model.failure:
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
