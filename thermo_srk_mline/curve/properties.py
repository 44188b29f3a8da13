"""Every property of a saturated state that the equation of state gives by itself, in SI units.

The formulas are arranged so that nothing cancels near the critical point.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

from fluids.constants import R

from ..numerics.library import Values, library
from .fluid import Fluid
from .phase import Phase

#: How many numbers `Point.numbers` gives.
POINT_SIZE = 16


class Point(NamedTuple):
    """A saturated state, or a block of them. L is ln(D/Dc), F is ln φ and dZ is Z_G − Z_L.

    D, the x and F are those of the untranslated cubic.
    """

    fluid: Fluid
    T: Values
    P: Values
    t: Values
    thetas: Sequence[Values]
    D: Values
    x_L: Values
    x_M: Values
    x_G: Values
    dZ: Values
    #: These give L1 and L2, and F, F1 and F2. Few properties need them, so they wait to be called.
    L_slopes: Callable[[], Sequence[Values]]
    F_slopes: Callable[[], Sequence[Values]]
    #: K, x1 and x2 (see `Saturated`) of the liquid, then of the vapour, from a method whose volumes
    #: are not exact roots of the cubic at P. Empty otherwise.
    own: Sequence[Values] = ()

    def numbers(self) -> tuple[Values, ...]:
        """Return all but `fluid` and `own`, in a row."""
        roots = self.D, self.x_L, self.x_M, self.x_G, self.dZ
        return self.T, self.P, self.t, *self.thetas, *roots, *self.L_slopes(), *self.F_slopes()

    @classmethod
    def from_numbers(cls, fluid: Fluid, row: Sequence[Values]) -> Point:
        """Undo `numbers`. Any further ones are `own`."""
        T, P, t, theta, theta1, theta2, D, x_L, x_M, x_G, dZ, L1, L2, F, F1, F2, *own = row
        thetas = theta, theta1, theta2
        return cls(fluid, T, P, t, thetas, D, x_L, x_M, x_G, dZ, lambda: (L1, L2), lambda: (F, F1, F2), own)

    def volume(self, x: Values) -> Values:
        return self.fluid.b * x - self.fluid.c

    def liquid(self) -> Saturated:
        return Saturated(self, liquid=True)

    def gas(self) -> Saturated:
        return Saturated(self, liquid=False)

    def V_mline(self) -> Values:
        return self.volume(self.x_M)

    def diameter(self) -> Values:
        return 0.5 * (1.0 / self.volume(self.x_L) + 1.0 / self.volume(self.x_G))

    def Hvap(self) -> Values:
        """Eq 43."""
        family = self.fluid.family
        attraction = family.attraction(self.x_L, self.dZ / (self.D * (self.x_G + family.upper)))
        return R * self.T * (self.dZ - self.thetas[1] * attraction)

    def dP_dT(self) -> Values:
        return self.P * (1.0 + self.L_slopes()[0]) / self.T

    def d2P_dT2(self) -> Values:
        L1, L2 = self.L_slopes()
        return self.P * (L1 * (2.0 + L1) + L2) / (self.T * self.T)

    def phis(self) -> tuple[Values, Values, Values]:
        """Return φ, dφ/dT and d²φ/dT². A translation takes cP/(RT) from ln φ."""
        shift, (L1, L2), (F, F1, F2) = self.D * self.fluid.c / self.fluid.b, self.L_slopes(), self.F_slopes()
        return exponential(self.T, F - shift, F1 - shift * L1, F2 - shift * (L2 + L1 * L1))

    def phi(self) -> Values:
        return self.phis()[0]


def along_curve(f_t: Values, f_tt: Values, t1: Values, t2: Values) -> tuple[Values, Values]:
    """Return f1 and f2 from the derivatives of f in t."""
    return f_t * t1, f_tt * t1 * t1 + f_t * t2


def exponential(T: Values, F: Values, F1: Values, F2: Values) -> tuple[Values, Values, Values]:
    """Return exp(F) and its two derivatives in T."""
    value = library(F).exp(F)
    return value, value * F1 / T, value * (F2 + F1 * F1) / (T * T)


class Saturated(Phase):
    """The liquid or the vapour of a `Point`.

    x1 = T x′/x and x2 = T² x″/x follow the curve. A name that ends in ``_u`` is a derivative in u = ln x.
    """

    def __init__(self, point: Point, liquid: bool) -> None:
        x = point.x_L if liquid else point.x_G
        Phase.__init__(self, point.fluid, point.T, point.P, point.thetas, x - 1.0)
        self.point, self._at_Tc = point, inf if liquid else -inf
        self._own = point.own[:3] if liquid else point.own[3:]
        #: D x − 1 would round away the small departures of a dilute vapour.
        self._dilute = not (liquid or self._own)

    def excess(self) -> Values:
        return super().excess() if self._dilute else self.point.D * self.x - 1.0

    def K(self) -> Values:
        """The factored cubic: its slope at one root is set by the distances to the other two."""
        return self._own[0] if self._own else abs(self.x - self.point.x_M) * self.w * self.point.dZ / self.Q

    def x1(self, L1: Values) -> Values:
        if self._own:
            return self._own[1]
        return library(L1).quotient(-self.point.D * self.x * L1 - self.p * self.theta1, self.K(), self._at_Tc)

    def x2(self) -> Values:
        if self._own:
            return self._own[2]
        y, w, (L1, L2), (p_u, Z_u) = self.y, self.w, self.point.L_slopes(), self._slopes_in_u()
        Z, x1 = self.point.D * self.x, self.x1(L1)
        delta, square = self.fluid.family.delta, self.fluid.family.epsilon * y * y
        p_uu = (self.p * (1.0 - 3.0 * square) + 2.0 * p_u * (delta * y + 2.0 * square)) / self.Q
        Z_uu = w * (1.0 + w) * (1.0 + 2.0 * w) - self.theta * p_uu
        mixed = 2.0 * (Z * L1 + p_u * self.theta1)
        rest = Z * (L1 * L1 + L2) + self.p * self.theta2
        return library(y).quotient(((Z_uu - Z_u) * x1 - mixed) * x1 - rest, self.K(), self._at_Tc)

    def Z(self) -> Values:
        return self.point.D * (self.x - self.fluid.c / self.fluid.b)

    def dV_dT(self) -> Values:
        return self.fluid.b * self.x * self.x1(self.point.L_slopes()[0]) / self.T

    def d2V_dT2(self) -> Values:
        return self.fluid.b * self.x * self.x2() / (self.T * self.T)

    def S_dep(self) -> Values:
        return R * (self._h() - self.point.F_slopes()[0])

    def dH_dep_dT(self) -> Values:
        return R * (self._h() + self._h1()) - self.fluid.c * self.point.dP_dT()

    def dS_dep_dT(self) -> Values:
        return R * (self._h1() - self.point.F_slopes()[1]) / self.T

    def _slopes_in_u(self) -> tuple[Values, Values]:
        """Return p_u and Z_u."""
        p_u = self.p * (self.fluid.family.epsilon * self.y * self.y - 1.0) / self.Q
        return p_u, -self.w * (1.0 + self.w) - self.theta * p_u

    def _h(self) -> Values:
        """Return H_dep/(RT) of the untranslated cubic."""
        return self.excess() + self.theta1 * self.attraction

    def _h1(self) -> Values:
        L1 = self.point.L_slopes()[0]
        x1 = self.x1(L1)
        if self._dilute:
            excess1 = self._slopes_in_u()[1] * x1 - self.p * self.theta1
        else:
            excess1 = self.point.D * self.x * (L1 + x1)
        return excess1 + (self.theta1 + self.theta2) * self.attraction - self.theta1 * self.p * x1
