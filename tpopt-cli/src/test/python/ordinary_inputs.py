"""For OrdinaryInputsTest, in the current folder: `write DATA` makes its inputs, and `check` reads its outputs."""

import csv
import gzip
import shutil
import sys
from datetime import UTC, datetime
from pathlib import Path

import h5py
import numpy as np
import pycbc.psd
from pycbc.filter import sigma
from pycbc.noise import noise_from_psd
from pycbc.types import TimeSeries, load_frequencyseries, load_timeseries
from pycbc.waveform import get_td_waveform
from scipy import signal

GW150914 = 1126259446
SIMULATED = 1300000000


def store(name, values, rate=4096, start=GW150914, detector="H1", libver=None, **filters):
    with h5py.File(name, "w", libver=libver) as file:
        series = file.create_dataset(detector, data=values, **filters)
        series.attrs["delta_t"] = 1 / rate
        series.attrs["start_time"] = start


def butterworth(order, corners, kind, rate=4096):
    return signal.butter(order, corners, kind, fs=rate, output="sos")


def original(data, detector):
    return data / "gwosc" / f"{detector[0]}-{detector}_LOSC_4_V2-{GW150914}-32.hdf5"


def write_strain(data):
    strain = {}
    for detector in "H1", "L1":
        with h5py.File(original(data, detector)) as file:
            strain[detector] = file["strain/Strain"][()]
    hanford = strain["H1"]
    store("plain.hdf", hanford)
    store("plain-L1.hdf", strain["L1"], detector="L1")
    store("high-passed.hdf", signal.sosfiltfilt(butterworth(8, 30, "highpass"), hanford))
    store("band-passed.hdf", signal.sosfiltfilt(butterworth(4, (35, 350), "bandpass"), hanford))
    store("causal.hdf", signal.sosfilt(butterworth(4, (35, 300), "bandpass"), hanford))
    notches = np.vstack([signal.tf2sos(*signal.iirnotch(60 * harmonic, 30, 4096)) for harmonic in (1, 2, 3)])
    store("notched.hdf", signal.sosfiltfilt(notches, hanford))
    store("whitened.hdf", TimeSeries(hanford, 1 / 4096).whiten(4, 4, remove_corrupted=False).numpy())

    store("checksummed.hdf", hanford, shuffle=True, fletcher32=True)
    store("checksummed-lzf.hdf", hanford, shuffle=True, fletcher32=True, compression="lzf")
    store("newest.hdf", hanford, libver="latest", compression="gzip")
    with h5py.File("growable.hdf", "w", libver="v110") as file:
        file.create_dataset("both", data=list(strain.values()), chunks=(1, 2048), maxshape=(2, None))
    shutil.copyfile(original(data, "H1"), "injected.hdf5")
    with h5py.File("injected.hdf5", "r+") as file:
        file["quality/injections/Injmask"][15:18] = 22
    write_spectra({name: TimeSeries(values, 1 / 4096).psd(4) for name, values in strain.items()})


def write_spectra(spectra):
    for detector, psd in spectra.items():
        psd.save(f"{detector}.txt")
    table = np.column_stack([spectra["H1"].sample_frequencies, spectra["L1"], spectra["H1"]])
    np.savetxt("table.dat", table, delimiter="\t", header="Freq (Hz)\tLIGO_Livingston_PSD\tLIGO_Hanford_PSD")
    with h5py.File("calculated.hdf", "w") as file:
        file.attrs["dynamic_range_factor"] = pycbc.DYN_RANGE_FAC
        for detector, psd in spectra.items():
            file[f"{detector}/psds/0"] = (psd.numpy() * pycbc.DYN_RANGE_FAC**2).astype(np.float32)
            file[f"{detector}/psds/0"].attrs["delta_f"] = psd.delta_f
            file[f"{detector}/start_time"] = [GW150914]
            file[f"{detector}/end_time"] = [GW150914 + 32]
    with h5py.File("gwpy.hdf5", "w") as file:
        file["H1:Strain"] = np.sqrt(spectra["H1"].numpy())
        file["H1:Strain"].attrs.update({"x0": 0, "dx": spectra["H1"].delta_f, "xunit": "Hz"})


