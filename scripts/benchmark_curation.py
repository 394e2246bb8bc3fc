"""Time and memory of job=curate at full size, beside a plain Parquet read and write.

    python scripts/benchmark_curation.py rows.jsonl --problems problems.jsonl

The rows of the file are varied into as many distinct rows as each size asks for.
docs/curation.md describes the method.
"""

import argparse
import itertools
import json
import random
import string
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil
import pyarrow as pa
import pyarrow.parquet as pq
from duplicate_baseline import compare

from assay.data.row import Row
from assay.data.settings import DataSettings
from assay.data.source import open_source

MAIN = Path(__file__).parents[1] / "main.py"
NUMINA_ROWS = 131_063
SCHEMA = pa.schema(dict.fromkeys(("problem", "solution", "answer", "source"), pa.string()))
COPY = """
import sys, pyarrow.parquet as pq
source = pq.ParquetFile(sys.argv[1])
with pq.ParquetWriter(sys.argv[2], source.schema_arrow) as writer:
    for batch in source.iter_batches(10_000):
        writer.write_batch(batch)
"""


def read_rows(path: str) -> list[Row]:
    rows = open_source(DataSettings(kind="file", path=path)).rows()
    return [row for row in rows if not row.unreadable]


def varied(rows: list[Row]) -> Iterator[dict[str, str | None]]:
    """Each copy swaps digits alike in problem, solution and answer, and gains a unique sentence."""
    rng = random.Random(0)
    for serial, row in enumerate(itertools.cycle(rows)):
        # 0 and 1 stay, as they start numbered lists.
        swap = str.maketrans(string.digits[2:], "".join(rng.sample(string.digits[2:], 8)))
        problem = row.problem.translate(swap)
        stop = problem.find(". ", 30)
        middle = stop + 2 if stop >= 0 else len(problem)
        yield {
            "problem": f"{problem[:middle]} The year is {serial}. {problem[middle:]}",
            "solution": row.solution and row.solution.translate(swap),
            "answer": row.raw_answer and row.raw_answer.translate(swap),
            "source": row.columns.get("source"),
        }


def write_input(path: Path, rows: list[Row], size: int) -> None:
    stream = itertools.islice(varied(rows), size)
    with pq.ParquetWriter(path, SCHEMA) as writer:
        while batch := list(itertools.islice(stream, 10_000)):
            writer.write_table(pa.Table.from_pylist(batch, SCHEMA))


def measure(*arguments: object) -> tuple[float, float]:
    """Seconds, and the peak in GB of resident memory summed over the process and its children."""
    start, peak = time.monotonic(), 0
    process = psutil.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    waiting = threading.Thread(target=process.wait)
    waiting.start()
    while waiting.is_alive():
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        # A sleep would round the time up, by as much as a seventh for the copy.
        waiting.join(0.2)
    if process.returncode:
        sys.exit(f"{arguments} failed.")
    return time.monotonic() - start, peak / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rows", help="real rows with solutions, as data=file reads them")
    parser.add_argument("--sizes", type=int, nargs="+", default=[NUMINA_ROWS, 10 * NUMINA_ROWS])
    parser.add_argument("--problems", help="problems on which to compare duplicate detection")
    parser.add_argument("--benchmarks", help="a folder of the math suite, to decontaminate against")
    options = parser.parse_args()
    rows = read_rows(options.rows)
    suite = ["benchmark=math", f"benchmark.path={options.benchmarks}"] * bool(options.benchmarks)

    print("| Rows | In `clean` | Curation | Memory | Parquet copy | Its memory | Time ratio |")
    print("|---:|---:|---:|---:|---:|---:|---:|")
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as scratch:
            source, out = Path(scratch, "rows.parquet"), Path(scratch, "out")
            write_input(source, rows, size)
            copy_seconds, copy_memory = measure("-c", COPY, source, Path(scratch, "copy.parquet"))
            job = ["job=curate", "data=file", f"data.path={source}", f"out={out}", *suite]
            seconds, memory = measure(MAIN, *job)
            clean = json.loads((out / "funnel.json").read_text())["clean"]
        print(
            f"| {size:,} | {clean:,} | {seconds:.0f} s | {memory:.2f} GB | {copy_seconds:.1f} s "
            f"| {copy_memory:.2f} GB | {seconds / copy_seconds:.0f} |",
            flush=True,
        )

    found = compare([row.problem for row in read_rows(options.problems or options.rows)])
    print(
        f"\nDuplicates among {found.rows:,} problems: {found.speedup:.1f} times as fast as "
        f"datasketch, with recall {found.ours.recall:.2f} against {found.datasketch.recall:.2f}."
    )


if __name__ == "__main__":
    main()
