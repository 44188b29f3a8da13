"""The flash at T and P: lower the Gibbs energy until no trial phase lies below the tangent plane.

The descent is Michelsen's (The isothermal flash problem. Part II. Phase-split calculation, 1982).
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, nan
from typing import Any, NamedTuple

from fluids.constants import R

from ..numerics import vectors
from ..numerics.library import Condition, Values, library
from ..numerics.task import routine
from ..numerics.vectors import Vector, chosen, dot, largest
from .cubic import STABLE
from .model import Feed, Mixture, logarithms
from .phase import Jacobian, Mixed, at_pressure, at_volume, curvature, curvature_times, side_of
from .split import Balance, Shares, Split, amount_ratio, one_phase, ratios
from .stability import FAR, Plane, Trial, among_others, among_usual, is_below

#: How far a trial phase must lie below the plane of one phase, and of two, whose fugacities differ a little.
_BELOW_ONE, _BELOW_TWO = 1e-11, 1e-9
#: The rounding in G/RT.
_NOISE = 2e-13
_SUBSTITUTIONS, _MOST_TURNS, _MOST_ATTEMPTS = 2.0, 200.0, 8.0


class _Problem(NamedTuple):
    """What stays the same while two phases descend. `G0` is Σ z_i (ln z_i − ln f_i) of the state to beat."""

    A: Vector
    P_RT: Values
    z: Vector
    G0: Values


class _Step(NamedTuple):
    """A change in β and ln K. That in β is NaN for a substitution, after which Rachford-Rice gives β."""

    beta: Values
    ln_K: Vector


def _amounts(z: Vector, K: Vector, alpha: Values, beta: Values) -> tuple[Values, Values, Condition]:
    """Return α and β by Rachford-Rice, and whether the feed is between the phases at all."""
    xp = library(beta)
    ratio = amount_ratio(z, K, xp.minimum(xp.maximum(beta, 1e-30) / (alpha + 1e-30), 1e30))
    between = ratio == ratio
    ratio = xp.where(between, ratio, xp.where(dot(z, K) > 1.0, 1e30, 1e-30))
    return 1.0 / (1.0 + ratio), ratio / (1.0 + ratio), between


def _newton_step(
    model: Mixture, A: Vector, state: Split, x: Mixed, y: Mixed, shares: Shares, miss: Vector
) -> tuple[_Step]:
    """Return Newton's step for the Gibbs energy, or a substitution if that leads uphill."""
    xp, (s, h), alpha, beta = library(state.T), shares, state.alpha, state.beta
    of_x, of_y = curvature(model, A, x), curvature(model, A, y)
    jacobian = Jacobian(model, A, s, [(beta, of_x), (alpha, of_y)], True)
    # Two formulas for the effect of β. The first holds even if pivots were changed, but needs both phases.
    ample = alpha * beta > 1e-5
    (cause,) = xp.branch(
        ample,
        lambda *given: (1.0 + 0.0 * given[0],),
        lambda A, of_x, of_y, xh, yh: (
            curvature_times(model, A, of_y, yh) - curvature_times(model, A, of_x, xh),
        ),
        *(A, of_x, of_y, x.x * h, y.x * h),
    )
    plain = jacobian.solve(-miss)
    per_beta = (jacobian.solve(cause) - xp.where(ample, 1.0, 0.0)) / xp.where(ample, alpha * beta, 1.0)
    unlike, drive = dot(y.x - x.x, h), dot(s, plain)
    bend = unlike - dot(s, per_beta)
    # Where the energy is not convex, this is the step for a Hessian with that curvature turned over.
    step = plain + per_beta * xp.quotient(drive, abs(bend), 0.0) - xp.where(bend < 0.0, 2.0 * drive, 0.0)
    d_beta = xp.quotient(dot(s, step), unlike, 0.0)
    downhill = dot(miss * s, step * (alpha * beta) + d_beta) < 1e-20
    reach = xp.maximum(0.5 * largest(abs(step)), 1.1 * abs(d_beta) / xp.where(d_beta > 0.0, alpha, beta))
    share = 1.0 / xp.maximum(reach, 1.0)
    return (_Step(xp.where(downhill, d_beta * share, nan), xp.where(downhill, step * share, -miss)),)


