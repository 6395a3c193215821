"""A user's program, written for the first release of the Python package. Every later one must print the same."""

import numpy as np
import tpopt

RATE = 256


def describe(name: str, table: tpopt.Table) -> None:
    for place, column in enumerate(table.columns):
        print(name, "has column", place, column, "of kind", table[column].dtype.kind)


print(tpopt.__file__)
random = np.random.default_rng(0)
ticks = np.arange(-64, 64)
examples = np.cos(random.uniform(0.5, 0.7, (300, 1)) * ticks) * np.exp(-((ticks / 16) ** 2))
examples /= np.linalg.norm(examples, axis=1, keepdims=True)

tpopt.fit(examples, noise=0.05, quiet=True).save("python.tpopt")
model = tpopt.load("python.tpopt")
assert isinstance(model, tpopt.Model)
found = model.detect(examples[:20] + random.normal(0, 0.05, (20, len(ticks))))
describe("detections", found)
print("detected", found["detected"].sum())

times = [10, 20, 30, 40]
recordings = {name: random.normal(size=60 * RATE) for name in ("A", "B")}
for samples in recordings.values():
    for time, example in zip(times, examples, strict=False):
        samples[time * RATE + ticks] += 20 * example
for kind, scan_model in {
    "examples": tpopt.fit_for_scan(examples, rate=RATE, quiet=True),
    "marks": tpopt.fit_marks(recordings, marks=times[:2], window=(0.2, 0.2), rate=RATE, quiet=True),
}.items():
    result = tpopt.scan(recordings, scan_model, rate=RATE, quiet=True)
    print(kind, "search", result.detectors, "with the problems", result.problems, "and warnings", result.warnings)
    for title in ("triggers", "events", "searched"):
        describe(f"{kind}: {title}", getattr(result, title))
    print(kind, "find", np.rint(result.events[result.events["snr"] > 15]["time"]))
