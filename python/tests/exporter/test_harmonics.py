"""Harmonics against PyCBC's whole waveforms, and the ranges of masses."""

import numpy as np
import pytest
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.waveform import get_fd_waveform
from scipy.interpolate import CubicSpline

STEP = 1 / 8
HERTZ = np.arange(20, 500, STEP)
BAND = slice(round(20 / STEP), round(500 / STEP))
WEIGHTS = aLIGOZeroDetHighPower(8193, STEP, 10).numpy()[BAND] ** -0.5


def harmonics(export, row):
    curves = np.concatenate([export.rows[row], export.harmonics[row]]).reshape(-1, 2, len(export.frequencies))
    amplitude, phase = CubicSpline(export.frequencies, curves, axis=2)(HERTZ).transpose(1, 0, 2)
    return amplitude * np.exp(1j * phase) * WEIGHTS


def whole(approximant, binary, **more):
    plus, _ = get_fd_waveform(approximant=approximant, delta_f=STEP, f_lower=20, f_final=512, **binary | more)
    return plus.numpy()[BAND] * WEIGHTS


def share(signal, templates):
    """Of the SNR, in the templates' span, at the best time."""
    basis = np.linalg.qr(np.transpose(templates))[0].T
    snrs = np.fft.ifft(signal * basis.conj(), 1 << 15, norm="forward")
    return np.linalg.norm(snrs, axis=0).max() / np.linalg.norm(signal)


def test_the_modes_are_pycbcs_and_span_an_inclined_binary(run):
    export = run("--recipe bbh --approximant IMRPhenomXHM --min-mass-ratio 6 --total-mass 80 150 --count 3")
    assert "with 4 harmonics each" in export.said
    for row in range(3):
        ours = harmonics(export, row)
        for own, (degree, m) in zip(ours, [(2, 2), (3, 3), (4, 4), (2, 1)], strict=True):
            mode = whole("IMRPhenomXHM", export.binary(row), inclination=1.0, mode_array=[(degree, m), (degree, -m)])
            assert share(mode, [own]) > 0.995
        signal = whole("IMRPhenomXHM", export.binary(row), inclination=1.3, coa_phase=0.4)
        assert share(signal, ours[:1]) < 0.95
        assert share(signal, ours) > 0.985


def test_sidebands_span_a_precessing_binary(run):
    export = run("--recipe bbh --approximant IMRPhenomXP --spins isotropic --mass 8 90 --min-mass-ratio 5 --count 20")
    assert "with 3 harmonics each" in export.said
    signals = [whole("IMRPhenomXP", export.binary(row), inclination=1.0) for row in range(20)]
    alone, together = (
        np.median([share(signal, harmonics(export, row)[:count]) for row, signal in enumerate(signals)])
        for count in (1, 3)
    )
    assert together > 0.96
    assert 1 - together < (1 - alone) / 2


def test_equal_bodies_without_spins_have_no_odd_modes_and_no_sidebands(run):
    export = run("--recipe bbh-harmonics --mass 30 30 --max-spin 0 --count 1")
    sizes = np.linalg.norm(harmonics(export, 0), axis=1)
    assert list(sizes > 0) == [True, False, True, False, False, False, False]


def test_a_narrow_corner_of_the_masses_is_reached(run):
    masses = run("--recipe cbc --total-mass 300 400 --count 20").columns
    assert (masses["mass1"] + masses["mass2"]).min() >= 300


def test_heavy_binaries_weigh_less_in_the_prior(run):
    columns = run("--recipe bbh --mass 30 200 --taper-mass 80 --count 20").columns
    assert columns["prior_weight"] == pytest.approx(np.minimum(1, (80 / columns["mass1"]) ** 4))
    assert columns["prior_weight"].min() < 0.5 < columns["prior_weight"].max()


@pytest.mark.parametrize("distribution", ["uniform", "chirp-time", "mixed"])
def test_masses_keep_to_their_ranges(run, distribution):
    ranges = "--min-mass-ratio 4 --max-mass-ratio 8 --total-mass 50 120"
    masses = run(f"--recipe bbh {ranges} --mass-distribution {distribution} --count 100").columns
    ratio, total = masses["mass1"] / masses["mass2"], masses["mass1"] + masses["mass2"]
    assert 4 <= ratio.min() < 4.5 < 7.3 < ratio.max() <= 8
    assert 50 <= total.min() < 60 < 90 < total.max() <= 120


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--total-mass 500 600", "Widen --mass"),
        ("--min-mass-ratio 3", "Widen --mass"),
        ("--min-mass-ratio 5 --max-mass-ratio 4", "--min-mass-ratio is 5"),
        ("--total-mass 60 50", "--total-mass is"),
    ],
)
def test_empty_ranges_are_refused(run, arguments, said):
    refused = run(f"--count 1 {arguments}")
    assert refused.status == 2
    assert said in refused.said
