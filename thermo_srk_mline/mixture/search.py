"""`find`: runs the searches that a pair of specifications needs, on floats or on flat arrays."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, nan
from typing import Any

import numpy as np

from ..numerics.library import Array, blocks
from .model import Mixture
from .properties import LL, NONE, Found
from .scan import scan
from .tasks import from_state_task, run, task_for, walk_task

#: No mixture has more states of one VF than this.
MOST_STATES = 12
#: So many points of one line are worth solving from a few among them, and so many are scanned at a time.
_MANY, _SAMPLES, _SCANNED = 2000, 200, 256


def find(
    model: Mixture, pair: tuple[str, str], inputs: Sequence[Any], z: Array, place: int | None, backend: str
) -> Found:
    """Return the states with a `pair`, or NaN, or the best two of three phases.

    `place` is that of the state among several in rising order, where −1 is the last. `z` has a column for
    each point of an array.
    """
    (first, second), fixed, default = inputs, pair[0], -1 if pair == ("P", "VF") else 0
    if pair[1] != "VF":
        return Found(
            *run(task_for(pair), model, backend, first if place in (None, 0, -1) else first * nan, second, z)
        )
    if place is not None and place != default:
        return _in_order(model, fixed, place, backend, first, second, z)
    if isinstance(first, float) or first.size < _MANY or z.strides[1] or second.min() != second.max():
        return _default(model, fixed, backend, first, second, z)
    found = _from_samples(model, fixed, backend, first, second, z)
    if (left := np.flatnonzero(found.kind == NONE)).size:
        _put(found, left, _default(model, fixed, backend, first[left], second[left], z[:, left]))
    return found


def _default(model: Mixture, fixed: str, backend: str, value: Any, VF: Any, z: Array) -> Found:
    """Return the state with a VF that has the lowest P, or the highest T."""
    found, place = (
        Found(*run(task_for((fixed, "VF")), model, backend, value, VF, z)),
        0 if fixed == "T" else -1,
    )
    if isinstance(value, float):
        return found if found.kind != NONE else _in_order(model, fixed, place, backend, value, VF, z)
    if (left := np.flatnonzero((found.kind == NONE) & (value == value))).size:
        _put(found, left, _in_order(model, fixed, place, backend, value[left], VF[left], z[:, left]))
    return found


def _put(found: Sequence[Any], places: Any, others: Sequence[Any]) -> None:
    """Overwrite some of the points that were `found`."""
    for ours, its in zip(found, others, strict=True):
        ours[..., places] = its


def _at(found: Sequence[Any], places: Any) -> Any:
    return Found(*(each[..., places] for each in found))


def _from_samples(model: Mixture, fixed: str, backend: str, value: Array, VF: Array, z: Array) -> Found:
    """Search for a few of the points of one line, and start each other one from the samples beside it.

    An answer counts if it is proved stable and lies between those two. Else its kind is `NONE`.
    """
    sampled = np.quantile(np.nan_to_num(value, nan=np.fmin.reduce(value)), np.linspace(0.0, 1.0, _SAMPLES))
    samples: Any = _default(model, fixed, backend, sampled, VF[:_SAMPLES], z[:, :_SAMPLES])
    with np.errstate(all="ignore"):
        logs = np.log(np.vstack([samples.T, samples.P, samples.free_x, samples.free_y]))
        gaps, usable = logs[3] - logs[2], (np.diff(samples.kind) == 0.0) & (samples.kind[1:] <= LL)
        before = np.clip(sampled.searchsorted(value), 1, _SAMPLES - 1) - 1
        share = np.log(value / sampled[before]) / np.maximum(np.diff(np.log(sampled)), 1e-300)[before]
        share[~usable[before]] = nan

        def between(rows: Array) -> Array:
            return rows.take(before, 1) + share * np.diff(rows).take(before, 1)

        T, P, *frees = np.exp(between(logs))
        start = (
            *((value, P) if fixed == "T" else (T, value)),
            VF,
            *frees,
            between(samples.x),
            between(samples.y),
        )
        found: Any = Found(*run(from_state_task(fixed), model, backend, *start, z))
        gap = np.log(found.free_y / found.free_x)
        inside = (gap - gaps[before]) * (gaps[before + 1] - gap) > -1e-12
    found.kind[~inside | (found.kind > LL)] = NONE
    return found


def _in_order(model: Mixture, fixed: str, place: int, backend: str, value: Any, VF: Any, z: Array) -> Found:
    """Return the state with a VF that has this `place`. Each is the first beyond the one before it."""
    sense, bound, count = (1.0, 0.0, place + 1) if place >= 0 else (-1.0, inf, -place)
    none = 0.0 * VF
    for _ in range(min(count, MOST_STATES)):
        *numbers, whole, x, y = run(
            walk_task(fixed), model, backend, value, VF, sense + none, bound + none, z
        )
        found = Found._make([*numbers, x, y])
        # Two liquids may have any VF, but only a line that is not whole leaves bubble or dew points unseen.
        open_question = (whole == 0.0) | ((whole == 1.0) & (found.kind == NONE) & (VF > 0.0) & (VF < 1.0))
        if not isinstance(value, float):
            left = np.flatnonzero(open_question)
            for part in (left[block] for block in blocks(left.size, _SCANNED)):
                given = [value[part], VF[part], (bound + none)[part], z[:, part]]
                _put(found, part, _first(model, fixed, backend, sense, _at(found, part), *given))
        elif open_question:
            walked, given = (
                [np.array(each)[..., None] for each in row] for row in (found, (value, VF, bound, z))
            )
            only = _first(model, fixed, backend, sense, walked, *given)
            found = Found(*(each[:, 0] if each.ndim == 2 else each.item() for each in only))
        value, bound = value + 0.0 * found.T, found.P if fixed == "T" else found.T  # type: ignore[assignment]
    return found


def _first(
    model: Mixture,
    fixed: str,
    backend: str,
    sense: float,
    walked: Any,
    value: Array,
    VF: Array,
    bound: Array,
    z: Array,
) -> Any:
    """Return the first state beyond the `bound`, of those that the walk and a scan find. Stable ones lead."""
    owner, scanned = scan(model, fixed, backend, value, VF, z)
    owner = np.append(np.arange(value.size), owner)
    found: Any = Found(*(np.concatenate(both, -1) for both in zip(walked, scanned, strict=True)))
    other = found.P if fixed == "T" else found.T
    rank = np.where(sense * (other - bound[owner]) > 1e-9 * other, found.kind > LL, 2)
    order = np.lexsort((np.where(rank < 2, sense * other, 0.0), rank, owner))
    return _at(found, order[owner[order].searchsorted(np.arange(value.size))])
