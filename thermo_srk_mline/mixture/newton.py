"""Newton's method on two phases, for any two specifications.

The phases' amounts and volumes are unknowns beside ln K, T and P. So a narrow-boiling mixture, an azeotrope
and a feed of one component are no harder than any other. What it finds is not yet proved stable.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from fluids.constants import R

from ..numerics.library import Condition, Values, library
from ..numerics.task import routine
from ..numerics.vectors import Vector, chosen, dot, largest
from .by_mass import ByMass
from .linear import Linear, Pair, Side, cross, slope, zero_of
from .model import Mixture
from .phase import mixing_entropy
from .split import Balance, Split, ratios

_MOST_TURNS = 40.0
#: The equations are met, or the step that is then taken leaves about its own square.
_MET, _LAST_STEP = 3e-13, 1e-7


class Heading(NamedTuple):
    """A direction in ln T, ln P and `Split.gap`."""

    T: Values
    P: Values
    gap: Values

    def dot(self, other: Sequence[Values]) -> Values:
        return self.T * other[0] + self.P * other[1] + self.gap * other[2]


def place_of(state: Split) -> Heading:
    xp = library(state.T)
    return Heading(xp.log(state.T), xp.log(state.P), state.gap())


def _pair(model: Mixture, z: Vector, state: Split, held: bool = False) -> tuple[Pair, Balance]:
    isotherm, balance = model.isotherm(state.T), Balance(z, ratios(state.ln_K), state.alpha, state.beta)
    x = Side(model, isotherm, state.P, balance.x, state.free_x)
    y = Side(model, isotherm, state.P, balance.y, state.free_y)
    return Pair(model, isotherm.A, state.alpha, state.beta, x, y, balance.shares(), state.ln_K, held), balance


def _condition(model: Mixture, z: Vector, state: Split, pair: Pair, name: str, target: Values) -> Linear:
    """Return what is zero where the property `name` has its `target`."""
    xp, T, P = library(target), state.T, state.P
    if name in "TP":
        now = xp.log((T if name == "T" else P) / target)
        return Linear(now, 0.0, 1.0, 0.0) if name == "T" else Linear(now, 0.0, 0.0, 1.0)
    x, y = pair.x, pair.y
    amounts = state.alpha * x.total, state.beta * y.total
    if name == "V":
        c = model.mean(model.c, z)
        V = amounts[0] * x.mixed.b * x.phase.x + amounts[1] * y.mixed.b * y.phase.x
        return pair.change(name).times(R * T / (P * V)).plus((xp.log(V / (target + c)), 0.0, 0.0, 0.0))
    value, Cp = model.ideal_gas(name, T, z)
    for amount, side in zip(amounts, (x, y), strict=True):
        mixing = mixing_entropy(side.mixed.x) if name == "S" else 0.0
        value = value + amount * (side.phase.residual(name) + mixing)
    return pair.change(name).plus(((value - target) / (R if name == "S" else R * T), 0.0, Cp / R, 0.0))


def _advanced(
    state: Split,
    pair: Pair,
    balance: Balance,
    step: Sequence[Values],
    frees: Sequence[Linear],
    least: Values = 0.0,
) -> tuple[Split, Values]:
    """Return the state after a `step` or a safe part of it, and the whole step's size, or `least`."""
    xp, d_ln_K = library(state.T), pair.d_ln_K(step)
    d_x, d_y = (each.after(step) for each in frees)
    moved = xp.sqrt(dot(balance.x + balance.y, d_ln_K * d_ln_K))
    # A gas follows ln P closely, so only a liquid's volume sets a limit.
    swollen = xp.maximum(
        abs(d_x) * (0.4 + 1.0 / (1.0 + state.free_x)), abs(d_y) * (0.4 + 1.0 / (1.0 + state.free_y))
    )
    size = xp.maximum(xp.maximum(10.0 * abs(step[1]), 0.4 * abs(step[2])), xp.maximum(0.5 * moved, swollen))
    size = xp.maximum(size, least)
    share = 1.0 / xp.maximum(size, 1.0)
    d_beta = share * step[0]
    onward = Split(
        state.T / (1.0 - share * step[1]),  # ln K is nearly linear in 1/T.
        state.P * xp.exp(share * step[2]),
        state.phases,
        state.alpha - d_beta,
        state.beta + d_beta,
        state.free_x * xp.exp(share * d_x),
        state.free_y * xp.exp(share * d_y),
        state.ln_K + d_ln_K * share,
    )
    return onward, size + 0.01 * largest(abs(d_ln_K))


