"""Results keyed by their inputs, so that costly work is done once and a crash loses little.

Describe the work as a `Step`, then ask `Store.ensure` for its folder. `Work` joins a step to
its code and its prerequisites, for `Store.obtain` and `Store.missing`.
"""

from assay.store.keys import Step, digest, file_digest
from assay.store.store import Store
from assay.store.work import Work

__all__ = ["Step", "Store", "Work", "digest", "file_digest"]
