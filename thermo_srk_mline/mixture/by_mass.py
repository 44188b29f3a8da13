"""The states with a vapour fraction by mass, as the molar one that gives it.

The odds of the two differ by the ratio of the phases' molar masses. That varies slowly, so secants converge.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import expit, logit

from ..numerics.library import Array
from .properties import NONE, Found
from .search import put

_MOST_TURNS = 20
#: Beyond the critical point, or with a gas that never condenses, only some molar fractions have a state.
_OTHER_STARTS = (1.0, 0.0, 0.5, 0.9, 0.2, 0.7)


def _secants(find: Callable[[Any, Array], Any], left: Any, start: Any, quality: Array, MWs: Array) -> Any:
    """Return the points `left` with their `quality`, or NaN, from states that exist."""

    def ln_ratio(state: Any) -> Array:
        return np.log((MWs @ state.x) / (MWs @ state.y))

    goal, going = logit(quality), np.arange(left.size)
    odds = np.clip(logit(start.quality), goal - 10.0, goal + 10.0)
    miss = odds - goal - ln_ratio(start)
    step = -miss
    for _ in range(_MOST_TURNS):
        trial = find(left[going], expit(odds + step))
        exists = trial.kind != NONE
        put(start, going[exists], [each[..., exists] for each in trial])
        new = odds + step - goal - ln_ratio(trial)
        slope = (new - miss) / np.where(step == 0.0, 1.0, step)
        odds, miss = np.where(exists, odds + step, odds), np.where(exists, new, miss)
        step = np.where(
            exists, np.clip(-new / np.where(abs(slope) > 0.01, slope, 0.01), -3.0, 3.0), 0.5 * step
        )
        unmet = ~(exists & (abs(new) < 1e-10))
        going, goal, odds, miss, step = (each[unmet] for each in (going, goal, odds, miss, step))
        if not going.size:
            break
    put(start, going, [NONE if name == "kind" else np.nan for name in Found._fields])
    return start


def with_quality(find: Callable[[Any, Array], Any], quality: Array, MWs: Array) -> Found:
    """Return the states with a `quality`. ``find(places, VF)`` gives some of the points at a molar VF."""
    found = find(slice(None), quality)
    left = np.flatnonzero((quality > 0.0) & (quality < 1.0))
    for VF in (None, *_OTHER_STARTS):
        start = (
            Found(*(each[..., left] for each in found)) if VF is None else find(left, np.full(left.size, VF))
        )
        if (exists := np.asarray(start.kind) != NONE).any():
            some, start = left[exists], Found(*(np.asarray(each)[..., exists] for each in start))
            put(found, some, _secants(find, some, start, quality[some], MWs))
        left = left[found.kind[left] == NONE]
        if not left.size:
            break
    return found
