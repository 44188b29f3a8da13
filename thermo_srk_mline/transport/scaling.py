"""Entropy scaling: a phase's viscosity and conductivity as the dilute gas's, plus a function of s.

s = −S_res/R is the residual entropy at the phase's own T and V, which has no jump between liquid and gas
(Rosenfeld 1977, Bell 2019). With n molecules a m³, each of mass m:

    μ = μ₀(T) + (n/s)^⅔ √(m k T) (exp(s p) − 1)
    λ = λ₀(T) + (n/s)^⅔ k √(k T/m) s (1 + s) p + Δλ

p is a fluid's *level*, a slow function of s for each property. Δλ is the rise around the critical point.
Volumes are untranslated, so a translation changes neither property.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from fluids.constants import N_A, R

from ..curve.phase import Phase
from ..numerics.library import Values, library

#: The size of Δλ, and what is added to the stiffness K so that its peak is finite. These and the shapes in
#: `fit` are the same for all fluids, and were chosen by comparison with CoolProp's reference correlations.
ENHANCEMENT, ROUNDING = 3.2, 1.0


def residual_entropy(phase: Phase) -> Values:
    """Return s. Where an alpha function rises with T, as some do far above Tc, only the repulsion counts."""
    xp = library(phase.x)
    # NumPy's log is three times as fast as its log1p. The digits that it loses are those of a gas so thin
    # that s no longer counts, and need only stay above 0.
    repulsion = xp.log(1.0 + phase.w) + 1e-30
    return repulsion + xp.maximum(-(phase.theta + phase.theta1), 0.0) * phase.attraction


def _per_area(phase: Phase, s: Values) -> Values:
    """Return (n/s)^⅔/N_A, [mol/m²]"""
    xp = library(s)
    return xp.exp(xp.log(phase.fluid.b * (phase.x * s)) * (-2.0 / 3.0)) * N_A ** (-1.0 / 3.0)


def viscosity_scale(phase: Phase, s: Values, M: Values) -> Values:
    """Return (n/s)^⅔ √(m k T), where `M` is the molar mass in kg/mol, [Pa s]"""
    return _per_area(phase, s) * library(s).sqrt(phase.T * (M * R))


def viscosity(phase: Phase, s: Values, M: Values, dilute: Values, level: Values) -> Values:
    return dilute + viscosity_scale(phase, s, M) * library(s).expm1(s * level)


def conductivity_scale(phase: Phase, s: Values, M: Values) -> Values:
    """Return (n/s)^⅔ k √(k T/m), [W/m/K]"""
    return _per_area(phase, s) * library(s).sqrt(phase.T * (R**3 / M))


def enhancement(phase: Phase) -> Values:
    """Return Δλ over the `conductivity_scale`. Like Cp − Cv, it rises with ∂P/∂T and the compressibility."""
    density = phase.fluid.family.x_c * phase.y
    heating, softness = (1.0 + phase.thermal()) / (1.0 + density), 1.0 / (phase.K() + ROUNDING)
    peak = density * heating * heating * softness
    return ENHANCEMENT * peak * peak * softness


def conductivity(phase: Phase, s: Values, M: Values, dilute: Values, level: Values) -> Values:
    return dilute + conductivity_scale(phase, s, M) * (s * (1.0 + s) * level + enhancement(phase))


def _viscosity_level(phase: Phase, s: Values, M: float, residual: Values) -> tuple[Values, Values]:
    scale = viscosity_scale(phase, s, M)
    return library(s).log1p(residual / scale) / s, s * (residual + scale)


def _conductivity_level(phase: Phase, s: Values, M: float, residual: Values) -> tuple[Values, Values]:
    scale, factor = conductivity_scale(phase, s, M), s * (1.0 + s)
    return (residual / scale - enhancement(phase)) / factor, scale * factor


class Scaling(NamedTuple):
    """One of the two properties."""

    #: ``value(phase, s, M, dilute, level)``
    value: Callable[..., Values]
    #: ``level(phase, s, M, value − dilute)`` is its inverse. It also gives ∂ value/∂ level.
    level: Callable[..., tuple[Values, Values]]


SCALINGS = {"mu": Scaling(viscosity, _viscosity_level), "k": Scaling(conductivity, _conductivity_level)}
