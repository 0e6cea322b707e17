import multiprocessing
import pickle
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from evoscope import Choice, Integer, Optimizer, Permutation, Real, minimize
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from support import BOX, FORMULA, Counted, bowl, command_line_json, two_bowls

ALGORITHMS = ["de", "cmaes", "nelder-mead", "pso", "sa", "lshade"]


def test_the_default_finds_the_minimum() -> None:
    best = minimize(bowl, BOX, budget=1500, seed=1)
    assert best.x == pytest.approx([1, -2, 0], abs=1e-2)
    assert (best.fun, best["fun"], best.success, best.status) == (bowl(best.x), best.fun, True, 0)
    assert best.nfev <= 1500
    assert pickle.loads(pickle.dumps(best)).to_dict() == best.to_dict()


@pytest.mark.parametrize("algo", ALGORITHMS)
def test_a_function_gives_the_digest_of_its_formula_for_exactly_the_budget(algo: str, tmp_path: Path) -> None:
    (tmp_path / "bowl.txt").write_text(FORMULA)
    printed = command_line_json("run", "--formula", tmp_path / "bowl.txt", f"algo={algo}&budget=222&seed=4")
    fun = Counted(bowl)
    best = minimize(fun, BOX, algo=algo, budget=222, seed=4)
    assert best.runs[0].digest == printed["runs"][0]["digest"]
    assert fun.calls == best.nfev == 222


def test_several_objectives_give_a_row_for_each_point() -> None:
    fun = Counted(two_bowls)
    front = minimize(fun, BOX, objectives=2, budget=1234, algo="nsga2", options={"pop": 20})
    assert (front.x.shape, fun.calls) == ((20, 3), 1234)
    assert front.fun.tolist() == [list(two_bowls(x)) for x in front.x]
    assert np.sqrt(front.fun).sum(axis=1).mean() == pytest.approx(np.sqrt(12), rel=0.1)
    assert list(front.to_pandas().columns) == ["x1", "x2", "x3", "f1", "f2", "violation"]
    assert front.figures()[0].title == "function: front of the first run"


def test_a_vectorised_function_gives_the_same_run() -> None:
    same: dict[str, Any] = {"objectives": 2, "budget": 250, "algo": "nsga2"}
    plain = minimize(lambda x: (x[0], x[1] - x[0]), BOX, **same).to_dict()
    columns = Counted(lambda x: (x[:, 0], x[:, 1] - x[:, 0]))
    assert minimize(columns, BOX, vectorized=True, **same).to_dict() == plain
    assert [len(first) for first, _ in columns.values] == [100, 100, 50]
    assert minimize(lambda x: np.column_stack(columns(x)), BOX, vectorized=True, **same).to_dict() == plain


@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "ineq", "fun": lambda x, least: x[0] + x[1] - least, "args": (2,)},
        [NonlinearConstraint(lambda x: [x[0] + x[1], x[0]], [2, -np.inf], [np.inf, 4])],
        LinearConstraint([[1, 1], [1, -1]], [2, -1], [9, 1]),
    ],
)
def test_scipys_inequalities_hold(constraints: Any) -> None:
    best = minimize(lambda x: x @ x, Bounds([-5, -5], 5), constraints=constraints, algo="de,pop:15", budget=900)
    assert best.x == pytest.approx([1, 1], abs=0.05)
    assert best.x.sum() >= 2 and best.violation == 0


def test_an_equality_holds_and_its_function_keeps_to_the_budget() -> None:
    line = Counted(lambda x: x[0] - 2 * x[1] - 1)
    best = minimize(lambda x: x @ x, BOX[:2], constraints={"type": "eq", "fun": line}, algo="de,pop:15", budget=900)
    assert line.calls == 900
    assert abs(line.fun(best.x)) <= 1e-4


def test_constraints_may_follow_the_objectives_and_none_feasible_is_no_success() -> None:
    best = minimize(lambda x: (x[0], 3 - x[0]), [(0, 5)], constraints=1, algo="cmaes", budget=300)
    assert best.fun == pytest.approx(3, abs=1e-3)
    failed = minimize(lambda x: (x[0], 7 - x[0]), [(0, 5)], constraints=1, algo="cmaes", budget=300)
    assert (failed.success, failed.status, failed.violation) == (False, 2, pytest.approx(2, abs=1e-2))
    assert "no feasible point" in failed.message


