#!/usr/bin/env bash
# Install the wheel, then the git URL, into a new environment, and use each from an empty folder.
# The git URL holds only what is committed.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"${PYTHON:-python3}" -m venv "$scratch/env"
pip() { "$scratch/env/bin/pip" --quiet --disable-pip-version-check "$@"; }
assay() { HF_HUB_OFFLINE=1 "$scratch/env/bin/assay" "$@"; }

use_it() {
  cd "$(mktemp -d -p "$scratch")"
  printf 'Question;Answer\n"Problem 1. What is 2+3?";5\n' > rows.csv
  assay job=curate data=file data.path=rows.csv out=curated
  grep -q '"clean": 1' curated/funnel.json
  test -s curated/report.html
  # A dry run reads the prompt files, and calls no model.
  assay job=curate data=file data.path=rows.csv judge=qwen3 dry_run=true | grep validation
  assay -m mixing=all,random trainer.steps=2 benchmark.per_kind=1 data.sandbox.rows_per_kind=40 \
    out=sweep store="$scratch/store"
  grep -q 'random' sweep/table.csv
}

pip wheel --no-deps --wheel-dir "$scratch" "$root"
pip install --no-compile -c "$root/constraints.txt" "$scratch"/rlvr_assay-*.whl
use_it

pip uninstall --yes rlvr-assay
pip install --no-compile -c "$root/constraints.txt" "git+file://$root"
use_it
echo "The wheel and the git URL both install and run."
