import json
import os
import re
import sys
from urllib.request import urlopen

import pyarrow.parquet as pq
import pytest
from cluster.on_slurm import logs, output_of, states, submit, until, wait_for_queue
from fake_server import FakeServer, error
from support import ROOT, run_main, write_jsonl

from assay.curate.records import FLAGS

pytestmark = [pytest.mark.cluster, pytest.mark.usefixtures("slurm")]

ROWS = 30
# Stands in for `vllm`, which this environment lacks: it answers every GET with its arguments.
VLLM = """
import json, sys
from http.server import BaseHTTPRequestHandler, HTTPServer

class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(sys.argv[1:]).encode())

host, port = (sys.argv[sys.argv.index(option) + 1] for option in ("--host", "--port"))
HTTPServer((host, int(port)), Handler).serve_forever()
"""


def judge(call):
    row = int(re.search(r"What is (\d+) plus 1000", call.prompt)[1])
    if "response_format" not in call.body:
        return str(row + 1000)
    return json.dumps(dict.fromkeys(FLAGS, row % 5 > 0) | {"confidence": "high"})


@pytest.fixture
def curation(tmp_path):
    rows = [
        {
            "problem": f"What is {n} plus 1000?",
            "solution": f"Adding the two numbers gives {n + 1000}.",
        }
        for n in range(ROWS)
    ]
    write_jsonl(tmp_path / "rows.jsonl", rows)
    source = ("data=file", "data.path=rows.jsonl", "curation.workers=1")
    return (*source, "judge=server", "judge.model=m", "cluster.judge_shards=3")


def test_shards_merge_to_the_dataset_of_a_single_job(tmp_path, curation):
    with FakeServer(judge) as server:
        arguments = (*curation, f"judge.base_url={server.url}")
        run_main("job=curate", *arguments, "out=single", "store=other", cwd=tmp_path)
        prompts = sorted(call.prompt for call in server.calls)
        assert len(prompts) == 3 * ROWS
        server.calls.clear()

        jobs = submit("curate.sh", *arguments, "out=sharded", "store=store")
        wait_for_queue()
        assert states(jobs["judge"]) == ["COMPLETED"] * 3
        assert sorted(call.prompt for call in server.calls) == prompts
    assert sum("Validation ..." in log for log in logs(tmp_path / "store")) == 3
    for name in ("all", "clean"):
        assert pq.read_table(tmp_path / "sharded" / name) == pq.read_table(
            tmp_path / "single" / name
        )
    assert pq.read_table(tmp_path / "sharded" / "clean").num_rows == 24
    funnels = ((tmp_path / name / "funnel.json").read_text() for name in ("single", "sharded"))
    assert len(set(funnels)) == 1


def test_only_a_failed_shard_is_submitted_again(tmp_path, curation):
    def judge_but_one_row(call):
        return error(401) if "What is 7 plus" in call.prompt else judge(call)

    with FakeServer(judge_but_one_row) as server:
        arguments = ("job=curate", *curation, f"judge.base_url={server.url}", "cluster=h100")
        assert run_main(*arguments, "out=out", "store=store", cwd=tmp_path).returncode == 1
        [shard] = re.findall(r"did not finish in shard (\d):", "".join(logs(tmp_path / "store")))
        server.respond = judge
        again = run_main(*arguments, "out=out", "store=store", cwd=tmp_path)
    assert f"judge, tasks {shard}\n" in again.stdout
    assert pq.read_table(tmp_path / "out" / "all").num_rows == ROWS


def test_the_judge_server_tells_its_address_while_it_answers(tmp_path, monkeypatch):
    (tmp_path / "vllm").write_text(f"#!{sys.executable}{VLLM}")
    (tmp_path / "vllm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    script, address = ROOT / "slurm" / "judge_server.sbatch", tmp_path / "judge.url"
    sbatch = ("sbatch", "--parsable", "--gpus-per-node=2", "--cpus-per-task=1", script)
    job = output_of(*sbatch, "my model", address, "-q")

    until(address.exists)
    assert address.read_text().startswith("http://127.0.0.1:")
    arguments = json.load(urlopen(address.read_text().strip()))
    assert (arguments[:2], arguments[-1]) == (["serve", "my model"], "-q")
    assert arguments[arguments.index("--tensor-parallel-size") + 1] == "2"

    second = output_of(*sbatch, "another", address).strip()
    until(lambda: states(second) == ["FAILED"])
    assert address.exists()
    output_of("scancel", job.strip())
    wait_for_queue()
    assert not address.exists()
