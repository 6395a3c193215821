"""Compares today's build with one release, and names each promise that it breaks.

.ci/checks/compatibility.sh builds the release and calls this. A check runs against the release that first had what it
tests, and against every later one; so it may use only what that release had.
"""

import argparse
import csv
import json
import math
import os
import re
import subprocess
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import h5py
import numpy as np

JAVA = Path(os.environ["JAVA_HOME"], "bin", "java") if os.environ.get("JAVA_HOME") else "java"
DATA = Path(os.environ["TPOPT_DATA"]).resolve()

# Sums may be reordered and printed to other digits, so numbers need agree only this well.
TOLERANCE = 1e-3
# Where two templates nearly tie, rounding picks the winner and the whole row changes. This share of rows may do so.
NEAR_TIES = 0.01
# A descent ends near a maximum, by a path that may change. Its peak's time then moves by a few milliseconds, and its
# chi-squared by a few percent, which a ranking passes on in part.
DESCENT_SECONDS = 0.005
DESCENT_TOLERANCE = 0.015
# 'info' counts these from how today's code searches; the file does not store them.
COSTS = {"innerProducts", "multiplications"}

SMALL_FIT = ["builtin:bbh", "--set", "take=300", "--set", "samples=2000", "--calibration", "2000"]
DETECTORS = {
    "charts": [],
    "budget": ["--budget", "6"],
    "unrolled": ["--preset", "paper", "--set", "epochs=1", "--set", "anchor-count=100"],
}

Faults = Iterator[str]


class CommandError(Exception):
    """A command ended with a status other than 0."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode:
        # A class path would bury the message.
        shown = " ".join(word if len(word) < 200 else "..." for word in map(str, command))
        raise CommandError(f"status {done.returncode} from {shown}\n{done.stdout}{done.stderr}")
    return done.stdout


@dataclass
class Build:
    """A built source tree. Its commands run in a folder of its own, so both builds can write the same names."""

    root: Path
    folder: Path

    def tpopt(self, *arguments: str | Path) -> str:
        return run(self.root / "tpopt", *arguments, "--quiet", "--threads", "1", folder=self.folder)

    def python(self, script: str) -> set[str]:
        """The lines that a script of this folder prints, when 'import tpopt' gives it this build's package."""
        path = f"PYTHONPATH={self.root / 'python'}"
        printed = run("env", path, sys.executable, Path(__file__).with_name(script), folder=self.folder).splitlines()
        if not Path(printed[0]).is_relative_to(self.root):
            raise CommandError(f"{script} imported {printed[0]}, which is not in {self.root}")
        return set(printed[1:])

    @cached_property
    def jars(self) -> list[str]:
        target = self.root / "tpopt-cli" / "target"
        test_kits = self.root.glob("tpopt-*testkit/target/tpopt-*testkit-*.jar")
        jars = sorted([*target.glob("tpopt-cli-*.jar"), *target.glob("lib/*.jar"), *test_kits])
        return [str(jar) for jar in jars if not jar.stem.endswith(("-sources", "-javadoc"))]

    @property
    def own_jars(self) -> list[str]:
        """In some releases, tpopt-picocli is Picocli itself, recompiled."""
        return [jar for jar in self.jars if re.match("tpopt-(?!picocli)", Path(jar).name)]

    @property
    def class_path(self) -> str:
        return os.pathsep.join(self.jars)

    @cached_property
    def surface(self) -> list[str]:
        source = Path(__file__).with_name("Surface.java")
        return run(JAVA, "-XX:TieredStopAtLevel=1", "-cp", self.class_path, source, *self.own_jars).splitlines()

    def facts(self, kind: str) -> set[str]:
        return {line.removeprefix(f"{kind} ") for line in self.surface if line.startswith(f"{kind} ")}

    def options(self) -> set[str]:
        """What 'providers' lists: each provider, its --set options, and their choices. Indentation tells them apart."""
        facts = set()
        service = provider = ""
        for line in self.tpopt("providers").splitlines():
            if heading := re.match(r"\S.*\((--\S+)\)$", line):
                service = heading[1]
            elif name := re.match(r" {2}(\S+)", line):
                provider = f"{service} {name[1]}"
                facts.add(provider)
            elif option := re.match(r" {6}(\S+)", line):
                facts.add(f"{provider} --set {option[1]}")
                if choices := re.search(r"\(one of ([^;)]+)", line):
                    facts.update(f"{provider} --set {option[1]}={choice}" for choice in choices[1].split(", "))
        return facts

    def table(self, name: str) -> list[list[str]]:
        with (self.folder / name).open(newline="") as file:
            return list(csv.reader(file))

    def records(self, name: str) -> list[dict[str, str]]:
        header, *rows = self.table(name)
        return [dict(zip(header, row, strict=True)) for row in rows]

    def layout(self, name: str) -> set[str]:
        """The datasets and attributes of an HDF5 file. They are read by name, so their order does not matter."""
        facts: set[str] = set()

        def visit(path: str, item: h5py.HLObject) -> None:
            facts.update(f"{name}: attribute {key} of {path}" for key in item.attrs)
            if isinstance(item, h5py.Dataset):
                facts.add(f"{name}: {path}, of rank {item.ndim} and NumPy kind '{item.dtype.kind}'")

        with h5py.File(self.folder / name) as file:
            file.visititems(visit)
        return facts


