"""The root of the cubic for a phase of given composition, in closed form."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..numerics.library import Values, library
from .model import Mixture

#: Which root is wanted where there are three: the liquid's, that of least Gibbs energy or the vapour's.
DENSE, STABLE, LIGHT = -1.0, 0.0, 1.0
#: 2 cos(2/3 acos h) for h from 0 to 1, to eight digits, highest power first.
_NODES = 0.5 + 0.5 * np.cos(np.pi * (np.arange(9) + 0.5) / 9)
_TRISECTION = np.linalg.solve(np.vander(_NODES), 2.0 * np.cos(2.0 / 3.0 * np.arccos(_NODES))).tolist()


def _greatest_root(c2: Values, c1: Values, c0: Values) -> Values:
    """Solve u³ + c2 u² + c1 u + c0 = 0, which is s³ − 3 p s − 2 q = 0 in s = u + c2/3."""
    xp, shift = library(c2), c2 * (1.0 / 3.0)
    p = shift * shift - c1 * (1.0 / 3.0)
    q = shift * (0.5 * c1 - shift * shift) - 0.5 * c0

    def of_three(p: Values, q: Values) -> tuple[Values]:
        size = xp.sqrt(p)
        h, s = xp.sqrt(abs(0.5 + 0.5 * q / (p * size))), _TRISECTION[0]
        for coefficient in _TRISECTION[1:]:
            s = s * h + coefficient
        return (size * s,)

    def only(p: Values, q: Values) -> tuple[Values]:
        s = xp.exp(xp.log(abs(q) + xp.sqrt(abs(q * q - p * p * p)) + 1e-100) * (1.0 / 3.0))
        return (xp.where(q < 0.0, -1.0, 1.0) * (s + p / s),)

    return xp.branch(q * q < p * p * p, of_three, only, p, q)[0] - shift


def free_volume(model: Mixture, D: Values, theta: Values, side: Values) -> Values:
    """Return V/b − 1 of the root on one `side`, or of the only root, at D = bP/RT."""
    xp, family = library(theta), model.family
    g1, g0 = 2.0 + family.delta, 1.0 + family.delta + family.epsilon
    # In u = D (V/b − 1), the cubic is (1 − u)(u² + g1 D u + g0 D²) = θ D u.
    c2, c1 = g1 * D - 1.0, g0 * D + (theta - g1)
    u = _greatest_root(c2, c1 * D, -g0 * D * D)
    product = g0 / u  # This and the next are of the other two values of V/b − 1.
    half_sum = 0.5 * (c1 - product * D) / u
    square = half_sum * half_sum - product
    three = (half_sum > 0.0) & (square > 0.0) & (theta > family.theta_c)

    def by_curve(D: Values, theta: Values, _: Values) -> Sequence[Values]:
        return (model.ln_saturation(theta)[0] - xp.log(D / family.D_c),)

    if not isinstance(side, float) or side == STABLE:
        (side,) = xp.branch(three & (side == STABLE), by_curve, lambda *given: given[2:], D, theta, side)
    free = xp.where(three & (side < 0.0), product / (abs(half_sum) + xp.sqrt(abs(square))), u / D)
    # One step of Newton's method gives the last digits, except at a multiple root, which has none to give.
    u = D * free
    step = (u + c2) * u + c1 * D - g0 * D / free
    step = xp.quotient(step, (3.0 * u + 2.0 * c2) * u + c1 * D, 0.0)
    return xp.where(abs(step) < 1e-4, free - free * step, free)