def _ended(
    turn: Values, state: Split, onward: Split, pair: Pair, miss: Values, size: Values
) -> tuple[Condition, Split]:
    """Tell whether the search is over, and return its next state. That has T = NaN if it has failed."""
    xp = library(state.T)
    met = pair.miss + miss < _MET * xp.maximum(turn * turn / 36.0, 1.0)
    state = chosen(met, state, onward)
    done = met | (size < _LAST_STEP)
    # Two phases that are the same meet all the equations too.
    distinct = abs(state.gap()) + largest(abs(state.ln_K)) > 1e-5
    sound = (
        distinct
        & (size == size)
        & xp.negate(done & ((pair.x.curvature.K <= 0.0) | (pair.y.curvature.K <= 0.0)))
    )
    going = sound & xp.negate(done) & (turn < _MOST_TURNS)
    return xp.negate(going), state.only_if(going | (done & sound))


@routine
def to_targets(model: Mixture, z: Vector, start: Split, names: str, first: Values, second: Values) -> Split:
    """Return two phases in equilibrium with two properties such as "PH", or T = NaN."""
    xp = library(first)

    def improve(
        turn: Values, state: Split, z: Vector, first: Values, second: Values
    ) -> tuple[Condition, Sequence[Any]]:
        pair, balance = _pair(model, z, state)
        fixed = _condition(model, z, state, pair, names[0], first)
        sought = _condition(model, z, state, pair, names[1], second)
        d_beta = zero_of(pair.balance, fixed, sought)[0]
        # The second specification gives way, where it would use up a phase.
        allowed = xp.minimum(xp.maximum(d_beta, -0.95 * state.beta), 0.95 * state.alpha)
        held = Linear(-allowed, 1.0, 0.0, 0.0)
        step = zero_of(pair.balance, fixed, chosen(allowed == d_beta, sought, held))
        onward, size = _advanced(state, pair, balance, (allowed, *step[1:]), pair.d_ln_frees())
        size = (
            size
            + abs(d_beta) * (1.0 + largest(abs(balance.shares().h)))
            + xp.where(allowed == d_beta, 0.0, 1.0)
        )
        done, state = _ended(turn, state, onward, pair, abs(fixed.now) + abs(sought.now), size)
        return done, (state, z, first, second)

    return xp.repeat(improve, (start, z, first, second), 1)[0].ordered()


@routine
def along_fraction(
    model: Mixture, z: Vector, start: Split, VF: Values, normal: Heading, height: Values
) -> tuple[Split, Heading]:
    """Move two phases that have a `VF` to where `normal` · `place_of` is `height`.

    Return the state, or T = NaN, and the direction of the line of such states, in either sense.
    """
    xp = library(height)

    def improve(
        turn: Values, state: Split, _: Heading, z: Vector, VF: Values, normal: Heading, height: Values
    ) -> tuple[Condition, Sequence[Any]]:
        pair, balance = _pair(model, z, state, held=not isinstance(model, ByMass))
        frees = pair.d_ln_frees()
        gap, miss = frees[1].plus(frees[0], -1.0), normal.dot(place_of(state)) - height
        plane = Linear(miss, 0.0, normal.T, normal.P).plus(gap, normal.gap)
        if isinstance(model, ByMass):
            held, scale = model.excess(VF, pair), 1.0 / (state.alpha * state.beta + 1e-300)
            step, miss = zero_of(pair.balance, held, plane), abs(miss) + abs(held.now) * scale
            onward, size = _advanced(state, pair, balance, step, frees, 1.5 * abs(step[0]) * scale)
        else:
            held = Linear(0.0, 1.0, 0.0, 0.0)
            onward, size = _advanced(
                state, pair, balance, (0.0, *zero_of(pair.balance, held, plane)[1:]), frees
            )
        done, state = _ended(turn, state, onward, pair, abs(miss), size)
        direction = cross(pair.balance, held)
        return done, (state, Heading(*direction[1:], slope(gap, direction)), z, VF, normal, height)

    state, heading = xp.repeat(improve, (start, place_of(start), z, VF, normal, height), 2)
    return state, heading
