#!/usr/bin/env bash
# Submits a campaign as a Slurm job array of shards, and a job that merges them.
# Submitting the same command again resumes whatever is unfinished.
set -euo pipefail

usage() {
  cat >&2 <<'USAGE'
usage: slurm.sh SHARDS OUT [SBATCH OPTION...] -- COMMAND [FLAG...]

  slurm.sh 100 out/big --cpus-per-task=8 --time=12:00:00 -- fuzz --cases 1e9

Shards go to OUT/shard-I, logs to OUT/logs, and the result to OUT/merged.
RENDEZVOUS names the binary; the default is the one on PATH.
Prints the ids of the array and of the merge job.
USAGE
  exit 2
}

# Slurm runs a copy of this script for each job. Arguments reach it as they are, through no shell.
case "${1:-}" in
  --run-shard)
    binary=$2 shards=$3 out=$4
    shift 4
    exec "$binary" "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
      --out "$out/shard-$SLURM_ARRAY_TASK_ID" --resume
    ;;
  --run-merge)
    binary=$2 shards=$3 out=$4
    folders=()
    for ((index = 0; index < shards; index++)); do
      folders+=("$out/shard-$index")
    done
    exec "$binary" merge "${folders[@]}" --out "$out/merged"
    ;;
esac

[[ $# -ge 4 && $1 =~ ^[1-9][0-9]*$ ]] || usage
shards=$1 out=$2
shift 2
options=()
while [[ $# -gt 0 && $1 != -- ]]; do
  options+=("$1")
  shift
done
[[ $# -ge 2 ]] || usage
shift

binary=$(command -v "${RENDEZVOUS:-rendezvous}") || {
  echo "error: cannot find ${RENDEZVOUS:-rendezvous}: install it, or set RENDEZVOUS" >&2
  exit 2
}
binary=$(realpath "$binary")
mkdir -p -- "$out/logs"
out=$(realpath -- "$out")
logs=${out//%/%%}/logs

array=$(sbatch --parsable --job-name=rendezvous --array="0-$((shards - 1))" --requeue \
  --open-mode=append --output="$logs/shard-%a.log" "${options[@]}" \
  "$0" --run-shard "$binary" "$shards" "$out" "$@")
array=${array%%;*}
# With afterok, a shard that finds a counterexample would cancel the merge. The merge checks for itself.
merge=$(sbatch --parsable --job-name=rendezvous-merge --output="$logs/merge.log" "${options[@]}" \
  --dependency="afterany:$array" "$0" --run-merge "$binary" "$shards" "$out")
echo "$array ${merge%%;*}"
