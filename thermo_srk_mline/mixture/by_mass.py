"""`ByMass`: a mixture whose given VF is a share of its mass, not of its moles.

The odds of the two fractions differ by the ratio of the phases' molar masses. The same searches serve both.
"""

from __future__ import annotations

from ..numerics.library import Array, Values, library
from ..numerics.vectors import Vector, constants, total
from .linear import Linear, Pair
from .model import Mixture
from .split import Split


class ByMass(Mixture):
    """The mixture `by_moles`, with its components' molar masses."""

    compiled_attributes = (*Mixture.compiled_attributes, "MWs", "least_ratio")

    def __init__(self, by_moles: Mixture, MWs: Array) -> None:
        super().__init__(by_moles.fluids, by_moles.gases, 1.0 - by_moles.coupling)
        self.by_moles, self.coupling, self.MWs = by_moles, by_moles.coupling, MWs
        #: No `ratio` is below this.
        self.least_ratio = float(MWs.min() / MWs.max())

    def counted(self, z: Vector) -> Vector:
        return z * constants(self.MWs, total(z)) / self.mean(self.MWs, z)

    def mole_fractions(self, amounts: Vector) -> Vector:
        return super().mole_fractions(amounts / constants(self.MWs, total(amounts)))

    def ratio(self, x: Vector, y: Vector) -> Values:
        """Return the molar mass of x over that of y."""
        return (self.mean(self.MWs, x) * total(y)) / (self.mean(self.MWs, y) * total(x))

    def amounts(self, VF: Values, x: Vector, y: Vector) -> tuple[Values, Values]:
        dense, light = 1.0 - VF, VF * self.ratio(x, y)
        return dense / (dense + light), light / (dense + light)

    def fraction(self, beta: Values, x: Vector, y: Vector) -> Values:
        return beta / (beta + (1.0 - beta) * self.ratio(x, y))

    def in_moles(self, state: Split, z: Vector) -> Split:
        """Return a state whose amounts and K are by mass, as one in moles."""
        x, y = map(self.mole_fractions, state.compositions(self.counted(z)))
        alpha, beta = self.amounts(state.beta, x, y)
        ln_K = state.ln_K - library(beta).log(self.ratio(x, y))
        return state._replace(alpha=alpha, beta=beta, ln_K=ln_K)

    def excess(self, VF: Values, pair: Pair) -> Linear:
        """Return how many more moles of y there are than this VF needs."""
        alpha, beta = self.amounts(VF, pair.x.mixed.x, pair.y.mixed.x)
        MWs = constants(self.MWs, VF)
        of_x, of_y = pair.d_means(
            *(MWs / self.mean(self.MWs, side.mixed.x) - 1.0 for side in (pair.x, pair.y))
        )
        now = pair.beta * alpha - pair.alpha * beta
        return Linear(now, 1.0, 0.0, 0.0).plus(of_y.plus(of_x, -1.0), alpha * beta)
