"""What only a process of its own shows: how Java starts, is missed, and is stopped."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[2]


def python(program, **environment):
    environment = {**os.environ, "PYTHONPATH": str(PACKAGE), **environment}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", f"import tpopt\n{program}"], env=environment, text=True, **pipes)


@pytest.mark.parametrize("java_home", os.environ.get("TPOPT_JDKS", os.environ.get("JAVA_HOME", "")).split(":"))
def test_java_starts_in_silence_with_simd_and_needs_no_other_library(java_home):
    program = """
import sys
print(tpopt.load("builtin:bbh", compute="simd").info["kind"])
print({"pandas", "pycbc", "gwpy", "obspy", "h5py", "scipy"} & sys.modules.keys())
"""
    process = python(program, JAVA_HOME=java_home)
    assert process.communicate() == ("scan\nset()\n", "")
    assert process.returncode == 0


def test_a_missing_or_old_java_gets_one_sentence(tmp_path):
    program = "try: tpopt.load('builtin:bbh')\nexcept tpopt.JavaNotFoundError as error: print(error)"
    missing, _ = python(program, JAVA_HOME="", PATH=str(tmp_path)).communicate()
    assert missing.startswith("TpopT needs Java 17 or later, but none was found: install it with")
    assert ". " not in missing
    (tmp_path / "java").write_text("#!/bin/sh\necho 'java.home = /old\njava.specification.version = 1.8' >&2")
    (tmp_path / "java").chmod(0o755)
    assert "is Java 8: install" in python(program, JAVA_HOME="", PATH=str(tmp_path)).communicate()[0]


LONG_WORK = {
    "fit": "tpopt.fit('builtin:bbh', calibration=10_000_000, options={'samples': 1_000_000})",
    "scan": "tpopt.scan(np.random.default_rng(1).standard_normal(1 << 24), 'builtin:cbc', rate=1024, exact=True)",
}


@pytest.mark.parametrize("work", LONG_WORK)
def test_long_work_shows_progress_and_ctrl_c_stops_it(work):
    program = f"""
import signal, threading
import numpy as np
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {LONG_WORK[work]}
except KeyboardInterrupt:
    from tpopt._jvm import java_class
    stacks = java_class("java.lang.Thread").getAllStackTraces().values()
    print([str(frame) for stack in stacks for frame in stack if "org.tpopt" in str(frame)])
print(len(tpopt.scan(np.random.default_rng(2).standard_normal(1 << 15), rate=1024, raw=True).searched))
"""
    process = python(program)
    shown = ""
    while "%|" not in shown:
        shown += process.stderr.read(1) or pytest.fail(f"It ended with no progress: {shown}")
    process.send_signal(signal.SIGINT)
    # Nothing of ours is still running, and the next call works.
    assert process.communicate()[0] == "[]\n1\n"
    assert process.returncode == 0


@pytest.mark.parametrize("first", ["tpopt.load('builtin:bbh')", "import jpype; jpype.startJVM()"])
def test_a_forked_child_is_told_what_to_do_and_can_exit(first):
    program = f"""
import gc, os, sys
{first}
# Python's collector comes due in the fork itself, and the new memory would make JPype run Java's too.
gc.disable()
ballast = b"x" * (100 << 20)
gc.set_threshold(gc.get_count()[0] + 5)
gc.enable()
if not os.fork():
    try:
        tpopt.load("builtin:bbh")
    except RuntimeError as error:
        print(error, flush=True)
    sys.exit(7)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    process = python(program)
    try:
        said, status = process.communicate(timeout=300)[0].splitlines()
    finally:
        process.kill()
    assert "multiprocessing.get_context('spawn')" in said
    assert status == "7"


def test_a_child_that_is_forked_while_java_collects_can_exit():
    program = """
import os, sys, threading, jpype
model, system, done = tpopt.load("builtin:bbh"), jpype.JClass("java.lang.System"), threading.Event()
def collect():
    while not done.is_set():
        system.gc()
collector = threading.Thread(target=collect)
collector.start()
for _ in range(5):
    system.nanoTime()
    if not os.fork():
        sys.exit(7)
done.set()
collector.join()
print([os.waitstatus_to_exitcode(os.wait()[1]) for _ in range(5)])
"""
    process = python(program)
    try:
        assert process.communicate(timeout=300)[0] == "[7, 7, 7, 7, 7]\n"
    finally:
        process.kill()


def test_it_joins_a_jvm_that_another_package_started():
    program = """
import jpype, numpy as np
jpype.startJVM()
print(tpopt.scan(np.random.default_rng(2).standard_normal(1 << 15), rate=1024, raw=True).detectors)
"""
    out, err = python(program).communicate()
    assert out == "['data']\n", err
    assert "--add-modules jdk.incubator.vector" in err


def test_python_ends_if_another_thread_made_the_first_call():
    program = """
from concurrent.futures import ThreadPoolExecutor
with ThreadPoolExecutor() as pool:
    print([model.info["kind"] for model in pool.map(tpopt.load, ["builtin:bbh", "builtin:bns"])])
"""
    process = python(program)
    try:
        assert process.communicate(timeout=300)[0] == "['scan', 'scan']\n"
        assert process.returncode == 0
    finally:
        process.kill()
