"""Measures a built-in model of charts: its matches, the weak signals that it finds, and its parameters.

Waveforms are fresh from PyCBC, and their own SNRs are computed here, with NumPy. TPOPT_DATA must hold the O3 spectra.
"""

import argparse
import csv
import io
import math
import os
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from processes import TPOPT, timed
from tpopt_export import parameters
from tpopt_export.recipe import RECIPES, Recipe

Floats = NDArray[np.float64]

RATE = 1024
# Inspirals overlap, and each is noise to the others. Peaks are spaced so as to add this squared SNR a second, at most.
CROWDING = 11
# A trigger this near a signal's peak has found it.
NEAR = 0.1
THRESHOLD = 5.5


def amplitude_spectrum(noise: str, hertz: Floats) -> Floats:
    """Level under 15 Hz, where nothing is searched."""
    if noise == "design":
        import pycbc.psd

        known, power = np.arange(4096) / 8, pycbc.psd.aLIGOZeroDetHighPower(4097, 1 / 8, 10).numpy()[:-1]
    else:
        power = np.load(Path(os.environ["TPOPT_DATA"], "mlgwsc", "o3a-spectra.npz"))[noise][0]
        known = np.arange(len(power), dtype=float)
    return np.asarray(np.exp(np.interp(np.maximum(hertz, 15), known[known >= 15], np.log(power[known >= 15])) / 2))


