"""Turns the NaN with which a curve marks a missing state into an error that says why."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from .curve.base import Curve
from .curve.fluid import Fluid
from .curve.numeric import Values
from .curve.universal import Universal
from .errors import SaturationRangeError
from .inputs import UNITS

#: Answers for one value above the critical point, with as many results as the curve gave.
Beyond = Callable[[float], Sequence[float]]


def settle(
    curve: Curve, name: str, given: Values, results: Sequence[Values], beyond: Beyond | None = None
) -> Sequence[Values]:
    """Return `results`, or raise for the first of the `given` T or P that has no state.

    A NaN that was given passes through. Where there is a `beyond`, it fills in above the critical point.
    """
    if isinstance(given, float):
        return results if results[0] == results[0] or given != given else _missing(curve, name, given, beyond)
    if given.size and np.isnan(results[0].min()):
        for index in map(tuple, np.argwhere(np.isnan(results[0]) & ~np.isnan(given)).tolist()):
            filled = _missing(curve, name, float(given[index]), beyond, index)
            for result, value in zip(results, filled, strict=True):
                result[index] = value
    return results


def _missing(
    curve: Curve, name: str, value: float, beyond: Beyond | None, index: tuple[int, ...] = ()
) -> Sequence[float]:
    fluid, cause = curve.fluid, None
    if beyond is not None and (fluid.Tc if name == "T" else fluid.Pc) < value < inf:
        try:
            return beyond(value)
        except Exception as error:  # thermo's solvers give up with errors of many kinds.
            cause = error
    where = f" at index {index[0] if len(index) == 1 else index}" if index else ""
    reason = _reason(fluid, name, value)
    raise SaturationRangeError(
        f"{name} = {value!r} {UNITS[name]}{where} {reason}", **{name: value}
    ) from cause


def _reason(fluid: Fluid, name: str, value: float) -> str:
    unit, critical = UNITS[name], fluid.Tc if name == "T" else fluid.Pc
    if value <= 0.0:
        return f"is not above 0 {unit}"
    if value > critical:
        return f"is above the critical point, {name}c = {critical!r} {unit}"
    if name == "T" and not fluid.splits(value):
        return (
            f"has no two-phase region, although it is not above Tc = {critical!r} K: with these parameters "
            f"a(T)/(RTb) is below its critical value, {fluid.family.theta_c:.7g}"
        )
    T_min = fluid.coldest()
    if name == "T":
        return f"is below {T_min:.9g} K, where the saturation pressure underflows"
    P_min = Universal(fluid).scalar.Psat(T_min)
    if value < P_min < 1e-200:
        return f"is below {P_min:.9g} Pa, the lowest saturation pressure before doubles underflow"
    return f"is not reached below Tc = {fluid.Tc!r} K: these parameters leave no two-phase region there"
