"""Times TpopT and its rivals in one run, on one family, and prints the tables of docs/figures.md."""

import argparse
import csv
import json
import os
import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TPOPT = ROOT / "tpopt"
OURS = {
    "read/simd/1": "Reading the observations once",
    "tpopt/simd/1": "**TpopT**",
    "tpopt/scalar/1": "TpopT, `--compute scalar`",
    "sketched/simd/1": "Placed bank behind TpopT's sketch, our kernels",
    "svd/simd/1": "SVD bank, our kernels",
    "placed/simd/1": "Placed bank, our kernels",
    "read/simd/2": "Reading once, two threads",
    "tpopt/simd/2": "TpopT, two threads",
}
# Timed on every JDK and at every width.
EVERYWHERE = ("read/simd/1", "tpopt/simd/1", "tpopt/scalar/1", "svd/simd/1")
PEERS = {"svd": "SVD bank, NumPy", "placed": "Placed bank, NumPy", "faiss": "Placed bank, FAISS `IndexFlatIP`"}


@dataclass(frozen=True)
class Platform:
    """A JDK, held to vectors of some width."""

    home: Path
    bits: int

    @property
    def name(self) -> str:
        version = re.search(r'JAVA_VERSION="(\d+)', (self.home / "release").read_text())
        return f"{version[1] if version else self.home} | {self.bits}"

    @property
    def options(self) -> list[str]:
        """On x86, narrower vectors also get only AVX2's instructions and registers, as such a processor has."""
        narrower = ["-XX:+IgnoreUnrecognizedVMOptions", "-XX:UseAVX=2"] if self.bits < 512 else []
        return [*narrower, f"-XX:MaxVectorSize={self.bits // 8}"]

    def java(self, *arguments: object) -> None:
        class_path = f"{HERE / 'target/classes'}{os.pathsep}{(HERE / 'target/classpath').read_text().strip()}"
        run(self.home / "bin/java", *self.options, "--add-modules=jdk.incubator.vector", "-cp", class_path, *arguments)

    @property
    def environment(self) -> dict[str, str]:
        """For the launcher, with a small heap."""
        return {**os.environ, "JAVA_HOME": str(self.home), "JAVA_OPTS": " ".join(["-Xmx256m", *self.options])}


def platforms(homes: list[Path]) -> list[Platform]:
    """Each JDK at each width that this processor has, the widest first."""
    providers = subprocess.run([TPOPT, "providers", "--compute", "simd"], check=True, stdout=subprocess.PIPE, text=True)
    widest = int(re.findall(r"(\d+)-bit vectors", providers.stdout)[0])
    return [Platform(home, bits) for home in homes for bits in (512, 256, 128) if bits <= widest]


def run(*command: object, env: dict[str, str] | None = None) -> float:
    """Runs a command with its output on standard error, and returns the seconds that it took."""
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, stdout=sys.stderr, env=env)
    return time.perf_counter() - start


