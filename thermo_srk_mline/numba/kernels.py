"""The universal form for Soave's alpha, compiled. A state that does not exist is NaN."""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numba import config, njit
from numba.extending import register_jitable

from ..curve import table, universal
from ..curve.numeric import Array
from ..curve.table import PIECES
from ..curve.universal import SoaveUniversal
from .vector import columns, exp

# Only fused multiply-add is allowed: the rest of fastmath would cost accuracy and NaN.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract"}}
compiled = njit(cache=True, nogil=True, **_OPTIONS)
_inlined = register_jitable(inline="always", **_OPTIONS)
_outer_roots, _first_guess, _halley_step, _derivatives = (
    njit(inline="always", **_OPTIONS)(formula)
    for formula in (universal.outer_roots, universal.first_guess, universal.halley_step, table.derivatives)
)

#: Points that go through the kernel's stages together, in the first-level cache.
_STRIP = 256
#: A thread earns its start-up with this many points.
_PER_THREAD = 100_000


class Constants(NamedTuple):
    """All that the compiled functions know of a fluid. Its fields are not part of the public interface."""

    table: Array
    delta: float
    epsilon: float
    theta_c: float
    D_c: float
    slope_c: float
    t_max: float
    Tc: float
    Pc: float
    b: float
    c: float
    Vc: float
    k: float
    T_min: float
    P_min: float


def pack(curve: SoaveUniversal) -> Constants:
    """Collect a curve's constants."""
    fluid, family = curve.fluid, curve.fluid.family
    shape = family.delta, family.epsilon, family.theta_c, family.D_c, family.slope_c, family.t_max
    scales = fluid.Tc, fluid.Pc, fluid.b, fluid.c, fluid.Vc, fluid.k, fluid.T_min, curve.P_min
    return Constants(curve.table.array, *shape, *scales)


@_inlined
def _t(T: float, fluid: Constants) -> float:
    t = fluid.k * (fluid.Tc - T) / (math.sqrt(T * fluid.Tc) + T)
    return t if (T >= fluid.T_min) & (T <= fluid.Tc) else math.nan


@_inlined
def _locate(t: float) -> tuple[int, float]:
    """Return the piece and the place in it. NaN gets the first piece, so that nothing outside is read."""
    whole = np.floor(t * PIECES) if t >= 0.0 else 0.0
    return int(whole), t * PIECES - whole


@_inlined
def _look_up(t: float, fluid: Constants) -> tuple[float, float, float, float]:
    piece, f = _locate(t)
    return columns(fluid.table, piece, f)


@_inlined
def _volumes(t: float, growth: float, x_M: float, W: float, fluid: Constants) -> tuple[float, float]:
    theta, D = fluid.theta_c * ((1.0 + t) * (1.0 + t)), fluid.D_c * growth
    x_L, x_G = _outer_roots(fluid.delta, fluid.epsilon, theta, D, x_M, math.sqrt(W * t))
    V_l, V_g = fluid.b * x_L - fluid.c, fluid.b * x_G - fluid.c
    return fluid.Vc if t == 0.0 else V_l, fluid.Vc if t == 0.0 else V_g


@compiled
def state_at_T(T: float, fluid: Constants) -> tuple[float, float, float]:
    """Return P, V_l and V_g."""
    t = _t(T, fluid)
    x_M, L, W, _ = _look_up(t, fluid)
    growth = math.exp(L)
    V_l, V_g = _volumes(t, growth, x_M, W, fluid)
    return fluid.Pc * (T / fluid.Tc) * growth, V_l, V_g


@_inlined
def _start(P: float, fluid: Constants) -> tuple[float, float]:
    """Return −ln Pr and a first t, as `SoaveUniversal` does."""
    Pc, k = fluid.Pc, fluid.k
    if not fluid.P_min <= P < Pc:
        return (0.0, 0.0) if P == Pc else (math.nan, math.nan)
    y = math.log1p((Pc - P) / P) if P > 0.5 * Pc else -math.log(P / Pc)
    t = _first_guess(y, fluid.slope_c, 2.0 / k, 4.0)
    return y, min(_first_guess(y, fluid.slope_c, 2.0 * math.log1p(t / k) / t, t), fluid.t_max)


