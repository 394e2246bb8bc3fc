"""job=report: rebuild the tables and plots of the run or sweep in `out`. It needs no store."""

from pathlib import Path

from assay.config import Config
from assay.report import print_table, write_sweep_report
from assay.report.members import read_outcomes
from assay.terminal import console


def run(config: Config) -> None:
    folder = Path(config.out).expanduser()
    if config.dry_run:
        console.print(f"Would rebuild the tables of {len(read_outcomes(folder))} runs in {folder}.")
        return
    for table in write_sweep_report(folder):
        print_table(table)
    console.print(f"\nWrote Markdown, CSV and LaTeX to {folder}")
