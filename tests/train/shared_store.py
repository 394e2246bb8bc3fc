"""One store for all tests that need the tiny model, so that it is made once."""

import os

from support import compose_config

from assay.jobs.steps.models import base_model
from assay.store import Store


def store_with_tiny_model(tmp_path_factory):
    base = tmp_path_factory.getbasetemp()
    store = Store((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "shared_store")
    return store, store.obtain(base_model(compose_config(), store).needs[0])
