"""Writes frames and WAV files with their real writers, and lists what each channel holds, for BinaryWritersTest."""

import ctypes
import multiprocessing
import sys
import wave
from pathlib import Path

import gwframe
import lal
import lalframe
import numpy as np
import soundfile
from gwframe.types import Compression
from scipy.io import wavfile

FOLDER = Path(sys.argv[1])
GPS = 1126259446
RATE = 1000
# By their codes in a frame.
TYPES = {0: "i1", 1: "i2", 2: "f8", 3: "f4", 4: "i4", 5: "i8", 9: "u2", 10: "u4", 11: "u8", 12: "u1"}


def samples(dtype, seed=0):
    """A second that has noise over the type's whole range, a constant run, and small steps."""
    random = np.random.default_rng(seed)
    if dtype[0] == "f":
        values = (1e-21 * random.standard_normal(RATE)).astype(dtype)
    else:
        limits = np.iinfo(dtype)
        values = random.integers(limits.min, limits.max, RATE, dtype, endpoint=True)
    values[100:500] = values[100]
    values[500:] = 50 + np.cumsum(random.integers(-1, 2, RATE - 500))
    return values


def expect(writer, cases):
    """Each case is a file, a channel, its start, its rate and its samples."""
    for index, case in enumerate(cases):
        np.asarray(case[4], ">f8").tofile(FOLDER / f"{writer}-{index}.f8")
    (FOLDER / f"{writer}.cases").write_text("".join(" ".join(map(str, case[:4])) + "\n" for case in cases))


def lal_series(kind, name, values, start):
    series = getattr(lal, f"Create{kind}TimeSeries")(name, start, 0, 1 / RATE, lal.DimensionlessUnit, len(values))
    series.data.data[:] = values
    return series


def lalframe_files(version):
    # Looking in the extension module finds the functions of the libraries that it loaded.
    library = ctypes.CDLL(lalframe._lalframe.__file__)
    library.FrLibSetVersion(version)
    # A simulated waveform starts before its merger, at time 0.
    channels = [case for start in (GPS, -3) for case in lalframe_channels(version, start)]
    expect(f"lalframe-{version}", [*channels, *lalframe_compressions(version, library)])

    frame = lalframe.FrameNew(GPS, 4, "test", 0, 0, 0)
    noise = np.random.default_rng(0).standard_normal(4 * RATE)
    lalframe.FrameAddREAL8TimeSeriesProcData(frame, lal_series("REAL8", "H1:STRAIN", noise, GPS))
    spectrum = lal.CreateREAL8FrequencySeries("H1:STRAIN_PSD", GPS, 0, 1, lal.DimensionlessUnit, 8)
    spectrum.data.data[:] = 1
    lalframe.FrameAddREAL8FrequencySeriesProcData(frame, spectrum, 0)
    lalframe.FrameWrite(frame, str(FOLDER / f"with-spectrum-{version}.gwf"))


def lalframe_channels(version, start):
    """Each class of channel, late in a frame that starts within a second, as LALFrame reads it back."""
    path = FOLDER / f"classes-{version}-{start}.gwf"
    frame = lalframe.FrameNew(start + 0.25, 2, "test", 0, 0, 0)
    kinds = {}
    for kind, dtype in dict(INT2="i2", INT4="i4", REAL4="f4", REAL8="f8").items():
        for holder in "Proc", "Adc", "Sim":
            name = f"V1:{kind}-{holder}"
            kinds[name] = kind
            add = getattr(lalframe, f"FrameAdd{kind}TimeSeries{holder}Data")
            add(frame, lal_series(kind, name, samples(dtype), start + 0.625))
    lalframe.FrameWrite(frame, str(path))
    assert path.read_bytes()[5] == version
    for name, kind in kinds.items():
        series = getattr(lalframe, f"FrFileRead{kind}TimeSeries")(lalframe.FrFileOpenURL(str(path)), name, 0)
        yield path.name, name, float(series.epoch), RATE, series.data.data.copy()


