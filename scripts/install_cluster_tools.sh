#!/usr/bin/env bash
# Install what `make test-cluster` needs: Debian's SLURM (as root), and DeepSpeed into VENV.
#
#     scripts/install_cluster_tools.sh .venv
set -euo pipefail

venv=${1:?usage: install_cluster_tools.sh VENV}
root=$(cd "$(dirname "$0")/.." && pwd)

# DeepSpeed compiles an operator on first use, with g++ and ninja.
if ! hash slurmctld slurmd sbatch munged g++ ninja ss curl 2>/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends \
        slurmctld slurmd slurm-client munge g++ ninja-build iproute2 curl >/dev/null
fi
DS_ACCELERATOR=cpu "$venv/bin/pip" install --quiet --disable-pip-version-check \
    -c "$root/constraints.txt" deepspeed
