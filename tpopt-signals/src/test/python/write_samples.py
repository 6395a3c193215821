"""Writes files with the real NumPy, h5py, PyCBC, GWpy and exporter, for RealWritersTest to read back."""

import gzip
import runpy
import sys
from pathlib import Path

import h5py
import numpy as np
from astropy.units import Quantity
from gwpy.frequencyseries import FrequencySeries as GwpySpectrum
from gwpy.timeseries import TimeSeries as GwpySeries
from gwpy.timeseries import TimeSeriesDict
from pycbc import DYN_RANGE_FAC
from pycbc.types import FrequencySeries, TimeSeries
from pycbc.waveform import get_td_waveform
from tpopt_export.cli import main

GPS = 1126259446
out = Path(sys.argv[1])

# Samples.whole(row, column) in Java.
rows, columns = np.indices((37, 50))
whole = (rows * rows * 7 + columns * columns * 3 + rows * columns) % 101
# Samples.strain(index) in Java.
strain = 1e-21 * ((np.arange(8192) ** 2 * 37 % 1009) - 504.0)


def matrices():
    for code in ["f2", "f4", "f8", "g", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"]:
        for order, name in zip("<>", ["little", "big"], strict=True):
            array = whole.astype(np.dtype(code).newbyteorder(order))
            # Only x86 has the long double that TpopT reads.
            if code != "g" or np.finfo(np.longdouble).nmant == 63:
                np.save(out / f"matrix-{code}-{name}-c.npy", array)
                np.save(out / f"matrix-{code}-{name}-f.npy", np.asfortranarray(array))
            if code != "g":
                with h5py.File(out / f"matrix-{code}-{name}.h5", "w") as file:
                    file["deep/down/x"] = array
    for version in (2, 3):
        with (out / f"matrix-version-{version}.npy").open("wb") as file:
            np.lib.format.write_array(file, whole, (version, 0))
    np.save(out / "matrix-images-c.npy", whole.reshape(37, 5, 10))
    np.save(out / "matrix-images-f.npy", np.asfortranarray(whole.reshape(37, 5, 1, 10)))
    np.savez(out / "matrix-stored.npz", whole)
    np.savez_compressed(out / "matrix-labelled.npz", x=np.asfortranarray(whole), labels=np.arange(37), name="a")
    np.savetxt(out / "matrix-spaced.txt.gz", whole, header="made by\nsavetxt")
    storage = {
        "rows": {"chunks": (5, 50), "compression": "gzip", "shuffle": True, "fletcher32": True},
        "tiles": {"chunks": (8, 16), "compression": "lzf"},
        "growing": {"chunks": (4, 7), "maxshape": (None, 50)},
    }
    for name, settings in storage.items():
        for version in ("earliest", "v110"):
            with h5py.File(out / f"matrix-{name}-{version}.h5", "w", libver=(version, "v110")) as file:
                file.create_dataset("x", data=whole, **settings)
    with h5py.File(out / "matrix-cubes.h5", "w") as file:
        file.create_dataset("x", data=whole.reshape(37, 5, 10), chunks=(8, 2, 3))
    with h5py.File(out / "matrix-user-block.h5", "w", userblock_size=512) as file:
        file["x"] = whole
    for name in ("matrix-f4-little-c.npy", "matrix-f4-little.h5"):
        (out / f"{name}.gz").write_bytes(gzip.compress((out / name).read_bytes()))


def refusals():
    np.savez(out / "two.npz", train=whole + 1, test=whole)
    with h5py.File(out / "two.h5", "w") as file:
        file["train"], file["test"] = whole + 1, whole
    np.save(out / "complex.npy", whole * 1j)
    np.save(out / "objects.npy", np.array([[1], [1, 2]], dtype=object))
    np.save(out / "records.npy", np.zeros(3, dtype=[("t", "f8"), ("h", "f8")]))
    FrequencySeries(strain, delta_f=0.25).save(str(out / "spectrum.hdf"))
    with h5py.File(out / "boastful.h5", "w") as file:
        file.create_dataset("x", (1 << 26, 2048), "f4", chunks=(1, 2048), compression="gzip")[0] = 1
    with h5py.File(out / "nested.h5", "w") as file:
        file["/".join("g" * 40)] = whole
    with h5py.File(out / "looped.h5", "w") as file:
        file["g/x"] = whole
        file["g/again"] = file["g"]
        file["broken"] = h5py.SoftLink("/nowhere")


def recordings():
    for rate in (2048, 1000):
        series = TimeSeries(strain, delta_t=1 / rate, epoch=GPS)
        for ending in ("hdf", "npy", "txt"):
            series.save(str(out / f"pycbc-{rate}.{ending}"))
    TimeSeries(strain, delta_t=0.0004882812500000001, epoch=GPS).save(str(out / "pycbc-2048.rounded.hdf"))
    TimeSeries(strain, delta_t=1 / 2048, epoch=GPS, dtype=np.float32).save(str(out / "pycbc-2048.single.hdf"))
    for detector in ("H1", "L1"):
        for start in (GPS, GPS + 100):
            TimeSeries(strain, delta_t=1 / 2048, epoch=start).save(str(out / "mlgwsc.hdf"), group=f"{detector}/{start}")
    names = ["H1:LDAS-STRAIN", "L1:LDAS-STRAIN"]
    channels = {name: GwpySeries(strain, t0=GPS, sample_rate=2048, name=name, channel=name) for name in names}
    TimeSeriesDict(channels).write(out / "gwpy.hdf5")
    channels[names[0]].write(out / "gwpy.csv")
    for unit in ("ns", "us", "ms", "min", "h", "d"):
        times = Quantity(8 + np.arange(len(strain)) / 2048, "s").to(unit)
        GwpySeries(strain, x0=times[0], dx=times[1] - times[0], xunit=unit, name="x").write(out / f"gwpy-{unit}.hdf5")
    for storage, settings in {"plain": {}, "chunked": {"chunks": True}}.items():
        for version in ("earliest", "latest"):
            with h5py.File(out / f"unwritten-{storage}-{version}.hdf5", "w", libver=version) as file:
                file.create_dataset("strain/Strain", data=strain).attrs.update(Xstart=GPS, Xspacing=1 / 1024)
                file["quality/simple/DQmask"] = [3, 1, 3, 3, 3, 3, 3, 3]
                file.create_dataset("quality/simple/DQShortnames", (7,), "S10", **settings)
                file.create_dataset("quality/injections/Injmask", (8,), "u4", **settings)
    with h5py.File(out / "nameless.hdf5", "w") as file:
        file.create_dataset("strain/Strain", data=strain).attrs.update(Xstart=GPS, Xspacing=1 / 1024)
        file["quality/injections/Injmask"] = [31, 30, 31, 31, 31, 31, 31, 31]
        file["quality/injections/InjShortnames"] = np.zeros(0, "S10")
    with h5py.File(out / "gwosc.hdf5", "w") as file:
        samples = file.create_dataset("strain/Strain", data=strain, chunks=(300,), compression="gzip", fletcher32=True)
        samples.attrs.update(Xstart=GPS, Xspacing=1 / 1024)
        file["meta/Detector"] = "L1"
        file["quality/simple/DQShortnames"] = np.array([b"DATA", b"CBC_CAT1", b"CBC_CAT2"])
        file["quality/simple/DQmask"] = np.array([7, 7, 5, 7, 3, 7, 7, 0], dtype=np.uint32)
        file["quality/simple/DQmask"].attrs.update(Xstart=GPS, Xspacing=1.0)


def spectra():
    power = 1e-46 * (np.arange(8192) * 37 % 1009)
    series = FrequencySeries(power, delta_f=0.25)
    for ending in ("hdf", "npy", "txt"):
        series.save(str(out / f"psd-pycbc.{ending}"))
    series.save(str(out / "psd-deep.hdf"), group="H1/psds/0")
    table = np.column_stack([series.sample_frequencies.numpy(), np.where(power > 0, power, np.inf)])
    np.save(out / "psd-big-endian.npy", table.astype(">f8"))
    np.save(out / "psd-fortran.npy", np.asfortranarray(table))
    np.savetxt(out / "psd-headed.csv.gz", table, delimiter=",", header="frequency,power", comments="")
    (out / "psd-npy.gz").write_bytes(gzip.compress((out / "psd-fortran.npy").read_bytes()))
    with h5py.File(out / "psd-among-others.h5", "w") as file:
        file["strain"] = strain
        file.create_dataset("psd", data=table[:, 1].astype(">f8")).attrs["delta_f"] = np.float32(0.25)
    with h5py.File(out / "psd-unwritten-chunk.h5", "w") as file:
        file.create_dataset("psd", power.shape, "f8", chunks=(1,)).attrs["delta_f"] = 0.25
        file["psd"][1:] = power[1:]
    np.save(out / "asd-single.npy", np.sqrt(table, where=[False, True], out=table.copy()).astype("f4"))
    for detector in ("H1", "L1"):
        series.save(str(out / "two-psds.hdf"), group=detector)
    for ending in ("hdf", "npy", "txt"):
        (series * 1j).save(str(out / f"complex-series.{ending}"))


def run_pycbc(program, *arguments):
    sys.argv = [str(Path(sys.executable).with_name(program)), *map(str, arguments)]
    runpy.run_path(sys.argv[0], run_name="__main__")


def published_spectra():
    """Each gives 1e-46 f for H1 from 20 Hz, but for the segments of PyCBC's programs."""
    hertz = np.arange(20, 100, 0.5)
    power = GwpySpectrum(1e-46 * hertz, f0=20, df=0.5, name="H1:STRAIN", unit="strain2/Hz")
    for ending in ("hdf5", "txt", "csv"):
        power.write(out / f"gwpy-power.{ending}")
    (power**0.5).write(out / "gwpy-amplitude.hdf5")
    uneven = np.geomspace(20, 100, 50)
    GwpySpectrum(1e-46 * uneven, frequencies=uneven, name="H1:STRAIN").write(out / "gwpy-uneven.hdf5", attrs={})
    for detector, levels in (("H1", (1, 3)), ("L1", (4,))):
        # pycbc_calculate_psd needs frames and a segment file, so only its last step is repeated here.
        with h5py.File(out / f"calculated-{detector}.hdf", "w") as file:
            for segment, level in enumerate(levels):
                scaled = np.float32(level * 1e-46 * DYN_RANGE_FAC**2 * (1 + np.arange(200)))
                file.create_dataset(f"{detector}/psds/{segment}", data=scaled).attrs.update(epoch=GPS, delta_f=0.5)
            file[f"{detector}/start_time"] = file[f"{detector}/end_time"] = np.full(len(levels), GPS, np.uint32)
            file.attrs.update(low_frequency_cutoff=20.0, dynamic_range_factor=DYN_RANGE_FAC)
    calculated = [out / "calculated-H1.hdf", out / "calculated-L1.hdf"]
    run_pycbc("pycbc_merge_psds", "--psd-files", *calculated, "--output-file", out / "merged.hdf")
    averages = [f"{detector}:{out}/average-{detector}.hdf" for detector in ("H1", "L1")]
    run_pycbc("pycbc_average_psd", "--input-files", *calculated, "--time-avg-file", *averages)


def stamped():
    milliseconds = np.delete(np.rint(np.arange(1000) / 0.13).astype(np.int64), slice(500, 573))
    rows = np.delete(np.arange(1000.0), slice(500, 573))
    np.save(out / "stamped-table.npy", np.c_[1000 * GPS + milliseconds, rows])
    np.savez(out / "stamped-vectors.npz", lead=rows, timestamp_ms=1000 * GPS + milliseconds)
    np.savez(out / "stamped-dates.npz", lead=rows, when=(1000 * GPS + milliseconds).astype("M8[ms]").astype("M8[ns]"))
    with h5py.File(out / "stamped-table.h5", "w") as file:
        file["lead"] = np.c_[GPS + milliseconds / 1000, rows]
    with h5py.File(out / "stamped-vectors.h5", "w") as file:
        file["run/lead"] = rows
        file.create_dataset("run/time", data=1000 * (1000 * GPS + milliseconds)).attrs["units"] = "microseconds"


def waveforms():
    (out / "waveforms").mkdir()
    for number, ending in ((1, "hdf"), (2, "npy"), (10, "txt")):
        mass = 28 + 2 * number
        plus, _ = get_td_waveform(approximant="IMRPhenomD", mass1=mass, mass2=30, delta_t=1 / 1024, f_lower=25)
        plus.save(str(out / "waveforms" / f"wave{number}.{ending}"))
        plus.save(str(out / "waveforms.hdf"), group=f"wave{number}")
        plus.numpy().astype("<f4").tofile(out / f"wave{number}.raw")
    assert main(["--count", "3", "--seed", "5", "-o", str(out / "export.hdf")]) == 0
    with h5py.File(out / "export.hdf") as file:
        file["signals"][()].astype("<f4").tofile(out / "export.raw")
        file["parameters/spin2y"][()].astype("<f4").tofile(out / "spin2y.raw")
    (out / "future.hdf").write_bytes((out / "export.hdf").read_bytes())
    with h5py.File(out / "future.hdf", "r+") as file:
        file.attrs["format_version"] = 3


matrices()
refusals()
recordings()
spectra()
published_spectra()
stamped()
waveforms()
