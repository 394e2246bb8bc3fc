"""ZebraLogic: a grid is compared cell by cell, and is right only when it is whole.

JSON, tables and lists all come down to lines of cells. A house's number opens a row, and a cell
that holds one of the puzzle's values fills it. The last grid that is over half full is the answer.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from assay.evaluate.benchmarks.layouts import Grid, read_grid
from assay.evaluate.scores.replies import HEDGE, plain, reply_of
from assay.verify import Verdict
from assay.verify.parse.rewrites import rewrites, rewritten

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_INTO_LINES = rewrites(
    (
        r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr| ]+\})?|\\hline|\\\\|\\newline|\\n(?!eq?\b|ot\b)",
        "\n",
    ),
    (r"\\(?:text[a-z]{0,6}|math(?:rm|bf|it|tt|sf))\s*\{([^{}]*)\}", r" \1 "),
    (r"</?answer>|<br>|\\boxed|```\w*", "\n"),
    (r"\br ?\\?& ?b\b", "rb"),
    (r"(?<!\\)&", "|"),
    (r"\\(?:rightarrow|to)\b|->|→|\t| [-–—] ", ","),
    (r"[*\"“”`]|(?<!\w)'|'(?!\w)", ""),
    # An innermost list or object is one line, however it was printed.
    (r"[\[{]([^\[\]{}]*)[\]}]", lambda found: f",{_on_one_line(found[1])}\n"),
    (r"\bhouse(?:[ _]?(?:number|no\.?))?[ _]*[:=#]? *(\d)\b", r",#\1,"),
    (
        rf"\b({'|'.join(_ORDINALS)}) house\b",
        lambda f: f",#{_ORDINALS.index(f[1].lower()) + 1},",
    ),
    (r"\b(\d)(?:st|nd|rd|th) house\b", r",#\1,"),
    (r"(?m)^\W*?(\d)[.)] ", r"\1,"),
    flags=re.IGNORECASE,
)
_CELL_END = re.compile(r"[,;|:=()\[\]]|\.(?= |$)")
_FILLER = re.compile(rf"^(?:(?:{HEDGE}|and|the|an?) )+")
_ALTERNATIVE = re.compile(
    r"\b(?:or|(?:solution|option|possibility) (?:2|b))\W*$"
    r"|\b(?:alternativ|(?:an)?other (?:possib|solution)|(?:could|might) also)",
    re.IGNORECASE | re.MULTILINE,
)
_DOUBT = re.compile(r"not\b|n't|\b(?:no|never|if|left|right|next|between)\b|\?", re.IGNORECASE)
# A line of more words than this, with no value as a cell, ends a row.
_PROSE_WORDS = 6


@dataclass
class _Row:
    house: int
    # The lines since the last value, and whether its own line opens with "House N".
    gap: list[str]
    is_announced: bool
    # For each value given, its attribute.
    cells: list[tuple[str, str]] = field(default_factory=list)


class _Puzzle:
    def __init__(self, grid: Grid) -> None:
        self.houses = len(grid)
        self.attributes = list(grid[0])
        self.solution = {
            (number, name, _key(value))
            for number, house in enumerate(grid, 1)
            for name, value in house.items()
        }
        self._by_key = {_key(name): name for name in self.attributes}
        self._homes: dict[str, list[str]] = {}
        for name in self.attributes:
            for house in grid:
                self._homes.setdefault(_key(house[name]), []).append(name)

    def value_in(self, cell: str) -> str | None:
        """It may stand beside its attribute's name, as in "colonial house"."""
        cell = _FILLER.sub("", cell.lower().strip("-• "))
        names = "|".join([*self._by_key, "house", "is"])
        keys = (_key(cell), re.sub(rf"^(?:{names})+|(?:{names})$", "", _key(cell)))
        return next((key for key in keys if key in self._homes), None)

    def spelled_out(self, line: str) -> str:
        """A house's row in plain words, as in "House 1: Ann keeps the cat", as cells."""
        start = re.fullmatch(r"\W*?(#\d,|\d )(.*)", line)
        if not start or _DOUBT.search(line):
            return line
        cells = [start[1].rstrip(" ,")]
        for cell in _split(start[2]):
            cells += [cell] if self.value_in(cell) else self._values_among(cell) or [cell]
        return ", ".join(cells)

    def _values_among(self, text: str) -> list[str]:
        words, values = re.findall(r"\w+", text), []
        while words:
            # The longest first: "very tall" is not "tall".
            size = next((n for n in (4, 3, 2, 1) if _key("".join(words[:n])) in self._homes), 0)
            values += [" ".join(words[:size])] * bool(size)
            del words[: size or 1]
        return values

    def is_attribute(self, cell: str) -> bool:
        return _key(cell) in self._by_key

    def attribute_of(self, value: str, label: str, filled: Sequence[str] = ()) -> str:
        """Two attributes may share a value. Its label then decides, or else the puzzle's order."""
        if self.is_attribute(label):
            return self._by_key[_key(label)]
        return max(
            self._homes[value],
            key=lambda name: (_likeness(name, label), name not in filled),
        )


def check_response(response: str, gold: Sequence[str], problem: str | None = None) -> Verdict:
    if not (grid := read_grid(gold[0])):
        return Verdict.UNREADABLE_GOLD
    puzzle, lines = _Puzzle(grid), _lines(reply_of(response, problem))
    verdict = _check(lines, puzzle)
    # Reasoning is in plain words too, so they can only add to what the cells say.
    return verdict or _check(list(map(puzzle.spelled_out, lines)), puzzle) or verdict


