#!/usr/bin/env bash
# What the launcher promises on each JDK: a class snapshot in use, no warning of its own, and Unix manners in a pipe.
set -euo pipefail
tpopt=$PWD/tpopt
cd "$SCRATCH"

fail() {
  echo "launcher, on $JAVA_HOME: $1" >&2
  exit 1
}

"$tpopt" fit builtin:bbh -o model.tpopt --calibration 2000 --set samples=10000 -q
"$tpopt" simulate -o observations.npy --count 5000 -q
detect=("$tpopt" detect model.tpopt observations.npy --compute simd -q)

IFS=: read -ra jdks <<<"$TPOPT_JDKS"
for JAVA_HOME in "${jdks[@]}"; do
  export JAVA_HOME
  JAVA_OPTS="-Xmx256m -Xlog:class+load:file=classes.log" "${detect[@]}" >all.csv 2>errors.txt
  [ ! -s errors.txt ] || fail "a quiet run printed: $(cat errors.txt)"
  # Picocli is not among these: it is built for Java 5, and JDK 25's cache leaves out such classes.
  for class in org.tpopt.cli.DetectCommand com.google.inject.Guice; do
    grep -q "$class source: shared" classes.log || fail "$class did not come from the snapshot"
  done
  "${detect[@]}" --threads 7 | cmp - all.csv || fail "the number of threads changes the result"

  JDK_JAVA_OPTIONS=-XX:+UseParallelGC "${detect[@]}" 2>errors.txt | cmp - all.csv || fail "a chosen collector is refused"
  grep -q 'Picked up' errors.txt || fail "Java's other messages are lost"

  for output in "" --output=/dev/stdout; do
    status=0
    "${detect[@]}" $output 2>errors.txt | head -n 1 >first.csv || status=$?
    [ $status = 141 ] && [ ! -s errors.txt ] || fail "'| head' ends with status $status and: $(cat errors.txt)"
  done
  status=0
  "${detect[@]}" 2>errors.txt >/dev/full || status=$?
  [ $status = 1 ] && grep -q incomplete errors.txt || fail "a full disk ends with status $status and: $(cat errors.txt)"
done

# Broad-band signals have a sketch as wide as themselves, and many threads must still fit in a small heap.
"$TPOPT_PYTHON" -c "import numpy; numpy.save('broad.npy', numpy.random.default_rng(1).standard_normal((32, 4096)))"
"$tpopt" fit broad.npy -o broad.tpopt --calibration 2000 --set samples=2000 -q
"$tpopt" simulate broad.npy -o observations.npy --count 8000 -q
JAVA_OPTS=-Xmx128m "$tpopt" detect broad.tpopt observations.npy -o broad.csv --recovered signals.npy --threads 32 -q
