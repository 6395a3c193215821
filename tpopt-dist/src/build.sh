# shellcheck shell=bash disable=SC2154
# The build check of the source tree's launchers, which set 'root' to the top of the tree.

# build_if_stale MODULE NOTICE [MAVEN_FLAG...] builds a module, and those that it needs, if a source has changed since.
build_if_stale() {
  local module=$1 notice=$2
  shift 2
  local target=$root/$module/target
  local sources=("$root/pom.xml") other
  for other in "$root"/tpopt-*; do
    # Git leaves the folder of a deleted module, if it holds a build.
    [ -f "$other/pom.xml" ] || continue
    # Nothing else needs Spark.
    if [ "${other##*/}" != tpopt-spark ] || [ "$module" = tpopt-spark ]; then
      sources+=("$other/pom.xml")
      if [ -d "$other/src/main" ]; then sources+=("$other/src/main"); fi
    fi
  done
  if [ -e "$target/launcher-built" ] && [ -z "$(find "${sources[@]}" -newer "$target/launcher-built" -print -quit)" ]; then
    return
  fi
  if ! command -v mvn >/dev/null; then
    echo "tpopt: Maven is needed to build TpopT. Install it, and run this again." >&2
    exit 1
  fi
  echo "$notice; later runs start at once." >&2
  rm -rf "${target:?}"/{lib,snapshots,spark}
  if ! (cd "$root" && mvn -B -q -Dstyle.color=never -Dmaven.test.skip=true -Dquick "$@" -pl "$module" -am package) \
    </dev/null >&2; then
    echo "tpopt: the build failed; Maven's messages are above. It needs a JDK, version 17 or later." >&2
    exit 1
  fi
  touch "$target/launcher-built"
}
