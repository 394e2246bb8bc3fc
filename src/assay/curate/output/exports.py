"""Ready-to-train copies of `clean`, in the layouts that TRL and verl read."""

import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import pyarrow as pa

from assay.curate.audit.marks import GUESSABLE
from assay.curate.output.shards import BackgroundWriter
from assay.curate.records import Item
from assay.data.arrays import array_of
from assay.data.prompt import prompt_messages, sft_target

CHAT = pa.list_(pa.struct({"role": pa.string(), "content": pa.string()}))
FORMS = pa.list_(pa.string())
TAGS = ("problem_id", *GUESSABLE)
VERL_REWARD = Path(__file__).with_name("verl_reward.py.txt")


class _Rows:
    """A batch of `clean`, with the columns that several layouts share."""

    def __init__(self, items: Sequence[Item], clean: pa.Table, instruction: str) -> None:
        self.items, self.instruction = items, instruction
        self.forms = [item.assessment.forms for item in items]
        [batch] = clean.to_batches()
        self.answers = array_of(self.forms, FORMS)
        self.prompts = array_of([prompt_messages(i.problem, instruction) for i in items], CHAT)
        self.tags = {name: batch[name] for name in TAGS}
        # The reward needs these, to refuse an answer that restates the problem and to grade text.
        self.for_reward = {name: batch[name].cast(pa.string()) for name in ("problem", "grader")}

    def same(self, text: str) -> pa.Array:
        return array_of([text] * len(self.forms), pa.string())


def _struct(columns: Mapping[str, pa.Array]) -> pa.StructArray:
    return pa.StructArray.from_arrays(list(columns.values()), list(columns))


def _trl_prompt(rows: _Rows) -> pa.Table:
    return pa.table({"prompt": rows.prompts, "answer": rows.answers} | rows.tags | rows.for_reward)


def _trl_sft(rows: _Rows) -> pa.Table:
    replies = [
        [{"role": "assistant", "content": sft_target(item.solution, forms[0], rows.instruction)}]
        if item.solution and "solution_has_figure" not in item.marks
        else None
        for item, forms in zip(rows.items, rows.forms, strict=True)
    ]
    table = pa.table({"prompt": rows.prompts, "completion": array_of(replies, CHAT)} | rows.tags)
    return table.drop_null()


def _verl(rows: _Rows) -> pa.Table:
    sources = [item.row.columns.get("source") or "assay" for item in rows.items]
    # verl takes one string; verl_reward.py finds every form in extra_info.
    truths = array_of([forms[0] for forms in rows.forms], pa.string())
    extra = {"split": rows.same("train"), "index": rows.tags["problem_id"], "answers": rows.answers}
    return pa.table(
        {
            "data_source": array_of(sources, pa.string()),
            "prompt": rows.prompts,
            "ability": rows.same("math"),
            "reward_model": _struct({"style": rows.same("rule"), "ground_truth": truths}),
            "extra_info": _struct(extra | rows.tags | rows.for_reward),
        }
    )


LAYOUTS: dict[str, Callable[[_Rows], pa.Table]] = {
    "trl_prompt": _trl_prompt,
    "trl_sft": _trl_sft,
    "verl": _verl,
}


class Exports:
    """Writes `NAME.parquet` for each layout that has a row to hold."""

    def __init__(self, folder: Path, names: Iterable[str], instruction: str) -> None:
        self._folder, self._instruction = folder, instruction
        self._layouts = {name: LAYOUTS[name] for name in names}
        self._writers: dict[str, BackgroundWriter] = {}

    def write(self, items: Sequence[Item], clean: pa.Table) -> None:
        """Some rows of `clean`, both as items and as they are stored."""
        if not items or not self._layouts:
            return
        rows = _Rows(items, clean, self._instruction)
        for name, layout in self._layouts.items():
            if (table := layout(rows)).num_rows:
                if name not in self._writers:
                    self._folder.mkdir(exist_ok=True)
                    path = self._folder / f"{name}.parquet"
                    self._writers[name] = BackgroundWriter(path, table.schema)
                self._writers[name].write(table)

    def close(self) -> None:
        for writer in self._writers.values():
            writer.close()
        if "verl" in self._writers:
            shutil.copyfile(VERL_REWARD, self._folder / "verl_reward.py")
