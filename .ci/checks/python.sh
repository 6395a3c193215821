#!/usr/bin/env bash
# Lints all the Python, checks its types, and tests the exporter.
set -euo pipefail

"$TPOPT_PYTHON" -m ruff check .
"$TPOPT_PYTHON" -m ruff format --check .
(cd python && "$TPOPT_PYTHON" -m mypy && "$TPOPT_PYTHON" -m pytest -q --basetemp "$SCRATCH/pytest" tests/exporter)
MYPYPATH=python "$TPOPT_PYTHON" -m mypy --strict --ignore-missing-imports --allow-subclassing-any \
  --cache-dir "$SCRATCH/mypy" benchmarks/*/*.py .ci/*/*.py python/setup.py
