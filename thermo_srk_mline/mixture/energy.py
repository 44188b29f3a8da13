"""The states with P and H, P and S, T and V, or V and U.

In each, the second quantity is monotonic in one variable along the stable states. So every stable state
narrows a bracket. The feed as one phase gives the first, and Newton's method proposes the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import nan
from typing import Any, NamedTuple

from ..curve.fluid import T_MAX
from ..numerics import vectors
from ..numerics.library import Condition, Values, library
from ..numerics.task import routine
from ..numerics.vectors import chosen, constants
from . import unsplit
from .isothermal import first_split, homogeneous, settled
from .model import Feed, Mixture
from .newton import to_targets
from .properties import caloric
from .split import Split
from .stability import Trial

_P_LIMITS = 1e-280, 1e14
_MOST_TURNS = 160.0


class _End(NamedTuple):
    """One end of the bracket, with the error and U of its state. Those are NaN at a limit of the search."""

    place: Values
    error: Values
    U: Values


class _Search(NamedTuple):
    feed: Feed
    first: Values
    second: Values


def _error(model: Mixture, names: str, search: _Search, state: Split) -> tuple[Values, Values, Values]:
    """Return by how much the second quantity is missed, in a form that rises, with its rounding and U."""
    x, y = state.compositions(search.feed.z)
    phases = state.T, state.P, state.beta, state.free_x, state.free_y, x, y
    if names == "TV":
        V = state.untranslated_volume(model, x, y)
        error = 1.0 - V / (search.second + model.mean(model.c, search.feed.z))
        return error, 0.0, caloric(model, "U", *phases)
    scale = 1.0 / unsplit.unit_of(names[1], state.T)
    return (
        (caloric(model, names[1], *phases) - search.second) * scale,
        1e-12 * abs(search.second) * scale,
        0.0,
    )


def _newton(model: Mixture, names: str, search: _Search, state: Split, wanted: Condition) -> Split:
    """Return where Newton's method leads from two phases, or T = NaN."""

    def from_two(search: _Search, state: Split) -> tuple[Split]:
        state = state._replace(phases=2.0 + 0.0 * state.T)
        return (to_targets(model, search.feed.z, state, names, search.first, search.second),)

    return library(state.T).branch(
        wanted & (state.phases > 1.0), from_two, lambda _, state: (state.lost(),), search, state
    )[0]


@routine
def _begun(model: Mixture, names: str, search: _Search) -> tuple[Split, Trial]:
    """Return the likeliest state. If it is one phase, the trial is the lowest from the usual starts."""
    feed, first, second = search
    alone, boiling = (unsplit.at_V if names == "TV" else unsplit.at_P)(model, names, feed.z, first, second)
    rough, trial = first_split(model, model.isotherm(alone.T).A, feed, alone, rough=True)
    # Where the feed boils at one temperature, or as good as, the test of stability cannot tell.
    rough = chosen(
        (boiling.T == boiling.T) & library(first).negate(rough.phases + 0.0 * rough.T > 1.0), boiling, rough
    )
    found = _newton(model, names, search, rough, rough.T == rough.T)
    return chosen(found.T == found.T, found, alone), trial


def _restarted(model: Mixture, names: str, search: _Search, place: Values) -> Split:
    """Return a state from which to find the stable one at a place in the bracket."""
    if names == "VU":
        return _begun(model, "TV", _Search(search.feed, place, search.first))[0]
    T, P = (search.first, place) if names == "TV" else (place, search.first)
    return homogeneous(model, model.isotherm(T).A, search.feed.z, T, P)


def _between(names: str, turn: Values, low: _End, high: _End) -> Values:
    """Return the bracket's middle. While only one end has a state, stride out from that."""
    xp = library(low.place)
    reach = xp.exp(turn * (1.0 if names == "TV" else 0.06))
    middle = xp.sqrt(low.place) * xp.sqrt(high.place)
    middle = xp.where(low.error == low.error, middle, xp.maximum(high.place / reach, low.place))
    return xp.where(high.error == high.error, middle, xp.minimum(low.place * reach, high.place))


