#!/usr/bin/env bash
# Rebuilds the embedded model of 'tpopt scan'. TPOPT_PYTHON names a Python that has PyCBC.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python=${TPOPT_PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

PYTHONPATH=$root/python "$python" -m tpopt_export --recipe scan --count 20000 --seed 1 -o "$scratch/scan.hdf"
"$python" -c 'import sys, pycbc.psd; pycbc.psd.aLIGOZeroDetHighPower(4097, 0.125, 10).save(sys.argv[1])' \
  "$scratch/design.txt"
"$root/tpopt" fit "$scratch/scan.hdf" --for-scan --psd "$scratch/design.txt" --f-low 20 --f-high 450 \
  -o "$root/tpopt-scan/src/main/resources/org/tpopt/scan/model/bbh.tpopt"
