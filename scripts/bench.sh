#!/usr/bin/env bash
# Prints the tables of docs/performance.md, in about ten minutes. Arguments pick rows:
# baseline, exhaust, floor, linearity, memory, threads, processes, hunt.
set -euo pipefail
cd "$(dirname "$0")/.."
exec cargo bench --locked --quiet --features bench --bench table -- "$@"
