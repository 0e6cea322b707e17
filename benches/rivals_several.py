"""The peers' runs. Each takes a seed, and gives the objective values of what it found."""

from collections.abc import Callable
from typing import Any

import cma
import numpy as np
import pygmo
import pymoors
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

Rival = Callable[[int], Any]
Objectives = Callable[[Any], Any]


def zdt1(x: Any) -> Any:
    g = 1 + 9 * x[:, 1:].mean(axis=1)
    return np.column_stack([x[:, 0], g - np.sqrt(x[:, 0] * g)])


def dtlz2(x: Any) -> Any:
    radius = 1 + ((x[:, 2:] - 0.5) ** 2).sum(axis=1)
    cos, sin = np.cos(x[:, :2] * np.pi / 2), np.sin(x[:, :2] * np.pi / 2)
    return radius[:, None] * np.column_stack([cos[:, 0] * cos[:, 1], cos[:, 0] * sin[:, 1], sin[:, 0]])


def pagmo(problem: Any, algorithm: Any, pop: int, budget: int, **settings: Any) -> Rival:
    def run(seed: int) -> Any:
        solver = pygmo.algorithm(algorithm(gen=budget // pop - 1, seed=seed, **settings))
        final = solver.evolve(pygmo.population(problem, pop, seed=seed))
        values = final.get_f()
        return values if values.shape[1] > 1 else [final.champion_f]

    return run


def pymoo(objectives: Objectives, variables: int, pop: int, budget: int, noise: float = 0) -> Rival:
    def run(seed: int) -> Any:
        generator = np.random.default_rng(seed)

        def evaluate(x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            values = objectives(x)
            out["F"] = values + generator.normal(0, noise, values.shape) if noise else values

        problem = Problem(n_var=variables, n_obj=objectives(np.ones((1, variables))).shape[1], xl=0.0, xu=1.0)
        problem._evaluate = evaluate
        return objectives(minimize(problem, NSGA2(pop_size=pop), ("n_eval", budget), seed=seed).X)

    return run


def moors(objectives: Objectives, variables: int, pop: int, budget: int) -> Rival:
    """It has no polynomial mutation and no default operators; these are its nearest to the textbook's."""

    def run(seed: int) -> Any:
        solver = pymoors.Nsga2(
            sampler=pymoors.RandomSamplingFloat(min=0.0, max=1.0),
            crossover=pymoors.SimulatedBinaryCrossover(distribution_index=15),
            mutation=pymoors.GaussianMutation(gene_mutation_rate=1 / variables, sigma=0.1),
            fitness_fn=objectives,
            constraints_fn=pymoors.Constraints(lower_bound=0.0, upper_bound=1.0),
            num_vars=variables,
            population_size=pop,
            num_offsprings=pop,
            num_iterations=budget // pop - 1,
            mutation_rate=1.0,
            crossover_rate=0.9,
            verbose=False,
            seed=seed,
        )
        solver.run()
        return solver.population.fitness

    return run


def pycma_on_rosenbrock(variables: int, budget: int) -> Rival:
    """Starts as the others do in [-5, 10], but without bounds, which would slow it."""

    def run(seed: int) -> Any:
        start = np.random.default_rng(seed).uniform(-5, 10, variables)
        search = cma.CMAEvolutionStrategy(start, 0.3 * 15, {"seed": seed, "verbose": -9})
        for _ in range(budget // search.popsize):
            points = search.ask()
            x = np.array(points)
            search.tell(points, (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(axis=1).tolist())
        return [[search.best.f]]

    return run
