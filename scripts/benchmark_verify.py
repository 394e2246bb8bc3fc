"""Accuracy and pairs a second of `assay.verify` beside math-verify, in one run.

    python scripts/benchmark_verify.py [--data FOLDER] [--golds 500]

Each checker gets each set in a fresh process, so caches are cold, and no pair occurs twice.
Time is CPU time. Imports are not timed; the SymPy worker is, with its start.
"""

import argparse
import json
import logging
import multiprocessing
import random
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from assay.verify import boxed_contents, is_correct

CHECKERS = ("assay", "math-verify")


class Pair(NamedTuple):
    response: str
    gold: str
    correct: bool | None = None
    problem: str | None = None


class Result(NamedTuple):
    accepted: list[bool]
    seconds: float


def read_rows(path: Path) -> list[dict[str, Any]]:
    with path.open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def labelled_pairs(path: Path) -> list[Pair]:
    # math-verify never returns from the power tower.
    rows = [row for row in read_rows(path) if row.get("kind") != "hang_power_tower"]
    return list(dict.fromkeys(Pair(row["response"], row["gold"], row["correct"]) for row in rows))


def rollouts(folder: Path) -> list[Pair]:
    rows = {row["problem_id"]: row for row in read_rows(folder / "omni_math_rows.jsonl")}
    return [
        Pair(response, row["answer"], problem=row["problem"])
        for sampled in read_rows(folder / "omni_math.jsonl")
        for row in [rows[sampled["problem_id"]]]
        for response in dict.fromkeys(sampled["responses"])
    ]


def benchmark_golds(folder: Path) -> list[str]:
    golds = [
        str(row["answer"])
        for name in ("math500", "aime24", "aime25", "amc23")
        for row in read_rows(folder / f"{name}.jsonl")
    ]
    golds += [row["final_answer"][0] for row in read_rows(folder / "olympiadbench.jsonl")]
    minerva = read_rows(folder / "minerva_math.jsonl")
    return golds + [boxed_contents(row["solution"])[-1] for row in minerva]


def pairs_from_golds(golds: list[str], count: int) -> list[Pair]:
    """Each sampled gold against itself respelled, and against itself with one digit changed."""
    generator = random.Random(0)
    distinct = sorted({gold.strip() for gold in golds if re.search(r"\d", gold)})
    pairs = []
    for gold in generator.sample(distinct, min(count, len(distinct))):
        bare = gold.replace("$", "") if gold.startswith("$") else gold
        respelled = "\\displaystyle " + re.sub("[+=]", r" \g<0> ", bare).replace(
            "\\frac", "\\dfrac"
        )
        digit = generator.choice(list(re.finditer(r"\d", bare)))
        changed = f"{bare[: digit.start()]}{int(digit[0]) % 9 + 1}{bare[digit.end() :]}"
        pairs += [Pair(f"So $\\boxed{{{answer}}}$.", gold) for answer in (respelled, changed)]
    return pairs


def load_checker(name: str) -> Callable[[str, str, str | None], bool]:
    if name == "assay":
        return is_correct
    from math_verify import parse, verify

    logging.disable(logging.ERROR)
    # It reads a gold only between delimiters.
    return lambda response, gold, _: verify(
        parse(gold if gold.startswith("$") else f"${gold}$"), parse(response)
    )


def run(name: str, pairs: list[Pair]) -> Result:
    check = load_checker(name)
    started = time.process_time()
    accepted = [bool(check(pair.response, pair.gold, pair.problem)) for pair in pairs]
    own = time.process_time() - started
    workers = sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children())
    return Result(accepted, own + workers)


def run_in_fresh_process(name: str, pairs: list[Pair]) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(run, name, pairs).result()


def table_row(title: str, pairs: list[Pair]) -> list[str]:
    results = [run_in_fresh_process(name, pairs) for name in CHECKERS]
    right = wrongly_accepted = "-"
    if pairs[0].correct is not None:
        outcomes = [list(zip(r.accepted, (p.correct for p in pairs), strict=True)) for r in results]
        right = " / ".join(f"{sum(a == b for a, b in o) / len(pairs):.1%}" for o in outcomes)
        wrongly_accepted = " / ".join(str(o.count((True, False))) for o in outcomes)
    rates = " / ".join(f"{len(pairs) / result.seconds:,.0f}" for result in results)
    ratio = f"{results[1].seconds / results[0].seconds:.0f}x"
    return [title, str(len(pairs)), right, wrongly_accepted, rates, ratio]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared" / "data")
    parser.add_argument("--golds", type=int, default=500, help="golds to sample from each source")
    options = parser.parse_args()
    data = options.data
    if not (data / "verify").is_dir():
        parser.error(f"{data} holds no verify/ folder; give the data's place with --data")
    numina = [row["answer"] or "" for row in read_rows(data / "numina" / "problems.jsonl")]
    sets = {
        "HardVerify-Math": labelled_pairs(data / "verify" / "hardverify.jsonl"),
        "Reported bugs": labelled_pairs(data / "verify" / "reported.jsonl"),
        "Model responses": labelled_pairs(data / "verify" / "responses.jsonl"),
        "Rollouts, with the problem": rollouts(data / "rollouts"),
        "Benchmark answers": pairs_from_golds(benchmark_golds(data / "benchmarks"), options.golds),
        "Numina answers": pairs_from_golds(numina, options.golds),
    }
    print(f"Each cell: {' / '.join(CHECKERS)}\n")
    print("| Set | Pairs | Right | False accepts | Pairs a second | Ratio |")
    print("|---|---|---|---|---|---|")
    for title, pairs in sets.items():
        print(f"| {' | '.join(table_row(title, pairs))} |", flush=True)


if __name__ == "__main__":
    main()
