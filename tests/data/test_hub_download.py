"""A whole download from a hub on loopback, then the same command once that hub is gone."""

import hashlib
import json
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

COMMIT = "a" * 40
FILES = {
    "README.md": b"---\nlicense: mit\n---\n",
    "train.jsonl": b'{"question": "Add 1 and 2.", "answer": "3"}\n',
}
READ_TWICE = """
import datasets
from assay.data.settings import DataSettings
from assay.data.source import open_source

datasets.config.USE_PARQUET_EXPORT = False  # It would ask another host.
for _ in range(2):
    source = open_source(DataSettings(kind="hub", path="own/sums", revision="main"))
    answers = next(source.rows()).answers
    print(source.name, source.license, answers, source.fingerprint(), flush=True)
    input()
"""


class Hub(BaseHTTPRequestHandler):
    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        path = self.path.partition("?")[0]
        listing = [{"type": "file", "path": n, "size": len(FILES[n]), "oid": n} for n in FILES]
        if "/resolve/" in path:
            body = FILES.get(path.rpartition("/")[2])
        elif "/tree/" in path:
            body = json.dumps(listing).encode() if path.endswith((COMMIT, "main")) else None
        elif "/paths-info/" in path:
            body = b"[]"
        else:
            body = json.dumps({"id": "own/sums", "sha": COMMIT}).encode()
        self.send_response(404 if body is None else 200)
        body = body or b""
        self.send_header("X-Error-Code", "" if body else "EntryNotFound")
        self.send_header("X-Repo-Commit", COMMIT)
        self.send_header("ETag", hashlib.sha1(body).hexdigest())
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    do_HEAD = do_POST = do_GET

    def log_message(self, *arguments):
        pass


def test_a_downloaded_dataset_outlives_the_hub(tmp_path):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Hub)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    environment = {key: value for key, value in os.environ.items() if not key.startswith("HF_")} | {
        "HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}",
        "HF_HOME": str(tmp_path),
        "HF_HUB_DISABLE_TELEMETRY": "1",
        "HF_UPDATE_DOWNLOAD_COUNTS": "0",
        "NO_PROXY": "127.0.0.1",
    }
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", READ_TWICE], env=environment, **pipes) as reader:
        online = reader.stdout.readline()
        server.shutdown()
        server.server_close()
        offline, _ = reader.communicate("\n\n", timeout=120)
    assert online.startswith("own/sums mit ('3',) ")
    assert offline == online
