"""The example plug-in's family finds damped sinusoids that NumPy made. The argument is the plug-in's folder."""

import subprocess
import sys

import numpy as np
import tpopt
from numpy.typing import NDArray

RATE = 2048
SPACING = 4
COUNT = 100
SNR = 30
MODEL = "family:damped-sinusoid"


def signal(frequency: float, tau: float, delay: float) -> NDArray[np.float64]:
    """One second at unit norm, which starts between two samples."""
    t = np.clip(np.arange(RATE) / RATE - delay, 0, None)
    samples: NDArray[np.float64] = np.exp(-t / tau) * np.sin(2 * np.pi * frequency * t)
    return samples / np.linalg.norm(samples)


def main(plugins: str) -> None:
    random = np.random.default_rng(1)
    data = random.standard_normal(RATE * SPACING * (COUNT + 2))
    truths = random.uniform([50, 0.01, 0], [300, 0.1, 1 / RATE], (COUNT, 3))
    starts = SPACING * np.arange(1, COUNT + 1)
    exact = []
    for start, truth in zip(starts, truths, strict=True):
        window = data[start * RATE : (start + 1) * RATE]
        window += SNR * signal(*truth)
        exact.append(window @ signal(*truth))
    np.save("rings.npy", data)
    # An estimate of the PSD would move each SNR by about 2%.
    psd = (np.array([0, RATE / 2]), np.full(2, 2 / RATE))
    np.savetxt("white.txt", np.transpose(psd))

    command = [
        "tpopt",
        "scan",
        "rings.npy",
        f"--rate={RATE}",
        "--model",
        MODEL,
        "--plugins",
        plugins,
        "--psd=white.txt",
        "-q",
        "-o",
        "rings.csv",
    ]
    subprocess.run(command, check=True)
    triggers = np.genfromtxt("rings.csv", delimiter=",", names=True)
    found = triggers[[np.argmin(abs(triggers["time"] - start)) for start in starts]]
    shares = found["snr"] / exact
    print(f"family: {np.median(shares):.3f} of the true waveform's SNR at the median, and {shares.min():.3f} at worst")
    assert shares.min() > 0.98, shares
    # Times are a fixed while after the onset, which trades against the free phase by part of a cycle.
    assert np.ptp(found["time"] - starts) < 0.01, found["time"]
    assert 0 < np.median(found["time"] - starts) < 0.05, found["time"]
    # Five times the Cramer-Rao bounds.
    assert np.all(abs(found["frequency"] - truths[:, 0]) < 5 / (np.pi * truths[:, 1] * SNR)), found["frequency"]
    assert np.all(abs(found["tau"] / truths[:, 1] - 1) < 10 / SNR), found["tau"]

    in_python = tpopt.scan(data, MODEL, rate=RATE, psd=psd, plugins=plugins, quiet=True).triggers
    assert np.array_equal(in_python["tau"], triggers["tau"])


if __name__ == "__main__":
    main(sys.argv[1])