def lost(released: set[str], present: set[str]) -> Faults:
    # Otherwise a listing that this script has failed to read would pass.
    if not released:
        yield "nothing was read from the release, so nothing was compared"
    for fact in sorted(released - present):
        yield f"no longer so: {fact}"


def same(old: object, new: object, tolerance: float = TOLERANCE) -> bool:
    try:
        return old == new or math.isclose(float(str(old)), float(str(new)), rel_tol=tolerance, abs_tol=TOLERANCE)
    except ValueError:
        return False


def same_start(what: str, old: list[str], new: list[str]) -> Faults:
    if new[: len(old)] != old:
        yield f"{what} must start with {','.join(old)}, but has {','.join(new)}"


def same_json(what: str, old: dict[str, Any], new: dict[str, Any], *, values: bool) -> Faults:
    yield from same_start(what, list(old), list(new))
    for key, value in old.items():
        if key not in new:
            continue
        if isinstance(value, dict) and isinstance(new[key], dict):
            yield from same_json(f"{what}: {key}", value, new[key], values=values)
        elif isinstance(value, dict) or (values and key not in COSTS and not same(value, new[key])):
            yield f"{what}: {key} was {value}, and is {new[key]}"


@dataclass
class Promises:
    release: Build
    today: Build
    plugins: Path
    japicmp: Path

    def both(self, *arguments: str | Path) -> tuple[str, str]:
        return self.release.tpopt(*arguments), self.today.tpopt(*arguments)

    def store(self, name: str, *arguments: str | Path) -> Path:
        """Has the release write a file, for both builds to open."""
        self.release.tpopt(*arguments, "-o", name)
        return self.release.folder / name

    def same_columns(self, *names: str) -> Faults:
        for name in names:
            yield from same_start(name, self.release.table(name)[0], self.today.table(name)[0])

    def same_rows(self, name: str) -> Faults:
        """Pairs rows by their first column, an index or a time, so that one missing row does not displace the rest."""
        if faults := list(self.same_columns(name)):
            yield from faults
            return
        old = self.release.table(name)[1:]
        new = sorted(self.today.table(name)[1:], key=lambda row: float(row[0]))
        keys = [float(row[0]) for row in new]
        changed = []
        for row in old:
            # The tolerance is absolute here: a thousandth of a GPS time is days.
            near = new[bisect_left(keys, float(row[0]) - TOLERANCE) : bisect_right(keys, float(row[0]) + TOLERANCE)]
            if not any(len(other) >= len(row) and all(map(same, row, other)) for other in near):
                changed.append(f"; was {','.join(row)}; is {' and '.join(map(','.join, near)) or 'missing'}")
        if not old:
            yield f"{name}: the release wrote no rows, so nothing was compared"
        elif len(changed) + max(0, len(new) - len(old)) > NEAR_TIES * len(old):
            yield f"{name}: {len(changed)} of {len(old)} rows differ, and there are now {len(new)}" + "".join(
                changed[:1]
            )

    def still_found(self, name: str, seconds: float, *columns: str, tolerance: float = TOLERANCE) -> Faults:
        """Today may find more, but each of the release's rows must still be there, with the same in these columns."""
        yield from self.same_columns(name)
        old, new = self.release.records(name), self.today.records(name)
        missing = [
            row["time"]
            for row in old
            if not any(
                abs(float(row["time"]) - float(other["time"])) < seconds
                and all(same(row[column], other[column], tolerance) for column in columns)
                for other in new
            )
        ]
        if not old:
            yield f"{name}: the release wrote no rows, so nothing was compared"
        elif len(missing) > NEAR_TIES * len(old):
            yield f"{name}: {len(missing)} of {len(old)} rows are gone or changed, the first at {missing[0]}"

    def same_info(self, model: Path) -> Faults:
        old, new = self.both("info", model, "--json")
        yield from same_json(f"info {model.name}", json.loads(old), json.loads(new), values=True)

    def exported_api(self) -> Faults:
        modules = self.release.facts("module")
        yield from lost(modules, self.today.facts("module"))
        packages = sorted(fact.split()[-1] for fact in modules if " exports " in fact)
        # japicmp fails by its exit status. Its report marks binary breaks with ! and source breaks with *.
        run(
            *(JAVA, "-XX:TieredStopAtLevel=1", "-cp", self.japicmp / "*", "japicmp.JApiCmp", "--only-modified"),
            *("--old", ";".join(self.release.own_jars), "--old-classpath", self.release.class_path),
            *("--new", ";".join(self.today.own_jars), "--new-classpath", self.today.class_path),
            # Exclusively, since the packages beneath an exported one are internal.
            *("--include", ";".join(packages), "--include-exclusively", "--report-only-filename"),
            *("--error-on-binary-incompatibility", "--error-on-source-incompatibility"),
        )

    def commands_and_options(self) -> Faults:
        commands = self.release.facts("command")
        yield from lost(commands, self.today.facts("command"))
        yield from lost(self.release.options(), self.today.options())
        # An old script cannot supply an argument that has since become required.
        required = self.release.facts("required")
        for fact in sorted(self.today.facts("required") - required):
            if fact.split(": ")[0] in commands:
                yield f"newly required: {fact}"

    def detection_models_and_columns(self) -> Faults:
        self.both("simulate", "--count", "400", "-o", "observations.npy", "--truth", "truth.csv")
        yield from self.same_columns("truth.csv")
        observations = self.release.folder / "observations.npy"
        for kind, settings in DETECTORS.items():
            model = self.store(f"{kind}.tpopt", "fit", *SMALL_FIT, *settings)
            yield from self.same_info(model)
            # The noise is stated, so that a better estimate of it does not look like a misread model.
            self.both("detect", model, observations, "--noise", "0.1", "-o", f"{kind}.csv", "--recovered", "found.npy")
            yield from self.same_rows(f"{kind}.csv")
            before, after = (np.load(build.folder / "found.npy") for build in (self.release, self.today))
            if (
                before.shape != after.shape
                or np.mean(~(np.linalg.norm(before - after, axis=1) < TOLERANCE)) > NEAR_TIES
            ):
                yield f"{model.name}: the recovered signals differ"
        old, new = self.both("evaluate", model, "--signals", "builtin:bbh", "--trials=200", "--json", "--roc=roc.csv")
        yield from same_json("evaluate", json.loads(old), json.loads(new), values=False)
        yield from self.same_columns("roc.csv")

    def scan_models_and_columns(self) -> Faults:
        model = self.store("scan.tpopt", "fit", "builtin:bbh", "--set", "take=100", "--for-scan")
        yield from self.same_info(model)
        self.both("simulate", "recording", "--model", model, "--duration=64", "-o", "sim.hdf", "--truth=injected.csv")
        # This threshold is above the noise and below the signals, so that no trigger hangs on rounding.
        scan = ("scan", self.release.folder / "sim.hdf", "--model", model, "--threshold", "7")
        self.both(*scan, "-o", "triggers.csv", "--events", "events.csv", "--searched", "searched.csv")
        yield from self.same_rows("triggers.csv")
        yield from self.same_columns("injected.csv", "events.csv", "searched.csv")
        # The built-in model brings its own parameters' columns, and GW150914 gives every dataset a row.
        self.both("scan", *sorted(DATA.glob("gwosc/*-1126259446-32.hdf5")), "-o", "triggers.hdf", "--events=events.hdf")
        for name in ("sim.hdf", "triggers.hdf", "events.hdf"):
            yield from lost(self.release.layout(name), self.today.layout(name))

    def released_plugin(self) -> Faults:
        record = (DATA / "ecg" / "100.hea", "--plugins", self.plugins / "ecg-plugin.jar")
        # A source serves 'fit' and 'scan' through different methods, so both are run.
        self.both("fit", *record, "--for-scan", "--set", "until=60", "-o", "beats.tpopt")
        self.both("scan", *record, "--model", self.release.folder / "beats.tpopt", "-o", "beats.csv")
        yield from self.same_rows("beats.csv")

    def charted_models_and_ranking_plugin(self) -> Faults:
        model = self.release.root / "tpopt-scan/src/main/resources/org/tpopt/scan/model/bbh.tpopt"
        yield from self.same_info(model)
        self.release.tpopt("simulate", "recording", "--duration=64", "--injections=4", "--snr=10:20", "-o", "loud.hdf")
        scan = ("scan", self.release.folder / "loud.hdf", "--model", model, "--threshold", "8")
        ranking = ("--plugins", self.plugins / "ranking-plugin.jar", "--ranking", "effective-snr")
        self.both(*scan, *ranking, "-o", "ranked.csv")
        yield from self.still_found(
            "ranked.csv", DESCENT_SECONDS, "detector", "snr", "stat", "template", tolerance=DESCENT_TOLERANCE
        )
        self.both(*scan, "-o", "pycbc.hdf")
        for name in ("pycbc.hdf", "pycbc.tpopt-H1.hdf", "pycbc.tpopt-bank.hdf"):
            yield from lost(self.release.layout(name), self.today.layout(name))

    def marked_models(self) -> Faults:
        quakes = DATA / "seismic" / "unterhaching"
        picks = self.release.folder / "picks.csv"
        picks.write_text("time,label\n2010-05-27T16:24:32.98,first\n")
        marks = ("--for-scan", "--marks", picks, "--window=0:2.5", "--f-low=10", "--f-high=20")
        self.both("fit", quakes, *marks, "-o", "quakes.tpopt")
        model = self.release.folder / "quakes.tpopt"
        yield from self.same_info(model)
        self.both("scan", quakes, "--model", model, "-o", "quakes.csv")
        yield from self.still_found("quakes.csv", 0.02, "label", "template")

    def backgrounds(self) -> Faults:
        """Today must judge by the release's background about as the release does."""
        for name, seed in ("earlier.hdf", "1"), ("later.hdf", "2"):
            self.store(name, "simulate", "recording", "--duration=200", "--injections=0", "--seed", seed)
        background = self.release.folder / "noise.background"
        self.store("earlier.csv", "scan", "earlier.hdf", "--save-background", background)
        self.both("scan", self.release.folder / "later.hdf", "--background", background, "--events", "judged.csv")
        yield from self.same_columns("judged.csv")
        # Which faint peaks are found at all depends on the search, so only events that both have are compared.
        ratios = [
            float(new["far"]) / float(old["far"])
            for old in self.release.records("judged.csv")
            for new in self.today.records("judged.csv")
            if abs(float(new["time"]) - float(old["time"])) < 0.1
        ]
        if len(ratios) < 10:
            yield f"only {len(ratios)} events are in both, too few to compare"
        elif not 0.8 < np.median(ratios) < 1.2:
            yield f"the median event's rate is {np.median(ratios):.2f} times what it was"

    def python_package(self) -> Faults:
        yield from lost(self.release.python("python_program.py"), self.today.python("python_program.py"))
        old, new = (build.python("python_surface.py") for build in (self.release, self.today))
        yield from lost(old, new)
        # An old call cannot supply an argument that has since become required.
        for fact in sorted(new - old):
            if fact.endswith(" is required") and fact.split(": ")[0] in old:
                yield f"newly required: {fact}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("release", "today", "japicmp", "work"):
        parser.add_argument(f"--{name}", type=lambda text: Path(text).resolve(), required=True)
    parser.add_argument("--number", type=int, required=True, help="the release's place in releases.txt, from 1")
    given = parser.parse_args()
    release, today = Build(given.release, given.work / "release"), Build(given.today, given.work / "today")
    for build in (release, today):
        build.folder.mkdir()
    promises = Promises(release, today, given.work, given.japicmp)

    # What each release added to the promises.
    added = [
        [
            promises.exported_api,
            promises.commands_and_options,
            promises.detection_models_and_columns,
            promises.scan_models_and_columns,
            promises.released_plugin,
        ],
        [
            promises.charted_models_and_ranking_plugin,
            promises.marked_models,
            promises.backgrounds,
            promises.python_package,
        ],
    ]

    broken = False
    for check in chain.from_iterable(added[: given.number]):
        faults = []
        try:
            for fault in check():
                faults.append(fault)
        except CommandError as error:
            faults.append(str(error))
        print(
            f"  {check.__name__.replace('_', ' ')}: {'BROKEN' if faults else 'kept'}", *faults, sep="\n    ", flush=True
        )
        broken |= bool(faults)
    return int(broken)


if __name__ == "__main__":
    sys.exit(main())
