from datetime import datetime, timedelta, timezone

import numpy as np
import obspy
import pandas as pd
import pytest
import wfdb

import tpopt

PICK = "2010-05-27T16:24:32.98"
BAND = {"f_low": 10, "f_high": 20}


@pytest.fixture(scope="module")
def stream(data):
    return obspy.read(data / "seismic/unterhaching/*.slist*")


def test_a_stream_gives_the_command_lines_catalogue(stream, data, command, tmp_path, assert_as_written):
    folder = data / "seismic/unterhaching"
    (tmp_path / "picks.csv").write_text(f"time,label\n{PICK},first\n")
    flags = ["--marks", tmp_path / "picks.csv", "--window", "0:2.5", "--f-low", 10, "--f-high", 20]
    command("fit", folder, "--for-scan", *flags, "-o", tmp_path / "model")
    command("scan", folder, "--model", tmp_path / "model", "-o", tmp_path / "quakes.csv")
    moment = datetime.fromisoformat(PICK)
    times = [PICK, obspy.UTCDateTime(PICK), np.datetime64(PICK), moment]
    times.append((moment + timedelta(hours=2)).replace(tzinfo=timezone(timedelta(hours=2))))
    table = pd.DataFrame({"time": pd.to_datetime([PICK]), "label": ["first"]})
    for marks in tmp_path / "picks.csv", table, *([(time, "first")] for time in times):
        result = tpopt.scan(stream, tpopt.fit_marks(stream, marks, (0, 2.5), **BAND))
        # A double holds a date to a quarter of a microsecond, which can move the last digit that is written.
        assert_as_written(result.events, tmp_path / "quakes.csv", seconds=1.5e-6)
    assert_as_written(tpopt.scan(stream, tmp_path / "model").triggers, tmp_path / "quakes.csv", seconds=1.5e-6)


def test_a_stations_components_cannot_share_a_name(stream):
    with pytest.raises(tpopt.InputError, match="both of UH3 at the same times"):
        tpopt.fit_marks({"UH3": stream.select(station="UH3")}, [PICK], (0, 2.5))


def test_a_streams_log_and_calibration_change_nothing(stream):
    model = tpopt.fit_marks(stream, [PICK], (0, 2.5), **BAND)
    more = stream.copy() + obspy.Trace(np.frombuffer(b"GPS lock", "S1"), {"channel": "LOG", "sampling_rate": 0})
    more[0].stats.calib = 1e-9
    assert list(tpopt.scan(more, model).triggers["snr"]) == list(tpopt.scan(stream, model).triggers["snr"])


def test_a_merged_streams_gap_is_not_searched(stream):
    model = tpopt.fit_marks(stream, [PICK], (0, 2.5), **BAND)
    first = obspy.UTCDateTime("2010-05-27T16:25:30")
    with pytest.warns(tpopt.DataWarning, match="of the recorded time was searched"):
        result = tpopt.scan(stream.copy().cutout(first, first + 30).merge(), model)
    middle = first.timestamp + 15
    assert not np.any((result.searched["start"] < middle) & (middle < result.searched["end"]))
    loudest = result.events[np.argsort(-result.events["stat"])[:3]]
    assert [date[11:19] for date in loudest["date"]] == ["16:24:32", "16:27:30", "16:27:01"]


