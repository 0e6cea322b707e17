#!/usr/bin/env python3
"""Checks BBOB, UF, MW and inverted DTLZ against coco-experiment, pygmo and pymoo.

Usage: pip install coco-experiment pygmo pymoo moocore
       scripts/suite_oracles.py write              rewrites bbob.json, suites.json and fronts.json in tests/oracles/
       scripts/suite_oracles.py sweep EVOSCOPE     compares that program with the packages on many more points
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocoex
import moocore
import numpy as np
import pygmo
from pymoo.problems import get_problem
from pymoo.problems.many.dtlz import InvertedDTLZ1
from scipy.spatial import KDTree

Array = Any
ORACLES = Path(__file__).parent.parent / "tests" / "oracles"
SCALABLE_MW = (4, 8, 14)
FRONT_SAMPLE = 32
TOLERANCE = 1e-9
rng = np.random.default_rng(1)


@dataclass
class Peer:
    """Another implementation of a problem. `outputs` gives objectives, then constraints, for each row."""

    spec: str
    lower: Array
    upper: Array
    outputs: Callable[[Array], Array]

    def sample(self, count: int) -> Array:
        return rng.uniform(self.lower, self.upper, (count, len(self.lower)))


def uf(number: int, n: int) -> Peer:
    problem = pygmo.problem(pygmo.cec2009(prob_id=number, dim=n))
    lower, upper = problem.get_bounds()
    return Peer(f"uf{number},n:{n}", lower, upper, lambda points: np.array([problem.fitness(x) for x in points]))


def of_pymoo(spec: str, problem: Any) -> Peer:
    def outputs(points: Array) -> Array:
        return np.hstack(problem.evaluate(points, return_values_of=["F", "G"]))

    return Peer(spec, problem.xl, problem.xu, outputs)


def mw(number: int, n: int, m: int, distance: Array = None) -> Peer:
    """A given `distance` takes the place of the problem's g."""
    problem = get_problem(f"mw{number}", n_var=n, n_obj=m)
    if distance is not None:
        problem.g1 = problem.g2 = problem.g3 = lambda _: distance
    return of_pymoo(f"mw{number},n:{n}" + (f",m:{m}" if number in SCALABLE_MW else ""), problem)


def inverted_dtlz(n: int, m: int) -> Iterator[Peer]:
    yield of_pymoo(f"idtlz1,n:{n},m:{m}", InvertedDTLZ1(n_var=n, n_obj=m))
    # pymoo lacks the second one. The length of DTLZ2's objective vector is 1 + g.
    sphere = of_pymoo("", get_problem("dtlz2", n_var=n, n_obj=m))

    def inverted(points: Array) -> Array:
        f = sphere.outputs(points)
        return np.linalg.norm(f, axis=1, keepdims=True) - f

    yield Peer(f"idtlz2,n:{n},m:{m}", sphere.lower, sphere.upper, inverted)


def peers(sizes: Iterable[tuple[int, int]]) -> Iterator[Peer]:
    for n, m in sizes:
        yield from (uf(number, n) for number in range(1, 11))
        yield from (mw(number, n, m) for number in range(1, 15))
        yield from inverted_dtlz(n, m)


def grid(*axes: Array) -> Array:
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, len(axes))


def uf_front(number: int, n: int = 6) -> tuple[Peer, Array]:
    """The non-dominated values on the Pareto set that the competition's report gives."""
    m = 2 if number < 8 else 3
    steps = np.linspace(0, 1, 2001 if m == 2 else 101)
    positions = grid(*[steps ** {1: 2, 2: 2, 3: 2, 7: 5}.get(number, 1)] * (m - 1))
    first, j = positions[:, :1], np.arange(m, n + 1)
    phase = 6 * np.pi * first + j * np.pi / n
    if number == 2:
        rest = (0.3 * first**2 * np.cos(4 * phase) + 0.6 * first) * np.where(j % 2, np.cos(phase), np.sin(phase))
    elif number == 3:
        rest = first ** (0.5 * (1 + 3 * (j - 2) / (n - 2)))
    else:
        rest = np.sin(phase) if m == 2 else 2 * positions[:, 1:] * np.sin(2 * np.pi * first + j * np.pi / n)
    peer = uf(number, n)
    return peer, moocore.filter_dominated(peer.outputs(np.hstack([positions, rest])))


