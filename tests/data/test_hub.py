"""The hub is a local dataset folder here, or a small server on loopback."""

import json
import shutil
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from support import write_jsonl

from assay.data import hub
from assay.data.hub import load_hub_dataset
from assay.errors import UserError

CARD = """---
license: [apache-2.0]
pretty_name: Little Sums
configs:
- config_name: all
  data_files: [{split: train, path: all.jsonl}]
- config_name: clean
  data_files: [{split: train, path: clean.jsonl}]
---
"""
RECORDS = [
    {"problem": "Halve 1.", "answer": '["1/2", "0.5"]', "problem_id": 40, "level": 2},
    {"problem": "Solve.", "answer": "[1, 2]", "problem_id": 41, "level": 3},
]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    import datasets
    from huggingface_hub import constants

    monkeypatch.setattr(datasets.config, "HF_DATASETS_CACHE", tmp_path / "cache")
    monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path / "hub"))
    monkeypatch.setattr(constants, "HF_HUB_DISABLE_IMPLICIT_TOKEN", True)
    return tmp_path / "cache"


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "sums"
    folder.mkdir()
    write_jsonl(folder / "all.jsonl", RECORDS)
    write_jsonl(folder / "clean.jsonl", RECORDS[:1])
    (folder / "README.md").write_text(CARD)
    return folder


@pytest.fixture
def use_port(monkeypatch):
    """What HF_ENDPOINT does. The libraries read it on import, which is too slow to repeat."""
    import datasets
    from huggingface_hub import constants

    def use(port):
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setattr(datasets.config, "HF_ENDPOINT", f"http://127.0.0.1:{port}")
        monkeypatch.setattr(constants, "ENDPOINT", f"http://127.0.0.1:{port}")
        monkeypatch.setattr(datasets.config, "HF_HUB_OFFLINE", False)
        monkeypatch.setattr(constants, "HF_HUB_OFFLINE", False)

    return use


@pytest.fixture
def own_socket(use_port):
    """A port of ours that refuses connections, or once it listens, never answers."""
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        use_port(own.getsockname()[1])
        yield own


class Hub(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.split("/")[4].partition("?")[0]
        status, code, body = {
            "missing": (404, "RepoNotFound", ""),
            "old": (404, "RevisionNotFound", ""),
            "gated": (200, "", json.dumps({"id": "own/gated", "gated": "manual"})),
            "down": (503, "", ""),
            "portal": (200, "", "<html>Sign in to the network</html>"),
        }[name]
        if self.path.endswith("auth-check"):
            status, code = 403, "GatedRepo"
        self.server.requests += 1
        self.send_response(status)
        self.send_header("X-Error-Code", code)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(use_port):
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.requests = 0
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        use_port(server.server_port)
        yield server
        server.shutdown()


def test_a_dataset_is_read_with_its_card(folder, open_path):
    source = open_path(folder, kind="hub", subset="all")
    rows = list(source.rows())
    assert [(row.problem_id, row.answers) for row in rows] == [
        (40, ("1/2", "0.5")),
        (41, ("[1, 2]",)),
    ]
    assert source.extra_table(rows).to_pydict() == {"level": [2, 3]}
    assert (source.name, source.total, source.license) == ("sums", 2, "apache-2.0")
    assert source.credit == "Little Sums (sums)."
    assert source.fingerprint() != open_path(folder, kind="hub", subset="clean").fingerprint()


def test_class_labels_are_read_as_their_names(tmp_path, open_path):
    import datasets

    table = datasets.Dataset.from_dict(
        {"problem": ["Is 4 even?", "Is 5?"], "answer": ["yes", "no"]}
    )
    table.class_encode_column("answer").to_parquet(tmp_path / "labels" / "train.parquet")
    rows = open_path(tmp_path / "labels", kind="hub").rows()
    assert [row.answers for row in rows] == [("yes",), ("no",)]


@pytest.mark.parametrize(
    ("subset", "split", "message"),
    [
        ("raw", "train", "no subset 'raw'. Choose from: all, clean"),
        (None, "train", "needs a subset. Choose from: all, clean"),
        ("all", "test", "no split 'test'. Choose from: train"),
    ],
)
def test_a_wrong_subset_or_split_lists_the_choices(folder, subset, split, message):
    with pytest.raises(UserError, match=message):
        load_hub_dataset(str(folder), subset, split, None)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing", "has no dataset own/missing"),
        ("old", "no revision 'v1'"),
        ("gated", "is gated"),
        ("down", "cannot be reached.*status 503"),
        ("portal", "cannot be reached.*does not answer as the hub"),
    ],
)
def test_the_hubs_refusals_are_told_apart_without_retries(server, name, message):
    with pytest.raises(UserError, match=message):
        load_hub_dataset(f"own/{name}", None, "train", "v1")
    assert server.requests <= 2


@pytest.mark.parametrize("listens", [False, True])
def test_an_unreachable_hub(own_socket, monkeypatch, listens):
    import datasets

    monkeypatch.setattr(hub, "TIMEOUT_SECONDS", 0.2)
    if listens:
        own_socket.listen()
    with pytest.raises(UserError, match=r"cannot be reached.*own/sums is not in the local cache"):
        load_hub_dataset("own/sums", None, "train", None)
    assert not datasets.config.HF_HUB_OFFLINE


def test_the_cache_serves_when_the_hub_is_unreachable(folder, cache, own_socket):
    load_hub_dataset(str(folder), "all", "train", None)
    shutil.move(cache / "sums", cache / "own___sums")
    assert load_hub_dataset("own/sums", "all", "train", None).to_list() == RECORDS
    with pytest.raises(UserError, match="revision v1 of own/sums is not in the local cache"):
        load_hub_dataset("own/sums", "all", "train", "v1")
    with pytest.raises(UserError, match="no split 'test'"):
        load_hub_dataset("own/sums", "all", "test", None)


def test_a_file_or_a_mistyped_folder_is_not_sent_to_the_hub(folder):
    with pytest.raises(UserError, match="data=file"):
        load_hub_dataset(str(folder / "all.jsonl"), None, "train", None)
    with pytest.raises(UserError, match="neither a hub id"):
        load_hub_dataset(str(folder / "typo"), None, "train", None)
