#!/usr/bin/env bash
# Runs the library's examples as named modules, so that they can use only what TpopT exports to everyone.
set -euo pipefail
root=$PWD
jdk=${JAVA_HOME:+$JAVA_HOME/bin/}
lib=$root/tpopt-cli/target/lib
cd "$SCRATCH"

fail() {
  echo "library: $1" >&2
  exit 1
}

# Each is compiled with only its own line of the module's 'requires'.
example() {
  local name=$1
  shift
  mkdir "$name"
  sed "/requires/{/ $name\$/!d}" "$root/examples/library/module-info.java" >"$name/module-info.java"
  "${jdk}javac" --module-path "$lib" -d "$name" "$name/module-info.java" "$root/examples/library/$name.java"
  "${jdk}java" -Duser.language=en --module-path "$lib:$name" --module "org.example/org.example.$name" "$@"
}

strain=("$TPOPT_DATA"/gwosc/*-1126259446-32.hdf5)
example Scan library.csv "${strain[@]}" | tee events.txt
grep -q '^1126259462\.4.* SNR 2[0-9]' events.txt || fail "Scan does not find GW150914"
"$root/tpopt" scan "${strain[@]}" --quiet | cmp - library.csv || fail "the library and the command give other triggers"

example Experiment "$root/examples/dimension-scaling.toml" scaling
grep -q '<img' scaling/report.html || fail "the experiment's report has no figure"
grep -q '^cost,covering,4,' scaling/results.csv || fail "the experiment has no results"

"$root/tpopt" simulate -o signals.npy --count 500 --signal-fraction 1 --quiet
example Detect builtin:bbh signals.npy model.tpopt >detected.txt
[ "$(grep -c true detected.txt)" -gt 490 ] || fail "Detect misses signals"
