"""Sampling with transformers: runs anywhere, and suits small models."""

import gc
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import torch
from transformers import AutoModelForCausalLM
from transformers.utils import logging

from assay.llm.chat import Prompt, encode, explaining_load_errors, load_tokenizer
from assay.llm.decoding import Draft, decode
from assay.llm.sampler import Arrivals, Finish, Reply, Request, Sampler
from assay.llm.schema_guide import SchemaGuide, guide_vocabulary
from assay.llm.settings import EngineSettings, SamplingSettings

# With a large vocabulary and short texts, it is the logits that fill the memory.
MAX_LOGITS_IN_BATCH = 2**26


class TransformersSampler(Sampler):
    def __init__(self, engine: EngineSettings) -> None:
        logging.disable_progress_bar()
        self._tokenizer = load_tokenizer(engine.model)
        with explaining_load_errors(engine.model):
            self._model = AutoModelForCausalLM.from_pretrained(
                engine.model,
                dtype=engine.dtype,
                device_map="auto" if torch.cuda.is_available() else None,
            )
        config = self._model.config.get_text_config()
        own_limit = getattr(config, "max_position_embeddings", sys.maxsize)
        self._context_tokens = min(engine.context_tokens or own_limit, own_limit)
        self._vocabulary_size = config.vocab_size
        self._batch_tokens = engine.batch_tokens
        stops = self._model.generation_config.eos_token_id
        stops = stops if isinstance(stops, list) else [stops]
        self._stop_ids = {*stops, self._tokenizer.eos_token_id} - {None}

    def stream(self, requests: Sequence[Request], sampling: SamplingSettings) -> Arrivals:
        prompts = list(encode(self._tokenizer, requests, sampling.thinking))
        drafts = []
        for index, (request, prompt) in enumerate(zip(requests, prompts, strict=True)):
            for draw, seed in enumerate(request.seeds(sampling)):
                if len(prompt.token_ids) + sampling.max_tokens > self._context_tokens:
                    yield index, draw, Reply("", Finish.TOO_LONG)
                else:
                    drafts.append(Draft(index, draw, seed, prompt.token_ids, guide=None))

        for batch in self._batches(drafts, sampling.max_tokens):
            for draft in batch:
                if schema := requests[draft.request].json_schema:
                    draft.guide = SchemaGuide(self._guide_vocabulary, schema)
            for ended in decode(self._model, batch, sampling, self._stop_ids):
                for draft in ended:
                    draft.guide = None
                    yield draft.request, draft.draw, self._reply(draft, prompts[draft.request])

    def close(self) -> None:
        del self._model
        if torch.cuda.is_available():
            gc.collect()
            torch.cuda.empty_cache()

    @cached_property
    def _guide_vocabulary(self) -> Any:
        return guide_vocabulary(self._tokenizer, self._vocabulary_size, self._stop_ids)

    def _batches(self, drafts: list[Draft], max_tokens: int) -> Iterator[list[Draft]]:
        """Similar lengths together, and the longest first, so that a lack of memory shows early."""
        drafts = sorted(drafts, key=lambda draft: -len(draft.prompt_ids))
        start = 0
        while start < len(drafts):
            width = len(drafts[start].prompt_ids) + max_tokens
            size = min(self._batch_tokens // width, MAX_LOGITS_IN_BATCH // self._vocabulary_size)
            batch = drafts[start : start + max(size, 1)]
            # A batch also ends where padding would be more than half of a row.
            batch = [draft for draft in batch if 2 * (len(draft.prompt_ids) + max_tokens) >= width]
            yield batch
            start += len(batch)

    def _reply(self, draft: Draft, prompt: Prompt) -> Reply:
        stopped = draft.token_ids[-1] in self._stop_ids
        written = draft.token_ids[:-1] if stopped else draft.token_ids
        return Reply(
            prompt.reply_prefix + self._tokenizer.decode(written, skip_special_tokens=True),
            Finish.STOP if stopped else Finish.LENGTH,
            len(draft.prompt_ids),
            len(draft.token_ids),
        )
