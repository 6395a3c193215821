"""Times whole scans on one core, against an earlier release and against matchedfilter's bare kernel.

It builds the release from this repository's history, and installs the rival, in a folder of its own. The two builds
take turns, and a time is the median of its turns. TPOPT_DATA must hold the O3 spectra.
"""

import argparse
import os
import statistics
import sys
import time
from pathlib import Path

import mock_challenge
import numpy as np
from charts import THRESHOLD, amplitude_spectrum
from processes import ROOT, TPOPT, say, timed

RELEASE = "53f9687"
RIVAL = "matchedfilter==0.1.0a9"
SECONDS = 8192
HEAP = "-Xmx512m"
# A stochastic bank at a minimal match of 0.97, for the range of builtin:bns.
BNS_TEMPLATES = 27_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jdk", action="append", help="a JDK's home; may be repeated. Default: the launcher's")
    parser.add_argument("--models", nargs="*", choices=["bbh", "bns", "cbc"], default=["bbh", "bns", "cbc"])
    parser.add_argument("--turns", type=int, default=1)
    parser.add_argument("--hours", type=float, default=24, help="of the mock challenge with glitches; 0 leaves it out")
    parser.add_argument("--keep", type=Path, default=ROOT / "target" / "speed", help="the folder for builds and data")
    arguments = parser.parse_args()
    folder = arguments.keep.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    release = build_release(folder / RELEASE)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for jdk in arguments.jdk or [os.environ.get("JAVA_HOME", "")]:
        os.environ["JAVA_HOME"] = jdk
        for launcher in release, TPOPT:
            # The first use of a JDK makes the launcher's snapshot of classes.
            timed(launcher, "--version")
        for bits in vector_widths():
            say(f"\n{jdk or 'The default JDK'}, {bits}-bit vectors")
            options = f"{HEAP} -XX:MaxVectorSize={bits // 8}"
            for model in arguments.models:
                ours = in_noise(folder, release, model, options, arguments.turns)
                if model == "bns":
                    kernel, rate = rival_rate(folder / "rival", bits), BNS_TEMPLATES * SECONDS / ours
                    say(f"    that is {rate:,.0f} templates, {rate / kernel:.2f} times the kernel's {kernel:,.0f}")
            with_loud_signals(folder, options, arguments.turns)
    if arguments.hours:
        with_glitches(folder, release, arguments.hours)


def build_release(folder: Path) -> Path:
    if not folder.exists():
        timed("git", "clone", "--quiet", "--no-checkout", ROOT, folder)
    timed("git", "-C", folder, "checkout", "--quiet", RELEASE)
    timed(folder / "tpopt", "--version")
    return folder / "tpopt"


def vector_widths() -> list[int]:
    return [256, 512] if "avx512f" in Path("/proc/cpuinfo").read_text() else [256]


def simulate(file: Path, *flags: object) -> Path:
    if not file.exists():
        timed(TPOPT, "simulate", "recording", "-q", "-o", file, *flags)
    return file


def take_turns(commands: list[list[object]], options: str, turns: int) -> list[float]:
    seconds = [[timed(*one, "-q", "--no-work", java_options=options)[1] for one in commands] for _ in range(turns)]
    return [statistics.median(column) for column in zip(*seconds, strict=True)]


def in_noise(folder: Path, release: Path, model: str, options: str, turns: int) -> float:
    noise = simulate(folder / "noise.hdf", "--detectors=H1", "--duration", SECONDS, "--injections=0")
    scan = ["scan", noise, "--model", f"builtin:{model}", "--threshold", THRESHOLD]
    before, ours = take_turns([[release, *scan], [TPOPT, *scan]], options, turns)
    say(f"  builtin:{model}: {ours:.1f} s, {before / ours:.2f} times as fast as the release's {before:.1f} s")
    return ours


def with_loud_signals(folder: Path, options: str, turns: int) -> None:
    loud = simulate(folder / "loud.hdf", "--duration=128", "--injections=3", "--snr=1000")
    quiet = simulate(folder / "quiet.hdf", "--duration=128", "--injections=0")
    slow, usual = take_turns([[TPOPT, "scan", loud], [TPOPT, "scan", quiet]], options, turns)
    say(f"  three signals of SNR 1000: {slow:.1f} s, {slow / usual:.2f} times the {usual:.1f} s of noise")


def with_glitches(folder: Path, release: Path, hours: float) -> None:
    """On the last JDK, at the widest vectors. The events need the time slides."""
    data = mock_challenge.generate(folder, "3-glitches", 7001, hours)
    scan = ["scan", data / "noise.hdf", "--events", folder / "events.csv"]
    before, ours = take_turns([[release, *scan], [TPOPT, *scan]], HEAP, 1)
    say(f"\n{hours:g} hours with glitches: {ours:.0f} s, {ours / before:.2f} of the release's {before:.0f} s")


def rival_rate(folder: Path, bits: int) -> float:
    """The templates that matchedfilter's bare kernel keeps up with: blocks of 2 s, of which 7/8 is valid."""
    if not (folder / "matchedfilter").exists():
        timed(sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder, RIVAL)
    sys.path.insert(0, str(folder))
    import matchedfilter

    # The default is the processor's widest.
    matchedfilter.set_target("AVX2" if bits == 256 and "AVX2" in matchedfilter.targets() else None)

    size, blocks, templates = 4096, 64, 256
    random = np.random.default_rng(1)
    hertz = np.arange(size) / 2
    band = (hertz >= 25) & (hertz < 512)
    amplitude = np.where(band, np.maximum(hertz, 25) ** (-7 / 6) / amplitude_spectrum("L1", hertz), 0)
    amplitude /= np.linalg.norm(amplitude)
    kernel = matchedfilter.HierarchicalFilter(size, ndata=blocks, ntemplates=templates, snr=THRESHOLD, fd=1e-2)
    kernel.set_reference((amplitude**2).astype(np.float32))
    kernel.set_templates((amplitude * np.exp(2j * np.pi * random.uniform(size=(templates, size)))).astype(np.complex64))
    kernel.set_data((random.normal(size=(blocks, size)) + 1j * random.normal(size=(blocks, size))).astype(np.complex64))
    seconds = []
    for _ in range(200):
        start = time.perf_counter()
        kernel.run(binsize=size, threshold=THRESHOLD)
        seconds.append(time.perf_counter() - start)
    # It tunes itself over its first calls.
    return blocks * templates * 2 * 7 / 8 / float(np.median(seconds[100:]))


if __name__ == "__main__":
    main()
