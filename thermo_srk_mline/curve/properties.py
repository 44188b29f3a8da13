"""Every property of a saturated state that the equation of state gives by itself, in SI units.

The formulas are arranged so that nothing cancels near the critical point and nothing overflows
when the vapour's volume is 1e300.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, nan
from typing import NamedTuple

from fluids.constants import R

from .family import Family
from .fluid import Fluid
from .numeric import Values, library, quotient


def theta_slopes(family: Family, t: Values, t1: Values, t2: Values) -> tuple[Values, Values, Values]:
    """Return θ, θ1 and θ2."""
    root, theta_c = 1.0 + t, family.theta_c
    return theta_c * root * root, 2.0 * theta_c * root * t1, 2.0 * theta_c * (t1 * t1 + root * t2)


class Point(NamedTuple):
    """A saturated state, or a block of them. L is ln(D/Dc), F is ln φ and dZ is Z_G − Z_L.

    D, the x and F are those of the untranslated cubic.
    """

    fluid: Fluid
    T: Values
    P: Values
    theta: Values
    theta1: Values
    theta2: Values
    D: Values
    x_L: Values
    x_M: Values
    x_G: Values
    dZ: Values
    L1: Values
    L2: Values
    F: Values
    F1: Values
    F2: Values
    #: K, x1 and x2 (see `Phase`) of the liquid, then of the vapour, from a method whose volumes
    #: are not exact roots of the cubic at P. Empty otherwise.
    own: Sequence[Values] = ()

    @classmethod
    def missing(cls, fluid: Fluid) -> Point:
        """Return the state that does not exist."""
        return cls._make([fluid, *[nan] * (len(cls._fields) - 2), ()])

    @classmethod
    def on_curve(
        cls, fluid: Fluid, T: Values, P: Values, ts: Sequence[Values], state: Sequence[Values]
    ) -> Point:
        """Build a point from (t, t1, t2) and a `state` laid out as `maxwell.Solution` is."""
        t, t1, t2 = ts
        D, x_L, x_M, x_G, dZ, _L, L_t, L_tt, F, F_t, F_tt = state
        theta, theta1, theta2 = theta_slopes(fluid.family, t, t1, t2)
        L1, L2 = L_t * t1, L_tt * t1 * t1 + L_t * t2
        F1, F2 = F_t * t1, F_tt * t1 * t1 + F_t * t2
        return cls(fluid, T, P, theta, theta1, theta2, D, x_L, x_M, x_G, dZ, L1, L2, F, F1, F2)

    def volume(self, x: Values) -> Values:
        return self.fluid.b * x - self.fluid.c

    def liquid(self) -> Phase:
        return Phase(self, liquid=True)

    def gas(self) -> Phase:
        return Phase(self, liquid=False)

    def V_mline(self) -> Values:
        return self.volume(self.x_M)

    def diameter(self) -> Values:
        return 0.5 * (1.0 / self.volume(self.x_L) + 1.0 / self.volume(self.x_G))

    def Hvap(self) -> Values:
        """Eq 43."""
        family = self.fluid.family
        attraction = family.attraction(self.x_L, self.dZ / (self.D * (self.x_G + family.upper)))
        return R * self.T * (self.dZ - self.theta1 * attraction)

    def dP_dT(self) -> Values:
        return self.P * (1.0 + self.L1) / self.T

    def d2P_dT2(self) -> Values:
        return self.P * (self.L1 * (2.0 + self.L1) + self.L2) / (self.T * self.T)

    def phis(self) -> tuple[Values, Values, Values]:
        """Return φ, dφ/dT and d²φ/dT². A translation takes cP/(RT) from ln φ."""
        shift, L1 = self.D * self.fluid.c / self.fluid.b, self.L1
        return exponential(
            self.T, self.F - shift, self.F1 - shift * L1, self.F2 - shift * (self.L2 + L1 * L1)
        )

    def phi(self) -> Values:
        return self.phis()[0]


def exponential(T: Values, F: Values, F1: Values, F2: Values) -> tuple[Values, Values, Values]:
    """Return exp(F) and its two derivatives in T."""
    value = library(F).exp(F)
    return value, value * F1 / T, value * (F2 + F1 * F1) / (T * T)


class Phase:
    """The liquid or the vapour of a `Point`.

    With q = x² + δx + ε, the cubic is Z − 1 = w − θp, where w = 1/(x − 1) and p = x/q. A name that
    ends in ``_u`` is a derivative in u = ln x. K = −x² ∂D/∂x is the phase's stiffness, and
    x1 = T x′/x and x2 = T² x″/x follow the curve.
    """

    def __init__(self, point: Point, liquid: bool) -> None:
        family = point.fluid.family
        self.point = point
        self.x = x = point.x_L if liquid else point.x_G
        self._y = y = 1.0 / x
        self._Q = Q = 1.0 + y * (family.delta + family.epsilon * y)  # q/x²
        self._w = w = 1.0 / (x - 1.0)
        self._p = p = y / Q
        self._p_u = p * (family.epsilon * y * y - 1.0) / Q
        self._Z = Z = point.D * x
        self._Z_u = -w * (1.0 + w) - point.theta * self._p_u
        self._I = family.attraction(x)
        self._at_Tc = inf if liquid else -inf
        self._x2 = None
        if point.own:
            self.K, self.x1, self._x2 = point.own[:3] if liquid else point.own[3:]
        else:
            # The factored cubic: its slope at one root is set by the distances to the other two.
            self.K = abs(x - point.x_M) * w * point.dZ / Q
            self.x1 = quotient(-Z * point.L1 - p * point.theta1, self.K, self._at_Tc)
        if liquid or point.own:
            excess, self._excess1 = Z - 1.0, Z * (point.L1 + self.x1)
        else:  # Keeps the small departures of a dilute vapour, which D x − 1 would round away.
            excess, self._excess1 = w - point.theta * p, self._Z_u * self.x1 - p * point.theta1
        self._h = excess + point.theta1 * self._I  # H_dep/(RT), Eq 42

    @property
    def x2(self) -> Values:
        if self._x2 is not None:
            return self._x2
        point, y, Q, w, x1 = self.point, self._y, self._Q, self._w, self.x1
        delta, square = point.fluid.family.delta, point.fluid.family.epsilon * y * y
        p_uu = (self._p * (1.0 - 3.0 * square) + 2.0 * self._p_u * (delta * y + 2.0 * square)) / Q
        Z_uu = w * (1.0 + w) * (1.0 + 2.0 * w) - point.theta * p_uu
        mixed = 2.0 * (self._Z * point.L1 + self._p_u * point.theta1)
        rest = self._Z * (point.L1 * point.L1 + point.L2) + self._p * point.theta2
        return quotient(((Z_uu - self._Z_u) * x1 - mixed) * x1 - rest, self.K, self._at_Tc)

    def V(self) -> Values:
        return self.point.volume(self.x)

    def rho(self) -> Values:
        return 1.0 / self.V()

    def Z(self) -> Values:
        return self._Z - self.point.D * self.point.fluid.c / self.point.fluid.b

    def dV_dT(self) -> Values:
        return self.point.fluid.b * self.x * self.x1 / self.point.T

    def d2V_dT2(self) -> Values:
        return self.point.fluid.b * self.x * self.x2 / (self.point.T * self.point.T)

    def H_dep(self) -> Values:
        return R * self.point.T * self._h - self.point.fluid.c * self.point.P

    def U_dep(self) -> Values:
        return R * self.point.T * self.point.theta1 * self._I

    def S_dep(self) -> Values:
        return R * (self._h - self.point.F)

    def Cv_dep(self) -> Values:
        return R * (2.0 * self.point.theta1 + self.point.theta2) * self._I

    def Cp_dep(self) -> Values:
        """Eq 44, with the ideal gas's share of Cp − Cv taken out before the division."""
        thermal = self._thermal()
        K_less_one = self._w - self.point.theta * self._p - self._Z_u
        return self.Cv_dep() + R * quotient(thermal * (2.0 + thermal) - K_less_one, self.K, inf)

    def isothermal_modulus(self) -> Values:
        """Return −V² ∂P/∂V at constant T, [J/mol]."""
        return R * self.point.T * self.K * self._stretch() ** 2

    def heating_modulus(self) -> Values:
        """Return T (V ∂P/∂T)². Divided by Cv, it turns `isothermal_modulus` into the isentropic one."""
        return self.point.T * (R * (1.0 + self._thermal()) * self._stretch()) ** 2

    def dH_dep_dT(self) -> Values:
        return R * (self._h + self._h1()) - self.point.fluid.c * self.point.dP_dT()

    def dS_dep_dT(self) -> Values:
        return R * (self._h1() - self.point.F1) / self.point.T

    def _h1(self) -> Values:
        theta1 = self.point.theta1
        return self._excess1 + (theta1 + self.point.theta2) * self._I - theta1 * self._p * self.x1

    def _thermal(self) -> Values:
        """Return (v/R) ∂P/∂T − 1."""
        return self._w - (self.point.theta + self.point.theta1) * self._p

    def _stretch(self) -> Values:
        """Return the ratio of the translated volume to the untranslated one."""
        return 1.0 - self._y * self.point.fluid.c / self.point.fluid.b
