#!/usr/bin/env bash
# Runs docs/catalogue.md as it is written, and again as a job array; and has BAYESTAR place GW170817.
set -euo pipefail

root=$PWD
export PATH=$root:$(dirname "$TPOPT_PYTHON"):$PATH OMP_NUM_THREADS=1
cd "$SCRATCH"
ln -s "$root/examples" .
sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/catalogue.md" | bash -euo pipefail

printf '1000000000 1000000600\n' >short.txt
campaign=(tpopt scan strain.hdf --segments short.txt --injections waves.hdf -q -o short.csv)
"${campaign[@]}" --no-work --found whole.csv
for part in 0 1 0 1; do "${campaign[@]}" --work spans --part $part/2; done
"${campaign[@]}" --work spans --found merged.csv
cmp whole.csv merged.csv
# A new veto costs only the spans that it touches.
printf '1000000100 1000000101\n' >late.txt
tpopt scan strain.hdf --segments short.txt --veto H1=late.txt --work spans -o short.csv 2>log
grep 'Resuming: 3 of 4 spans' log

tpopt scan "$TPOPT_DATA"/three-detectors/*-1187008867-32.hdf5 --model builtin:bns -q -o stars.csv --candidates stars
bayestar-localize-coincs stars/*/coinc.xml stars/*/coinc.xml --loglevel ERROR -o sky

"$TPOPT_PYTHON" - <<'PYTHON'
import json
from pathlib import Path

import numpy as np
import pandas as pd
from astropy.coordinates import SkyCoord
from ligo.skymap.io import read_sky_map
from ligo.skymap.postprocess import crossmatch

found = pd.read_csv("found.csv")
searched = found[found.searched_by == "H1 L1"]
assert (searched.far[searched.distance < 1500] < 1e-6).mean() > 0.7
assert not (searched.far[searched.distance > 10000] < 1e-6).any()
assert found.far[(found.tc > 1000001700) & (found.tc < 1000001800)].isna().all()
assert "Sensitive volume-time" in Path("catalogue.html").read_text()
assert list(Path("candidates").glob("*/posterior.csv"))

host = SkyCoord(197.4487, -23.3839, unit="deg")
match = crossmatch(read_sky_map("sky/0.fits", moc=True), host, contours=[0.9])
print(f"NGC 4993 is at {match.searched_prob:.0%}, and 90% is {match.contour_areas[0]:.0f} square degrees")
assert match.searched_prob < 0.9 and match.contour_areas[0] < 100
(folder,) = Path("stars").iterdir()
kinds = json.loads((folder / "p_astro.json").read_text())
assert kinds["BNS"] > 0.95 and abs(sum(kinds.values()) - 1) < 1e-6
samples = pd.read_csv(folder / "posterior.csv")
assert np.median(SkyCoord(samples.ra, samples.dec, unit="rad").separation(host).deg) < 8
assert samples.distance.quantile(0.05) < 40.7 < samples.distance.quantile(0.95)
assert abs(samples.mchirp.median() - 1.1976) < 0.0005
PYTHON
