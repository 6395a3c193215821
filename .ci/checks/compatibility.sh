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
for release in "${releases[@]}"; do
  read -r commit version <<<"$release"
  git cat-file -e "$commit^{commit}" ||
    fail "release $version is commit $commit, which this clone lacks. Fetch the whole history: git fetch --unshallow"
  work=$SCRATCH/$version
  tree=$work/source
  mkdir -p "$tree"
  git archive "$commit" | tar -xm -C "$tree"

  # A launcher builds only the modules that it runs, with -Dquick and no tests. It installs nothing, which matters: a
  # release in the local Maven repository could be taken for today's build of the same version.
  "$tree/tpopt" --version >"$work/build.log" 2>&1 || fail "release $version does not build: $(cat "$work/build.log")"

  # The test kit is exported too, but no launcher builds it.
  mvn -B -q -Dstyle.color=never -Dquick -Dmaven.test.skip=true -f "$tree/pom.xml" -pl tpopt-testkit -am package

  # Maven would look for the plug-in's API in the local repository, so javac is given the release's own jar.
  plugin=$tree/examples/ecg-plugin/src/main
  api=("$tree"/tpopt-cli/target/lib/{tpopt-api,jspecify}-*.jar)
  find "$plugin/java" -name '*.java' -exec \
    "${jdk}javac" --release 17 -encoding UTF-8 --module-path "${api[0]}:${api[1]}" -d "$work/plugin" {} +
  "${jdk}jar" --create --file "$work/ecg-plugin.jar" -C "$work/plugin" . -C "$plugin/resources" .

  echo "Against release $version:"
  "$TPOPT_PYTHON" "$support/promises.py" --release "$tree" --today "$PWD" --plugin "$work/ecg-plugin.jar" \
    --japicmp "$SCRATCH/japicmp" --work "$work" || status=1
done
exit $status
