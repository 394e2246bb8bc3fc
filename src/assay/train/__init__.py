"""GRPO and SFT through TRL. A run is a function of one `TrainingSpec`: see `worker.train`.

Only `settings` and `spec` are light; the other modules import torch.
"""
