"""The typed schema of the whole configuration. Each group's part lives beside the code it sets."""

from dataclasses import dataclass, field

from assay.curate.model_judge.settings import JudgeSettings
from assay.curate.settings import CurationSettings
from assay.data.settings import DataSettings


@dataclass
class Config:
    job: str = "train"
    out: str = "outputs"
    store: str = "outputs/store"
    seed: int = 0
    dry_run: bool = False

    data: DataSettings = field(default_factory=DataSettings)
    curation: CurationSettings = field(default_factory=CurationSettings)
    judge: JudgeSettings = field(default_factory=JudgeSettings)
