"""Write a finished curation as a folder: its rows, exports, card, report and funnel."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from textwrap import shorten
from typing import Any

from assay.config import Config
from assay.curate.audit.policies import POLICIES
from assay.curate.output.card import write_card
from assay.curate.output.dataset import write_configs
from assay.curate.output.exports import Exports
from assay.curate.output.folder import write_funnel
from assay.curate.pipeline import COUNTED_ROWS, Curation
from assay.curate.review.decisions import Decisions
from assay.data.source import Source
from assay.report.curation.page import write_report

# The share of the rows above which the summary suggests `curation.purpose=rl`.
WORTH_SAVING = 0.05
# The mean reward of a lazy policy above which the summary names it.
WORTH_A_WARNING = 0.1


@dataclass(frozen=True)
class Provenance:
    """What the rows were checked by and against."""

    judge: str
    benchmark_problems: int
    usage: Sequence[Any]
    # Rows that the judge's server failed on.
    unanswered: int


def write_folder(
    folder: Path,
    curation: Curation,
    config: Config,
    source: Source,
    how: Provenance,
    exports: Collection[str],
) -> dict[str, Any]:
    curation.decisions = Decisions(config.curation.decisions, of_some_rows=bool(config.data.limit))
    copies = Exports(folder / "exports", exports, config.model.instruction)
    writers, tally = write_configs(folder, curation, source, copies)
    counts = tally.funnel()
    funnel = {
        "data": source.name,
        "license": source.license,
        "credit": source.credit,
        "stages": config.curation.stages,
        "purpose": config.curation.purpose,
        "judge": how.judge,
        "disabled": list(config.curation.disable),
        **counts,
        "usage": [asdict(each) for each in how.usage],
        "solver": tally.solver.summary(curation.solved),
        "notes": [
            *source.notes,
            *_notes(config, how, counts),
            *tally.solver.notes(curation.solved),
        ],
    }
    write_card(folder, writers, funnel)
    write_report(folder / "report.html", funnel, tally)
    write_funnel(folder, funnel)
    return funnel


def _notes(config: Config, how: Provenance, counts: dict[str, Any]) -> Iterator[str]:
    if config.data.kind == "sandbox":
        yield "These are the sandbox's generated rows, not real data."
    if not config.data.is_math:
        yield "These rows are not math, so no cleanup rule or judge touched them."
    elif counts["without_solution"] and config.solver.name == "none":
        yield (
            f"Rows with no solution: {counts['without_solution']:,}. The steps that need one "
            "were skipped for them, and their answers are unchecked. A solver can check them: "
            "see docs/solver.md."
        )
    for text, rows in counts["shared_affixes"].items():
        yield (
            f'Removed from {rows:,} problems, as most of them share it: "{shorten(text, 120)}" '
            "Keep it with curation.disable=[shared_affix]."
        )
    if set_aside := sum(counts["counts"]["set_aside"].values()):
        yield f"Flawed solutions set aside: {set_aside:,}. The SFT export leaves those rows out."
    if counts["fit_for_rl"] > WORTH_SAVING * counts["input"]:
        about = "about " * (counts["input"] > COUNTED_ROWS)
        yield (
            f"Rows lost to a flaw in their solution alone: {about}{counts['fit_for_rl']:,} "
            f"({counts['fit_for_rl'] / counts['input']:.0%}). If you train by RL only, "
            "curation.purpose=rl keeps them."
        )
    for name, policy in counts["audit"]["policies"].items():
        if policy["reward"] > WORTH_A_WARNING:
            what, mark = POLICIES[name]
            yield (
                f"A policy that solves nothing earns {policy['reward']:.0%} on clean: "
                f"{what.lower()}. In training, tasks.exclude=[{mark}] leaves those rows out."
            )
    if decided := counts["counts"]["decisions"]:
        verdicts = ", ".join(f"{verdict} {rows:,}" for verdict, rows in decided.items())
        name = Path(config.curation.decisions or "").name
        yield f"Decisions from {name}, recorded in the column review_decision: {verdicts}."
    if counts["may_repeat"]:
        yield f"Rows that may reword another problem (see may_repeat): {counts['may_repeat']:,}."
    if unreadable := counts["counts"]["dropped"].get("unreadable"):
        yield f"Lines that could not be read: {unreadable:,}. See dropped/ for the cause."
    if how.benchmark_problems:
        yield (
            f"Checked against the {how.benchmark_problems:,} validation and test "
            f"problems of benchmark={config.benchmark.name}."
        )
    else:
        yield "Not checked against any benchmark."
    if how.unanswered:
        yield f"Rows that the judge's server failed on: {how.unanswered:,}. Run again."
    if not counts["clean"]:
        yield (
            "No row reached clean. The reasons are in the column reason of dropped/, and in "
            "not_clean_reason of all/."
        )
