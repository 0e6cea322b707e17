"""The median IGD of the algorithms for many objectives, beside their peers' at equal settings."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import Any

import moocore
import numpy as np
from harness import command_line, figure, progress, table
from many_rivals import Problem, pagmo, platypus_ibea, pymoo

SEEDS = range(1, 12)
GENERATIONS = 100
# The peers take a quarter of an hour, so their fronts are kept. Delete the folder to run them again.
CACHE = Path(tempfile.gettempdir()) / "evoscope-peer-fronts"
PROBLEMS = [
    Problem("zdt1", 2, 10),
    Problem("zdt3", 2, 10),
    Problem("dtlz2", 3, 12),
    Problem("dtlz5", 3, 12),
    Problem("dtlz7", 3, 12),
    Problem("wfg4", 3, 14),
    Problem("wfg7", 3, 14),
    Problem("dtlz2", 5, 14),
]


@dataclass
class Pair:
    algorithm: str
    peer_name: str
    peer: Callable[[str, Problem, int, int, int], Any]
    pop: int | None = None
    most_objectives: int = 5

    def sizes(self, problem: Problem) -> tuple[int, int]:
        pop = self.pop or len(problem.directions())
        return pop, pop * GENERATIONS


PAIRS = [
    Pair("nsga3", "pymoo", pymoo),
    Pair("rvea", "pymoo", pymoo),
    Pair("moead-de,weights:direct", "pagmo", pagmo),
    # pymoo's exact contributions take minutes a run with five objectives.
    Pair("sms-emoa,offset:10", "pymoo", pymoo, most_objectives=3),
    Pair("age-moea2", "pymoo", pymoo),
    # Platypus compares every pair of points in Python.
    Pair("ibea", "Platypus", platypus_ibea, pop=20),
]


def peer_front(pair: Pair, problem: Problem, seed: int) -> Path:
    pop, budget = pair.sizes(problem)
    path = CACHE / f"{pair.algorithm} {problem.spec()} {pop} {budget} {seed}.csv"
    if not path.exists():
        values = pair.peer(pair.algorithm.removesuffix(",offset:10"), problem, pop, budget, seed)
        CACHE.mkdir(exist_ok=True)
        np.savetxt(path, moocore.filter_dominated(values), delimiter=",")
    return path


def cell(pair: Pair, problem: Problem) -> str:
    if problem.objectives > pair.most_objectives:
        return ""
    progress(f"{pair.algorithm} on {problem.spec()}")
    pop, budget = pair.sizes(problem)
    link = f"problem={problem.spec()}&algo={pair.algorithm},pop:{pop}&budget={budget}&runs={len(SEEDS)}"
    ours = median(run["metrics"]["igd"] for run in json.loads(command_line("run", link, "--json"))["runs"])
    score = ["score", "--metric", "igd", "--problem", problem.spec()]
    theirs = median(float(command_line(*score, str(peer_front(pair, problem, seed)))) for seed in SEEDS)
    text = f"{figure(ours)} / {figure(theirs)}"
    return f"**{text}**" if ours > 1.1 * theirs else text


def report() -> str:
    header = ["ours / peer", *(problem.title() for problem in PROBLEMS)]
    rows = [[f"`{pair.algorithm}` / {pair.peer_name}", *(cell(pair, each) for each in PROBLEMS)] for pair in PAIRS]
    versions = ", ".join(f"{name} {version(name)}" for name in ("pymoo", "pygmo", "platypus-opt"))
    return f"{table(header, rows)}\n\nVersions: {versions}."
