"""Fits the reference family with the launcher, and judges the result with NumPy alone. Works in the current folder."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

NOISE = 0.1


def tpopt(*arguments: str, heap: str = "2g") -> None:
    """Runs the launcher."""
    subprocess.run([sys.argv[1], *arguments], check=True, env={**os.environ, "JAVA_OPTS": f"-Xmx{heap}"})


def detect(observations: str, *options: str) -> NDArray[np.void]:
    """The table of `detect`, from a heap smaller than the largest file."""
    tpopt("detect", "model.tpopt", observations, "-o", "out.csv", "--false-alarm", "0.01", *options, heap="96m")
    return np.genfromtxt("out.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")


def main() -> None:
    """Checks AUC, match and false alarms, with a budget and without."""
    packed = np.load(Path(os.environ["TPOPT_DATA"], "bbh", "bbh-20-50.npz"))
    family = packed["coefficients"].astype(np.float32) @ packed["basis"]
    family /= np.linalg.norm(family, axis=1, keepdims=True)
    unseen = family[17000:]
    random = np.random.default_rng(1)
    np.save("train.npy", family[:17000])
    np.save("test.npy", unseen)
    np.save("signals.npy", unseen + NOISE * random.standard_normal(unseen.shape, dtype=np.float32))
    np.save("noise.npy", NOISE * random.standard_normal((20000, unseen.shape[1]), dtype=np.float32))

    for options, least_auc, least_match in ((["--budget", "9"], 0.994, 0.85), ([], 0.9995, 0.965)):
        tpopt("fit", "train.npy", "-o", "model.tpopt", "--noise", str(NOISE), *options)
        signals = detect("signals.npy", "--recovered", "recovered.npy")
        noise = detect("noise.npy")
        auc = np.searchsorted(np.sort(noise["score"]), signals["score"]).mean() / len(noise)
        match = (np.load("recovered.npy") * unseen).sum(axis=1).mean()
        false_alarms = noise["detected"].mean()
        print(f"fit {options}: AUC {auc:.5f}, match {match:.4f}, false alarms {false_alarms:.4f}")
        if not (auc >= least_auc and match >= least_match and 0.007 < false_alarms < 0.013):
            sys.exit(f"Expected AUC {least_auc}, match {least_match} and false alarms near 0.01.")


if __name__ == "__main__":
    main()