def lalframe_compressions(version, library):
    """Every type under every request for compression. FrameL stores a type otherwise if the request does not suit."""

    def call(name, *arguments):
        function = getattr(library, f"XLALFrameU{name}")
        function.restype = ctypes.c_void_p
        kinds = {int: ctypes.c_long, float: ctypes.c_double}
        return ctypes.c_void_p(function(*(kinds.get(type(value), lambda same: same)(value) for value in arguments)))

    path = FOLDER / f"compressions-{version}.gwf"
    frame = call("FrameHAlloc", b"test", float(GPS), 0.0, 1.0, 0)
    stored = set()
    for code, dtype in TYPES.items():
        for request in 0, 1, 3, 6, 8:
            name, values = f"H1:{dtype}-{request}", samples(dtype)
            channel = call("FrProcChanAlloc", name.encode(), 1, 0, code, RATE)
            ctypes.memmove(call("FrChanVectorQueryData", channel), values.ctypes.data, values.nbytes)
            call("FrChanVectorSetDx", channel, 1 / RATE)
            call("FrChanVectorSetStartX", channel, 0.5)
            call("FrChanVectorCompress", channel, request)
            stored.add(library.XLALFrameUFrChanVectorQueryCompress(channel) & 0xFF)
            call("FrameHFrChanAdd", frame, channel)
            yield path.name, name, GPS + 0.5, RATE, values
    assert stored >= {0, 1, 3, 5, 8}, stored
    stream = call("FrFileOpen", bytes(path), b"w")
    call("FrameHWrite", stream, frame)
    call("FrFileClose", stream)


def framecpp_files():
    for compression in Compression:
        if compression in (Compression.BEST_COMPRESSION, Compression.ZERO_SUPPRESS_OTHERWISE_GZIP):
            continue
        for holder in "proc", "adc", "sim":
            path = FOLDER / f"{compression.name}-{holder}.gwf"
            with gwframe.FrameWriter(path, compression) as writer:
                for second in range(3):
                    channels = {f"L1:{dtype}": samples(dtype, second) for dtype in TYPES.values()}
                    writer.write(channels, GPS + second, RATE, channel_type=holder)
            for dtype in TYPES.values():
                whole = np.concatenate([samples(dtype, second) for second in range(3)])
                yield path.name, f"L1:{dtype}", GPS, RATE, whole

    # The first frame is invalid for a sixteenth of its second, and the next altogether.
    values = np.ma.masked_array(np.arange(192.0), np.isin(np.arange(192) // 4, [3, *range(16, 32)]))
    with gwframe.FrameWriter(FOLDER / "invalid.gwf") as writer:
        for second, part in enumerate(values.reshape(3, 64)):
            writer.write({"H1:ADC": part}, GPS + second, 64, channel_type="adc", aux_mask=True)
    yield "invalid.gwf", "H1:ADC", GPS, 64, values.filled(np.nan)

    # Longer than every buffer of the reader.
    long = np.random.default_rng(0).standard_normal(64 * 4096)
    gwframe.write(FOLDER / "long.gwf", {"H1:LONG": long}, GPS, 4096, name="H1")
    yield "long.gwf", "H1:LONG", GPS, 4096, long


def wav_files():
    """Each file's samples as SciPy reads them, scaled to run from -1 to 1."""
    sound = np.random.default_rng(0).uniform(-1, 1, (12001, 3))
    for dtype in "u1", "i2", "i4", "i8", "f4", "f8":
        wavfile.write(FOLDER / f"scipy-{dtype}.wav", 44100, samples(dtype))
    for width in 1, 2, 3, 4:
        with wave.open(str(FOLDER / f"wave-{width}.wav"), "wb") as file:
            file.setparams((1, width, 8000, 0, "NONE", ""))
            file.writeframes(np.random.default_rng(width).bytes(101 * width))
    for container, endian in ("WAV", "LITTLE"), ("WAV", "BIG"), ("WAVEX", "LITTLE"), ("RF64", "LITTLE"):
        for subtype in "PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE":
            soundfile.write(FOLDER / f"{container}-{endian}-{subtype}.wav", sound, 96000, subtype, endian, container)
    for path in sorted(FOLDER.glob("*.wav")):
        rate, values = wavfile.read(path)
        if values.dtype.kind != "f":
            values = values / 2.0 ** (8 * values.itemsize - 1) - (values.dtype.kind == "u")
        for channel, column in enumerate(values.reshape(len(values), -1).T, 1):
            yield path.name, channel, 0, rate, column


# FrameL builds its dictionary once, for the version that is set then, so each version needs a process.
for frame_version in 6, 8:
    process = multiprocessing.get_context("fork").Process(target=lalframe_files, args=[frame_version])
    process.start()
    process.join()
    assert process.exitcode == 0
expect("framecpp", list(framecpp_files()))
expect("wav", list(wav_files()))
