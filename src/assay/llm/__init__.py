"""One small sampling interface over vLLM, an OpenAI-style server and transformers.

    engine = EngineSettings(backend="transformers", model="path/or/hub-name")
    sampling = SamplingSettings(n=8, temperature=0.7, max_tokens=512, seed=0)
    requests = [Request.from_prompt("What is 2 + 2?")]  # or Request(messages)

    with open_sampler(engine) as sampler:
        replies = sampler.sample(requests, sampling)  # replies[request][sample]

A reply's `text` is all that the model wrote, and `without_thoughts` is what follows its thinking.
Each sample draws its own random numbers from the seed, the messages and its position among the
`n`, so it does not depend on what else is asked. `sampler.stream` yields replies as they arrive.

For costly work that must survive a crash, `CachedSampler` saves each reply at once, asks again when
`parse` raises `BadReply`, and loads the model only if something is missing:

    with CachedSampler(engine, ReplyCache(store.folder("replies"))) as sampler:
        results = sampler.ask(requests, sampling, parse, attempts=3, label="Rewriting")
    # results[request].value, or .failure

Importing this package imports no back end, and so no torch.
"""

from assay.llm.backends import open_sampler
from assay.llm.cache import ReplyCache
from assay.llm.cached_sampler import BadReply, CachedSampler, Result
from assay.llm.identity import model_identity
from assay.llm.sampler import Finish, Reply, Request, Sampler
from assay.llm.settings import EngineSettings, SamplingSettings

__all__ = [
    "BadReply",
    "CachedSampler",
    "EngineSettings",
    "Finish",
    "Reply",
    "ReplyCache",
    "Request",
    "Result",
    "Sampler",
    "SamplingSettings",
    "model_identity",
    "open_sampler",
]
