"""Whether `scan --injections` finds what a scan finds when PyCBC puts the same signals in, and whether p_astro holds.

The data are the mock challenge's third set with real glitches, so TPOPT_DATA must hold those and O3's spectra.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import h5py
import mock_data
import numpy as np
from charts import Floats
from mock_challenge import MONTH_SECONDS, generate, rows, scan
from processes import say

# An event this many seconds from an injection is that injection, as in --found.
NEAR = 0.2
MONTHLY_FALSE_ALARMS = 10
P_ASTRO_RANGES = ((0.2, 0.8), (0.8, 0.99))


def by_pycbc(data: Path, file: Path) -> Path:
    from pycbc.inject import InjectionSet
    from pycbc.types import load_timeseries

    injections = InjectionSet(str(data / "injections.hdf"))
    shutil.copy(data / "noise.hdf", file)
    with h5py.File(file, "r+") as stored:
        for detector in stored:
            for start in stored[detector]:
                strain = load_timeseries(str(data / "noise.hdf"), f"{detector}/{start}")
                injections.apply(strain, detector)
                stored[detector][start][:] = strain.numpy()
    return file


def judge(data: Path, work: Path, times: Floats, title: str) -> Floats:
    """Prints the figures of the last scan's events, and returns each injection's false alarms a month."""
    events = rows(work / "events.csv")
    time, far, p_astro = np.array([[row[name] for row in events] for name in ("time", "far", "p_astro")], float)
    after = np.clip(np.searchsorted(times, time), 1, len(times) - 1)
    nearest = after - (time - times[after - 1] < times[after] - time)
    is_signal = abs(time - times[nearest]) < NEAR
    monthly = np.full(len(times), np.inf)
    np.minimum.at(monthly, nearest[is_signal], far[is_signal] * MONTH_SECONDS)
    found = int(np.sum(monthly <= MONTHLY_FALSE_ALARMS))
    say(f"PyCBC's signals, by {title}: {mock_data.distance(data, found):,.0f} Mpc")
    for low, high in P_ASTRO_RANGES:
        kept = (p_astro >= low) & (p_astro < high)
        say(f"  {kept.sum()} events: mean p_astro {p_astro[kept].mean():.2f}, signals {is_signal[kept].mean():.2f}")
    return monthly


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=12)
    parser.add_argument("--seed", type=int, default=8001)
    parser.add_argument("--keep", type=Path, help="a folder in which the data stay, for the next run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        data = generate(arguments.keep or work, "3-glitches", arguments.seed, arguments.hours)
        campaign = ["--injections", data / "waves.hdf", "--found", work / "found.csv"]
        scan(work, data / "noise.hdf", *campaign, "--save-background", work / "background")
        times, far = np.array([[row["tc"], row["far"] or "inf"] for row in rows(work / "found.csv")], float).T
        ours = far * MONTH_SECONDS <= MONTHLY_FALSE_ALARMS
        say(f"--injections, at {MONTHLY_FALSE_ALARMS} a month: {mock_data.distance(data, ours.sum()):,.0f} Mpc")

        strain = by_pycbc(data, work / "injected.hdf")
        scan(work, strain, "--background", work / "background")
        theirs = judge(data, work, times, "the noise's background") <= MONTHLY_FALSE_ALARMS
        say(f"  {np.mean(ours == theirs):.1%} of {len(times)} injections alike; {ours.sum()} and {theirs.sum()} found")
        scan(work, strain)
        judge(data, work, times, "their own slides")


if __name__ == "__main__":
    main()