def mw_front(number: int, m: int, n: int = 4) -> tuple[Peer, Array]:
    """A brute-force search over positions and distance: a grid, then ever smaller random moves from the best."""
    peer = mw(number, n, m)
    last = peer.upper[0]

    def best_of(trials: Array) -> tuple[Array, Array]:
        x = np.zeros((len(trials), n))
        x[:, : m - 1] = trials[:, :-1]
        with np.errstate(invalid="ignore"):
            outputs = mw(number, n, m, trials[:, -1]).outputs(x)
        feasible = (outputs[:, m:] <= 1e-13).all(axis=1)
        best = moocore.is_nondominated(outputs[feasible, :m])
        return trials[feasible][best], outputs[feasible, :m][best]

    if m == 3:
        return peer, best_of(grid(*[np.linspace(0, last, 301)] * 2, np.array([1, 1.01, 1.1])))[1]
    # At position 0, MW12's feasible band narrows to a single distance.
    distances = np.append(np.linspace(1, 2.5, 301), 1 / 0.85)
    trials, front = best_of(grid(np.arange(int(last * 1000) + 1) / 1000, distances))
    for radius in np.geomspace(0.03, 1e-6, 20):
        # Sparse stretches of the front get as many moves as dense ones.
        cells = np.unique(np.round(front * 300), axis=0, return_index=True)[1]
        ends = np.argsort(front[:, 0])[[0, -1]]
        moved = np.repeat(trials[np.append(cells, ends)], 20_000 // len(cells), axis=0)
        moved += rng.normal(0, radius, moved.shape)
        trials, front = best_of(np.vstack([trials, moved.clip([0, 1], [last, 3])]))
    return peer, front


def fronts() -> Iterator[tuple[Peer, Array]]:
    yield from (uf_front(number) for number in range(1, 11))
    yield from (mw_front(number, 2) for number in range(1, 15))
    yield from (mw_front(number, 3) for number in SCALABLE_MW)


def front_row(peer: Peer, front: Array) -> dict[str, Any]:
    chosen: list[Array] = []
    distances = np.full(len(front), np.inf)
    while len(chosen) < FRONT_SAMPLE and distances.max() > 1e-3:
        chosen.append(front[distances.argmax()])
        distances = np.minimum(distances, np.linalg.norm(front - chosen[-1], axis=1))
    bounds = [[peer.lower[index], peer.upper[index]] for index in (0, -1)]
    return {"problem": peer.spec, "bounds": bounds, "front": np.round(chosen, 5).tolist(), "radius": distances.max()}


def bbob_rows() -> Iterator[dict[str, Any]]:
    for n, instance, reach in [(2, 1, 5), (2, 7, 9), (3, 15, 1), (5, 2, 7), (10, 1, 5), (17, 110, 6), (40, 10**6, 5.5)]:
        problems = [cocoex.BareProblem("bbob", number, n, instance) for number in range(1, 25)]
        x = np.round(rng.uniform(-reach, reach, n), 3)
        values = {"f": [problem(x) for problem in problems], "optimum": [problem.best_value() for problem in problems]}
        yield {"n": n, "instance": instance, "x": x.tolist(), **values}


def value_rows() -> Iterator[dict[str, Any]]:
    for peer in peers([(5, 2), (8, 3), (15, 5)]):
        x = np.round(peer.sample(1), 3)
        yield {"problem": peer.spec, "x": x[0].tolist(), "f": peer.outputs(x)[0].tolist()}


def write() -> None:
    files = {"bbob": bbob_rows(), "suites": value_rows(), "fronts": (front_row(*found) for found in fronts())}
    for name, rows in files.items():
        lines = ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows)
        (ORACLES / f"{name}.json").write_text(f"[\n{lines}\n]\n")


def ours(program: str, command: str, spec: str, points: Iterable[Array] = ()) -> Array:
    text = "".join(",".join(map(repr, x.tolist())) + "\n" for x in points)
    done = subprocess.run([program, command, "--problem", spec], input=text, capture_output=True, text=True, check=True)
    return np.loadtxt(done.stdout.splitlines(), delimiter=",", ndmin=2)


def bbob_difference(program: str, number: int, n: int) -> float:
    """At a random instance: inside the box, outside it, and ever nearer to the optimum."""
    instance = int(10 ** rng.uniform(0, 6))
    problem = cocoex.BareProblem("bbob", number, n, instance)
    near = problem.best_parameter() + rng.normal(size=(10, n)) * np.geomspace(1, 1e-9, 10)[:, None]
    points = np.vstack([rng.uniform(-5, 5, (10, n)), rng.uniform(-10, 10, (10, n)), near])
    values = ours(program, "eval", f"bbob-f{number},n:{n},instance:{instance}", points)[:, 0]
    theirs = np.array([problem(x) for x in points])
    # A negative optimal value can cancel the rest of a value, but not its rounding error.
    return float((np.abs(values - theirs) / np.maximum(np.abs(theirs), theirs - problem.best_value())).max())


def front_differences(front: Array, theirs: Array) -> str:
    lacking, extra = (KDTree(a).query(b)[0].max() for a, b in [(front, theirs), (theirs, front)])
    beaten = max((point - theirs).min(axis=1).max() for point in front)
    return f"theirs lies within {lacking:.4f} of ours, and ours within {extra:.4f}; it beats ours by {beaten:.0e}"


def sweep(program: str) -> None:
    worst = {f"bbob-f{f}": max(bbob_difference(program, f, n) for n in range(2, 41)) for f in range(1, 25)}
    for peer in peers([(5, 2), (6, 3), (15, 3), (16, 8), (30, 5)]):
        points, name = peer.sample(100), peer.spec.split(",")[0]
        theirs = peer.outputs(points)
        difference = np.abs(ours(program, "eval", peer.spec, points) - theirs) / np.maximum(np.abs(theirs), 1)
        worst[name] = max(worst.get(name, 0), difference.max())
    for name, difference in worst.items():
        print(f"{name}: values differ by at most {difference:.1e}")
    for peer, theirs in fronts():
        print(f"{peer.spec}: {front_differences(ours(program, 'front', peer.spec), theirs)}")
    if not all(difference <= TOLERANCE for difference in worst.values()):
        sys.exit(f"error: values differ by more than {TOLERANCE}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write"]:
            write()
        case ["sweep", program]:
            sweep(program)
        case _:
            sys.exit(__doc__)