def _check(lines: list[str], puzzle: _Puzzle) -> Verdict:
    grids = _grouped(_rows(lines, puzzle))
    full = [i for i, rows in enumerate(grids) if 2 * len(_cells(rows)) > len(puzzle.solution)]
    if not full:
        return _check_unnumbered(lines, puzzle)
    answer = grids[full[-1]]
    cells = _cells(answer)
    # What it says of a house afterwards, or offers as another solution, must agree.
    cells |= _cells([row for rows in grids[full[-1] + 1 :] for row in rows if row.is_announced])
    lead = answer[0].gap[-4:]
    if len(full) > 1 and (not lead or _ALTERNATIVE.search("\n".join(lead))):
        cells |= _cells(grids[full[-2]])
    is_whole = _cells(answer) == cells == puzzle.solution
    return Verdict.EQUAL if is_whole else Verdict.DIFFERENT


def _on_one_line(text: str) -> str:
    is_json = all(line.rstrip().endswith(",") for line in text.strip().splitlines()[:-1])
    return " ".join(text.split()) if is_json else text


def _lines(reply: str) -> list[str]:
    reply = rewritten(reply, _INTO_LINES)
    return [line for line in map(plain, reply.splitlines()) if re.search(r"\w", line)]


def _split(line: str) -> list[str]:
    return [cell.strip() for cell in _CELL_END.split(line) if re.search(r"[\w?]", cell)]


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower().replace("r&b", "rb")).removesuffix("s")


def _likeness(attribute: str, label: str) -> float:
    ours, theirs = (
        {word.lower()[:5] for word in re.findall(r"[A-Z]?[a-z]+", text)}
        for text in (attribute, label)
    )
    return len(ours & theirs) / (len(ours) or 1)


def _houses(cells: list[str]) -> dict[int, int]:
    """By position in the line. A bare number is a house only where none is called one."""
    for pattern in (r"#(\d)", r"(\d)"):
        found = {i: re.fullmatch(pattern, cell) for i, cell in enumerate(cells)}
        if houses := {i: int(match[1]) for i, match in found.items() if match}:
            return houses
    return {}


def _rows(lines: list[str], puzzle: _Puzzle) -> list[_Row]:
    rows: list[_Row] = []
    row: _Row | None = None
    header: list[str] = []
    # The rows of a table that has a column for each house.
    across: list[_Row] = []
    gap: list[str] = []
    for line in lines:
        cells = _split(line)
        houses, values = _houses(cells), list(map(puzzle.value_in, cells))
        if "|" in line and not any(values) and len(houses) == puzzle.houses:
            row, across = None, [_Row(house, gap, True) for house in houses.values()]
            rows += across
            continue
        if across and "|" in line:
            for each, cell in zip(across, cells[-puzzle.houses :], strict=False):
                if value := puzzle.value_in(cell):
                    each.cells.append((puzzle.attribute_of(value, cells[0]), value))
            gap = []
            continue
        across = []
        if not any(values):
            gap = [*gap, line]
            header = cells if any(map(puzzle.is_attribute, cells)) else header
            row = row if len(line.split()) <= _PROSE_WORDS else None
        # A line's only number holds for all of it, wherever it stands.
        starts = {0: next(iter(houses.values()))} if len(houses) == 1 else houses
        for i, value in enumerate(values):
            if i in starts:
                rows.append(row := _Row(starts[i], gap, cells[0].startswith("#")))
            if row and value:
                is_labelled = i > 0 and not values[i - 1] and i - 1 not in houses
                in_a_table = len(header) == len(cells) and ":" not in line
                label = header[i] if in_a_table else cells[i - 1] if is_labelled else ""
                filled = [name for name, _ in row.cells]
                row.cells.append((puzzle.attribute_of(value, label, filled), value))
                gap = []
        if row and len(row.cells) >= len(puzzle.attributes):
            row = None
    return [row for row in rows if row.cells]


def _grouped(rows: list[_Row]) -> list[list[_Row]]:
    """A new grid starts where a house comes again, or where the count goes back after a remark."""
    grids: list[list[_Row]] = []
    for row in rows:
        seen = [earlier.house for earlier in grids[-1]] if grids else [row.house]
        is_apart = any(len(line.split()) > 1 for line in row.gap)
        if row.house in seen or (row.house < seen[-1] and is_apart):
            grids.append([])
        grids[-1].append(row)
    return grids


def _cells(rows: list[_Row]) -> set[tuple[int, str, str]]:
    return {(row.house, name, value) for row in rows for name, value in row.cells}


def _check_unnumbered(lines: list[str], puzzle: _Puzzle) -> Verdict:
    """A line for each house, from left to right."""
    width = len(puzzle.attributes)
    parts = [part for line in lines for part in line.split(";")]
    rows = [part for part in parts if sum(map(bool, map(puzzle.value_in, _split(part)))) >= width]
    if len(rows) != puzzle.houses or any(_houses(_split(row)) for row in rows):
        return Verdict.NO_ANSWER
    numbered = [f"#{number}, {row}" for number, row in enumerate(rows, 1)]
    is_whole = _cells(_rows(numbered, puzzle)) == puzzle.solution
    return Verdict.EQUAL if is_whole else Verdict.DIFFERENT
