"""`Saturation`: saturated states and all their properties, in SI units."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import nan
from typing import TYPE_CHECKING, Any

import numpy as np
from fluids.constants import R
from thermo.phases import Phase as ThermoPhase

from .curve.base import Curve
from .curve.numeric import BLOCK, Values, blockwise, pointwise
from .curve.properties import Phase, Point
from .curve.universal import SoaveUniversal
from .inputs import choice, numbers
from .ranges import settle

if TYPE_CHECKING:
    from pandas import DataFrame

    from .mixin import MLineMixin

_Formula = Callable[["Saturation"], Values]
#: The unit of every attribute, in the order of a table's columns.
UNITS = {"T": "K", "P": "Pa", "V_l": "m^3/mol", "V_g": "m^3/mol"}
#: Up to this many states keep their reduced variables between properties. More would fill the memory.
_KEPT = 16 * BLOCK


def molar_names() -> list[str]:
    """Return the attributes that are not mass-based, in the order of a table's columns."""
    return [name for name in UNITS if "_mass" not in name]


class _Lazy:
    """An attribute that is computed when it is first asked for.

    No formula reads another attribute, so changing one result in place cannot spoil the others.
    """

    def __init__(self, formula: _Formula, unit: str, meaning: str) -> None:
        self.formula, self.unit, self.meaning = formula, unit, meaning
        self.__doc__ = f"{meaning}, [{unit}]"

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        UNITS[name] = self.unit

    def __get__(self, states: Saturation | None, owner: type | None = None) -> Values:
        if states is None:
            return self
        value = vars(states)[self.name] = states._shaped(self.formula(states))
        return value

    def per_mass(self) -> _Lazy:
        """Return the same quantity with kilograms for moles."""
        power = 1 if self.unit.startswith("mol") else -1
        unit = self.unit.replace("mol", "kg")
        return _Lazy(lambda states: self.formula(states) * states._molar_mass() ** power, unit, self.meaning)


def _of_both(formula: Callable[[Point], Values], unit: str, meaning: str) -> _Lazy:
    return _Lazy(lambda states: states._along(formula), unit, meaning)


def _of_each(formula: Callable[[Saturation, bool], Values], unit: str, meaning: str) -> tuple[_Lazy, _Lazy]:
    """Make the liquid's and the vapour's attribute. `formula` is told whether it is for the liquid."""
    return (
        _Lazy(lambda states: formula(states, True), unit, f"{meaning} of the liquid"),
        _Lazy(lambda states: formula(states, False), unit, f"{meaning} of the vapour"),
    )


def _per_mass(first: _Lazy, second: _Lazy) -> tuple[_Lazy, _Lazy]:
    return first.per_mass(), second.per_mass()


def _eos(formula: Callable[[Phase], Values]) -> Callable[[Saturation, bool], Values]:
    """Evaluate what the equation of state gives for a phase."""
    return lambda states, liquid: states._along(lambda point: formula(Phase(point, liquid)))


def _H(states: Saturation, liquid: bool) -> Values:
    return states._ideal_H + _eos(Phase.H_dep)(states, liquid)


def _U(states: Saturation, liquid: bool) -> Values:
    return states._ideal_H + _eos(lambda phase: phase.U_dep() - R * phase.point.T)(states, liquid)


def _S(states: Saturation, liquid: bool) -> Values:
    def at_pressure(phase: Phase) -> Values:
        return phase.S_dep() - R * (np.log(phase.point.P) - ThermoPhase.LOG_P_REF_IG)

    return states._ideal_S + _eos(at_pressure)(states, liquid)


def _Cp(states: Saturation, liquid: bool) -> Values:
    return states._ideal_Cp + _eos(Phase.Cp_dep)(states, liquid)


def _Cv(states: Saturation, liquid: bool) -> Values:
    return states._ideal_Cp - R + _eos(Phase.Cv_dep)(states, liquid)


def _sound(states: Saturation, liquid: bool) -> Values:
    Cv = _Cv(states, liquid)
    if np.any(Cv <= 0.0):
        raise ValueError(f"There is no speed of sound where Cv = {np.nanmin(Cv):.4g} J/mol/K is not above 0")
    heating = _eos(Phase.heating_modulus)(states, liquid)
    return np.sqrt(_eos(Phase.isothermal_modulus)(states, liquid) + heating / Cv)


def _sound_mass(states: Saturation, liquid: bool) -> Values:
    return _sound(states, liquid) / states._molar_mass() ** 0.5


