"""Results keyed by their inputs, so that costly work is done once and a crash loses little.

Describe the work as a `Step`, then ask `Store.ensure` for its folder.
"""

from assay.store.keys import Step, digest, file_digest
from assay.store.store import Store

__all__ = ["Step", "Store", "digest", "file_digest"]
