#!/usr/bin/env bash
# The notebook's cells, and inputs larger than the heap through the real launcher.
set -euo pipefail

export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 TPOPT=$PWD/tpopt

TMPDIR=$SCRATCH "$TPOPT_PYTHON" - examples/notebook/tpopt.ipynb <<'PYTHON'
import gzip, json, os, sys

with open(sys.argv[1]) as notebook:
    for cell in json.load(notebook)["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]))

assert found >= 0.95 and false_alarms <= 0.04 and match >= 0.9, (found, false_alarms, match)

# The notebook's observations over and over: 82 MB as float32, for a heap of 48 MB.
import h5py

large = np.tile(observations, (80, 1))
np.save(folder / "large.npy", large)
np.savez(folder / "large.npz", large)
with h5py.File(folder / "large.h5", "w") as file:
    file.create_dataset("x", data=large, chunks=(1000, 64))
rows = "".join(",".join(map(str, row)) + "\n" for row in observations)
(folder / "large.csv.gz").write_bytes(gzip.compress(rows.encode(), 1) * 80)

os.environ["JAVA_OPTS"] = f"-Xmx48m -Djava.io.tmpdir={folder}"
for name in ("large.npy", "large.npz", "large.h5", "large.csv.gz"):
    tpopt("detect", "chirps.tpopt", name, "-o", f"{name}.csv")
    assert (folder / f"{name}.csv").read_bytes() == (folder / "large.npy.csv").read_bytes(), name
scores = np.loadtxt(folder / "large.npy.csv", delimiter=",", skiprows=1, usecols=1)
np.testing.assert_allclose(scores, np.tile(results["score"], 80), rtol=1e-3, atol=1e-3)
PYTHON
