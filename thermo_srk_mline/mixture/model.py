"""`Mixture`: the components' constants, and what follows from the temperature or the feed alone."""

from __future__ import annotations

from collections.abc import Sequence
from math import log, nan
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..curve import table
from ..curve.fluid import Fluid
from ..curve.ideal_gas import IdealGas
from ..numerics import vectors
from ..numerics.library import Array, Values, library
from ..numerics.task import Model
from ..numerics.vectors import Vector, constants, dot, each, total

#: Stands for the logarithm of a fraction that is zero. Its exponential is exactly zero again.
LN_ABSENT = -1e4


class Isotherm(NamedTuple):
    """The components at `T`. A_i = √(a_i/RT), so that a_ij/RT = A_i A_j (1 − k_ij)."""

    T: Values
    A: Vector
    A1: Vector
    A2: Vector


class Feed(NamedTuple):
    z: Vector
    ln_z: Vector


def logarithms(fractions: Vector) -> Vector:
    return vectors.at_least(vectors.log(fractions), LN_ABSENT)


def feed_of(z: Vector) -> Feed:
    return Feed(z, logarithms(z))


def _attraction(fluid: Fluid, T: Values) -> Sequence[Values]:
    theta, theta1, theta2 = fluid.thetas(T)
    xp = library(T)
    A = xp.sqrt(xp.maximum(theta, 1e-14) * fluid.b)  # Some alpha functions vanish far above Tc, to rounding.
    A1 = (0.5 * fluid.b) * theta1 / A
    return A, A1, ((0.5 * fluid.b) * theta2 - A1 * A1) / A


class Mixture(Model):
    """Fluids of one family and one class, their ideal gases, and the interaction parameters."""

    compiled_attributes: ClassVar[tuple[str, ...]] = (
        "components",
        "family",
        "table",
        "fluids",
        "gases",
        "coupling",
        "b",
        "c",
        "Tc",
        "Pc",
        "ln_Pc",
        "steepness",
        "cohesion",
        "T_min",
        "T_low",
        "T_high",
    )

    def __init__(self, fluids: Sequence[Fluid], gases: Sequence[IdealGas], kijs: Array) -> None:
        super().__init__()
        self.components, self.fluids, self.gases = len(fluids), tuple(fluids), tuple(gases)
        self.family = fluids[0].family
        self.table = table.load(self.family)
        self.coupling = np.ascontiguousarray(1.0 - kijs)
        self.b, self.c, self.Tc, self.Pc = (
            np.array([getattr(fluid, name) for fluid in fluids]) for name in ("b", "c", "Tc", "Pc")
        )
        self.ln_Pc = np.log(self.Pc)
        #: −d ln Psat/d(Tc/T) of each component, which is 5.373 (1 + ω) in Wilson's estimate.
        self.steepness = np.array([self._steepness(fluid) for fluid in fluids])
        #: `Family.attraction` at the covolume.
        self.cohesion = self.family.attraction(1.0)
        #: The coldest state that is searched for. Below it, a component's vapour pressure underflows.
        self.T_min = max(fluid.coldest() for fluid in fluids)
        #: Where all the heat capacities hold.
        self.T_low, self.T_high = max(gas.T_low for gas in gases), min(gas.T_high for gas in gases)
        #: For messages: an ideal gas with that range.
        self.gas = IdealGas(gases[0].functions, self.T_low, self.T_high, nan, nan)
        lows, highs = zip(*(gas.data_limits for gas in gases), strict=True)
        self._data_limits = max(lows), min(highs)

    def warn_beyond_data(self, T: Any) -> None:
        """Give one `SubstanceWarning` if any temperature lies beyond the data for a component's Cp."""
        low, high = self._data_limits
        if low <= T <= high if isinstance(T, float) else not ((T < low) | (T > high)).any():
            return
        side = 0 if np.any(T < low) else 1
        next(gas for gas in self.gases if gas.data_limits[side] == self._data_limits[side]).warn_beyond_data(
            T
        )

    def _steepness(self, fluid: Fluid) -> Values:
        return -(self.ln_saturation(fluid.thetas(0.7 * fluid.Tc)[0])[0] + log(0.7)) / (1.0 / 0.7 - 1.0)

    def isotherm(self, T: Values) -> Isotherm:
        return Isotherm(T, *each(_attraction, self.fluids, T))

    def wilson(self, T: Values, P: Values) -> Vector:
        """Return Wilson's estimate of ln K."""
        steepness, Tc = constants(self.steepness, T), constants(self.Tc, T)
        return (constants(self.ln_Pc, T) + steepness) - (steepness * Tc) * (1.0 / T) - library(T).log(P)

    def mean(self, values: Array, x: Vector) -> Values:
        """Return the mole-fraction average of one of the constants."""
        return vectors.weighted(values, x)

    def counted(self, z: Vector) -> Vector:
        """Return a composition in the measure of a given VF. That is moles, except in `ByMass`."""
        return z

    def mole_fractions(self, amounts: Vector) -> Vector:
        """Return the composition that has these `amounts`, in that measure."""
        return amounts / total(amounts)

    def amounts(self, VF: Values, x: Vector, y: Vector) -> tuple[Values, Values]:
        """Return the moles of x and of y that make a given VF."""
        return 1.0 - VF, VF

    def fraction(self, beta: Values, x: Vector, y: Vector) -> Values:
        """Return the VF that `beta` moles of y make."""
        return beta

    def inside(self, T: Values) -> Values:
        """Return `T`, or NaN where a heat capacity does not hold."""
        return library(T).where((T >= self.T_low) & (T <= self.T_high), T, nan)

    def ideal_gas(self, name: str, T: Values, z: Vector) -> tuple[Values, Values]:
        """Return the entropy at 1 Pa, unmixed, for "S" and else the enthalpy, with Cp."""
        parts, Cps = each(lambda gas, T: gas.part_and_Cp(name, T), self.gases, T)
        return dot(z, parts), dot(z, Cps)

    def ln_saturation(self, theta: Values) -> tuple[Values, Values]:
        """Return ln(D/Dc) at which a fixed composition's two roots have one Gibbs energy, and d/d ln θ.

        Above that composition's own critical point it goes on straight, between the dense and the dilute.
        """
        xp, family = library(theta), self.family
        root = xp.sqrt(theta / family.theta_c)
        t = xp.minimum(xp.maximum(root - 1.0, 0.0), family.t_max)
        L, slope, _ = self.table.slopes(t, table.L)
        return L + slope * (root - 1.0 - t), 0.5 * root * slope
