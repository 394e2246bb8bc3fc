"""The `wandb` settings."""

from dataclasses import dataclass

from assay.errors import require, require_choice


@dataclass
class WandbSettings:
    mode: str = "offline"
    project: str = "assay"
    # Null is the account's default.
    entity: str | None = None
    # Null is the name of the sweep's folder.
    group: str | None = None

    def __post_init__(self) -> None:
        require_choice("wandb.mode", self.mode, ("offline", "online", "disabled"))
        require(
            self.project and not set(self.project) & set("/\\#?%:"),
            "wandb.project must be a name without any of / \\ # ? % :",
        )
