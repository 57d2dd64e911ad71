#!/usr/bin/env bash
# Tests docs/clusters.md: GNU parallel, and slurm.sh against a private one-node Slurm on loopback,
# with one task killed and requeued. Installs what it needs, and stops what it starts.
# RENDEZVOUS may give the full path of a binary named rendezvous, in place of a release build.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/need.sh slurmctld=slurmctld slurmd=slurmd sbatch=slurm-client munged=munge parallel=parallel
if [[ -z ${RENDEZVOUS:-} ]]; then
  cargo build --release --locked --quiet
  RENDEZVOUS=${CARGO_TARGET_DIR:-$PWD/target}/release/rendezvous
fi
export RENDEZVOUS
PATH=$(dirname "$RENDEZVOUS"):$PATH:/usr/sbin

fail() {
  echo "FAILED: $*" >&2
  tail -n 20 "$work"/*.log "$out"/logs/* >&2 || true
  exit 1
}

# Waits up to five minutes for a command to succeed.
await() {
  for _ in {1..1500}; do
    "$@" && return
    sleep 0.2
  done
  fail "timed out waiting for: $*"
}

queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }

daemons=()
work=$(mktemp -d)
out="$work/a campaign"
stop() {
  if [[ ${#daemons[@]} -eq 3 ]]; then
    timeout 10 scancel --name=rendezvous 2>/dev/null || true
    timeout 10 scancel --name=rendezvous-merge 2>/dev/null || true
  fi
  [[ ${#daemons[@]} -eq 0 ]] || kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap stop EXIT

mkdir "$work/parallel"
one_liner=$(grep '^parallel ' docs/clusters.md)
merge=$(grep '^rendezvous merge out/part-' docs/clusters.md)
(cd "$work/parallel" && PARALLEL_HOME=$work/parallel bash -ec "$one_liner; $merge" >"$work/parallel.log")
grep -q '"complete": true' "$work/parallel/out/whole/summary.json" || fail "GNU parallel"

# Slurm binds to the address of the host's name.
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }')
[[ $address == 127.* ]] || fail "the host name resolves to '$address', not to loopback"

chmod 755 "$work"
mkdir "$work/state" "$work/spool"
(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
port=$((20000 + RANDOM % 10000))
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES State=UP
CONF

munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >"$work/munged.log" 2>&1 &
daemons+=($!)
await test -S "$work/munge.socket"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$work/slurmd.log" 2>&1 &
daemons+=($!)
await node_is_idle

campaign=(fuzz --seed 5 --cases 24000 --max-distance 1000 --c 500kappa)
read -r array _ < <(scripts/slurm.sh 3 "$out" --cpus-per-task=1 --array=0-2%2 -- "${campaign[@]}" --resume)

await grep -qs '^  "instances": [1-9]' "$out/shard-0/summary.json"
job=$(squeue --noheader --jobs="${array}_0" --format=%A)
task=$(SLURMD_NODENAME=localhost scontrol listpids "$job" | awk 'NR > 1 && $4 == 0 { print $1 }')
[[ $(readlink "/proc/$task/exe") == "$(realpath "$RENDEZVOUS")" ]] || fail "no task to kill"
kill -KILL "$task"
await scontrol requeue "${array}_0"
await queue_is_empty

grep -q '^Resuming after' "$out/logs/shard-0.log" || fail "the killed task did not resume"
grep -q '"complete": true' "$out/merged/summary.json" || fail "the merge is not complete"
status=0
rendezvous "${campaign[@]}" --out "$work/single" >"$work/single.log" || status=$?
[[ $status -eq 1 ]] || fail "the campaign should find counterexamples to its low c"
for file in worst.csv counterexamples.csv summary.json; do
  cmp "$work/single/$file" "$out/merged/$file" || fail "$file differs from that of a single run"
done
echo "The cluster tests passed."
