"""The peers for several objectives that evaluate a whole generation in NumPy."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pygmo
import pymoors
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from rival import Outcome, Rival


def zdt1(x: Any) -> Any:
    g = 1 + 9 * x[:, 1:].mean(axis=1)
    return np.column_stack([x[:, 0], g - np.sqrt(x[:, 0] * g)])


def dtlz2(x: Any) -> Any:
    radius = 1 + ((x[:, 2:] - 0.5) ** 2).sum(axis=1)
    cos, sin = np.cos(x[:, :2] * np.pi / 2), np.sin(x[:, :2] * np.pi / 2)
    return radius[:, None] * np.column_stack([cos[:, 0] * cos[:, 1], cos[:, 0] * sin[:, 1], sin[:, 0]])


@dataclass
class Front:
    """A problem in the unit cube, for NumPy and for pagmo."""

    objectives: Any
    native: Any

    @property
    def variables(self) -> int:
        return int(self.native.get_nx())


ZDT1 = Front(zdt1, pygmo.problem(pygmo.zdt(1, 30)))
DTLZ2 = Front(dtlz2, pygmo.problem(pygmo.dtlz(2, 12, 3)))


def pymoo(front: Front, algorithm: Any, budget: int) -> Rival:
    def run(seed: int) -> Outcome:
        problem = Problem(n_var=front.variables, n_obj=front.native.get_nobj(), xl=0.0, xu=1.0)
        problem._evaluate = lambda x, out, *_, **__: out.update(F=front.objectives(x))
        result = minimize(problem, algorithm, ("n_eval", budget), seed=seed)
        return Outcome(result.F, result.algorithm.evaluator.n_eval)

    return run


def moors(front: Front, algorithm: Any, pop: int, budget: int, pc: float, eta_c: float, **settings: Any) -> Rival:
    """It has no polynomial mutation, and gets a Gaussian one."""

    def run(seed: int) -> Outcome:
        solver = algorithm(
            sampler=pymoors.RandomSamplingFloat(min=0.0, max=1.0),
            crossover=pymoors.SimulatedBinaryCrossover(distribution_index=eta_c),
            mutation=pymoors.GaussianMutation(gene_mutation_rate=1 / front.variables, sigma=0.1),
            fitness_fn=front.objectives,
            constraints_fn=pymoors.Constraints(lower_bound=0.0, upper_bound=1.0),
            num_vars=front.variables,
            population_size=pop,
            num_offsprings=pop,
            num_iterations=budget // pop - 1,
            mutation_rate=1.0,
            crossover_rate=pc,
            verbose=False,
            seed=seed,
            **settings,
        )
        solver.run()
        return Outcome(solver.population.fitness, budget // pop * pop)

    return run
