"""`Task`: a formula with what a back end needs to know in order to run it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..curve.numeric import Formula
from .base import Surface


class Task:
    """``formula(surface, *inputs)``, which returns several results.

    Attributes
    ----------
    name : str
        Tells the task from all others, in numba's cache too.
    inputs, results : int
        How many there are of each.
    cost : int
        Roughly how many saturation pressures could be found in the time of one point.
    """

    def __init__(self, name: str, formula: Formula, inputs: int, results: int, cost: int = 1) -> None:
        self.name, self.formula, self.inputs, self.results, self.cost = name, formula, inputs, results, cost


def on_floats(formula: Formula, surface: Surface, *inputs: float) -> Sequence[float]:
    """Return a formula of floats, with NaN or infinity where Python's arithmetic would raise."""
    try:
        return formula(surface.for_floats, *inputs)
    except (ArithmeticError, ValueError):
        with np.errstate(all="ignore"):
            return [np.asarray(each).item() for each in formula(surface, *(np.array([x]) for x in inputs))]
