"""How far a method is from the exact solver."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arguments.inputs import numbers
from .numerics.library import Array
from .results.source import Source
from .saturation import Saturation

#: The paper's 70 reduced temperatures, and seven more toward the critical point.
DEFAULT_TR = np.concatenate([np.arange(30, 100) / 100, 1.0 - np.logspace(-3, -9, 7)])


@dataclass(frozen=True)
class Validation:
    """Relative deviations from the exact solver.

    Attributes
    ----------
    method : str
        The method that was checked, [-]
    points : int
        The number of temperatures, [-]
    worst, mean : dict[str, float]
        The largest and the mean of |value/exact − 1|, for "P", "V_l", "V_g" and "Tsat", [-]
    """

    method: str
    points: int
    worst: dict[str, float]
    mean: dict[str, float]

    def __str__(self) -> str:
        lines = [f"  {key:<5} worst {self.worst[key]:.1e}  mean {self.mean[key]:.1e}" for key in self.worst]
        return "\n".join([f"{self.method} against the exact solver, {self.points} points:", *lines])


def deviations(exact: Saturation, P: Array, V_l: Array, V_g: Array, Tsat: Array) -> dict[str, Array]:
    """Return |value/exact − 1| for values found at the exact states' T, or for `Tsat` at their P."""
    pairs = {"P": (P, exact.P), "V_l": (V_l, exact.V_l), "V_g": (V_g, exact.V_g), "Tsat": (Tsat, exact.T)}
    return {key: np.abs(value - true) / true for key, (value, true) in pairs.items()}


def saturated(source: Source, name: str, given: Any, method: str | None = None) -> Saturation[Array]:
    """Return saturated states for a check or a picture, where the triple point does not matter."""
    return Saturation(source, name, given, method or source.method, source.backend, "raise", quiet=True)


def method_deviations(source: Source, exact: Saturation, method: str) -> dict[str, Array]:
    """Return the `deviations` of one method."""
    found = saturated(source, "T", exact.T, method)
    return deviations(exact, found.P, found.V_l, found.V_g, saturated(source, "P", exact.P, method).T)


def validate(source: Source, T: Any, method: str) -> Validation:
    """Compare one method with the exact solver."""
    T = np.ravel(DEFAULT_TR * source.Tc if T is None else numbers(T, "T"))
    if not T.size:
        raise ValueError("validate needs at least one temperature")
    errors = method_deviations(source, saturated(source, "T", T, "exact"), method)
    worst = {key: float(error.max()) for key, error in errors.items()}
    return Validation(method, T.size, worst, {key: float(error.mean()) for key, error in errors.items()})
