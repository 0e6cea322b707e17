"""Each of our algorithms that has a peer, with those peers at the nearest settings that they have."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pygmo
import pymoors
from pymoo.algorithms.moo.age2 import AGEMOEA2
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.util.ref_dirs import get_reference_directions
from rival import Rival, generational, pagmo
from rivals_several import DTLZ2, ZDT1, Front, moors, pymoo
from rivals_single import FIRST_STEP, LOWER, UPPER, minion, modcma, pycma, scipy

BUDGET = 25_000
VARIABLES = 30
ENDLESS = {"ftol": 0, "xtol": 0}


@dataclass
class Match:
    algorithm: str
    problem: str
    rivals: dict[str, Rival]
    metric: str = "igd"
    budget: int = BUDGET


def nsga2(front: Front, pop: int) -> dict[str, Rival]:
    operators: dict[str, Any] = {"cr": 0.9, "eta_c": 15, "m": 1 / front.variables, "eta_m": 20}
    return {
        "pagmo": generational(front.native, pygmo.nsga2, pop, BUDGET, **operators),
        "pymoors": moors(front, pymoors.Nsga2, pop, BUDGET, 0.9, 15),
        "pymoo": pymoo(front, NSGA2(pop_size=pop), BUDGET),
    }


def several_objectives() -> list[Match]:
    line, lattice = (get_reference_directions("das-dennis", m, n_partitions=p) for m, p in [(2, 99), (3, 12)])
    differential = generational(ZDT1.native, pygmo.moead, 100, BUDGET)
    return [
        Match("nsga2", "zdt1", nsga2(ZDT1, 100)),
        Match("nsga2,pop:1000", "zdt1", nsga2(ZDT1, 1000)),
        Match("nsga2", "dtlz2", nsga2(DTLZ2, 100)),
        Match("moead", "zdt1", {"pagmo": differential, "pymoo": pymoo(ZDT1, MOEAD(line), BUDGET)}),
        Match("moead-de", "zdt1", {"pagmo": differential}),
        Match("moead-de,pop:91", "dtlz2", {"pagmo": generational(DTLZ2.native, pygmo.moead, 91, BUDGET)}),
        Match(
            "nsga3,pop:92",
            "dtlz2",
            {
                "pagmo": generational(DTLZ2.native, pygmo.nsga3, 92, BUDGET, mut=1 / DTLZ2.variables),
                "pymoors": moors(DTLZ2, pymoors.Nsga3, 92, BUDGET, 1, 30, reference_points=lattice),
            },
        ),
        Match(
            "rvea,pop:91",
            "dtlz2",
            {"pymoors": moors(DTLZ2, pymoors.Revea, 91, BUDGET, 1, 30, reference_points=lattice, frequency=0.1)},
        ),
        Match("spea2", "zdt1", {"pymoors": moors(ZDT1, pymoors.Spea2, 100, BUDGET, 0.9, 15)}),
        Match(
            "ibea,indicator:hypervolume",
            "zdt1",
            {"pymoors": moors(ZDT1, pymoors.Ibea, 100, BUDGET, 1, 20, reference_points=np.full(2, 11.0), kappa=0.05)},
        ),
        Match(
            "age-moea2",
            "dtlz2",
            {
                "pymoors": moors(DTLZ2, pymoors.AgeMoea, 100, BUDGET, 0.9, 15),
                "pymoo": pymoo(DTLZ2, AGEMOEA2(pop_size=100), BUDGET),
            },
        ),
        Match("sms-emoa", "zdt1", {"pymoo": pymoo(ZDT1, SMSEMOA(pop_size=100), BUDGET)}),
    ]


def on_rosenbrock(algorithm: str, rivals: dict[str, Rival], variables: int = VARIABLES, budget: int = BUDGET) -> Match:
    return Match(algorithm, f"rosenbrock,n:{variables},lo:{LOWER:g},hi:{UPPER:g}", rivals, "best", budget)


def simplex(_seed: int) -> Any:
    solver = pygmo.nlopt("neldermead")
    solver.maxeval, solver.xtol_rel = 5_000, 1e-11
    return solver


def one_objective() -> list[Match]:
    valley = pygmo.rosenbrock(VARIABLES)
    in_pagmo = partial(generational, valley, budget=BUDGET)
    in_minion = partial(minion, variables=VARIABLES, budget=BUDGET)
    rand_1_bin: dict[str, Any] = {"F": 0.5, "CR": 0.9, "variant": 7, **ENDLESS}
    pull = 1.49618
    swarm: dict[str, Any] = {
        "omega": 0.7298,
        "eta1": pull,
        "eta2": pull,
        "max_vel": 0.2,
        "variant": 1,
        "neighb_type": 1,
    }
    genetic: dict[str, Any] = {
        "cr": 0.8,
        "crossover": "single",
        "mutation": "polynomial",
        "m": 1 / VARIABLES,
        "param_m": 20,
    }
    stages = {"n_T_adj": 83, "n_range_adj": 1, "bin_size": 10, "Ts": 1, "Tf": 1e-6, "start_range": 0.1}
    return [
        on_rosenbrock(
            "de",
            {
                "pagmo": in_pagmo(pygmo.de, 100, **rand_1_bin),
                "minionpy": in_minion(
                    "Differential_Evolution", population_size=100, mutation_strategy="rand1bin", crossover_rate=0.9
                ),
            },
        ),
        Match(
            "de",
            f"rastrigin,n:{VARIABLES}",
            {"pagmo": generational(pygmo.rastrigin(VARIABLES), pygmo.de, 100, 100_000, **rand_1_bin)},
            "best",
            100_000,
        ),
        on_rosenbrock(
            "lshade", {"minionpy": minion("LSHADE", VARIABLES, 100_000, population_size=18 * VARIABLES)}, budget=100_000
        ),
        on_rosenbrock(
            "pso",
            {
                "pagmo": in_pagmo(pygmo.pso, 40, **swarm),
                "minionpy": in_minion(
                    "PSO",
                    population_size=40,
                    inertia_weight=0.7298,
                    cognitive_coefficient=pull,
                    social_coefficient=pull,
                ),
            },
        ),
        on_rosenbrock(
            "cmaes,tolerance:0",
            {
                "pagmo": in_pagmo(pygmo.cmaes, 14, sigma0=FIRST_STEP / (UPPER - LOWER), **ENDLESS),
                "modcma": modcma(VARIABLES, BUDGET, active=False),
                "minionpy": in_minion("CMAES", population_size=14),
                "pycma": pycma(VARIABLES, BUDGET, active=False),
            },
        ),
        on_rosenbrock(
            "cmaes,tolerance:0,active:on",
            {
                "modcma": modcma(VARIABLES, BUDGET, active=True),
                "minionpy": in_minion("ACMAES", population_size=14),
                "pycma": pycma(VARIABLES, BUDGET, active=True),
            },
        ),
        on_rosenbrock(
            "ga,selection:tournament,real-crossover:one-point,real-mutation:polynomial,mutate:1",
            {"pagmo": in_pagmo(pygmo.sga, 100, **genetic)},
        ),
        on_rosenbrock("sa", {"pagmo": pagmo(valley, 1, lambda seed: pygmo.simulated_annealing(seed=seed, **stages))}),
        on_rosenbrock(
            "nelder-mead",
            {"pagmo": pagmo(pygmo.rosenbrock(10), 1, simplex), "minionpy": minion("NelderMead", 10, 5_000)},
            variables=10,
            budget=5_000,
        ),
        on_rosenbrock("bfgs", {"SciPy": scipy("BFGS", VARIABLES)}),
        on_rosenbrock("random", {"pagmo": pagmo(valley, BUDGET, lambda _: pygmo.null_algorithm())}),
    ]
