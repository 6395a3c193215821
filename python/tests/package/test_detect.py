import gc
import threading
import weakref

import numpy as np
import pandas as pd
import pytest

import tpopt
from tpopt import _arrays


def test_it_finds_recovers_and_measures_unseen_signals(model, observations, chirps):
    signals, frequencies = chirps(1000, 1)
    found = model.detect(observations, recovered=True)
    assert found["detected"][:1000].mean() > 0.99
    assert 2 <= found["detected"][1000:].sum() <= 22
    assert np.sum(found.recovered[:1000] * signals, axis=1).mean() > 0.97
    np.testing.assert_allclose(found["correlation"], np.sum(found.recovered * observations, axis=1), atol=1e-4)
    assert np.corrcoef(found["frequency"][:1000], frequencies)[0, 1] > 0.9
    np.testing.assert_array_equal(found[found["detected"]].recovered, found.recovered[found["detected"]])
    assert found.threshold == model.threshold(0.01)


@pytest.mark.parametrize("scale", [1, 1e-21])
def test_the_table_is_the_command_lines(model, observations, scale, tmp_path, command, assert_as_written, capsys):
    rows = observations.astype(float) * scale
    np.save(tmp_path / "rows.npy", rows)
    model.save(tmp_path / "model.tpopt")
    outputs = ["-o", tmp_path / "found.csv", "--recovered", tmp_path / "signals.npy"]
    command("detect", tmp_path / "model.tpopt", tmp_path / "rows.npy", "--false-alarm", 0.05, *outputs)
    for given in rows, tmp_path / "rows.npy":
        found = tpopt.load(tmp_path / "model.tpopt").detect(given, false_alarm=0.05, recovered=True)
        assert_as_written(found, tmp_path / "found.csv")
        np.testing.assert_array_equal(found.recovered, np.load(tmp_path / "signals.npy"))
    assert found.noise == pytest.approx(0.1 * scale, rel=0.02, abs=0)
    assert ("The noise is estimated" in capsys.readouterr().err) == (scale != 1)


def test_a_fit_is_the_command_lines(chirps, observations, tmp_path, command):
    np.save(tmp_path / "examples.npy", chirps(200, 3)[0])
    np.save(tmp_path / "negatives.npy", np.random.default_rng(4).normal(0, 0.2, (3000, 256)))
    flags = ["--noise", 0.2, "--budget", 5, "--seed", 7, "--kernel", "wendland", "--set", "samples=2000"]
    command("fit", tmp_path / "examples.npy", *flags, "--negatives", tmp_path / "negatives.npy", "-o", tmp_path / "m")
    ours = tpopt.fit(
        np.load(tmp_path / "examples.npy"),
        0.2,
        budget=5,
        seed=7,
        kernel="wendland",
        negatives=np.load(tmp_path / "negatives.npy"),
        options={"samples": 2000},
        threads=1,
    )
    theirs = tpopt.load(tmp_path / "m")
    assert ours.threshold(0.05) == theirs.threshold(0.05)
    assert (ours.info["innerProducts"], ours.info["provenance"]["kernel"]) == (5, "wendland")
    np.testing.assert_array_equal(ours.detect(observations)["score"], theirs.detect(observations)["score"])


def test_any_storage_of_an_array_gives_the_same_scores(model, observations, tmp_path, monkeypatch):
    # Whole numbers, which every type below holds exactly.
    rows = np.round(100 * observations[:300])
    expected = model.detect(rows, noise=10)["score"]
    np.save(tmp_path / "rows.npy", rows)
    forms = [
        *(rows.astype(dtype) for dtype in (">f4", ">f8", "f2", "f8", "g", "i1", "i2", "i4", "i8")),
        np.asfortranarray(rows),
        np.repeat(rows, 2, axis=1)[:, ::2],
        np.load(tmp_path / "rows.npy", mmap_mode="r"),
        np.frombuffer(b"x" + rows.tobytes(), np.float32, offset=1).reshape(rows.shape),
        rows.reshape(-1, 16, 16),
        rows.tolist(),
        pd.DataFrame(rows),
        pd.DataFrame(rows).convert_dtypes(),
    ]
    for form in forms:
        np.testing.assert_array_equal(model.detect(form, noise=10)["score"], expected)
    assert model.detect(rows[7], noise=10)["score"] == pytest.approx([expected[7]], rel=1e-5)
    # An array of gigabytes comes to Java in several buffers, which may end within a row.
    whole = model.detect(rows, noise=10, recovered=True)
    monkeypatch.setattr(_arrays, "_BUFFER_BYTES", 1000)
    for form in rows, rows.astype(float):
        cut = model.detect(form, noise=10, recovered=True)
        pd.testing.assert_frame_equal(cut.to_pandas(), whole.to_pandas())
        np.testing.assert_array_equal(cut.recovered, whole.recovered)


