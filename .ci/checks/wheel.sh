#!/usr/bin/env bash
# Uses the wheel as an outsider would: in a new virtual environment that has nothing else, away from the source tree.
set -euo pipefail

fail() {
  echo "wheel: $1" >&2
  exit 1
}

checkout=$PWD
"$TPOPT_PYTHON" -m pip wheel -q --no-deps -w "$SCRATCH" ./python
cd "$SCRATCH"
python3 -m venv "new env"
export PATH="$SCRATCH/new env/bin:$PATH" XDG_CACHE_HOME=$SCRATCH/cache
pip install -q --no-compile tpopt-*.whl
ln -s "$TPOPT_DATA"/gwosc/*-1126259446-32.hdf5 .

# The README's Python, as it is written.
{
  sed -n '/^```python$/,/^```$/{/^```/!p}' "$checkout/README.md"
  cat <<'PYTHON'
assert "new env" in tpopt.__file__
assert abs(event["time"] - 1126259462.42) < 0.05 and event["snr"] > 22, event
assert found["detected"][:500].mean() > 0.99 and found["detected"][500:].mean() < 0.04
result.write_events("python.csv")
PYTHON
} | python -

tpopt scan ./*.hdf5 -o triggers.csv --events command.csv --quiet
cmp python.csv command.csv || fail "the package and its command give other events"

status=0
JAVA_HOME=$SCRATCH tpopt --version 2>said.txt || status=$?
[ $status = 1 ] && grep -q '^tpopt: TpopT needs Java 17.*install it' said.txt || fail "with no Java: $(cat said.txt)"
status=0
python -m tpopt_export -o family.hdf 2>said.txt || status=$?
[ $status = 1 ] && grep -q "extra 'pycbc'" said.txt || fail "with no PyCBC: $(cat said.txt)"
