#!/usr/bin/env bash
# Inputs larger than the heap, through the real launcher.
set -euo pipefail
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
tpopt=$PWD/tpopt
cd "$SCRATCH"

"$TPOPT_PYTHON" - <<'PYTHON'
import gzip
from pathlib import Path

import h5py
import numpy as np

random = np.random.default_rng(0)
tones = np.cos(random.uniform(0.5, 0.6, (500, 1)) * np.arange(256)) / np.sqrt(128)
np.save("examples.npy", tones)
small = random.normal(0, 0.1, (1000, 256)).astype(np.float32)
small[:500] += tones
np.save("small.npy", small)

# The same observations over and over: 82 MB as float32, for a heap of 48 MB.
large = np.tile(small, (80, 1))
np.save("large.npy", large)
np.savez("large.npz", large)
with h5py.File("large.h5", "w") as file:
    file.create_dataset("x", data=large, chunks=(1000, 64))
rows = "".join(",".join(map(str, row)) + "\n" for row in small)
Path("large.csv.gz").write_bytes(gzip.compress(rows.encode(), 1) * 80)
PYTHON

"$tpopt" fit examples.npy -o model.tpopt --budget 9
"$tpopt" detect model.tpopt small.npy -o small.csv
for name in large.npy large.npz large.h5 large.csv.gz; do
  JAVA_OPTS="-Xmx48m -Djava.io.tmpdir=$SCRATCH" "$tpopt" detect model.tpopt $name -o $name.csv
  cmp $name.csv large.npy.csv
done

"$TPOPT_PYTHON" - <<'PYTHON'
import numpy as np

small, large = (np.loadtxt(name, delimiter=",", skiprows=1, usecols=1) for name in ("small.csv", "large.npy.csv"))
assert np.median(small[:500]) > small[500:].max()
np.testing.assert_allclose(large, np.tile(small, 80), rtol=1e-3, atol=1e-3)
PYTHON