class Saturation:
    """Saturated states, as `MLineMixin.saturation` returns them.

    Each attribute is a float, or an array of the input's shape. Beyond T, P, V_l and V_g, each is
    computed when first asked for. ``_l`` is the liquid and ``_g`` the vapour, and derivatives follow
    the curve. H, S and U have thermo's reference state: the ideal gas at 298.15 K and 101325 Pa.

    Attributes
    ----------
    T : float or ndarray
        Temperature, [K]
    P : float or ndarray
        Pressure, [Pa]
    V_l, V_g : float or ndarray
        Molar volumes of the liquid and the vapour, [m^3/mol]
    method : str
        The method that was used, [-]
    """

    T: Values
    P: Values
    V_l: Values
    V_g: Values

    V_mline = _of_both(Point.V_mline, "m^3/mol", "The cubic's middle root")
    Hvap = _of_both(Point.Hvap, "J/mol", "Enthalpy of vaporisation")
    dP_dT = _of_both(Point.dP_dT, "Pa/K", "Slope of the saturation pressure")
    d2P_dT2 = _of_both(Point.d2P_dT2, "Pa/K^2", "Second derivative of the saturation pressure")
    phi = _of_both(Point.phi, "-", "Fugacity coefficient of both phases")
    diameter = _of_both(Point.diameter, "mol/m^3", "Mean of the two densities")
    rho_l, rho_g = _of_each(_eos(Phase.rho), "mol/m^3", "Density")
    Z_l, Z_g = _of_each(_eos(Phase.Z), "-", "Compressibility factor")
    H_dep_l, H_dep_g = _of_each(_eos(Phase.H_dep), "J/mol", "Departure enthalpy")
    S_dep_l, S_dep_g = _of_each(_eos(Phase.S_dep), "J/mol/K", "Departure entropy")
    Cp_dep_l, Cp_dep_g = _of_each(_eos(Phase.Cp_dep), "J/mol/K", "Departure Cp")
    Cv_dep_l, Cv_dep_g = _of_each(_eos(Phase.Cv_dep), "J/mol/K", "Departure Cv")
    dV_l_dT, dV_g_dT = _of_each(_eos(Phase.dV_dT), "m^3/mol/K", "dV/dT")
    d2V_l_dT2, d2V_g_dT2 = _of_each(_eos(Phase.d2V_dT2), "m^3/mol/K^2", "d²V/dT²")
    H_l, H_g = _of_each(_H, "J/mol", "Enthalpy")
    S_l, S_g = _of_each(_S, "J/mol/K", "Entropy")
    U_l, U_g = _of_each(_U, "J/mol", "Internal energy")
    Cp_l, Cp_g = _of_each(_Cp, "J/mol/K", "Isobaric heat capacity")
    Cv_l, Cv_g = _of_each(_Cv, "J/mol/K", "Isochoric heat capacity")
    speed_of_sound_l, speed_of_sound_g = _of_each(_sound, "m*kg^0.5/s/mol^0.5", "Molar speed of sound")

    V_mass_l, V_mass_g = _per_mass(*_of_each(_eos(Phase.V), "m^3/mol", "Volume"))
    Hvap_mass, diameter_mass = _per_mass(Hvap, diameter)
    rho_mass_l, rho_mass_g = _per_mass(rho_l, rho_g)
    H_dep_mass_l, H_dep_mass_g = _per_mass(H_dep_l, H_dep_g)
    S_dep_mass_l, S_dep_mass_g = _per_mass(S_dep_l, S_dep_g)
    Cp_dep_mass_l, Cp_dep_mass_g = _per_mass(Cp_dep_l, Cp_dep_g)
    Cv_dep_mass_l, Cv_dep_mass_g = _per_mass(Cv_dep_l, Cv_dep_g)
    H_mass_l, H_mass_g = _per_mass(H_l, H_g)
    S_mass_l, S_mass_g = _per_mass(S_l, S_g)
    U_mass_l, U_mass_g = _per_mass(U_l, U_g)
    Cp_mass_l, Cp_mass_g = _per_mass(Cp_l, Cp_g)
    Cv_mass_l, Cv_mass_g = _per_mass(Cv_l, Cv_g)
    speed_of_sound_mass_l, speed_of_sound_mass_g = _of_each(_sound_mass, "m/s", "Speed of sound")

    def __init__(self, eos: MLineMixin, T: Values, P: Values, method: str, backend: str, errors: str) -> None:
        if (T is None) == (P is None):
            raise ValueError("saturation needs exactly one of T and P")
        self._eos, self.method, self._name = eos, eos._check_method(method), "T" if P is None else "P"
        choice(errors, "errors", ("raise", "nan"))
        given = numbers(T if P is None else P, self._name)
        self._given, *results = self._states(given, choice(backend, "backend", ("numpy", "numba")))
        if errors == "raise":
            settle(self._curve, self._name, given, results)
        other, self.V_l, self.V_g = results
        self.T, self.P = (self._given, other) if P is None else (other, self._given)
        self._protect()

    @property
    def _curve(self) -> Curve:
        return self._eos._curve if self.method == self._eos.method else self._eos._curve_for(self.method)

    def _states(self, given: Values, backend: str) -> Sequence[Values]:
        """Return a copy of what was given, the other of T and P, V_l and V_g."""
        curve, name = self._curve, self._name
        if backend == "numba":
            from .numba import kernels
        if isinstance(given, float):
            return given, *getattr(curve.scalar, f"states_at_{name}")(given)
        if backend == "numba" and isinstance(curve, SoaveUniversal):
            results = kernels.states(curve, name, given.ravel())
        else:
            states = getattr(curve, f"states_at_{name}")
            results = blockwise(lambda block: (block, *states(block)), given.ravel(), 4)
        return [result.reshape(given.shape) for result in results]

    @cached_property
    def _points(self) -> Sequence[Point]:
        """The reduced variables, a block at a time."""
        return list(self._each_block())

    def _each_block(self) -> Iterator[Point]:
        given, curve = self._given, self._curve
        if isinstance(given, float):
            yield getattr(curve.scalar, f"at_{self._name}")(given)
            return
        for start in range(0, given.size, BLOCK):
            yield getattr(curve, f"at_{self._name}")(given.ravel()[start : start + BLOCK])

    def _along(self, formula: Callable[[Point], Values]) -> Values:
        """Evaluate `formula` at every state. An array comes back flat."""
        if isinstance(self._given, float):
            return formula(self._points[0])
        result = np.empty(self._given.size)
        with np.errstate(all="ignore"):  # NaN marks a missing state, and infinity a divergence.
            for i, point in enumerate(self._points if result.size <= _KEPT else self._each_block()):
                result[i * BLOCK : (i + 1) * BLOCK] = formula(point)
        return result

    def _shaped(self, value: Values) -> Values:
        return float(value) if isinstance(self._given, float) else value.reshape(self._given.shape)

    def _molar_mass(self) -> float:
        """[kg/mol]"""
        if self._eos.MW is None:
            raise ValueError(
                "Mass-based values need the molar mass: pass MW= (in g/mol) or use from_chemical"
            )
        return 1e-3 * self._eos.MW

    def _ideal(self, method: str, *reference: float) -> Values:
        """Call a method of thermo's `HeatCapacityGas` at each temperature."""
        heat_capacity = self._eos.HeatCapacityGas
        if heat_capacity is None:
            raise ValueError(
                "H, S, U, Cp, Cv and the speed of sound need an ideal-gas Cp, and this fluid has none. Pass "
                "HeatCapacityGas=thermo.HeatCapacityGas(...) to the constructor or to from_chemical. "
                "The departures (H_dep_l, Cp_dep_l and so on) need none."
            )

        def at(T: float) -> tuple[float]:
            value = getattr(heat_capacity, method)(*reference, T) if T == T else nan
            if value is None:
                raise ValueError(f"The ideal-gas Cp (method {heat_capacity.method}) has no value at {T!r} K")
            return (value,)

        # D makes the temperature of a missing state NaN.
        return pointwise(at, self._along(lambda point: point.T + 0.0 * point.D), 1)[0]

    @cached_property
    def _ideal_Cp(self) -> Values:
        return self._ideal("T_dependent_property")

    @cached_property
    def _ideal_H(self) -> Values:
        return self._ideal("T_dependent_property_integral", ThermoPhase.T_REF_IG)

    @cached_property
    def _ideal_S(self) -> Values:
        return self._ideal("T_dependent_property_integral_over_T", ThermoPhase.T_REF_IG)

    def to_dataframe(self, columns: Sequence[str] | None = None) -> DataFrame:
        """Return a table with a row for each state, in the order of ``ravel``.

        `columns` are names of attributes. By default they are all the molar ones that the fluid has
        the data for. The table's ``attrs["units"]`` gives their units.
        """
        from pandas import DataFrame

        if columns is None:
            columns = molar_names()
            if self._eos.HeatCapacityGas is None:
                columns = columns[: columns.index("H_l")]
        elif isinstance(columns, str):
            columns = [columns]
        table = DataFrame(
            {name: np.ravel(getattr(self, choice(name, "a column", UNITS))) for name in columns}
        )
        table.attrs["units"] = {name: UNITS[name] for name in table.columns}
        return table

    def __getstate__(self) -> dict[str, Any]:
        stored = {name: getattr(self, name) for name in ("T", "P", "V_l", "V_g", "method")}
        return {**stored, "eos": self._eos, "given": self._name}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        vars(self).update({name: stored[name] for name in ("T", "P", "V_l", "V_g", "method")})
        self._eos, self._name, self._given = stored["eos"], stored["given"], stored[stored["given"]]
        self._protect()

    def _protect(self) -> None:
        """Make the given array read-only: all later properties are computed from it."""
        if not isinstance(self._given, float):
            self._given.flags.writeable = False

    def __repr__(self) -> str:
        substance = self._eos.substance
        fluid = f"{substance.name}, " if substance else ""
        lines = [f"Saturation({fluid}{type(self._eos).__name__}, method={self.method!r})"]
        for name in ("T", "P", "V_l", "V_g"):
            values = np.array2string(
                np.asarray(getattr(self, name)),
                formatter={"float": "{:.7g}".format},
                threshold=6,
                prefix=" " * 8,
            )
            lines.append(f"  {name:<3} = {values} {UNITS[name]}")
        return "\n".join(lines)
