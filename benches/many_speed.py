"""The algorithms for many objectives in Chromium, beside pymoo's, in turns on one core."""

import time

from harness import Chromium, figure, one_core, progress, table
from many_rivals import Problem, pymoo

BUDGET = 25_000
OUR_RUNS = 5
PROBLEMS = [Problem("zdt1", 2, 30), Problem("dtlz2", 3, 12), Problem("dtlz2", 5, 14)]


def cell(algorithm: str, problem: Problem, chromium: Chromium) -> str:
    progress(f"{algorithm} on {problem.spec()}")
    pop = len(problem.directions())
    link = f"problem={problem.spec()}&algo={algorithm},pop:{pop}&budget={BUDGET}"
    # The first run lets the browser compile the hot code.
    chromium.solve(link)
    ours = 1000 * chromium.solve(f"{link}&runs={OUR_RUNS}")["cpu"] / OUR_RUNS
    # pymoo's exact contributions take many minutes a run with five objectives.
    if algorithm == "sms-emoa" and problem.objectives > 3:
        return f"{figure(ours)} / not run"
    # Likewise for Numba, which compiles pymoo's AGE-MOEA-II.
    pymoo(algorithm, problem, pop, 5 * pop, 1)
    start = time.process_time()
    pymoo(algorithm, problem, pop, BUDGET, 1)
    theirs = 1000 * (time.process_time() - start)
    return f"{figure(ours)} / {figure(theirs)} = {theirs / ours:.0f}×"


def report() -> str:
    with one_core(), Chromium() as chromium:
        rows = [
            [f"`{algorithm}`", *(cell(algorithm, problem, chromium) for problem in PROBLEMS)]
            for algorithm in ("nsga3", "rvea", "sms-emoa", "age-moea2")
        ]
    return table(["ms per run, ours / pymoo's", *(problem.title() for problem in PROBLEMS)], rows)
