#!/usr/bin/env bash
# Submit a run or a sweep as arrays that wait for one another, and return. See docs/cluster.md.
#
#     slurm/submit.sh data=numina_cleaned cluster.account=NAME
#
# Takes the arguments of main.py, with cluster=h100 by default. PYTHON names the interpreter.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

python=${PYTHON:-}
if [[ -z $python ]]; then
    python=$here/../.venv/bin/python
    [[ -x $python && -z ${VIRTUAL_ENV:-} ]] || python=python3
fi

folder=$("$python" -m assay.cli.sbatch "$@")
[[ $folder ]] || exit 0

submitted=()
after=()
for file in "$folder"/*.options; do
    name=$(basename "$file" .options)
    name=${name#*-}
    mapfile -t options <"$file"
    if ! job=$(sbatch --parsable "${options[@]}" "${after[@]}" \
        "$here/array.sbatch" "$folder" "$name"); then
        # Half a chain would spend GPU hours and end without a table.
        ((${#submitted[@]} == 0)) || scancel "${submitted[@]}"
        echo "Could not submit $name, so nothing is left in the queue." >&2
        exit 1
    fi
    job=${job%%;*}
    submitted+=("$job")
    # afterany, since one failed task must not hold back the rest.
    after=("--dependency=afterany:$job")
    echo "$name $job"
done
