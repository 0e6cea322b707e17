"""A problem without its function."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from ._arguments import count, numbers, wrong_type
from ._variables import Space

Objectives: TypeAlias = int | Sequence[str] | Mapping[str, Literal["min", "max"]]


class Shape:
    """A point's values are its objectives, then `constraints` that must be at most 0, then `equalities`."""

    def __init__(self, space: Space, objectives: Objectives, constraints: int, equalities: int) -> None:
        self.space = space
        self.senses = senses(objectives)
        kinds = [False] * count(constraints, "constraints", 0) + [True] * count(equalities, "equalities", 0)
        self.constraints = [{"name": f"g{index + 1}", "equality": kind} for index, kind in enumerate(kinds)]
        self.outputs = len(self.senses) + len(kinds)

    def description(self, name: str, more_constraints: Sequence[dict[str, Any]] = ()) -> str:
        objectives = [{"name": objective, "maximize": sense == "max"} for objective, sense in self.senses.items()]
        lists = {"objectives": objectives, "constraints": [*self.constraints, *more_constraints]}
        return json.dumps({"name": name, "variables": self.space.description(), **lists})

    def checked(self, value: Any, name: str) -> list[float]:
        values = numbers(value, name)
        if values.size != self.outputs:
            raise ValueError(f"{name} must be {self.wanted()}, not of shape {values.shape}")
        flat: list[float] = values.ravel().tolist()
        return flat

    def wanted(self) -> str:
        if self.outputs == 1:
            return "one number, since objectives=1"
        more = f" and then {len(self.constraints)} for the constraints" if self.constraints else ""
        return f"{self.outputs} numbers, for objectives={len(self.senses)}{more}"


def senses(objectives: Objectives) -> dict[str, str]:
    if isinstance(objectives, list | tuple) and all(isinstance(name, str) for name in objectives):
        if len(set(objectives)) < len(objectives):
            raise ValueError(f"objectives must have different names, not {objectives}")
        objectives = dict.fromkeys(objectives, "min")
    if isinstance(objectives, Mapping):
        if not objectives or any(sense not in ("min", "max") for sense in objectives.values()):
            raise ValueError(f"objectives must give 'min' or 'max' for one or more names, not {objectives}")
        return {str(name): sense for name, sense in objectives.items()}
    if not hasattr(objectives, "__index__"):
        raise wrong_type("objectives", "a number, a list of names or a dict such as {'life': 'max'}", objectives)
    total = count(objectives, "objectives", 1)
    return {"f" if total == 1 else f"f{index + 1}": "min" for index in range(total)}
