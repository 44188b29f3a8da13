"""A walk along the line of one VF, from low pressure to the critical point, where all such lines end.

The place on it is measured in ln T, ln P and `Split.gap`. The last keeps the walk from the trivial solution,
and from stalling at the sharp tip of a narrow envelope.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..numerics.library import Condition, Values, library
from ..numerics.task import routine
from ..numerics.vectors import Vector, chosen, largest
from .by_mass import ByMass
from .fraction import by_wilson, exactly, from_wilson, nearer
from .isothermal import is_stable
from .model import Feed, Mixture
from .newton import Heading, along_fraction, place_of
from .split import Split
from .tip import GAPS, Tip, scale_for

#: A change in ln T counts this many times as much as one in ln P.
T_WEIGHT = 10.0
#: The walk is at the critical point once the gap is this small, and gives up above this pressure, [Pa]
LEAST_GAP, P_MOST = 2e-3, 2e9
#: With a smaller gap, the states on the way are too close together to be worth a test of stability each.
_LAST_TESTED = 0.1
_MOST_TURNS = 500.0


def weighted(heading: Heading) -> Heading:
    """Return the normal of the planes across a line that has this heading."""
    return heading._replace(T=heading.T * (T_WEIGHT * T_WEIGHT))


def unit(heading: Heading, like: Heading) -> Heading:
    """Return the heading with a length of 1, in the sense of `like`."""
    xp, normal = library(heading.T), weighted(heading)
    scale = xp.where(normal.dot(like) < 0.0, -1.0, 1.0) / xp.sqrt(normal.dot(heading))
    return Heading(*(each * scale for each in heading))


def rising(heading: Heading) -> Heading:
    return unit(heading, Heading(0.0, 1.0, 0.0))


def stride(state: Split, heading: Heading) -> Values:
    """Return the longest step that is safe. It stops short of the critical point."""
    xp, gap = library(state.T), state.gap()
    return xp.minimum(0.3 + 0.15 * gap, 0.7 * gap / xp.maximum(-heading.gap, 1e-9))


def moved(
    model: Mixture, z: Vector, VF: Values, state: Split, heading: Heading, normal: Heading, length: Values
) -> tuple[Split, Heading]:
    """Go a `length` along the line, to a plane with this `normal`. T is NaN if it leaves the line."""
    start = place_of(state)
    found, onward = along_fraction(
        model, z, state, VF, normal, normal.dot(start) + length * normal.dot(heading)
    )
    onward = unit(onward, heading)
    off = Heading(
        *(
            end - begin - length * part
            for end, begin, part in zip(place_of(found), start, heading, strict=True)
        )
    )
    straight = (weighted(onward).dot(heading) > 0.85) & (
        weighted(off).dot(off) < 0.1 * length * length + 1e-8
    )
    return found.only_if(straight & (found.gap() > 0.0)), onward


@routine
def low_end(model: Mixture, z: Vector, P: Values, VF: Values) -> tuple[Split, Heading]:
    state, heading = from_wilson(model, "P", z, P, VF)
    return state, rising(heading)


class _Goal(NamedTuple):
    feed: Feed
    value: Values
    VF: Values
    sense: Values
    bound: Values


class _Pace(NamedTuple):
    #: The share of `stride` to take, which falls after a failure.
    share: Values
    #: 1 if the line is above the goal's value until it next meets that, and else −1.
    side: Values
    #: 1 just after it has met the value.
    fresh: Values


def _stability(model: Mixture, feed: Feed, state: Split, answer: Condition, passing: Condition) -> Values:
    """Return 0 where an `answer` is not stable, or a quicker search finds that a `passing` state is not."""
    xp = library(state.T)
    return xp.branch(
        answer | passing,
        lambda *given: (xp.where(is_stable(model, *given), 1.0, 0.0),),
        lambda *_: (1.0,),
        *(feed, state, answer),
    )[0]


def walk(
    model: Mixture, fixed: str, feed: Feed, value: Values, VF: Values, sense: Values, bound: Values
) -> tuple[Split, Values]:
    """Return the line's first state with a `value` of T or P, in the order of `nearer`, or T = NaN.

    Return 1 too if the line is whole, and stable all the way. If not, other lines have this VF.
    """
    xp, axis, weight = library(value), "TP".index(fixed), T_WEIGHT if fixed == "T" else 1.0
    across = Heading(1.0, 0.0, 0.0) if fixed == "T" else Heading(0.0, 1.0, 0.0)

    def onward(
        turn: Values, best: Split, whole: Values, state: Split, heading: Heading, pace: _Pace, goal: _Goal
    ) -> tuple[Condition, Sequence[Any]]:
        miss, most = xp.log(state[axis] / goal.value), pace.share * stride(state, heading)
        distance = -miss / (heading[axis] + 1e-100)
        # Newton's steps lead to the value from the near side, so a summit that just reaches it is not missed.
        passed = (pace.fresh == 0.0) & (miss * pace.side < 0.0)
        aimed = (pace.fresh == 0.0) & (abs(distance) < most) & ((distance < 0.0) ^ xp.negate(passed))
        length = xp.where(aimed, distance, xp.where(passed, -0.5 * most, most))
        landing = aimed & (abs(distance) < 0.1 * weight * abs(heading[axis]) / xp.minimum(state.gap(), 1.0))
        normal = Heading(*(xp.where(landing, *pair) for pair in zip(across, weighted(heading), strict=True)))
        found, ahead = moved(model, goal.feed.z, goal.VF, state, heading, normal, length)
        taken = found.T == found.T
        state, heading = chosen(taken, found, state), chosen(taken, ahead, heading)
        met = taken & (abs(state[axis] / goal.value - 1.0) < 5e-13)
        stable = _stability(
            model, goal.feed, state, met, taken & (whole > 0.0) & (state.gap() > _LAST_TESTED)
        )
        answer = exactly(state, fixed, goal.value)._replace(phases=3.0 - stable).only_if(met)
        pace = _Pace(
            xp.where(
                taken,
                xp.minimum(2.0 * pace.share, 1.0),
                0.25 * xp.minimum(pace.share, pace.share * abs(length) / most + 1e-9),
            ),
            xp.where(met, xp.where(heading[axis] > 0.0, 1.0, -1.0), pace.side),
            xp.where(met, 1.0, xp.where(taken, 0.0, pace.fresh)),
        )
        miss, gap, slope = xp.log(state[axis] / goal.value), state.gap(), weight * abs(heading[axis])
        behind = xp.negate(met) & (miss * pace.side < 0.0)
        ahead_soon = xp.negate(met) & (abs(miss * heading.gap) < -2.0 * pace.side * heading[axis] * gap)
        # A line that may yet turn, as at the sharp tip of a narrow envelope, is followed further.
        close = gap < GAPS[0] * scale_for(goal.feed.z, state)
        steady = close & (heading.gap < 0.0) & (slope > 2.0 * gap) & xp.negate(behind)
        arrived = steady | ((gap < LEAST_GAP) & xp.negate(behind | ahead_soon)) | (gap < 1e-5)
        (answer,) = xp.branch(steady & ahead_soon, in_tip, lambda answer, *_: (answer,), answer, state, goal)
        broken = (pace.share < 1e-5) | (state.P > P_MOST) | (state.T < model.T_min) | (turn >= _MOST_TURNS)
        # Two unlike phases may have the same V/b too.
        whole = xp.where(broken | (arrived & (largest(abs(state.ln_K)) > 2.0)), 0.0, whole * stable)
        best = nearer(fixed, best, answer, goal.sense, goal.bound)
        return arrived | broken, (best, whole, state, heading, pace, goal)

    def in_tip(_: Split, state: Split, goal: _Goal) -> tuple[Split]:
        tip = Tip(model, goal.feed.z, state, goal.VF, scale_for(goal.feed.z, state))
        state = exactly(tip.with_value(axis, goal.value), fixed, goal.value)
        return (
            state._replace(
                phases=3.0 - _stability(model, goal.feed, state, state.T == state.T, state.T < 0.0)
            ),
        )

    def from_start(state: Split, heading: Heading, goal: _Goal) -> Sequence[Any]:
        one = 1.0 + 0.0 * state.T
        pace = _Pace(one, xp.where(state[axis] > goal.value, one, -one), 0.0 * one)
        return xp.repeat(onward, (state.lost(), one, state, heading, pace, goal), 2)

    P_near = by_wilson(model, fixed, feed.z, value, VF)[1]
    if fixed == "T" and isinstance(model, ByMass):
        P_near = P_near * model.least_ratio
    P_low = xp.minimum(0.3 * model.mean(model.Pc, feed.z), xp.where(P_near == P_near, 0.3 * P_near, 1e5))
    state, heading = low_end(model, feed.z, P_low, VF)
    best, whole = xp.branch(
        state.T == state.T,
        from_start,
        lambda state, *_: (state, 0.0 * state.alpha),
        state,
        heading,
        _Goal(feed, value, VF, sense, bound),
    )
    return best, whole
