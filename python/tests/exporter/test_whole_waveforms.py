import re

import h5py
import numpy as np
import pytest
from pycbc.conversions import tau0_from_mass1_mass2
from pycbc.filter import match
from pycbc.pnutils import f_SchwarzISCO
from pycbc.waveform import get_td_waveform

from tpopt_export import approximants

ONE = "--count 1 --spins aligned --max-spin 0.3"


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ("--mass 10 12", "0.9 s before their peak"),
        ("--mass 10 12 --domain frequency", "0.9 s before their peak"),
        ("--mass 40 45 --duration 2 --after-peak 0.004", "0.004 s after their peak"),
        ("--mass 40 45 --duration 2 --after-peak 0.004 --domain frequency", "0.004 s after their peak"),
        ("--mass 10 12 --duration 10 --rate 256", "Nyquist frequency, 128 Hz"),
        ("--mass 10 12 --layout spectra --rate 256", "Nyquist frequency, 128 Hz"),
    ],
)
def test_a_cut_is_told_with_its_loss_and_a_remedy_that_works(run, arguments, place):
    arguments = f"{ONE} --approximant IMRPhenomXAS {arguments}"
    cut = run(arguments)
    white, ligo, remedy = re.search(rf"{place}\..* loses (.*)% of .* and (.*)% in .* give (.*)\.", cut.said).groups()
    assert float(white) / 100 == pytest.approx(1 - cut.match("IMRPhenomXAS", ligo=False), abs=0.02)
    assert float(ligo) / 100 == pytest.approx(1 - cut.match("IMRPhenomXAS"), abs=0.02)
    whole = run(f"{arguments} {remedy}")
    assert "are cut" not in whole.said
    assert whole.match("IMRPhenomXAS") > 0.995


@pytest.mark.parametrize("approximant", ["SEOBNRv4_opt", "IMRPhenomT", "IMRPhenomTHM", "TEOBResumS"])
def test_an_abrupt_start_fades_in_below_the_band(run, approximant):
    export = run(f"{ONE} --approximant {approximant} --mass 30 40 --duration 3 --inclination 1.5707 1.5708")
    signal = np.trim_zeros(export.rows[0])
    assert np.abs(signal[:20]).max() < 0.003 * signal.max()
    earlier, _ = get_td_waveform(approximant=approximant, delta_t=1 / 2048, f_lower=12, f_ref=20, **export.binary())
    earlier = earlier.taper_timeseries("start")
    earlier.resize(32 * 2048)
    assert match(export.spectrum(), earlier, None, 20, subsample_interpolation=True)[0] > 0.995


def test_a_start_that_fixes_the_spins_is_tapered_where_it_is(run, monkeypatch):
    assert approximants.fixes_spins_at_start("SEOBNRv4P")
    assert not approximants.fixes_spins_at_start("IMRPhenomTP")
    # The first takes seconds a waveform, so the second stands in.
    monkeypatch.setattr(approximants, "fixes_spins_at_start", lambda _: True)
    export = run("--count 1 --approximant IMRPhenomTP --mass 40 42 --max-spin 0.5")
    signal = np.trim_zeros(export.rows[0])
    assert np.abs(signal[:5]).max() < 0.01 * signal.max()
    assert "first cycle is tapered" in export.said


@pytest.mark.parametrize("approximant", ["TaylorT4", "SpinTaylorT4"])
def test_an_abrupt_end_is_tapered(run, approximant):
    export = run(f"--count 1 --spins none --approximant {approximant} --mass 10 12 --duration 10 --rate 4096")
    signal = np.trim_zeros(export.rows[0])
    assert np.abs(signal[-2:]).max() < 0.05 * signal.max()
    assert "last cycle is tapered" in export.said


@pytest.mark.parametrize("approximant", ["IMRPhenomT", "SEOBNRv4_opt"])
def test_a_ringdown_above_the_nyquist_frequency_does_not_alias(run, approximant):
    arguments = f"{ONE} --approximant {approximant} --mass 20 22 --duration 4"
    slow, fast = run(f"{arguments} --rate 512"), run(f"{arguments} --rate 4096")
    assert "Nyquist" in slow.said
    ratio = np.abs(slow.spectrum().numpy()[30 * 32 : 225 * 32] / fast.spectrum().numpy()[30 * 32 : 225 * 32])
    np.testing.assert_allclose(ratio, ratio.mean(), rtol=0.02)


@pytest.mark.parametrize(
    ("approximant", "how"),
    [("TaylorF2", "--domain frequency"), ("TaylorF2", "--layout spectra"), ("TaylorF2RedSpin", "--domain frequency")],
)
def test_an_inspiral_stops_at_its_last_stable_orbit(run, approximant, how):
    export = run(f"{ONE} --approximant {approximant} {how} --mass 10 12 --duration 10")
    spectrum = export.spectrum()
    last = f_SchwarzISCO(export.binary()["mass1"] + export.binary()["mass2"])
    power = np.abs(spectrum.numpy()) ** 2
    assert power[spectrum.sample_frequencies.numpy() > 1.05 * last].sum() < 1e-4 * power.sum()
    assert export.match(approximant) > 0.995
    assert "no ringdown" in export.said


def test_higher_modes_are_known_by_the_waveform():
    with_modes = {"IMRPhenomXO4a", "IMRPhenomXPNR", "IMRPhenomXPHM", "IMRPhenomTHM"}
    without = {"IMRPhenomXP", "IMRPhenomD", "IMRPhenomT", "TaylorF2"}
    assert set(filter(approximants.has_higher_modes, with_modes | without)) == with_modes


def test_higher_modes_do_not_wrap_round(run, tmp_path):
    with h5py.File(tmp_path / "bank.hdf", "w") as bank:
        bank.update(mass1=[50.0], mass2=[8.0])
    arguments = "--approximant IMRPhenomXO4a --inclination 1.3 1.4 --domain frequency --duration 16 --bank"
    assert run(arguments, tmp_path / "bank.hdf").match("IMRPhenomXO4a", ligo=False) > 0.998


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ("--approximant IMRPhenomD", "--spins aligned"),
        ("--approximant TaylorT4 --spins aligned", "--spins none"),
        ("--approximant IMRPhenomT --spins aligned --domain frequency", "--domain time"),
        ("--approximant TaylorF2RedSpin --spins aligned", "--domain frequency"),
        ("--recipe bbh --approximant IMRPhenomT --mass 40 50", "--layout samples --domain time"),
        ("--recipe bbh --approximant IMRPhenomPv3 --mass 40 50", "--layout samples"),
        ("--recipe bbh-harmonics --mass 30 40 --layout samples", "--no-sidebands"),
        ("--recipe bbh --approximant TaylorF2 --mass 150 200", "--approximant IMRPhenomXAS"),
        ("--recipe scan --approximant TaylorF2 --mass 150 200", "--approximant IMRPhenomXAS"),
        ("--approximant TaylorF2 --spins none --mass 150 200", "--approximant IMRPhenomXAS"),
    ],
)
def test_the_remedy_of_a_refusal_works(run, arguments, remedy):
    refused = run(f"--count 1 {arguments}")
    assert refused.status == 2
    assert remedy in refused.said
    assert run(f"--count 1 {arguments} {remedy}").status == 0


def test_a_waveform_too_long_to_hold_is_refused_with_a_frequency_that_fits(run):
    refused = run("--count 1 --spins none --mass 1 1 --f-lower 2")
    f_lower = float(re.search(r"--f-lower (\d+) or more", refused.said)[1])
    assert 1 << 23 < 2048 * tau0_from_mass1_mass2(1, 1, f_lower) < 1 << 26
