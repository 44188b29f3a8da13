"""A mixture's lines of constant vapour fraction, as states in the order in which they are drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..numerics.library import Array


class Fractions(NamedTuple):
    """Lines of constant vapour fraction, a column for each, with NaN where one has no point."""

    T: Array
    P: Array
    H: Array
    S: Array


def _values(states: Any, caloric: bool) -> Array:
    """Return T, P, H and S along a new first axis."""
    T = np.asarray(states.T)
    return np.array([T, states.P, *((states.H, states.S) if caloric else (T * np.nan,) * 2)])


def lines_of_fraction(eos: Any, envelope: Any, VF: Sequence[float], P_low: float, caloric: bool) -> Fractions:
    """Return lines from `P_low` to the critical point, or to the top of an envelope that has none."""
    critical = envelope.critical
    P_high = critical.P if critical else np.max(envelope.P)
    rising = P_high * (P_low / P_high) ** (np.linspace(1.0, 0.02, 60) ** 2)
    parts = [_values(eos.state(P=rising[:, None], VF=VF, errors="nan"), caloric)]
    if critical and envelope.cricondenbar:
        T, P = _above_critical_pressure(eos, envelope, VF)
        parts.append(_values(eos.state(T=T, P=P, errors="nan"), caloric))
    return Fractions(*np.concatenate(parts, axis=1))


def _above_critical_pressure(eos: Any, envelope: Any, VF: Sequence[float]) -> tuple[Array, Array]:
    """Return T and P of the lines as they arch over to the critical point, at which all of them end.

    There a pressure has two states of one VF, or none. So they are interpolated between flashes on rays
    from the critical point to the envelope, along which VF runs from a half to the envelope's 0 or 1.
    """
    critical = np.array(envelope.critical[:2])
    edge = float(envelope.VF[np.argmax(envelope.P)])
    arch = np.column_stack([envelope.T, envelope.P])[(envelope.P > critical[1]) & (envelope.VF == edge)]
    arch = np.vstack([arch if edge else arch[::-1], critical])  # Toward the critical point.
    places = np.arange(0.0, len(arch) - 1.0, 0.25)
    rays = np.column_stack([np.interp(places, range(len(arch)), each) for each in arch.T]) - critical
    lengths = np.sin(np.linspace(0.0, 0.5 * np.pi, 40))[1:]
    T, P = (start + np.outer(ray, lengths) for start, ray in zip(critical, rays.T, strict=True))
    inward, wanted = np.abs(eos.state(T=T, P=P, errors="nan").VF - edge), np.abs(np.array(VF) - edge)
    reach = np.zeros((len(rays) + 1, len(VF)))
    for row, found in enumerate(inward):
        inside = (found > 0.0) & (found < 1.0)
        depth = np.maximum.accumulate(np.append(0.0, found[inside][::-1]))
        reach[row] = np.interp(wanted, depth, np.append(1.0, lengths[inside][::-1]), right=np.nan)
    T, P = (start + reach * np.append(ray, 0.0)[:, None] for start, ray in zip(critical, rays.T, strict=True))
    return T, P
