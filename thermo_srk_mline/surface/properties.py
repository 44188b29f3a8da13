"""The properties of a state that has been found. In the dome they are those of the equilibrium."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

from fluids.constants import R

from ..curve.phase import Phase, isentropic_modulus, speed_of_sound
from ..curve.properties import Saturated
from ..numerics.library import Values, library
from .base import Surface, is_wet


def _by_region(
    surface: Surface,
    wet: Callable[..., Sequence[Values]],
    dry: Callable[[Phase], Sequence[Values]],
    found: Sequence[Values],
) -> Sequence[Values]:
    """Apply `wet` to the saturated state and the vapour fraction, or `dry` to the one phase."""

    def two(T: Values, P: Values, V: Values, VF: Values) -> Sequence[Values]:
        return wet(surface.curve.at_T(T), V, VF)

    def one(T: Values, P: Values, V: Values, _: Values) -> Sequence[Values]:
        return dry(Phase(surface.fluid, T, P, surface.fluid.thetas(T), surface.free(V)))

    T, _, _, quality = found
    return library(T).branch(is_wet(quality) & (T < surface.fluid.Tc * (1.0 - 4e-15)), two, one, *found)


def calorics(surface: Surface, names: str, *found: Values) -> list[Values]:
    """Return some of H, S and U."""

    def wet(point: Values, V: Values, VF: Values) -> list[Values]:
        liquid, vapour = point.liquid(), point.gas()
        return [
            (1.0 - VF) * surface.residual(name, liquid) + VF * surface.residual(name, vapour)
            for name in names
        ]

    residuals = _by_region(
        surface, wet, lambda phase: [surface.residual(name, phase) for name in names], found
    )
    T = surface.gas.inside(found[0])
    return [surface.gas.part(name, T) + residual for name, residual in zip(names, residuals, strict=True)]


def wet_Cv(Cp_ideal: Values, liquid: Saturated, vapour: Saturated, L1: Values, VF: Values) -> Values:
    """Return Cv of two phases. Each adds −T (∂P/∂V) (dV/dT)² to its own, as it moves along the curve."""
    x1_L, x1_G = liquid.x1(L1), vapour.x1(L1)
    of_liquid, of_vapour = (
        liquid.Cv_dep() + R * liquid.K() * x1_L * x1_L,
        vapour.Cv_dep() + R * vapour.K() * x1_G * x1_G,
    )
    return Cp_ideal - R + of_liquid + VF * (of_vapour - of_liquid)


class Response(NamedTuple):
    """How a state answers to heat and work. Each derivative follows from these, in the dome too."""

    T: Values
    V: Values
    Cv: Values
    #: −V² ∂P/∂V at constant T, which is 0 in the dome.
    modulus: Values
    #: V ∂P/∂T at constant V.
    heating: Values
    #: V ∂H/∂V at constant T. It is T `heating` − `modulus`, but that cancels in a dilute gas.
    throttling: Values

    def heat_capacity(self) -> Values:
        return self.Cv

    def Cp(self) -> Values:
        return self.Cv + library(self.T).quotient(self.T * self.heating * self.heating, self.modulus, inf)

    def isentropic_modulus(self) -> Values:
        return isentropic_modulus(self.T, self.Cv, self.modulus, self.heating)

    def speed_of_sound(self) -> Values:
        return speed_of_sound(self.T, self.Cv, self.modulus, self.heating)

    def Joule_Thomson(self) -> Values:
        return self.V * (self.throttling / self.Cv) / self.isentropic_modulus()

    def drho_dH_P(self) -> Values:
        return -self.heating / (self.Cv * self.isentropic_modulus()) / self.V

    def drho_dP_H(self) -> Values:
        return (1.0 + self.heating / self.Cv) / self.isentropic_modulus()


def response(surface: Surface, *found: Values) -> Response:
    """Return the `Response` of a state."""

    def wet(point: Values, V: Values, VF: Values) -> Sequence[Values]:
        L1 = point.L_slopes()[0]
        throttling = V * point.P * (1.0 + L1)
        return wet_Cv(0.0, point.liquid(), point.gas(), L1, VF), 0.0, throttling / point.T, throttling

    def dry(phase: Phase) -> Sequence[Values]:
        throttling = R * phase.T * phase.throttling() * phase.stretch()
        return phase.Cv_dep() - R, phase.isothermal_modulus(), phase.heating(), throttling

    T, _, V, _ = found
    Cv_less_ideal, *others = _by_region(surface, wet, dry, found)
    return Response(T, V, surface.gas.Cp(surface.gas.inside(T)) + Cv_less_ideal, *others)
