"""`MLineMixin`, which gives a pure equation of state its closed-form saturation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np
from thermo.eos import GCEOS, RK, VDW, eos_full_path_dict

from .curve.base import Curve
from .curve.methods import curve_for
from .curve.numeric import Values, blockwise
from .describe import describe, soave_m
from .inputs import constant, magnitude, numbers
from .ranges import Beyond, settle
from .saturation import Saturation
from .substance import Substance
from .twin import OPTION_NAMES, Twin, parent_signature
from .validation import Validation, validate

if TYPE_CHECKING:
    from .curve.quintic import Coefficients

_Twin = TypeVar("_Twin", bound="MLineMixin")
_SCALARS = frozenset({float, int, np.float64})


class MLineMixin(Twin):
    """Closed-form saturation for a subclass of thermo's `GCEOS`, with any alpha function.

    Put it first among the bases: ``class MyTwin(MLineMixin, MyEOS)``. The constructor takes the
    parent's arguments and these keywords.

    Parameters
    ----------
    method : {"universal", "exact"}, optional
        The closed form, or the solver that it is checked against. `MLineSRK` has "quintic" too, [-]
    coefficients : quintic.Coefficients, optional
        Tr0 and C0 to C5 for "quintic"; by default those of `quintic.derive`, [-]
    MW : float, optional
        Molar mass, for mass-based properties, [g/mol]
    HeatCapacityGas : thermo.HeatCapacityGas, optional
        Ideal-gas heat capacity, for H, S, U, Cp, Cv and the speed of sound, [-]
    substance : Substance, optional
        Set by `from_chemical`, [-]

    Notes
    -----
    Every saturation method gives a float for a float, and an array for a list, array or Series. NaN
    passes through, and a pint quantity is converted to SI. A value with no saturated state raises
    `SaturationRangeError`. ``polish=True`` asks for an exact answer, which only "quintic" is not.
    """

    #: Whether the class is known to be a cubic of a known family, so that its constants alone can be wrong.
    _vetted: ClassVar[bool] = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # thermo calls this for each new state, so ordinary constants pass with a few comparisons.
        options = None if OPTION_NAMES.isdisjoint(kwargs) else self._take_options(kwargs)
        ordinary = self._vetted
        if ordinary:
            try:
                super().__init__(*args, **kwargs)
                ordinary = 0.0 < self.Tc < inf and 0.0 < self.Pc < inf and -0.7 < (self.omega or 0.0) < 5.0
            except Exception:  # The second try says what is wrong.
                ordinary = False
        if not ordinary:
            self._init_with_care(args, kwargs)
        if options:
            self._adopt(**options)

    def _init_with_care(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
        """Convert quantities, and refuse impossible constants or an unknown kind of cubic by name."""
        cls: Any = type(self)
        named = dict(zip(parent_signature(cls).parameters, args, strict=False))
        given = {name: magnitude(value, name) for name, value in {**named, **kwargs}.items()}
        if given.get("omega") is None and (isinstance(self, (VDW, RK)) or given.get("S1") is not None):
            checked = {"Tc", "Pc"}
        else:
            checked = {"Tc", "Pc", "omega"}
        given.update({name: constant(given[name], name) for name in sorted(checked & given.keys())})
        positional = *(given[name] for name in named), *args[len(named) :]
        super().__init__(*positional, **{name: given[name] for name in kwargs})
        describe(self)

    def _adopt(self, *args: Any, **options: Any) -> None:
        super()._adopt(*args, **options)
        if self.method == "quintic":
            self._curve_for("quintic")  # Unusable coefficients are refused here, not at first use.

    @classmethod
    def _register(cls) -> None:
        if cls.multicomponent:
            raise TypeError(f"{cls.__name__} is a mixture class, so it takes MLineMixtureMixin")
        cls._vetted = cls.__module__ == f"{__package__}.eos"
        eos_full_path_dict[cls.__full_path__] = cls

    @classmethod
    def from_chemical(
        cls: type[_Twin],
        name: str,
        *,
        Tc: float | None = None,
        Pc: float | None = None,
        omega: float | None = None,
        MW: float | None = None,
        **kwargs: Any,
    ) -> _Twin:
        """Build the equation of state of a named fluid, from chemicals' data.

        Parameters
        ----------
        name : str
            A name, CAS number, formula or refrigerant number, [-]
        Tc, Pc, omega, MW : float, optional
            Constants to use in place of chemicals', [K], [Pa], [-], [g/mol]
        **kwargs
            Any other argument of the class. The state is 298.15 K and 101325 Pa unless it is given.

        Examples
        --------
        >>> from thermo_srk_mline import MLineSRK
        >>> MLineSRK.from_chemical("R170").substance.CAS
        '74-84-0'
        """
        from .chemical import find_substance

        given = {"Tc": Tc, "Pc": Pc, "omega": omega, "MW": MW}
        own = {key: constant(value, key) for key, value in given.items() if value is not None}
        needs_omega = not issubclass(cls, (VDW, RK)) and kwargs.get("S1") is None
        return cls._from_substance(find_substance(name, needs_omega=needs_omega, **own), kwargs)

    @classmethod
    def _from_substance(cls: type[_Twin], substance: Substance, kwargs: dict[str, Any]) -> _Twin:
        for key, default in (("T", 298.15), ("P", 101325.0)):
            if kwargs.get(key) is None and sum(kwargs.get(each) is not None for each in "TPV") < 2:
                kwargs[key] = default
        return cls(Tc=substance.Tc, Pc=substance.Pc, omega=substance.omega, substance=substance, **kwargs)

    @property
    def coefficients(self) -> Coefficients | None:
        """Tr0 and C0 to C5, if the method is "quintic"."""
        return getattr(self._curve, "coefficients", None)

    def _curve_for(self, method: str) -> Curve:
        coefficients = None
        if method == "quintic":
            from .quintic import derive

            if soave_m(self) is None:
                raise ValueError(f"method='quintic' needs SRK's alpha function, not {type(self).__name__}'s")
            coefficients = self.kwargs.get("coefficients") or derive(self.Tc, self.omega)
        return curve_for(describe(self), method, coefficients)

    @cached_property
    def _curve(self) -> Curve:
        return self._curve_for(self.method)

    @cached_property
    def _scalar(self) -> Curve:
        return self._curve_for(self.method).scalar

    @cached_property
    def _polished(self) -> Curve:
        return self._curve_for("exact") if self.method == "quintic" else self._scalar

    def _evaluate(
        self,
        function: Callable[[Curve, Values], Sequence[Values]],
        given: Any,
        polish: bool = False,
        name: str = "T",
        count: int = 1,
        beyond: Beyond | None = None,
    ) -> Sequence[Values]:
        """Apply a function of the curve to whatever the user gave, and refuse what is out of range.

        The busiest methods first try a float by themselves, because this costs as much as they do.
        """
        x = numbers(given, name)
        if isinstance(x, float):
            curve = self._polished if polish else self._scalar
            return settle(curve, name, x, function(curve, x), beyond)
        curve = self._polished if polish and self.method == "quintic" else self._curve
        results = blockwise(lambda block: function(curve, block), x.ravel(), count)
        return settle(curve, name, x, [result.reshape(x.shape) for result in results], beyond)

    def Psat(self, T: Values, polish: bool = False, guess: float | None = None) -> Values:
        """Saturation pressure at `T` [K], [Pa]. No method needs a `guess`.

        Above Tc this is thermo's extrapolation, on which its flashes rely, unless `polish` is set.
        """
        if type(T) is float:
            P = (self._polished if polish else self._scalar).Psat(T)
            if P == P:
                return P
            if self.Tc < T < inf and not polish and self._vetted:
                return GCEOS.Psat(self, T)
        elif type(T) in _SCALARS:
            return self.Psat(float(T), polish)
        beyond = None if polish else lambda T: (GCEOS.Psat(self, T),)
        return self._evaluate(lambda curve, T: (curve.Psat(T),), T, polish, beyond=beyond)[0]

    def Tsat(self, P: Values, polish: bool = False) -> Values:
        """Saturation temperature at `P` [Pa], [K]. Above Pc this is thermo's extrapolation."""
        if type(P) in _SCALARS:
            T = (self._polished if polish else self._scalar).Tsat(float(P))
            if T == T:
                return T
        beyond = None if polish else lambda P: (GCEOS.Tsat(self, P),)
        return self._evaluate(lambda curve, P: (curve.Tsat(P),), P, polish, "P", beyond=beyond)[0]

    def dPsat_dT(self, T: Values, polish: bool = False, also_Psat: bool = False) -> Values:
        """Slope of the saturation pressure at `T` [K], [Pa/K]; with `also_Psat`, the slope and the pressure.

        Above Tc this is thermo's extrapolation, unless `polish` is set.
        """
        if type(T) in _SCALARS:
            both = (self._polished if polish else self._scalar).slope(float(T))
            if both[0] == both[0]:
                return both if also_Psat else both[0]
        beyond = None if polish else lambda T: GCEOS.dPsat_dT(self, T, also_Psat=True)
        slope, P = self._evaluate(lambda curve, T: curve.slope(T), T, polish, count=2, beyond=beyond)
        return (slope, P) if also_Psat else slope

    def V_l_sat(self, T: Values) -> Values:
        """Molar volume of the saturated liquid at `T` [K], [m³/mol]"""
        if type(T) in _SCALARS and (V := self._scalar.V_l(float(T))) == V:
            return V
        return self._evaluate(lambda curve, T: (curve.V_l(T),), T)[0]

    def V_g_sat(self, T: Values) -> Values:
        """Molar volume of the saturated vapour at `T` [K], [m³/mol]"""
        if type(T) in _SCALARS and (V := self._scalar.V_g(float(T))) == V:
            return V
        return self._evaluate(lambda curve, T: (curve.V_g(T),), T)[0]

    def Hvap(self, T: Values) -> Values:
        """Enthalpy of vaporisation at `T` [K] by Eq 43, [J/mol]"""
        if type(T) in _SCALARS and (H := self._scalar.Hvap(float(T))) == H:
            return H
        return self._evaluate(lambda curve, T: (curve.Hvap(T),), T)[0]

    def phi_sat(self, T: Values, polish: bool = True) -> Values:
        """Fugacity coefficient of both saturated phases at `T` [K], [-]"""
        if type(T) in _SCALARS and (phi := (self._polished if polish else self._scalar).phi(float(T))) == phi:
            return phi
        return self._evaluate(lambda curve, T: (curve.phi(T),), T, polish)[0]

    def dphi_sat_dT(self, T: Values, polish: bool = True) -> Values:
        """First derivative of `phi_sat` at `T` [K], [1/K]"""
        return self._evaluate(lambda curve, T: curve.phis(T)[1:2], T, polish)[0]

    def d2phi_sat_dT2(self, T: Values, polish: bool = True) -> Values:
        """Second derivative of `phi_sat` at `T` [K], [1/K²]"""
        return self._evaluate(lambda curve, T: curve.phis(T)[2:], T, polish)[0]

    def dH_dep_dT_sat_l(self, T: Values, polish: bool = False) -> Values:
        """Slope of the liquid's departure enthalpy along the curve at `T` [K], [J/mol/K]"""
        return self._evaluate(lambda curve, T: (curve.at_T(T).liquid().dH_dep_dT(),), T, polish)[0]

    def dH_dep_dT_sat_g(self, T: Values, polish: bool = False) -> Values:
        """Slope of the vapour's departure enthalpy along the curve at `T` [K], [J/mol/K]"""
        return self._evaluate(lambda curve, T: (curve.at_T(T).gas().dH_dep_dT(),), T, polish)[0]

    def dS_dep_dT_sat_l(self, T: Values, polish: bool = False) -> Values:
        """Slope of the liquid's departure entropy along the curve at `T` [K], [J/mol/K²]"""
        return self._evaluate(lambda curve, T: (curve.at_T(T).liquid().dS_dep_dT(),), T, polish)[0]

    def dS_dep_dT_sat_g(self, T: Values, polish: bool = False) -> Values:
        """Slope of the vapour's departure entropy along the curve at `T` [K], [J/mol/K²]"""
        return self._evaluate(lambda curve, T: (curve.at_T(T).gas().dS_dep_dT(),), T, polish)[0]

    def saturation(
        self,
        T: Values = None,
        P: Values = None,
        *,
        method: str | None = None,
        backend: str = "numpy",
        errors: str = "raise",
    ) -> Saturation:
        """Return the saturated states at the given temperatures or pressures.

        Parameters
        ----------
        T, P : float or array_like
            Exactly one of them, [K] or [Pa]
        method : str, optional
            A method to use in place of the object's own, [-]
        backend : {"numpy", "numba"}, optional
            "numba" compiles the universal form for Soave's alpha. Other methods and alpha functions
            spend their time elsewhere, and run as with "numpy", [-]
        errors : {"raise", "nan"}, optional
            What a value out of range gives: `SaturationRangeError`, or NaN in its place, [-]

        Examples
        --------
        >>> from thermo_srk_mline import MLineSRK
        >>> eos = MLineSRK(Tc=305.4, Pc=48.8e5, omega=0.099, T=220.0, P=1e5)
        >>> eos.saturation(T=[220.0, 280.0]).P.round()
        array([ 493554., 2845648.])
        """
        return Saturation(self, T, P, self.method if method is None else method, backend, errors)

    def validate(self, T: Values = None, *, method: str | None = None) -> Validation:
        """Compare a method, by default the object's own, with the exact solver.

        Unless temperatures `T` [K] are given, it looks at Tr = 0.30, 0.31, … 0.99 and at
        1 − Tr = 1e-3, 1e-4, … 1e-9.
        """
        return validate(self, T, self.method if method is None else method)
