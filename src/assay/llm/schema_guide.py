"""Holds the transformers back end to a JSON schema, as vLLM and servers do for themselves."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import torch

# Free whitespace can eat the whole token budget.
FIXED_LAYOUT: Any = {"whitespace_flexible": False, "item_separator": ", ", "key_separator": ": "}


def guide_vocabulary(tokenizer: Any, size: int, stop_ids: Collection[int]) -> Any:
    from llguidance.hf import from_tokenizer

    return from_tokenizer(tokenizer, n_vocab=size, eos_token=sorted(stop_ids))


class SchemaGuide:
    """Follows one reply, and knows which tokens can come next."""

    def __init__(self, vocabulary: Any, schema: Mapping[str, Any]) -> None:
        from llguidance import LLMatcher

        grammar = LLMatcher.grammar_from_json_schema(dict(schema), overrides=FIXED_LAYOUT)
        self._matcher = LLMatcher(vocabulary, grammar, log_level=0)
        if self._matcher.is_error():
            raise ValueError(f"The JSON schema cannot be enforced: {self._matcher.get_error()}")

    def forbid_tokens(self, logits: torch.Tensor) -> None:
        bits = np.frombuffer(self._matcher.compute_bitmask(), dtype=np.uint8)
        allowed = np.unpackbits(bits, count=len(logits), bitorder="little")
        logits.masked_fill_(torch.from_numpy(allowed == 0).to(logits.device), -torch.inf)

    def advance(self, token: int) -> None:
        self._matcher.consume_token(token)