def test_an_arrays_columns_are_channels_and_labels_stay_text():
    random = np.random.default_rng(1)
    recording = random.standard_normal((30_000, 2))
    time = np.arange(-25, 25) / 100
    shapes = {"+": np.cos(60 * time), "1": np.sin(130 * time)}
    hidden = [(at, "+1"[at // 10 % 2]) for at in range(10, 290, 10)]
    for at, label in hidden:
        recording[100 * at - 25 : 100 * at + 25] += np.outer(shapes[label] * np.hanning(50), [8, -5])
    model = tpopt.fit_marks(recording, hidden[:8], (0.25, 0.25), rate=100)
    for form in recording, recording.T, list(recording.T), {"2": recording[:, 1], "1": recording[:, 0]}:
        found = tpopt.scan(form, model, rate=100).triggers
        assert [(round(row["time"], 1), row["label"], row["channels"]) for row in found] == [(*x, 2) for x in hidden]
    dates = pd.date_range("2024-01-01 01:00", periods=30_000, freq="10ms", tz="Europe/Berlin")
    found = tpopt.scan(pd.DataFrame(recording, dates, ["1", "2"]), model).triggers
    assert pd.Timestamp(found[0]["date"]).round("100ms") == pd.Timestamp("2024-01-01 00:00:10Z")
    stamped = {"timestamp": dates[0].timestamp() + np.arange(30_000) / 100, "1": recording[:, 0], "2": recording[:, 1]}
    assert list(tpopt.scan(stamped, model).triggers["date"]) == list(found["date"])


def test_a_lead_that_is_briefly_reversed_costs_no_beat(data):
    leads = wfdb.rdrecord(data / "ecg/100").p_signal
    beats = wfdb.rdann(str(data / "ecg/100"), "atr", sampfrom=360, sampto=29 * 360).sample / 360
    model = tpopt.fit_marks(leads[: 30 * 360], beats, (0.1, 0.1), rate=360)
    sound = tpopt.scan(leads, model, rate=360).triggers
    reversed_part = leads[900 * 360 : 912 * 360, 0]
    reversed_part[:] = 2 * np.median(reversed_part) - reversed_part
    with pytest.warns(tpopt.DataWarning, match="Channel 1, (899|90).* seems reversed"):
        found = tpopt.scan(leads, model, rate=360).triggers
    np.testing.assert_allclose(found["time"], sound["time"], atol=0.02)


def test_a_tables_clock_keeps_its_unit_its_digits_and_its_column(tmp_path):
    samples = np.random.default_rng(3).standard_normal(30_000)
    for at in 5000, 12_000, 21_000:
        samples[at : at + 50] += 20 * np.sin(np.arange(50)) * np.hanning(50)
    (tmp_path / "marks.csv").write_text("time\n50\n120\n")
    table = pd.DataFrame({"T_air": samples, "time": np.arange(30_000) * 10})
    model = tpopt.fit_marks(table, tmp_path / "marks.csv", (0, 0.5), options={"time-unit": "ms"})
    found = tpopt.scan({"T_air": samples}, model, rate=100).triggers
    np.testing.assert_allclose(found["time"], [50, 120, 210], atol=0.01)
    fast = pd.Series(samples, pd.date_range("2024-01-01", periods=30_000, freq="200ns"))
    marks = [fast.index[5000], fast.index[12_000]]
    assert len(tpopt.scan(fast, tpopt.fit_marks(fast, marks, (0, 1e-5))).triggers) == 3


def test_marks_in_noise_draw_a_warning_even_when_quiet():
    noise = np.random.default_rng(2).standard_normal(30_000)
    marks = np.arange(10, 200, 10).astype("timedelta64[s]").astype("timedelta64[ns]")
    with pytest.warns(tpopt.DataWarning, match="of 19 marks"):
        tpopt.fit_marks(noise, marks, (0.25, 0.25), rate=100, f_low=2, f_high=20, quiet=True)


@pytest.mark.parametrize(
    ("marks", "window", "message"),
    [
        ([], (0, 1), "no marks"),
        ([1, np.nan], (0, 1), "Mark 1 .* is nan"),
        (["yesterday"], (0, 1), "Mark 0 .* is 'yesterday'"),
        ({"t": [1]}, (0, 1), "Name that of the times 'time'"),
        ({"time": [1, 2], "label": ["a"]}, (0, 1), "2 times but 1 labels"),
        ([1], 2.5, "window is 2.5"),
    ],
)
def test_a_mistake_is_named(marks, window, message):
    with pytest.raises(tpopt.InputError, match=message):
        tpopt.fit_marks(np.ones(1000), marks, window, rate=100)
