"""Runs and times the programs that the scan's benchmarks compare."""

import os
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TPOPT = ROOT / "tpopt"


def timed(*command: object, one_core: bool = False, java_options: str = "") -> tuple[str, float]:
    """The standard output of a command, and its seconds from start to exit."""
    pin = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if one_core else []
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "JAVA_OPTS": java_options}
    start = time.perf_counter()
    done = subprocess.run(
        pin + [str(word) for word in command], capture_output=True, text=True, env=environment, check=False
    )
    if done.returncode:
        sys.exit(f"{command} ended with status {done.returncode}:\n{done.stderr}")
    return done.stdout, time.perf_counter() - start


def say(text: str) -> None:
    print(text, flush=True)
