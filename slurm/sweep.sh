#!/usr/bin/env bash
# Submit a sweep with its prerequisites and its table, and log out. dry_run=true only shows it.
#
#     slurm/sweep.sh +experiment=mixing data=numina_cleaned out=outputs/mixing
exec "$(dirname "$0")/submit.sh" --multirun "$@"
