#!/usr/bin/env bash
# Uses the release as an outsider would: unpacks it in a folder whose name has a space, builds the example plug-ins
# against its sdk alone, and runs them, as docs/java.md and docs/marks.md say.
set -euo pipefail

fail() {
  echo "release: $1" >&2
  exit 1
}

checkout=$PWD
archives=("$PWD"/tpopt-dist/target/tpopt-*.tar.gz)
[ -f "${archives[0]}" ] || fail "there is no archive; run 'mvn package' first"
work="$SCRATCH/release check"
mkdir -p "$work"
cd "$work"
tar -xzf "${archives[0]}"
home=$(echo "$work"/tpopt-*)
ln -s "$home/bin/tpopt" tpopt
export XDG_CACHE_HOME=$work/cache

for companion in sources javadoc; do
  compgen -G "$home/sdk/org/tpopt/tpopt-api/*/*-$companion.jar" >/dev/null || fail "the API has no $companion jar"
done
grep -q $'\r$' "$home/bin/tpopt.cmd" || fail "the Windows launcher lacks Windows line endings"

# This makes a source distribution from the archive, and a wheel from that.
"$TPOPT_PYTHON" -m build -o built "$home/python" >build.log 2>&1 || fail "no wheel: $(tail -1 build.log)"
"$TPOPT_PYTHON" -m zipfile -e built/*.whl built
diff -r "$home/lib" built/tpopt/home/lib || fail "the wheel has other jars than the archive"

# Every third-party jar has a row in the table of licences, and the texts that the row names are there.
diff -r "$home/licenses" built/tpopt/home/licenses || fail "the wheel has other licences than the archive"
for jar in "$home"/lib/*.jar; do
  library=$(basename "$jar" | sed 's/-[0-9].*//')
  [[ $library != tpopt-* ]] || continue
  row=$(grep "^$library *|" "$home/licenses/NOTICE.txt") || fail "licenses/NOTICE.txt does not list $library"
  read -ra texts <<<"${row##*|}"
  [[ ${#texts[@]} -gt 0 || $row = *'public domain'* ]] || fail "licenses/NOTICE.txt gives no text for $library"
  entries=$("$TPOPT_PYTHON" -m zipfile -l "$jar")
  for text in "${texts[@]}"; do
    case $text in
    /*) grep -q "^${text#/} " <<<"$entries" ;;
    *) [ -s "$home/licenses/$text" ] ;;
    esac || fail "$text, which licenses/NOTICE.txt names for $library, is missing"
  done
done

completed=$(bash -c 'source "$1"; COMP_WORDS=(tpopt fit --bud) COMP_CWORD=2 COMP_LINE="tpopt fit --bud"
  _complete_tpopt; echo "${COMPREPLY[*]}"' - "$home/completion/tpopt.bash" 2>/dev/null)
[ "$completed" = --budget ] || fail "'fit --bud' completes to '$completed'"

# A Maven repository that borrows the downloaded libraries but has TpopT from the archive, and leaves none of it behind.
downloaded=${MAVEN_REPOSITORY:-$HOME/.m2/repository}
repository=$SCRATCH/repository
mkdir -p "$repository/org"
if [ -d "$downloaded/org" ]; then
  find "$downloaded" -mindepth 1 -maxdepth 1 ! -name org -exec ln -s {} "$repository" \;
  find "$downloaded/org" -mindepth 1 -maxdepth 1 ! -name tpopt -exec ln -s {} "$repository/org" \;
fi
cp -R "$home/sdk/org" "$repository"
cp -R "$home/examples/ecg-plugin" .
mvn -B -q -Dstyle.color=never -Dmaven.repo.local="$repository" -f ecg-plugin/pom.xml package
plugins=$work/ecg-plugin/target

# A ranking statistic from a plug-in is chosen by name, and takes its option. Its contract is tested as it is built.
cp -R "$home/examples/ranking-plugin" .
mvn -B -q -Dstyle.color=never -Dmaven.repo.local="$repository" -f ranking-plugin/pom.xml package
./tpopt simulate recording -o simulated.hdf --duration 64 --quiet
./tpopt scan simulated.hdf --plugins ranking-plugin/target --ranking effective-snr --set scale=100 --quiet >ranked.csv
awk -F, 'NR > 1 { rows++; if (($3 / (($5 > 1 ? $5 : 1) * (1 + $3 * $3 / 100)) ^ 0.25 - $4) ^ 2 > 1e-6) wrong++ }
  END { exit !(rows >= 8 && !wrong) }' ranked.csv || fail "the triggers are not ranked by the plug-in"

# So is a family, whose signals NumPy puts into noise.
cp -R "$home/examples/family-plugin" .
mvn -B -q -Dstyle.color=never -Dmaven.repo.local="$repository" -f family-plugin/pom.xml package
PATH=$home/bin:$PATH "$TPOPT_PYTHON" "$checkout/.ci/checks/damped_sinusoids.py" family-plugin/target

./tpopt providers --plugins "$plugins" >layer.txt
grep -q '^ *wfdb ' layer.txt || fail "--plugins does not find the example"
"${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp "$home/lib/*:$plugins/*" org.tpopt.cli.Main providers --quiet >class-path.txt
diff <(grep -v '^Arithmetic' layer.txt) <(grep -v '^Arithmetic' class-path.txt) ||
  fail "the class path has other providers than the module path"

# JDK 17 can make no snapshot of modules whose path has a space.
cp -R "$home" "$SCRATCH/plain"
JAVA_OPTS=-Xlog:class+load:file=classes.log "$SCRATCH/plain/bin/tpopt" --version >/dev/null 2>errors.txt
[ ! -s errors.txt ] || fail "the launcher printed: $(cat errors.txt)"
grep -q 'org.tpopt.cli.Main source: shared' classes.log || fail "the launcher keeps no class snapshot"

mkdir broken
head -c 500 "$plugins"/ecg-plugin-*.jar >broken/cut.jar
status=0
./tpopt providers --plugins broken 2>broken.txt || status=$?
if [ $status != 2 ] || ! grep -q cut.jar broken.txt; then fail "a broken jar is not refused by name"; fi

./tpopt demo --quiet -o demo >demo.txt
grep -q AUC demo.txt || fail "the demo reports no AUC"

ecg=${TPOPT_DATA:-}/ecg
if [ ! -f "$ecg/100.hea" ]; then
  echo "release: heartbeats skipped, because TPOPT_DATA holds no ecg/100.hea"
  exit 0
fi
./tpopt fit "$ecg/100.hea" --for-scan --set until=300 --plugins "$plugins" -o beats.tpopt --quiet
./tpopt scan "$ecg/100.hea" --model beats.tpopt --plugins "$plugins" -o record.csv --quiet >/dev/null
./tpopt scan "$ecg/mitdb100_MLII_360Hz_mV.npy" --rate 360 --model beats.tpopt -o array.csv --quiet >/dev/null

# After the first five minutes, each label may claim one trigger within 150 ms, the usual tolerance for beat detectors.
for triggers in record.csv array.csv; do
  awk -F, -v name=$triggers '
    FNR == 1 { next }
    NR == FNR { if ($1 / 360 >= 300) label[labels++] = $1 / 360; next }
    $1 >= 300 {
      triggers++
      while (at < labels && label[at + 0] < $1 - 0.15) at++
      if (at < labels && label[at + 0] <= $1 + 0.15) { found++; at++ }
    }
    END {
      printf "release: %s has %d of %d beats in %d triggers\n", name, found, labels, triggers
      exit !(labels > 0 && found >= 0.995 * labels && found >= 0.995 * triggers)
    }' "$ecg/mitdb100_beats.csv" $triggers || fail "recall or precision is below 99.5%"
done

# The guide for marked recordings, as it is written.
mkdir guide
cd guide
ln -s "$TPOPT_DATA"/seismic/unterhaching "$TPOPT_DATA"/arrhythmia/208.* ../ecg-plugin .
ln -s "$ecg/mitdb100_MLII_360Hz_mV.npy" recording.npy
sed -n '/^```sh$/,/^```$/{/^```/!p}' "$checkout/docs/marks.md" | PATH=$home/bin:$PATH bash -euo pipefail 2>log ||
  fail "a command of docs/marks.md failed: $(tail -1 log)"
"$TPOPT_PYTHON" "$checkout/.ci/checks/catalogues.py"
