#!/usr/bin/env bash
# The Python package's tests, and the notebook in a real kernel.
set -euo pipefail
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

(cd python && "$TPOPT_PYTHON" -m pytest -q --basetemp "$SCRATCH/pytest" tests/package)

PATH=$(dirname "$TPOPT_PYTHON"):$PATH "$TPOPT_PYTHON" - <<'PYTHON'
import nbclient
import nbformat

notebook = nbformat.read("examples/notebook/tpopt.ipynb", as_version=4)
check = "assert abs(event['time'] - 1126259462.42) < 0.05 and event['snr'] > 22 and event['louder_slides'] == 0, event"
notebook.cells.append(nbformat.v4.new_code_cell(check))
nbclient.execute(notebook)
search, report, table, _ = (cell for cell in notebook.cells if cell.cell_type == "code")
assert len([line for line in search.source.splitlines() if line]) <= 10
assert any("image/png" in output.get("data", {}) for output in search.outputs), search.outputs
assert "2015-09-14" in report.outputs[-1].data["text/html"]
assert "louder_slides" in table.outputs[-1].data["text/html"]
PYTHON
