# shellcheck shell=sh disable=SC2154
# Starts Java, for the archive's launcher and the source tree's. They set these, and then call 'launch':
#   conf       the folder of this file
#   modules    the module path
#   lib        the folder of jars
#   snapshots  the folder for class snapshots

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || {
  echo "tpopt: Java was not found. Install Java 17 or later, or set JAVA_HOME." >&2
  exit 1
}

jvm() {
  "$java" "@$conf/jvm.options" --module-path "$modules" "$@" </dev/null >/dev/null 2>&1
}

# Runs the rehearsal with the given options. With the optimising compiler off it touches no class of the Vector API,
# which a snapshot cannot hold because that module is loaded late.
rehearse() {
  jvm -XX:TieredStopAtLevel=1 "$@" --module org.tpopt.cli/org.tpopt.cli.Rehearsal "$work"
}

# JDK 25's ahead-of-time cache. Machine code is kept out of it, since other processors may share the folder.
make_cache() {
  set -- "-XX:AOTConfiguration=$work/record" -XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching
  rehearse -XX:AOTMode=record "$@" &&
    jvm -XX:AOTMode=create "$@" "-XX:AOTCache=$work/snapshot" --module org.tpopt.cli/org.tpopt.cli.Main
}

# Class data sharing, which every JDK has.
make_archive() {
  rehearse "-XX:DumpLoadedClassList=$work/record" &&
    jvm -Xshare:dump "-XX:SharedClassListFile=$work/record" "-XX:SharedArchiveFile=$work/snapshot"
}

# An empty snapshot tells other runs that one is being made, or could not be.
make_snapshot() (
  work=$snapshot.$$
  mkdir -p "$work" 2>/dev/null || return 0
  trap 'rm -rf "$work"' EXIT
  trap 'rm -f "$snapshot"; exit 1' HUP INT TERM
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  rm -f "${snapshot%-*}"-* 2>/dev/null || true
  : >"$snapshot"
  if [ -t 2 ]; then echo "Preparing a quick start on this Java; later runs skip this." >&2; fi
  if make_cache || make_archive; then mv -f "$work/snapshot" "$snapshot"; fi
)

snapshot_is_due() {
  [ -e "$snapshot" ] || return 0
  for input in "$conf/jvm.options" "${modules%%:*}" "$lib"/*.jar; do
    # shellcheck disable=SC3013
    if [ "$input" -nt "$snapshot" ]; then return 0; fi
  done
  [ ! -s "$snapshot" ] && [ -n "$(find "$snapshot" -mtime +0)" ]
}

# Replaces this shell with TpopT. A snapshot of its classes halves the time that Java takes to start it, and serves one
# JDK and one installation. Java ignores a snapshot that does not suit it.
launch() {
  # Its name has a part for where Java and the jars are, and a part for their sizes and dates.
  place=$(echo "$java $modules" | cksum)
  # shellcheck disable=SC2012
  state=$(LC_ALL=C TZ=UTC ls -Lln "$java" "$lib"/*.jar | cksum)
  snapshot=$snapshots/${place%% *}-${state%% *}
  if snapshot_is_due; then make_snapshot; fi
  command=${1:-}
  set -- --module-path "$modules" --module org.tpopt.cli/org.tpopt.cli.Main "$@"
  # JAVA_OPTS is meant to split into words.
  # shellcheck disable=SC2086
  set -- ${JAVA_OPTS:-} "$@"
  if [ "$command" = detect ]; then
    set -- "@$conf/detect.options" "$@"
    # It makes little garbage, so it takes the collector that starts soonest. Java refuses to be given two.
    case "${JAVA_OPTS:-}${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-}${_JAVA_OPTIONS:-}" in
    *GC* | *@* | *File=*) ;;
    *) set -- -XX:+UseSerialGC "$@" ;;
    esac
  fi
  if [ "$command" = scan ]; then set -- "@$conf/scan.options" "$@"; fi
  if [ -s "$snapshot" ]; then set -- "-XX:SharedArchiveFile=$snapshot" "$@"; fi
  if [ -t 2 ]; then set -- -Dtpopt.terminal=true "$@"; fi
  exec "$java" "@$conf/jvm.options" "$@"
}