def test_named_variables_arrive_in_their_own_types() -> None:
    density = {"steel": 7.8, "alu": 2.7, None: 9.0}

    def life(v: dict[str, Any]) -> float:
        assert type(v["ribs"]) is int and type(v["gauge"]) is int and sorted(v["order"]) == [0, 1, 2]
        return float(v["ribs"] - density[v["metal"]] - abs(np.log10(v["rate"]) + 6) - v["gauge"] + v["order"][0])

    bounds = {
        "rate": Real(1e-9, 1e-1, log=True),
        "ribs": Integer(1, 6),
        "metal": Choice(list(density)),
        "gauge": Choice([8, 2, 4]),
        "order": Permutation(3),
    }
    best = minimize(life, bounds, objectives={"life": "max"}, algo="ga,pop:30", budget=1500)
    assert (best.x["ribs"], best.x["metal"], best.x["gauge"], best.x["order"][0]) == (6, "alu", 2, 2)
    assert best.x["rate"] == pytest.approx(1e-6, rel=0.3)
    assert best.fun == life(best.x)
    assert best.to_pandas().loc[0, "metal"] == "alu"


def test_a_vectorised_function_of_named_variables_gets_columns() -> None:
    bounds = {"n": Integer(2, 9), "kind": Choice(["a", 1])}
    best = minimize(lambda v: v["n"] - (v["kind"] == 1), bounds, vectorized=True, algo="ga,pop:20", budget=200)
    assert best.x == {"n": 2, "kind": 1}


def test_a_permutation_indexes_an_array() -> None:
    places = np.array([3, 0, 5, 1, 4, 2])
    best = minimize(lambda p: np.abs(np.diff(places[p])).sum(), Permutation(6), algo="sa", budget=600)
    assert best.fun == 5


def test_integrality_and_args() -> None:
    best = minimize(lambda x, aim: np.abs(x - aim).sum(), BOX[:2], (1.4,), integrality=[1, 0], algo="de", budget=1500)
    assert best.x[0] == 1 and best.x[1] == pytest.approx(1.4, abs=0.05)


def test_a_function_may_change_its_point_and_fail_with_nan() -> None:
    def careless(x: Any) -> float:
        value, x[:] = bowl(x) if x[0] > 0 else np.nan, 99
        return value

    best = minimize(careless, BOX, algo="cmaes", budget=500)
    assert best.fun == bowl(best.x) < 1e-2


def test_a_callback_sees_each_generation_and_can_stop() -> None:
    seen = []

    def watch(intermediate_result: Any) -> None:
        seen.append((intermediate_result.nit, intermediate_result.nfev, intermediate_result.fun))
        if len(seen) == 3:
            raise StopIteration

    fun = Counted(bowl)
    best = minimize(fun, BOX, algo="de,pop:10", callback=watch)
    assert seen == [(n, 10 * n, min(fun.values[: 10 * n])) for n in (1, 2, 3)]
    assert (best.nfev, best.success, best.message) == (30, False, "stopped by the callback")
    assert minimize(bowl, BOX, algo="de,pop:10", callback=lambda xk: len(xk) == 3).nfev == 10


def test_workers_change_no_result() -> None:
    def result(workers: Any) -> Any:
        return minimize(bowl, BOX, algo="de,pop:8", budget=60, workers=workers).to_dict()

    with ThreadPoolExecutor(3) as threads:
        assert result(1) == result(2) == result(threads) == result(map)


@pytest.mark.parametrize("exception", [ZeroDivisionError("mine"), StopIteration(), SystemExit(3)])
@pytest.mark.parametrize("threads", [False, True])
def test_an_exception_comes_back_as_itself(exception: BaseException, threads: bool) -> None:
    fun = Counted(bowl, 17, exception)
    with ThreadPoolExecutor(1) as pool, pytest.raises(type(exception)) as caught:
        minimize(fun, BOX, algo="de,pop:10", workers=pool if threads else 1)
    assert caught.value is exception
    assert fun.calls <= (20 if threads else 17)


