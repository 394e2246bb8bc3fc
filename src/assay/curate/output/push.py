"""Upload a curated folder to the Hugging Face hub."""

from pathlib import Path

from assay.errors import UserError, require


def check_can_push(repo: str) -> None:
    """Fail before the work, not after it."""
    from huggingface_hub import get_token

    require(repo.count("/") == 1, f"curation.push_to={repo} must have the form OWNER/NAME.")
    require(get_token(), "curation.push_to needs a token. Set HF_TOKEN, or run `hf auth login`.")


def push(folder: Path, repo: str, private: bool) -> None:
    from huggingface_hub import HfApi

    api = HfApi()
    try:
        api.create_repo(repo, repo_type="dataset", private=private, exist_ok=True)
        # Creating leaves the visibility of an existing repository as it was.
        require(
            not private or api.dataset_info(repo).private,
            f"{repo} already exists and is public, so nothing was uploaded. The dataset is in "
            f"{folder}. Choose another name, or publish with curation.push_private=false.",
        )
        api.upload_folder(
            repo_id=repo,
            repo_type="dataset",
            folder_path=folder,
            # Shards of an earlier upload would otherwise load as part of this one.
            delete_patterns=[f"{name}/train-*.parquet" for name in ("all", "clean", "dropped")],
            commit_message="Upload the curated dataset",
        )
    except UserError:
        raise
    except Exception as error:  # The client raises its own errors and its HTTP library's.
        cause = str(error).strip().splitlines()[:1]
        raise UserError(
            f"Could not push to {repo} ({type(error).__name__}: {''.join(cause)}). The dataset is "
            f"safe in {folder}. Check the network and the token's write access, then run "
            f"`hf upload {repo} DIR --repo-type dataset{' --private' * private}`."
        ) from error
