"""What a peer's run gives, and the way to run any of pagmo's algorithms."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pygmo


@dataclass
class Outcome:
    values: Any
    """The objective values of what it found, a row for each point."""
    evaluations: int
    excused_seconds: float = 0
    """CPU time spent in a Python objective, which is not the solver's."""


Rival = Callable[[int], Outcome]
"""It takes a seed."""


def pagmo(problem: Any, pop: int, algorithm: Callable[[int], Any]) -> Rival:
    """`algorithm` takes the seed."""

    def run(seed: int) -> Outcome:
        final = pygmo.algorithm(algorithm(seed)).evolve(pygmo.population(problem, pop, seed=seed))
        values = final.get_f() if final.problem.get_nobj() > 1 else [final.champion_f]
        return Outcome(values, final.problem.get_fevals())

    return run


def generational(problem: Any, algorithm: Any, pop: int, budget: int, **settings: Any) -> Rival:
    return pagmo(problem, pop, lambda seed: algorithm(gen=budget // pop - 1, seed=seed, **settings))
