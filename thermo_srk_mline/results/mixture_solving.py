"""The step between a mixture's specifications and its `State`: the search, and the error if it fails."""

from __future__ import annotations

from math import nan
from typing import Any

import numpy as np

from ..arguments.ranges import at_index, beyond_the_states
from ..arguments.specifications import Given, place_of
from ..mixture.model import Mixture
from ..mixture.properties import LL, NONE, Found
from ..mixture.search import MOST_STATES, find
from ..numerics.library import Array
from .mixture_errors import no_state, three_phases


def solve(mixture: Mixture, given: Given, z: Array, solution: Any, backend: str, errors: str) -> Any:
    """Return the stable states that were `given`, of the feed `z`, or of a column of it for each."""
    place = None if solution is None else place_of(solution)
    found: Any = find(mixture, given.plan.pair, given.inputs, z, place, backend)
    if given.shape is None and NONE < found.kind <= LL:
        return found
    missing = np.flatnonzero((found.kind == NONE) | (found.kind > LL))
    if not missing.size:
        return found
    if errors == "raise":
        _refuse(mixture, given, z, solution, found, missing)
    if given.shape is None:
        return Found(nan, nan, nan, nan, NONE, nan, nan, z * nan, z * nan)
    third = found.kind > LL
    for values in found:
        values[..., third] = nan
    found.kind[third] = NONE
    return found


def _refuse(mixture: Mixture, given: Given, z: Array, solution: Any, found: Any, missing: Any) -> None:
    """Raise for the first of the `missing` points that was given in full."""
    feeds, inputs = z.reshape(len(z), -1), np.array(given.inputs).reshape(2, -1)
    for place in missing[~np.isnan(inputs[:, missing]).any(axis=0) & ~np.isnan(feeds[0, missing])][:1]:
        specs, where, feed = given.at(place), at_index(place, given.shape), feeds[:, place].copy()
        if np.ravel(found.kind)[place] > LL:
            raise three_phases(specs, where)
        point, count = inputs[:, place].tolist(), 0
        while solution is not None and count < MOST_STATES:
            if not NONE < find(mixture, given.plan.pair, point, feed, count, "numpy").kind <= LL:
                break
            count += 1
        raise (
            beyond_the_states(count, specs, solution, where)
            if count
            else no_state(mixture, feed, specs, where)
        )
