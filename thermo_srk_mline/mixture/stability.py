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
from ..numerics.library import Values, library
from ..numerics.task import routine
from ..numerics.vectors import Vector, chosen, dot, largest, total
from .cubic import DENSE, LIGHT
from .model import LN_ABSENT, Mixture, logarithms
from .phase import Jacobian, Mixed, at_pressure, curvature, side_of

#: Newton's method takes over after this many substitutions.
_SUBSTITUTIONS = 4.0
_MOST_TURNS = 150.0
#: A descent may stop this far down. Less deep, it may still be beside the state, and no start for a split.
_CLEARLY_BELOW = -3e-3
#: The distance of a trial phase that has not been found.
FAR = 1e9


class Trial(NamedTuple):
    """A trial phase `w`, with b/V as its `packing`. `ln_next` is where its descent would have gone on."""

    tpd: Values
    packing: Values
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
    tolerance: Values


def is_below(plane: Plane, trial: Trial) -> Values:
    return trial.tpd < -plane.tolerance


def _normalised(ln_w: Vector) -> tuple[Vector, Vector]:
    ln_w = ln_w - largest(ln_w)
    w = vectors.exp(ln_w)
    amount = total(w)
    return w / amount, ln_w - library(amount).log(amount)


def _leads_to(known: Vector, packing: Values, height: Values, phase: Mixed, gradient: Vector) -> Values:
    """Tell whether a trial `phase` is at a `known` minimum, or in its bowl and `height` above it.

    In the bowl the distance is about quadratic along the chord. With another minimum on the way, it would
    rise at least as the fourth power.
    """
    chord, denser = phase.x - known, 1.0 / (1.0 + phase.free) - packing
    square = dot(chord, chord) + 4.0 * denser * denser
    in_bowl = (square < 0.04) & (abs(dot(chord, gradient) - 2.0 * height) < 0.5 * height)
    return in_bowl | ((square < 1e-6) & (height > -1e-12))


def _newton_step(model: Mixture, A: Vector, phase: Mixed, substitution: Vector) -> tuple[Vector]:
    step = Jacobian(model, A, phase.x, [(1.0, curvature(model, A, phase))], True).solve(substitution)
    return (step / library(phase.b).maximum(largest(abs(step)), 1.0),)


@routine
def _descend(model: Mixture, plane: Plane, lowest: Trial, ln_start: Vector, side: Values) -> Trial:
    """Go downhill from a start. Return where that ends, if it is new and lower than `lowest`."""
    xp = library(plane.P_RT)

    def downhill(
        turn: Values, last: Trial, w: Vector, plane: Plane, lowest: Trial, side: Values
    ) -> tuple[Values, Sequence[Any]]:
        phase = at_pressure(model, plane.A, plane.P_RT, w, side)
        gradient = last.ln_next + phase.potential - plane.ln_f
        tpd = dot(w, gradient)
        step = tpd - gradient
        rose = tpd > last.tpd + 1e-13
        known = (tpd >= -plane.tolerance) & _leads_to(plane.x, plane.packing, tpd, phase, gradient)
        known |= _leads_to(lowest.w, lowest.packing, tpd - lowest.tpd, phase, gradient)
        settled = largest(abs(step)) < xp.maximum(0.05 * xp.minimum(abs(tpd), 1.0), 1e-9)
        done = xp.negate(rose) & (known | settled | ((tpd < _CLEARLY_BELOW) & (turn > 1.0)))
        (step,) = xp.branch(
            xp.negate(done | rose) & (turn > _SUBSTITUTIONS),
            lambda *given: _newton_step(model, *given),
            lambda *given: given[2:],
            plane.A,
            phase,
            step,
        )
        failed = (tpd != tpd) | (xp.negate(done) & (turn >= _MOST_TURNS))
        tpd = xp.where(failed, nan, xp.where(known & done, FAR, tpd))
        here = Trial(tpd, 1.0 / (1.0 + phase.free), w, last.ln_next + step)
        here, w = xp.branch(rose & xp.negate(failed), partial(back, turn), onward, last, here)
        return done | failed, (here, w, plane, lowest, side_of(model, 1.0 / here.packing - 1.0))

    def onward(_: Trial, here: Trial) -> tuple[Trial, Vector]:
        w, ln_w = _normalised(here.ln_next)
        return Trial(*here[:3], ln_w), w

    def back(turn: Values, last: Trial, here: Trial) -> tuple[Trial, Vector]:
        # A substitution leads downhill along its chord, and Newton's step along its logarithms.
        bent = _normalised(0.7 * logarithms(last.w) + 0.3 * logarithms(here.w))[0]
        w = xp.where(turn > _SUBSTITUTIONS + 1.0, bent, last.w + 0.3 * (here.w - last.w))
        return Trial(*last[:3], logarithms(w)), w

    def search(plane: Plane, lowest: Trial, ln_start: Vector, side: Values) -> tuple[Trial]:
        w, ln_w = _normalised(ln_start)
        (found,) = xp.repeat(downhill, (Trial(FAR, 0.0, w, ln_w), w, plane, lowest, side), 1)
        return (chosen(found.tpd >= lowest.tpd, lowest, found),)

    going = lowest.tpd >= _CLEARLY_BELOW
    return xp.branch(going, search, lambda *given: given[1:2], plane, lowest, ln_start, side)[0]


def among_gas_and_oil(
    model: Mixture, plane: Plane, lowest: Trial, ln_x: Vector, ln_y: Vector, ln_K: Vector
) -> Trial:
    """Return the lowest trial phase from Wilson's two starts, with his `ln_K`, or the first that is below."""
    return _descend(model, plane, _descend(model, plane, lowest, ln_x - ln_K, DENSE), ln_y + ln_K, LIGHT)


def among_others(model: Mixture, plane: Plane, lowest: Trial, y: Vector) -> Trial:
    """Go on from an ideal gas, from a liquid between the state's phases, and from each pure liquid."""
    lowest = _descend(model, plane, lowest, plane.ln_f, LIGHT)
    lowest = _descend(model, plane, lowest, logarithms(plane.x + y), DENSE)

    def from_pure(turn: Values, lowest: Trial, plane: Plane) -> tuple[Values, Sequence[Any]]:
        lowest = _descend(model, plane, lowest, (1.0 - vectors.unit(turn - 1.0, plane.x)) * LN_ABSENT, DENSE)
        return (lowest.tpd < _CLEARLY_BELOW) | (turn >= model.components), (lowest, plane)

    return library(plane.P_RT).repeat(from_pure, (lowest, plane), 1)[0]
