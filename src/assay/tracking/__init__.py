"""Weights & Biases, as an observer: no result depends on it, and none of its faults is raised.

    with track(settings, identity, config) as tracker:
        with tracker.following(metrics_file):   # curves, while another process writes them
            ...
        tracker.summarise({"test/pass@1": 0.4})

Importing this package does not import wandb.
"""

from assay.tracking.settings import WandbSettings
from assay.tracking.tracker import RunIdentity, Tracker, track, without_secrets

__all__ = ["RunIdentity", "Tracker", "WandbSettings", "track", "without_secrets"]
