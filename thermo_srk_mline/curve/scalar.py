"""The universal form for one float at a time.

These methods repeat `universal` and `properties` with the polynomials written inline: a Python call
costs a tenth of all that `Psat` does. Tests hold both to the same true values.
"""

from __future__ import annotations

from math import exp, expm1, log, log1p, nan, sqrt

from fluids.constants import R

from .fluid import Fluid, SoaveFluid
from .properties import exponential
from .table import PIECES, derivatives
from .universal import SoaveUniversal, Universal, first_guess, halley_step


class ScalarUniversal(Universal):
    """Shortcuts for any alpha function."""

    def __init__(self, fluid: Fluid) -> None:
        super().__init__(fluid)
        self._M, self._L, self._W, self._F = self.table.rows
        self._Tc, self._Pc, self._b, self._c = fluid.Tc, fluid.Pc, fluid.b, fluid.c
        family = fluid.family
        self._D_c, self._theta_c, self._epsilon = family.D_c, family.theta_c, family.epsilon
        self._offset, self._spread, self._upper = family.delta - 1.0, family.spread, family.upper
        self._shift = family.D_c * fluid.c / fluid.b  # ln φ loses this times D/Dc.
        self._t, self._t_slopes = fluid.t, fluid.t_slopes

    def _state(self, t: float) -> tuple[float, float, float, float]:
        """Return D/Dc, x_L, x_G and dZ."""
        if not t > 0.0:
            x = self.fluid.family.x_c
            return (1.0, x, x, 0.0) if t == 0.0 else (nan, nan, nan, nan)
        f = t * PIECES
        i = int(f)
        f -= i
        c7, c6, c5, c4, c3, c2, c1, c0 = self._L[i]
        growth = exp(((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0)
        c7, c6, c5, c4, c3, c2, c1, c0 = self._M[i]
        x_M = ((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0
        c7, c6, c5, c4, c3, c2, c1, c0 = self._W[i]
        dZ = sqrt(t * (((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0))
        D, root = self._D_c * growth, 1.0 + t
        Z_G = 0.5 * (1.0 - D * (x_M + self._offset) + dZ)
        return growth, (self._theta_c * (root * root) + self._epsilon * (1.0 + D)) / (x_M * Z_G), Z_G / D, dZ

    def states_at_T(self, T: float) -> tuple[float, float, float]:
        growth, x_L, x_G, _ = self._state(self._t(T))
        return self._Pc * (T / self._Tc) * growth, self._b * x_L - self._c, self._b * x_G - self._c

    def V_l(self, T: float) -> float:
        return self._b * self._state(self._t(T))[1] - self._c

    def V_g(self, T: float) -> float:
        return self._b * self._state(self._t(T))[2] - self._c

    def Psat(self, T: float) -> float:
        f = self._t(T) * PIECES
        if f != f:
            return nan
        i = int(f)
        f -= i
        c7, c6, c5, c4, c3, c2, c1, c0 = self._L[i]
        L = ((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0
        return self._Pc * (T / self._Tc) * exp(L)

    def slope(self, T: float) -> tuple[float, float]:
        t, t1, _ = self._t_slopes(T)
        return self._slope(T, t, t1) if t == t else (nan, nan)

    def _slope(self, T: float, t: float, t1: float) -> tuple[float, float]:
        f = t * PIECES
        i = int(f)
        f -= i
        c7, c6, c5, c4, c3, c2, c1, c0 = self._L[i]
        c6 += c7 * f
        c5 += c6 * f
        c4 += c5 * f
        c3 += c4 * f
        c2 += c3 * f
        c1 += c2 * f
        L_f = (((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1
        P = self._Pc * (T / self._Tc) * exp(c1 * f + c0)
        return P * (1.0 + L_f * PIECES * t1) / T, P

    def Hvap(self, T: float) -> float:
        t, t1, _ = self._t_slopes(T)
        growth, x_L, x_G, dZ = self._state(t)
        spread, upper = self._spread, self._upper
        ratio = dZ / (self._D_c * growth * (x_G + upper) * (x_L + upper - spread))
        attraction = log1p(spread * ratio) / spread if spread else ratio
        return R * T * (dZ - 2.0 * self._theta_c * (1.0 + t) * t1 * attraction)

    def phi(self, T: float) -> float:
        f = self._t(T) * PIECES
        if f != f:
            return nan
        i = int(f)
        f -= i
        c7, c6, c5, c4, c3, c2, c1, c0 = self._F[i]
        F = ((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0
        if self._c:
            c7, c6, c5, c4, c3, c2, c1, c0 = self._L[i]
            L = ((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0
            F -= self._shift * exp(L)
        return exp(F)

    def phis(self, T: float) -> tuple[float, float, float]:
        t, t1, t2 = self._t_slopes(T)
        if t != t:
            return nan, nan, nan
        i = int(t * PIECES)
        F, F_t, F_tt = derivatives(t * PIECES - i, self._F[i])
        if self._c:
            L, L_t, L_tt = derivatives(t * PIECES - i, self._L[i])
            shift = self._shift * exp(L)
            F, F_t, F_tt = F - shift, F_t - shift * L_t, F_tt - shift * (L_tt + L_t * L_t)
        return exponential(T, F, F_t * t1, F_tt * t1 * t1 + F_t * t2)


class ScalarSoave(ScalarUniversal, SoaveUniversal):
    """Further shortcuts for Soave's alpha."""

    def __init__(self, fluid: SoaveFluid) -> None:
        super().__init__(fluid)
        self._k, self._T_min = fluid.k, fluid.T_min

    def Psat(self, T: float) -> float:
        Tc = self._Tc
        if not self._T_min <= T <= Tc:
            return nan
        f = self._k * (Tc - T) / (sqrt(T * Tc) + T) * PIECES
        i = int(f)
        f -= i
        c7, c6, c5, c4, c3, c2, c1, c0 = self._L[i]
        L = ((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0
        return self._Pc * (T / Tc) * exp(L)

    def slope(self, T: float) -> tuple[float, float]:
        Tc, k = self._Tc, self._k
        if not self._T_min <= T <= Tc:
            return nan, nan
        t = k * (Tc - T) / (sqrt(T * Tc) + T)
        return self._slope(T, t, -0.5 * (k + t))

    def _locate(self, P: float) -> tuple[float, float]:
        Pc, k, family = self._Pc, self._k, self.fluid.family
        if not self.P_min <= P < Pc:
            return (self._Tc, 0.0) if P == Pc else (nan, nan)
        y = log1p((Pc - P) / P) if P > 0.5 * Pc else -log(P / Pc)
        t = first_guess(y, family.slope_c, 2.0 / k, 4.0)
        t = first_guess(y, family.slope_c, 2.0 * log1p(t / k) / t, t)
        if t > family.t_max:
            t = family.t_max
        i = int(t * PIECES)
        L, L_t, L_tt = derivatives(t * PIECES - i, self._L[i])
        s = halley_step(y, log1p(t / k), k + t, L, L_t, L_tt)
        t = k * expm1(s)
        i = int(t * PIECES)
        L, L_t, L_tt = derivatives(t * PIECES - i, self._L[i])
        t = k * expm1(halley_step(y, s, k + t, L, L_t, L_tt))
        root = k / (k + t)
        return self._Tc * (root * root), t