def peer_environment(threads: int | None) -> dict[str, str]:
    """OpenBLAS chooses its own kernel, since forcing an older one would slow the peers."""
    unset = {"OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    if threads:
        environment |= {"OPENBLAS_NUM_THREADS": str(threads), "OMP_NUM_THREADS": str(threads)}
    return environment


def jmh(platform: Platform, contestants: tuple[str, ...], arguments: argparse.Namespace) -> dict[str, float]:
    """Microseconds an observation in the best iteration, as for the peers: a shared machine only ever adds time."""
    report = arguments.output / "jmh.json"
    parameters = ("-p", f"folder={arguments.output}", "-p", f"contestant={','.join(contestants)}")
    platform.java("org.openjdk.jmh.Main", *parameters, "-foe", "true", "-rf", "json", "-rff", report)
    return {
        entry["params"]["contestant"]: min(entry["primaryMetric"]["rawData"][0]) / arguments.warm_rows
        for entry in json.loads(report.read_text())
    }


def warm(everywhere: list[Platform], arguments: argparse.Namespace) -> dict[str, Any]:
    """Prints the tables of warm times, and returns the peers' results."""
    folder: Path = arguments.output
    sizes = (arguments.templates, arguments.components)
    everywhere[0].java("org.tpopt.benchmarks.Prepare", arguments.train, arguments.test, folder, *sizes)
    run(TPOPT, "simulate", arguments.test, "--count", arguments.warm_rows, "-o", folder / "observations.npy")
    times = {p: jmh(p, tuple(OURS) if p == everywhere[0] else EVERYWHERE, arguments) for p in everywhere}
    command = [sys.executable, str(HERE / "peers.py"), "time", str(folder)]
    timed = subprocess.run(command, check=True, stdout=subprocess.PIPE, env=peer_environment(1))
    peers: dict[str, Any] = json.loads(timed.stdout)
    # The two times that the main ratios rest on are taken twice, minutes apart.
    for platform in everywhere:
        for key, micros in jmh(platform, EVERYWHERE[:2], arguments).items():
            times[platform][key] = min(micros, times[platform][key])
    print_contestants(folder, times[everywhere[0]], peers)
    print("| JDK | bits | read | TpopT | over read | `--compute scalar` | SVD bank, our kernels | SVD bank, NumPy |")
    print("|---" * 8 + "|")
    for platform, micros_of in times.items():
        read, ours, scalar, svd = (micros_of[key] for key in EVERYWHERE)
        ratios = " | ".join(f"{rival / ours:.1f}x" for rival in (scalar, svd, peers["svd"]["microseconds"]))
        print(f"| {platform.name} | {read:.2f} µs | {ours:.2f} µs | {ours / read:.1f}x | {ratios} |")
    print(f"\n{'; '.join(peers['libraries'])}\n", flush=True)
    return peers


def print_contestants(folder: Path, ours: dict[str, float], peers: dict[str, Any]) -> None:
    with (folder / "accuracy.csv").open() as table:
        accuracy = {row["detector"]: row for row in csv.DictReader(table)}
    rows = [(title, key.split("/")[0], ours[key]) for key, title in OURS.items()]
    rows[-2:-2] = [(title, key.replace("faiss", "placed"), peers[key]["microseconds"]) for key, title in PEERS.items()]
    print("| detector | AUC | AUC, summed | match | multiplications | µs each | over TpopT's |")
    print("|---" * 7 + "|")
    for title, key, micros in rows:
        cells = ((key, "auc"), (f"{key}-summed", "auc"), (key, "match"), (key, "multiplications"))
        quality = " | ".join(accuracy.get(name, {}).get(column, "") for name, column in cells)
        print(f"| {title} | {quality} | {micros:.2f} | {micros / ours['tpopt/simd/1']:.2f} |")
    print()


def from_python(everywhere: list[Platform], arguments: argparse.Namespace) -> None:
    """Prints the times of model.detect and of the SVD bank, which share a Python process and an array."""
    folder: Path = arguments.output
    run(TPOPT, "simulate", arguments.test, "--count", arguments.rows // 10, "-o", folder / "array.npy")
    run(TPOPT, "detect", folder / "model.tpopt", folder / "array.npy", "-o", folder / "array.csv")
    print("| JDK | bits | threads | type | `model.detect`: second call, later ones | NumPy SVD bank | ratio |")
    print("|---" * 7 + "|")
    for platform in everywhere:
        for threads, dtype in (2, "float32"), (1, "float32"), (2, "float64"):
            if platform.bits == everywhere[0].bits or (threads, dtype) == (2, "float32"):
                print(f"| {platform.name} | {threads} | {dtype} ", end="", flush=True)
                command = [sys.executable, str(HERE / "in_process.py"), str(folder), str(threads), dtype]
                java = {"JAVA_HOME": str(platform.home), "JAVA_OPTS": " ".join(platform.options)}
                subprocess.run(command, check=True, env=peer_environment(threads) | java)
    print(flush=True)


def whole_process(everywhere: list[Platform], peers: dict[str, Any], arguments: argparse.Namespace) -> None:
    """Prints each program's median time, from a file in the page cache to a CSV file, on all cores. They take turns."""
    folder: Path = arguments.output
    source = folder / "many.npy"
    detect = (TPOPT, "detect", folder / "model.tpopt", source, "-o", folder / "ours.csv", "--quiet")
    programs: dict[object, tuple[tuple[object, ...], dict[str, str]]] = {}
    for bank in ("placed", "svd"):
        choice = (bank, peers[bank]["layout"], peers[bank]["batch"])
        script = (sys.executable, HERE / "peers.py", "detect", folder, source, folder / "theirs.csv", *choice)
        programs[bank] = (script, peer_environment(None))
    for platform in everywhere:
        run(TPOPT, "--version", env=platform.environment)
        for mode in ("simd", "scalar"):
            programs[platform, mode] = ((*detect, "--compute", mode), platform.environment)
    print("| observations | JDK | bits | `detect` | `--compute scalar` | NumPy placed bank | NumPy SVD bank |")
    print("|---" * 7 + "|")
    for count in (arguments.rows // 10, arguments.rows):
        run(TPOPT, "simulate", arguments.test, "--count", count, "-o", source)
        turns = [{key: run(*line, env=env) for key, (line, env) in programs.items()} for _ in range(arguments.turns)]
        seconds = {key: statistics.median(turn[key] for turn in turns) for key in programs}
        for platform in everywhere:
            ours = seconds[platform, "simd"]
            rivals = (seconds[platform, "scalar"], seconds["placed"], seconds["svd"])
            cells = " | ".join(f"{rival:.2f} s, {rival / ours:.1f}x" for rival in rivals)
            print(f"| {count:,} | {platform.name} | {ours:.2f} s | {cells} |", flush=True)
    source.unlink()


def main() -> None:
    """Builds, fits, and runs the contests."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, help="examples to fit and to place the banks on")
    parser.add_argument("test", type=Path, help="unseen signals of the same family")
    parser.add_argument("-o", "--output", type=Path, required=True, help="a folder for the working files")
    parser.add_argument("--templates", type=int, default=512, help="in the placed bank (default 512)")
    parser.add_argument("--components", type=int, default=48, help="of the SVD bank (default 48)")
    parser.add_argument("--warm-rows", type=int, default=16384, help="observations in memory (default 16384)")
    parser.add_argument(
        "--rows",
        type=int,
        default=400_000,
        help="for whole processes, and a tenth for Python; 0 skips (default 400000)",
    )
    parser.add_argument("--turns", type=int, default=5, help="of each whole process (default 5)")
    parser.add_argument("--jdk", type=Path, action="append", required=True, help="a JDK's home; may be repeated")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    build = ("-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "-Pbenchmarks", "-pl", "benchmarks/detect", "-am")
    run("mvn", "-f", ROOT / "pom.xml", *build, "package")
    everywhere = platforms(arguments.jdk)
    run(TPOPT, "fit", arguments.train, "--noise", 0.1, "-o", arguments.output / "model.tpopt")
    peers = warm(everywhere, arguments)
    if arguments.rows:
        from_python(everywhere, arguments)
        whole_process(everywhere, peers, arguments)


if __name__ == "__main__":
    main()
