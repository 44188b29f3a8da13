"""States at a given pressure. The search is in the volume: at the critical point, T stands still."""

from __future__ import annotations

from math import inf, nan

from fluids.constants import R

from ..curve.fluid import T_MAX, SoaveFluid
from ..curve.phase import Phase
from ..numerics.library import Values, library
from ..numerics.roots import newton_step, rising_root
from .base import Found, Surface, is_wet, lever, noise, stretched
from .isotherm import with_P


def with_VF(surface: Surface, P: Values, VF: Values) -> Found:
    T, V_l, V_g = surface.curve.states_at_P(P)
    return T, P, V_l + VF * (V_g - V_l), library(P).where(is_wet(VF), VF, nan)


def with_V(surface: Surface, P: Values, V: Values) -> Found:
    xp = library(P)

    def wet(P: Values, V: Values, T: Values, VF: Values) -> Found:
        return T, P, V, VF

    def dry(P: Values, V: Values, *_: Values) -> Found:
        free = surface.free(V)
        found = _if_stable(surface, surface.temperature(P, free), P, free)
        return found[0], P, V, found[3]

    T, V_l, V_g = surface.curve.states_at_P(P)
    VF = lever(V, V_l, V_g, 1e-15 * V)
    return xp.branch(is_wet(VF) & (P < surface.fluid.Pc), wet, dry, P, V, T, VF)


def with_caloric(surface: Surface, P: Values, target: Values, name: str) -> Found:
    """H, S and U all rise along an isobar, in the dome and out of it."""
    xp, fluid, gas = library(P), surface.fluid, surface.gas

    def wet(
        P: Values, _: Values, T: Values, free_L: Values, free_G: Values, VF: Values, *__: Values
    ) -> Found:
        return surface.two_phases(T, P, free_L, free_G, VF)

    def dry(
        P: Values, target: Values, T: Values, free_L: Values, free_G: Values, VF: Values, heat: Values
    ) -> Found:
        subcritical, gaseous = P < fluid.Pc, (VF > 0.5) | (P < surface.curve.P_min)
        # D (x − 1) is near 1 in a gas, and θ is at most 1300.
        scale = R / (fluid.b * P)
        densest = 1.0 / (1.0 / (scale * surface.curve.T_min) + 2000.0)
        thinnest = xp.minimum(scale, 1e303) * (2.0 * T_MAX) + 10.0
        low = xp.where(subcritical & gaseous, free_G * (1.0 - 1e-9), densest)
        high = xp.where(subcritical & xp.negate(gaseous), free_L * (1.0 + 1e-9), thinnest)
        start = _first_guess(surface, P, T, xp.where(gaseous, free_G, free_L), heat)
        start = xp.minimum(xp.maximum(start, low), high)
        free = rising_root(miss, start, low, high, surface.tolerance, P, target)
        found = _if_stable(surface, surface.temperature(P, free), P, free)
        if isinstance(fluid, SoaveFluid):
            return found
        missed = (found[0] != found[0]) & (surface.T_second < inf)  # Else a(T) never rises far.
        return xp.branch(missed, again, lambda *kept: kept[2:], P, target, *found)

    def again(P: Values, target: Values, *_: Values) -> Found:
        return _by_temperature(surface, P, target, name)

    def miss(free: Values, P: Values, target: Values) -> tuple[Values, Values]:
        T = surface.temperature(P, free)
        phase = Phase(fluid, T, P, fluid.thetas(T), free)
        ideal, Cp = gas.part_and_Cp(name, T)
        push = xp.where(surface.searched(T), 1.0 + phase.thermal(), nan)
        # dS/d ln free, from Cv dT/T + (∂P/∂T) dV.
        slope = free * phase.y * ((Cp - R + phase.Cv_dep()) * phase.K() / push + R * push)
        if name != "S":
            slope = T * slope - P * fluid.b * free if name == "U" else T * slope
        error = ideal + phase.residual(name) - target
        # Where V has all but stopped rising with T, a small step in V would be no sign of a root.
        error, step = newton_step(error, xp.where(push > 0.05, slope, nan), T - fluid.Tc)
        return error, xp.expm1(xp.minimum(step, 2.0)) if name == "S" else stretched(step)

    dome = surface.dome_at_P(P)
    ideal, Cp = gas.part_and_Cp(name, dome.T)
    wanted = target - ideal
    liquid, vapour = dome.liquid().residual(name), dome.gas().residual(name)
    VF = lever(wanted, liquid, vapour, noise(name, target, wanted, dome.T))
    # About how far ln T is from the dome's edge.
    heat = xp.where(VF > 0.5, (wanted - vapour) / (Cp + 2.0 * R), (wanted - liquid) / (Cp + 6.0 * R))
    heat = heat if name == "S" else xp.log(xp.maximum(1.0 + heat / dome.T, 0.1))
    crosses = (P < fluid.Pc) & (P >= surface.curve.P_min)
    return xp.branch(
        is_wet(VF) & crosses, wet, dry, P, target, dome.T, dome.x_L - 1.0, dome.x_G - 1.0, VF, heat
    )


def _by_temperature(surface: Surface, P: Values, target: Values, name: str) -> Found:
    """Search in T, from Tc up. Where a(T) rises steeply, the fluid shrinks as it warms and V is no guide."""
    fluid = surface.fluid

    def miss(T: Values, P: Values, target: Values) -> tuple[Values, Values]:
        phase = Phase(fluid, T, P, fluid.thetas(T), surface.free(with_P(surface, T, P)[2]))
        ideal, Cp = surface.gas.part_and_Cp(name, T)
        slope = Cp + phase.Cp_dep()
        if name == "U":
            slope = slope - P * phase.V() * phase.heating() / phase.isothermal_modulus()
        error = ideal + phase.residual(name) - target
        return newton_step(error, slope if name == "S" else T * slope, 1.0)

    start = 1.2 * fluid.Tc + 0.0 * P
    return with_P(surface, rising_root(miss, start, fluid.Tc + 0.0 * P, T_MAX + 0.0 * P, 1e-10, P, target), P)


def _first_guess(surface: Surface, P: Values, T: Values, edge: Values, heat: Values) -> Values:
    """Return a rough `free` at a temperature exp(`heat`) times that of the dome's `edge`."""
    xp, fluid = library(P), surface.fluid
    T = T * xp.exp(xp.minimum(xp.maximum(heat, -3.0), 5.0))
    root = fluid.k * xp.sqrt(fluid.Tc / T) - fluid.m
    D, theta, free = P * fluid.b / (R * T), fluid.family.theta_c * (root * root), edge
    for _ in range(3):
        free = free / (D * free + theta * surface.free_over_q(free))
    return free


def _if_stable(surface: Surface, T: Values, P: Values, free: Values) -> Found:
    """Return the one phase, unless it is beyond the searches or in a dome that the isobar did not show."""
    xp = library(P)

    def checked(T: Values, free: Values) -> tuple[Values]:
        _, free_L, free_G = surface.edges(T, surface.fluid.thetas(T)[0])
        return (xp.where((free <= free_L) | (free >= free_G), T, nan),)

    doubtful = (T > surface.T_second) | (P < surface.curve.P_min)
    (T,) = xp.branch(doubtful, checked, lambda T, _: (T,), xp.where(surface.searched(T), T, nan), free)
    return surface.one_phase(T, P, free)
