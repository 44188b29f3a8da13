"""The step between a mixture's specifications and its `State`: the search, and the error if it fails."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, nan
from typing import Any

import numpy as np

from ..arguments.ranges import at_index, beyond_the_states
from ..arguments.specifications import Given, Pair, place_of
from ..mixture.model import Mixture
from ..mixture.properties import LL, NONE, Found
from ..mixture.tasks import task_for, thorough_task
from ..numerics.backends import at_point, fill
from ..numerics.library import Array
from ..numerics.task import Task
from .mixture_errors import no_state, three_phases

#: No mixture has more states of one VF than this.
MOST_STATES = 12


def _run(task: Task, mixture: Mixture, backend: str, *inputs: Any) -> Found:
    if isinstance(inputs[0], float):
        return Found(*at_point(task, mixture, backend, *inputs))
    # Rows of one array, because separate arrays cost several times as much in page faults.
    numbers, size = task.results - task.vector_results, mixture.components
    rows = np.empty((numbers + 2 * size, inputs[0].size))
    found = [*rows[:numbers], rows[numbers:-size], rows[-size:]]
    fill(task, mixture, backend, inputs, found)
    return Found(*found)


def _in_order(mixture: Mixture, fixed: str, place: int, backend: str, value: Any, VF: Any, z: Array) -> Found:
    """Return the state with a VF that has this `place` in rising order, where −1 is the last."""
    sense, bound, count = (1.0, 0.0, place + 1) if place >= 0 else (-1.0, inf, -place)
    none = 0.0 * VF
    for _ in range(min(count, MOST_STATES)):
        found = _run(thorough_task(fixed), mixture, backend, value, VF, sense + none, bound + none, z)
        value, bound = value + 0.0 * found.T, found.P if fixed == "T" else found.T
    return found


def find(mixture: Mixture, pair: Pair, inputs: Sequence[Any], z: Array, solution: Any, backend: str) -> Found:
    """Return the states with a `pair` of floats or flat arrays, or NaN, or the best two of three phases."""
    default = -1 if pair == ("P", "VF") else 0
    place = default if solution is None else place_of(solution)
    if pair[1] != "VF":
        first = inputs[0] if place in (0, -1) else inputs[0] * nan
        return _run(task_for(pair), mixture, backend, first, inputs[1], z)
    value, VF = inputs
    if place != default:
        return _in_order(mixture, pair[0], place, backend, value, VF, z)
    found = _run(task_for(pair), mixture, backend, value, VF, z)
    if isinstance(value, float):
        return found if found.T == found.T else _in_order(mixture, pair[0], place, backend, value, VF, z)
    if (left := np.flatnonzero(np.isnan(found[0]) & (value == value))).size:
        others = _in_order(mixture, pair[0], place, backend, value[left], VF[left], z[:, left])
        for ours, its in zip(found, others, strict=True):
            ours[..., left] = its
    return found


def solve(mixture: Mixture, given: Given, z: Array, solution: Any, backend: str, errors: str) -> Found:
    """Return the stable states that were `given`, of the feed `z`, or of a column of it for each."""
    found: Any = find(mixture, given.plan.pair, given.inputs, z, solution, backend)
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
    feeds, inputs = z.reshape(len(z), -1), np.reshape(given.inputs, (2, -1))
    for place in missing[~np.isnan(inputs[:, missing]).any(axis=0) & ~np.isnan(feeds[0, missing])][:1]:
        specs, where, feed = given.at(place), at_index(place, given.shape), feeds[:, place].copy()
        if np.ravel(found.kind)[place] > LL:
            raise three_phases(specs, where)
        pair, point, count = given.plan.pair, inputs[:, place].tolist(), 0
        while solution is not None and count < MOST_STATES:
            if not NONE < find(mixture, pair, point, feed, count, "numpy").kind <= LL:
                break
            count += 1
        raise (
            beyond_the_states(count, specs, solution, where)
            if count
            else no_state(mixture, feed, specs, where)
        )
