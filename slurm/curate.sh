#!/usr/bin/env bash
# Submit a curation: an array that judges the rows in shards, then a job that writes the dataset.
#
#     slurm/curate.sh data=numina judge=qwen3 cluster.judge_shards=8 out=curated
exec "$(dirname "$0")/submit.sh" job=curate "$@"
