"""What a back end can run: each search, with the checks on its answer and the names of its phases."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import inf, nan
from typing import Any

from ..numerics.library import Condition, Values, library
from ..numerics.task import Task
from ..numerics.vectors import Vector, constants, dot
from ..surface.base import LEAST_FREE, LIQUID, VAPOUR
from . import energy, fraction, isothermal, line, scan
from .model import Mixture, feed_of
from .phase import thetas_of
from .properties import LL, NONE, THIRD_PHASE, VL, Found, L, V
from .split import Split
from .stability import Trial

PAIRS = frozenset({("T", "P"), ("P", "H"), ("P", "S"), ("T", "V"), ("V", "U"), ("T", "VF"), ("P", "VF")})
_FOUND = len(Found._fields)


def _is_liquid(model: Mixture, T: Values, x: Vector, free: Values, otherwise: Condition) -> Condition:
    """Tell whether a phase is on the dense side of a cubic that has two, or if it has one, `otherwise`."""
    xp, family = library(T), model.family
    dense = free < family.x_c - 1.0
    (theta,) = xp.branch(dense, lambda x, T: thetas_of(model, x, T)[:1], lambda _, T: (0.0 * T,), x, T)
    return (dense & (theta > family.theta_c)) | (otherwise & xp.negate(theta > family.theta_c))


def _is_near_bubble(model: Mixture, z: Vector, state: Split, trial: Trial) -> Condition:
    """Tell whether the phase about to form is lighter. If there is none, go by Li's critical temperature."""
    xp, packing = library(state.T), 1.0 / (1.0 + state.free_x)
    Tc = dot(z, constants(model.b, state.T) * constants(model.Tc, state.T) + 0.0 * z) / model.mean(model.b, z)
    near = trial.tpd < 0.1
    return (near & (trial.packing < packing)) | (
        xp.negate(near) & (state.T < Tc) & (packing * model.family.x_c > 1.0)
    )


def _found(model: Mixture, z: Vector, state: Split, trial: Trial | None = None) -> Found:
    """Return the state as results hold it, or NaN for what is none."""
    xp, alone, (x, y) = library(state.T), state.phases == 1.0, state.compositions(z)
    volume = state.untranslated_volume(model, x, y) - model.mean(model.c, z)
    near_bubble = alone & _is_near_bubble(model, z, state, trial) if trial else alone
    liquid = _is_liquid(model, state.T, y, state.free_y, near_bubble)
    kind = xp.where(liquid, LL, VL) + xp.where(state.phases == 3.0, THIRD_PHASE, 0.0)
    kind = xp.where(alone, xp.where(liquid, L, V), kind)
    quality = xp.where(alone, xp.where(liquid, LIQUID, VAPOUR), xp.minimum(state.beta, 1.0))
    real = (state.T >= model.T_min) & (state.P > 0.0) & (state.free_x > LEAST_FREE) & (volume > 0.0)
    real = real & (state.P * volume < inf)
    missing = xp.where(real, 0.0, nan)
    numbers = (each + missing for each in (state.T, state.P, volume, quality))
    return Found(*numbers, xp.where(real, kind, NONE), state.free_x, state.free_y, x + missing, y + missing)


def _guarded(valid: Condition, search: Any, z: Vector, *given: Values) -> Found:
    """Spare the `search` what cannot be a state."""

    def nothing(z: Vector, first: Values, *_: Values) -> tuple[Found]:
        gap = nan * first
        return (Found(gap, gap, gap, gap, NONE, gap, gap, z * nan, z * nan),)

    return library(given[0]).branch(
        valid & (dot(z, z) > 0.0), lambda *all: (search(*all),), nothing, z, *given
    )[0]


def _is_valid(model: Mixture, pair: tuple[str, str], first: Values, second: Values) -> Condition:
    valid = (first >= model.T_min if pair[0] == "T" else first > 0.0) & (first < inf) & (abs(second) < inf)
    if pair[1] == "VF":
        return valid & (second >= 0.0) & (second <= 1.0)
    return valid & (second > 0.0) if pair[1] in "PV" else valid


@cache
def task_for(pair: tuple[str, str]) -> Task:
    """Return the task that gives the stable state from a pair and the feed.

    With VF it gives only a state that is plainly the default. `thorough_task` is for the others.
    """

    def formula(model: Mixture, first: Values, second: Values, z: Vector) -> Found:
        def search(z: Vector, first: Values, second: Values) -> Found:
            if pair[1] == "VF":
                return _found(model, z, fraction.direct(model, pair[0], feed_of(z), first, second))
            if pair[1] == "P":
                return _found(model, z, *isothermal.flash(model, feed_of(z), first, second))
            state, trial = energy.search(model, "".join(pair), feed_of(z), first, second)
            state = state if pair[0] == "V" else fraction.exactly(state, pair[0], first)
            return _found(
                model, z, state if pair[1] == "V" else state._replace(T=model.inside(state.T)), trial
            )

        return _guarded(_is_valid(model, pair, first, second), search, z, first, second)

    return Task(f"mixture {' '.join(pair)}", formula, 3, _FOUND, 400, 1, 2)


@cache
def thorough_task(fixed: str) -> Task:
    """Return the task for the first state with a VF beyond a bound, in the order of `fraction.nearer`."""

    def formula(model: Mixture, value: Values, VF: Values, sense: Values, bound: Values, z: Vector) -> Found:
        def elsewhere(best: Split, z: Vector, *given: Values) -> Sequence[Split]:
            return (fraction.nearer(fixed, best, scan.scan(model, fixed, feed_of(z), *given), *given[2:]),)

        def search(z: Vector, *given: Values) -> Found:
            best, whole = line.walk(model, fixed, feed_of(z), *given)
            (best,) = library(value).branch(whole > 0.0, lambda best, *_: (best,), elsewhere, best, z, *given)
            return _found(model, z, best)

        return _guarded(_is_valid(model, (fixed, "VF"), value, VF), search, z, value, VF, sense, bound)

    return Task(f"mixture {fixed} VF in order", formula, 5, _FOUND, 4000, 1, 2)
