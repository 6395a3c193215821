"""How much of a precessing, unequal binary's SNR the default model recovers, and how large a bank would have to be for
that.

The signals are IMRPhenomXPHM, with the masses and spins of the mock challenge's set 5. They are seen from any side with
equal chance, which gives far more edge-on ones than a detector finds. TPOPT_DATA must hold the O3 spectra.
"""

import argparse
import csv
import io
import math
import tempfile
from pathlib import Path

import numpy as np
from charts import NEAR, RATE, Floats, amplitude_spectrum
from numpy.typing import NDArray
from processes import TPOPT, say, timed
from scipy import fft

SNR = 30
SPACING = 32
MINIMAL_MATCH = 0.975


def whitened(random: np.random.Generator, noise: str, seconds: int) -> NDArray[np.complex128]:
    """The spectrum of a random signal in one detector, from 20 Hz, at unit norm. Its peak is near time 0."""
    from pycbc.waveform import get_fd_waveform

    heavier = 40 * 4 ** random.random()
    spins = random.standard_normal((2, 3))
    spins *= random.uniform(0, 0.99, (2, 1)) / np.linalg.norm(spins, axis=1, keepdims=True)
    plus, cross = get_fd_waveform(
        approximant="IMRPhenomXPHM",
        mass1=heavier,
        mass2=heavier / random.uniform(4, 8),
        **{f"spin{body + 1}{axis}": spins[body, k] for body in range(2) for k, axis in enumerate("xyz")},
        inclination=math.acos(random.uniform(-1, 1)),
        coa_phase=random.uniform(0, 2 * math.pi),
        delta_f=1 / seconds,
        f_lower=19,
        f_ref=20,
        f_final=RATE / 2,
    )
    hertz = np.arange(seconds * RATE // 2) / seconds
    angle = random.uniform(0, 2 * math.pi)
    spectrum = (math.cos(angle) * plus.numpy() + math.sin(angle) * cross.numpy())[: len(hertz)]
    spectrum *= np.sin(np.pi / 2 * np.clip((hertz - 19) / 2, 0, 1)) ** 2 / amplitude_spectrum(noise, hertz)
    return np.asarray(spectrum / np.linalg.norm(spectrum))


def inject(folder: Path, noise: str, count: int, seed: int) -> Floats:
    """Writes a recording and its spectrum, and returns the signals' times."""
    random = np.random.default_rng(seed)
    white = random.standard_normal(SPACING * (count + 2) * RATE)
    for i in range(1, count + 1):
        signal = np.roll(fft.irfft(whitened(random, noise, SPACING), SPACING * RATE), -RATE)
        white[i * SPACING * RATE : (i + 1) * SPACING * RATE] += SNR * signal / np.linalg.norm(signal)
    hertz = fft.rfftfreq(len(white), 1 / RATE)
    np.save(folder / "strain.npy", fft.irfft(fft.rfft(white) * amplitude_spectrum(noise, hertz)))
    grid = np.arange(RATE * 4) / 8
    np.savetxt(folder / "asd.txt", np.c_[grid, amplitude_spectrum(noise, grid) * math.sqrt(2 / RATE)])
    return np.arange(2, count + 2) * SPACING - 1.0


def recovery(folder: Path, model: str, times: Floats) -> str:
    flags = ("--rate", RATE, "--model", model, "--asd", folder / "asd.txt", "-q")
    rows = list(csv.DictReader(io.StringIO(timed(TPOPT, "scan", folder / "strain.npy", *flags)[0])))
    table = np.array([[row[name] for name in ("time", "snr", "snr_harmonics", "reduced_chisq")] for row in rows], float)
    found = np.zeros((len(times), 3))
    for i, time in enumerate(times):
        near = table[abs(table[:, 0] - time) < 2 * NEAR]
        if len(near):
            found[i] = near[near[:, 1].argmax(), 1:]
    cells = [", ".join(f"{value:.3f}" for value in np.quantile(found[:, k] / SNR, [0.5, 0.1])) for k in (0, 1)]
    cells.append(", ".join(f"{value:.2f}" for value in np.quantile(found[:, 2], [0.5, 0.9])))
    return " | ".join(cells) + f" | {np.sum(found[:, 0] == 0)}"


def bank(noise: str, proposals: int, count: int, seed: int) -> None:
    """Matches signals with ever more random templates of the same population, each at its best time and phase.

    A stochastic bank keeps a proposal unless one that it has kept matches it. The share that it drops is at most the
    share of signals that all earlier proposals match, so its size is at least the sum of the rest, and it matches no
    better than all.
    """
    random = np.random.default_rng(seed)
    seconds, block = 4, 100
    signals = np.array([whitened(random, noise, seconds) for _ in range(count)], dtype=np.complex64)
    # Two peaks lie within a tenth of a second. Lags of half a sample lose next to nothing.
    lags = np.arange(-0.1 * RATE, 0.1 * RATE, 0.5) / RATE
    turns = np.exp(2j * np.pi * np.outer(np.arange(signals.shape[1]) / seconds, lags)).astype(np.complex64)
    best, kept, sizes, misses = np.zeros(count), 0.0, [], []
    say("| proposals | templates kept, at least | median match | worst tenth |\n|---|---|---|---|")
    for done in range(block, proposals + 1, block):
        kept += block * np.mean(best < MINIMAL_MATCH)
        templates = np.array([whitened(random, noise, seconds) for _ in range(block)], dtype=np.complex64).conj()
        for i, signal in enumerate(signals):
            # No match passes that of the amplitudes alone.
            hopeful = templates[np.abs(templates) @ np.abs(signal) > best[i]]
            best[i] = np.abs((hopeful * signal) @ turns).max(initial=best[i])
        if math.log2(done / block).is_integer():
            sizes.append(kept)
            misses.append(1 - np.quantile(best, [0.5, 0.1]))
            say(f"| {done:,} | {kept:,.0f} | {1 - misses[-1][0]:.3f} | {1 - misses[-1][1]:.3f} |")
    for name, column in ("median", 0), ("worst tenth", 1):
        slope, level = np.polyfit(np.log(sizes[-5:]), np.log(misses)[-5:, column], 1)
        say(f"The mismatch of the {name} is about {math.exp(level):.3g} times the size to the power {slope:.3f}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="*", default=["builtin:bbh-1", "builtin:bbh", "builtin:cbc"])
    parser.add_argument("--count", type=int, default=300, help="signals in each recording")
    parser.add_argument("--proposals", type=int, default=51_200, help="for the bank; 0 leaves it out")
    parser.add_argument("--seed", type=int, default=5000)
    options = parser.parse_args()
    say("| noise | model | `snr` | `snr_harmonics` | `reduced_chisq` | no trigger |\n|---|---|---|---|---|---|")
    for noise in ("design", "L1") if options.models else ():
        with tempfile.TemporaryDirectory() as text:
            times = inject(Path(text), noise, options.count, options.seed)
            for model in options.models:
                say(f"| {noise} | `{model}` | {recovery(Path(text), model, times)} |")
    if options.proposals:
        bank("L1", options.proposals, options.count // 2, options.seed)


if __name__ == "__main__":
    main()
