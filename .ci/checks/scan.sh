#!/usr/bin/env bash
# Scans through the launcher: real events into the field's HDF5 layouts, which PyCBC's own tools then read, and a
# full-size file in a small heap.
set -euo pipefail

./tpopt scan "$TPOPT_DATA"/gwosc/*-1126259446-32.hdf5 -o "$SCRATCH/triggers.hdf" --events "$SCRATCH/events.hdf" \
  --report "$SCRATCH/report.html" --compute simd
./tpopt scan "$TPOPT_DATA"/gwosc/*-1126259446-32.hdf5 -o "$SCRATCH/newsnr.hdf" --ranking newsnr -q
./tpopt scan "$TPOPT_DATA"/gwosc/*-1126259446-32.hdf5 -o "$SCRATCH/none.hdf" --events "$SCRATCH/no-events.hdf" \
  --threshold 100 -q
./tpopt simulate recording -o "$SCRATCH/full.hdf" --detectors H1 --duration 4096 --rate 16384 --injections 20 \
  --snr 12:20 --truth "$SCRATCH/truth.csv"
JAVA_OPTS=-Xmx512m ./tpopt scan "$SCRATCH/full.hdf" -o "$SCRATCH/full.csv" --threads 8
# The file is larger than this heap.
JAVA_OPTS=-Xmx160m ./tpopt scan "$SCRATCH/full.hdf" --threads 1 -q | cmp - "$SCRATCH/full.csv"

# A label keeps its accent on standard output, in any locale.
quakes=$TPOPT_DATA/seismic/unterhaching
printf 'time,label\n2010-05-27T16:24:32.98,séisme\n' >"$SCRATCH/picks.csv"
./tpopt fit "$quakes" -q --for-scan --marks "$SCRATCH/picks.csv" --window 0:2.5 -o "$SCRATCH/quakes.tpopt"
LC_ALL=C ./tpopt scan "$quakes" -q --model "$SCRATCH/quakes.tpopt" | grep -c séisme

root=$PWD
mkdir "$SCRATCH/swarm"
(cd "$SCRATCH/swarm" && "$TPOPT_PYTHON" "$root/.ci/checks/swarm.py" "$root/tpopt")

cd "$SCRATCH"
for name in H1 L1; do
  "$(dirname "$TPOPT_PYTHON")/pycbc_coinc_mergetrigs" --trigger-files "triggers.tpopt-$name.hdf" \
    --bank-file triggers.tpopt-bank.hdf --output-file "merged-$name.hdf"
done
"$TPOPT_PYTHON" - <<'PYTHON'
import h5py
import numpy as np
from pycbc.conversions import mchirp_from_mass1_mass2
from pycbc.io.hdf import ReadByTemplate, SingleDetTriggers
from pycbc.waveform.bank import TemplateBank

with h5py.File("triggers.hdf") as file:
    for name, published in ("H1", 19.9), ("L1", 13.0):
        group = file[name]
        loudest = group["snr"][:].argmax()
        assert abs(group["end_time"][loudest] - 1126259462.4258) < 0.1
        assert 0.88 < group["snr"][loudest] / published < 1.15
        assert 25 < group["mass1"][loudest] < 60 and group["sigmasq"][loudest] > 0
        assert group["search/start_time"][0] <= 1126259450 and group["search/end_time"][0] >= 1126259474

        for source in "triggers.hdf", f"merged-{name}.hdf":
            read = SingleDetTriggers(source, name, bank_file="triggers.tpopt-bank.hdf")
            order = read.end_time.argsort()
            np.testing.assert_array_equal(read.snr[order], group["snr"])
            np.testing.assert_allclose(read.mchirp[order], mchirp_from_mass1_mass2(group["mass1"][:], group["mass2"][:]))
            assert 0.4 < read.template_duration[read.snr.argmax()] < 1.5
        by_template = ReadByTemplate(f"merged-{name}.hdf", "triggers.tpopt-bank.hdf")
        by_template.set_template(group["template_id"][loudest])
        assert list(by_template["snr"]) == [group["snr"][loudest]]
        assert by_template.param["mass1"] == group["mass1"][loudest]
        plain = SingleDetTriggers("newsnr.hdf", name)
        np.testing.assert_allclose(plain.newsnr, plain["stat"], rtol=1e-6)
        assert len(TemplateBank("triggers.tpopt-bank.hdf", approximant="IMRPhenomXAS")) > len(group["snr"])
with h5py.File("events.hdf") as file:
    top = file["stat"][:].argmax()
    assert abs(file["time"][top] - 1126259462.4258) < file["var"][top]
with h5py.File("none.hdf") as file, h5py.File("no-events.hdf") as events:
    assert list(file["H1"]) == ["search"]
    with h5py.File("events.hdf") as full:
        assert list(events) == list(full) and all(len(events[name][:]) == 0 for name in full)

injected = np.loadtxt("truth.csv", delimiter=",", skiprows=1, usecols=0)
time, stat = np.loadtxt("full.csv", delimiter=",", skiprows=1, usecols=(0, 3), unpack=True)
np.testing.assert_allclose(time[stat > 8], injected, rtol=0, atol=0.1)
PYTHON
