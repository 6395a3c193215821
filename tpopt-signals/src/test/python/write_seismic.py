"""Writes seismic files into a folder, and lists in KIND.cases the traces that each should give.

A line has the file, the trace's id, its start in microseconds, its rate, and the file of its samples as float64.
"""

import gzip
import itertools
import os
import struct
import sys
import warnings
from pathlib import Path

import numpy as np
import pymseed
from obspy import Stream, Trace, UTCDateTime, read

START = UTCDateTime("2013-02-17T02:53:56.123456")
RECORD = 512
random = np.random.default_rng(15)
numbers = itertools.count()


def trace(name="NZ.WVZ.10.HHZ", rate=100.0, start=START, count=3000, bits=28, dtype="i4"):
    """Noise that swells from one bit to `bits`, so that Steim's encodings use every packing."""
    scale = 2.0 ** np.linspace(0, bits, count)
    made = Trace((random.uniform(-1, 1, count) * scale).astype(dtype), {"sampling_rate": rate, "starttime": start})
    made.id = name
    return made


def written(traces, **options):
    Stream(traces).write("scratch", **{"format": "MSEED", **options})
    return Path("scratch").read_bytes()


def records(*traces, **options):
    whole = written(list(traces), reclen=RECORD, **options)
    return [bytearray(whole[at : at + RECORD]) for at in range(0, len(whole), RECORD)]


