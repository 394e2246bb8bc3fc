"""Datasets of the Hugging Face hub."""

from typing import Any

from assay.errors import UserError


def load_hub_dataset(
    path: str, subset: str | None = None, split: str = "train", revision: str | None = None
) -> Any:
    import datasets

    try:
        return datasets.load_dataset(path, subset, split=split, revision=revision)
    except (OSError, ValueError) as error:
        raise UserError(f"Could not load {path} from the hub: {error}") from error
