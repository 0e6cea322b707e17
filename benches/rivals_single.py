"""The peers for one objective that call back into Python. They solve Rosenbrock's function, and are excused its time."""

import time
from collections.abc import Callable
from typing import Any

import cma
import minionpy
import numpy as np
from modcma import c_maes
from rival import Outcome, Rival
from scipy.optimize import minimize

LOWER, UPPER = -5.0, 10.0
FIRST_STEP = 0.3 * (UPPER - LOWER)


class Rosenbrock:
    """Takes a point or a list of them."""

    def __init__(self) -> None:
        self.best, self.evaluations, self.seconds = np.inf, 0, 0.0

    def __call__(self, points: Any) -> Any:
        start = time.process_time()
        x = np.asarray(points)
        values = (100 * (x[..., 1:] - x[..., :-1] ** 2) ** 2 + (1 - x[..., :-1]) ** 2).sum(axis=-1)
        self.best, self.evaluations = min(self.best, values.min()), self.evaluations + values.size
        answer = values.tolist()
        self.seconds += time.process_time() - start
        return answer


def from_random_start(variables: int, solve: Callable[[Rosenbrock, Any, int], object]) -> Rival:
    """`solve` takes the function, the first point and the seed."""

    def run(seed: int) -> Outcome:
        function = Rosenbrock()
        solve(function, np.random.default_rng(seed).uniform(LOWER, UPPER, variables), seed)
        return Outcome([[function.best]], function.evaluations, function.seconds)

    return run


def minion(algorithm: str, variables: int, budget: int, **options: Any) -> Rival:
    def solve(function: Rosenbrock, start: Any, seed: int) -> None:
        bounds, endless = [(LOWER, UPPER)] * variables, {"x_tol": -1.0, **options}
        solver = getattr(minionpy, algorithm)(function, bounds, [start.tolist()], budget, seed=seed, options=endless)
        solver.optimize()

    return from_random_start(variables, solve)


def modcma(variables: int, budget: int, *, active: bool) -> Rival:
    def solve(function: Rosenbrock, start: Any, seed: int) -> None:
        c_maes.utils.set_seed(seed)
        modules = c_maes.parameters.Modules()
        modules.active = active
        box = {"lb": np.full(variables, LOWER), "ub": np.full(variables, UPPER)}
        settings = c_maes.Settings(variables, modules, budget=budget, sigma0=FIRST_STEP, x0=start, **box)
        c_maes.ModularCMAES(settings).run(function)

    return from_random_start(variables, solve)


def pycma(variables: int, budget: int, *, active: bool) -> Rival:
    """Without bounds, which would slow it."""

    def solve(function: Rosenbrock, start: Any, seed: int) -> None:
        search = cma.CMAEvolutionStrategy(start, FIRST_STEP, {"seed": seed, "verbose": -9, "CMA_active": active})
        for _ in range(budget // search.popsize):
            points = search.ask()
            search.tell(points, function(points))

    return from_random_start(variables, solve)


def scipy(method: str, variables: int, **options: Any) -> Rival:
    return from_random_start(variables, lambda f, start, _: minimize(f, start, method=method, options=options))
