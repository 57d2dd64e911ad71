#!/usr/bin/env bash
# Regenerates results/, in about six minutes on two cores. Stops if any claim fails.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release --locked --quiet
rendezvous=${CARGO_TARGET_DIR:-target}/release/rendezvous
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs a campaign, and keeps its worst cases, summary and plot in results/NAME.
publish() {
  local name=$1
  shift
  "$rendezvous" "$@" --out "$work/$name"
  mkdir -p "results/$name"
  cp "$work/$name"/{worst.csv,summary.json,ratios.svg} "results/$name"
}

# Joins the worst cases of the campaigns in a folder into results/NAME, and plots them.
combine() {
  mkdir -p "results/$1"
  awk 'NR == 1 || FNR > 1' "$work/$1"/*/worst.csv >"results/$1/worst.csv"
  "$rendezvous" plot "results/$1/worst.csv" -o "results/$1/$2"
}

publish exhaust exhaust
publish fuzz fuzz --cases 30000
publish certify certify
publish classes certify --min-distance 17 --max-distance 17 --max-class 64
publish paths exhaust --topology path
publish cycles exhaust --topology cycle
for graphs in path cycle half-line; do
  publish "${graphs}s-fuzz" fuzz --topology "$graphs" --cases 20000 --max-distance 1000 \
    --max-class 8 --family random,valley,lone
done

for distance in 27 99 387; do
  "$rendezvous" hunt --distance "$distance" --equal-class 6 --cases 10000 --out "$work/hunt/$distance"
done
combine hunt ratios.svg

for algorithm in paper guess-distance known-distance known-position known-position-sync \
  agent-labels doubling coin-flip; do
  "$rendezvous" fuzz --algorithm "$algorithm" --cases 3000 --max-distance 1e4 \
    --min-class 6 --max-class 6 --family random,valley --out "$work/algorithms/$algorithm"
done
combine algorithms times.svg

"$rendezvous" plot results/{certify,fuzz}/worst.csv -o results/ratios.svg
"$rendezvous" run --distance 99 --diagram results/run.svg
