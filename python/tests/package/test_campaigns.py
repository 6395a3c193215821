"""Injections against PyCBC's own, segments and vetoes, several backgrounds, and an event's arrays."""

import astropy.table
import h5py
import numpy as np
import pytest
from gwpy.segments import DataQualityFlag
from pycbc.inject import InjectionSet
from pycbc.io import FieldArray
from pycbc.noise import noise_from_string
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.waveform import get_td_waveform

import tpopt
from tpopt_export.cli import main as export

START = 1_200_000_000
TIMES = START + np.array([30.3, 60.6, 90.9, 500.0])
SOURCES = {
    "tc": TIMES,
    "mass1": [36.0, 20.0, 50.0, 30.0],
    "mass2": [29.0, 12.0, 45.0, 30.0],
    "distance": [900.0, 700.0, 40_000.0, 500.0],
    "ra": [1.0, 4.0, 2.0, 0.0],
    "dec": [-0.9, 0.6, 0.1, 0.0],
    "polarization": [0.3, 2.0, 1.0, 0.0],
    "inclination": [0.5, 2.4, 1.0, 0.0],
    "coa_phase": [0.0, 1.0, 2.0, 0.0],
}


def noise(seed=0):
    strain = {}
    for i, name in enumerate(("H1", "L1", "V1")):
        strain[name] = noise_from_string("aLIGOZeroDetHighPower", 128 * 2048, 1 / 2048, seed + i, 12)
        strain[name].start_time = START
    return strain


def injection_file(folder, approximant):
    rows = FieldArray.from_kwargs(**{name: np.array(column) for name, column in SOURCES.items()})
    static = {"approximant": approximant, "f_lower": 18.0, "f_ref": 20.0, "taper": "start"}
    InjectionSet.write(str(folder / "injections.hdf"), rows, write_params=list(SOURCES), static_args=static)
    assert export(["--injections", str(folder / "injections.hdf"), "-o", str(folder / "waves.hdf")]) == 0
    return folder / "injections.hdf"


def by_pycbc(file):
    strain = noise()
    for name, series in strain.items():
        InjectionSet(str(file)).apply(series, name)
    return strain


@pytest.fixture(scope="module")
def injected(tmp_path_factory):
    return tpopt.scan(by_pycbc(injection_file(tmp_path_factory.mktemp("injected"), "IMRPhenomXAS")), slides=200)


def nearest(events, time):
    return events[int(np.argmin(abs(events["time"] - time)))]


@pytest.mark.parametrize("approximant", ["IMRPhenomXPHM", "SEOBNRv4_opt"])
def test_injections_are_found_as_when_pycbc_puts_them_in(tmp_path, approximant):
    theirs = tpopt.scan(by_pycbc(injection_file(tmp_path, approximant)), slides=50).events
    result = tpopt.scan(noise(), injections=tmp_path / "waves.hdf", slides=50)
    found = result.found
    assert list(found["searched_by"]) == ["H1 L1 V1"] * 3 + [""]
    assert np.isnan(found["far"][3])
    assert not found["stat"][2] > 8
    for row in found[:2]:
        event = nearest(theirs, row["tc"])
        assert event["snr"] > 15
        assert row["snr"] == pytest.approx(event["snr"], rel=0.01)
        assert row["stat"] == pytest.approx(event["stat"], rel=0.02)
        assert row["time"] == pytest.approx(event["time"], abs=0.003)
    assert result.events["stat"].max() < 9
    assert "4 in the file, 3 in the time of two or more detectors, and 2 found" in repr(result)


def test_xml_and_a_file_without_attributes_give_the_same_waveforms(tmp_path, capsys):
    injection_file(tmp_path, "IMRPhenomXAS")
    rows = FieldArray.from_kwargs(**{name: np.array(column) for name, column in SOURCES.items()})
    static = {"approximant": "IMRPhenomXAS", "f_lower": 18.0}
    InjectionSet.write(str(tmp_path / "same.xml"), rows, write_params=list(SOURCES), static_args=static)
    with h5py.File(tmp_path / "same.hdf", "w") as file:
        file.update(SOURCES)
    output = ["-o", str(tmp_path / "other.hdf"), "--f-ref", "20"]
    assert export(["--injections", str(tmp_path / "same.hdf"), *output]) == 2
    assert "Give --approximant" in capsys.readouterr().err
    for given in ["same.xml"], ["same.hdf", "--approximant", "IMRPhenomXAS", "--f-lower", "18"]:
        assert export(["--injections", str(tmp_path / given[0]), *given[1:], *output]) == 0
        with h5py.File(tmp_path / "waves.hdf") as one, h5py.File(tmp_path / "other.hdf") as other:
            for name in "tc", "ra", "dec", "polarization":
                np.testing.assert_allclose(other[name], one[name], rtol=0, atol=1e-5)
            np.testing.assert_allclose(other["waveforms/cross"], one["waveforms/cross"], rtol=0, atol=1e-25)
    with pytest.raises(tpopt.InputError, match="tpopt-export --injections"):
        tpopt.scan(noise(), injections=tmp_path / "injections.hdf")


