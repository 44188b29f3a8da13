"""Scalar functions that compiled code can call."""

from __future__ import annotations

from typing import Any

from ..curve.universal import K_MIN, SoaveUniversal, universal
from ..describe import describe
from ..errors import SaturationRangeError
from ..inputs import UNITS
from .kernels import Constants, compiled, pack, state_at_P, state_at_T


class _OutOfRange(SaturationRangeError):
    """Formats its own message, which compiled code cannot do."""

    def __str__(self) -> str:
        name, value, low, high = self.args
        unit = UNITS[name]
        curve = f"from {low:.9g} {unit} to {name}c = {high!r} {unit}"
        return f"{name} = {value!r} {unit} is outside the curve, {curve}"

    def __init__(self, name: str, value: float, low: float, high: float) -> None:
        super().__init__("", **{name: value})
        self.args = name, value, low, high


def constants(eos: Any) -> Constants:
    """Return what the compiled functions need to know of a pure equation of state with Soave's alpha.

    They always evaluate the universal form, whatever the object's `method`.
    """
    curve = None if eos.multicomponent else universal(describe(eos))
    if not isinstance(curve, SoaveUniversal):
        raise ValueError(
            f"The compiled functions need a pure fluid with Soave's alpha and m of at least {K_MIN - 1.0}, "
            f"which this {type(eos).__name__} is not"
        )
    return pack(curve)


@compiled
def saturation(T: float, fluid: Constants) -> tuple[float, float, float]:
    """Return P [Pa], V_l and V_g [m³/mol] at `T` [K]."""
    if T < fluid.T_min or T > fluid.Tc:
        raise _OutOfRange("T", T, fluid.T_min, fluid.Tc)
    return state_at_T(float(T), fluid)


@compiled
def Psat(T: float, fluid: Constants) -> float:
    """Return the saturation pressure [Pa] at `T` [K]."""
    return saturation(T, fluid)[0]


@compiled
def V_l_sat(T: float, fluid: Constants) -> float:
    """Return the molar volume of the saturated liquid [m³/mol] at `T` [K]."""
    return saturation(T, fluid)[1]


@compiled
def V_g_sat(T: float, fluid: Constants) -> float:
    """Return the molar volume of the saturated vapour [m³/mol] at `T` [K]."""
    return saturation(T, fluid)[2]


@compiled
def Tsat(P: float, fluid: Constants) -> float:
    """Return the saturation temperature [K] at `P` [Pa]."""
    if P < fluid.P_min or P > fluid.Pc:
        raise _OutOfRange("P", P, fluid.P_min, fluid.Pc)
    return state_at_P(float(P), fluid)[0]
