"""`State`: stable states from any two specifications, and all their properties, in SI units."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, overload

import numpy as np
from fluids.constants import R
from numpy.typing import NDArray

from .arguments.inputs import numbers
from .arguments.ranges import at_index, no_state
from .arguments.specifications import Plan, molar
from .numerics.backends import at_point, fill
from .numerics.library import Array, Values
from .numerics.task import Task
from .results.lazy import Lazy, Number, Result, warn_of_freezing
from .results.source import Source
from .surface.base import Surface, is_wet, vapour_fraction
from .surface.pairs import task_for
from .surface.properties import Response, calorics, response

#: The unit of every attribute, in the order of a table's columns.
UNITS = {"T": "K", "P": "Pa", "V": "m^3/mol", "phase": "-"}


def _caloric(name: str, unit: str, meaning: str) -> Lazy:
    task = Task(f"{name} of a state", lambda surface, *found: calorics(surface, name, *found), 4, 1, cost=3)
    return Lazy(task, unit, meaning, caloric=True)


def _derived(formula: Callable[[Response], Values], unit: str, meaning: str) -> Lazy:
    task = Task(f"{formula.__name__} of a state", lambda *given: (formula(response(*given)),), 4, 1, cost=3)
    return Lazy(task, unit, meaning, caloric=True)


class _Phase:
    """ "L", "V" or "VL"; "V" from Tc up, and "" where there is no state, [-]"""

    @overload
    def __get__(self, state: State[float], owner: type) -> str: ...
    @overload
    def __get__(self, state: State[Array], owner: type) -> NDArray[np.str_]: ...
    def __get__(self, state: Any, owner: type) -> Any:
        if state is None:
            return self
        T, _, _, quality = state._found
        wet = is_wet(quality) & (T < state._source.Tc)
        code = (quality >= 0.0) * 2 + (quality < 0.0) + wet
        names = ("", "L", "V", "VL")
        phase = names[code] if state._shape is None else np.array(names).take(code).reshape(state._shape)
        return vars(state).setdefault("phase", phase)


class State(Result[Number]):
    """Stable states, as `MLineMixin.state` returns them.

    Each attribute is a float, or an array of the inputs' shape. Beyond T, P and V, each is computed when
    first asked for. In the dome they are the values of the two phases in equilibrium, not averages, and
    Cp is infinite. H, S and U have the twin's `reference` state, by default thermo's: the ideal gas at
    298.15 K and 101325 Pa.

    Attributes
    ----------
    T : float or ndarray
        Temperature, [K]
    P : float or ndarray
        Pressure, [Pa]
    V : float or ndarray
        Molar volume, [m^3/mol]
    """

    _units: ClassVar[dict[str, str]] = UNITS
    _shown = ("T", "P", "V", "VF", "phase")
    #: T, P, V and the quality, as floats or flat arrays.
    _found: Sequence[Values]
    V: Number

    phase = _Phase()
    VF = Lazy(
        lambda T, P, V, quality: vapour_fraction(quality),
        "-",
        "Vapour fraction, by moles or by mass; 0 for a liquid and 1 for a gas",
    )
    rho = Lazy(lambda T, P, V, _: 1.0 / V, "mol/m^3", "Density")
    Z = Lazy(lambda T, P, V, _: P * V / (R * T), "-", "Compressibility factor")
    H = _caloric("H", "J/mol", "Enthalpy")
    S = _caloric("S", "J/mol/K", "Entropy")
    U = _caloric("U", "J/mol", "Internal energy")
    Cp = _derived(Response.Cp, "J/mol/K", "Isobaric heat capacity")
    Cv = _derived(Response.heat_capacity, "J/mol/K", "Isochoric heat capacity")
    speed_of_sound = _derived(Response.speed_of_sound, "m*kg^0.5/s/mol^0.5", "Speed of sound")
    Joule_Thomson = _derived(Response.Joule_Thomson, "K/Pa", "∂T/∂P at constant H")
    drho_dP_H = _derived(Response.drho_dP_H, "mol/m^3/Pa", "∂ρ/∂P at constant H")
    drho_dH_P = _derived(Response.drho_dH_P, "mol^2/m^3/J", "∂ρ/∂H at constant P")

    V_mass = Lazy(lambda T, P, V, _: 1.0 * V, "m^3/mol", "Volume").per_mass()
    rho_mass = rho.per_mass(1.0)
    H_mass, S_mass, U_mass = H.per_mass(), S.per_mass(), U.per_mass()
    Cp_mass, Cv_mass = Cp.per_mass(), Cv.per_mass()
    speed_of_sound_mass = speed_of_sound.per_mass(-0.5, "m/s")
    drho_dP_H_mass, drho_dH_P_mass = drho_dP_H.per_mass(1.0), drho_dH_P.per_mass(2.0)

    def __init__(
        self, source: Source, plan: Plan, specs: dict[str, Any], high: bool, backend: str, errors: str
    ) -> None:
        """Find the states that meet the two `specs`."""
        self._source, self._backend, self._errors = source, backend, errors
        first, second, pair, caloric = plan
        surface, task = source.surface("universal", True, caloric), task_for(pair, high)
        if caloric:
            self._caloric = surface
        x, y = specs[first], specs[second]
        if type(x) is not float or type(y) is not float:
            x, y = numbers(x, first), numbers(y, second)
        if not (isinstance(x, float) and isinstance(y, float)):
            self._solve_arrays(surface, task, plan, x, y)
            return
        inputs = x, y
        if (first, second) != pair:
            inputs = molar(first, x, source.MW), molar(second, y, source.MW)
        self._shape = None
        found: Sequence[Values] = at_point(task, surface, backend, *inputs)
        self._found = self.T, self.P, self.V, quality = found
        if quality != quality and x == x and y == y and errors == "raise":
            raise no_state(surface, {first: x, second: y})
        if quality < 1.0 and (substance := source.substance) and substance.Tt and self.T < substance.Tt:
            warn_of_freezing(substance.name, substance.Tt, float(self.T))

    def _solve_arrays(self, surface: Surface, task: Task, plan: Plan, x: Values, y: Values) -> None:
        first, second, source = plan.first, plan.second, self._source
        try:
            shape = np.broadcast_shapes(np.shape(x), np.shape(y))
        except ValueError:
            raise ValueError(
                f"{first} of shape {np.shape(x)} and {second} of shape {np.shape(y)} do not broadcast"
            ) from None
        x, y = np.broadcast_to(x, shape).reshape(-1), np.broadcast_to(y, shape).reshape(-1)
        with np.errstate(all="ignore"):
            inputs = molar(first, x, source.MW), molar(second, y, source.MW)
        T, _, _, quality = found = list(np.empty((4, x.size)))
        if fill(task, surface, self._backend, inputs, found) and self._errors == "raise":
            for place in np.flatnonzero(np.isnan(T) & (x == x) & (y == y))[:1]:
                specs = {first: float(x[place]), second: float(y[place])}
                raise no_state(surface, specs, at_index(place, shape))
        self._keep(shape, found)
        substance = source.substance
        if substance and substance.Tt and np.fmin.reduce(T, initial=np.inf) < substance.Tt:
            coldest = T.min(where=quality < 1.0, initial=np.inf)
            if coldest < substance.Tt:
                warn_of_freezing(substance.name, substance.Tt, coldest)

    def _keep(self, shape: tuple[int, ...] | None, found: Sequence[Values]) -> None:
        """Keep T, P, V and the quality. They are made read-only: later properties are computed from them."""
        self._shape, self._found = shape, found
        if shape is not None:
            for values in found:
                values.flags.writeable = False
        self.T, self.P, self.V = (each if shape is None else each.reshape(shape) for each in found[:3])

    def _temperatures(self) -> Values:
        return self._found[0]

    def _compute(self, attribute: Lazy) -> Values:
        if not attribute.caloric:
            return attribute.recipe(*self._found)
        if self._caloric is None:
            self._caloric = self._source.surface("universal", True, True)
        if self._shape is None:
            return at_point(attribute.recipe, self._caloric, self._backend, *self._found)[0]
        result = np.empty(self._found[0].size)
        fill(attribute.recipe, self._caloric, self._backend, self._found, [result])
        return result

    def __getstate__(self) -> dict[str, Any]:
        found = dict(zip(("T", "P", "V", "quality"), self._found, strict=True))
        options = {"shape": self._shape, "backend": self._backend, "errors": self._errors}
        return {**found, **options, "eos": self._source.stored(self._caloric)}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        self._source, self._backend, self._errors = stored["eos"]._model, stored["backend"], stored["errors"]
        self._keep(stored["shape"], [stored[name] for name in ("T", "P", "V", "quality")])

    def __repr__(self) -> str:
        return self._described()
