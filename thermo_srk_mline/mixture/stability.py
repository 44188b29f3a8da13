"""The proof of a state: a search for a trial phase below the tangent plane to the Gibbs energy.

This is Michelsen's test (The isothermal flash problem. Part I. Stability, 1982). The tangent-plane
distance of a phase w is tpd = Σ w_i (ln f_i(w) − ln f_i of the state), in units of RT.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import nan
from typing import Any, NamedTuple

from ..numerics import vectors
from ..numerics.library import Condition, Values, library
from ..numerics.task import routine
from ..numerics.vectors import Vector, chosen, constants, dot, largest, total
from .cubic import DENSE, LIGHT
from .model import LN_ABSENT, Mixture, logarithms
from .phase import Jacobian, Mixed, at_pressure, at_volume, curvature, side_of

#: Newton's method takes over after this many substitutions.
_SUBSTITUTIONS = 4.0
_MOST_TURNS = 150.0
#: A descent may stop this far down. Less deep, it may still be beside the state, and no start for a split.
_CLEARLY_BELOW = -3e-3
#: A liquid that is rich in a component gives it an activity near 1. Far below that, no such liquid can form.
_LN_LEAST_ACTIVITY = -2.3
#: The square of the farthest that a trial phase can be from a minimum, and be taken to lead there.
_BOWL = 0.04
#: With less than this share of an ideal solution's depth, a bowl is shallow.
_STEEP = 0.4
#: A phase with less `Mixed.K` than this may split into two of nearly its own composition.
_SOFT = 0.15
#: A liquid with less than this share of an ideal solution's curvature, in any direction, may part in two.
_FLAT = 0.3
#: The distance of a trial phase that has not been found.
FAR = 1e9


class Trial(NamedTuple):
    """A trial phase `w`, with b/V as its `packing`, and `Mixed.K`.

    `ln_next` is where its descent would have gone on."""

    tpd: Values
    packing: Values
    K: Values
    w: Vector
    ln_next: Vector


class Plane(NamedTuple):
    """The tangent plane at a phase `x`. A trial phase more than `tolerance` below it proves it unstable."""

    A: Vector
    P_RT: Values
    #: ln(f_i/RT)
    ln_f: Vector
    x: Vector
    packing: Values
    K: Values
    tolerance: Values


def is_below(plane: Plane, trial: Trial) -> Condition:
    return trial.tpd < -plane.tolerance


def _normalised(ln_w: Vector) -> tuple[Vector, Vector]:
    ln_w = ln_w - largest(ln_w)
    w = vectors.exp(ln_w)
    amount = total(w)
    return w / amount, ln_w - library(amount).log(amount)


def _leads_to(
    known: Vector, packing: Values, K: Values, height: Values, phase: Mixed, step: Vector
) -> Condition:
    """Tell whether a trial `phase` is at a `known` minimum, or in its bowl and `height` above it.

    In the bowl the distance is about quadratic along the chord. With another minimum on the way, it would
    rise at least as the fourth power. A chord says nothing of a minimum that differs mainly in density.
    Near a narrow mixture's critical point there is one, at 2√K in ln V or more.

    A shallow bowl counts only where the substitution, `step`, points along the chord. Elsewhere the walls of
    a long valley look quadratic too.
    """
    chord, denser = phase.x - known, 1.0 / (1.0 + phase.free) - packing
    apart, packed = dot(chord, chord), 4.0 * denser * denser
    near = (apart + packed < _BOWL) & (packed < K * packing * packing)
    ideal_height = 1.5 * dot(chord, chord / (phase.x + 2.0 * known + 1e-300))
    along = dot(phase.x, step * step) * ideal_height < 3.0 * height * height
    quadratic = abs(dot(chord, step) + 2.0 * height) < 0.5 * height
    in_bowl = near & quadratic & ((height > _STEEP * ideal_height) | along)
    return in_bowl | ((apart + packed < 1e-6) & (height > -1e-12))


def _newton_step(model: Mixture, A: Vector, phase: Mixed, substitution: Vector) -> tuple[Vector]:
    step = Jacobian(model, A, phase.x, [(1.0, curvature(model, A, phase))], True).solve(substitution)
    return (step / library(phase.b).maximum(largest(abs(step)), 1.0),)


@routine
def _descend(model: Mixture, plane: Plane, lowest: Trial, ln_start: Vector, side: Values) -> Trial:
    """Go downhill from a start on one `side` of the cubic. Return the end if it is new and below `lowest`."""
    xp = library(plane.P_RT)

    def downhill(
        turn: Values, last: Trial, w: Vector, plane: Plane, lowest: Trial, side: Values
    ) -> tuple[Condition, Sequence[Any]]:
        phase = at_pressure(model, plane.A, plane.P_RT, w, side)
        gradient = last.ln_next + phase.potential - plane.ln_f
        tpd = dot(w, gradient)
        step = tpd - gradient
        rose = tpd > last.tpd + 1e-13
        known = (tpd >= -plane.tolerance) & _leads_to(plane.x, plane.packing, plane.K, tpd, phase, step)
        known |= _leads_to(lowest.w, lowest.packing, lowest.K, tpd - lowest.tpd, phase, step)
        settled = largest(abs(step)) < xp.maximum(0.05 * xp.minimum(abs(tpd), 1.0), 1e-9)
        done = xp.negate(rose) & (known | settled | ((tpd < _CLEARLY_BELOW) & (turn > 1.0)))
        (step,) = xp.branch(
            xp.negate(done | rose) & (turn > _SUBSTITUTIONS),
            lambda *given: _newton_step(model, *given),
            lambda *given: given[2:],
            *(plane.A, phase, step),
        )
        failed = (tpd != tpd) | (xp.negate(done) & (turn >= _MOST_TURNS))
        tpd = xp.where(failed, nan, xp.where(known & done, FAR, tpd))
        here = Trial(tpd, 1.0 / (1.0 + phase.free), phase.K, w, last.ln_next + step)
        here, w = xp.branch(rose & xp.negate(failed), partial(back, turn), onward, last, here)
        return done | failed, (here, w, plane, lowest, side_of(model, 1.0 / here.packing - 1.0))

    def onward(_: Trial, here: Trial) -> tuple[Trial, Vector]:
        w, ln_w = _normalised(here.ln_next)
        return here._replace(ln_next=ln_w), w

    def back(turn: Values, last: Trial, here: Trial) -> tuple[Trial, Vector]:
        # A substitution leads downhill along its chord, and Newton's step along its logarithms.
        bent = _normalised(0.7 * logarithms(last.w) + 0.3 * logarithms(here.w))[0]
        w = xp.where(turn > _SUBSTITUTIONS + 1.0, bent, last.w + 0.3 * (here.w - last.w))
        return last._replace(ln_next=logarithms(w)), w

    def search(plane: Plane, lowest: Trial, ln_start: Vector, side: Values) -> tuple[Trial]:
        w, ln_w = _normalised(ln_start)
        (found,) = xp.repeat(downhill, (Trial(FAR, 0.0, 0.0, w, ln_w), w, plane, lowest, side), 1)
        return (chosen(found.tpd >= lowest.tpd, lowest, found),)

    going = lowest.tpd >= _CLEARLY_BELOW
    return xp.branch(going, search, lambda *given: given[1:2], plane, lowest, ln_start, side)[0]


def _ln_activities(model: Mixture, plane: Plane) -> Vector:
    """Estimate each component's fugacity over its pure liquid's, which far above Tc is Henry's constant.

    A cold liquid has V/b − 1 = q/θ. The terms in 1/θ carry that to the critical point, within a factor of 2.
    """
    family, b = model.family, constants(model.b, plane.P_RT)
    theta, q = plane.A * plane.A / b, 1.0 + family.delta + family.epsilon
    free = q / vectors.at_least(theta, family.theta_c)
    pure = b * plane.P_RT * (1.0 + 0.7 * free) - theta * model.cohesion - 1.25 * free - vectors.log(free * b)
    return plane.ln_f - pure


@routine
def among_usual(model: Mixture, plane: Plane, lowest: Trial) -> Trial:
    """Return the lowest trial phase from an ideal gas and an ideal solution, or the first well below."""
    where, dense = library(plane.P_RT).where, plane.packing * model.family.x_c > 1.0
    liquid = _ln_activities(model, plane)
    lowest = _descend(model, plane, lowest, where(dense, plane.ln_f, liquid), where(dense, LIGHT, DENSE))
    return _descend(model, plane, lowest, where(dense, liquid, plane.ln_f), where(dense, DENSE, LIGHT))


@routine
def _beside(model: Mixture, plane: Plane, lowest: Trial, x: Vector, packing: Values, other: Vector) -> Trial:
    """If a liquid `x` is flat in some direction, go on from both sides and from halfway to `other`."""
    xp = library(packing)

    def flattest(A: Vector, x: Vector, packing: Values) -> tuple[Values, Vector]:
        # Inverse iteration on the Hessian, from the components' solubility parameters.
        phase = at_volume(model, A, x, 1.0 / packing - 1.0)
        hessian = Jacobian(model, A, x, [(1.0, curvature(model, A, phase))], True)
        way = A / constants(model.b, packing)
        way = hessian.solve(hessian.solve(way - dot(x, way)))
        onward = hessian.solve(way)
        square = dot(x, onward * onward) + 1e-300
        return xp.sqrt((dot(x, way * way) + 1e-300) / square), onward / xp.sqrt(square)

    def around(lowest: Trial, plane: Plane, x: Vector, way: Vector, other: Vector) -> tuple[Trial]:
        for length in (0.5, -0.5):
            step = vectors.at_most(way * length, 2.0)
            lowest = _descend(model, plane, lowest, logarithms(x) + step, DENSE)
        return (_descend(model, plane, lowest, logarithms(x + other), DENSE),)

    liquid = (packing * model.family.x_c > 1.0) & (lowest.tpd >= _CLEARLY_BELOW)
    bend, way = xp.branch(liquid, flattest, lambda _, x, __: (1.0, x), plane.A, x, packing)
    return xp.branch(bend < _FLAT, around, lambda *given: given[:1], lowest, plane, x, way, other)[0]


def among_others(model: Mixture, plane: Plane, lowest: Trial, y: Trial, thorough: Condition) -> Trial:
    """Go on from the starts that only some states need. `y` is the state's other phase, or is `FAR`.

    A search that is not `thorough` may miss a liquid that is close to a known one. No answer rests on it.
    """
    xp = library(plane.P_RT)

    def from_liquid(lowest: Trial, plane: Plane, amounts: Vector) -> tuple[Trial]:
        return (_descend(model, plane, lowest, logarithms(amounts), DENSE),)

    def from_pure(_: Values, lowest: Trial, plane: Plane, untried: Vector) -> tuple[Condition, Sequence[Any]]:
        pure = vectors.at_least((untried - largest(untried)) * 1e9, -1.0) + 1.0
        rest = xp.where((plane.packing > lowest.packing) | (lowest.tpd > 1.0), plane.x, lowest.w)
        b, A = model.mean(model.b, pure), dot(plane.A, pure)
        coldness, little = A * A / (model.family.theta_c * b), 0.25 * b / model.mean(model.b, rest)
        # Near its critical point, a little of the others may give it a liquid's root, or take that away.
        for tried, share in ((coldness > 0.85, 1e-3 * little), (coldness < 1.25, xp.minimum(little, 0.1))):
            (lowest,) = xp.branch(
                tried, from_liquid, lambda *given: given[:1], lowest, plane, pure + rest * share
            )
        untried = untried + pure * LN_ABSENT
        return xp.negate(is_open(lowest, untried)), (lowest, plane, untried)

    def is_open(lowest: Trial, untried: Vector) -> Condition:
        return (lowest.tpd >= _CLEARLY_BELOW) & (largest(untried) > _LN_LEAST_ACTIVITY)

    def from_other_volumes(lowest: Trial, plane: Plane) -> tuple[Trial]:
        for side, sense in ((LIGHT, -2.5), (DENSE, 2.5)):
            free = 1.0 / xp.minimum(plane.packing * xp.exp(sense * xp.sqrt(abs(plane.K))), 0.6) - 1.0
            lowest = _descend(
                model, plane, lowest, plane.ln_f - at_volume(model, plane.A, plane.x, free).potential, side
            )
        return (lowest,)

    split, where = y.tpd < FAR, xp.where
    (lowest,) = xp.branch(split, from_liquid, lambda *given: given[:1], lowest, plane, plane.x + 4.0 * y.w)
    other = where(split, y.w, lowest.w)
    lowest = _beside(model, plane, lowest, plane.x, where(thorough, plane.packing, 0.0), other)
    lowest = _beside(model, plane, lowest, y.w, where(thorough & split, y.packing, 0.0), plane.x)
    (lowest,) = xp.branch(plane.K < _SOFT, from_other_volumes, lambda *given: given[:1], lowest, plane)
    untried = vectors.at_most(_ln_activities(model, plane), 100.0)
    return xp.branch(
        is_open(lowest, untried),
        lambda *given: xp.repeat(from_pure, given, 1),
        lambda *given: given[:1],
        *(lowest, plane, untried),
    )[0]
