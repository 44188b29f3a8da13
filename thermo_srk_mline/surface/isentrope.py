"""The state at a given entropy and enthalpy. Along an isentrope dH = V dP, so H rises with P."""

from __future__ import annotations

from math import nan

from fluids.constants import R

from ..numerics.library import Values, library
from ..numerics.roots import rising_root
from . import isobar
from .base import Found, Surface, noise
from .properties import calorics


def with_H(surface: Surface, S: Values, H: Values) -> Found:
    xp, fluid = library(S), surface.fluid

    def miss(P: Values, S: Values, H: Values) -> tuple[Values, Values]:
        T, _, V, _ = found = isobar.with_caloric(surface, P, S, "S")
        H_here, S_here = calorics(surface, "HS", *found)
        error = H_here + T * (S - S_here) - H
        # H is concave in P and convex in ln P, so neither step can lead away.
        step = -error / (P * V)
        step = xp.where(step > -0.5, step, xp.expm1(xp.maximum(1.39 * step, -30.0)))
        step = xp.where(abs(error) <= 0.02 * noise("H", H, T * S, T), 0.0, step)
        # No state at this pressure: it would be too hot, or else too cold.
        hot = S - surface.gas.part("S", fluid.Tc + 0.0 * P) + R * xp.log(P)
        return xp.where(error == error, error, hot), xp.where(error == error, step, nan)

    P = rising_root(miss, 0.3 * fluid.Pc + 0.0 * (S + H), 1e-290, 1e6 * fluid.Pc, 1e-8, S, H)
    return isobar.with_caloric(surface, P, S, "S")