def whitened(recipe: Recipe, binary: parameters.Parameters, noise: str) -> NDArray[np.complex128]:
    """The analytic signal. Its real part has unit norm, and its peak is a second before its end."""
    from pycbc.waveform import get_fd_waveform

    mass = parameters.chirp_mass(binary["mass1"], binary["mass2"]) * 4.9255e-6
    inspiral = 5 / 256 * mass ** (-5 / 3) * (math.pi * recipe.f_lower) ** (-8 / 3)
    length = RATE << math.ceil(math.log2(1.1 * inspiral + 3))
    plus, _ = get_fd_waveform(
        approximant=recipe.approximant, delta_f=RATE / length, f_lower=recipe.f_lower, f_final=RATE / 2, **binary
    )
    hertz = np.arange(length // 2) * RATE / length
    spectrum = plus.numpy()[: length // 2] / amplitude_spectrum(noise, hertz) * np.exp(2j * np.pi * hertz)
    signal = np.fft.ifft(spectrum, length)
    return np.asarray(signal / np.linalg.norm(signal.real))


def inject(folder: Path, name: str, noise: str, snr: tuple[float, float], count: int, seed: int) -> Floats:
    """Writes a recording and its spectrum. Returns a row for each signal: its time, its own SNR and its chirp mass.

    Every third signal is uniform in the masses, and the others are drawn as the model's examples were.
    """
    random = np.random.default_rng(seed)
    first, spacing = 300, math.ceil(snr[1] ** 2 / CROWDING)
    white = random.standard_normal((first + spacing * count + 20) * RATE)
    truth, signals = np.zeros((count, 3)), []
    for i in range(count):
        recipe = replace(RECIPES[name], mass_distribution="uniform") if i % 3 == 0 else RECIPES[name]
        binary = parameters.draw(recipe, seed, i)
        signal = whitened(recipe, binary, noise).astype(np.complex64)
        end = (first + spacing * i + 1) * RATE + int(random.integers(RATE))
        white[end - len(signal) : end] += random.uniform(*snr) * (signal * np.exp(2j * np.pi * random.uniform())).real
        truth[i] = end / RATE - 1, 0, parameters.chirp_mass(binary["mass1"], binary["mass2"])
        signals.append((end, signal))
    for i, (end, signal) in enumerate(signals):
        # Over time too, as a matched filter with the true waveform would report it.
        pieces = (white[end - len(signal) + lag : end + lag] for lag in range(-4, 5))
        truth[i, 1] = max(math.hypot(piece @ signal.real, piece @ signal.imag) for piece in pieces)
    hertz = np.arange(len(white) // 2 + 1) * RATE / len(white)
    np.save(folder / "strain.npy", np.fft.irfft(np.fft.rfft(white) * amplitude_spectrum(noise, hertz)))
    grid = np.arange(RATE * 4) / 8
    np.savetxt(folder / "asd.txt", np.c_[grid, amplitude_spectrum(noise, grid) * math.sqrt(2 / RATE)])
    return truth


def recover(folder: Path, model: str, truth: Floats, *options: object) -> Floats:
    """For each signal, the SNR and the chirp mass of the loudest trigger near it; 0 if there is none."""
    text, _ = timed(TPOPT, "scan", folder / "strain.npy", "--rate", RATE, "--model", model, "-q", *options)
    rows = [(row["time"], row["snr"], row["mchirp"]) for row in csv.DictReader(io.StringIO(text))]
    triggers = np.array(rows, dtype=float)
    found = np.zeros((len(truth), 2))
    for i, peak in enumerate(truth[:, 0]):
        near = triggers[abs(triggers[:, 0] - peak) < NEAR]
        if len(near):
            found[i] = near[near[:, 1].argmax(), 1:]
    return found


def sensitivity(name: str, model: str, count: int, seed: int) -> None:
    print("| noise | matched to 0.97 | median match | worst 1% | found, own SNR 6.3 to 7 | found, 6.3 or more |")
    print("|---|---|---|---|---|---|")
    for noise in "design", "L1":
        with tempfile.TemporaryDirectory() as text:
            folder = Path(text)
            truth = inject(folder, name, noise, (16, 16), count, seed)
            match = recover(folder, model, truth, "--threshold=10", "--asd", folder / "asd.txt")[:, 0] / truth[:, 1]
            truth = inject(folder, name, noise, (5.5, 8), count, seed + 1)
            found = recover(folder, model, truth, "--threshold", THRESHOLD)[:, 0] > 0
        loud = truth[:, 1] >= 6.3
        weak = loud & (truth[:, 1] < 7)
        print(
            f"| {noise} | {np.mean(match >= 0.97):.1%} of {count} | {np.median(match):.3f} |"
            f" {np.quantile(match, 0.01):.3f} | {found[weak].mean():.1%} of {weak.sum()} |"
            f" {found[loud].mean():.1%} of {loud.sum()} |",
            flush=True,
        )


def parameters_fit(name: str, model: str, count: int, seed: int) -> None:
    """The share of each trigger's SNR that PyCBC's waveform for the reported masses and spins has."""
    print("| noise | triggers | recovered to 0.97 | median | worst 1% |")
    print("|---|---|---|---|---|")
    for noise in "design", "L1":
        with tempfile.TemporaryDirectory() as text:
            folder = Path(text)
            truth = inject(folder, name, noise, (15, 15), count, seed + 2)
            strain = np.load(folder / "strain.npy")
            flags = ("--rate", RATE, "--model", model, "--threshold=10", "--asd", folder / "asd.txt", "-q")
            table, _ = timed(TPOPT, "scan", folder / "strain.npy", *flags)
        hertz = np.arange(len(strain) // 2 + 1) * RATE / len(strain)
        white = np.fft.irfft(np.fft.rfft(strain) / amplitude_spectrum(noise, hertz))
        shares = []
        for row in csv.DictReader(io.StringIO(table)):
            if abs(truth[:, 0] - float(row["time"])).min() < NEAR:
                binary = {key: float(row[key]) for key in ("mass1", "mass2", "spin1z", "spin2z")}
                template = whitened(RECIPES[name], binary, noise)
                end = round((float(row["time"]) + 1) * RATE)
                product = np.fft.fft(white[end - len(template) : end]) * np.fft.fft(template).conj()
                # At twice the rate, so that the peak is not lost between samples.
                snrs = 2 * abs(np.fft.ifft(product, 2 * len(template)))
                lags = np.arange(-2 * NEAR * RATE, 2 * NEAR * RATE).astype(int)
                shares.append(snrs[lags].max() / float(row["snr"]))
        worst, median = np.quantile(shares, [0.01, 0.5])
        print(f"| {noise} | {len(shares)} | {np.mean(np.array(shares) >= 0.97):.1%} | {median:.3f} | {worst:.3f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["bbh", "bns", "cbc"])
    parser.add_argument("--model", help="a file, in place of the built-in model of that name")
    parser.add_argument("--only", choices=["sensitivity", "parameters"])
    parser.add_argument("--count", type=int, default=300, help="signals in each recording")
    parser.add_argument("--seed", type=int, default=1000)
    options = parser.parse_args()
    model = options.model or f"builtin:{options.name}"
    if options.only in (None, "sensitivity"):
        sensitivity(options.name, model, options.count, options.seed)
    if options.only in (None, "parameters"):
        parameters_fit(options.name, model, options.count, options.seed)


if __name__ == "__main__":
    main()
