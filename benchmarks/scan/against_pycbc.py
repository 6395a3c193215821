"""Compares 'tpopt scan' with PyCBC's matched filter over a bank of minimal match 0.97: speed, then sensitivity.

The real noise comes from the folder that TPOPT_DATA names, and is left out without it.
"""

import argparse
import csv
import json
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import bank_search
import family
import numpy as np
import pycbc.fft
import recordings
from bank_search import Setup
from family import Floats
from numpy.typing import NDArray
from processes import HERE, ROOT, TPOPT, say, timed
from recordings import Trial

# A rate that keeps less of the SNR than this is no longer a search of minimal match 0.97.
LEAST_KEPT_SNR = 0.97


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, only to see that it runs")
    parser.add_argument("--only", choices=["speed", "sensitivity"], help="run one half")
    parser.add_argument("--seed", type=int, default=1, help="of the noise and the injections")
    parser.add_argument("--work", type=Path, help="a folder in which to keep the files; the bank is reused from it")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = options.work or Path(scratch)
        work.mkdir(exist_ok=True)
        compare(work, np.random.default_rng(options.seed), options.only, quick=options.quick)


def compare(work: Path, random: np.random.Generator, only: str | None, *, quick: bool) -> None:
    if "fftw" not in pycbc.fft.get_backend_names():
        sys.exit("PyCBC finds no FFTW, without which it is no fair rival. On Debian, install libfftw3-dev.")
    timed(TPOPT, "--version")
    if not (work / "bank.npz").exists():
        placed = family.place_bank(40 if quick else 16_000)
        np.savez(work / "bank.npz", rows=placed.rows, uncovered=placed.uncovered)
    bank = np.load(work / "bank.npz")
    say(f"Bank: {len(bank['rows'])} templates; {bank['uncovered']:.1%} of its last proposals were still uncovered.")
    seconds = 128 if quick else 4096
    full, trial = recordings.gaussian(work, seconds, random)
    if only != "sensitivity":
        setups = fastest_setups(work, trial.noise, bank["rows"], quick=quick)
        signals = family.draw(np.random.default_rng(0), 200, 0)
        kept = {rate: family.kept_snr(signals, rate) for rate in setups}
        say("SNR below half the rate: " + ", ".join(f"{share:.1%} at {rate} Hz" for rate, share in kept.items()))
        speed(work, full, seconds, setups[min(rate for rate in setups if kept[rate] >= LEAST_KEPT_SNR)])
    if only != "speed":
        # The bank is timed at its fastest rate, but it is allowed a more sensitive one here.
        sensitivity("Gaussian noise", work, [trial], Setup(recordings.RATE, 64, "fftw"))
        if "TPOPT_DATA" in os.environ:
            trials = recordings.real(work, Path(os.environ["TPOPT_DATA"]), 1 if quick else 100, random)
            sensitivity("Real noise", work, trials, Setup(recordings.RATE, 32, "fftw"))


