#!/usr/bin/env python3
"""Counts the evaluations that our CMA-ES and pycma's need on Rosenbrock. scripts/bench times them.

Usage: pip install cma && benches/cmaes_evaluations.py target/release/evoscope
"""

import json
import math
import random
import statistics
import subprocess
import sys
from itertools import pairwise
from typing import Any

import cma  # type: ignore[import-not-found,import-untyped,unused-ignore]

TARGET = 1e-8
BOUND = 2.048
RUNS = 21


def our_runs(program: str, link: str) -> list[dict[str, Any]]:
    """Run a link on one thread."""
    command = [program, "run", link, "--threads", "1", "--json"]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    return list(json.loads(output)["runs"])


def our_evaluations(program: str) -> list[float]:
    """Return each run's first evaluation on target."""
    link = f"problem=rosenbrock,n:10&algo=cmaes&budget=10000&runs={RUNS}"
    return [
        min(
            (spent for spent, value in run["improvements"]["values"] if value <= TARGET),
            default=math.inf,
        )
        for run in our_runs(program, link)
    ]


def rosenbrock(x: list[float]) -> float:
    """Return Rosenbrock's function."""
    return sum(100 * (a * a - b) ** 2 + (a - 1) ** 2 for a, b in pairwise(x))


def pycma_evaluations(seed: int) -> float:
    """Run pycma's defaults with our box, kind of start and first step."""
    generator = random.Random(seed)
    start = [generator.uniform(-BOUND, BOUND) for _ in range(10)]
    options = {"bounds": [-BOUND, BOUND], "ftarget": TARGET, "seed": seed}
    strategy = cma.CMAEvolutionStrategy(start, 0.6 * BOUND, options | {"verbose": -9})
    strategy.optimize(rosenbrock)
    return float(strategy.countevals) if strategy.result.fbest <= TARGET else math.inf


def main() -> None:
    """Print the comparison."""
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    program = sys.argv[1]
    theirs = [pycma_evaluations(seed) for seed in range(1, RUNS + 1)]
    for name, counts in [("Evoscope", our_evaluations(program)), ("pycma", theirs)]:
        solved = sum(map(math.isfinite, counts))
        median = statistics.median(counts)
        print(f"n = 10, {name}: median {median:.0f}, {solved} of {RUNS} solved")


if __name__ == "__main__":
    main()
