"""A fluid, as the curve sees it: a family, scales for P and V, and the map from T to t."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal
from math import nan, nextafter, sqrt

import numpy as np
from fluids.constants import R

from .family import Family
from .numeric import Values, pointwise


class Fluid(ABC):
    """P = Pc (T/Tc) D/Dc and V = b x − c, where `b` is the covolume before the translation `c`."""

    #: No state lies below this temperature.
    T_min: float

    def __init__(self, family: Family, Tc: float, Pc: float, c: float) -> None:
        self.family, self.Tc, self.Pc, self.c = family, Tc, Pc, c
        self.b = family.D_c * R * Tc / Pc
        self.Vc = self.b * family.x_c - c

    @abstractmethod
    def t(self, T: Values) -> Values:
        """Return t = √(θ/θc) − 1, or NaN where there is no saturated state."""

    @abstractmethod
    def t_slopes(self, T: Values) -> tuple[Values, Values, Values]:
        """Return t, t1 and t2."""

    def exact_t(self, T: Decimal) -> Decimal:
        """Return t as closely as the alpha function allows."""
        return Decimal(self.t(float(T)))

    def splits(self, T: float) -> bool:
        """Tell whether the isotherm at 0 < `T` ≤ Tc has a two-phase region at all."""
        return True

    def coldest(self) -> float:
        """Return the temperature at which the curve ends."""
        return self.T_min


class SoaveFluid(Fluid):
    """A fluid with α = (1 + m (1 − √Tr))². Then t = k (1/√Tr − 1), with k = 1 + m."""

    def __init__(self, family: Family, Tc: float, Pc: float, c: float, m: float) -> None:
        super().__init__(family, Tc, Pc, c)
        self.m, self.k = m, 1.0 + m
        self.T_min = Tc * (self.k / (self.k + family.t_max)) ** 2

    def t(self, T: Values) -> Values:
        Tc = self.Tc
        if isinstance(T, float):
            return self.k * (Tc - T) / (sqrt(T * Tc) + T) if self.T_min <= T <= Tc else nan
        if not (T.min() >= self.T_min and T.max() <= Tc):
            T = np.where((T >= self.T_min) & (T <= Tc), T, nan)
        return self.k * (Tc - T) / (np.sqrt(T * Tc) + T)

    def t_slopes(self, T: Values) -> tuple[Values, Values, Values]:
        t = self.t(T)
        w = self.k + t
        return t, -0.5 * w, 0.75 * w

    def exact_t(self, T: Decimal) -> Decimal:
        return (1 + Decimal(self.m)) * ((Decimal(self.Tc) / T).sqrt() - 1)


class AlphaFluid(Fluid):
    """A fluid with any a(T), which is called one point at a time.

    `a_alpha` gives a(T), and `derivatives` gives it with da/dT and d²a/dT². `a_c` is the value
    that a(Tc) must have for Tc to be the critical temperature.
    """

    #: θ/θc is this close to 1 only at the critical point, given the rounding in a(T).
    _CRITICAL = 2e-15

    def __init__(
        self,
        family: Family,
        Tc: float,
        Pc: float,
        c: float,
        a_c: float,
        a_alpha: Callable[[float], float],
        derivatives: Callable[[float], tuple[float, float, float]],
    ) -> None:
        super().__init__(family, Tc, Pc, c)
        self._a_alpha, self._derivatives, self._scale = a_alpha, derivatives, Tc / a_c
        self._low, self._high = 1.0 + self._CRITICAL, (1.0 + family.t_max) ** 2
        self.T_min = 1e-12 * Tc

    def t(self, T: Values) -> Values:
        if not isinstance(T, float):
            return np.array([self.t(each) for each in T.tolist()])
        if not self.T_min <= T <= self.Tc:
            return nan
        ratio = self._a_alpha(T) * self._scale / T
        if self._low < ratio <= self._high:
            return sqrt(ratio) - 1.0
        return 0.0 if 1.0 - self._CRITICAL <= ratio <= self._low else nan

    def t_slopes(self, T: Values) -> tuple[Values, Values, Values]:
        if not isinstance(T, float):
            t, t1, t2 = pointwise(self.t_slopes, T, 3)
            return t, t1, t2
        if not self.T_min <= T <= self.Tc:
            return nan, nan, nan
        # A piecewise alpha changes at Tc, and the curve's limits there are those from below.
        a, da, d2a = self._derivatives(T if T < self.Tc else nextafter(T, 0.0))
        ratio = a * self._scale / T
        if self._low < ratio <= self._high:
            root = sqrt(ratio)
        elif (root := 1.0 + self.t(T)) != root:
            return nan, nan, nan
        T_a = T / a
        slope = T_a * da - 1.0
        t1 = 0.5 * root * slope
        return root - 1.0, t1, root * (0.5 * T * T_a * d2a - slope) - 0.5 * t1 * slope

    def splits(self, T: float) -> bool:
        return self._a_alpha(max(T, self.T_min)) * self._scale / T >= 1.0 - self._CRITICAL

    def coldest(self) -> float:
        low, high = self.T_min, 0.99 * self.Tc
        for _ in range(60):
            middle = sqrt(low * high)
            low, high = (low, middle) if self.t(middle) >= 0.0 else (middle, high)
        return high
