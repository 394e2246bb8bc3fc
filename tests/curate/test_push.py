import huggingface_hub
import pytest

from assay.curate.output.push import check_can_push, push
from assay.curate.settings import CurationSettings
from assay.errors import UserError


class FakeHub:
    def __init__(self, repos):
        self.repos, self.uploads = repos, []

    def create_repo(self, repo, *, private, **_):
        self.repos.setdefault(repo, private)

    def dataset_info(self, repo):
        return huggingface_hub.DatasetInfo(id=repo, private=self.repos[repo])

    def upload_folder(self, *, repo_id, folder_path, **_):
        self.uploads.append((repo_id, folder_path))


@pytest.fixture
def hub(monkeypatch):
    fake = FakeHub({"me/open": False})
    monkeypatch.setattr(huggingface_hub, "HfApi", lambda: fake)
    return fake


def test_a_push_is_opt_in_and_private(hub, tmp_path):
    settings = CurationSettings()
    assert settings.push_to is None
    push(tmp_path, "me/new", settings.push_private)
    assert hub.repos["me/new"] is True
    assert hub.uploads == [("me/new", tmp_path)]


def test_a_private_push_never_goes_to_a_public_repository(hub, tmp_path):
    with pytest.raises(UserError, match="already exists and is public"):
        push(tmp_path, "me/open", private=True)
    assert not hub.uploads


def test_a_missing_token_is_found_before_the_work(monkeypatch):
    monkeypatch.setattr(huggingface_hub, "get_token", lambda: None)
    with pytest.raises(UserError, match="HF_TOKEN"):
        check_can_push("me/new")
