"""The `data.sandbox` settings."""

from dataclasses import dataclass


@dataclass
class SandboxSettings:
    seed: int = 0
