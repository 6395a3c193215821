#!/usr/bin/env bash
# Runs the shipped experiments in quick mode, and 'evaluate', through the launcher.
set -euo pipefail

fail() {
  echo "experiments: $1" >&2
  exit 1
}

run() {
  local name=$1
  shift
  ./tpopt experiment "examples/$name.toml" --quick -o "$SCRATCH/$name" "$@"
  grep -q '<img' "$SCRATCH/$name/report.html" || fail "the report of $name has no figure"
}

# The AUC of a kind of detector at a budget. Names may hold commas, so the columns are counted from the kind.
auc() {
  grep -m1 -o ",$2,[0-9.]*,$3,.*" "$SCRATCH/$1/results.csv" | cut -d, -f8
}

above() {
  awk -v a="$2" -v b="$3" 'BEGIN { exit !(a != "" && b != "" && a + 0 > b + 0) }' || fail "$1: $2 is not above $3"
}

run gravitational-waves
above "default against random banks" "$(auc gravitational-waves default 9)" "$(auc gravitational-waves random-bank 9)"
for figure in comparison-auc-noise-0.2 comparison-roc-noise-0.2 waveform embedding landscape path; do
  [ -s "$SCRATCH/gravitational-waves/figures/$figure.svg" ] || fail "$figure.svg is missing"
done

run dimension-scaling
cost() { grep "^cost,$1,4," "$SCRATCH/dimension-scaling/results.csv" | cut -d, -f7; }
above "covering against 100 descents at d = 4" "$(cost covering)" "$((100 * $(cost 'descent from every start')))"

if [ -d "${TPOPT_DATA:-}/mnist" ]; then
  run digits --define "mnist=$TPOPT_DATA/mnist"
  above "default against the placed bank" "$(auc digits default 13)" "$(auc digits placed-bank 13)"
else
  echo "experiments: skipping digits, because TPOPT_DATA has no mnist folder"
fi

./tpopt fit builtin:bbh -o "$SCRATCH/model" --budget 3 --set samples=5000 --calibration 2000
./tpopt evaluate "$SCRATCH/model" --signals builtin:bbh --trials 2000 --json --roc "$SCRATCH/roc.csv" >"$SCRATCH/out.json"
above "evaluate" "$(sed -n 's/.*"auc" *: *\([0-9.]*\).*/\1/p' "$SCRATCH/out.json")" 0.95
[ "$(tail -1 "$SCRATCH/roc.csv" | cut -d, -f2-)" = 1.0,1.0 ] || fail "the ROC curve does not end at (1, 1)"
