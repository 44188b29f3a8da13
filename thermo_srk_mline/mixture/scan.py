"""The last resort for a given VF: flashes along the isotherm or the isobar, until they pass that VF."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..numerics import vectors
from ..numerics.library import Condition, Values, library
from ..numerics.vectors import chosen, constants
from .fraction import at_value, by_wilson, nearer, with_fraction
from .isothermal import flash, is_stable
from .line import P_MOST
from .model import Feed, Mixture
from .split import Split

#: The steps in ln T and ln P, and the share of one to which a change of region is then narrowed.
_STEPS, _NARROW = {"T": 0.15, "P": 0.02}, 1e-4
_MOST_TURNS = 1500.0


class _Goal(NamedTuple):
    feed: Feed
    value: Values
    VF: Values
    sense: Values
    bound: Values
    #: The logarithm of the T or P at which the scan ends.
    end: Values


def _region(model: Mixture, state: Split, VF: Values) -> Values:
    """Number the regions: liquid, two phases with less than `VF` and with more, and gas."""
    where = library(VF).where
    alone = where(state.free_x < model.family.x_c - 1.0, 0.0, 3.0)
    return where(state.phases == 1.0, alone, where(state.beta < VF, 1.0, 2.0))


def _limits(model: Mixture, fixed: str, feed: Feed, value: Values) -> tuple[Values, Values]:
    """Return the least and the greatest P or T at which there may be two phases that are worth finding."""
    xp = library(value)
    if fixed == "T":
        P_dew = by_wilson(model, "T", feed.z, value, 1.0 + 0.0 * value)[1]
        return 1e-6 * xp.where(P_dew == P_dew, P_dew, 1e-30), P_MOST + 0.0 * value
    T_bubble = by_wilson(model, "P", feed.z, xp.minimum(value, 1e5), 0.0 * value)[0]
    hottest = vectors.largest(constants(model.Tc, value) + 0.0 * feed.z)
    return xp.maximum(0.5 * xp.where(T_bubble == T_bubble, T_bubble, 0.0), model.T_min), 1.5 * hottest


def scan(
    model: Mixture, fixed: str, feed: Feed, value: Values, VF: Values, sense: Values, bound: Values
) -> Split:
    """Return the first state with this `VF` and `value` of T or P, in the order of `nearer`, or T = NaN."""
    xp, step = library(value), _STEPS[fixed]

    def place_of(state: Split) -> Values:
        return xp.log(state.P if fixed == "T" else state.T)

    def flashed(goal: _Goal, place: Values) -> Split:
        T, P = (goal.value, xp.exp(place)) if fixed == "T" else (xp.exp(place), goal.value)
        state = flash(model, goal.feed, T, P)[0]
        return state._replace(T=T, P=P, phases=xp.where(state.T == state.T, state.phases, 1.0))

    def crossing(best: Split, start: Split, goal: _Goal) -> tuple[Split]:
        state = at_value(model, fixed, goal.feed.z, with_fraction(start, goal.VF), goal.value)[0]
        state = state.only_if((state.gap() > 0.0) & (abs(place_of(state) - place_of(start)) < step))
        (stable,) = xp.branch(
            state.T == state.T,
            lambda *given: (xp.where(is_stable(model, *given), 1.0, 0.0),),
            lambda _, state: (0.0 * state.alpha,),
            *(goal.feed, state),
        )
        return (nearer(fixed, best, state._replace(phases=3.0 - stable), goal.sense, goal.bound),)

    def onward(
        turn: Values, best: Split, near: Split, far: Split, goal: _Goal
    ) -> tuple[Condition, Sequence[Any]]:
        """`far` is in another region than `near`, or else the same state."""
        first, last = place_of(near), place_of(far)
        state = flashed(goal, xp.where(first == last, first + goal.sense * step, 0.5 * (first + last)))
        same = _region(model, state, goal.VF) == _region(model, near, goal.VF)
        near, far = chosen(same, state, near), chosen(same & (first != last), far, state)
        width = abs(place_of(far) - place_of(near))
        located = (width > 0.0) & (width < _NARROW * step)
        start = chosen((near.phases == 1.0) | ((far.phases == 2.0) & (near.phases == 3.0)), far, near)
        (best,) = xp.branch(
            located & (start.phases > 1.0), crossing, lambda best, *_: (best,), best, start, goal
        )
        near = chosen(located, far, near)
        over = xp.negate(goal.sense * (goal.end - place_of(near)) > 0.0) | (turn >= _MOST_TURNS)
        return over | ((best.T == best.T) & (best.phases == 2.0)), (best, near, far, goal)

    low, high = _limits(model, fixed, feed, value)
    begin = xp.where(sense > 0.0, xp.maximum(low, bound), xp.minimum(high, bound))
    goal = _Goal(feed, value, VF, sense, bound, xp.log(xp.where(sense > 0.0, high, low)))
    start = flashed(goal, xp.log(begin))
    return xp.repeat(onward, (start.lost(), start, start, goal), 1)[0]
