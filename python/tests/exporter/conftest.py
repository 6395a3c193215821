import h5py
import numpy as np
import pytest
from pycbc.filter import match
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.types import TimeSeries
from pycbc.waveform import get_fd_waveform
from scipy.interpolate import CubicSpline

from tpopt_export.cli import main

# Seconds in which waveforms are compared.
PERIOD = 32


class Export:
    """A run of the exporter: its status, what it said, and what it wrote."""

    def __init__(self, path, status, said):
        self.status, self.said = status, said
        if status == 0:
            with h5py.File(path) as file:
                self.rate = file.attrs["sample_rate"]
                self.frequencies = file["frequencies"][()] if "frequencies" in file else None
                self.rows = file["signals" if self.frequencies is None else "spectra"][()].astype(float)
                self.harmonics = file["harmonics"][()].astype(float) if "harmonics" in file else None
                self.columns = {name: column[()] for name, column in file["parameters"].items()}

    def binary(self, row=0):
        return {name: column[row] for name, column in self.columns.items() if name != "mchirp"}

    def spectrum(self, row=0):
        padded = np.zeros(round(PERIOD * self.rate))
        if self.frequencies is None:
            padded[: self.rows.shape[1]] = self.rows[row]
            return TimeSeries(padded, delta_t=1 / self.rate).to_frequencyseries()
        hertz = np.fft.rfftfreq(len(padded), 1 / self.rate)
        curves = CubicSpline(self.frequencies, self.rows[row].reshape(2, -1), axis=1, extrapolate=False)(hertz)
        amplitude, phase = np.nan_to_num(curves)
        return TimeSeries(np.fft.irfft(amplitude * np.exp(1j * phase)), delta_t=1 / self.rate).to_frequencyseries()

    def match(self, approximant, row=0, f_lower=20, ligo=True):
        """With PyCBC's whole waveform, above the export's Nyquist frequency too."""
        whole, _ = get_fd_waveform(approximant=approximant, delta_f=1 / PERIOD, f_lower=f_lower, **self.binary(row))
        ours = self.spectrum(row)
        for series in (whole, ours):
            series.resize(2048 * PERIOD + 1)
        noise = aLIGOZeroDetHighPower(len(whole), 1 / PERIOD, 10) if ligo else None
        return match(ours, whole, noise, f_lower, subsample_interpolation=True)[0]


@pytest.fixture
def run(tmp_path, capsys):
    def run(arguments, *more):
        output = tmp_path / "export.hdf"
        status = main(["-o", str(output), *arguments.split(), *map(str, more)])
        return Export(output, status, capsys.readouterr().err)

    return run
