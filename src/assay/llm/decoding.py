"""The token-by-token loop of the transformers back end.

`generate` is not used, because it draws a whole batch from one random stream, reads a prompt again
for each of its samples, and carries finished rows to the end.
"""

import inspect
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch

from assay.llm.schema_guide import SchemaGuide
from assay.llm.settings import SamplingSettings


@dataclass(slots=True)
class Draft:
    """One sample while it is being written."""

    request: int
    draw: int
    seed: int
    prompt_ids: list[int]
    guide: SchemaGuide | None
    token_ids: list[int] = field(default_factory=list)


@torch.inference_mode()
def decode(
    model: Any, drafts: Sequence[Draft], sampling: SamplingSettings, stop_ids: Collection[int]
) -> Iterator[list[Draft]]:
    """Write all drafts as one batch, and yield those that have just ended after each step."""
    # Newer releases of transformers renamed it.
    cache = "cache" if "cache" in inspect.signature(model.forward).parameters else "past_key_values"
    prompts = {draft.request: draft.prompt_ids for draft in drafts}
    row_of_request = {request: row for row, request in enumerate(prompts)}
    tokens, mask = _pad_left(list(prompts.values()), model.device)
    positions = (mask.cumsum(-1) - 1).clamp(min=0)
    output = model(
        tokens, attention_mask=mask, position_ids=positions, use_cache=True, logits_to_keep=1
    )
    # The row of the model's last output that each unfinished draft continues.
    rows = [row_of_request[draft.request] for draft in drafts]
    logits = output.logits[rows, -1]
    seeds = np.array([draft.seed for draft in drafts], dtype=np.uint64)

    for step in range(sampling.max_tokens):
        logits = logits.float()
        for row, draft in enumerate(drafts):
            if draft.guide:
                draft.guide.forbid_tokens(logits[row])
        chosen = _choose(logits, _uniform(seeds, step), sampling)
        going, ended = [], []
        for row, (draft, token) in enumerate(zip(drafts, chosen.tolist(), strict=True)):
            draft.token_ids.append(token)
            if token in stop_ids or step + 1 == sampling.max_tokens:
                ended.append(draft)
                continue
            going.append(row)
            if draft.guide:
                draft.guide.advance(token)
        if ended:
            yield ended
        if not going:
            return

        drafts, seeds = [drafts[row] for row in going], seeds[going]
        rows = [rows[row] for row in going]
        if rows != list(range(len(mask))):
            output[cache].reorder_cache(torch.tensor(rows, device=model.device))
            mask = mask[rows]
        positions = mask.sum(-1, keepdim=True)
        mask = torch.nn.functional.pad(mask, (0, 1), value=1)
        output = model(
            chosen[going, None],
            attention_mask=mask,
            position_ids=positions,
            use_cache=True,
            **{cache: output[cache]},
        )
        rows, logits = list(range(len(drafts))), output.logits[:, -1]


def _pad_left(prompts: list[list[int]], device: Any) -> tuple[torch.Tensor, torch.Tensor]:
    width = max(map(len, prompts))
    tokens = [[0] * (width - len(prompt)) + prompt for prompt in prompts]
    mask = [[0] * (width - len(prompt)) + [1] * len(prompt) for prompt in prompts]
    return torch.tensor(tokens, device=device), torch.tensor(mask, device=device)


def _uniform(seeds: np.ndarray, step: int) -> torch.Tensor:
    """Number `step` of each seed's SplitMix64 stream, in (0, 1]: one generator a row, at once."""
    mixed = seeds + np.uint64((step + 1) * 0x9E3779B97F4A7C15 % 2**64)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    mixed ^= mixed >> np.uint64(31)
    return torch.from_numpy(((mixed >> np.uint64(40)) + 1).astype(np.float32) / 2**24)


def _choose(
    logits: torch.Tensor, uniform: torch.Tensor, sampling: SamplingSettings
) -> torch.Tensor:
    if sampling.temperature == 0:
        return logits.argmax(-1)
    candidates = None
    if sampling.top_k or sampling.top_p < 1:
        vocabulary = logits.shape[-1]
        logits, candidates = logits.topk(min(sampling.top_k or vocabulary, vocabulary))
    weights = (logits / sampling.temperature).softmax(-1)
    if sampling.top_p < 1:
        weights = weights * (weights.cumsum(-1) - weights < sampling.top_p)
    totals = weights.cumsum(-1)
    picked = torch.searchsorted(totals, uniform.to(totals.device)[:, None] * totals[:, -1:])
    return (picked if candidates is None else candidates.gather(-1, picked)).squeeze(-1)
