"""The properties of a mixture's state that has been found. With two phases they are the equilibrium ones."""

from __future__ import annotations

from collections.abc import Sequence
from math import nan
from typing import Any, NamedTuple

from fluids.constants import R

from ..curve.phase import Phase
from ..numerics import vectors
from ..numerics.library import Condition, Values, library
from ..numerics.task import routine
from ..numerics.vectors import Vector, dot
from ..surface.base import LIQUID, VAPOUR
from ..surface.properties import Response, of_one
from .linear import Linear, Pair, Side, cross, slope, zero_of
from .model import Mixture, logarithms
from .phase import as_pure, at_volume, mixing_entropy, thetas_of
from .split import Shares

#: The values of `Found.kind`. With `THIRD_PHASE` added, they are the best two phases where three would form.
NONE, L, V, VL, LL = 0.0, 1.0, 2.0, 3.0, 4.0
THIRD_PHASE = 2.0


class Found(NamedTuple):
    """A state. One phase is both x and y, and its quality is `LIQUID` or `VAPOUR`."""

    T: Values
    P: Values
    V: Values
    quality: Values
    kind: Values
    free_x: Values
    free_y: Values
    x: Vector
    y: Vector

    def beta(self) -> Values:
        return library(self.T).where(self.kind >= VL, self.quality, 0.0)

    def z(self) -> Vector:
        return self.x * (1.0 - self.beta()) + self.y * self.beta()

    def is_mixed(self) -> Condition:
        """Tell whether it has some of each phase. A saturated phase by itself has its own derivatives."""
        return (self.quality > 0.0) & (self.quality < 1.0)

    def main_phase(self) -> tuple[Vector, Values]:
        """Return the composition and V/b − 1 of the only phase that it has any of."""
        where, light = library(self.T).where, self.quality >= 1.0
        return where(light, self.y, self.x), where(light, self.free_y, self.free_x)


def phase_at(model: Mixture, T: Values, P: Values, x: Vector, free: Values) -> Phase:
    return as_pure(model, T, P, model.mean(model.b, x), model.mean(model.c, x), thetas_of(model, x, T), free)


def caloric(
    model: Mixture,
    name: str,
    T: Values,
    P: Values,
    beta: Values,
    free_x: Values,
    free_y: Values,
    x: Vector,
    y: Vector,
) -> Values:
    """Return H, S or U of `beta` moles of y, and the rest x."""

    def of(T: Values, P: Values, x: Vector, free: Values) -> tuple[Values]:
        return (phase_at(model, T, P, x, free).residual(name) + (mixing_entropy(x) if name == "S" else 0.0),)

    (light,) = library(T).branch(beta > 0.0, of, lambda T, *_: (0.0 * T,), T, P, y, free_y)
    ideal = model.ideal_gas(name, T, x * (1.0 - beta) + y * beta)[0]
    return ideal + (1.0 - beta) * of(T, P, x, free_x)[0] + beta * light


def calorics(model: Mixture, names: str, *found: Any) -> list[Values]:
    state = Found(*found)
    return [caloric(model, name, model.inside(state.T), state.P, state.beta(), *state[5:]) for name in names]


def fugacity(model: Mixture, *found: Any) -> Values:
    """Return the fugacity of the whole: ln f = Σ z_i ln(f_i/z_i)."""
    state = Found(*found)
    T, P, z, (x, free) = state.T, state.P, state.z(), state.main_phase()
    ln_f = at_volume(model, model.isotherm(T).A, x, free).potential + logarithms(x) - logarithms(z)
    return R * T * library(T).exp(dot(z, ln_f) - model.mean(model.c, z) * P / (R * T))


def phase_of(model: Mixture, liquid: bool, *found: Any) -> Found:
    """Return the denser phase or the lighter as a state of its own, or NaN where it is absent."""
    state = Found(*found)
    xp, (x, free) = library(state.T), (state.x, state.free_x) if liquid else (state.y, state.free_y)
    present = (state.kind >= VL) | (state.kind == (L if liquid else V))
    missing, wet = xp.where(present, 0.0, nan), (state.kind == LL) | liquid
    volume = model.mean(model.b, x) * (1.0 + free) - model.mean(model.c, x)
    quality, kind = xp.where(wet, LIQUID, VAPOUR), xp.where(present, xp.where(wet, L, V), NONE)
    x, free = x + missing, free + missing
    return Found(
        state.T + missing, state.P + missing, volume + missing, quality + missing, kind, free, free, x, x
    )