def test_an_event_of_the_strain_itself_or_a_neighbour_finds_no_injection(tmp_path):
    strain = by_pycbc(injection_file(tmp_path, "IMRPhenomXAS"))
    with h5py.File(tmp_path / "far.hdf", "w") as file:
        file.update(SOURCES | {"tc": START + np.array([30.3, 75, 75.1, 105]), "distance": [5e4, 500, 5e4, 500]})
    flags = ["--approximant", "IMRPhenomXAS", "--f-lower", "20", "-o", str(tmp_path / "waves.hdf")]
    assert export(["--injections", str(tmp_path / "far.hdf"), *flags]) == 0
    result = tpopt.scan(strain, injections=tmp_path / "waves.hdf", slides=200)
    assert list(result.found["confused_with"]) == ["event", "injection", "injection", ""]
    assert "and 1 found" in repr(result)


def test_a_precessing_injection_without_f_ref_is_the_one_that_pycbc_makes(tmp_path):
    source = {name: column[0] for name, column in SOURCES.items()} | {"spin1x": 0.7, "inclination": 1.3}
    with h5py.File(tmp_path / "one.hdf", "w") as file:
        file.update({name: [value] for name, value in source.items()})
    flags = ["--approximant", "IMRPhenomXPHM", "--f-lower", "20", "-o", str(tmp_path / "waves.hdf")]
    assert export(["--injections", str(tmp_path / "one.hdf"), *flags]) == 0
    theirs = get_td_waveform(approximant="IMRPhenomXPHM", f_lower=20, delta_t=1 / 1024, **source)[0]
    with h5py.File(tmp_path / "waves.hdf") as file:
        times = file["waveform_start"][0] + np.arange(file["waveform_samples"][0]) / 1024
        ours = np.interp(theirs.sample_times, times, file["waveforms/plus"])
    assert np.corrcoef(ours, theirs)[0, 1] > 0.995


def test_an_event_that_no_source_fits_gets_a_warning_and_no_posterior(tmp_path):
    strain = by_pycbc(injection_file(tmp_path, "IMRPhenomXAS"))
    strain["V1"].roll(-24)
    with pytest.warns(tpopt.DataWarning, match="No source of the prior fits"):
        events = tpopt.scan(strain, slides=200).events
    assert np.isnan(nearest(events, TIMES[0])["distance"])


def test_a_posterior_that_the_models_range_cuts_off_says_so(injected):
    strain = noise()
    light = get_td_waveform(approximant="IMRPhenomXAS", mass1=45, mass2=4, distance=300, f_lower=18, delta_t=1 / 2048)[
        0
    ]
    light.start_time += START + 60
    assert "cut off by the model's range" in repr(tpopt.scan({"H1": strain["H1"].inject(light)}))
    assert "cut off" not in repr(injected)


def test_the_posterior_holds_the_source(injected):
    for row in 0, 1:
        source = {name: column[row] for name, column in SOURCES.items()}
        source["mchirp"] = (source["mass1"] * source["mass2"]) ** 0.6 / (source["mass1"] + source["mass2"]) ** 0.2
        event, samples = nearest(injected.events, source["tc"]), injected.posterior(source["tc"])
        for name in "mchirp", "distance", "ra", "dec", "inclination":
            assert np.quantile(samples[name], 0.001) < source[name] < np.quantile(samples[name], 0.999), name
        assert np.subtract(*np.quantile(samples["ra"], [0.75, 0.25])) < 0.2
        assert event["distance"] == pytest.approx(np.median(samples["distance"]), rel=0.01)
        assert event["mchirp_low"] < event["mchirp_median"] < event["mchirp_high"] < 1.2 * event["mchirp_low"]
        assert event["p_astro"] > 0.98
    quiet = injected.events[int(injected.events["stat"].argmin())]
    assert np.isnan(quiet["distance"])
    assert quiet["p_astro"] < 0.1
    with pytest.raises(tpopt.InputError, match="no posterior"):
        injected.posterior(quiet)