@routine
def _descend(
    model: Mixture, problem: _Problem, start: Split, step: _Step, G: Values, enough: Values
) -> tuple[Split, Values]:
    """Return two phases of equal fugacities, or nearly so after `enough` turns, and their G/RT.

    `step` led to the `start` from a state of energy `G`, to which a step that leads uphill falls back.
    """
    xp = library(start.T)

    def downhill(
        turn: Values, state: Split, G: Values, step: _Step, problem: _Problem, enough: Values
    ) -> tuple[Condition, Sequence[Any]]:
        A, P_RT, z, G0 = problem
        K = ratios(state.ln_K)
        alpha, beta, between = xp.branch(
            step.beta == step.beta,
            lambda z, K, alpha, beta: (alpha, beta, beta == beta),
            _amounts,
            *(z, K, state.alpha, state.beta),
        )
        # Newton's step is one in the phases' mole numbers, whose sums are their amounts.
        balance = Balance(z, K, alpha, beta)
        sum_x, sum_y = balance.normalise()
        x = at_pressure(model, A, P_RT, balance.x, side_of(model, state.free_x))
        y = at_pressure(model, A, P_RT, balance.y, side_of(model, state.free_y))
        ln_K = state.ln_K + xp.where(between, xp.log(sum_x / sum_y), 0.0)
        here = Split(*state[:3], alpha * sum_x, beta * sum_y, x.free, y.free, ln_K)
        miss = ln_K + y.potential - x.potential
        energy = G0 + dot(z, x.potential + vectors.log(balance.share)) + here.beta * dot(y.x, miss)
        energy = xp.where(between, energy, inf)
        lower, shares = energy <= G + _NOISE, balance.shares()
        # The more alike the phases are, the less their fugacities say about their amounts.
        unlike = dot(y.x - x.x, shares.h)
        tolerance = xp.where(turn > 30.0, 2e-10, xp.minimum(3e-13 + 1e-9 * unlike * unlike, 3e-11))
        met = lower & between & ((largest(abs(miss)) < tolerance) | (turn >= enough))
        hopeless = (turn >= _MOST_TURNS) | (energy != energy) | ((energy == inf) & lower & (turn > 12.0))
        (onward,) = xp.branch(
            lower & between & xp.negate(met) & (turn > _SUBSTITUTIONS),
            lambda *given: _newton_step(model, *given),
            lambda *given: (_Step(nan, -given[-1]),),
            *(A, here, x, y, shares, miss),
        )
        state, step = chosen(lower, here, state), chosen(lower, onward, step)
        share = xp.where(met, 0.0, xp.where(lower, 1.0, -0.7))
        d_beta = xp.where(step.beta == step.beta, share * step.beta, 0.0)
        state = state._replace(
            alpha=state.alpha - d_beta, beta=state.beta + d_beta, ln_K=state.ln_K + step.ln_K * share
        )
        G, rest = (
            xp.where(hopeless & xp.negate(met), nan, xp.where(lower, energy, G)),
            xp.where(lower, 1.0, 0.3),
        )
        return met | hopeless, (state, G, _Step(step.beta * rest, step.ln_K * rest), problem, enough)

    state, G = xp.repeat(downhill, (start, G, step, problem, enough), 2)
    return state.ordered(), G


class Tangent(NamedTuple):
    """A state's tangent plane, and the compositions from which the search for a lower phase starts."""

    plane: Plane
    ln_x: Vector
    #: The other phase, as a minimum that is already known.
    y: Trial


@routine
def _tangent(model: Mixture, A: Vector, feed: Feed, state: Split) -> Tangent:
    xp, alone = library(state.T), state.phases == 1.0
    balance = Balance(feed.z, ratios(state.ln_K), state.alpha, state.beta)
    # A ratio that `ratios` has cut short belongs to a fraction that is as good as none.
    ln_x = feed.ln_z + vectors.log(balance.share) - vectors.at_least(state.ln_K - 650.0, 0.0)
    x, tolerance = at_volume(model, A, balance.x, state.free_x), xp.where(alone, _BELOW_ONE, _BELOW_TWO)
    plane = Plane(A, state.P / (R * state.T), ln_x + x.potential, x.x, 1.0 / (1.0 + x.free), x.K, tolerance)
    (K,) = xp.branch(
        alone, lambda *_: (0.0,), lambda *given: (at_volume(model, *given).K,), A, balance.y, state.free_y
    )
    y = Trial(xp.where(alone, FAR, 0.0), 1.0 / (1.0 + state.free_y), K, balance.y, ln_x + state.ln_K)
    return Tangent(plane, ln_x, y)


@routine
def _lowered(
    model: Mixture, feed: Feed, state: Split, tangent: Tangent, trial: Trial, enough: Values
) -> Split:
    """Return two phases of less energy than `state`, from a `trial` phase below its plane, or T = NaN.

    The trial phase is paired with x, then with y, and then with the whole feed.
    """
    xp = library(state.T)

    def pair(
        turn: Values, _: Split, feed: Feed, state: Split, tangent: Tangent, trial: Trial, enough: Values
    ) -> tuple[Condition, Sequence[Any]]:
        plane, alone = tangent.plane, state.phases == 1.0
        ln_partner = xp.where(turn == 1.0, tangent.ln_x, xp.where(turn == 2.0, tangent.y.ln_next, feed.ln_z))
        like_y = (turn == 2.0) | ((turn == 3.0) & (state.beta > 0.5))
        problem = _Problem(plane.A, plane.P_RT, feed.z, dot(feed.z, feed.ln_z - plane.ln_f))
        frees = xp.where(like_y, state.free_y, state.free_x), 1.0 / trial.packing - 1.0
        # The substitution from the trial phase, before it was normalised.
        ln_W = trial.ln_next - (trial.tpd + dot(trial.w, trial.ln_next - logarithms(trial.w)))
        half = 0.5 + 0.0 * state.T
        start = Split(state.T, state.P, 4.0 * half, half, half, *frees, ln_W - ln_partner)
        step = vectors.at_most(ln_W - logarithms(trial.w), 100.0)
        found, G = _descend(model, problem, start, _Step(nan * half, step), xp.where(alone, 0.0, inf), enough)
        moved = abs(found.free_x / state.free_x - 1.0) + abs(found.free_y / state.free_y - 1.0) > 1e-7
        better = (G < -10.0 * _NOISE) | ((G < 10.0 * _NOISE) & (moved | alone))
        return better | alone | (turn >= 3.0), (found.only_if(better), feed, state, tangent, trial, enough)

    return xp.repeat(pair, (state, feed, state, tangent, trial, enough), 1)[0]


