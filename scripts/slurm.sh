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

refuse() {
  echo "error: $*" >&2
  exit 2
}

[[ $# -ge 4 && $1 =~ ^[1-9][0-9]*$ ]] || usage
shards=$1 out=$2
shift 2
# No array here is ever empty: under `set -u`, bash before 4.4 cannot expand an empty one.
array_options=(--parsable --job-name=rendezvous --array="0-$((shards - 1))" --requeue --open-mode=append)
merge_options=(--parsable --job-name=rendezvous-merge)
[[ $out == /* ]] || out=$PWD/$out
logs=${out//\%/%%}/logs
array_options+=(--output="$logs/shard-%a.log")
merge_options+=(--output="$logs/merge.log")
while [[ $# -gt 0 && $1 != -- ]]; do
  array_options+=("$1")
  # The merge is one job, whichever shards are submitted.
  case $1 in
    -a | --ar | --arr | --arra | --array)
      [[ $# -ge 2 ]] || usage
      shift
      array_options+=("$1")
      ;;
    -a?* | --ar=* | --arr=* | --arra=* | --array=*) ;;
    *) merge_options+=("$1") ;;
  esac
  shift
done
[[ $# -ge 2 ]] || usage
shift

binary=$(command -v "${RENDEZVOUS:-rendezvous}") ||
  refuse "cannot find ${RENDEZVOUS:-rendezvous}: install it, or set RENDEZVOUS"
[[ $binary == /* ]] || binary=$PWD/$binary

case $1 in
  exhaust | fuzz | hunt | certify) ;;
  *) refuse "the command must be exhaust, fuzz, hunt or certify, not '$1'" ;;
esac
has_revision=false
for word in "$@"; do
  case $word in
    --out | --out=* | --shard | --shard=*) refuse "leave out ${word%%=*}: this script sets it" ;;
    -h | --help | --dry-run) refuse "with $word no task would do any work" ;;
    --revision | --revision=*) has_revision=true ;;
  esac
done

# Shards that have not begun must search as those that have. A checkpoint's format is its revision.
begun=0
for ((index = 0; index < shards; index++)); do
  checkpoint=$out/shard-$index/checkpoint.json
  [[ -f $checkpoint ]] || continue
  begun=$index
  pattern='^[{]"format":([0-9]+),'
  if ! $has_revision && [[ $(head -c 20 "$checkpoint") =~ $pattern ]]; then
    set -- "$@" --revision "${BASH_REMATCH[1]}"
  fi
  break
done
# A mistake should show now, and not after hours in the queue.
"$binary" "$@" --shard "$begun/$shards" --out "$out/shard-$begun" --resume --dry-run >/dev/null || exit 2

mkdir -p "$out/logs"
array=$(sbatch "${array_options[@]}" "$0" --run-shard "$binary" "$shards" "$out" "$@")
# On a site with several clusters sbatch prints ID;CLUSTER, and an id means something only there.
if [[ $array == *\;* ]]; then
  merge_options+=(--clusters="${array#*;}")
  echo "The jobs are on the cluster ${array#*;}." >&2
fi
array=${array%%;*}
unset SBATCH_ARRAY_INX
# With afterok, a shard that finds a counterexample would cancel the merge. The merge checks for itself.
merge=$(sbatch "${merge_options[@]}" --dependency="afterany:$array" \
  "$0" --run-merge "$binary" "$shards" "$out")
echo "$array ${merge%%;*}"
