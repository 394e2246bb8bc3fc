"""How many reworded benchmark problems curation drops, how many other rows, and at what cost.

    python scripts/benchmark_rewording.py FOLDER

It reads the second, fourth, ... line of each file: the others were used for tuning.
"""

import argparse
import json
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from assay.curate.overlap.contamination import BenchmarkIndex
from assay.curate.overlap.screening import screen
from assay.curate.overlap.settings import OverlapSettings
from assay.curate.pipeline import BATCH_ROWS
from assay.curate.records import Item
from assay.data.row import Row

Problem = tuple[str, tuple[str, ...]]

GSM8K, MATH = "benchmarks/gsm8k_test", "paraphrases/math_originals"
CASES = {
    "Reworded GSM8K": ("paraphrases/gsm8k", GSM8K),
    "Reworded MATH": ("paraphrases/math", MATH),
    "GSM8K's training set": ("benchmarks/gsm8k_train", GSM8K),
    "MATH's training set, against MATH-500": ("trusted/math_train", "benchmarks/math500"),
}
SUITE = ("math500", "aime24", "aime25", "amc23", "minerva_math", "olympiadbench", "gsm8k_test")


def _problem(record: dict[str, Any]) -> Problem:
    answers = record.get("final_answer") or [record.get("answer", "")]
    forms = tuple(str(answer).rpartition("#### ")[2] for answer in answers)
    return record.get("problem") or record["question"], forms


def _read(folder: Path, name: str) -> list[Problem]:
    with (folder / f"{name}.jsonl").open(encoding="utf-8") as lines:
        return [_problem(json.loads(line)) for line in lines]


def _index(problems: Sequence[Problem]) -> BenchmarkIndex:
    return BenchmarkIndex((f"line: {n}", *problem) for n, problem in enumerate(problems))


def _screened(
    rows: Sequence[Problem], index: BenchmarkIndex | None, action: str = "drop"
) -> list[Item]:
    items = [Item(Row(0, text, answers=answers), text, None) for text, answers in rows]
    settings = OverlapSettings(reworded_benchmarks=action)
    for start in range(0, len(items), BATCH_ROWS):
        screen(items[start : start + BATCH_ROWS], index, settings, dedupe=True)
    return items


def _shares(items: Sequence[Item]) -> str:
    dropped = sum(item.drop_reason is not None for item in items) / len(items)
    marked = sum(item.may_repeat is not None for item in items) / len(items)
    return f"{dropped:.2%} | {marked:.2%}"


def _seconds(rows: Sequence[Problem], index: BenchmarkIndex | None, action: str) -> float:
    start = time.process_time()
    _screened(rows, index, action)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="holds the files that docs/overlap.md names")
    folder = parser.parse_args().folder
    print("| Rows | Count | Dropped | Marked | Dropped without answers | Marked |")
    print("|---" * 6 + "|")
    for label, (name, benchmark) in CASES.items():
        rows, index = _read(folder, name)[1::2], _index(_read(folder, benchmark))
        bare = _screened([(text, ()) for text, _ in rows], index)
        print(f"| {label} | {len(rows):,} | {_shares(_screened(rows, index))} | {_shares(bare)} |")

    suite = [problem for name in SUITE for problem in _read(folder, f"benchmarks/{name}")]
    rows, index = _read(folder, "numina/problems")[1::2], _index(suite)
    stages = [(None, "ignore"), (index, "ignore"), (index, "drop")]
    turns = [[_seconds(rows, *stage) for stage in stages] for _ in range(3)]
    signing, copies, everything = (min(times) / len(rows) for times in zip(*turns, strict=True))
    print(
        f"\nCPU a row of Numina, against {len(suite):,} problems: {signing * 1e3:.3f} ms to read "
        f"and sign it, {(copies - signing) * 1e3:.3f} ms for copies and "
        f"{(everything - copies) * 1e3:.3f} ms for rewordings, which is "
        f"{(everything - copies) / copies:.2f} times the other two together."
    )


if __name__ == "__main__":
    main()