def homogeneous(model: Mixture, A: Vector, z: Vector, T: Values, P: Values, side: Values = STABLE) -> Split:
    """Return the feed as one phase, by default on the root of least Gibbs energy."""
    return one_phase(T, P, at_pressure(model, A, P / (R * T), z, side).free, z)


def _improved(model: Mixture, feed: Feed, state: Split, tangent: Tangent, trial: Trial) -> Split:
    """Return `_lowered`, unless the feed as one phase has less energy than `state`."""
    plane = tangent.plane
    whole = at_pressure(model, plane.A, plane.P_RT, feed.z, STABLE)
    return library(state.T).branch(
        dot(feed.z, feed.ln_z + whole.potential - plane.ln_f) < -plane.tolerance,
        lambda free, feed, state, *_: (one_phase(state.T, state.P, free, feed.z),),
        lambda _, *given: (_lowered(model, *given),),
        *(whole.free, feed, state, tangent, trial, inf),
    )[0]


def first_split(model: Mixture, A: Vector, feed: Feed, state: Split, rough: bool) -> tuple[Split, Trial]:
    """Split one phase if the usual starts show it to be unstable. Return the lowest trial phase too."""
    tangent = _tangent(model, A, feed, state)
    trial = among_usual(model, tangent.plane, tangent.y)
    (state,) = library(state.T).branch(
        is_below(tangent.plane, trial),
        lambda *given: (_lowered(model, *given),),
        lambda *given: given[1:2],
        *(feed, state, tangent, trial, 2.0 if rough else inf),
    )
    return state, trial


@routine
def lowest_trial(
    model: Mixture, A: Vector, feed: Feed, state: Split, tried: Condition, earlier: Trial, thorough: Condition
) -> tuple[Tangent, Trial]:
    """Search a state's tangent plane. Where the usual starts have been `tried`, they gave `earlier`."""
    tangent = _tangent(model, A, feed, state)
    (trial,) = library(state.T).branch(
        tried,
        lambda *given: given[1:],
        lambda tangent, _: (among_usual(model, tangent.plane, tangent.y),),
        *(tangent, earlier),
    )
    return tangent, among_others(model, tangent.plane, trial, tangent.y, thorough)


def no_trial(z: Vector, like: Values) -> Trial:
    return Trial(FAR + 0.0 * like, 0.0 * like, 0.0 * like, z, z)


def is_stable(model: Mixture, feed: Feed, state: Split, thorough: Condition | None = None) -> Condition:
    A, untried = model.isotherm(state.T).A, state.T < 0.0
    thorough = state.T > 0.0 if thorough is None else thorough
    tangent, trial = lowest_trial(model, A, feed, state, untried, no_trial(feed.z, state.T), thorough)
    return trial.tpd >= -tangent.plane.tolerance


@routine
def settled(
    model: Mixture, A: Vector, feed: Feed, state: Split, tried: Condition, earlier: Trial
) -> tuple[Split, Trial]:
    """Return the stable state at the T and P of `state`, whose phases are in equilibrium with each other.

    Where no two phases are stable, return the best two. The trial is the lowest that the proof found.
    """
    xp = library(state.T)

    def attempt(
        turn: Values, state: Split, trial: Trial, A: Vector, feed: Feed, tried: Condition
    ) -> tuple[Condition, Sequence[Any]]:
        tangent, trial = lowest_trial(model, A, feed, state, tried & (turn == 1.0), trial, state.T > 0.0)
        unstable = is_below(tangent.plane, trial)
        (better,) = xp.branch(
            unstable & (turn < _MOST_ATTEMPTS),
            lambda *given: (_improved(model, *given),),
            lambda feed, state, *_: (state.lost(),),
            *(feed, state, tangent, trial),
        )
        stuck = better.T != better.T
        failed = (trial.tpd != trial.tpd) | (unstable & (state.phases == 1.0))
        state = state._replace(phases=xp.where(unstable, 3.0, state.phases)).only_if(xp.negate(failed))
        return stuck, (chosen(stuck, state, better), trial, A, feed, tried)

    state, trial = xp.repeat(attempt, (state, earlier, A, feed, tried), 2)
    return state, trial


def flash(model: Mixture, feed: Feed, T: Values, P: Values) -> tuple[Split, Trial]:
    A = model.isotherm(T).A
    state, trial = first_split(model, A, feed, homogeneous(model, A, feed.z, T, P), rough=False)
    return settled(model, A, feed, state, state.phases == 1.0, trial)
