"""What an hour of strain costs in one process and on Spark, and what that projects to for a year."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from processes import TPOPT, say, timed

START = 1_000_000_000
HOURS_IN_YEAR = 8766


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="hours of a minute, only to see that it runs")
    hour = 60 if parser.parse_args().quick else 3600
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch) / f"{number}.hdf" for number in range(10)]
        for number, file in enumerate(files):
            span = ["--start", START + number * hour, "--duration", hour]
            timed(TPOPT, "simulate", "recording", "-o", file, "--detectors", "H1", "--rate", 4096, *span)
        measure(files)


def measure(files: list[Path]) -> None:
    _, one = timed(TPOPT, "scan", files[0], "--threads", 1, one_core=True, java_options="-Xmx512m")
    expected, ten = timed(TPOPT, "scan", *files, "--threads", 1, one_core=True, java_options="-Xmx512m")
    # The first use of Spark builds it.
    timed(TPOPT, "scan", "--spark=local", "--help")
    say(f"One detector at 4096 Hz, on a machine of {len(os.sched_getaffinity(0))} cores.")
    say("| run | seconds |\n|---|---|")
    say(f"| 1 hour, one core, 512 MB heap | {one:.1f} |\n| 10 hours, one core, 512 MB heap | {ten:.1f} |")
    for option in "--threads=2", "--spark=local[2]", "--spark=local-cluster[2,1,1024]":
        triggers, seconds = timed(TPOPT, "scan", *files, option)
        if triggers != expected:
            sys.exit(f"{option} gives other triggers than one thread does.")
        say(f"| 10 hours, `{option}` | {seconds:.1f} |")
    each = (ten - one) / 9
    say(f"\nEach further hour costs {each:.2f} core-seconds.")
    say(f"Projection: a year of two detectors costs {2 * HOURS_IN_YEAR * each / 3600:.1f} core-hours.")


if __name__ == "__main__":
    main()
