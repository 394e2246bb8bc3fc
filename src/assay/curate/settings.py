"""The `curation` group."""

from dataclasses import dataclass

from assay.errors import require_choice

STAGES = ("none", "structural", "validated", "full")


@dataclass
class CurationSettings:
    stages: str = "full"

    def __post_init__(self) -> None:
        require_choice("curation.stages", self.stages, STAGES)
