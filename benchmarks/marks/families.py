"""Fits to simulated spikes and whistles, and scores a scan of others, beside SpikeInterface's matcher, wobble.

The generator is kept with the reference data, in tools beside TPOPT_DATA. Times are CPU seconds, in this one process,
so Java is warm: a scan is timed at its third run. Run it on one core.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tpopt

GENERATOR = Path(os.environ["TPOPT_DATA"]).parent / "tools" / "marked-families"

# The generator's arguments, the rate and the window.
FAMILIES = {
    "whistles": ("calls", 16_000, (0, 0.11)),
    "tetrode": ("spikes", 30_000, (0.001, 0.002)),
    "probe": ("spikes --channels 32 --units 20", 30_000, (0.001, 0.002)),
    "drift": ("spikes --channels 32 --units 20 --drift", 30_000, (0.001, 0.002)),
}


def measure(name: str, seed: int, python: str, folder: Path) -> str:
    def generator(*words: object) -> str:
        command = [python, GENERATOR, *words]
        return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True).stdout

    kind, rate, window = FAMILIES[name]
    action, *flags = kind.split()
    rival = generator(action, folder, *flags, "--seed", seed).strip()
    start = time.process_time()
    model = tpopt.fit_marks(
        folder / "marked.npy", folder / "marks.csv", window=window, rate=rate, threads=1, quiet=True
    )
    fit = time.process_time() - start
    for _ in range(3):
        start = time.process_time()
        result = tpopt.scan(folder / "rest.npy", model, rate=rate, threads=1, quiet=True)
        scan = time.process_time() - start
    result.write_triggers(folder / "found.csv")
    score = generator("score", folder, folder / "found.csv").strip()
    return f"{name}, seed {seed}: {score}; fit {fit:.1f} s, scan {scan:.1f} s. {rival}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="*", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--seeds", nargs="*", type=int, default=[101, 102, 103])
    parser.add_argument("--python", default=sys.executable, help="one that has SpikeInterface, numba and pandas")
    options = parser.parse_args()
    for name in options.families:
        for seed in options.seeds:
            with tempfile.TemporaryDirectory() as folder:
                print(measure(name, seed, options.python, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