def fastest_setups(work: Path, noise: Path, rows: Floats, *, quick: bool) -> dict[int, Setup]:
    """Tries every FFT library and block length at each rate, on a few templates."""
    strain = bank_search.read(noise)[: 1000 * recordings.RATE]
    best = {}
    for rate in (256, 512, 1024):
        costs = {}
        for block in (32,) if quick else (16, 32, 64, 128, 256):
            first = Setup(rate, block, "fftw")
            first.activate(work / "wisdom")
            blocks, inverse = bank_search.condition(strain, first)
            few = bank_search.templates(rows[:: len(rows) // 8], first)
            searched = len(blocks) * (block - bank_search.BEFORE - bank_search.AFTER) * len(few)
            for backend in pycbc.fft.get_backend_names():
                setup = replace(first, backend=backend)
                setup.activate(work / "wisdom")
                costs[setup] = min(bank_search.search(blocks, inverse, few, setup)[1] for _ in range(2)) / searched
            pycbc.fft.fftw.export_single_wisdom_to_filename(str(work / "wisdom"))
        best[rate] = min(costs, key=lambda tried: costs[tried])
        say(f"PyCBC's best at {rate} Hz: {best[rate]}, {costs[best[rate]] * 1e6:.2f} us a template and second.")
    return best


def rival(work: Path, setup: Setup, files: list[Path], *, one_core: bool = False) -> tuple[dict[str, Any], float]:
    script = HERE / "bank_search.py"
    text, seconds = timed(
        sys.executable, script, work, setup.rate, setup.block, setup.backend, *files, one_core=one_core
    )
    return json.loads(text.splitlines()[-1]), seconds


def speed(work: Path, file: Path, seconds: int, setup: Setup) -> None:
    theirs, their_total = rival(work, setup, [file], one_core=True)
    our_total = sorted(timed(TPOPT, "scan", file, "--threads", 1, one_core=True)[1] for _ in range(3))[1]
    classes = ROOT / "tpopt-cli" / "target" / "lib" / "*"
    harness = ["java", "--add-modules=jdk.incubator.vector", "-cp", classes, HERE / "Filtering.java", file]
    ours = json.loads(timed(*harness, one_core=True)[0])
    say(
        f"\n{seconds} s at 4096 Hz on one core. PyCBC: {setup}; making its templates takes {theirs['templates']:.1f} s."
    )
    say(f"TpopT: {ours}")
    say("| seconds | PyCBC | TpopT | ratio |\n|---|---|---|---|")
    for name, slow, fast in (
        ("filtering", theirs["filtering"], ours["filtering"]),
        ("end to end", their_total, our_total),
    ):
        say(f"| {name} | {slow:.2f} | {fast:.2f} | {slow / fast:.1f} |")


def scan(files: list[Path]) -> Floats:
    rows = csv.DictReader(timed(TPOPT, "scan", *files)[0].splitlines())
    return np.array([(float(row["time"]), float(row["stat"])) for row in rows]).reshape(-1, 2)


def sensitivity(title: str, work: Path, trials: list[Trial], setup: Setup) -> None:
    """Counts the injections that outrank all but so many of each search's own triggers in the noise alone."""
    inputs = [[trial.noise for trial in trials], [trial.loaded for trial in trials]]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda files: rival(work, setup, files)[0]["triggers"], inputs))
    theirs = [np.array([row for rows in result for row in rows]).reshape(-1, 2) for result in results]
    ours = [scan(files) for files in inputs]
    live = sum(trial.end - trial.start for trial in trials)
    say(f"\n{title}: {sum(len(trial.injections) for trial in trials)} injections in {live:.0f} s. PyCBC: {setup}.")
    say("| false alarms | bank finds | above | TpopT finds | above | ratio |\n|---|---|---|---|---|---|")
    for interval in (100, 1000):
        allowed = round(live / interval)
        bank, bank_least = found(theirs[0], theirs[1], trials, allowed)
        own, own_least = found(ours[0], ours[1], trials, allowed)
        say(f"| 1 in {interval} s | {bank} | {bank_least:.2f} | {own} | {own_least:.2f} | {own / max(1, bank):.3f} |")


def found(noise: Floats, loaded: Floats, trials: list[Trial], allowed: int) -> tuple[int, float]:
    scored: NDArray[np.bool_] = np.zeros(len(noise), bool)
    for trial in trials:
        scored |= (noise[:, 0] > trial.start) & (noise[:, 0] < trial.end) & (abs(noise[:, 0] - trial.real_event) > 1)
    ranked = [*sorted(noise[scored, 1], reverse=True), *[0.0] * (allowed + 1)]
    loud = loaded[loaded[:, 1] > ranked[allowed], 0]
    return sum(bool(np.any(abs(loud - time) < 0.1)) for trial in trials for time in trial.injections), ranked[allowed]


if __name__ == "__main__":
    main()
