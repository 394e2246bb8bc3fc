"""The `judge` group."""

from dataclasses import dataclass


@dataclass
class JudgeSettings:
    name: str = "rules"

    @property
    def uses_models(self) -> bool:
        return self.name != "rules"
