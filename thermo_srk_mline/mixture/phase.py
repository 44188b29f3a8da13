"""One phase of a mixture: its fugacities, and their derivatives in composition, T and P.

At a fixed composition the mixture is a pure cubic, and the symbols are those of `curve.phase`. A volume
translation moves no equilibrium, so volumes are untranslated here.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

from fluids.constants import R

from ..curve.family import Family
from ..curve.fluid import Fluid
from ..curve.phase import Phase
from ..numerics import vectors
from ..numerics.library import Values, library
from ..numerics.task import routine
from ..numerics.vectors import Factors, Vector, constants, dot, times, total
from .cubic import DENSE, LIGHT, free_volume
from .model import Isotherm, Mixture, logarithms


class Mixed(NamedTuple):
    """A phase of mole fractions `x`, whose volume is b (1 + `free`)."""

    x: Vector
    #: Σ (1 − k_ij) A_j x_j
    coupled: Vector
    #: ln(f_i/(x_i RT))
    potential: Vector
    b: Values
    theta: Values
    free: Values
    attraction: Values
    #: −V² ∂P/∂V over RT, at a fixed composition.
    K: Values


def mixing_rule(model: Mixture, A: Vector, x: Vector) -> tuple[Vector, Values, Values]:
    """Return `Mixed.coupled`, b and θ."""
    weighted = A * x
    coupled, b = times(model.coupling, weighted), model.mean(model.b, x)
    return coupled, b, dot(weighted, coupled) / b


def _mixed(model: Mixture, A: Vector, x: Vector, rule: Sequence[Values], free: Values) -> Mixed:
    (coupled, b, theta), family, volume = rule, model.family, 1.0 + free
    attraction = family.attraction(volume)
    w, y = 1.0 / free, 1.0 / volume
    p = 1.0 / (volume + family.delta + family.epsilon * y)
    excess = w - theta * p  # Z − 1
    K = (1.0 + w) * (1.0 + w) - theta * p * p * (2.0 * volume + family.delta)
    potential = (
        constants(model.b, b) * ((excess + theta * attraction) / b)
        - (A * coupled) * (2.0 * attraction / b)
        - library(b).log(b * free)
    )
    return Mixed(x, coupled, potential, b, theta, free, attraction, K)


@routine
def at_pressure(model: Mixture, A: Vector, P_RT: Values, x: Vector, side: Values) -> Mixed:
    """Return the phase on one `side` of the cubic, where P/RT is `P_RT`."""
    rule = _, b, theta = mixing_rule(model, A, x)
    return _mixed(model, A, x, rule, free_volume(model, b * P_RT, theta, side))


@routine
def at_volume(model: Mixture, A: Vector, x: Vector, free: Values) -> Mixed:
    return _mixed(model, A, x, mixing_rule(model, A, x), free)


def side_of(model: Mixture, free: Values) -> Values:
    return library(free).where(free < model.family.x_c - 1.0, DENSE, LIGHT)


class PseudoFluid(NamedTuple):
    """What a `Phase` reads of its fluid."""

    family: Family
    b: Values
    c: Values


def theta_slopes(model: Mixture, isotherm: Isotherm, x: Vector, coupled: Vector, b: Values) -> list[Values]:
    """Return θ1 and θ2 at a fixed composition, and T d/dT of `coupled`."""
    weighted1 = isotherm.A1 * x
    coupled1 = times(model.coupling, weighted1)
    theta2 = dot(isotherm.A2 * x, coupled) + dot(weighted1, coupled1)
    return [2.0 * dot(weighted1, coupled) / b, 2.0 * theta2 / b, coupled1]


@routine
def thetas_of(model: Mixture, x: Vector, T: Values) -> tuple[Values, Values, Values]:
    """Return θ, θ1 and θ2 of a composition."""
    isotherm = model.isotherm(T)
    coupled, b, theta = mixing_rule(model, isotherm.A, x)
    theta1, theta2, _ = theta_slopes(model, isotherm, x, coupled, b)
    return theta, theta1, theta2


def mixing_entropy(x: Vector) -> Values:
    return -R * dot(x, logarithms(x))


def as_pure(
    model: Mixture, T: Values, P: Values, b: Values, c: Values, thetas: Sequence[Values], free: Values
) -> Phase:
    return Phase(cast(Fluid, PseudoFluid(model.family, b, c)), T, P, thetas, free)


class Curvature(NamedTuple):
    """Φ_ij = n ∂ ln φ_i/∂n_j at constant T and P, in a form that needs no matrix of its own.

    Φ_ij = 1 + b_i m_j + m_i b_j − K v_i v_j − `pull` A_i A_j (1 − k_ij)
    """

    m: Vector
    #: The partial molar volumes, over the molar volume.
    v: Vector
    K: Values
    pull: Values


@routine
def curvature(model: Mixture, A: Vector, phase: Mixed) -> Curvature:
    family, b, theta, attraction, K = model.family, phase.b, phase.theta, phase.attraction, phase.K
    w, y = 1.0 / phase.free, 1.0 / (1.0 + phase.free)
    over_Q = 1.0 / (1.0 + y * (family.delta + family.epsilon * y))
    p, covolumes, pulls = y * over_Q, constants(model.b, b), A * phase.coupled
    bend = w * w + theta * (p * ((family.epsilon * y * y - 1.0) * over_Q + 3.0) - 2.0 * attraction)
    m = covolumes * (0.5 * bend / (b * b)) - pulls * (2.0 * (p - attraction) / (b * b)) + w / b
    crowding = (1.0 + w) * w + theta * p * p * (family.delta + 2.0 * family.epsilon * y)
    v = covolumes * (crowding / (b * K)) - pulls * (2.0 * p / (b * K)) + (1.0 + w) / K
    return Curvature(m, v, K, 2.0 * attraction / b)


def curvature_times(model: Mixture, A: Vector, curve: Curvature, change: Vector) -> Vector:
    """Return the change in ln φ for a `change` in the amounts of one mole."""
    return (
        constants(model.b, curve.K) * dot(curve.m, change)
        + curve.m * model.mean(model.b, change)
        - curve.v * (curve.K * dot(curve.v, change))
        - A * times(model.coupling, A * change) * curve.pull
        + total(change)
    )


class Jacobian:
    """The matrix δ_ij + Σ weight Φ_ij s_j, with the sum over one or two `phases` (weight, Φ)."""

    def __init__(
        self, model: Mixture, A: Vector, s: Vector, phases: Sequence[tuple[Values, Curvature]], definite: bool
    ) -> None:
        # Scaling by √s makes it symmetric. An absent component takes part as a negligible one.
        self._scale = scale = vectors.sqrt(s + 1e-120)
        weights, m, pull = phases[0][0], phases[0][1].m * phases[0][0], phases[0][1].pull * phases[0][0]
        for weight, curve in phases[1:]:
            weights, m, pull = weights + weight, m + curve.m * weight, pull + curve.pull * weight
        m, b, A = m * scale, constants(model.b, pull) * scale, A * scale
        terms = [(scale * weights, scale), (b, m), (m, b)]
        for weight, curve in phases:
            v = curve.v * scale
            terms.append((v * (-weight * curve.K), v))
        self._factors: Factors = vectors.factorised(model.coupling, A * -pull, A, terms, definite)

    def solve(self, change: Vector) -> Vector:
        return vectors.solve(self._factors, change * self._scale) / self._scale