def test_the_labels_of_a_row_are_no_clock(model, observations):
    frame = pd.DataFrame(observations[:2], columns=np.geomspace(400, 700, observations.shape[1]))
    assert model.detect(frame.iloc[1], noise=0.1)[0]["score"] == model.detect(observations[1], noise=0.1)[0]["score"]


def test_java_keeps_no_array(model, observations):
    rows = observations.copy()
    alive = weakref.ref(rows)
    gc.disable()
    try:
        found = model.detect(rows)
        del rows
        for thread in threading.enumerate():
            if thread.name == "tpopt":
                thread.join()
        assert alive() is None
    finally:
        gc.enable()
    assert len(found) == 2000


def test_the_remedy_for_a_turned_array_works(model, observations):
    with pytest.raises(tpopt.InputError, match=r'options=\{"layout": "columns"\}'):
        model.detect(observations.T)
    turned = model.detect(observations.T, options={"layout": "columns"})
    np.testing.assert_array_equal(turned["score"], model.detect(observations)["score"])


def test_a_path_follows_the_working_folder(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model.save("é model.tpopt")
    assert (tmp_path / "é model.tpopt").exists()
    assert tpopt.load("é model.tpopt").info == model.info


def with_nan(rows):
    rows = rows.copy()
    rows[[1500, 1999], 3] = np.nan
    return rows


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x: m.detect(with_nan(x)), "observations: row 1500, sample 3 is NaN"),
        (lambda m, x: m.detect(np.ma.masked_invalid(with_nan(x))), "row 1500, sample 3 is NaN"),
        (lambda m, x: m.detect(list(np.ma.masked_greater(x, 0))), "row 0, sample .* is NaN"),
        (lambda m, x: m.detect(x[:, :100]), "each row has 100 samples, but the model expects 256"),
        (lambda m, x: m.detect(x[:0]), r"the shape \(0, 256\)"),
        (lambda m, x: m.detect(x * 1j), "must be real numbers"),
        (lambda m, x: m.detect(None), "not a NoneType"),
        (lambda m, x: m.detect([[1, 2], [3]]), "unequal length"),
        (lambda m, x: m.detect(x, false_alarm=1e-9), "false_alarm"),
        (lambda m, x: m.detect(x, noise=-1), "noise is -1"),
        (lambda m, x: m.detect("absent.npy"), "absent.npy does not exist"),
        (lambda m, x: m.save("absent/model.tpopt"), "there is no folder"),
        (lambda m, x: tpopt.load(__file__), "is not a TpopT model"),
        (lambda m, x: tpopt.fit(x[:3]), "examples holds 3 examples"),
        (lambda m, x: tpopt.fit(x, preset="best"), "one of 'default', 'paper'"),
        (lambda m, x: tpopt.fit(x, parameters={"mass": [1, 2]}), "2000 finite numbers"),
        (lambda m, x: tpopt.fit(x, options={"sampels": 5}), r"option 'sampels' \(from options\)"),
        (lambda m, x: tpopt.fit(x, threads=0), "threads is 0"),
        (lambda m, x: tpopt.scan(x[0], m, rate=1), "fit_for_scan"),
    ],
)
def test_a_mistake_is_named(model, observations, mistake, message):
    with pytest.raises(tpopt.InputError, match=message):
        mistake(model, observations)


def test_an_unknown_keyword_is_refused(model, observations):
    with pytest.raises(TypeError, match="'threads'"):
        model.detect(observations, threads=1)
