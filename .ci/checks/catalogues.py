"""Holds the catalogues of docs/marks.md, in the current folder, to ObsPy's finds and the cardiologists' labels."""

import csv
from pathlib import Path

import numpy as np
import wfdb


def rows(name: str) -> list[dict[str, str]]:
    with Path(name).open() as file:
        return list(csv.DictReader(file))


top = sorted(rows("quakes.csv"), key=lambda row: -float(row["stat"]))[:3]
assert [row["date"][11:21] for row in top] == ["16:24:32.9", "16:27:30.2", "16:27:01.7"], top
assert abs(float(top[0]["amplitude"]) - 1) < 0.01 and top[0]["label"] == "first", top
assert "BW.UH4..EHZ" in Path("quakes.html").read_text()

annotations = wfdb.rdann("208", "atr")
beats = [
    (at / 360, label) for at, label in zip(annotations.sample, annotations.symbol, strict=True) if label in "NVFSQ"
]
beats = [beat for beat in beats if beat[0] >= 300]
found = [row for row in rows("beats.csv") if float(row["time"]) >= 300]
times = np.array([float(row["time"]) for row in found])
hits = [(label, found[np.abs(times - at).argmin()]["label"]) for at, label in beats if np.abs(times - at).min() < 0.1]
assert len(hits) > 0.99 * max(len(beats), len(found)), (len(hits), len(beats), len(found))
assert hits.count(("V", "V")) > 0.95 * sum(label == "V" for _, label in beats)

# Record 100 has 2,273 beats.
assert 2250 < len(rows("mine.csv")) < 2290, len(rows("mine.csv"))
