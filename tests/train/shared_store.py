"""One store for all tests that need the tiny model, so that it is made once."""

import os

from support import compose_config

from assay.jobs.steps.models import base_model
from assay.store import Store

# Three tasks of about 70 rows, and runs of a few steps.
SHRUNKEN = (
    "data.sandbox.rows_per_kind=10",
    "tasks.columns=[source]",
    "benchmark.per_kind=2",
    "evaluation.samples=4",
    "trainer.steps=3",
    "trainer.batch_size=8",
    "ranking.steps=1",
    "curation.workers=1",
)


def store_with_tiny_model(tmp_path_factory):
    base = tmp_path_factory.getbasetemp()
    store = Store((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "shared_store")
    return store, store.obtain(base_model(compose_config(), store).needs[0])
