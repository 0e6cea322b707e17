"""Our two builds beside the fastest peer of each algorithm, in turns on one core."""

import json
import time
from collections import defaultdict
from importlib.metadata import version
from statistics import median

from harness import Chromium, children_seconds, command_line, figure, one_core, progress, table
from matches import Match, one_objective, several_objectives
from rival import Outcome

ROUNDS = 11
# Our runs are so short that each turn takes several, to spread the start of a process over them.
OUR_EVALUATIONS = 200_000
# A peer drops out once it has taken this long, or has been this many times as slow as another.
PATIENCE_SECONDS = 3
HOPELESS = 3
AIM = 3
PACKAGES = ["pygmo", "pymoors", "modcma", "minionpy", "pymoo", "cma", "scipy"]


def quality(match: Match, outcome: Outcome) -> float:
    if match.metric == "best":
        return float(outcome.values[0][0])
    rows = "\n".join(",".join(repr(float(value)) for value in row) for row in outcome.values)
    return float(command_line("score", "--metric", match.metric, "--problem", match.problem, text=rows))


def race(match: Match, chromium: Chromium) -> list[str]:
    def link(seed: int, runs: int) -> str:
        return f"budget={match.budget}&problem={match.problem}&algo={match.algorithm}&seed={seed}&runs={runs}"

    [native] = json.loads(command_line("run", link(1, 1), "--json"))["runs"]
    our_runs = round(OUR_EVALUATIONS / native["evaluations"])
    # These runs also let the browser compile the hot code.
    in_browser = chromium.solve(link(1, 2 * our_runs))["runs"][0]
    assert in_browser["digest"] == native["digest"], "the builds differ; are both up to date?"
    microseconds: dict[str, list[float]] = defaultdict(list)
    scores: dict[str, list[float]] = defaultdict(list)
    spent = dict.fromkeys(match.rivals, 0.0)
    for turn in range(ROUNDS):
        ours = link(1 + turn * our_runs, our_runs)
        answer = chromium.solve(ours)
        evaluations = sum(run["evaluations"] for run in answer["runs"])
        microseconds["chromium"].append(1e6 * answer["cpu"] / evaluations)
        scores["ours"] += [run["metrics"][match.metric] for run in answer["runs"]]
        start = children_seconds()
        command_line("run", ours, "--threads", "1")
        microseconds["native"].append(1e6 * (children_seconds() - start) / evaluations)
        for name in list(spent):
            start = time.process_time()
            outcome = match.rivals[name](1 + turn)
            seconds = time.process_time() - start - outcome.excused_seconds
            microseconds[name].append(1e6 * seconds / outcome.evaluations)
            scores[name].append(quality(match, outcome))
            spent[name] += seconds
        least = min(min(microseconds[name]) for name in match.rivals)
        spent = {
            name: seconds
            for name, seconds in spent.items()
            if seconds < PATIENCE_SECONDS and min(microseconds[name]) < HOPELESS * least
        }
    cost = {name: median(values) for name, values in microseconds.items()}
    fastest, *others = sorted(match.rivals, key=cost.__getitem__)
    speed = cost[fastest] / cost["chromium"]
    return [
        f"`{match.algorithm.split(',selection')[0]}`",
        match.problem.split(",")[0],
        f"{figure(cost['native'])} / {figure(cost['chromium'])}",
        f"{fastest} {figure(cost[fastest])}",
        f"{speed:.1f}×" if speed >= AIM else f"**{speed:.1f}×**",
        f"{figure(median(scores['ours']))} / {figure(median(scores[fastest]))}",
        ", ".join(f"{name} {figure(cost[name])}" for name in others),
    ]


def report() -> str:
    rows = []
    with one_core(), Chromium() as chromium:
        for match in several_objectives() + one_objective():
            rows.append(race(match, chromium))
            progress(" | ".join(rows[-1]))
        browser = chromium.solve("problem=zdt1&algo=nsga2&budget=1")["browser"]
    header = ["algorithm", "problem", "our µs, native / Chromium", "fastest peer's µs", "our speed in Chromium"]
    header += ["quality, ours / the peer's", "other peers' µs"]
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return f"{table(header, rows)}\n\nVersions: {versions}, {browser}."
