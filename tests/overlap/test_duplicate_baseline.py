import runpy

from support import ROOT, read_jsonl, shared_file


def test_recall_is_no_worse_than_datasketch_and_variants_stay_apart():
    compare = runpy.run_path(str(ROOT / "scripts" / "duplicate_baseline.py"))["compare"]
    rows = read_jsonl(shared_file("numina/problems.jsonl"))[:600]
    found = compare([row["problem"] for row in rows], per_kind=60, rounds=1)
    assert found.ours.recall >= found.datasketch.recall > 0.8
    assert found.ours.variants_merged < 0.02
