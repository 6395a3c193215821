import csv
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import tpopt

LAUNCHER = Path(__file__).resolve().parents[3] / "tpopt"


@pytest.fixture(scope="session")
def data():
    if "TPOPT_DATA" not in os.environ:
        pytest.skip("TPOPT_DATA does not name the folder of reference data")
    return Path(os.environ["TPOPT_DATA"])


@pytest.fixture(scope="session")
def command():
    """Runs the command line, which is the reference for every result here."""
    return lambda *words: subprocess.run([LAUNCHER, *map(str, words), "--quiet"], check=True)


@pytest.fixture(scope="session")
def assert_as_written():
    """Holds a table to a CSV file: the same names in the same order, and the same cells."""

    def check(table, path, seconds=0):
        with path.open(newline="") as file:
            names, *rows = csv.reader(file)
        assert rows
        assert table.columns == names
        for name, cells in zip(names, zip(*rows, strict=True), strict=True):
            column = table[name]
            if column.dtype == bool:
                assert [str(value).lower() for value in column] == list(cells)
            elif name == "time" and seconds:
                np.testing.assert_allclose(column, np.array(cells, float), rtol=0, atol=seconds)
            elif column.dtype == np.float64:
                # The command line shortens a number that float32 holds.
                written = np.array(cells, float)
                np.testing.assert_array_equal(column, np.where(column == written, written, written.astype(np.float32)))
            else:
                np.testing.assert_array_equal(column, np.array(cells, column.dtype), name)

    return check


@pytest.fixture(scope="session")
def chirps():
    """Makes unit-norm chirps of 256 samples, and gives their frequencies too."""

    def make(count, seed):
        random = np.random.default_rng(seed)
        time = np.linspace(-0.5, 0.5, 256)
        frequency, sweep = random.uniform(20, 26, (count, 1)), random.uniform(0, 10, (count, 1))
        signals = np.exp(-16 * time**2) * np.cos(2 * np.pi * (frequency + sweep * time) * time)
        return signals / np.linalg.norm(signals, axis=1, keepdims=True), frequency[:, 0]

    return make


@pytest.fixture(scope="session")
def model(chirps):
    signals, frequencies = chirps(600, 0)
    parameters = {"frequency": frequencies}
    return tpopt.fit(signals, noise=0.1, parameters=parameters, calibration=20_000, options={"samples": 10_000})


@pytest.fixture(scope="session")
def observations(chirps):
    """A chirp in each of the first 1,000 rows, and noise in all 2,000."""
    rows = np.random.default_rng(2).normal(0, 0.1, (2000, 256))
    rows[:1000] += chirps(1000, 1)[0]
    return rows.astype(np.float32)
