"""Fits Twu's alpha function of 1991, and a volume translation, to saturation data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..curve.fluid import Fluid, root_slopes
from ..curve.properties import Point
from ..curve.universal import Universal
from ..numerics.library import Array, Numbers, Values

#: What a relative error in each property counts for.
WEIGHTS = {"P": 1.0, "V_l": 1.0, "Hvap": 0.5, "Cp_l": 0.25}
#: The bounds of L, M, N and c/b. With L ≥ 0 and M ≤ 1, alpha is positive and never rises with T.
_LOWEST, _HIGHEST = (0.0, 0.05, 0.1, -0.6), (5.0, 1.0, 8.0, 0.75)
#: The step in each of those for a derivative.
_STEP = 2.0**-26


class Data(NamedTuple):
    """Values of one property. Those of Cp_l come with the ideal gas's Cp, which the cubic does not give."""

    T: Array
    values: Array
    ideal: Numbers = 0.0


class _TwuFluid(Fluid):
    """α = Tr^(N (M − 1)) exp(L (1 − Tr^(M N))) on arrays, which thermo's own function does not take.

    Parameters that are columns give a row of results for each trial of the fit.
    """

    def __init__(self, start: Fluid, L: Any, M: Any, N: Any, c_over_b: Any) -> None:
        super().__init__(start.family, start.Tc, start.Pc, c_over_b * start.b)
        self.L, self.power, self.inner = L, N * (M - 1.0) - 1.0, M * N

    def ratios(self, T: Values) -> tuple[Array, Array, Array]:
        """Return θ/θc with its two scaled derivatives."""
        Tr = np.asarray(T) / self.Tc
        bent = self.L * Tr**self.inner
        ratio, slope = Tr**self.power * np.exp(self.L - bent), self.power - self.inner * bent
        return ratio, ratio * slope, ratio * (slope * (slope - 1.0) - self.inner**2 * bent)

    def t_slopes(self, T: Values) -> tuple[Values, Values, Values]:
        ratio, ratio1, ratio2 = self.ratios(T)
        # A trial that would leave the curve is held at its end, where it is far from any data.
        return root_slopes(np.clip(np.sqrt(ratio) - 1.0, 0.0, self.family.t_max), ratio1, ratio2)

    def concavity(self) -> Array:
        """Return how far T² α″/α falls below zero at any temperature.

        Where it does not, Cv exceeds the ideal gas's. It is a parabola in L M N Tr^(M N), which takes
        every positive value.
        """
        delta = self.power + 1.0
        lowest_at = np.maximum(0.5 * (self.inner + 2.0 * delta - 1.0), 0.0)
        return np.maximum(lowest_at**2 - delta * (delta - 1.0), 0.0)

    def quantum_faults(self) -> Array:
        """Return by how much a concave alpha fails to keep Cv above R/5, and to fall back to 1 by 5 Tc."""
        ratio, ratio1, ratio2 = self.ratios(self.Tc * np.geomspace(0.4, 5.0, 24))
        Cv = 1.5 + self.family.theta_c * (2.0 * ratio1 + ratio2) * self.family.attraction(1.1)
        return np.maximum(np.hstack([0.2 - np.asarray(Cv), 5.0 * ratio[:, -1:] - 1.0]), 0.0)


def predicted(point: Point, name: str) -> Array:
    """Return one of the four properties, less any share of the ideal gas."""
    if name == "Cp_l":
        return np.asarray(point.liquid().Cp_dep())
    return np.asarray(point.Hvap() if name == "Hvap" else point.P if name == "P" else point.volume(point.x_L))


def fit(
    start: Fluid, coefficients: Sequence[float], data: Mapping[str, Data], quantum: bool
) -> tuple[tuple[float, ...], float | None]:
    """Return L, M and N, and c, that minimise the weighted mean squares of the relative errors.

    `start` is the fluid before the fit, and `coefficients` are its own. Without V_l, c is None.
    Alpha stays convex and never rises with T, except for a `quantum` fluid, whose liquid needs both.
    """
    from scipy.optimize import least_squares

    first = np.clip([*coefficients, start.c / start.b], _LOWEST, _HIGHEST)
    count, highest = 4 if "V_l" in data else 3, np.add(_HIGHEST, (0.0, quantum, 0.0, 0.0))
    terms = [(name, each, WEIGHTS[name]) for name, each in data.items()]
    if "P" not in data or np.ptp(data["P"].T) < 0.2 * start.Tc:
        # These data leave alpha loose, so it is held lightly to the vapour pressure that it had.
        T = np.linspace(0.45, 0.95, 11) * start.Tc
        before = Data(T, predicted(Universal(_TwuFluid(start, *first)).at_T(T), "P"))
        terms.append(("P", before, 0.02 if "P" in data else 0.1))
    every_T = np.unique(np.concatenate([each.T for _, each, _ in terms]))
    places = [every_T.searchsorted(each.T) for _, each, _ in terms]

    def errors(trials: Array) -> Array:
        """Return a row of errors for each row of unknowns."""
        fluid = _TwuFluid(start, *trials.T[:, :, None], *first[count:])
        point, parts = Universal(fluid).at_T(every_T), []
        for (name, (T, values, ideal), weight), place in zip(terms, places, strict=True):
            ratio = (predicted(point, name)[:, place] + ideal) / values
            relative = np.log(ratio) if name == "P" else np.minimum(ratio - 1.0, 1e3)
            parts.append(weight / np.sqrt(T.size) * relative)
        return np.hstack([*parts, fluid.quantum_faults() if quantum else 3.0 * fluid.concavity()])

    def jacobian(unknowns: Array) -> Array:
        """scipy would take these differences one call at a time, and the fit would last twice as long."""
        here, *moved = errors(unknowns + _STEP * np.eye(count + 1, count, -1))
        return (np.array(moved) - here).T / _STEP

    bounds = _LOWEST[:count], highest[:count]
    limits = {"xtol": 1e-7, "ftol": 1e-6, "gtol": 1e-13, "max_nfev": 40}
    with np.errstate(all="ignore"):
        best = least_squares(lambda x: errors(x[None])[0], first[:count], jacobian, bounds, **limits)
    L, M, N, *c = best.x.tolist()
    while not quantum and _TwuFluid(start, L, M, N, 0.0).concavity():  # What little the penalty has left.
        M -= 1e-5
    return (L, M, N), c[0] * start.b if c else None
