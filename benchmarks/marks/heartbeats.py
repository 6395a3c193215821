"""Fits to the first five minutes of MIT-BIH records, from both leads, and scores the rest beside wfdb's XQRS.

Usage: heartbeats.py RECORD.hea...   Needs wfdb.
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import wfdb
from numpy.typing import NDArray
from wfdb import processing

LAUNCHER = Path(__file__).resolve().parents[2] / "tpopt"
MARKED_SECONDS = 300
BEATS = "NLRBAaJSVrFejnE/fQ?"

# ANSI/AAMI EC57 counts a detection within this many seconds of a label.
TOLERANCE = 0.15


def pair(beats: NDArray[np.float64], found: NDArray[np.float64]) -> dict[int, int]:
    """For each beat that was found, the nearest detection. None serves twice."""
    pairs: dict[int, int] = {}
    for beat, time in enumerate(beats):
        nearest = int(np.abs(found - time).argmin())
        if abs(found[nearest] - time) <= TOLERANCE:
            pairs.setdefault(nearest, beat)
    return {beat: detection for detection, beat in pairs.items()}


def scan(leads: NDArray[np.float64], rate: float, marks: list[tuple[float, str]]) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        np.save(f"{folder}/marked.npy", leads[: int(MARKED_SECONDS * rate)])
        np.save(f"{folder}/whole.npy", leads)
        with Path(folder, "marks.csv").open("w", newline="") as file:
            csv.writer(file).writerows([("time", "label"), *marks])
        for command in (
            "fit marked.npy --for-scan --marks marks.csv --window 0.1:0.1 -o beats.tpopt",
            "scan whole.npy --model beats.tpopt -o beats.csv --quiet",
        ):
            subprocess.run([LAUNCHER, *command.split(), "--rate", str(rate)], cwd=folder, check=True)
        with Path(folder, "beats.csv").open() as file:
            return [row for row in csv.DictReader(file) if float(row["time"]) >= MARKED_SECONDS]


def score(header: Path) -> str:
    name = str(header.with_suffix(""))
    record, annotations = wfdb.rdrecord(name), wfdb.rdann(name, "atr")
    labelled = zip(annotations.sample / record.fs, annotations.symbol, strict=True)
    beats = [(float(time), label) for time, label in labelled if label in BEATS]
    later = [beat for beat in beats if beat[0] >= MARKED_SECONDS]
    times = np.array([time for time, _ in later])

    rows = scan(record.p_signal, record.fs, beats[: len(beats) - len(later)])
    ours = pair(times, np.array([float(row["time"]) for row in rows]))
    ventricular = [beat for beat, (_, label) in enumerate(later) if label == "V"]
    named = sum(beat in ours and rows[ours[beat]]["label"] == "V" for beat in ventricular)

    rival = processing.xqrs_detect(record.p_signal[:, 0], record.fs, verbose=False) / record.fs
    rival = rival[rival >= MARKED_SECONDS]
    theirs = len(pair(times, rival))
    return (
        f"| {header.stem} | {len(later):,} | {len(ours) / len(later):.4f} / {len(ours) / len(rows):.4f}"
        f" | {named} of {len(ventricular)} | {theirs / len(later):.4f} / {theirs / len(rival):.4f} |"
    )


if __name__ == "__main__":
    lines = [score(Path(argument)) for argument in sys.argv[1:]]
    print("| record | beats | recall / precision | ventricular, found and labelled | XQRS |\n|---|---|---|---|---|")
    print("\n".join(lines))
