"""Datasets of the Hugging Face hub, from the local cache when the hub is out of reach."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from assay.errors import UserError, require

TIMEOUT_SECONDS = 5.0


def load_hub_dataset(
    path: str, subset: str | None = None, split: str = "train", revision: str | None = None
) -> Any:
    """One split as a `datasets.Dataset`. `path` is a hub id or a local dataset folder."""
    import datasets
    from huggingface_hub.errors import HTTPError

    is_local = Path(path).is_dir()
    outage = None if is_local else _outage(path, revision)
    try:
        with _offline() if outage or is_local else nullcontext():
            builder = _builder(path, subset, revision, outage)
            # Checked before the download, which can take long.
            splits = list(map(str, builder.config.data_files or builder.info.splits or ()))
            require(
                not splits or split.partition("[")[0] in splits or "+" in split,
                f"{path} has no split {split!r}. Choose from: {', '.join(splits)}.",
            )
            builder.download_and_prepare()
            return builder.as_dataset(split=split)
    except (OSError, ValueError, RuntimeError, HTTPError, datasets.exceptions.DatasetsError) as e:
        cause = str(e.__cause__ or e).strip().partition("\n")[0]
        raise UserError(
            f"{path} could not be loaded ({cause}). Try again, or download its files and give "
            "them as a local path."
        ) from e


def card_path(path: str, revision: str | None = None) -> Path | None:
    """Where the card is of a dataset that has been loaded."""
    from huggingface_hub import try_to_load_from_cache

    if Path(path).is_dir():
        return Path(path) / "README.md"
    found = try_to_load_from_cache(path, "README.md", revision=revision, repo_type="dataset")
    return Path(found) if isinstance(found, str) else None


def _outage(path: str, revision: str | None) -> str | None:
    """Why the hub cannot be used, if so. One request, where `datasets` would retry for minutes."""
    import datasets
    from huggingface_hub import HfApi, errors
    from huggingface_hub.utils import validate_repo_id

    require(not Path(path).is_file(), f"{path} is a local file. Read it with data=file.")
    try:
        validate_repo_id(path)
    except errors.HFValidationError:
        raise UserError(
            f"{path} is neither a hub id, such as OWNER/NAME, nor a folder. Check the path."
        ) from None
    if datasets.config.HF_HUB_OFFLINE:
        return "HF_HUB_OFFLINE is set"
    api = HfApi(endpoint=datasets.config.HF_ENDPOINT)
    try:
        info = api.dataset_info(path, revision=revision, timeout=TIMEOUT_SECONDS)
        # Anyone may see a gated dataset's description.
        if info.gated:
            api.auth_check(path, repo_type="dataset")
    except errors.GatedRepoError:
        raise UserError(
            f"{path} is gated. Ask for access on its hub page, then run `hf auth login`."
        ) from None
    except errors.RevisionNotFoundError:
        raise UserError(f"{path} has no revision {revision!r}. Check it, or unset it.") from None
    except errors.RepositoryNotFoundError:
        raise UserError(
            f"The hub has no dataset {path}. Check the spelling, or run `hf auth login` if it "
            "is private."
        ) from None
    except errors.HfHubHTTPError as error:
        return f"{api.endpoint} answered with status {error.response.status_code}"
    except (errors.HTTPError, OSError) as error:
        return f"{type(error).__name__} from {api.endpoint}"
    except (ValueError, TypeError, KeyError):
        return f"{api.endpoint} does not answer as the hub does"
    return None


@contextmanager
def _offline() -> Iterator[None]:
    """Both libraries read HF_HUB_OFFLINE once, on import, and offer no other switch."""
    import datasets
    from huggingface_hub import constants

    before = datasets.config.HF_HUB_OFFLINE, constants.HF_HUB_OFFLINE
    datasets.config.HF_HUB_OFFLINE = constants.HF_HUB_OFFLINE = True
    try:
        yield
    finally:
        datasets.config.HF_HUB_OFFLINE, constants.HF_HUB_OFFLINE = before


def _builder(path: str, subset: str | None, revision: str | None, outage: str | None) -> Any:
    import datasets

    def unreachable(what: str) -> UserError:
        return UserError(
            f"The hub cannot be reached ({outage}), and {what} is not in the local cache. "
            "Check the network, HF_ENDPOINT and HF_HUB_OFFLINE, or give a local copy as the path."
        )

    try:
        builder = datasets.load_dataset_builder(path, subset, revision=revision)
    except (ConnectionError, ValueError) as error:
        if outage:
            raise unreachable(f"{path} (subset {subset})" if subset else path) from error
        if isinstance(error, ConnectionError):
            raise
        choices = datasets.get_dataset_config_names(path, revision=revision)
        if subset in choices or (subset is None and len(choices) < 2):
            raise
        fault = f"has no subset {subset!r}" if subset else "needs a subset"
        raise UserError(f"{path} {fault}. Choose from: {', '.join(choices)}.") from error
    # The cache hands out its newest copy, whichever revision was asked for.
    if outage and revision:
        card = card_path(path, revision)
        commit = card.parent.name if card else revision
        if not Path(builder.cache_dir).name.startswith(commit):
            raise unreachable(f"revision {revision} of {path}")
    return builder
