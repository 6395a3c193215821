"""Fits at each noise level and budget, and prints the AUC on unseen signals, with the seconds that the fit took."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from contest import TPOPT, run

NOISES = ("0.1", "0.2", "0.3")
BUDGETS = ("3", "5", "9", "17")


def cell(train: str, test: str, noise: str, budget: str, model: Path) -> str:
    """One entry of the table."""
    seconds = run(TPOPT, "fit", train, "--noise", noise, "--budget", budget, "-o", model, "--quiet")
    command = [str(TPOPT), "evaluate", str(model), "--signals", test, "--trials", "30000", "--json", "--quiet"]
    result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return f"{result['auc']:.4f} ({seconds:.0f} s)"


def main() -> None:
    """Prints the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", help="examples to fit")
    parser.add_argument("test", help="unseen signals of the same family")
    arguments = parser.parse_args()
    run(TPOPT, "--version")
    print(f"| noise | N = {' | '.join(BUDGETS)} |\n|---{'|---' * len(BUDGETS)}|")
    with tempfile.TemporaryDirectory() as folder:
        for noise in NOISES:
            cells = [cell(arguments.train, arguments.test, noise, n, Path(folder, "model.tpopt")) for n in BUDGETS]
            print(f"| {noise} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
