"""Times model.detect and NumPy's SVD bank by turns, in one process, and prints the end of a table's row.

python in_process.py FOLDER THREADS DTYPE      where FOLDER is that of contest.py
"""

import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import peers
import tpopt

TURNS = 15
# OpenBLAS's threads spin for a while after their work, on the cores that the next contestant needs.
REST_SECONDS = 0.2


def milliseconds(work: Callable[[], object]) -> float:
    time.sleep(REST_SECONDS)
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def in_float32(search: peers.Search) -> peers.Search:
    """TpopT works in float32 whatever it is given, and so may its rival."""
    return lambda batch: search(batch.astype(np.float32, copy=False))


def main(folder: Path, threads: int, dtype: str) -> None:
    observations = np.load(folder / "array.npy").astype(dtype)
    searches = [in_float32(search) for search in peers.layouts(folder, "svd")]
    best = peers.tuned(searches, observations)
    model = tpopt.load(folder / "model.tpopt", threads=threads)
    written = np.loadtxt(folder / "array.csv", np.float32, delimiter=",", skiprows=1, usecols=1)
    # The command line had the widest vectors, and narrower ones round differently.
    differing = np.mean(~np.isclose(model.detect(observations)["score"], written, rtol=1e-3, atol=1e-3))
    if differing > 1e-3:
        sys.exit(f"{differing:.1%} of the scores are not the command line's.")
    ours, theirs = [], []
    for _ in range(TURNS):
        ours.append(milliseconds(lambda: model.detect(observations)))
        theirs.append(
            milliseconds(lambda: peers.one_pass(searches[int(best["layout"])], observations, int(best["batch"])))
        )
    later, rival = statistics.median(ours), statistics.median(theirs)
    print(f"| {ours[0]:.0f} ms, {later:.0f} ms | {rival:.0f} ms | {rival / later:.2f}x |")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
