import json
from dataclasses import replace

import h5py
import numpy as np
import pytest
from pycbc.waveform import get_fd_waveform, get_td_waveform
from scipy import stats
from scipy.interpolate import CubicSpline

from tpopt_export import parameters, spectra, waveforms
from tpopt_export.cli import main
from tpopt_export.compact import compact
from tpopt_export.recipe import RECIPES


def export(path, *arguments):
    assert main(["-o", str(path), *map(str, arguments)]) == 0
    with h5py.File(path) as file:
        return file["signals"][()], {name: column[()] for name, column in file["parameters"].items()}


def drawn(recipe, count=2000):
    rows = [parameters.draw(recipe, 1, row) for row in range(count)]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def test_the_default_is_pycbcs_waveform_for_the_stored_parameters(tmp_path):
    signals, columns = export(tmp_path / "x.hdf", "--count", 3)
    for row, signal in enumerate(signals):
        binary = {name: column[row] for name, column in columns.items()}
        plus = get_td_waveform(approximant="IMRPhenomXP", delta_t=1 / 2048, f_lower=20, **binary)[0].numpy()
        expected = np.pad(plus, 2048)[plus.argmax() + 2048 - 1843 :][:2048]
        np.testing.assert_allclose(signal, expected / np.linalg.norm(expected), atol=1e-7)
    with h5py.File(tmp_path / "x.hdf") as file:
        assert json.loads(file.attrs["recipe"])["approximant"] == "IMRPhenomXP"
        assert (file.attrs["format_version"], file.attrs["peak_index"]) == (1, 1843)


@pytest.mark.parametrize("name", ["hard", "scan"])
def test_the_frequency_domain_agrees_with_the_time_domain(name):
    # The two place their samples differently, which a high rate makes harmless, and fade in long before the kept part.
    recipe = replace(RECIPES[name], duration=0.5, after_peak=0.1, rate=16384.0, f_lower=12.0)
    binary = parameters.draw(recipe, 0, 0) | {"mass1": 40.0, "mass2": 20.0}
    plus, _ = get_td_waveform(approximant=recipe.approximant, delta_t=1 / 16384, f_lower=12, f_ref=12, **binary)
    expected = np.pad(plus.numpy(), 8192)[plus.numpy().argmax() + 8192 - recipe.peak_index :][:8192]
    assert waveforms.generate(recipe, binary)[0] @ expected / np.linalg.norm(expected) > 0.999


def test_the_longest_scan_waveform_is_whole_from_20_hz():
    recipe = RECIPES["scan"]
    binary = {"mass1": 10.0, "mass2": 10.0, "spin1z": 0.9, "spin2z": 0.9}
    spectrum = np.abs(np.fft.rfft(waveforms.generate(recipe, binary)[0]))
    whole = np.abs(np.fft.rfft(waveforms.generate(replace(recipe, duration=16.0), binary)[0]))[::2]
    np.testing.assert_allclose(spectrum[20 * 8 : 400 * 8], whole[20 * 8 : 400 * 8], rtol=0.03)


def test_masses_and_spins_are_uniform():
    columns = drawn(RECIPES["paper"])
    masses = np.concatenate([columns["mass1"], columns["mass2"]])
    radii = np.linalg.norm([columns[f"spin1{axis}"] for axis in "xyz"], axis=0)
    assert stats.kstest((masses - 20) / 30, "uniform").pvalue > 0.001
    assert stats.kstest((radii / 0.99) ** 3, "uniform").pvalue > 0.001
    assert stats.kstest((np.cos(drawn(RECIPES["hard"])["inclination"]) + 1) / 2, "uniform").pvalue > 0.001


