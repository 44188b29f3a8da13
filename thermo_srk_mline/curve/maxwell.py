"""The paper's reduction of phase equilibrium to one unknown (Eq 2 with 11), solved in decimal arithmetic.

This module is the reference for everything else, so it reads no table.
"""

from __future__ import annotations

from contextlib import AbstractContextManager
from decimal import Context, Decimal, getcontext, localcontext
from typing import NamedTuple

from .family import Family

#: Stands in for t = 0, where the equations are 0/0. Every limit is reached to 20 digits.
NEARLY_CRITICAL = Decimal("1e-44")


class Solution(NamedTuple):
    """A saturated state. L is ln(D/Dc), F is ln φ, and ``_t`` marks a derivative in t."""

    D: Decimal
    x_L: Decimal
    x_M: Decimal
    x_G: Decimal
    dZ: Decimal
    L: Decimal
    L_t: Decimal
    L_tt: Decimal
    F: Decimal
    F_t: Decimal
    F_tt: Decimal


def digits(count: int = 50) -> AbstractContextManager[Context]:
    """Work to `count` digits, whatever decimal context the caller has set."""
    return localcontext(Context(prec=count))


def solve(family: Family, t: Decimal) -> Solution:
    """Return the saturated state at t = √(θ/θc) − 1, to 20 digits or more."""
    t = max(t, NEARLY_CRITICAL)
    # Near the critical point the residual is of order t², and second derivatives cancel once more.
    with digits(36 - 3 * min(t.adjusted(), 0)):
        return _Isotherm(family, t).solution()


def _log1p(z: Decimal) -> Decimal:
    if z.adjusted() < -getcontext().prec // 4:
        return z * (1 - z * (6 - z * (4 - 3 * z)) / 12)
    return (1 + z).ln()


class _Isotherm:
    def __init__(self, family: Family, t: Decimal) -> None:
        self.t = t
        self.delta, self.epsilon = int(family.delta), int(family.epsilon)
        self.x_c, self.theta_c, self.D_c = family.critical
        self.theta = self.theta_c * (1 + t) ** 2
        self.spread = Decimal(self.delta**2 - 4 * self.epsilon).sqrt()

    def q(self, x: Decimal) -> Decimal:
        return x * (x + self.delta) + self.epsilon

    def attraction(self, x: Decimal) -> Decimal:
        """Integrate 1/q from `x` to infinity."""
        ratio = 2 / (2 * x + self.delta - self.spread)
        return _log1p(self.spread * ratio) / self.spread if self.spread else ratio

    def stiffness(self, x: Decimal) -> Decimal:
        """Return −x² ∂D/∂x, which is positive on the liquid and the vapour branch."""
        return (x / (x - 1)) ** 2 - self.theta * (2 * x + self.delta) * (x / self.q(x)) ** 2

    def start(self) -> Decimal:
        """Guess x_G: by Eq 21 and 22 when cold, else by the leading term at the critical point."""
        theta, x = self.theta, self.x_c
        if 5 * self.t > 1:
            total, product = theta - self.delta, theta + self.epsilon
            x_L = 2 * product / (total + (total * total - 4 * product).sqrt())
            return (x_L - 1) * (1 + theta * self.attraction(x_L)).exp()
        amplitude = (2 * self.theta_c * (2 * x + self.delta) * (x - 1) / (self.q(x) * self.D_c)).sqrt()
        root_t = self.t.sqrt()
        return x * (amplitude / x * root_t * (1 + root_t)).exp()

    def other_roots(self, x_G: Decimal) -> tuple[Decimal, Decimal, Decimal]:
        """Return D, x_L and x_M at the pressure of `x_G` (Eq 4, 11 and 15)."""
        D = 1 / (x_G - 1) - self.theta / self.q(x_G)
        product = (self.theta + self.epsilon * (1 + D)) / (D * x_G)
        # Eq 7 gives the sum of the roots without the cancellation that Eq 9 has when cold.
        total = (self.theta - self.delta + D * (self.epsilon - self.delta - product)) / (D * x_G)
        x_M = (total + (total * total - 4 * product).sqrt()) / 2
        return D, product / x_M, x_M

    def vapour_root(self) -> Decimal:
        """Solve Eq 2 for x_G by Newton's method."""
        x_G = self.start()
        tolerance = Decimal("1e-14") * min(self.t, Decimal(1))
        for _ in range(30):
            D, x_L, _x_M = self.other_roots(x_G)
            dZ = D * (x_G - x_L)
            attraction = self.attraction(x_L) - self.attraction(x_G)
            residual = dZ - ((x_G - 1) / (x_L - 1)).ln() + self.theta * attraction
            step = residual * D * x_G / (dZ * self.stiffness(x_G))
            x_G *= 1 + step
            if abs(step) < tolerance:  # The error that is left is the square of this step.
                return x_G
        raise ArithmeticError(f"The exact solver did not converge at t = {self.t}")

    def solution(self) -> Solution:
        theta, x_G = self.theta, self.vapour_root()
        D, x_L, x_M = self.other_roots(x_G)
        Z_L, Z_G, dZ = D * x_L, D * x_G, D * (x_G - x_L)
        p_L, p_G = x_L / self.q(x_L), x_G / self.q(x_G)
        I_G = self.attraction(x_G)
        # Derivatives in θ: Clapeyron's for L, and those of u = ln x that keep each root on the cubic.
        L_a = (I_G - self.attraction(x_L)) / dZ
        u_L = -(Z_L * L_a + p_L) / self.stiffness(x_L)
        u_G = -(Z_G * L_a + p_G) / self.stiffness(x_G)
        L_aa = (p_L * u_L - p_G * u_G - L_a * (dZ * L_a + Z_G * u_G - Z_L * u_L)) / dZ
        # Z_G − 1 and its derivative, kept whole however dilute the vapour.
        excess = 1 / (x_G - 1) - theta * p_G
        excess_a = (
            theta * (p_G * p_G - self.epsilon / self.q(x_G) ** 2) - 1 / (x_G - 1) ** 2
        ) * x_G * u_G - p_G
        F = excess - _log1p(-theta * (x_G - 1) / self.q(x_G)) - theta * I_G
        F_a = excess * L_a - I_G
        F_aa = excess_a * L_a + excess * L_aa + p_G * u_G
        a_t, a_tt = 2 * self.theta_c * (1 + self.t), 2 * self.theta_c
        L_t, L_tt = L_a * a_t, L_aa * a_t * a_t + L_a * a_tt
        F_t, F_tt = F_a * a_t, F_aa * a_t * a_t + F_a * a_tt
        return Solution(D, x_L, x_M, x_G, dZ, (D / self.D_c).ln(), L_t, L_tt, F, F_t, F_tt)
