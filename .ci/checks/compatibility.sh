#!/usr/bin/env bash
# Holds today's build to what every release promised: programs and plug-ins written against it keep working, and the
# files that it stored still open. Each release is rebuilt from history and asked what it does, so there are no expected
# outputs to keep up to date. This script builds; .ci/compatibility/promises.py compares.
set -euo pipefail

support=$PWD/.ci/compatibility
jdk=${JAVA_HOME:+$JAVA_HOME/bin/}

fail() {
  echo "compatibility: $1" >&2
  exit 1
}

mapfile -t releases < <(grep -Ev '^(#|$)' "$support/releases.txt")
[ ${#releases[@]} -gt 0 ] || fail "$support/releases.txt lists no release"

mvn -B -q -Dstyle.color=never -f "$support/pom.xml" dependency:copy-dependencies -DoutputDirectory="$SCRATCH/japicmp"

status=0
for index in "${!releases[@]}"; do
  commit=${releases[index]}
  name=${commit:0:7}
  git cat-file -e "$commit^{commit}" ||
    fail "this clone lacks release $name. Fetch the whole history: git fetch --unshallow"
  work=$SCRATCH/$name
  tree=$work/source
  mkdir -p "$tree"
  git archive "$commit" | tar -xm -C "$tree"

  # A launcher builds only the modules that it runs, with -Dquick and no tests. It installs nothing, which matters: a
  # release in the local Maven repository could be taken for today's build of the same version.
  "$tree/tpopt" --version >"$work/build.log" 2>&1 || fail "release $name does not build: $(cat "$work/build.log")"

  # The test kits are exported too, but no launcher builds them.
  kits=$(cd "$tree" && printf '%s\n' tpopt-*testkit | paste -sd,)
  mvn -B -q -Dstyle.color=never -Dquick -Dmaven.test.skip=true -f "$tree/pom.xml" -pl "$kits" -am package

  # Maven would look for a plug-in's API in the local repository, so javac is given the release's own jars.
  for plugin in "$tree"/examples/*-plugin; do
    classes=$work/$(basename "$plugin")
    find "$plugin/src/main/java" -name '*.java' -exec \
      "${jdk}javac" --release 17 -encoding UTF-8 --module-path "$tree/tpopt-cli/target/lib" -d "$classes" {} +
    "${jdk}jar" --create --file "$classes.jar" -C "$classes" . -C "$plugin/src/main/resources" .
  done

  echo "Against release $name:"
  "$TPOPT_PYTHON" "$support/promises.py" --release "$tree" --number $((index + 1)) --today "$PWD" \
    --japicmp "$SCRATCH/japicmp" --work "$work" || status=1
done
exit $status
