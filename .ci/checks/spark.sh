#!/usr/bin/env bash
# Spark must give what one process gives: with a killed driver, a killed executor, a plug-in, and spark-submit.
set -euo pipefail

root=$PWD
driver=
trap '[ -z "$driver" ] || kill "$driver" 2>/dev/null || true' EXIT
cd "$SCRATCH"

fail() {
  echo "spark: $1" >&2
  exit 1
}

# Waits until the driver that runs in the background has stored a span.
await_span() {
  until compgen -G "$1.csv.spans/*.span" >/dev/null; do
    kill -0 "$driver" || fail "the driver of '$1' ended before it stored a span"
    sleep 0.05
  done
}

same() {
  cmp one.csv "$1.csv" && cmp one-events.csv "$1-events.csv" || fail "'$1' differs from one process"
}

# The signal's peak is 0.2 s into the second file.
for start in 1000000000 1000001200; do
  "$root/tpopt" simulate recording -q -o $start.hdf --start $start --duration 1200 --at 1000001200.2 --snr 15
done
mkdir -p plugins classes/META-INF/services
javac -cp "$root/tpopt-api/target/classes" -d classes "$root/tpopt-spark/src/check/Hiss.java"
echo hiss.Hiss >classes/META-INF/services/org.tpopt.api.SignalSource
jar cf plugins/hiss.jar -C classes .
scan=(scan 1000000000.hdf 1000001200.hdf hiss --plugins plugins)

"$root/tpopt" "${scan[@]}" -o one.csv --events one-events.csv --save-background one.background
[ "$(awk -F, '$1 > 1000001200.1 && $1 < 1000001200.3 && $2 > 15' one-events.csv | wc -l)" = 1 ] ||
  fail "the signal that straddles two files is not one event"
grep -q ,hiss, one.csv || fail "the plug-in's recording has no triggers"

"$root/tpopt" "${scan[@]}" -q -o killed.csv --events killed-events.csv --spark 'local[2]' &
driver=$!
await_span killed
kill -9 $driver
wait $driver || true
[ ! -e killed.csv ] || fail "the driver finished before it was killed"
"$root/tpopt" "${scan[@]}" -o killed.csv --events killed-events.csv --spark 'local[2]' 2>log || fail "$(cat log)"
grep Resuming log || fail "the second driver did not resume"
same killed

"$root/tpopt" "${scan[@]}" -q -o cluster.csv --events cluster-events.csv --spark 'local-cluster[2,1,1024]' 2>log &
driver=$!
await_span cluster
mapfile -t executors < <(pgrep -P $driver java)
[ ${#executors[@]} = 2 ] || fail "expected two executor processes, not ${#executors[@]}"
kill -9 "${executors[0]}"
wait $driver || fail "$(cat log)"
driver=
grep -m1 'Lost executor' log || fail "Spark did not notice the executor's death"
same cluster

# The command must return, and not call System.exit, which would fail a job under YARN.
cat >Returns.java <<'JAVA'
class Returns {
    public static void main(String[] args) {
        org.tpopt.cli.Main.main(args);
        System.out.println("returned");
    }
}
JAVA
java -cp "$root/tpopt-spark/target/tpopt-spark.jar" Returns.java --version | grep -qx returned || fail "main does not return"

# This class is what the script spark-submit runs.
SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=127.0.0.1 java --add-modules=jdk.incubator.vector \
  --add-opens=java.base/sun.nio.ch=ALL-UNNAMED "-Dlog4j2.configurationFile=$root/tpopt-spark/log4j2.properties" \
  -cp "$root/tpopt-spark/target/spark/jars/*" org.apache.spark.deploy.SparkSubmit --master 'local[2]' \
  --conf spark.ui.enabled=false "$root/tpopt-spark/target/tpopt-spark.jar" \
  "${scan[@]}" -q -o submitted.csv --events submitted-events.csv --save-background submitted.background --spark submit
same submitted
cmp one.background submitted.background || fail "the background differs from that of one process"

# Each executor process adds the injections to its own spans.
"$(dirname "$TPOPT_PYTHON")/pycbc_create_injections" --config-files "$root/examples/injections.ini" --seed 1 \
  --output-file injections.hdf --gps-start-time 1000000630 --gps-end-time 1000001170 --time-step 24 --time-window 4
"$TPOPT_PYTHON" -m tpopt_export --injections injections.hdf -o waves.hdf
echo 1000000600 1000001300 >science.txt
echo 1000000700 1000000702 >veto.txt
campaign=(scan 1000000000.hdf 1000001200.hdf -q --no-work --segments science.txt --veto H1=veto.txt --injections waves.hdf)
"$root/tpopt" "${campaign[@]}" -o one.csv --events one-events.csv --found one-found.csv
"$root/tpopt" "${campaign[@]}" -o campaign.csv --events campaign-events.csv --found campaign-found.csv \
  --spark 'local-cluster[2,1,1024]'
same campaign
cmp one-found.csv campaign-found.csv || fail "the injections differ from those of one process"
awk -F, 'NR > 1 && $2 != "" && $2 < 1e-5 { found = 1 } END { exit !found }' one-found.csv || fail "no injection is found"

# A model from marks is sent to the workers too.
quakes=$TPOPT_DATA/seismic/unterhaching
printf 'time\n2010-05-27T16:24:32.98\n' >picks.csv
"$root/tpopt" fit "$quakes" -q --for-scan --marks picks.csv --window 0:2.5 -o quakes.tpopt
"$root/tpopt" scan "$quakes" -q --model quakes.tpopt -o quakes.csv
[ "$(wc -l <quakes.csv)" -gt 3 ] || fail "the three earthquakes were not found"
"$root/tpopt" scan "$quakes" -q --model quakes.tpopt --spark 'local[2]' | cmp - quakes.csv || fail "the catalogues differ"

# So is a plug-in's family, which a worker can open only with the jar that it is sent.
example=$root/examples/family-plugin/src/main
javac -cp "$root/tpopt-cli/target/lib/*" -d family-classes "$example"/java/org/example/family/*.java
jar cf family.jar -C family-classes . -C "$example/resources" .
rings=(scan "$TPOPT_DATA"/gwosc/*-1126259446-32.hdf5 -q --plugins family.jar --model family:damped-sinusoid --set longest=0.03)
"$root/tpopt" "${rings[@]}" -o one.csv --events one-events.csv
grep -q '^1126259462\.4' one-events.csv || fail "damped sinusoids do not find GW150914"
"$root/tpopt" "${rings[@]}" -o rings.csv --events rings-events.csv --spark 'local[2]'
same rings
