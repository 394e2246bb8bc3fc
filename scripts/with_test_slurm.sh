#!/usr/bin/env bash
# Run a command beside a real SLURM on this machine, and stop that SLURM afterwards. Needs root.
#
#     scripts/with_test_slurm.sh .venv/bin/pytest -m cluster
#     scripts/with_test_slurm.sh bash
#
# The partition h100 is one node with eight GPUs that are null devices. The partition pair adds a
# second node daemon, to try launches across nodes. Everything listens on loopback only.
set -euo pipefail

(($#)) || { echo "Usage: $0 COMMAND [ARGUMENT ...]" >&2; exit 2; }
((EUID == 0)) || { echo "The test cluster needs root." >&2; exit 1; }

state=$(mktemp -d -t slurm.XXXXXX)
export SLURM_CONF=$state/slurm.conf
daemons=()

stop() {
    trap '' INT TERM
    if ((${#daemons[@]} > 1)); then
        timeout 10 scancel --user=root || true
        for _ in {1..50}; do
            [[ $(timeout 5 squeue --noheader) ]] || break
            sleep 0.3
        done
    fi
    # munged started first and goes last.
    for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
        kill "${daemons[i]}" 2>/dev/null || true
        timeout 10 tail --pid="${daemons[i]}" --sleep-interval=0.1 -f /dev/null ||
            kill -KILL "${daemons[i]}"
    done
    rm -rf "$state"
}
trap stop EXIT
trap 'exit 130' INT TERM

# SLURM listens on the address of the host's name, so its daemons get a name of their own.
host=localhost
own_name=(unshare --uts bash -c 'hostname localhost && exec "$@"' -)
if ! "${own_name[@]}" true 2>/dev/null; then
    host=$(hostname -s) own_name=()
    [[ $(getent ahostsv4 "$(hostname)") == 127.0.0.1\ * ]] ||
        { echo "$(hostname) must resolve to 127.0.0.1." >&2; exit 1; }
fi

start() {
    # In a session of its own, so that Ctrl-C leaves it up until the jobs are cancelled.
    setsid "${own_name[@]}" "$@" </dev/null >>"$state/daemons.log" 2>&1 &
    daemons+=($!)
}

await() {
    for _ in {1..150}; do
        "$@" 2>/dev/null && return
        sleep 0.2
    done
    echo "The test cluster did not start:" >&2
    tail -n 30 "$state/daemons.log" >&2
    exit 1
}

nodes_are_idle() { [[ $(timeout 5 sinfo --noheader --partition=pair --format=%D%t) == 2idle ]]; }

read -r controller_port first_port second_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
print(*(each.getsockname()[1] for each in sockets))')

chmod 755 "$state"
mkdir "$state"/{controller,node1,node2}
for gpu in {0..7}; do mknod "$state/gpu$gpu" c 1 3; done
echo "Name=gpu Type=h100 File=$state/gpu[0-7]" >"$state/gres.conf"
node="NodeHostname=$host NodeAddr=127.0.0.1 CPUs=64 RealMemory=1000000 Gres=gpu:h100:8"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$controller_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
# A requeued job waits until its old credential has expired.
AuthInfo=socket=$state/munge.socket,cred_expire=5
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/%n
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
KillWait=10
MinJobAge=3600
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
GresTypes=gpu
NodeName=node1 Port=$first_port $node
NodeName=node2 Port=$second_port $node
PartitionName=h100 Nodes=node1 Default=YES
PartitionName=pair Nodes=node1,node2
CONF

(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
start munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munge.pid" --seed-file="$state/munge.seed"
await test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D -N node1
start slurmd -D -N node2
await nodes_are_idle

ASSAY_TEST_SLURM=${daemons[*]} "$@"
