#!/usr/bin/env python3
"""Loads and plots two IOHanalyzer exports with the real iohinspector.

Usage: check-iohanalyzer.py EVOSCOPE [PICTURE.png], after `pip install iohinspector`.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import iohinspector
import matplotlib.pyplot as plt

RUNS = 3
SETTINGS = f"algo=nsga2,pop:20&algo=random&budget=600&runs={RUNS}"
EXPORTS = {"first": "problem=zdt1,n:5&problem=zdt1,n:10", "second": "problem=zdt2,n:5"}


def check(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"failed: {claim}")
    print(f"ok: {claim}")


def main() -> None:
    plt.switch_backend("agg")
    with tempfile.TemporaryDirectory() as scratch:
        manager = iohinspector.DataManager()
        for name, problems in EXPORTS.items():
            folder = Path(scratch, name)
            command = [sys.argv[1], "run", f"{problems}&{SETTINGS}", "--out", str(folder)]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            manager.add_folder(str(folder / "iohanalyzer"))
        functions = manager.overview.select("function_id", "function_name", "dimension").unique().rows()
        check(len({row[0] for row in functions}) == 2, "two exports stay two functions")
        first = [row for row in functions if row[1] == "ZDT1"]
        check(len(first) == 2 and first[0][0] == first[1][0], "one function has one id in two dimensions")

        data = manager.select(function_ids=[first[0][0]], dimensions=[5]).load(True, True)
        ours = json.loads(Path(scratch, "first", "result.json").read_text())["runs"][: 2 * RUNS]
        bests = sorted(min(at["igd"] for at in run["history"]) for run in ours)
        check(sorted(data.group_by("data_id").min()["raw_y"]) == bests, "every run has its own best value")

        _, axes = plt.subplots(1, 2, figsize=(14, 5))
        iohinspector.plots.plot_single_function_fixed_budget(data, ax=axes[0])
        iohinspector.plots.plot_single_function_fixed_target(data, ax=axes[1])
        if len(sys.argv) > 2:
            plt.savefig(sys.argv[2])
        # With recent Polars, the ECDF fails on any column of text that it does not group by.
        needed = data.drop("algorithm_info", "suite", "function_name")
        ecdf, _ = iohinspector.plots.plot_ecdf(needed)
        check(
            all(len(axis.lines) >= 2 for axis in [*axes, ecdf]), "fixed-budget, fixed-target and ECDF plots are drawn"
        )


if __name__ == "__main__":
    main()
