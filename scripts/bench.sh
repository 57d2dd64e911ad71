#!/usr/bin/env bash
# Prints the tables of docs/performance.md. Arguments pick rows: class, deep, instance, floor, fuzz,
# threads, processes, replay, build, baseline, exhaust, linearity, memory, hunt.
set -euo pipefail
cd "$(dirname "$0")/.."

# The release that some rows compare with. It is built once, unless RELEASE_SOURCE holds a built copy.
release=039c93a
export RELEASE_SOURCE=${RELEASE_SOURCE:-$PWD/target/release-$release}
if [[ $# -eq 0 || " $* " =~ \ (instance|fuzz|build)\  ]] &&
  [[ ! -x $RELEASE_SOURCE/target/release/rendezvous ]]; then
  echo "Building commit $release in $RELEASE_SOURCE" >&2
  mkdir -p "$RELEASE_SOURCE"
  git archive "$release" | tar -x -C "$RELEASE_SOURCE"
  (cd "$RELEASE_SOURCE" && CARGO_TARGET_DIR=target cargo build --release --locked --quiet)
fi
exec cargo bench --locked --quiet --features bench --bench table -- "$@"
