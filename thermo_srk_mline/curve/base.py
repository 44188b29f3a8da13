"""What every method offers: one fluid's curve, from either T or P."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from math import log, nan

from .fluid import Fluid
from .numeric import Values, pointwise
from .properties import Point


class Curve(ABC):
    """A method applied to a fluid. Arguments are a float or a flat, non-empty array.

    A method has only to supply `at_T`. The rest it may override for speed.
    """

    def __init__(self, fluid: Fluid) -> None:
        self.fluid = fluid

    @cached_property
    def scalar(self) -> Curve:
        """The same curve at its fastest for floats. It need not accept arrays."""
        return self

    @abstractmethod
    def at_T(self, T: Values) -> Point:
        """Return the whole saturated state at `T`."""

    def at_P(self, P: Values) -> Point:
        """Return the whole saturated state at `P`."""
        return self.at_T(self.Tsat(P))

    def states_at_T(self, T: Values) -> tuple[Values, Values, Values]:
        """Return P, V_l and V_g."""
        point = self.at_T(T)
        return point.P, point.volume(point.x_L), point.volume(point.x_G)

    def states_at_P(self, P: Values) -> tuple[Values, Values, Values]:
        """Return T, V_l and V_g."""
        point = self.at_P(P)
        return point.T, point.volume(point.x_L), point.volume(point.x_G)

    def Psat(self, T: Values) -> Values:
        return self.states_at_T(T)[0]

    def V_l(self, T: Values) -> Values:
        return self.states_at_T(T)[1]

    def V_g(self, T: Values) -> Values:
        return self.states_at_T(T)[2]

    def slope(self, T: Values) -> tuple[Values, Values]:
        """Return dP/dT and P."""
        point = self.at_T(T)
        return point.dP_dT(), point.P

    def Hvap(self, T: Values) -> Values:
        return self.at_T(T).Hvap()

    def phi(self, T: Values) -> Values:
        return self.phis(T)[0]

    def phis(self, T: Values) -> tuple[Values, Values, Values]:
        """Return φ, dφ/dT and d²φ/dT²."""
        return self.at_T(T).phis()

    def Tsat(self, P: Values) -> Values:
        if isinstance(P, float):
            return self._search(P)
        return pointwise(lambda each: (self.scalar.Tsat(each),), P, 1)[0]

    @cached_property
    def _steepness(self) -> float:
        """−d ln P/d(Tc/T) at the critical point, for a first guess."""
        steepness = 1.0 - self.fluid.family.slope_c * self.fluid.t_slopes(self.fluid.Tc)[1]
        return steepness if steepness > 1.0 else 6.0

    def _search(self, P: float) -> float:
        """Solve for T by Newton's method on ln P against 1/T, which is nearly a straight line."""
        Tc, Pc = self.fluid.Tc, self.fluid.Pc
        if not 0.0 < P <= Pc:
            return nan
        ln_P = log(P)
        T = Tc / (1.0 + (log(Pc) - ln_P) / self._steepness)
        low, high, found_lower, found_higher = 0.0, Tc, False, False
        for _ in range(200):
            dP_dT, here = self.slope(T)
            if here == P:
                return T
            if here > P or (here != here and found_lower):
                high, found_higher = T, here > P
            else:  # A missing state counts as too cold, unless the curve is known to go on below it.
                low, found_lower = T, here < P
            step = nan
            if dP_dT > 0.0:
                ratio = here / P
                step = (log(ratio) if 0.5 < ratio < 2.0 else log(here) - ln_P) * here / (T * dP_dT)
            T = T / (1.0 + step) if step > -1.0 else nan
            if abs(step) < 1e-9 and T <= Tc:  # The error that is left is the square of this step.
                return T
            if high - low <= 4e-16 * high:  # P lies in a jump of the curve, or beyond one of its ends.
                return low if found_lower and (found_higher or abs(step) < 1e-14) else nan
            if not low < T < high:
                T = 0.5 * (low + high)
        return nan
