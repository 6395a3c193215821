"""Matched-filter banks as a Python user would write them, each at its best batch size.

python peers.py time FOLDER                         microseconds an observation, as JSON
python peers.py detect FOLDER OBS.npy OUT.csv BATCH  the placed bank as a whole process
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Search = Callable[[Floats], Any]
BATCHES = (32, 64, 128, 256, 512, 1024, 2048, 4096)


def best(correlations: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """The largest correlation of each row, and its template."""
    index = correlations.argmax(axis=1)
    return correlations[np.arange(len(index)), index], index


def one_pass(search: Search, observations: Floats, batch: int) -> float:
    """Microseconds an observation."""
    start = time.perf_counter()
    for first in range(0, len(observations), batch):
        search(observations[first : first + batch])
    return (time.perf_counter() - start) * 1e6 / len(observations)


def tuned(layouts: list[Search], observations: Floats) -> dict[str, float]:
    """Chooses the layout and the batch size on part of the data, then takes the best of five whole passes."""
    part = observations[: max(BATCHES)]
    trials = [(search, batch) for search in layouts for batch in BATCHES]
    search, batch = min(trials, key=lambda trial: one_pass(trial[0], part, trial[1]))
    return {"batch": batch, "microseconds": min(one_pass(search, observations, batch) for _ in range(5))}


def time_all(folder: Path) -> dict[str, Any]:
    """Every peer, with its matrices stored either way round."""
    import faiss
    import threadpoolctl

    observations = np.load(folder / "observations.npy")
    placed, basis, templates = (np.load(folder / f"{name}.npy") for name in ("placed", "svd-basis", "svd-templates"))
    placed_t, basis_t, templates_t = (np.ascontiguousarray(matrix.T) for matrix in (placed, basis, templates))
    index = faiss.IndexFlatIP(placed.shape[1])
    index.add(placed)
    peers: dict[str, list[Search]] = {
        "placed": [lambda x: best(x @ placed.T), lambda x: best(x @ placed_t)],
        "svd": [lambda x: best(x @ basis.T @ templates.T), lambda x: best(x @ basis_t @ templates_t)],
        "faiss": [lambda x: index.search(x, 1)],
    }
    results: dict[str, Any] = {name: tuned(layouts, observations) for name, layouts in peers.items()}
    results["libraries"] = [f"NumPy {np.__version__}", f"FAISS {faiss.__version__}"] + [
        f"{pool['internal_api']} {pool['version']} ({pool['architecture']}, {pool['num_threads']} thread)"
        for pool in threadpoolctl.threadpool_info()
        if pool["user_api"] == "blas"
    ]
    return results


def detect(folder: Path, source: Path, output: Path, batch: int) -> None:
    """Streams a memory-mapped file through the placed bank, into a CSV file."""
    placed = np.load(folder / "placed.npy")
    observations = np.load(source, mmap_mode="r")
    with output.open("w") as out:
        out.write("index,score,template\n")
        for first in range(0, len(observations), batch):
            scores, templates = best(observations[first : first + batch] @ placed.T)
            rows = enumerate(zip(scores.tolist(), templates.tolist(), strict=True), first)
            out.writelines(f"{index},{score:.7g},{template}\n" for index, (score, template) in rows)


if __name__ == "__main__":
    if sys.argv[1] == "time":
        print(json.dumps(time_all(Path(sys.argv[2]))))
    else:
        detect(Path(sys.argv[2]), Path(sys.argv[3]), Path(sys.argv[4]), int(sys.argv[5]))
