"""The result of an experiment."""

from __future__ import annotations

import copy
import json
import warnings
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np

from . import _core
from ._arguments import Array
from ._report import Figure, Figures, PathLike, Table, write

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

COLUMNS = ["problem", "noise", "algorithm", "seed", "evaluations", "stop", "digest"]


class Choices(TypedDict, total=False):
    """How runs are compared. Each replaces the link's key of the same name."""

    metric: str | None
    control: str | None
    summary: Literal["median", "mean"] | None
    test: Literal["rank-sum", "signed-rank"] | None
    correction: Literal["holm", "none"] | None
    target: float | None


def floats(values: list[Any]) -> Array:
    """A result writes infinities as text, and a value that does not exist as None."""
    return np.array(values, dtype=np.float64)


def data_frame(data: Any) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas needs pandas; install it with: pip install pandas") from None
    return pandas.DataFrame(data)


@dataclass(frozen=True, eq=False)
class Run:
    """One algorithm on one problem with one seed. A metric that does not exist is NaN."""

    problem: str
    noise: str
    algorithm: str
    seed: int
    evaluations: int
    stop: str
    """"budget", "unfinished", or the algorithm's reason for ending early."""
    digest: str
    metrics: dict[str, float]
    x: Array = field(repr=False)
    """The recommended solutions, one in each row."""
    fun: Array = field(repr=False)
    """Their true objective values."""
    violation: Array = field(repr=False)
    history: dict[str, Array] = field(repr=False)
    """The curves: "evaluations", and each metric at those checkpoints."""


def read_run(record: dict[str, Any]) -> Run:
    metrics, solutions, history = record["metrics"], record["solutions"], record["history"]
    x, fun, violation = (floats([solution[key] for solution in solutions]) for key in ("x", "f", "violation"))
    return Run(
        **{key: record[key] for key in COLUMNS},
        metrics=dict(zip(metrics, floats(list(metrics.values())).tolist(), strict=True)),
        x=x,
        fun=fun,
        violation=violation,
        history={key: floats([point[key] for point in history]) for key in (history[0] if history else ())},
    )


class Result:
    """The runs of an experiment. In a notebook it displays as its table."""

    def __init__(self, saved: dict[str, Any], choices: list[tuple[str, str]]) -> None:
        self._saved, self._choices = saved, choices

    @cached_property
    def runs(self) -> list[Run]:
        """Ordered by problem, noise, algorithm and seed."""
        return [read_run(record) for record in self._saved["runs"]]

    def metric(self, name: str) -> Array:
        """A metric such as "igd" or "best", with a value for each run."""
        known = sorted({key for run in self.runs for key in run.metrics})
        if name not in known:
            raise ValueError(f"name must be a metric of these runs ({', '.join(known)}), not {name!r}")
        return floats([run.metrics.get(name) for run in self.runs])

    def to_dict(self) -> dict[str, Any]:
        """The JSON that `evoscope run --json` prints."""
        return copy.deepcopy(self._saved)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each run, with a column for each metric."""
        return data_frame([{key: getattr(run, key) for key in COLUMNS} | run.metrics for run in self.runs])

    def table(self, **choices: Unpack[Choices]) -> Table:
        """The statistics. The choices are `metric`, `control`, `summary`, `test`, `correction` and `target`."""
        return Table(*_core.tables(json.dumps(self._saved), self._keys(choices), ["text", "markdown", "csv", "latex"]))

    def figures(self, *, link: bool = True, **choices: Unpack[Choices]) -> Figures:
        """Every chart that the runs allow, such as convergence curves, box plots and fronts.

        It takes the choices of `table`. With `link=False` the link is not printed under each chart.
        """
        drawn = _core.figures(json.dumps(self._saved), self._keys(choices), link)
        return Figures(Figure(*figure) for figure in drawn)

    def save(self, path: PathLike) -> None:
        """Writes a .json file that opens in the page and in `evoscope compare`."""
        write(path, {".json": _core.saved(json.dumps(self._saved), self._choices)})

    def _keys(self, given: Choices) -> list[tuple[str, str]]:
        if unknown := sorted(given.keys() - Choices.__annotations__):
            raise TypeError(f"unknown choice {unknown[0]!r}; the choices are {', '.join(Choices.__annotations__)}")
        return self._choices + [(key, str(value)) for key, value in given.items() if value is not None]

    def __repr__(self) -> str:
        return f"<evoscope.Result of {len(self._saved['runs'])} runs: {self._saved['experiment'][:200]}>"

    def __str__(self) -> str:
        return self.table().text

    def _repr_markdown_(self) -> str | None:
        return self.table().markdown


def load(path: PathLike) -> Result:
    """Opens an experiment's result that `Result.save`, the page or the command line saved."""
    text = Path(path).read_text(encoding="utf-8-sig")
    try:
        _core.saved(text, [])
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    saved = json.loads(text)
    if "findings" in saved:
        raise ValueError(f"{path} is the result of a study, which `evoscope compare` opens")
    table = saved.pop("table", {})
    if table.get("imports"):
        warnings.warn(f"the files that {path} imports are left out; `evoscope compare` reads them", stacklevel=2)
    return Result(saved, list(table.get("keys", {}).items()))