def case(kind, name, content, expected=None):
    """By default, the traces are those that ObsPy reads."""
    Path(name).write_bytes(content)
    with Path(f"{kind}.cases").open("a") as cases:
        for one in read(name).sort() if expected is None else expected:
            samples = f"{next(numbers)}.f8"
            np.ma.filled(one.data.astype("f8"), np.nan).astype(">f8").tofile(samples)
            print(name, one.id, one.stats.starttime.ns // 1000, one.stats.sampling_rate, samples, file=cases)


def encodings():
    forms = {"STEIM1": (30, "i4"), "STEIM2": (28, "i4"), "INT16": (14, "i2"), "INT32": (30, "i4")}
    forms |= {"FLOAT32": (40, "f4"), "FLOAT64": (40, "f8")}
    for (encoding, (bits, dtype)), order, power in itertools.product(forms.items(), "<>", range(8, 21)):
        content = written([trace(bits=bits, dtype=dtype)], encoding=encoding, byteorder=order, reclen=2**power)
        case("encodings", f"{encoding}-{ord(order)}-{power}", content)
    for (encoding, (bits, dtype)), length in itertools.product(forms.items(), (128, 1000, 65536)):
        one = trace(rate=0.1 if length == 128 else 250.0, bits=bits, dtype=dtype if "FLOAT" in encoding else "i4")
        traces = pymseed.MS3TraceList()
        kind = {"FLOAT32": "f", "FLOAT64": "d"}.get(encoding, "i")
        traces.add_data("FDSN:NZ_WVZ_10_H_H_Z", one.data, kind, one.stats.sampling_rate, starttime=START.ns)
        name = f"{encoding}-v3-{length}"
        traces.to_file(name, max_record_length=length, encoding=pymseed.DataEncoding[encoding], format_version=3)
        case("encodings", name, Path(name).read_bytes(), [one])


def clocks():
    starts = (START, UTCDateTime("1969-12-31T23:59:50.999951"), UTCDateTime("2024-12-31T23:59:59"))
    for i, (rate, start, order) in enumerate(itertools.product((0.1, 1 / 60, 19.99987, 62.5, 4e4), starts, "<>")):
        case("clocks", f"clock-{i}", written([trace(rate=rate, start=start)], byteorder=order, reclen=RECORD))
    for applied in (0, 2):
        parts = records(trace())
        for part in parts:
            part[36] = applied
            part[40:44] = struct.pack(">i", -12345)
        case("clocks", f"correction-{applied}", b"".join(parts))


def arrangements():
    def add(name, parts, expected=None):
        case("arrangements", name, b"".join(parts), expected)

    three = [trace("BW.UH1..EHE", 200.0), trace("BW.UH1..SHZ", 50.0, START + 0.3), trace("NZ.WVZ.10.HHZ")]
    parts = records(*three)
    add("channels", parts)
    add("shuffled", [parts[i] for i in random.permutation(len(parts))], three)
    add("twice", parts + parts, three)
    add("zipped", [gzip.compress(b"".join(parts))], three)
    add("unnumbered", [bytes(6) + part[6:] for part in parts], three)
    blank = b"000001".ljust(RECORD)
    add("padded", [blank, *parts[:2], blank, *parts[2:], bytes(RECORD)], three)
    log = Trace(np.frombuffer(b"GPS lock lost " * 99, "S1"), {"channel": "LOG", "sampling_rate": 0})
    add("logged", records(log) + parts + records(log), three)
    Path("log").write_bytes(written([log]))

    whole = trace(count=9000)
    early, late = whole.slice(None, START + 50), whole.slice(START + 40.07)
    add("overlap", records(late, early), [whole])
    add("mixed", [written([early], reclen=4096, encoding="STEIM1"), written([late], byteorder="<")], [whole])
    add("one-lost", records(early, whole.slice(START + 50.02)))
    add("gaps", records(trace(), trace(start=START + 31.2345), trace(start=START + 86400 * 400)))
    add("new-rate", records(trace(), trace(rate=50.0, start=START + 30)))
    late.data = late.data + 1
    Path("disputed").write_bytes(b"".join(records(early, late)))

    # Each record is a fifth of a sample late or early. ObsPy would join them all, and lose the time.
    for name, step in (("slow", 1.002), ("fast", 0.998)):
        pieces = [trace(count=100, bits=5, start=START + i * step) for i in range(6)]
        joined = [pieces[0].copy(), pieces[3].copy()]
        for i, one in enumerate(joined):
            one.data = np.concatenate([piece.data for piece in pieces[3 * i : 3 * i + 3]])
        add(name, records(*pieces), joined)


def sac():
    for i, (rate, order) in enumerate(itertools.product((0.1, 40.0, 100.0, 128.0, 62.5, 3.0), "<>")):
        one = trace("BW.UH1..SHZ", rate, dtype="f4")
        case("sac", f"sac-{i}", written([one], format="SAC", byteorder=order), [one])
    one = trace(dtype="f4")
    one.stats.sac = {"nzyear": 2013, "nzjday": 48, "nzhour": 2, "nzmin": 54, "nzsec": 0, "nzmsec": 500}
    content = bytearray(written([one], format="SAC", byteorder="<"))
    case("sac", "sac-before-origin", content)
    content[304:308] = struct.pack("<i", 7)
    one.stats.starttime = UTCDateTime("2013-02-17T02:54:00.5") + 80000.000001
    case("sac", "sac-v7", content + struct.pack("<22d", 0.01, 80000.000001, *[-12345] * 20), [one])
    # ObsPy itself reads back only those with a multiple of five samples.
    for rate, count in ((128.0, 3000), (60.0, 2998), (0.1, 2996)):
        one = trace("BW.UH1..SHZ", rate, count=count, bits=20)
        case("sac", f"alphanumeric-{count}", written([one], format="SACXY"), [one])


def old_forms():
    """Records with no blockettes, which ObsPy takes for Steim 1; and 16-bit words relabelled as GEOSCOPE's."""
    parts = records(trace(start=UTCDateTime(1990, 1, 1), bits=20), encoding="STEIM1")
    for part in parts:
        part[39], part[46:64] = 0, bytes(18)
    Path("no-blockette").write_bytes(b"".join(parts))
    parts = records(trace(start=UTCDateTime(1990, 1, 1), bits=10, dtype="i2"), encoding="INT16")
    for part in parts:
        part[52] = 14
    Path("geoscope").write_bytes(b"".join(parts))


def text():
    for layout in ("SLIST", "TSPAIR"):
        traces = [trace("BW.UH1..SHZ", 50.0, count=601), trace("BW.UH1..SHZ", 50.0, START + 99, 5, dtype="f8")]
        content = written([*traces, trace(rate=0.1, count=60, dtype="f4")], format=layout)
        case("text", layout, content)
        case("text", f"{layout}-windows", gzip.compress(content.replace(b"\n", b"\r\n")), read(layout).sort())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    os.chdir(sys.argv[1])
    for write in (encodings, clocks, arrangements, sac, old_forms, text):
        write()
    Path("small").write_bytes(b"".join(records(trace(count=700))))
