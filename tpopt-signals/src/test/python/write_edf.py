"""Writes EDF+ and BDF files with edfio, and beside each channel the physical values that it reads back."""

import datetime
import os
import sys

import edfio
import numpy as np

os.chdir(sys.argv[1])
random = np.random.default_rng(3)
for ending, kind, signal_kind, read in (
    ("edf", edfio.Edf, edfio.EdfSignal, edfio.read_edf),
    ("bdf", edfio.Bdf, edfio.BdfSignal, edfio.read_bdf),
):
    kind(
        [
            signal_kind(random.uniform(-3, 5, 4 * 50), 50, label="ECG II", physical_range=(-3, 5)),
            signal_kind(random.uniform(100, 900, 4 * 8), 8, label="Resp", physical_range=(0, 1000)),
        ],
        recording=edfio.Recording(startdate=datetime.date(2020, 1, 2)),
        starttime=datetime.time(3, 4, 5, 250_000),
        data_record_duration=0.5,
        annotations=[edfio.EdfAnnotation(1.5, None, "N"), edfio.EdfAnnotation(2.75, 0.5, "apn\u00e9e")],
    ).write(f"plus.{ending}")
    for index, signal in enumerate(read(f"plus.{ending}").signals):
        signal.data.astype(">f8").tofile(f"{ending}-{index}.f8")
