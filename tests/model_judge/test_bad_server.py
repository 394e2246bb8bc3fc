"""The whole command against a server that misbehaves in every way, killed halfway."""

import json
import re
import subprocess
import sys
import threading
from collections import Counter
from dataclasses import replace

import pyarrow.parquet as pq
from fake_server import DROP, HANG, FakeServer, Response, completion, error
from support import ROOT, compose_config, write_jsonl

from assay.curate.records import FLAGS
from assay.jobs import curate
from assay.llm import server_client

ROWS, CONCURRENCY, KILL_AT_ROW = 60, 8, 40
KEY = "made-up-key-for-this-test"
# Rows that never get a usable reply in one pass.
HOPELESS = {
    7: ("validation", "lorem ipsum", "validation_malformed"),
    13: ("extraction", completion("1", finish_reason="length"), "extraction_truncated"),
    23: ("correction", "I'm sorry, I can't.", "correction_refused"),
    31: ("correction", "1\n2", "contradictory_forms"),
    41: ("validation", error(400, "maximum context length is 8 tokens"), "validation_too_long"),
}
# Each prompt first meets one of these, or none.
LOST_IN_TRANSIT = [
    error(429, retry_after=0.1),
    error(503),
    DROP,
    Response("<html>Bad gateway</html>"),
    replace(completion("999999"), mishap="tear"),
    *[None] * 7,
]
BAD_REPLIES = ["Here is \x00 garbage:", completion("99", finish_reason="length"), *[None] * 3]


def is_verifiable(row):
    return row % 10 != 9


class Judge:
    """A perfect judge behind a bad server. What it says depends only on the request."""

    def __init__(self):
        self.delivered = Counter()
        self.process = None
        self._lock = threading.Lock()

    def __call__(self, call):
        if not (found := re.search(r"crate holds (\d+)", call.prompt)):
            return "yes"
        row = int(found[1]) - 100
        name = "correction" if "</candidates>" in call.prompt else "extraction"
        name = "validation" if "response_format" in call.body else name
        if self.process and (row, name) == (KILL_AT_ROW, "extraction"):
            self.process.kill()
        fault = HANG if (row, name) == (2, "extraction") else None
        fault = fault or LOST_IN_TRANSIT[(row + ord(name[0])) % len(LOST_IN_TRANSIT)]
        if fault and not call.repeats:
            return fault
        with self._lock:
            self.delivered[call.prompt, call.body["seed"]] += 1
        if row in HOPELESS and HOPELESS[row][0] == name:
            return HOPELESS[row][1]
        bad = BAD_REPLIES[(row + ord(name[0])) % len(BAD_REPLIES)]
        if bad and call.body["temperature"] == 0:
            return bad
        verdict = dict.fromkeys(FLAGS, True) | {FLAGS[0]: is_verifiable(row), "confidence": "high"}
        return json.dumps(verdict) if name == "validation" else str(3 * (row + 100))


def overrides(server, out, store):
    return (
        f"job=curate data=file data.path=rows.jsonl out={out} store={store} curation.workers=1 "
        f"judge=server judge.base_url={server.url} judge.model=m judge.concurrency={CONCURRENCY}"
    ).split()


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_no_row_is_lost_or_mislabelled_and_nothing_is_paid_for_twice(tmp_path, monkeypatch, capfd):
    rows = [
        {
            "problem": f"A crate holds {size} pears. How many pears are in three crates?",
            "solution": f"Three crates hold three times as many, which is ${3 * size}$ pears.",
            "answer": "0",
        }
        for size in range(100, 100 + ROWS)
    ]
    write_jsonl(tmp_path / "rows.jsonl", rows)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENAI_API_KEY", KEY)
    monkeypatch.setattr(server_client, "FIRST_BACKOFF_SECONDS", 0.01)

    with FakeServer(undisturbed := Judge()) as server:
        settings = overrides(server, "undisturbed", "first-store")
        curate.run(compose_config(*settings, "judge.timeout_seconds=2"))
    # No short timeout here, so that a slow machine cannot cause a repeat of its own.
    with FakeServer(judge := Judge()) as server:
        settings = overrides(server, "resumed", "store")
        with subprocess.Popen([sys.executable, ROOT / "main.py", *settings]) as judge.process:
            assert judge.process.wait() == -9
        curate.run(compose_config(*settings))
        calls = len(server.calls)
        curate.run(compose_config(*overrides(server, "third", "store")))
        assert len(server.calls) == calls

    assert KEY not in "".join(capfd.readouterr())
    repeated = judge.delivered.total() - len(judge.delivered)
    print(f"{calls} requests for {len(judge.delivered)} replies, {repeated} repeated")
    assert repeated <= CONCURRENCY
    assert judge.delivered.keys() == undisturbed.delivered.keys()
    expected = files(tmp_path / "undisturbed")
    assert files(tmp_path / "resumed") == expected == files(tmp_path / "third")
    assert not any(KEY.encode() in content for content in files(tmp_path).values())

    everything = pq.read_table(tmp_path / "resumed" / "all").to_pylist()
    assert [row["problem_id"] for row in everything] == list(range(ROWS))
    for position, row in enumerate(everything):
        if position in HOPELESS:
            assert (row["not_clean_reason"], row["answer"]) == (HOPELESS[position][2], None)
        else:
            assert json.loads(row["answer"]) == [str(3 * (position + 100))]
            assert [row[flag] for flag in FLAGS] == [is_verifiable(position), True, True, True]
    clean = pq.read_table(tmp_path / "resumed" / "clean")["problem_id"].to_pylist()
    assert clean == [row for row in range(ROWS) if is_verifiable(row) and row not in HOPELESS]
    counted = json.loads((tmp_path / "resumed" / "funnel.json").read_text())["counts"]["not_clean"]
    assert all(counted[mark] == 1 for _, _, mark in HOPELESS.values())
