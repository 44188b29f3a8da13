"""A pure fluid's transport properties, at a state or on the saturation curve."""

from __future__ import annotations

from math import nan

from ..curve.fluid import Fluid
from ..curve.phase import Phase
from ..numerics.library import Values, library
from ..numerics.task import Model, Task
from .curves import Curves, Spline, place_of_s, place_of_T
from .scaling import SCALINGS, residual_entropy

#: Near Tc the surface tension goes as this power of 1 − Tr.
TENSION_POWER = 1.26


def phase_at(fluid: Fluid, T: Values, V: Values) -> Phase:
    """Return one phase, without its pressure and θ2, which do not enter."""
    free = (V - (fluid.b - fluid.c)) * (1.0 / fluid.b)
    return Phase(fluid, T, nan, (*fluid.theta_and_slope(T), nan), free)


class Transport(Model):
    """A fluid with the curves of one property."""

    compiled_attributes = "fluid", "curves"

    def __init__(self, fluid: Fluid, curves: Curves) -> None:
        super().__init__()
        self.fluid, self.curves = fluid, curves


def _task(name: str) -> Task:
    def formula(model: Transport, T: Values, V: Values) -> tuple[Values]:
        phase, curves = phase_at(model.fluid, T, V), model.curves
        s, dilute = residual_entropy(phase), curves.dilute(place_of_T(T)) * library(T).sqrt(T)
        return (SCALINGS[name].value(phase, s, curves.M, dilute, curves.level(place_of_s(s, curves.s_c))),)

    return Task(f"{name} of a phase", formula, 2, 1, cost=4)


class Tension(Model):
    """The surface tension over (1 − Tr)^1.26, as a spline in Tr."""

    compiled_attributes = "factor", "Tc"

    def __init__(self, factor: Spline, Tc: float) -> None:
        super().__init__()
        self.factor, self.Tc = factor, Tc


def _sigma(model: Tension, T: Values, V: Values) -> tuple[Values]:
    """The liquid's volume only tells, by NaN, where there is no state."""
    xp, distance = library(T), (model.Tc - T) / model.Tc
    power = xp.exp(TENSION_POWER * xp.log(xp.maximum(distance, 1e-100)))
    return (model.factor(T / model.Tc) * xp.where(distance > 0.0, power, 0.0) + 0.0 * V,)


#: Each takes T and V.
TASKS = {"mu": _task("mu"), "k": _task("k"), "sigma": Task("sigma", _sigma, 2, 1, cost=2)}
