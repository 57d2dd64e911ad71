#!/usr/bin/env bash
# Installs from `cargo package`'s output and from this repository's git URL, and runs each binary
# outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The two builds share their dependencies.
target=$work/target

cargo package --locked --quiet --no-verify --allow-dirty --target-dir "$target"
tar -xzf "$target"/package/line-rendezvous-*.crate -C "$work"
cargo install --locked --quiet --path "$work"/line-rendezvous-* --root "$work/from-package" --target-dir "$target"
cargo install --locked --quiet --git "file://$PWD" line-rendezvous --root "$work/from-git" --target-dir "$target"

for root in "$work/from-package" "$work/from-git"; do
  cd "$root"
  bin/rendezvous exhaust --max-distance 4 --window 4 | tail -n 2
  bin/rendezvous plot out/exhaust/worst.csv -o ratios.png
  grep -q '"complete": true' out/exhaust/summary.json
done
echo "Both installs work."