def write_mergers():
    rate, length = 1024, 96 * 1024
    psd = pycbc.psd.aLIGOZeroDetHighPower(length // 2 + 1, rate / length, 9)
    psd.save("design.txt")
    noise = noise_from_psd(length, 1 / rate, pycbc.psd.interpolate(psd, 1 / 16), seed=4).numpy()

    def merger(snr, **binary):
        """Its peak is at 80 s."""
        plus, _ = get_td_waveform(approximant="IMRPhenomXPHM", delta_t=1 / 4096, f_lower=15, **binary)
        wave = signal.resample_poly(plus.numpy(), 1, 4)
        placed = np.zeros(length)
        placed[80 * rate - np.argmax(abs(wave)) :][: len(wave)] = wave
        return snr * placed / sigma(TimeSeries(placed, 1 / rate), psd, 20)

    def simulated(name, values):
        store(name, values, rate, SIMULATED)

    simulated("no-noise.hdf", merger(20, mass1=35, mass2=32))
    for snr in 40, 100, 300, 900:
        simulated(f"precessing-{snr}.hdf", noise + merger(snr, mass1=42, mass2=15, spin1x=0.6, inclination=1.1))
    recorded = noise + merger(13, mass1=35, mass2=32)
    seconds = np.arange(length) / rate
    kept = (seconds < 10) | (seconds >= 50)
    simulated("gap-filtered.hdf", signal.sosfiltfilt(butterworth(8, 15, "highpass", rate), recorded * kept))
    simulated("gap-bridged.hdf", np.interp(seconds, seconds[kept], recorded[kept]))


def write_heartbeats(data):
    lead = np.load(data / "ecg" / "mitdb100_MLII_360Hz_mV.npy").astype(float)
    with (data / "ecg" / "mitdb100_beats.csv").open() as file:
        beats = np.array([int(row["sample"]) for row in csv.DictReader(file)])
    end = 300 * 360
    np.save("beats.npy", [lead[beat - 90 : beat + 150] for beat in beats[(beats > 2 * end) & (beats < 3 * end)]])
    np.savetxt("beats.txt", beats[beats < end] / 360)
    np.save("ecg-filtered.npy", signal.sosfiltfilt(butterworth(4, (0.5, 40), "bandpass", 360), lead[:end]))

    # A chest strap at 130 Hz, which lost one packet.
    worn = np.rint(1000 * signal.resample_poly(lead[:end], 130, 360))
    arrived = np.delete(np.arange(len(worn)), slice(20_000, 20_073))
    clocks = {
        "seconds": ("time", lambda i: i / 130),
        "ms": ("timestamp", lambda i: 1_750_000_000_000 + i * 1000 // 130),
        "ns": ("timestamp [ns]", lambda i: 1_750_000_000 * 10**9 + i * 10**9 // 130),
        "dates": ("timestamp", lambda i: f"{datetime.fromtimestamp(1.75e9 + i / 130, UTC):%Y-%m-%d %H:%M:%S.%f}"[:-3]),
    }
    for name, (heading, stamp) in clocks.items():
        with Path(f"ecg-{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([(heading, "ecg"), *((stamp(int(i)), int(worn[i])) for i in arrived)])
    lossy = np.column_stack([np.arange(end) / 360, lead[:end]])[np.random.default_rng(1).random(end) > 0.02]
    np.savetxt("ecg-lossy.csv", lossy, fmt="%.5f", delimiter=",", header="time,ecg", comments="")


def check():
    text = load_frequencyseries("psd.txt")
    for name in "psd.hdf", "psd.npy":
        assert load_frequencyseries(name) == text, name
    assert np.array_equal(np.loadtxt("psd.csv", delimiter=",")[:, 1], text.numpy())
    theirs = load_timeseries("sim.hdf", group="H1/1000").psd(2)
    assert 0.8 < np.median(text.numpy()[60:800] / theirs.numpy()[60:800]) < 1.25
    with h5py.File("searched.hdf") as file:
        assert 1000 < file["H1/start_time"][0] < file["H1/end_time"][0] < 1032
    with gzip.open("triggers.tsv.gz", "rt") as file:
        assert max(float(row["snr"]) for row in csv.DictReader(file, delimiter="\t")) > 9


if sys.argv[1] == "write":
    write_strain(Path(sys.argv[2]))
    write_mergers()
    write_heartbeats(Path(sys.argv[2]))
else:
    check()
