#!/usr/bin/env bash
# Serve a model for judge=server. ADDRESS_FILE holds its URL for as long as it answers.
#
#     export VLLM_API_KEY=$(openssl rand -hex 16)
#     sbatch --partition=h100 slurm/judge_server.sbatch Qwen/Qwen3-32B judge.url [VLLM_OPTION ...]
#
# Submit it with the environment activated. Options of sbatch outrank those below.
#
#SBATCH --job-name=assay-judge-server
#SBATCH --nodes=1
#SBATCH --gpus-per-node=8
#SBATCH --cpus-per-task=32
#SBATCH --mem=512G
#SBATCH --time=12:00:00
# Its clients know one address, so a new start elsewhere would serve nobody.
#SBATCH --no-requeue
set -euo pipefail

usage="usage: judge_server.sbatch MODEL ADDRESS_FILE [VLLM_OPTION ...]"
model=${1:?$usage}
address_file=${2:?$usage}
shift 2
if [[ -e $address_file ]]; then
    echo "$address_file exists. If no server is behind it, delete it; or name another file." >&2
    exit 1
fi
[[ ${VLLM_API_KEY:-} ]] || echo "VLLM_API_KEY is not set: anyone on the cluster can use this." >&2

host=$(scontrol show node "$SLURMD_NODENAME" | grep -oP '\bNodeAddr=\K\S+')
# A free port, since servers may share a node.
port=$(python3 -c 'import socket, sys
print(socket.create_server((sys.argv[1], 0)).getsockname()[1])' "$host")

vllm serve "$model" --host "$host" --port "$port" --tensor-parallel-size "$SLURM_GPUS_ON_NODE" \
    --structured-outputs-config '{"backend": "xgrammar", "disable_any_whitespace": true}' "$@" &
server=$!
trap 'rm -f "$address_file"; kill "$server" 2>/dev/null || true' EXIT

until curl --silent --fail --noproxy '*' --max-time 10 "http://$host:$port/health" >/dev/null; do
    kill -0 "$server" 2>/dev/null || { echo "vLLM ended before it was ready." >&2; exit 1; }
    sleep 1
done
echo "http://$host:$port/v1" >"$address_file.new"
mv "$address_file.new" "$address_file"
wait "$server"
