"""The peers of the algorithms for many objectives. Each run gives the objective values of its feasible points."""

import random
from dataclasses import dataclass
from typing import Any

import numpy as np
import platypus
import pygmo
from pymoo.algorithms.moo.age2 import AGEMOEA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

# For each number of objectives, the divisions of a lattice of about 100 directions.
DIVISIONS = {2: 99, 3: 12, 5: 5}
WFG_POSITIONS = 4


@dataclass(frozen=True)
class Problem:
    name: str
    objectives: int
    variables: int

    def directions(self) -> Any:
        return get_reference_directions("das-dennis", self.objectives, n_partitions=DIVISIONS[self.objectives])

    def title(self) -> str:
        return f"{self.name.upper()}, m = {self.objectives}"

    def spec(self) -> str:
        if self.name.startswith("wfg"):
            return f"{self.name},m:{self.objectives},k:{WFG_POSITIONS},n:{self.variables}"
        if self.name.startswith("dtlz"):
            return f"{self.name},m:{self.objectives},n:{self.variables}"
        return f"{self.name},n:{self.variables}"

    def for_pymoo(self) -> Any:
        sizes = {"n_var": self.variables}
        if not self.name.startswith("zdt"):
            sizes["n_obj"] = self.objectives
        if self.name.startswith("wfg"):
            sizes["k"] = WFG_POSITIONS
        return get_problem(self.name, **sizes)

    def for_pagmo(self) -> Any:
        suite, number = self.name[:-1], int(self.name[-1])
        sizes = {"zdt": [], "dtlz": [self.objectives], "wfg": [self.objectives, WFG_POSITIONS]}[suite]
        return pygmo.problem(getattr(pygmo, suite)(number, self.variables, *sizes))


def pymoo(algorithm: str, problem: Problem, pop: int, budget: int, seed: int) -> Any:
    # pymoo mutates nine children in ten by default; the papers mutate all.
    settings = {"pop_size": pop, "mutation": PM(prob=1.0, eta=20)}
    if algorithm in ("nsga3", "rvea"):
        settings["ref_dirs"] = problem.directions()
    solver = {"nsga3": NSGA3, "rvea": RVEA, "sms-emoa": SMSEMOA, "age-moea2": AGEMOEA2}[algorithm](**settings)
    return minimize(problem.for_pymoo(), solver, ("n_eval", budget), seed=seed).pop.get("F")


def pagmo(_algorithm: str, problem: Problem, pop: int, budget: int, seed: int) -> Any:
    solver = pygmo.algorithm(pygmo.moead(gen=budget // pop - 1, seed=seed))
    return solver.evolve(pygmo.population(problem.for_pagmo(), pop, seed=seed)).get_f()


def additive_epsilon(a: Any, b: Any) -> float:
    return float(max(own - other for own, other in zip(a.normalized_objectives, b.normalized_objectives, strict=True)))


def platypus_ibea(algorithm: str, problem: Problem, pop: int, budget: int, seed: int) -> Any:
    """Platypus has only the hypervolume indicator, so the epsilon indicator is handed to it."""
    random.seed(seed)
    native = problem.for_pagmo()
    wrapped = platypus.Problem(problem.variables, problem.objectives, function=lambda x: native.fitness(x).tolist())
    wrapped.types[:] = [platypus.Real(lo, hi) for lo, hi in zip(*native.get_bounds(), strict=True)]
    fitness = platypus.HypervolumeFitnessEvaluator()
    if "hypervolume" not in algorithm:
        fitness.calculate_indicator = additive_epsilon
    variator = platypus.GAOperator(platypus.SBX(1.0, 20.0), platypus.PM(1 / problem.variables, 20.0))
    solver = platypus.IBEA(wrapped, pop, fitness_evaluator=fitness, variator=variator)
    solver.run(budget)
    return np.array([solution.objectives[:] for solution in solver.population])
