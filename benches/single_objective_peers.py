#!/usr/bin/env python3
"""Runs L-SHADE, Nelder-Mead and CMA-ES beside minionpy's, SciPy's and pycma's, for docs/single-objective.md.

Usage: pip install coco-experiment minionpy cma scipy
       EVOSCOPE_BINARY=target/release/evoscope benches/single_objective_peers.py CACHE_FOLDER [ALGORITHM...]

The peers take about five minutes, and their results are kept in the folder.
"""

import json
import math
import statistics
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cma
import cocoex
import minionpy
import numpy as np
from harness import command_line, figure, progress, table
from scipy.optimize import minimize

SEEDS = range(1, 12)
TARGET = 1e-8
BOUND = 5.0
MARGIN = 1.1

# The evaluations to the target, which are infinite if it was not reached, and the lowest error.
Outcome = tuple[float, float]


class Finished(Exception):
    """The target is reached, or the budget is spent."""


class Objective:
    """COCO's function, which counts its calls and ends the peer's run."""

    def __init__(self, function: int, variables: int, budget: int) -> None:
        self.problem = cocoex.BareProblem("bbob", function, variables, 1)
        self.optimum = self.problem.best_value()
        self.variables, self.budget = variables, budget
        self.spent, self.error = 0, math.inf

    def is_finished(self) -> bool:
        return self.error <= TARGET or self.spent >= self.budget

    def value(self, x: Any) -> float:
        value = float(self.problem(x))
        if not self.is_finished():
            self.spent, self.error = self.spent + 1, min(self.error, value - self.optimum)
        return value

    def __call__(self, x: Any) -> float:
        if self.is_finished():
            raise Finished
        return self.value(x)


def our_runs(link: str) -> Any:
    return json.loads(command_line("run", link, "--threads", "1", "--json"))["runs"]


def lshade(objective: Objective, seed: int) -> None:
    minionpy.LSHADE(
        lambda points: [objective.value(x) for x in points],
        [(-BOUND, BOUND)] * objective.variables,
        maxevals=objective.budget,
        callback=lambda _: objective.is_finished(),
        seed=seed,
        options={"population_size": 18 * objective.variables, "bound_strategy": "reflect-random", "x_tol": -1.0},
    ).optimize()


def nelder_mead(objective: Objective, seed: int) -> None:
    """From the same simplex as ours, whose first vertex is the one point of a run with a budget of 1."""
    first_run = our_runs(f"problem=bbob-f1,n:{objective.variables}&algo=nelder-mead&budget=1&seed={seed}")[0]
    start = np.array(first_run["solutions"][0]["x"])
    simplex = np.vstack([start, start - np.diag(0.2 * BOUND * np.sign(start))])
    options = {"initial_simplex": simplex, "xatol": 2e-11 * BOUND, "fatol": math.inf, "maxfev": objective.budget}
    minimize(objective, start, method="Nelder-Mead", bounds=[(-BOUND, BOUND)] * len(start), options=options)


def cmaes(objective: Objective, seed: int, **restarts: Any) -> None:
    rng = np.random.default_rng(seed)
    options = {"bounds": [-BOUND, BOUND], "seed": seed, "verbose": -9, "CMA_active": True}
    cma.fmin2(objective, lambda: rng.uniform(-BOUND, BOUND, objective.variables), 2.0, options, **restarts)


def bipop(objective: Objective, seed: int) -> None:
    cmaes(objective, seed, restarts=99, bipop=True)


@dataclass
class Match:
    algorithm: str
    peer_name: str
    peer: Callable[[Objective, int], None]
    variables: int
    budget: int
    functions: list[int]

    def ours(self, function: int) -> list[Outcome]:
        def outcome(run: Any) -> Outcome:
            errors = [(spent, value - run["reference"]["optimum"]) for spent, value in run["improvements"]["values"]]
            return next((spent for spent, error in errors if error <= TARGET), math.inf), errors[-1][1]

        problem = f"bbob-f{function},n:{self.variables}"
        link = f"problem={problem}&algo={self.algorithm}&budget={self.budget}&runs={len(SEEDS)}"
        return [outcome(run) for run in our_runs(link)]

    def theirs(self, function: int, cache: Path) -> list[Outcome]:
        def outcome(seed: int) -> Outcome:
            objective = Objective(function, self.variables, self.budget)
            with suppress(Finished):
                self.peer(objective, seed)
            return objective.spent if objective.error <= TARGET else math.inf, objective.error

        path = cache / f"{self.peer.__name__}-f{function}-n{self.variables}-{self.budget}.json"
        if not path.exists():
            progress(path.stem)
            path.write_text(json.dumps([outcome(seed) for seed in SEEDS]))
        return [(spent, error) for spent, error in json.loads(path.read_text())]


UNIMODAL = [1, 2, 6, 8, 9, 10, 11, 12, 13, 14]
MATCHES = {
    "lshade": Match("lshade", "minionpy", lshade, 10, 100_000, [1, 2, 3, 6, 8, 10, 11, 12, 14, 15]),
    "nelder-mead": Match("nelder-mead", "SciPy", nelder_mead, 5, 10_000, UNIMODAL),
    "active": Match("cmaes,active:on,sigma:2", "pycma", cmaes, 10, 20_000, UNIMODAL),
    "bipop": Match("cmaes,active:on,bipop:on,sigma:2", "pycma", bipop, 3, 30_000, [3, 7, 13, *range(15, 24)]),
}


def medians(outcomes: list[Outcome]) -> Outcome:
    return statistics.median(spent for spent, _ in outcomes), statistics.median(error for _, error in outcomes)


def row(function: int, ours: Outcome, theirs: Outcome) -> list[str]:
    """Compares evaluations where either median run reaches the target, and otherwise errors."""
    measure = 0 if math.isfinite(min(ours[0], theirs[0])) else 1
    ratio = ours[measure] / theirs[measure]
    cells = [figure(spent) if math.isfinite(spent) else f"error {error:.2g}" for spent, error in (ours, theirs)]
    shown = f"{ratio:.2f}" if 0 < ratio < math.inf else "win" if ratio == 0 else "loss"
    return [f"f{function}", *cells, shown if ratio <= MARGIN else f"**{shown}**"]


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(MATCHES):
        sys.exit(f"{__doc__}The algorithms are {', '.join(MATCHES)}.")
    cache = Path(sys.argv[1])
    cache.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[2:] or MATCHES:
        match = MATCHES[name]
        rows = [row(f, medians(match.ours(f)), medians(match.theirs(f, cache))) for f in match.functions]
        print(f"`{match.algorithm}`, {match.variables} variables, a budget of {match.budget:,}:\n")
        print(table(["function", "Evoscope", match.peer_name, "ratio"], rows), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
