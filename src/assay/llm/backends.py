"""Opens the back end that the settings name."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from assay.errors import require
from assay.llm.sampler import Sampler
from assay.llm.settings import EngineSettings


@contextmanager
def open_sampler(engine: EngineSettings) -> Iterator[Sampler]:
    """Load the model, and release it on leaving, so that the next one finds the memory free."""
    require(engine.model, f"The {engine.backend} back end needs a model: a name or a folder.")
    with closing(_load(engine)) as sampler:
        yield sampler


def _load(engine: EngineSettings) -> Sampler:
    # Imported here, because each back end takes seconds to import and vLLM is optional.
    from assay.llm.transformers_backend import TransformersSampler

    return TransformersSampler(engine)
