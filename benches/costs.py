"""Every algorithm's cost per evaluation, and how it grows with the variables, population and budget."""

from __future__ import annotations

import json
import os
import re
import resource
import subprocess
from dataclasses import dataclass
from typing import Any

from harness import BINARY, command_line, figure, one_core, progress, table

VARIABLES = 30
BUDGET = 10_000
# Long enough for fronts and archives to fill up.
LONG_BUDGET = 50_000
PATIENCE_SECONDS = 4
# A quick case is repeated with more seeds until it takes about this long.
ENOUGH_SECONDS = 0.05


@dataclass
class Cost:
    microseconds: float
    megabytes: float


def spend(link: str) -> tuple[float, float, str] | None:
    """The CPU seconds, peak megabytes and output of a command; None if it is refused or runs out of time."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE_SECONDS, PATIENCE_SECONDS))

    # A child's peak memory starts at its parent's, so a small parent stands between.
    words = ["time", "--format", "%M", BINARY, "run", link, "--threads", "1"]
    child = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, preexec_fn=limit)
    assert child.stdout
    output = child.stdout.read()
    _, child.returncode, usage = os.wait4(child.pid, 0)
    if child.returncode:
        progress(f"  {link}: {output.strip() or 'out of time'}")
        return None
    return usage.ru_utime + usage.ru_stime, int(output.split()[-1]) / 1024, output


def measure(link: str, budget: int, start_up: float) -> Cost | None:
    runs, spent = 1, spend(f"{link}&budget={budget}")
    if spent and spent[0] < ENOUGH_SECONDS / 2:
        runs = round(ENOUGH_SECONDS / spent[0])
        spent = spend(f"{link}&budget={budget}&runs={runs}")
    if not spent:
        return None
    seconds, megabytes, output = spent
    early = re.search(r"stopped\s+early,\s+after\s+(\d+)", output)
    evaluations = runs * (int(early[1]) if early else budget)
    return Cost(1e6 * max(seconds - start_up, 1e-4) / evaluations, megabytes)


def row(algorithm: dict[str, Any], start_up: float) -> list[str] | None:
    name = algorithm["id"]
    progress(name)
    problem = "rosenbrock" if algorithm["abilities"]["one_objective"] else "zdt1"
    # Noise keeps the methods for noisy problems from handing over to a simpler one.
    noise = 0.1 if problem == "zdt1" else 0

    def link(variables: int, spec: str, noise: float = noise) -> str:
        return f"problem={problem},n:{variables}&noise={noise}&algo={spec}"

    base = measure(link(VARIABLES, name), BUDGET, start_up)
    if not base:
        return None
    [first] = json.loads(command_line("run", f"{link(VARIABLES, name)}&budget=1", "--json"))["runs"]
    pop = first["parameters"]["algorithm"].get("pop")
    cases = [(link(10 * VARIABLES, name), BUDGET), (link(VARIABLES, name), 10 * BUDGET)]
    if pop:
        cases.append((link(VARIABLES, f"{name},pop:{10 * pop}"), BUDGET))
    grown = [measure(text, budget, start_up) for text, budget in cases]
    factors = [f"{cost.microseconds / base.microseconds:.1f}×" if cost else "over" for cost in grown]
    peak = max(cost.megabytes for cost in [base, *grown] if cost)
    quiet = measure(link(VARIABLES, name, 0), LONG_BUDGET, start_up) if noise else None
    without_noise = figure(quiet.microseconds) if quiet else ""
    return [f"`{name}`", problem, figure(base.microseconds), *(factors + [""])[:3], f"{peak:.0f}", without_noise]


def report() -> str:
    with one_core():
        starts = [spend("problem=rosenbrock&algo=random&budget=1") for _ in range(9)]
        start_up, floor = min(start[:2] for start in starts if start)
        rows = [row(algorithm, start_up) for algorithm in json.loads(command_line("list", "--json"))["algorithms"]]
    growth = ["10× variables", "10× budget", "10× population"]
    header = ["algorithm", "problem", "µs per evaluation", *growth, "peak MB", "µs without noise"]
    return f"{table(header, filter(None, rows))}\n\nA run of one evaluation peaks at {floor:.0f} MB."
