"""Which of a source's columns is the problem, the answer and so on."""

import dataclasses
import functools
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from assay.data.records import Notes, Record
from assay.data.settings import Columns
from assay.errors import UserError

CONTENT = ("problem", "solution", "answer")
LABELS = ("problem_type", "question_type", "problem_is_valid", "solution_is_valid", "source")
METADATA = (*LABELS, "synthetic")

# Each of our columns, and the names that it goes by elsewhere, best first.
USUAL_NAMES: dict[str, tuple[str, ...]] = {
    **{role: (role,) for role in (*METADATA, "problem_id")},
    "problem": (
        *("problem", "question", "problem_statement", "problem_text", "question_text"),
        *("problems", "questions", "prompt", "query", "instruction", "input"),
    ),
    "solution": ("solution", "solutions", "worked_solution", "rationale", "explanation"),
    "answer": (
        *("answer", "final_answer", "answers", "expected_answer", "correct_answer"),
        *("gold_answer", "ground_truth", "reward_model.ground_truth", "target"),
    ),
    "problem_type": ("problem_type", "subject", "topic", "category", "subfield", "type"),
    "source": ("source", "data_source"),
}
NAMES_SHOWN = 20


@functools.lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """` Final Answer `, `finalAnswer` and `final_answer` are one name."""
    return re.sub(r"[\s_\-\ufeff\u200b:*]", "", unicodedata.normalize("NFKC", name)).casefold()


@dataclass(frozen=True)
class Layout:
    """How to read the records that have one list of keys."""

    # Our column, and the source's key for it.
    keys: dict[str, str]
    # Our column, and the way down to it inside that key's value.
    inner_paths: dict[str, list[str]]
    # The source's key, and the name that it is carried through under.
    extras: dict[str, str]

    def pick(self, record: Record) -> dict[str, Any]:
        values = {role: record[key] for role, key in self.keys.items()}
        for role, path in self.inner_paths.items():
            for step in path:
                values[role] = values[role].get(step) if isinstance(values[role], dict) else None
        return values


class ColumnFinder:
    """Finds our columns among a record's keys, whose spelling may change from file to file."""

    def __init__(self, columns: Columns, notes: Notes) -> None:
        self._notes = notes
        self._chosen = {
            role: name for role, name in dataclasses.asdict(columns).items() if name is not None
        }
        taken = {plain_name(self._chosen.get(role, "")) for role in CONTENT}
        self._wanted = {
            role: [name for name in names if plain_name(name) not in taken]
            for role, names in USUAL_NAMES.items()
        } | {role: [name] if name else [] for role, name in self._chosen.items()}
        self._roles = {
            plain_name(name): role for role, names in self._wanted.items() for name in names
        }

    def roles_named(self, names: Iterable[str]) -> set[str]:
        """Which of our columns these names would give: how a header or a record is recognised."""
        plain_names = (plain_name(name) for name in names if len(name) < 200)
        return {self._roles[name] for name in plain_names if name in self._roles}

    def for_part(self, part: str, head: Sequence[Record]) -> "PartColumns":
        """Settle a part's columns from its first records, or refuse it."""
        key_lists = dict.fromkeys(tuple(record) for record in head)
        # A name seen beside a better one means something else, even where the better is absent.
        outranked = {
            name
            for keys in key_lists
            for names in self._wanted.values()
            for name in [name for name in names if _find(name, keys)][1:]
        }
        wanted = {
            role: [name for name in names if name not in outranked]
            for role, names in self._wanted.items()
        }
        columns = PartColumns(wanted, self._chosen, self._notes)
        self._check(part, head, columns)
        return columns

    def _check(self, part: str, head: Sequence[Record], columns: "PartColumns") -> None:
        found: set[str] = set()
        extras: set[str] = set()
        for record in head:
            layout = columns.layout(record)
            values = layout.pick(record)
            found |= {r for r in values if r not in layout.inner_paths or values[r] is not None}
            extras.update(layout.extras.values())
        names = list(dict.fromkeys(key for record in head for key in record))
        shown = ", ".join(repr(name[:40]) for name in names[:NAMES_SHOWN]) or "none"
        has = f"Its columns are: {shown}{', ...' if len(names) > NAMES_SHOWN else ''}."
        for role, name in self._chosen.items():
            if name and role not in found:
                raise UserError(
                    f"{part} has no column {name!r}. {has} Set data.columns.{role} to one of them."
                )
        if "problem" not in found:
            raise UserError(
                f"{part} has no problem column. {has} Name it with data.columns.problem=NAME, "
                "or add a header row if the file has none."
            )
        # One is the task and the other its data, and either may be the whole problem.
        in_two = "instruction" in names and any(record.get("input") for record in head)
        if in_two and "instruction" not in extras and "problem" not in self._chosen:
            raise UserError(
                f"{part} has text in both 'instruction' and 'input'. Join them into one column, "
                "or choose one with data.columns.problem=NAME."
            )
        if extras and not found & {"answer", "solution"} and "answer" not in self._chosen:
            raise UserError(
                f"{part} has no answer column and no solution column. {has} Name one with "
                "data.columns.answer=NAME or data.columns.solution=NAME, or say that there is "
                "none with data.columns.answer=''."
            )


class PartColumns:
    """The layouts of one part's records."""

    def __init__(self, wanted: dict[str, list[str]], chosen: Collection[str], notes: Notes) -> None:
        self._wanted, self._chosen, self._notes = wanted, chosen, notes
        self._layouts: dict[tuple[str, ...], Layout] = {}

    def layout(self, record: Record) -> Layout:
        keys = tuple(record)
        if keys not in self._layouts:
            if len(self._layouts) > 1_000:
                self._layouts.clear()
            self._layouts[keys] = self._lay_out(keys)
        return self._layouts[keys]

    def _lay_out(self, keys: tuple[str, ...]) -> Layout:
        found, inner_paths, used = {}, {}, set()
        for role, names in self._wanted.items():
            place = next(filter(None, (_find(name, keys) for name in names)), None)
            if place is None:
                continue
            found[role], *path = place
            is_renamed = plain_name(".".join(place)) != plain_name(role)
            if is_renamed and role not in self._chosen:
                self._notes.add(
                    f"The column {'.'.join(place).strip()!r} is read as the {role}. "
                    f"To choose another, set data.columns.{role}."
                )
            if path:
                inner_paths[role] = path
            elif role in CONTENT or not is_renamed:
                used.add(found[role])
        return Layout(found, inner_paths, _carried_names([k for k in keys if k not in used]))


def _find(name: str, keys: Sequence[str]) -> list[str] | None:
    """The key that has this name, then any steps of a dotted name that lead inside its value."""
    if name in keys:
        return [name]
    outer, *steps = name.split(".")
    for wanted, path in ((name, []), (outer, steps)):
        plain = plain_name(wanted)
        for key in keys:
            if plain_name(key) == plain:
                return [key, *path]
    return None


def _carried_names(keys: Sequence[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    taken: set[str] = set()
    for key in keys:
        name = key.strip().encode(errors="replace").decode() or "unnamed"
        if name in METADATA:
            name = f"original_{name}"
        while name in taken:
            name += "_"
        names[key] = name
        taken.add(name)
    return names
