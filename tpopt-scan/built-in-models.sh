#!/usr/bin/env bash
# Rebuilds the built-in models of 'tpopt scan' that are named, or all three. Those with a number are earlier releases'
# own files, and stay as they are. TPOPT_PYTHON names a Python that has PyCBC.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python=${TPOPT_PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Between Advanced LIGO's design and its third run, so that the anchors suit both.
"$python" - "$scratch/noise.txt" <<'PYTHON'
import sys, numpy, pycbc.psd
design, third = (pycbc.psd.from_string(name, 4097, 0.125, 10).numpy()
                 for name in ("aLIGOZeroDetHighPower", "aLIGOaLIGOO3LowT1800545"))
numpy.savetxt(sys.argv[1], numpy.c_[numpy.arange(4097) / 8, numpy.sqrt(design * third)])
PYTHON

declare -A recipe=([bbh]=bbh-harmonics [bns]=bns [cbc]=cbc-harmonics)
declare -A examples=([bbh]=40000 [bns]=30000 [cbc]=200000)
# The default model must be quick at the default threshold.
declare -A match=([bbh]=0.68 [bns]=0.75 [cbc]=0.75)
[ $# -gt 0 ] || set -- bbh bns cbc
for name in "$@"; do
  PYTHONPATH=$root/python "$python" -m tpopt_export --recipe "${recipe[$name]}" --count "${examples[$name]}" --seed 1 \
    --workers "$(getconf _NPROCESSORS_ONLN)" -o "$scratch/$name.hdf"
  "$root/tpopt" fit "$scratch/$name.hdf" --for-scan --psd "$scratch/noise.txt" --start-match "${match[$name]}" \
    -o "$scratch/$name.tpopt"
done
mv "$scratch"/*.tpopt "$root/tpopt-scan/src/main/resources/org/tpopt/scan/model"
