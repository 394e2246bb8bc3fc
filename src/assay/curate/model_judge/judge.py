"""Runs the passes with real models, one in memory at a time."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from typing import Any

from assay.curate.model_judge.passes import Pass, run_passes
from assay.curate.model_judge.settings import PASSES, JudgeSettings
from assay.curate.records import Assessment, Item
from assay.llm import CachedSampler, ReplyCache, Result, model_identity
from assay.store import Store
from assay.terminal import errors

REPLIES = "replies"
# Raise it when the same replies would give other assessments.
LOGIC_VERSION = 1


@dataclass(frozen=True)
class PassUsage:
    """What a pass cost, all attempts included, in this run or in the one that saved its replies."""

    name: str
    model: str
    # Rows that the pass was asked about, and the others.
    rows: int
    skipped: int
    prompt_tokens: int
    completion_tokens: int


@dataclass(frozen=True)
class JudgeOutcome:
    assessments: list[Assessment]
    usage: list[PassUsage]

    @property
    def unanswered(self) -> int:
        """Rows on which a server kept failing. The next run asks again, so it may differ."""
        return sum((one.failure or "").endswith("_server_error") for one in self.assessments)


def judge_identity(settings: JudgeSettings) -> dict[str, Any]:
    """The part of the settings that affects results, for keys in the store."""
    if not settings.uses_models:
        return {"name": settings.name}
    passes = {
        name: {
            **model_identity(settings.engine(name)),
            "context_tokens": settings.engine(name).context_tokens,
            "sampling": asdict(settings.sampling(name)),
            "instructions": settings.instructions(name),
        }
        for name in PASSES
    }
    return {
        "name": settings.name,
        "version": LOGIC_VERSION,
        "attempts": settings.attempts,
        "cascade": settings.cascade,
        **passes,
    }


def judge_items(
    items: Sequence[Item], settings: JudgeSettings, store: Store, *, extract: bool
) -> JudgeOutcome:
    """Validate the items and, with `extract`, read their answers afresh. They are not changed."""
    with closing(_Models(settings, ReplyCache(store.folder(REPLIES)), len(items))) as models:
        return JudgeOutcome(run_passes(items, settings, models.ask, extract=extract), models.usage)


class _Models:
    """Keeps a model loaded from one pass to the next, until a pass wants another."""

    def __init__(self, settings: JudgeSettings, cache: ReplyCache, item_count: int) -> None:
        self._settings, self._cache, self._item_count = settings, cache, item_count
        self._sampler = CachedSampler(settings.engine(PASSES[0]), cache)
        self.usage: list[PassUsage] = []

    def ask(self, work: Pass) -> list[Result]:
        engine = self._settings.engine(work.name)
        if engine != self._sampler.engine:
            self._sampler.close()
            self._sampler = CachedSampler(engine, self._cache)
        attempts = self._settings.attempts
        results = self._sampler.ask(
            work.requests,
            self._settings.sampling(work.name),
            work.parse,
            attempts=attempts,
            label=work.name.capitalize(),
        )
        if spent := sum(bool(one.failure) and one.attempts == attempts for one in results):
            errors.print(
                f"{work.name.capitalize()}: no usable reply for {spent:,} of {len(results):,} "
                f"rows. A rerun asks about them again only with judge.attempts={attempts + 1}."
            )
        self.usage.append(
            PassUsage(
                work.name,
                engine.model,
                rows=len(results),
                skipped=self._item_count - len(results),
                prompt_tokens=sum(result.prompt_tokens for result in results),
                completion_tokens=sum(result.completion_tokens for result in results),
            )
        )
        return results

    def close(self) -> None:
        self._sampler.close()
