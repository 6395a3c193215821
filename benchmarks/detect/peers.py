"""Matched-filter banks as a Python user would write them, each at its best batch size.

python peers.py time FOLDER                                      microseconds an observation, as JSON
python peers.py detect FOLDER OBS.npy OUT.csv BANK LAYOUT BATCH  a bank as a whole process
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


def layouts(folder: Path, bank: str) -> list[Search]:
    """A bank with its matrices stored either way round."""
    if bank == "placed":
        placed = np.load(folder / "placed.npy")
        placed_t = np.ascontiguousarray(placed.T)
        return [lambda x: best(x @ placed.T), lambda x: best(x @ placed_t)]
    basis, templates = (np.load(folder / f"svd-{name}.npy") for name in ("basis", "templates"))
    basis_t, templates_t = np.ascontiguousarray(basis.T), np.ascontiguousarray(templates.T)
    return [lambda x: best(x @ basis.T @ templates.T), lambda x: best(x @ basis_t @ templates_t)]


def tuned(searches: list[Search], observations: Floats) -> dict[str, float]:
    """Chooses the layout and the batch size on part of the data, then takes the best of five whole passes."""
    part = observations[: max(BATCHES)]
    trials = [(layout, batch) for layout in range(len(searches)) for batch in BATCHES]
    layout, batch = min(trials, key=lambda trial: one_pass(searches[trial[0]], part, trial[1]))
    micros = min(one_pass(searches[layout], observations, batch) for _ in range(5))
    return {"layout": layout, "batch": batch, "microseconds": micros}


def time_all(folder: Path) -> dict[str, Any]:
    """Every peer, and the libraries behind them."""
    import faiss
    import threadpoolctl

    observations = np.load(folder / "observations.npy")
    index = faiss.IndexFlatIP(observations.shape[1])
    index.add(np.load(folder / "placed.npy"))
    peers = {bank: layouts(folder, bank) for bank in ("placed", "svd")} | {"faiss": [lambda x: index.search(x, 1)]}
    results: dict[str, Any] = {name: tuned(searches, observations) for name, searches in peers.items()}
    results["libraries"] = [f"NumPy {np.__version__}", f"FAISS {faiss.__version__}"] + [
        f"{pool['internal_api']} {pool['version']} ({pool['architecture']})"
        for pool in threadpoolctl.threadpool_info()
        if pool["user_api"] == "blas"
    ]
    return results


def detect(search: Search, source: Path, output: Path, batch: int) -> None:
    """Streams a memory-mapped file through a bank, into a CSV file."""
    observations = np.load(source, mmap_mode="r")
    with output.open("w") as out:
        out.write("index,score,template\n")
        for first in range(0, len(observations), batch):
            scores, templates = search(observations[first : first + batch])
            rows = enumerate(zip(scores.tolist(), templates.tolist(), strict=True), first)
            out.writelines(f"{index},{score:.7g},{template}\n" for index, (score, template) in rows)


if __name__ == "__main__":
    if sys.argv[1] == "time":
        print(json.dumps(time_all(Path(sys.argv[2]))))
    else:
        chosen = layouts(Path(sys.argv[2]), sys.argv[5])[int(sys.argv[6])]
        detect(chosen, Path(sys.argv[3]), Path(sys.argv[4]), int(sys.argv[7]))
