"""One root of the cubic, and what the equation of state gives for it by itself, in SI units."""

from __future__ import annotations

from collections.abc import Sequence
from math import nan

from fluids.constants import R

from ..numerics.library import Values, library
from .fluid import Fluid


class Phase:
    """The phase at `T` and `P` whose reduced volume is x = 1 + `free`.

    With q = x² + δx + ε, the cubic is Z − 1 = w − θp, where w = 1/(x − 1) and p = x/q. K = −x² ∂D/∂x
    is the phase's stiffness. Nothing overflows when the volume is 1e300, and a dilute gas keeps the
    digits of its small departures.
    """

    def __init__(self, fluid: Fluid, T: Values, P: Values, thetas: Sequence[Values], free: Values) -> None:
        family = fluid.family
        self.fluid, self.T, self.P, self.free = fluid, T, P, free
        self.theta, self.theta1, self.theta2 = thetas
        self.x = x = 1.0 + free
        self.y = y = 1.0 / x
        self.Q = Q = 1.0 + y * (family.delta + family.epsilon * y)  # q/x²
        self.w, self.p = 1.0 / free, y / Q
        self.attraction = family.attraction(x)

    def V(self) -> Values:
        return self.fluid.b * self.x - self.fluid.c

    def rho(self) -> Values:
        return 1.0 / self.V()

    def excess(self) -> Values:
        """Return Z − 1 of the untranslated cubic."""
        return self.w - self.theta * self.p

    def thermal(self) -> Values:
        """Return (v/R) ∂P/∂T − 1."""
        return self.w - (self.theta + self.theta1) * self.p

    def K_less_one(self) -> Values:
        w = self.w
        return w * (2.0 + w) - self.theta * self.p * (2.0 + self.fluid.family.delta * self.y) / self.Q

    def K(self) -> Values:
        """Rounding cannot make it negative at the critical point."""
        return library(self.x).maximum(1.0 + self.K_less_one(), 0.0)

    def stretch(self) -> Values:
        """Return the ratio of the translated volume to the untranslated one."""
        return 1.0 - self.y * (self.fluid.c / self.fluid.b)

    def throttling(self) -> Values:
        """Return ∂H/∂ln v at constant T, over RT. It has the sign of the Joule-Thomson coefficient."""
        return self.thermal() - self.K_less_one() + self.K() * self.y * (self.fluid.c / self.fluid.b)

    def U_dep(self) -> Values:
        return R * self.T * self.theta1 * self.attraction

    def H_dep(self) -> Values:
        """Eq 42."""
        return R * self.T * (self.excess() + self.theta1 * self.attraction) - self.fluid.c * self.P

    def residual(self, name: str) -> Values:
        """Return H, S or U, less the part that `IdealGas.part` gives."""
        if name == "S":
            ln_P = library(self.x).log(self.T * self.w * (R / self.fluid.b))  # Of the repulsion alone.
            return R * ((self.theta + self.theta1) * self.attraction - ln_P)
        energy = self.U_dep() - R * self.T
        return energy + self.P * self.V() if name == "H" else energy

    def Cv_dep(self) -> Values:
        return R * (2.0 * self.theta1 + self.theta2) * self.attraction

    def Cp_dep(self) -> Values:
        """Eq 44, with the ideal gas's share of Cp − Cv taken out before the division."""
        thermal = self.thermal()
        expansion = library(self.x).quotient(thermal * (2.0 + thermal) - self.K_less_one(), self.K())
        return self.Cv_dep() + R * expansion

    def isothermal_modulus(self) -> Values:
        """Return −V² ∂P/∂V at constant T, [J/mol]."""
        stretch = self.stretch()
        return R * self.T * self.K() * (stretch * stretch)

    def heating(self) -> Values:
        """Return V ∂P/∂T at constant V, [J/mol/K]."""
        return R * (1.0 + self.thermal()) * self.stretch()


def isentropic_modulus(T: Values, Cv: Values, isothermal_modulus: Values, heating: Values) -> Values:
    """Return −V² ∂P/∂V at constant S, [J/mol]."""
    return isothermal_modulus + T * heating * heating / Cv


def speed_of_sound(T: Values, Cv: Values, isothermal_modulus: Values, heating: Values) -> Values:
    """Return thermo's molar speed of sound, or NaN where Cv is not above 0."""
    xp = library(T)
    return xp.sqrt(isentropic_modulus(T, xp.where(Cv > 0.0, Cv, nan), isothermal_modulus, heating))
