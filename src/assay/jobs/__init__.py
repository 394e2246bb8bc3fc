"""The only code that knows the order of the steps. Each job is a module with `run(config)`."""

from importlib import import_module

from assay.config import Config
from assay.errors import require_choice

JOBS = ("train", "curate", "rank", "evaluate", "report", "score_judge")


def run(config: Config) -> None:
    require_choice("job", config.job, JOBS)
    # Imported by name, so that a job pays only for the libraries that it uses.
    import_module(f"{__name__}.{config.job}").run(config)
