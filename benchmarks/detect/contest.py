"""Times TpopT and its rivals in one run, on one family, and prints the tables of docs/figures.md."""

import argparse
import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TPOPT = ROOT / "tpopt"
JAVA = Path(os.environ["JAVA_HOME"], "bin", "java") if os.environ.get("JAVA_HOME") else "java"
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
PEERS = {"svd": "SVD bank, NumPy", "placed": "Placed bank, NumPy", "faiss": "Placed bank, FAISS `IndexFlatIP`"}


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


def warm(arguments: argparse.Namespace) -> int:
    """Prints the table of warm times, and returns the best batch size of NumPy's placed bank."""
    folder: Path = arguments.output
    class_path = f"{HERE / 'target/classes'}{os.pathsep}{(HERE / 'target/classpath').read_text().strip()}"
    java = (JAVA, "--add-modules=jdk.incubator.vector", "-cp", class_path)
    sizes = (arguments.templates, arguments.components)
    run(*java, "org.tpopt.benchmarks.Prepare", arguments.train, arguments.test, folder, *sizes)
    run(TPOPT, "simulate", arguments.test, "--count", arguments.warm_rows, "-o", folder / "observations.npy")
    parameters = ("-p", f"folder={folder}", "-p", f"contestant={','.join(OURS)}")
    run(*java, "org.openjdk.jmh.Main", *parameters, "-foe", "true", "-rf", "json", "-rff", folder / "jmh.json")
    # The best iteration, as for the peers: a shared machine only ever adds time.
    ours = {
        entry["params"]["contestant"]: min(entry["primaryMetric"]["rawData"][0]) / arguments.warm_rows
        for entry in json.loads((folder / "jmh.json").read_text())
    }
    command = [sys.executable, str(HERE / "peers.py"), "time", str(folder)]
    peers = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, env=peer_environment(1)).stdout)
    with (folder / "accuracy.csv").open() as table:
        accuracy = {row["detector"]: row for row in csv.DictReader(table)}
    accuracy["faiss"] = accuracy["placed"]

    rows = [(title, key.split("/")[0], ours[key]) for key, title in OURS.items()]
    rows[-2:-2] = [(f"{title}, batch {peers[k]['batch']}", k, peers[k]["microseconds"]) for k, title in PEERS.items()]
    print("| detector | AUC | match | multiplications | µs each | time, over TpopT's |\n|---|---|---|---|---|---|")
    for title, key, micros in rows:
        quality = " | ".join(accuracy.get(key, {}).get(column, "") for column in ("auc", "match", "multiplications"))
        print(f"| {title} | {quality} | {micros:.2f} | {micros / ours['tpopt/simd/1']:.2f} |")
    print(f"\n{'; '.join(peers['libraries'])}\n", flush=True)
    return int(peers["placed"]["batch"])


def whole_process(arguments: argparse.Namespace, batch: int) -> None:
    """Prints the best of two runs of each program, from a file in the page cache to a CSV file, on all cores."""
    folder: Path = arguments.output
    source = folder / "many.npy"
    ours = (TPOPT, "detect", folder / "model.tpopt", source, "-o", folder / "ours.csv")
    theirs = (sys.executable, HERE / "peers.py", "detect", folder, source, folder / "theirs.csv", batch)
    print("| observations | `detect`, 256 MB heap | NumPy placed bank | ratio |\n|---|---|---|---|")
    for count in (arguments.rows // 10, arguments.rows):
        run(TPOPT, "simulate", arguments.test, "--count", count, "-o", source)
        us = min(run(*ours, env={**os.environ, "JAVA_OPTS": "-Xmx256m"}) for _ in range(2))
        them = min(run(*theirs, env=peer_environment(None)) for _ in range(2))
        print(f"| {count:,} | {us:.2f} s | {them:.2f} s | {them / us:.1f} |", flush=True)
    source.unlink()


def main() -> None:
    """Builds, fits, and runs both contests."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, help="examples to fit and to place the banks on")
    parser.add_argument("test", type=Path, help="unseen signals of the same family")
    parser.add_argument("-o", "--output", type=Path, required=True, help="a folder for the working files")
    parser.add_argument("--templates", type=int, default=512, help="in the placed bank (default 512)")
    parser.add_argument("--components", type=int, default=48, help="of the SVD bank (default 48)")
    parser.add_argument("--warm-rows", type=int, default=16384, help="observations in memory (default 16384)")
    parser.add_argument("--rows", type=int, default=400_000, help="for whole processes; 0 skips (default 400000)")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    build = ("-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "-Pbenchmarks", "-pl", "benchmarks/detect", "-am")
    run(TPOPT, "--version")
    run("mvn", "-f", ROOT / "pom.xml", *build, "package")
    run(TPOPT, "fit", arguments.train, "--noise", 0.1, "-o", arguments.output / "model.tpopt")
    batch = warm(arguments)
    if arguments.rows:
        whole_process(arguments, batch)


if __name__ == "__main__":
    main()
