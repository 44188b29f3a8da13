"""Scalar functions that compiled code can call."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import nan
from typing import Any, NamedTuple

from ..arguments.inputs import ERRORS, SYMBOLS, Errors, choice
from ..arguments.ranges import spelled
from ..curve.family import SRK
from ..curve.fluid import AlphaFluid, SoaveFluid, TabulatedFluid
from ..curve.ideal_gas import NO_GAS
from ..curve.universal import universal
from ..errors import NoStateError, SaturationRangeError
from ..numerics.compiler.caching import compiled
from ..numerics.compiler.kernels import at_point, named
from ..numerics.compiler.memory import Layout, Packed, layout_of
from ..numerics.library import Array, Values, library
from ..numerics.task import Task
from ..surface.base import Surface, vapour_fraction
from ..surface.pairs import task_for
from ..surface.properties import calorics
from ..twins.model import surface_of


class Constants(NamedTuple):
    """All that the compiled functions know of a fluid. Its fields are not part of the public interface."""

    numbers: Array
    soave: bool
    raises: bool
    has_gas: bool
    Tc: float
    Pc: float
    T_min: float
    P_min: float


class State(NamedTuple):
    """A state in molar SI units. VF is 0 for a liquid and 1 for a gas. H, S and U are NaN without a Cp."""

    T: float
    P: float
    V: float
    VF: float
    H: float
    S: float
    U: float


class _OutOfRange(SaturationRangeError):
    """Formats its own message, which compiled code cannot do."""

    def __str__(self) -> str:
        name, value, low, high = self.args
        unit = SYMBOLS[name]
        curve = f"from {low:.9g} {unit} to {name}c = {high!r} {unit}"
        fault = "has no state on" if low <= value <= high else "is outside"
        return f"{name} = {value!r} {unit} {fault} the curve, {curve}"

    def __init__(self, name: str, value: float, low: float, high: float) -> None:
        super().__init__("", **{name: value})
        self.args = name, value, low, high


class _NoState(NoStateError):
    def __str__(self) -> str:
        first, x, second, y = self.args
        return f"No stable state has {spelled({first: x, second: y})}"


def constants(eos: Any, *, errors: Errors = "raise") -> Constants:
    """Return what the compiled functions need to know of a pure twin, as it is now.

    They always evaluate the universal form, whatever the object's `method`.

    Parameters
    ----------
    eos : MLineMixin
        Any pure twin, or a mixture twin of one component, [-]
    errors : {"raise", "nan"}, optional
        What a value with no state gives. Use "nan" inside ``prange``, where numba loses an exception and
        leaves the results unwritten, [-]
    """
    raises, surface = choice(errors, "errors", ERRORS) == "raise", surface_of(eos)
    packed, fluid, curve = Packed(surface), surface.fluid, surface.curve
    limits = fluid.Tc, fluid.Pc, curve.T_min, curve.P_min
    return Constants(
        packed.portable(),
        isinstance(fluid, SoaveFluid),
        raises,
        surface.gas is not NO_GAS,
        *map(float, limits),
    )


@cache
def _layouts() -> tuple[Layout, Layout]:
    """Return how a fluid with Soave's alpha is packed, and one with any other. Any constants will do."""
    other = AlphaFluid(SRK, 1e4, 1e7, 0.0, 1.0, lambda T: 1.0, lambda T: (1.0, 0.0, 0.0))
    soave, tabulated = SoaveFluid(SRK, 1e4, 1e7, 0.0, 0.0), TabulatedFluid(other)
    return layout_of(Surface(universal(soave))), layout_of(Surface(universal(tabulated)))


def _either_alpha(task: Task) -> Callable[..., Any]:
    """Compile a task as a function of `Constants` and a tuple of floats."""
    soave, tabulated = (named(task, layout) for layout in _layouts())

    def run(fluid: Constants, inputs: tuple[float, ...]) -> Any:
        address = fluid.numbers.ctypes.data
        return at_point(soave, address, inputs) if fluid.soave else at_point(tabulated, address, inputs)

    return compiled(run, task.name)


def _positive(surface: Surface, T: Values) -> Sequence[Values]:
    """Return P, V_l and V_g, with NaN for a volume that a large translation has made negative."""
    P, *volumes = surface.curve.states_at_T(T)
    return P, *(library(T).where(V > 0.0, V, nan) for V in volumes)


_at_T = _either_alpha(Task("user's saturation", _positive, 1, 3))
_at_P = _either_alpha(Task("user's Tsat", lambda surface, P: (surface.curve.Tsat(P),), 1, 1))


@compiled
def _on_curve(found: float, T: float, fluid: Constants) -> float:
    if found != found and T == T and fluid.raises:
        raise _OutOfRange("T", T, fluid.T_min, fluid.Tc)
    return found


@compiled
def saturation(T: float, fluid: Constants) -> tuple[float, float, float]:
    """Return P [Pa], V_l and V_g [m³/mol] at `T` [K]."""
    P, V_l, V_g = _at_T(fluid, (float(T),))
    return P, _on_curve(V_l, T, fluid), V_g


@compiled
def Psat(T: float, fluid: Constants) -> float:
    """Return the saturation pressure [Pa] at `T` [K]."""
    return _on_curve(_at_T(fluid, (float(T),))[0], T, fluid)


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
    (T,) = _at_P(fluid, (float(P),))
    if T != T and P == P and fluid.raises:
        raise _OutOfRange("P", P, fluid.P_min, fluid.Pc)
    return T


def _solver(*pair: str) -> Callable[..., Any]:
    """Compile the search for a pair, which is in the order of `pairs.ORDER`."""

    def formula(surface: Surface, first: Values, second: Values) -> Sequence[Values]:
        T, P, V, quality = found = task_for((pair[0], pair[1]), False).formula(surface, first, second)
        return T, P, V, vapour_fraction(quality), *calorics(surface, "HSU", *found)

    return _either_alpha(Task(f"user's state {' '.join(pair)}", formula, 2, len(State._fields)))


_PH, _PS, _VU, _TP = _solver("P", "H"), _solver("P", "S"), _solver("V", "U"), _solver("T", "P")


@compiled
def _as_state(
    found: tuple[float, ...], first: str, x: float, second: str, y: float, fluid: Constants
) -> State:
    if found[0] != found[0]:
        if not fluid.has_gas and first != "T":
            raise ValueError(
                "H, S and U need an ideal-gas Cp: give the twin HeatCapacityGas=, or use from_chemical"
            )
        if x == x and y == y and fluid.raises:
            raise _NoState(first, x, second, y)
    return State(*found)


@compiled
def state_PH(P: float, H: float, fluid: Constants) -> State:
    """Return the stable state at `P` [Pa] and `H` [J/mol]."""
    return _as_state(_PH(fluid, (float(P), float(H))), "P", P, "H", H, fluid)


@compiled
def state_PS(P: float, S: float, fluid: Constants) -> State:
    """Return the stable state at `P` [Pa] and `S` [J/mol/K]."""
    return _as_state(_PS(fluid, (float(P), float(S))), "P", P, "S", S, fluid)


@compiled
def state_UV(U: float, V: float, fluid: Constants) -> State:
    """Return the stable state at `U` [J/mol] and `V` [m³/mol]."""
    return _as_state(_VU(fluid, (float(V), float(U))), "U", U, "V", V, fluid)


@compiled
def state_TP(T: float, P: float, fluid: Constants) -> State:
    """Return the stable state at `T` [K] and `P` [Pa]."""
    return _as_state(_TP(fluid, (float(T), float(P))), "T", T, "P", P, fluid)
