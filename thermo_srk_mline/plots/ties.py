"""The tie lines of a binary at one temperature or pressure, which make its P-x-y or T-x-y diagram.

States with VF = 0.5 lie midway along them, so those cover both curves evenly, however narrow the region
between. Flashes at T and P then fill in the steep parts, and follow each branch to its end.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..numerics.library import Array

#: Where branches are looked for. Just below a component's critical point, one is very short.
_TRACES = np.geomspace(1e-5, 4e-3, 5)
_SEEDS = np.sort([*np.linspace(0.0, 1.0, 81), *_TRACES, *(1.0 - _TRACES)])
#: Neighbours further apart than this share of the picture get a tie line between them, in so many rounds.
_CLOSE, _ROUNDS = 0.015, 10
#: A tie line that is further than this from a branch's end, in mole fraction, belongs to another branch.
_GAP = 0.08
#: The shares of a branch's last step by which it may go on.
_ONWARD = np.geomspace(1.0, 1e-3, 25)


class Binary:
    """A tie line is a row of x, y and its level: the P or T that is not the one held."""

    def __init__(self, eos: Any, held: str, value: float) -> None:
        self.eos, self.held, self.free = eos, {held: value}, "P" if held == "T" else "T"

    def branches(self) -> list[Array]:
        """Return the tie lines of each region of two phases, in order along it."""
        ties = self._at(_SEEDS, VF=0.5)
        pieces = np.split(ties, np.flatnonzero(np.isnan(ties[:, 2])))
        found = [piece[~np.isnan(piece[:, 2])] for piece in pieces]
        both_ways = [self._extended(self._extended(each)[::-1])[::-1] for each in found if len(each) > 1]
        return [self._refined(each) for each in both_ways]

    def _at(self, z: Array, **other: Any) -> Array:
        """Return the tie lines through the first component's fractions `z`, with NaN for one phase."""
        states = self.eos.state(**self.held, **other, zs=np.column_stack([z, 1.0 - z]), errors="nan")
        ties = np.column_stack([states.xs[:, 0], states.ys[:, 0], getattr(states, self.free)])
        return np.where(np.isnan(ties).any(axis=1, keepdims=True), np.nan, ties)

    def _near(self, guesses: Array) -> Array:
        """Return the tie lines through the middles of some guesses."""
        middles = guesses[:, :2].mean(axis=1)
        possible = (middles > 0.0) & (middles < 1.0) & (guesses[:, 2] > 0.0)
        return self._at(
            np.where(possible, middles, 0.5), **{self.free: np.where(possible, guesses[:, 2], np.nan)}
        )

    def _extended(self, ties: Array) -> Array:
        """Follow a branch beyond its last tie line, toward a critical point or a third phase."""
        for _ in range(_ROUNDS):
            onward = self._near(ties[-1] + np.outer(_ONWARD, ties[-1] - ties[-2]))
            onward = onward[np.abs(onward - ties[-1])[:, :2].max(axis=1) < _GAP]
            if not onward.size:
                break
            ties = np.vstack([ties, onward[0]])
        return ties

    def _refined(self, ties: Array) -> Array:
        for _ in range(_ROUNDS):
            steps = np.abs(np.diff(ties, axis=0)) / [1.0, 1.0, np.ptp(ties[:, 2]) or 1.0]
            coarse = np.flatnonzero(steps.max(axis=1) > _CLOSE)
            between = self._near(0.5 * (ties[coarse] + ties[coarse + 1]))
            found = ~np.isnan(between[:, 2])
            if not found.any():
                break
            ties = np.insert(ties, coarse[found] + 1, between[found], axis=0)
        return ties


def azeotropes(ties: Array) -> Array:
    """Return the tie lines of no length, at which the vapour's composition passes the liquid's."""
    lead = ties[:, 1] - ties[:, 0]
    ties, lead = ties[np.abs(lead) > 1e-12], lead[np.abs(lead) > 1e-12]
    at = np.flatnonzero(lead[:-1] * lead[1:] < 0.0)
    share = lead[at] / (lead[at] - lead[at + 1])
    return ties[at] + share[:, None] * (ties[at + 1] - ties[at])