@_inlined
def _improve(y: float, s: float, t: float, fluid: Constants) -> tuple[float, float]:
    """Take one step in s = ln(1 + t/k). Return s and t."""
    piece, f = _locate(t)
    c, L = fluid.table[piece], table.L
    slopes = _derivatives(f, (c[0, L], c[1, L], c[2, L], c[3, L], c[4, L], c[5, L], c[6, L], c[7, L]))
    s = _halley_step(y, s, fluid.k + t, slopes[0], slopes[1], slopes[2])
    return s, fluid.k * math.expm1(s)


@_inlined
def _finish(P: float, t: float, fluid: Constants) -> tuple[float, float, float]:
    Tr = (fluid.k / (fluid.k + t)) ** 2
    x_M, _, W, _ = _look_up(t, fluid)
    V_l, V_g = _volumes(t, P / (fluid.Pc * Tr), x_M, W, fluid)
    return fluid.Tc * Tr, V_l, V_g


@compiled
def state_at_P(P: float, fluid: Constants) -> tuple[float, float, float]:
    """Return T, V_l and V_g."""
    y, t = _start(P, fluid)
    s, t = _improve(y, math.log1p(t / fluid.k), t, fluid)
    return _finish(P, _improve(y, s, t, fluid)[1], fluid)


@compiled
def _fill_at_T(given: Array, fluid: Constants, T: Array, P: Array, V_l: Array, V_g: Array) -> None:
    """Each stage puts several points on a vector, but for the look-up, which puts the columns there."""
    t, f, piece = np.empty(_STRIP), np.empty(_STRIP), np.empty(_STRIP, np.intp)
    x_M, L, W = np.empty(_STRIP), np.empty(_STRIP), np.empty(_STRIP)
    for start in range(0, given.size, _STRIP):
        strip = slice(start, start + _STRIP)
        source, T_out, P_out, V_l_out, V_g_out = given[strip], T[strip], P[strip], V_l[strip], V_g[strip]
        for i in range(source.size):
            T_out[i] = source[i]
            t[i] = _t(source[i], fluid)
        for i in range(source.size):
            piece[i], f[i] = _locate(t[i])
        for i in range(source.size):
            x_M[i], L[i], W[i], _ = columns(fluid.table, piece[i], f[i])
        for i in range(source.size):
            L[i] = exp(L[i])
            P_out[i] = fluid.Pc * (source[i] / fluid.Tc) * L[i]
        for i in range(source.size):
            V_l_out[i], V_g_out[i] = _volumes(t[i], L[i], x_M[i], W[i], fluid)


@compiled
def _fill_at_P(given: Array, fluid: Constants, P: Array, T: Array, V_l: Array, V_g: Array) -> None:
    """`state_at_P` in stages, so that the processor can overlap the steps of neighbouring points."""
    y, s, t = np.empty(_STRIP), np.empty(_STRIP), np.empty(_STRIP)
    for start in range(0, given.size, _STRIP):
        count = min(_STRIP, given.size - start)
        for i in range(count):
            y[i], t[i] = _start(given[start + i], fluid)
        for i in range(count):
            s[i] = math.log1p(t[i] / fluid.k)
        for _ in range(2):
            for i in range(count):
                s[i], t[i] = _improve(y[i], s[i], t[i], fluid)
        for i in range(start, start + count):
            P[i] = given[i]
            T[i], V_l[i], V_g[i] = _finish(given[i], t[i - start], fluid)


def states(curve: SoaveUniversal, name: str, given: Array) -> Array:
    """Return, as rows, a copy of the flat array of T or P, the other of the two, V_l and V_g."""
    fill, fluid = _fill_at_T if name == "T" else _fill_at_P, pack(curve)
    results = np.empty((4, given.size))
    given = given.view()
    given.flags.writeable = False  # One compiled version then serves every input.

    def work(start: int, stop: int) -> None:
        fill(given[start:stop], fluid, *results[:, start:stop])

    # Plain threads, because numba's own pools are not all safe under fork or concurrent calls.
    threads = max(1, min(config.NUMBA_NUM_THREADS, given.size // _PER_THREAD))
    first, *others = pairwise(given.size * i // threads for i in range(threads + 1))
    with ThreadPoolExecutor(threads) as pool:
        jobs = [pool.submit(work, *share) for share in others]
        work(*first)
        for job in jobs:
            job.result()
    return results
