"""``method="universal"``: the M-line as one function for all fluids of a family."""

from __future__ import annotations

from functools import cached_property
from math import nan

import numpy as np

from . import table
from .base import Curve
from .fluid import Fluid, SoaveFluid
from .numeric import Values, library
from .properties import Point

#: `first_guess` and two of `halley_step` reach double precision when k = 1 + m is at least this.
K_MIN = 0.2


def outer_roots(
    delta: float, epsilon: float, theta: Values, D: Values, x_M: Values, dZ: Values
) -> tuple[Values, Values]:
    """Return x_L and x_G from the middle root: Eq 17, arranged so that nothing cancels."""
    Z_G = 0.5 * (1.0 - D * (x_M + (delta - 1.0)) + dZ)
    return (theta + epsilon * (1.0 + D)) / (x_M * Z_G), Z_G / D


def first_guess(y: Values, slope_c: float, log_slope: Values, t: Values) -> Values:
    """Solve y = −L(t) + 2 ln(1 + t/k) for t, to a few percent, from a rougher `t`.

    −L is taken as a parabola, and the logarithm as `log_slope` times t.
    """
    a = slope_c + log_slope
    b = slope_c * (0.562 - 0.31 / (1.0 + 1.15 * t))
    return 2.0 * y / (a + (a * a + 4.0 * b * y) ** 0.5)


def halley_step(y: Values, s: Values, w: Values, L: Values, L_t: Values, L_tt: Values) -> Values:
    """Improve s = ln(1 + t/k) = −½ ln Tr in y = 2s − L(t), where w = k + t."""
    error, slope = 2.0 * s - L - y, 2.0 - L_t * w
    return s - error / (slope + 0.5 * error * (L_tt * w + L_t) * w / slope)


class Universal(Curve):
    """Evaluates the family's table. It serves any alpha function."""

    def __init__(self, fluid: Fluid) -> None:
        super().__init__(fluid)
        self.table = table.load(fluid.family)

    @cached_property
    def scalar(self) -> Curve:
        from .scalar import ScalarUniversal

        return ScalarUniversal(self.fluid)

    def at_T(self, T: Values) -> Point:
        return self._point(T, None, self.fluid.t_slopes(T))

    def states_at_T(self, T: Values) -> tuple[Values, Values, Values]:
        if isinstance(T, float):
            return self.scalar.states_at_T(T)
        fluid, t = self.fluid, self.fluid.t(T)
        x_M, L, W = self.table.values(t)
        growth = np.exp(L)
        x_L, x_G, _ = self._roots(t, fluid.family.D_c * growth, x_M, W)
        return fluid.Pc * (T / fluid.Tc) * growth, fluid.b * x_L - fluid.c, fluid.b * x_G - fluid.c

    def Psat(self, T: Values) -> Values:
        if isinstance(T, float):
            return self.scalar.Psat(T)
        return self.fluid.Pc * (T / self.fluid.Tc) * np.exp(self.table.value(table.L, self.fluid.t(T)))

    def _roots(self, t: Values, D: Values, x_M: Values, W: Values) -> tuple[Values, Values, Values]:
        """Return x_L, x_G and dZ. At the critical point all three roots are the same number."""
        family = self.fluid.family
        dZ = library(t).sqrt(W * t)
        x_L, x_G = outer_roots(family.delta, family.epsilon, family.theta_c * (1.0 + t) ** 2, D, x_M, dZ)
        if isinstance(t, float):
            return (x_L, x_G, dZ) if t else (x_M, x_M, dZ)
        if not t.all():
            x_L[t == 0.0] = x_G[t == 0.0] = family.x_c
        return x_L, x_G, dZ

    def _point(self, T: Values, P: Values | None, ts: tuple[Values, Values, Values]) -> Point:
        fluid, t = self.fluid, ts[0]
        if isinstance(t, float) and t != t:
            return Point.missing(fluid)
        L = self.table.slopes(table.L, t)
        if P is None:
            growth = library(t).exp(L[0])
            P = fluid.Pc * (T / fluid.Tc) * growth
        else:
            growth = P / (fluid.Pc * (T / fluid.Tc))
        D, x_M = fluid.family.D_c * growth, self.table.value(table.M, t)
        x_L, x_G, dZ = self._roots(t, D, x_M, self.table.value(table.W, t))
        return Point.on_curve(fluid, T, P, ts, (D, x_L, x_M, x_G, dZ, *L, *self.table.slopes(table.F, t)))


class SoaveUniversal(Universal):
    """With Soave's alpha, T follows from P in a fixed number of steps."""

    fluid: SoaveFluid

    def __init__(self, fluid: SoaveFluid) -> None:
        super().__init__(fluid)
        #: The lowest pressure on the curve.
        self.P_min: float = Universal.at_T(self, fluid.T_min).P

    @cached_property
    def scalar(self) -> SoaveUniversal:
        from .scalar import ScalarSoave

        return ScalarSoave(self.fluid)

    def Tsat(self, P: Values) -> Values:
        return self._locate(P)[0]

    def at_P(self, P: Values) -> Point:
        T, t = self._locate(P)
        w = self.fluid.k + t
        return self._point(T, P, (t, -0.5 * w, 0.75 * w))

    def states_at_P(self, P: Values) -> tuple[Values, Values, Values]:
        fluid, (T, t) = self.fluid, self._locate(P)
        if isinstance(t, float) and t != t:
            return nan, nan, nan
        D = fluid.family.D_c * (P / (fluid.Pc * (T / fluid.Tc)))
        x_L, x_G, _ = self._roots(t, D, self.table.value(table.M, t), self.table.value(table.W, t))
        return T, fluid.b * x_L - fluid.c, fluid.b * x_G - fluid.c

    def _locate(self, P: Values) -> tuple[Values, Values]:
        """Return T and t. Near Tc, t keeps digits that T has no room for."""
        if isinstance(P, float):
            return self.scalar._locate(P)
        fluid, Pc = self.fluid, self.fluid.Pc
        k, slope_c = fluid.k, fluid.family.slope_c
        P = np.where((P >= self.P_min) & (P <= Pc), P, nan)
        y = np.where(P > 0.5 * Pc, np.log1p((Pc - P) / P), -np.log(P / Pc))
        t = first_guess(y, slope_c, 2.0 / k, 4.0) + 1e-300
        t = first_guess(y, slope_c, 2.0 * np.log1p(t / k) / t, t)
        t = np.minimum(t, fluid.family.t_max)
        s = np.log1p(t / k)
        for _ in range(2):
            s = halley_step(y, s, k + t, *self.table.slopes(table.L, t))
            t = k * np.expm1(s)
        return fluid.Tc * (k / (k + t)) ** 2, t


def universal(fluid: Fluid) -> Universal:
    """Return the fastest universal curve that serves `fluid`."""
    if isinstance(fluid, SoaveFluid) and fluid.k >= K_MIN:
        return SoaveUniversal(fluid)
    return Universal(fluid)
