"""The default scan on MLGWSC-1's data: how far it sees, whether its false-alarm rates hold, and what it costs.

`mock_data` makes the noise and the injections, and the scan puts those in. A day of one set takes up to 3 GB of disk.
"""

import argparse
import csv
import math
import os
import resource
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import h5py
import mock_data
import numpy as np
from mock_data import DATA, SETS
from processes import ROOT, TPOPT, say, timed
from scipy.stats import poisson

EXPECTED = (1, 10, 100, 1000)
LEAST_NETWORK_SNR = 8.5
MONTH_SECONDS = 30 * 86_400

Row = dict[str, str]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="*", choices=SETS, default=list(SETS))
    parser.add_argument("--hours", type=float, default=24)
    parser.add_argument("--seed", type=int, default=7001)
    parser.add_argument("--keep", type=Path, help="a folder in which the data stay, for the next run")
    arguments = parser.parse_args()
    if arguments.hours < 2:
        parser.error("--hours must be 2 or more: the third detector borrows its noise from another segment.")
    with tempfile.TemporaryDirectory() as scratch:
        # The first use builds the launcher.
        timed(TPOPT, "--version")
        if (DATA / "events.csv").exists():
            real_events(Path(scratch))
        for name in arguments.sets:
            data = generate(arguments.keep or Path(scratch), name, arguments.seed, arguments.hours)
            say(f"\nSet {name}, seed {arguments.seed}")
            with tempfile.TemporaryDirectory(dir=data) as folder:
                work = Path(folder)
                measure(data, work, with_third=name == "3-glitches")
                if name in ("1", "3"):
                    reach(data, work, "its population", "--population", population(name, work / "sources.hdf"))
                if name == "5":
                    reach(data, work, "builtin:bbh-1", "--model", "builtin:bbh-1")
                if name == "3-unequal":
                    other = generate(arguments.keep or Path(scratch), name, arguments.seed + 1, arguments.hours)
                    scan(work, other / "noise.hdf", "--background", work / "background")
                    false_alarms(work, f"seed {arguments.seed + 1}'s noise, by this background")


def generate(folder: Path, name: str, seed: int, hours: float) -> Path:
    data = folder / f"set-{name}-seed-{seed}-hours-{hours:g}"
    if not (data / "waves.hdf").exists():
        mock_data.make(data, SETS[name], hours, seed)
        os.environ["PYTHONPATH"] = str(ROOT / "python")
        timed(sys.executable, "-m", "tpopt_export", "--injections", data / "injections.hdf", "-o", data / "waves.hdf")
    return data


def measure(data: Path, work: Path, with_third: bool) -> None:
    noise = data / "noise.hdf"
    seconds = scan(work, noise, "--save-background", work / "background")
    say(f"  noise alone: {seconds / 60:.1f} core-minutes")
    false_alarms(work, "two detectors")
    if with_third:
        scan(work, noise, third_detector(noise, work / "third.hdf"))
        false_alarms(work, "three detectors")
    else:
        share = first_tenth(noise, work / "tenth.hdf")
        less = scan(work, work / "tenth.hdf")
        say(f"  {1 / share:.1f} times the data takes {seconds / less:.1f} times as long")
    reach(data, work, "the default model")


def reach(data: Path, work: Path, title: str, *flags: object) -> None:
    scan(work, data / "noise.hdf", *flags, "--injections", data / "waves.hdf", "--found", work / "found.csv")
    monthly = np.array([float(row["far"] or "inf") * MONTH_SECONDS for row in rows(work / "found.csv")])
    cells = [f"{mock_data.distance(data, int(np.sum(monthly <= most))):,.0f} at {most}" for most in (1, 10, 100)]
    say(f"  Mpc with {title}, by false alarms a month: " + ", ".join(cells))


def population(name: str, file: Path) -> Path:
    with h5py.File(file, "w") as stored:
        stored.update(mock_data.population(SETS[name], np.random.default_rng(0), 20_000))
    return file


def scan(work: Path, *arguments: object) -> float:
    """Returns the core-seconds of the whole process. Spans that an earlier scan finished are not counted."""

    def used() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return children.ru_utime + children.ru_stime

    before = used()
    outputs = ["-o", work / "triggers.csv", "--events", work / "events.csv", "--searched", work / "searched.csv"]
    timed(TPOPT, "scan", *arguments, "--work", work / "spans", *outputs)
    return used() - before


def rows(file: Path) -> list[Row]:
    with file.open(newline="") as text:
        return list(csv.DictReader(text))


def false_alarms(work: Path, title: str) -> None:
    """All detectors observe together here, but for their gates, so one's searched time stands for the run's."""
    searched = [row for row in rows(work / "searched.csv") if row["detector"] == "H1"]
    seconds = sum(float(row["end"]) - float(row["start"]) for row in searched)
    means = np.array([float(row["far"]) * seconds for row in rows(work / "events.csv") if row["detector_2"]])
    cells = []
    for mean in EXPECTED:
        low, high = poisson.interval(0.95, mean)
        cells.append(f"{np.sum(means <= mean)} of {mean} ({low:.0f} to {high:.0f})")
    say(f"  false alarms of {title}, seen of expected (95%): " + ", ".join(cells))


def third_detector(noise: Path, file: Path) -> Path:
    """Gives V1 the noise that H1 has at other times, which is independent of both."""
    with h5py.File(noise) as source, h5py.File(file, "w") as target:
        starts = list(source["H1"])
        for start, other in zip(starts, starts[1:] + starts[:1], strict=True):
            series = target.create_dataset(f"V1/{start}", data=source["H1"][other][:])
            series.attrs.update(source["H1"][start].attrs)
    return file


def first_tenth(noise: Path, file: Path) -> float:
    """Copies about a tenth of the segments, and returns their share."""
    with h5py.File(noise) as source, h5py.File(file, "w") as target:
        starts = list(source["H1"])
        kept = starts[: max(1, round(len(starts) / 10))]
        for detector in source:
            for start in kept:
                source.copy(source[detector][start], target.require_group(detector), start)
    return len(kept) / len(starts)


def real_events(work: Path) -> None:
    recordings: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows(DATA / "events.csv"):
        recordings[row["event"], row["duration_s"]].append(row)
    pairs = [
        pair
        for pair in recordings.values()
        if len(pair) == 2 and math.hypot(*(float(row["published_snr"]) for row in pair)) >= LEAST_NETWORK_SNR
    ]
    tops = [loudest(work, [DATA / row["file"] for row in pair], float(pair[0]["event_gps"])) for pair in pairs]
    say(f"Real events that top their files: {sum(top is not None for top in tops)} of {len(pairs)}")
    say(f"  and are above every time slide: {sum(top is not None and top['louder_slides'] == '0' for top in tops)}")
    triple = loudest(work, sorted(DATA.glob("three-detectors/*-1186741846-32.hdf5")), 1186741861.53)
    found = triple and ", ".join(f"{triple[f'detector_{i}']} {float(triple[f'snr_{i}']):.1f}" for i in (1, 2, 3))
    say(f"GW170814: {found or 'not the top event'}")


def loudest(work: Path, files: list[Path], time: float) -> Row | None:
    """The top event of some files, if it is at the given time."""
    scan(work, *files)
    top = max(rows(work / "events.csv"), key=lambda row: float(row["stat"]), default=None)
    return top if top and abs(float(top["time"]) - time) < 0.1 else None


if __name__ == "__main__":
    main()