def test_the_scan_family_keeps_its_bounds_and_favours_light_binaries():
    columns = drawn(RECIPES["scan"])
    assert list(columns) == ["mass1", "mass2", "spin1z", "spin2z"]
    ratio = columns["mass1"] / columns["mass2"]
    assert columns["mass2"].min() >= 10
    assert 95 < columns["mass1"].max() <= 100
    assert ratio.min() >= 1
    assert 3.9 < ratio.max() <= 4
    assert 0.89 < np.abs(columns["spin1z"]).max() <= 0.9
    assert np.median(columns["mass2"]) < 16


def test_a_row_depends_on_the_seed_alone(tmp_path):
    path = tmp_path / "x.hdf"
    signals, _ = export(path, "--recipe", "scan", "--count", 20)
    np.testing.assert_array_equal(export(path, "--recipe", "scan", "--count", 18, "--workers", 2)[0], signals[:18])
    assert not np.array_equal(export(path, "--recipe", "scan", "--count", 1, "--seed", 1)[0], signals[:1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--mass 50 20", "--mass"),
        ("--rate nan", "--rate"),
        ("--duration 0.05", "--after-peak"),
        ("--count 0", "--count"),
        ("--approximant Nonesuch", "IMRPhenomXP"),
        ("--approximant IMRPhenomD --count 2", "--spins"),
        ("--bank missing.hdf", "missing.hdf"),
        ("--bank missing.hdf --mass 1 2", "Leave out --mass"),
    ],
)
def test_bad_input_leaves_the_output_alone(tmp_path, capsys, arguments, message):
    output = tmp_path / "x.hdf"
    output.write_text("old")
    assert main(["-o", str(output), *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert output.read_text() == "old"
    assert list(tmp_path.iterdir()) == [output]


def test_compact_reports_what_it_loses(tmp_path):
    signals, columns = export(tmp_path / "x.hdf", "--count", 6, "--duration", 0.25, "--rate", 1024)
    assert compact(tmp_path / "x.hdf", tmp_path / "x.npz", 1) < 0.99
    assert compact(tmp_path / "x.hdf", tmp_path / "x.npz", 6) > 0.9999
    with np.load(tmp_path / "x.npz") as packed:
        np.testing.assert_allclose(packed["coefficients"] @ packed["basis"], signals, atol=1e-3)
        np.testing.assert_allclose(packed["parameters/mass1"], columns["mass1"], rtol=1e-6)


@pytest.mark.parametrize("masses", [(1.0, 1.0), (20.0, 1.2), (200.0, 150.0)])
def test_a_cubic_through_the_spectra_is_pycbcs_waveform(masses):
    recipe = RECIPES["cbc"]
    binary = {"mass1": masses[0], "mass2": masses[1], "spin1z": 0.04, "spin2z": -0.03}
    plus, _ = get_fd_waveform(approximant=recipe.approximant, delta_f=1 / 256, f_lower=25, f_final=512, **binary)
    band = slice(25 * 256, 500 * 256)
    expected = plus.numpy()[band]

    curves = spectra.generate(recipe, binary)[0].astype(float).reshape(2, -1)
    amplitude, phase = CubicSpline(spectra.frequencies(recipe), curves, axis=1)(plus.sample_frequencies.numpy()[band])

    overlap = np.vdot(amplitude * np.exp(1j * phase), expected) / np.linalg.norm(amplitude) / np.linalg.norm(expected)
    assert overlap.real > 0.9995


def test_spectra_are_version_2_and_give_neutron_stars_small_spins(tmp_path):
    assert main(["-o", str(tmp_path / "x.hdf"), "--recipe", "cbc", "--count", "300"]) == 0
    with h5py.File(tmp_path / "x.hdf") as file:
        assert (file.attrs["format_version"], file["spectra"].shape) == (2, (300, 2 * len(file["frequencies"])))
        mass, spin = file["parameters/mass1"][()], np.abs(file["parameters/spin1z"][()])
        assert spin[mass < 3].max() <= 0.05
        assert 0.8 < spin[mass >= 3].max() <= 0.9
        assert (mass / file["parameters/mass2"][()]).max() <= 20
