"""Writes files of three channels into a folder. Channel k, from 1, has 100 samples at 50 Hz: k, -k, k, -k and so on."""

import os
import sys
from pathlib import Path

import h5py
import numpy as np
import soundfile

os.chdir(sys.argv[1])
table = np.outer((-1.0) ** np.arange(100), [1, 2, 3])
named = dict(zip("ENZ", table.T, strict=True))
times = np.arange(100) / 50

np.save("columns.npy", table)
np.save("rows.npy", table.T)
np.save("timed.npy", np.column_stack([times, table]))
np.savez("matrix.npz", table)
np.savez("vectors.npz", **named)
np.savez("timed.npz", time=times, **named)
np.savez("dated.npz", time=np.datetime64("1999-01-01") + np.arange(100) * np.timedelta64(20, "ms"), **named)
soundfile.write("sound.wav", table, 50, "FLOAT")

with h5py.File("matrix.h5", "w") as file:
    file["x"] = table
with h5py.File("vectors.h5", "w") as file:
    file.create_group("station").update(named)
with h5py.File("dated.h5", "w") as file:
    file.update({"unix_time": 1.7e9 + times, **named})
with h5py.File("attributes.h5", "w") as file:
    for name, samples in named.items():
        file.create_dataset(name, data=samples).attrs.update(dx=0.02, channel=f"H1:SEIS_{name}")
with h5py.File("stretches.h5", "w") as file:
    for name, samples in named.items():
        for start in (1238166018, 1238167018):
            file.create_dataset(f"{name}/{start}", data=samples).attrs.update(delta_t=0.02, start_time=start)

Path("detectors").mkdir()
for name, samples in zip(("H1", "L1", "V1"), table.T, strict=True):
    with h5py.File(f"detectors/{name}.hdf", "w") as file:
        file.create_dataset("data", data=samples).attrs.update(delta_t=0.02, start_time=0)
