import gc
import html
import pickle

import astropy.table
import astropy.utils.masked
import h5py
import numpy as np
import pandas as pd
import pycbc.types
import pytest
from gwpy.timeseries import TimeSeries, TimeSeriesDict

import tpopt

START = 1126259446
GW150914 = 1126259462.42


@pytest.fixture(scope="module")
def files(data):
    return {name: data / f"gwosc/{name[0]}-{name}_LOSC_4_V2-{START}-32.hdf5" for name in ("H1", "L1")}


@pytest.fixture(scope="module")
def strain(files):
    return {name: TimeSeries.read(file, format="hdf5.gwosc") for name, file in files.items()}


@pytest.fixture(scope="module")
def written(files, command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("scan")
    outputs = ["-o", folder / "triggers.csv", "--events", folder / "events.csv", "--searched", folder / "searched.csv"]
    command("scan", *files.values(), *outputs, "--threshold", 4.5)
    return folder


def as_pycbc(series):
    return pycbc.types.TimeSeries(series.value, delta_t=series.dt.value, epoch=series.t0.value)


def as_frame(strain):
    return pd.DataFrame({"time": strain["H1"].times.value} | {name: one.value for name, one in strain.items()})


def named(strain):
    return [TimeSeries(one.value, t0=START, dt=one.dt, channel=f"{name}:STRAIN") for name, one in strain.items()]


FORMS = {
    "paths": lambda files, strain: list(files.values()),
    "labelled paths": lambda files, strain: {name: str(file) for name, file in files.items()},
    "gwpy": lambda files, strain: strain,
    "gwpy by channel": lambda files, strain: TimeSeriesDict({str(one.channel): one for one in named(strain)}),
    "gwpy in a list": lambda files, strain: named(strain),
    "pycbc": lambda files, strain: {name: as_pycbc(one) for name, one in strain.items()},
    "pycbc in pieces": lambda files, strain: {
        name: [as_pycbc(one[50_000:]), as_pycbc(one[:50_000])] for name, one in strain.items()
    },
    "paths by channel": lambda files, strain: {f"{name}:STRAIN": file for name, file in files.items()},
    "a column of times": lambda files, strain: as_frame(strain),
    "an index of times": lambda files, strain: as_frame(strain).set_index("time"),
    "a table each": lambda files, strain: {
        name: pd.DataFrame({"time": one.times.value, "strain": one.value}) for name, one in strain.items()
    },
    "times with a unit": lambda files, strain: {
        name: {"time": one.times.to("ms"), "strain": one.value} for name, one in strain.items()
    },
    "milliseconds by their size": lambda files, strain: {
        name: {"time": one.times.value * 1000, "strain": one.value} for name, one in strain.items()
    },
    "astropy's tables": lambda files, strain: {
        name.lower(): astropy.table.Table({"time": one.times, "strain": one.value}) for name, one in strain.items()
    },
    "overlapping parts": lambda files, strain: [
        part for one in strain.values() for part in (one[:70_000], one[60_000:])
    ],
    "a path and a series": lambda files, strain: {"H1": files["H1"], "L1": strain["L1"]},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_command_lines_tables(files, strain, form, written, assert_as_written):
    result = tpopt.scan(FORMS[form](files, strain), threshold=4.5)
    assert_as_written(result.triggers, written / "triggers.csv")
    assert_as_written(result.events, written / "events.csv")


def test_arrays_take_a_rate_and_a_start(strain, written, assert_as_written):
    arrays = {name: one.value for name, one in strain.items()}
    for result in (
        tpopt.scan(arrays, rate=4096, start=START, threshold=4.5),
        tpopt.scan({name: (one, 4096) for name, one in arrays.items()}, start=START, threshold=4.5),
        tpopt.scan(arrays, rate=strain["H1"].sample_rate.to("kHz"), start=strain["H1"].t0, threshold=4.5, slides=1e3),
    ):
        assert_as_written(result.events, written / "events.csv")
    pd.testing.assert_frame_equal(result.searched.to_pandas(), pd.read_csv(written / "searched.csv"), atol=1e-6, rtol=0)
    unnamed = tpopt.scan(list(arrays.values()), rate=4096)
    top = unnamed.events[unnamed.events["stat"].argmax()]
    assert (top["detector_1"], top["detector_2"]) == ("1", "2")
    assert top["time"] == pytest.approx(GW150914 - START, abs=0.05)


def test_lost_and_masked_samples_are_a_gap_as_in_a_file(strain, tmp_path):
    series = pd.Series(strain["H1"].value, strain["H1"].times.value).rename_axis("time")
    lost = (series.index >= START + 5) & (series.index < START + 6)
    series[~lost].to_csv(tmp_path / "strain.csv")
    expected = tpopt.scan(tmp_path / "strain.csv").triggers.to_pandas()
    clock = {"rate": 4096, "start": START}
    for form, keywords in (
        (series[~lost], {}),
        (series.reset_index(drop=True)[~lost], clock),
        (astropy.utils.masked.Masked(series.to_numpy(), lost), clock),
    ):
        pd.testing.assert_frame_equal(tpopt.scan(form, **keywords).triggers.to_pandas(), expected)


def test_an_option_that_nothing_reads_draws_a_warning(strain):
    with pytest.warns(tpopt.DataWarning) as warned:
        tpopt.scan(strain, rate=4096, start=5, options={"quality": "none"}, quiet=True)
    assert [str(warning.message).split()[0] for warning in warned] == ["quality=none", "start=5.0"]


def test_the_report_pictures_the_event_after_the_arrays_have_gone(strain, tmp_path):
    result = tpopt.scan({name: one.copy() for name, one in strain.items()})
    gc.collect()
    # These would take the arrays' memory, if it had been freed.
    _held = [np.full(len(one), np.nan) for one in strain.values()]
    assert "2015-09-14" in result.report
    assert result.report.count("frequency in hertz against seconds from the peak") == 2
    assert html.escape(result.report) in result._repr_html_()
    assert "1 significant event" in repr(result)
    result.write_report(tmp_path / "scan.html")
    assert (tmp_path / "scan.html").read_text() == result.report


def test_settings_and_outputs_are_the_command_lines(files, command, tmp_path):
    settings = {"threshold": 4.8, "cluster_window": 0.5, "gate": 30, "f_low": 30, "f_high": 300, "max_delay": 0.02}
    settings |= {"slides": 50, "ranking": "newsnr"}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
    outputs = ["-o", tmp_path / "t.csv", "--events", tmp_path / "e.csv", "--save-background", tmp_path / "b"]
    command("scan", *files.values(), *flags, "--raw", *outputs)
    result = tpopt.scan(files, **settings, raw=True, work=tmp_path / "spans")
    for write, name in (result.write_triggers, "t.csv"), (result.write_events, "e.csv"), (result.write_background, "b"):
        write(tmp_path / f"ours-{name}")
        assert (tmp_path / f"ours-{name}").read_bytes() == (tmp_path / name).read_bytes()
    assert any((tmp_path / "spans").iterdir())
    with pytest.raises(tpopt.InputError, match="threshold"):
        tpopt.scan(files, background=tmp_path / "b")


def test_a_population_raises_an_event_that_is_like_it_and_lowers_another(files, tmp_path):
    def log_ratio(**settings):
        result = tpopt.scan(files, slides=10, **settings)
        result.write_background(tmp_path / "background")
        return result.events["stat"].max() ** 2 / 2

    random = np.random.default_rng(0)
    with h5py.File(tmp_path / "like.hdf", "w") as file:
        file["mass1"], file["mass2"] = random.uniform(30, 42, (2, 2000))
        file["spin1z"], file["spin2z"] = random.uniform(-0.2, 0.2, (2, 2000))
    pd.DataFrame({"mass1": [9.0] * 50, "mass2": 8, "spin1z": 0, "spin2z": 0}).to_csv(tmp_path / "unlike.csv")
    like, unlike, usual = (
        log_ratio(population=file) for file in (tmp_path / "like.hdf", tmp_path / "unlike.csv", None)
    )
    assert 1.5 < like - usual < 6
    assert unlike - usual == pytest.approx(np.log(0.02), abs=1)
    with pytest.raises(tpopt.InputError, match="population"):
        tpopt.scan(files, population=tmp_path / "like.hdf", background=tmp_path / "background")


def test_a_spectrum_may_come_in_any_form(strain, files, command, tmp_path, assert_as_written):
    psd = strain["H1"].psd(4, method="median")
    hertz = psd.frequencies.value
    np.save(tmp_path / "psd.npy", np.c_[hertz, psd.value])
    command("scan", *files.values(), "--psd", f"H1={tmp_path / 'psd.npy'}", "-o", tmp_path / "triggers.csv")
    for form in psd, pycbc.types.FrequencySeries(psd.value, delta_f=0.25), (hertz, psd.value), tmp_path / "psd.npy":
        assert_as_written(tpopt.scan(strain, psd={"H1": form}).triggers, tmp_path / "triggers.csv")
    result = tpopt.scan(strain, asd={"H1": psd**0.5})
    assert result.triggers["snr"] == pytest.approx(pd.read_csv(tmp_path / "triggers.csv")["snr"], abs=1e-3)
    frequencies, power = result.psd("H1")
    assert np.median(np.interp(hertz[200:1200], frequencies, power) / psd.value[200:1200]) == pytest.approx(1, abs=0.05)
    with pytest.raises(tpopt.InputError, match="Give it as asd="):
        tpopt.scan(strain, psd=psd**0.5)


def test_processed_data_draw_a_warning_even_when_quiet(strain):
    with pytest.warns(tpopt.DataWarning) as warned:
        result = tpopt.scan(strain["H1"].whiten(), quiet=True)
    assert any("whitened" in str(warning.message) for warning in warned)
    assert result.triggers[result.triggers["stat"].argmax()]["time"] == pytest.approx(GW150914, abs=0.05)


def test_an_unreadable_file_is_an_error_that_keeps_the_rest(files):
    with pytest.raises(tpopt.IncompleteScanError, match=r"absent\.hdf5 does not exist") as raised:
        tpopt.scan([files["H1"], "absent.hdf5"])
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    assert raised.value.result.triggers["snr"].max() > 18


def test_a_model_from_examples_finds_a_hidden_one_at_its_snr(chirps):
    examples, frequencies = chirps(60, 5)
    model = tpopt.fit_for_scan(
        [pycbc.types.TimeSeries(row, delta_t=1 / 256) for row in examples], parameters={"frequency": frequencies}
    )
    recording = np.random.default_rng(6).standard_normal(200 * 256)
    recording[100 * 256 : 101 * 256] += 20 * examples[9]
    triggers = tpopt.scan(recording, model, rate=256).triggers
    top = triggers[triggers["stat"].argmax()]
    assert top["time"] == pytest.approx(100.5, abs=0.1)
    assert top["snr"] == pytest.approx(recording[100 * 256 : 101 * 256] @ examples[9], rel=0.1)
    assert top["frequency"] == pytest.approx(frequencies[9], abs=1)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda h: tpopt.scan(h.value), "recordings has no clock. Give its samples a second as rate=HZ"),
        (lambda h: tpopt.scan((h.value, 0)), "a rate above 0"),
        (lambda h: tpopt.scan([]), "recordings is empty"),
        (lambda h: tpopt.scan({"H1": None}), r"recordings\['H1'\] is a NoneType"),
        (lambda h: tpopt.scan(np.c_[h.times.value, h.value], rate=4096), "has 2 channels"),
        (lambda h: tpopt.scan([as_pycbc(h), 2 * as_pycbc(h)]), '{"A": first, "B": second}'),
        (lambda h: tpopt.scan({"H1:A": h, "H1:B": 2 * h}), "both of H1"),
        (lambda h: tpopt.scan({"site": {"a": h, "b": h}}), r"recordings\['site'\] has 2 channels"),
        (lambda h: tpopt.scan(h.value, rate=4096, start="2015-09-14T09:50:30"), "start is .* a number in s"),
        (lambda h: tpopt.scan(pd.Series(h.value).rename(str), rate=4096), "pandas.to_datetime"),
        (lambda h: tpopt.scan((h.times.value, h.value), rate=4096), "only rises"),
        (lambda h: tpopt.scan({"H1": [h.value, h.value]}, rate=4096), "numpy.concatenate"),
        (lambda h: tpopt.scan(pd.Series(h.value).drop(5)), "skips rows"),
        (lambda h: tpopt.scan(h, psd=[h.psd(4), h.psd(4)]), "a list of spectra"),
        (lambda h: tpopt.scan(h, f_low=h.dt), "f_low is .* a number in Hz"),
        (lambda h: tpopt.scan(h, slides=2.5), "a whole number"),
        (lambda h: tpopt.scan(h.psd()), "a series in frequency"),
        (lambda h: tpopt.scan(TimeSeries([1.0, 2, 3], times=[0, 1, 3])), "not evenly sampled"),
        (lambda h: tpopt.scan(h[:4096]), "recordings.* this model needs"),
        (lambda h: tpopt.scan(h, work="spans"), "only a scan of files"),
        (lambda h: tpopt.scan(h, f_low=-1), "f_low is -1"),
        (lambda h: tpopt.scan(h, psd=np.ones(100)), "psd has no frequencies"),
        (lambda h: tpopt.scan({"H1": h}, psd={"K1": h.psd(4)}), "labelled K1"),
        (lambda h: tpopt.scan(h, model="builtin:bhh"), "builtin:bbh, builtin:bbh-1, builtin:bns"),
    ],
)
def test_a_mistake_is_named(strain, mistake, message):
    with pytest.raises(tpopt.InputError, match=message):
        mistake(strain["H1"])
