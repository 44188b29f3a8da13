"""The three families of cubic, and their critical constants."""

from __future__ import annotations

import math
from decimal import Context, Decimal, localcontext

from ..numerics.library import Values, library


class Family:
    """All cubics with the same δ and ε in D = 1/(x − 1) − θ/(x² + δx + ε).

    `t_max` is the cold end of the curve. There D is about 1e-306, and doubles are about to underflow.
    """

    compiled_attributes = (
        "delta",
        "epsilon",
        "x_c",
        "theta_c",
        "D_c",
        "slope_c",
        "t_max",
        "upper",
        "least_spread",
    )

    def __init__(self, name: str, delta: int, epsilon: int, t_max: float) -> None:
        self.name, self.delta, self.epsilon, self.t_max = name, float(delta), float(epsilon), t_max
        self.critical = _critical_point(delta, epsilon)
        self.x_c, self.theta_c, self.D_c = map(float, self.critical)
        #: x² + δx + ε = (x + upper)(x + upper − spread)
        self.spread = math.sqrt(delta * delta - 4 * epsilon)
        self.upper = 0.5 * (delta + self.spread)
        #: Stands in for a spread of zero, whose limit it reaches to double precision.
        self.least_spread = max(self.spread, 2.0**-60)
        #: −d ln D/dt at the critical point
        self.slope_c = 2.0 * self.theta_c / (self.D_c * (self.x_c * (self.x_c + delta) + epsilon))

    def attraction(self, x: Values, share: Values = 1.0) -> Values:
        """Integrate 1/(x² + δx + ε) from `x` to x2, where `share` is (x2 − x)/(x2 + upper).

        By default x2 is infinite. Nothing cancels when x2 is close to `x`.
        """
        spread = self.least_spread
        return library(x).log1p(spread * share / (x + (self.upper - spread))) / spread


def _critical_point(delta: int, epsilon: int) -> tuple[Decimal, Decimal, Decimal]:
    """Return x, θ and D where the cubic has a triple root, to 200 digits."""
    with localcontext(Context(prec=200)):
        x, both = Decimal(4), delta + epsilon
        for _ in range(10):
            x -= (x * x * (x - 3) - delta - both * (3 * x + delta - 1)) / (3 * (x * (x - 2) - both))
        D = 1 / (3 * x + delta - 1)
        return x, D * (x**3 - epsilon) - epsilon, D


SRK = Family("SRK", 1, 0, t_max=13.4375)
PR = Family("PR", 2, -1, t_max=12.9375)
VDW = Family("VDW", 0, 0, t_max=13.5)
FAMILIES = (SRK, PR, VDW)


def identify(b: float, delta: float, epsilon: float) -> tuple[Family, float]:
    """Return the family of P = RT/(V − b) − a/(V² + δV + ε), and its b before any volume translation.

    A translation changes neither δ + 2b nor δ² − 4ε.
    """
    for family in FAMILIES:
        b0 = (delta + 2.0 * b) / (family.delta + 2.0)
        if b0 > 0.0 and abs(delta * delta - 4.0 * epsilon - (family.spread * b0) ** 2) < 1e-12 * b0 * b0:
            return family, b0
    raise ValueError(
        f"b = {b!r}, delta = {delta!r} and epsilon = {epsilon!r} fit no family of cubics. Up to a volume "
        "translation, (delta/b, epsilon/b²) must be (1, 0) as in SRK, (2, -1) as in Peng-Robinson "
        "or (0, 0) as in van der Waals."
    )