def _pair(model: Mixture, state: Found) -> tuple[Pair, Shares]:
    isotherm, beta, z = model.isotherm(state.T), state.quality, state.z() + 1e-300
    x, y = (
        Side(model, isotherm, state.P, state.x, state.free_x),
        Side(model, isotherm, state.P, state.y, state.free_y),
    )
    shares = Shares(state.x * (state.y / z), (state.y - state.x) / z)
    ln_K = x.mixed.potential - y.mixed.potential
    return Pair(model, isotherm.A, 1.0 - beta, beta, x, y, shares, ln_K), shares


def _entropy(model: Mixture, state: Found, pair: Pair) -> Linear:
    return pair.change("S").plus(
        (0.0, 0.0, model.ideal_gas("S", model.inside(state.T), state.z())[1] / R, 0.0)
    )


@routine
def _of_two(model: Mixture, state: Found) -> Response:
    (T, P, volume), pair = state[:3], _pair(model, state)[0]
    swelling = pair.change("V").times(R * T / (P * volume))
    isochore, isotherm = cross(pair.balance, swelling), cross(pair.balance, Linear(0.0, 0.0, 1.0, 0.0))
    heating = P * volume / T * isochore[2] / isochore[1]
    # Where the phases have one composition, rounding could make it negative.
    modulus = library(T).maximum(-P * volume * isotherm[2] / slope(swelling, isotherm), 0.0)
    Cv = R * slope(_entropy(model, state, pair), isochore) / isochore[1]
    return Response(T, volume, Cv, modulus, heating, T * heating - modulus)


@routine
def _of_one(model: Mixture, T: Values, volume: Values, x: Vector, free: Values) -> Response:
    Cv_less_ideal, *others = of_one(phase_at(model, T, 0.0 * T, x, free))  # P does not enter.
    return Response(T, volume, model.ideal_gas("H", model.inside(T), x)[1] + Cv_less_ideal, *others)


def response(model: Mixture, *found: Any) -> Response:
    state = Found(*found)
    return library(state.T).branch(
        state.is_mixed(),
        lambda state: (_of_two(model, state),),
        lambda state: (_of_one(model, state.T, state.V, *state.main_phase()),),
        state,
    )[0]


def fundamental_derivative(model: Mixture, *found: Any) -> Values:
    """Return the fundamental derivative of gas dynamics, from states along the tangent to the isentrope."""
    xp = library(found[0])

    def dry(state: Found) -> tuple[Values]:
        x, free = state.main_phase()
        b = model.mean(model.b, x)

        def nearby(T: Values, volume: Values) -> Response:
            return _of_one(model, T, volume, x, free + (volume - state.V) / b)

        return (nearby(state.T, state.V).fundamental_derivative(nearby, b * free / state.V),)

    def wet(state: Found) -> tuple[Values]:
        (pair, (s, h)), beta = _pair(model, state), state.quality
        swelling = pair.change("V").times(R * state.T / (state.P * state.V))
        rows = pair.balance._replace(now=0.0), _entropy(model, state, pair)._replace(now=0.0)
        step: Sequence[Values] = zero_of(*rows, swelling._replace(now=-1.0))  # For each unit of ln V.
        d_ln_K = pair.d_ln_K(step) - pair.d_ln_K((0.0, 0.0, 0.0))
        d_x, d_y = (
            -beta * s * d_ln_K - state.x * h * step[0],
            (1.0 - beta) * s * d_ln_K - state.y * h * step[0],
        )
        d_free_x, d_free_y = (slope(each, step) for each in pair.d_ln_frees())

        def nearby(_: Values, volume: Values) -> Response:
            part = volume / state.V - 1.0
            T, P, free_x, free_y = (
                value * (1.0 + part * change)
                for value, change in zip(state[:2] + state[5:7], (*step[1:], d_free_x, d_free_y), strict=True)
            )
            x, y = state.x + d_x * part, state.y + d_y * part
            return _of_two(
                model, Found(T, P, volume, beta + part * step[0], state.kind, free_x, free_y, x, y)
            )

        fastest = vectors.largest(abs(h * step[0])) + abs(step[2]) + abs(d_free_x) + abs(d_free_y)
        return (_of_two(model, state).fundamental_derivative(nearby, 1.0 / xp.maximum(fastest, 1.0)),)

    state = Found(*found)
    return xp.branch(state.is_mixed(), wet, dry, state)[0]
