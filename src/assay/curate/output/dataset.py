"""Write the finished rows as `all`, `clean`, `dropped`, exports and the review sheet."""

from itertools import compress
from pathlib import Path

from assay.curate.audit.policies import CommonestAnswer
from assay.curate.output.exports import Exports
from assay.curate.output.shards import ShardWriter
from assay.curate.output.tables import DROPPED, KEPT, table_of
from assay.curate.output.tally import Tally
from assay.curate.pipeline import Curation
from assay.curate.review.sheet import Sheet
from assay.data.source import Source
from assay.terminal import progress


def write_configs(
    folder: Path, curation: Curation, source: Source, exports: Exports
) -> tuple[dict[str, ShardWriter], Tally]:
    commonest = CommonestAnswer(curation.answers())
    # If there are decisions, reading the answers has taken every row past them.
    curation.decisions.require_all_met()
    sheet = Sheet(curation.duplicates.disputed)
    tally = Tally(curation.duplicates.originals(), source.members)
    tally.commonest_answer = commonest.answer
    writers = {
        name: ShardWriter(folder / name, table_of([], columns, source).schema)
        for name, columns in (("all", KEPT), ("clean", KEPT), ("dropped", DROPPED))
    }
    with progress("Writing the dataset", curation.row_count) as advance:
        for batch in curation.batches():
            for item in batch:
                commonest.mark(item)
                tally.add(item)
                sheet.add(item)
            kept = [item for item in batch if not item.drop_reason]
            table = table_of(kept, KEPT, source)
            is_clean = table["not_clean_reason"].is_null()
            clean = table.filter(is_clean)
            writers["all"].write(table)
            writers["clean"].write(clean)
            exports.write(list(compress(kept, is_clean.to_pylist())), clean)
            dropped = [item for item in batch if item.drop_reason]
            writers["dropped"].write(table_of(dropped, DROPPED, source))
            advance(len(batch))
    sheet.write(folder)
    for writer in writers.values():
        writer.close()
    exports.close()
    tally.totals["in_doubt"] = sheet.in_doubt
    return writers, tally