def test_an_events_arrays_agree_with_one_another(injected, tmp_path):
    event = nearest(injected.events, TIMES[0])
    series, whitened = injected.snr_series(event, "L1"), injected.whitened(event, "L1")
    peak = abs(series["snr"]).max()
    assert peak == pytest.approx(event["snr_2"], rel=0.03)
    assert whitened["strain"] @ whitened["waveform"] / np.linalg.norm(whitened["waveform"]) == pytest.approx(
        peak, rel=0.01
    )
    assert injected.background["far"][-1] == pytest.approx(2 * event["far"], rel=0.6)
    assert astropy.table.Table(injected.events).colnames == injected.events.columns
    injected.write_events(tmp_path / "events.hdf")
    with h5py.File(tmp_path / "events.hdf") as file:
        assert set(injected.events.columns) <= set(file)
        assert file["detectors"].asstr()[0] == "H1 L1 V1"


def test_segments_and_vetoes_in_every_form_are_left_out(tmp_path):
    strain = by_pycbc(injection_file(tmp_path, "IMRPhenomXAS"))
    (tmp_path / "science.txt").write_text(f"# seg start stop duration\n0 {START + 10} {START + 120} 110\n")
    (tmp_path / "brief.txt").write_text(f"{START + 30} {START + 31}\n")
    DataQualityFlag("V1:BAD:1", active=[(START + 50, START + 70.5)], known=[(START, START + 128)]).write(
        tmp_path / "flag.h5"
    )
    vetoes = {"H1": tmp_path / "brief.txt", "V1": tmp_path / "flag.h5"}
    result = tpopt.scan(strain, segments=tmp_path / "science.txt", veto=vetoes, slides=20)

    def searched(name):
        own = result.searched[result.searched["detector"] == name]
        return np.c_[own["start"], own["end"]].ravel() - START

    assert searched("L1") == pytest.approx([12, 118], abs=2)
    assert searched("H1")[1:3] == pytest.approx([30, 31], abs=1e-3)
    assert searched("V1") == pytest.approx([12, 48, 72.5, 118], abs=2)
    assert [nearest(result.events, time)["detectors"] for time in TIMES[:2]] == ["L1 V1", "H1 L1"]
    flag = DataQualityFlag.read(tmp_path / "flag.h5")
    for veto in [tmp_path / "flag.h5"], flag, {"V1": [(START + 50, START + 70.5)]}:
        other = tpopt.scan(strain, segments=[(START + 10, START + 120)], veto=veto, slides=1).searched
        assert list(other["detector"]) == ["H1", "L1", "V1", "V1"]
    whole = tpopt.scan(strain, segments=[(START, np.inf)], veto={"H1": tmp_path / "flag.h5"}, slides=1).searched
    assert list(whole["detector"]) == ["H1", "L1", "V1"]
    for text, said in (
        (f"{START} 10", "line 1 ends before"),
        ("1 2\n3", "line 2 is no segment"),
        ("1 2", "leave nothing"),
    ):
        (tmp_path / "bad.txt").write_text(text)
        with pytest.raises(tpopt.InputError, match=said):
            tpopt.scan(strain, segments=tmp_path / "bad.txt")


def test_a_run_that_is_judged_by_its_own_saved_background_keeps_its_rates(tmp_path):
    strain = by_pycbc(injection_file(tmp_path, "IMRPhenomXAS"))
    (tmp_path / "veto.txt").write_text(f"{START + 100} {START + 120}\n")
    options = {"slides": 200, "veto": {"H1": tmp_path / "veto.txt", "V1": tmp_path / "veto.txt"}}
    alone = tpopt.scan(strain, **options)
    alone.write_background(tmp_path / "own")
    again = tpopt.scan(strain, background=tmp_path / "own", **options)
    assert again.events["far"] == pytest.approx(alone.events["far"], rel=1e-3)


def test_backgrounds_add_their_slides_and_their_time(tmp_path):
    psd = aLIGOZeroDetHighPower(4097, 0.25, 12)
    runs = [tpopt.scan(noise(seed), slides=100, psd=psd) for seed in (0, 10)]
    files = [tmp_path / "first", tmp_path / "second"]
    for run, file in zip(runs, files, strict=True):
        run.write_background(file)
    both = tpopt.scan(noise(), background=files, slides=100, psd=psd)
    assert list(both.events["stat"]) == list(runs[0].events["stat"])
    stat = np.median(runs[0].events["stat"])
    rates = [np.interp(stat, run.background["stat"], run.background["far"]) for run in (*runs, both)]
    assert rates[2] == pytest.approx(np.mean(rates[:2]), rel=0.03)
    assert both.background["far"][-1] < 0.7 * max(run.background["far"][-1] for run in runs)
    with pytest.raises(tpopt.InputError, match="count twice"):
        tpopt.scan(noise(), background=[files[0], files[0]], psd=psd)
    tpopt.scan(noise(), segments=[(START, START + 110)], slides=100, psd=psd).write_background(files[1])
    with pytest.raises(tpopt.InputError, match="count twice"):
        tpopt.scan(noise(), background=files, psd=psd)
