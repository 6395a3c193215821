#!/usr/bin/env bash
# The demo and the reference family's figures, through the real launcher.
set -euo pipefail
root=$PWD
cd "$SCRATCH"

"$root/tpopt" demo -o demo --compute simd | tee demo.txt
grep -q 'one thread, simd' demo.txt
awk '$1 == "TpopT" && $2 > 0.999 { found = 1 } END { exit !found }' demo.txt

"$TPOPT_PYTHON" "$root/.ci/checks/reference.py" "$root/tpopt"
