#!/bin/sh
# Runs a command with a private one-node Slurm on loopback, and stops that Slurm afterwards.
# For Debian or Ubuntu, as root; it installs Slurm if it is missing.
#
#   scripts/one-node-slurm.sh node scripts/check-slurm.js
set -eu

[ $# -gt 0 ] || { echo "usage: $0 COMMAND [ARGUMENT...]" >&2; exit 1; }
[ "$(id -u)" -eq 0 ] || { echo "$0: Slurm's daemons must run as root" >&2; exit 1; }

for program in munged slurmctld slurmd sbatch; do
  command -v "$program" >/dev/null && continue
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
    munge slurmctld slurmd slurm-client
done

state=$(mktemp -d)
export SLURM_CONF="$state/slurm.conf"
daemons=

wait_for() {
  for _ in $(seq 100); do
    "$@" 2>/dev/null && return
    sleep 0.2
  done
  return 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
give_up() {
  echo "$0: Slurm did not start" >&2
  tail "$state"/*.log >&2
  exit 1
}
stop() {
  if scancel --partition=main 2>/dev/null; then wait_for queue_is_empty || true; fi
  for daemon in $daemons; do kill "$daemon" && wait "$daemon" || true; done
  rm -rf "$state"
}
# In a session of its own, so that Ctrl-C leaves it there to cancel the command's jobs.
start() {
  setsid "$@" >"$state/$1.log" 2>&1 &
  daemons="$! $daemons"
}

# The array limit is small on purpose: even a short campaign then needs several arrays.
cat >"$SLURM_CONF" <<CONFIGURATION
ClusterName=maxfolio
SlurmUser=root
AuthInfo=socket=$state/munge.socket

SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmctldPort=26817
SlurmdPort=26818

StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid

ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=${MAX_ARRAY_SIZE:-8}

NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
PartitionName=main Nodes=ALL Default=YES
CONFIGURATION

trap stop EXIT
trap 'exit 130' INT TERM

# munged insists that everyone can reach its socket.
chmod 755 "$state"
mkdir "$state/controller" "$state/node"
mungekey --create --keyfile="$state/munge.key"
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
  --pid-file="$state/munged.pid" --seed-file="$state/munge.seed"
wait_for test -S "$state/munge.socket" || give_up
start slurmctld -D
start slurmd -D -N localhost
wait_for node_is_idle || give_up

"$@"
