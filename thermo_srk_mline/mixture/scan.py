"""The last resort for a given VF: flashes along the isotherm or the isobar, to find where they pass it."""

from __future__ import annotations

from math import log
from typing import Any

import numpy as np

from ..numerics.library import Array
from .by_mass import ByMass
from .fraction import by_wilson
from .line import P_MOST
from .model import Mixture
from .properties import VL, Found
from .tasks import from_state_task, run, task_for

#: The points of the first grid. Then each doubtful stretch is cut into `_PARTS`, up to `_LEVELS` times.
_GRID, _PARTS, _LEVELS = 120, 6, 5


def _grid(model: Mixture, fixed: str, value: Array, z: Array) -> Array:
    """Return a row of ln P or ln T for each point, wherever two phases may be worth finding."""
    if fixed == "T":
        P_dew = by_wilson(model, "T", z, value, np.ones_like(value))[1]
        low = np.log(np.fmin(1e-8 * np.nan_to_num(np.asarray(P_dew), nan=1e-30), 1e3))
        high = np.broadcast_to(np.linspace(log(1e5), log(P_MOST), _GRID - 20), (value.size, _GRID - 20))
        return np.hstack([np.linspace(low, log(1e5), 20, endpoint=False, axis=1), high])
    T_bubble = by_wilson(model, "P", z, np.minimum(value, 1e5), np.zeros_like(value))[0]
    low = np.log(np.fmax(0.5 * np.asarray(T_bubble), 1.001 * model.T_min))
    return np.linspace(low, log(1.5 * model.Tc.max()), _GRID, axis=1)


def _doubtful(model: Mixture, owner: Any, miss: Any, found: Any) -> tuple[Any, Any]:
    """Tell which stretches lead from one region to another, and which may hide a turn that reaches the VF."""
    region = np.where(found.kind >= VL, miss > 0.0, 2 + (found.free_x < model.family.x_c - 1.0))
    same = owner[1:] == owner[:-1]
    changes = same & (region[1:] != region[:-1])
    size = np.where(found.kind >= VL, abs(miss), np.nan)
    before, here, after = size[:-2], size[1:-1], size[2:]
    turns = ~(before < here) & ~(after < here) & (np.fmax(before, after) > 1.25 * here) & same[1:] & same[:-1]
    # Where one pair of phases gives way to another, VF jumps.
    changes |= same & (np.minimum(found.kind[1:], found.kind[:-1]) >= VL) & (np.diff(found.kind) != 0.0)
    return changes, changes | np.append(turns, False) | np.append(False, turns)


def scan(model: Mixture, fixed: str, backend: str, value: Array, VF: Array, z: Array) -> tuple[Any, Any]:
    """Return all the states that are found, stable or not, and which of the points each belongs to."""
    by_moles = model.by_moles if isinstance(model, ByMass) else model

    def flashed(owner: Any, place: Array) -> Any:
        given = (value[owner], np.exp(place)) if fixed == "T" else (np.exp(place), value[owner])
        return run(task_for(("T", "P")), by_moles, backend, *given, z[:, owner])

    with np.errstate(all="ignore"):
        owner, place = np.repeat(np.arange(value.size), _GRID), _grid(by_moles, fixed, value, z).ravel()
    found: Any = Found(*flashed(owner, place))
    for level in range(_LEVELS + 1):
        with np.errstate(all="ignore"):
            miss = model.fraction(found.quality, found.x, found.y) - VF[owner]
        changes, doubtful = _doubtful(model, owner, miss, found)
        left = np.flatnonzero(doubtful)
        if level == _LEVELS or not left.size:
            break
        between = np.linspace(place[left], place[left + 1], _PARTS, endpoint=False, axis=1)[:, 1:].ravel()
        left = np.repeat(left, _PARTS - 1)
        more = flashed(owner[left], between)
        found = Found(*(np.insert(old, left + 1, new, -1) for old, new in zip(found, more, strict=True)))
        owner, place = np.insert(owner, left + 1, owner[left]), np.insert(place, left + 1, between)
    ends = np.flatnonzero((np.append(changes, False) | np.append(False, changes)) & (found.kind >= VL))
    starts = (each[..., ends] for each in (found.T, found.P, VF[owner], *found[5:], z[:, owner]))
    return owner[ends], Found(*run(from_state_task(fixed), model, backend, *starts))