def fails_at_first_or_hangs(x: Any, first: list[float]) -> float:
    if x.tolist() == first:
        raise KeyError("mine")
    time.sleep(3600)
    return 0


def test_an_exception_in_one_process_ends_the_others() -> None:
    first = Optimizer(BOX, algo="de").ask()[0].tolist()
    with pytest.raises(KeyError, match="mine"):
        minimize(fails_at_first_or_hangs, BOX, (first,), algo="de", workers=2)
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("algo", ALGORITHMS)
@pytest.mark.parametrize("at", [3, 130])
def test_ctrl_c_keeps_the_best_so_far(algo: str, at: int) -> None:
    fun = Counted(bowl, at, KeyboardInterrupt())
    with pytest.warns(UserWarning, match="interrupted"):
        best = minimize(fun, BOX, algo=algo)
    assert (fun.calls, best.nfev, best.fun, best.success) == (at, at - 1, min(fun.values), False)
    record = best.to_dict()["runs"][0]
    assert (record["evaluations"], record["failed_evaluations"], record["stop"]) == (at - 1, 0, "unfinished")


def test_ctrl_c_before_the_first_value_gives_no_point() -> None:
    with pytest.warns(UserWarning, match="interrupted"):
        best = minimize(Counted(bowl, 1, KeyboardInterrupt()), BOX, algo="de")
    assert (best.x, best.nfev, len(best.to_pandas())) == (None, 0, 0)


@pytest.mark.parametrize(
    "changes, error, words",
    [
        ({"fun": 3}, TypeError, "fun must be a function"),
        ({"fun": lambda x: None}, TypeError, "value of fun .* not None"),
        ({"fun": lambda x: "1.5"}, TypeError, "value of fun"),
        ({"fun": lambda x: 1j}, TypeError, "value of fun"),
        ({"fun": lambda x: x}, ValueError, "objectives=1"),
        ({"fun": lambda x: x.sum(axis=0), "vectorized": True}, ValueError, "a row for each point"),
        ({"bounds": None}, TypeError, "bounds must be"),
        ({"bounds": []}, ValueError, "bounds must have"),
        ({"bounds": [0.0, 1.0]}, TypeError, r"bounds\[0\] must be a pair"),
        ({"bounds": [(0, 1), (0, None)]}, TypeError, r"bounds\[1\]"),
        ({"bounds": {"a": (2, 1)}}, ValueError, r"bounds\['a'\] must be finite with low <= high"),
        ({"bounds": [Real(0, 1, log=True)]}, ValueError, r"bounds\[0\] is on a log scale"),
        ({"bounds": [Choice(["a", "b"])]}, TypeError, "as a dict"),
        ({"integrality": [True]}, ValueError, "integrality"),
        ({"objectives": 0}, ValueError, "objectives"),
        ({"objectives": {"life": "most"}}, ValueError, "objectives"),
        ({"constraints": [bowl]}, TypeError, r"constraints\[0\]"),
        ({"constraints": {"type": "le", "fun": bowl}}, ValueError, "'type'"),
        ({"constraints": {"type": "eq", "fun": lambda x: None}}, TypeError, "value of constraints"),
        ({"algo": "cmaez"}, ValueError, "nearest known one is .cmaes"),
        ({"algo": "de,pop:10/20"}, ValueError, "algo must be one"),
        ({"options": {"popp": 3}}, ValueError, "popp"),
        ({"budget": "9"}, TypeError, "budget"),
        ({"budget": 1.5}, ValueError, "budget"),
        ({"seed": -1}, ValueError, "seed"),
        ({"workers": 0}, ValueError, "workers"),
        ({"workers": "many"}, TypeError, "workers"),
        ({"workers": lambda fun, points: []}, ValueError, "workers must give a value for each"),
        ({"callback": 1}, TypeError, "callback"),
    ],
)
def test_a_fault_names_its_argument(changes: dict[str, Any], error: type[Exception], words: str) -> None:
    arguments: dict[str, Any] = {"fun": bowl, "bounds": BOX, "algo": "de", "budget": 50, **changes}
    with pytest.raises(error, match=words):
        minimize(**arguments)