@routine
def _narrowed(
    model: Mixture, names: str, search: _Search, start: Split, tried: Values, earlier: Trial
) -> tuple[Split, Trial, Values]:
    """Return the state, the lowest trial phase and, for T and V, its U.

    The second quantity jumps where one pair of phases gives way to another. Inside that are three phases.
    """
    xp = library(start.T)

    def narrow(
        turn: Values,
        state: Split,
        trial: Trial,
        _: Values,
        low: _End,
        high: _End,
        search: _Search,
        tried: Values,
    ) -> tuple[Condition, Sequence[Any]]:
        tried = xp.where(turn == 1.0, tried, 0.0)
        if names == "VU":
            inner = _Search(search.feed, state.T, search.first)
            state, trial, U = _narrowed(model, "TV", inner, state, tried, trial)
            scale = 1.0 / unsplit.unit_of("U", state.T)
            error, rounding = (U - search.second) * scale, 1e-12 * abs(U) * scale
        else:
            state, trial = settled(model, model.isotherm(state.T).A, search.feed, state, tried > 0.0, trial)
            error, rounding, U = _error(model, names, search, state)
        here, above = _End(state.P if names == "TV" else state.T, error, U + 0.0 * error), error > 0.0
        low, high = chosen(above, low, here), chosen(above, here, high)
        width, met = high.place / low.place - 1.0, abs(error) < 2e-11 + rounding
        closed = xp.negate(met) & (
            (width < 4e-15) | ((width < 1e-7) & (state.phases > 1.0) & (abs(error) > 1e-4))
        )
        # Some alpha functions make a small jump of their own, at a component's Tc.
        at_Tc = vectors.largest(-abs(constants(model.Tc, state.T) - state.T)) > -1e-3 * state.T
        met = met | (closed & (abs(error) < xp.where(at_Tc, 1e-5, 5e-10)))
        three = closed & xp.negate(met) & (low.error < high.error) & (state.phases > 1.0)
        U = xp.where(three, low.U + (high.U - low.U) * low.error / (low.error - high.error + 1e-300), U)
        done = met | closed | (error != error) | (turn >= _MOST_TURNS)
        last = state._replace(phases=xp.where(three, 3.0, state.phases)).only_if(met | three)

        def onward(state: Split, _: Split, low: _End, high: _End, search: _Search) -> tuple[Split]:
            found = _newton(
                model, names, search, state, (state.T > 0.0) & ((turn < 6.0) | (turn % 3.0 == 0.0))
            )
            place = (found.P if names == "TV" else found.T) + 0.0 * found.T
            return xp.branch(
                (place > low.place * (1.0 - 1e-13)) & (place < high.place * (1.0 + 1e-13)),
                lambda found, *_: (found,),
                lambda _, low, high, search: (
                    _restarted(model, names, search, _between(names, turn, low, high)),
                ),
                *(found, low, high, search),
            )

        (state,) = xp.branch(done, lambda _, last, *__: (last,), onward, state, last, low, high, search)
        return done, (state, trial, U, low, high, search, tried)

    unknown, limits = nan + start.T, _P_LIMITS if names == "TV" else (model.T_min, T_MAX)
    low, high = (_End(limit + 0.0 * start.T, unknown, unknown) for limit in limits)
    state, trial, U = xp.repeat(narrow, (start, earlier, unknown, low, high, search, tried), 3)
    return state, trial, U


def search(model: Mixture, names: str, feed: Feed, first: Values, second: Values) -> tuple[Split, Trial]:
    """Return the stable state with the two quantities `names`, or T = NaN, and the lowest trial phase."""
    given = _Search(feed, first, second)
    if names == "VU":
        start, trial = _begun(model, "TV", _Search(feed, unsplit.T_at_V(model, feed.z, first, second), first))
        found = _newton(model, names, given, start, start.T == start.T)
        start = chosen(found.T == found.T, found, start)
    else:
        start, trial = _begun(model, names, given)
    # The usual starts have been tried on one phase that stayed whole.
    tried = library(first).where((start.phases == 1.0) & (trial.tpd >= 0.0), 1.0, 0.0)
    return _narrowed(model, names, given, start, tried, trial)[:2]
