"""Evolutionary optimisation with runs that repeat bit for bit.

`minimize` solves your function, `Optimizer` is ask and tell, `run` does the experiment of a link, and `show` puts the
live playground in a notebook.
"""

from . import _core
from ._minimize import minimize
from ._notebook import Playground, show
from ._optimizer import Optimizer
from ._problem import Problem
from ._report import Figure, Figures, Table
from ._result import Result, Run, load
from ._run import run
from ._solution import IntermediateResult, OptimizeResult
from ._task import Points, Task
from ._variables import Choice, Integer, Permutation, Real

__version__ = _core.VERSION
__all__ = [
    "Choice",
    "Figure",
    "Figures",
    "Integer",
    "IntermediateResult",
    "OptimizeResult",
    "Optimizer",
    "Permutation",
    "Playground",
    "Points",
    "Problem",
    "Real",
    "Result",
    "Run",
    "Table",
    "Task",
    "load",
    "minimize",
    "run",
    "show",
]
