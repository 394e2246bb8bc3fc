"""Opens the back end that the settings name."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.util import find_spec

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
    if engine.backend == "server":
        from assay.llm.server_backend import ServerSampler

        return ServerSampler(engine)
    if engine.backend == "vllm":
        require(
            find_spec("vllm"),
            'vLLM is not installed. Run pip install ".[gpu]" on a machine with GPUs, '
            "or use the server or transformers back end.",
        )
        from assay.llm.vllm_backend import VllmSampler

        return VllmSampler(engine)
    from assay.llm.transformers_backend import TransformersSampler

    return TransformersSampler(engine)
