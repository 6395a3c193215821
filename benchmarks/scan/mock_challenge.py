"""The default scan on MLGWSC-1's data: how far it sees, whether its false-alarm rates hold, and what it costs.

The challenge's generator, and the real events, come from the folder that TPOPT_DATA names and its sibling 'tools'.
A day of one set takes up to 4 GB of disk.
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
import numpy as np
from processes import ROOT, TPOPT, say, timed
from scipy.stats import poisson

DATA = Path(os.environ.get("TPOPT_DATA", ROOT.parent / "shared" / "data"))
GENERATOR = DATA.parent / "tools" / "mock-challenge"
REAL_GLITCHES = ["--glitches", str(DATA / "glitches" / "o3-shapes.npz")]
SETS = {
    "1": ["--set", "1"],
    "3": ["--set", "3"],
    "3-glitches": ["--set", "3", *REAL_GLITCHES],
    "3-unequal": ["--set", "3", "--quieter", "3", *REAL_GLITCHES],
    "5": ["--set", "5"],
}
EXPECTED = (1, 10, 100, 1000)
LEAST_NETWORK_SNR = 8.5

Row = dict[str, str]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="*", choices=SETS, default=list(SETS))
    parser.add_argument("--hours", type=float, default=24)
    parser.add_argument(
        "--seed", type=int, default=7001, help="of set 1; every kind of set 3 has this plus 3, and set 5 plus 4"
    )
    parser.add_argument("--keep", type=Path, help="a folder in which the data stay, for the next run")
    arguments = parser.parse_args()
    if not GENERATOR.exists():
        parser.error(f"there is no {GENERATOR}. Set TPOPT_DATA.")
    if arguments.hours < 2:
        parser.error("--hours must be 2 or more: the third detector borrows its noise from another segment.")
    with tempfile.TemporaryDirectory() as scratch:
        # The first use builds the launcher.
        timed(TPOPT, "--version")
        real_events(Path(scratch))
        for name in arguments.sets:
            seed = arguments.seed + {"1": 0, "5": 4}.get(name, 3)
            data = generate(arguments.keep or Path(scratch), name, seed, arguments.hours)
            say(f"\nSet {name}, seed {seed}")
            with tempfile.TemporaryDirectory(dir=data) as folder:
                work = Path(folder)
                measure(data, work, with_third=name == "3-glitches")
                if name in ("1", "3"):
                    with_prior(data, work, "its population", "--population", population(name, work / "sources.csv"))
                if name == "5":
                    with_prior(data, work, "builtin:bbh-1", "--model", "builtin:bbh-1")
                if name == "3-unequal":
                    other = generate(arguments.keep or Path(scratch), name, seed + 1, arguments.hours)
                    scan(work, other / "background.hdf", "--background", work / "background")
                    false_alarms(work, f"seed {seed + 1}'s noise, by this background")


def generate(folder: Path, name: str, seed: int, hours: float) -> Path:
    data = folder / f"set-{name}-seed-{seed}-hours-{hours:g}"
    if not (data / "injections.hdf").exists():
        timed(sys.executable, GENERATOR, "make", data, *SETS[name], "--hours", hours, "--seed", seed)
    return data


def measure(data: Path, work: Path, with_third: bool) -> None:
    noise, signals, background = data / "background.hdf", data / "foreground.hdf", work / "background"
    seconds = scan(work, noise, "--save-background", background)
    say(f"  noise alone: {seconds / 60:.1f} core-minutes")
    false_alarms(work, "two detectors")
    if with_third:
        scan(work, noise, third_detector(noise, work / "third.hdf"))
        false_alarms(work, "three detectors")
    else:
        share = first_tenth(noise, work / "tenth.hdf")
        less = scan(work, work / "tenth.hdf")
        say(f"  {1 / share:.1f} times the data takes {seconds / less:.1f} times as long")
    for title, flags in ("the noise's background", ["--background", background]), ("its own background", []):
        scan(work, signals, *flags)
        say(f"  with signals, by {title}: {distances(data, work)}")


def with_prior(data: Path, work: Path, title: str, *flags: object) -> None:
    scan(work, data / "background.hdf", *flags, "--save-background", work / "other")
    scan(work, data / "foreground.hdf", *flags, "--background", work / "other")
    say(f"  with {title}: {distances(data, work)}")


def distances(data: Path, work: Path) -> str:
    scores, _ = timed(sys.executable, GENERATOR, "score", data, work / "events.csv")
    return "; ".join(line.strip() for line in scores.splitlines())


def population(name: str, file: Path) -> Path:
    """The sources of set 1 or 3, before any selection. Set 3's spins point anywhere, with sizes even up to 0.99."""
    random, count = np.random.default_rng(0), 20_000
    masses = random.uniform(10 if name == "1" else 7, 50, (count, 2))
    spins = random.uniform(0, 0 if name == "1" else 0.99, (count, 2)) * random.uniform(-1, 1, (count, 2))
    np.savetxt(file, np.c_[masses, spins], delimiter=",", header="mass1,mass2,spin1z,spin2z", comments="")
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
