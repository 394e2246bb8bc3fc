"""Write the finished rows as `all`, `clean`, `dropped` and the review sheet, counting them."""

import itertools
from collections.abc import Iterator
from pathlib import Path

from assay.curate.audit.policies import CommonestAnswer
from assay.curate.output.shards import ShardWriter
from assay.curate.output.tables import DROPPED, KEPT, table_of
from assay.curate.output.tally import Tally
from assay.curate.pipeline import Curation
from assay.curate.records import Item
from assay.curate.review.decisions import Decisions
from assay.curate.review.sheet import Sheet
from assay.data.source import Source
from assay.terminal import progress


def _decided(curation: Curation, decisions: Decisions) -> Iterator[list[Item]]:
    for batch in curation.batches():
        for item in batch:
            decisions.apply(item)
        yield batch


def write_configs(
    folder: Path, curation: Curation, source: Source, decisions: Decisions
) -> tuple[dict[str, ShardWriter], Tally]:
    # A first look at all rows, for what no one row can tell.
    sheet, commonest, originals = Sheet(), CommonestAnswer(), set()
    for item in itertools.chain.from_iterable(_decided(curation, decisions)):
        sheet.learn(item)
        commonest.learn(item)
        if item.duplicate_of is not None:
            originals.add(item.duplicate_of)
    decisions.require_all_met()

    tally = Tally(originals, source.members)
    tally.commonest_answer = commonest.answer
    writers = {
        name: ShardWriter(folder / name, table_of([], columns, source).schema)
        for name, columns in (("all", KEPT), ("clean", KEPT), ("dropped", DROPPED))
    }
    with progress("Writing the dataset", curation.row_count) as advance:
        for batch in _decided(curation, decisions):
            for item in batch:
                commonest.mark(item)
                tally.add(item)
                sheet.add(item)
            kept = table_of([item for item in batch if not item.drop_reason], KEPT, source)
            writers["all"].write(kept)
            writers["clean"].write(kept.filter(kept["not_clean_reason"].is_null()))
            dropped = [item for item in batch if item.drop_reason]
            writers["dropped"].write(table_of(dropped, DROPPED, source))
            advance(len(batch))
    for writer in writers.values():
        writer.close()
    sheet.write(folder)
    tally.totals["in_doubt"] = sheet.in_doubt
    return writers, tally
