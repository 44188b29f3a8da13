"""Which search serves which pair of specifications, and the checks that every answer passes."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from math import inf, nan

from ..numerics.backends import on_floats
from ..numerics.library import Values, library
from ..numerics.task import Task
from . import isentrope, isobar, isochore, isotherm, quality
from .base import LEAST_FREE, VAPOUR, Found, Surface

#: The order in which the two specifications of a pair are named.
ORDER = ("T", "P", "VF", "V", "S", "H", "U")
PAIRS = frozenset(
    [(first, second) for i, first in enumerate(ORDER[:4]) for second in ORDER[i + 1 :]] + [("S", "H")]
)


def is_caloric(pair: tuple[str, str]) -> bool:
    """Tell whether a pair needs the ideal gas."""
    return pair[1] in ("H", "S", "U")


def has_several(pair: tuple[str, str]) -> bool:
    """Tell whether more than one state can meet a pair."""
    return pair[0] == "VF" or pair == ("T", "H")


def default_is_high(pair: tuple[str, str]) -> bool:
    """Of several states, the default is the hottest at a given VF, and the one of lowest P at a given T."""
    return pair[0] == "VF"


@cache
def task_for(pair: tuple[str, str], high: bool) -> Task:
    """Return the task that gives the stable state for a pair, or four NaN.

    Where there are several, `high` picks the one with the highest T or, at a given T, the highest P.
    """
    if high and not has_several(pair):
        return task_for(pair, False)
    search, caloric = _search(*pair, high), is_caloric(pair)

    def solve(surface: Surface, first: Values, second: Values) -> Found:
        # Adding 0 x turns an infinite x into NaN.
        return _checked(surface, caloric, search(surface, first + 0.0 * first, second + 0.0 * second))

    return Task(f"state {' '.join(pair)} {'high' if high else 'low'}", solve, 2, 4, cost=10)


def _search(fixed: str, name: str, high: bool) -> Callable[[Surface, Values, Values], Found]:
    if fixed == "VF":
        return partial(quality.first_from_end, name=name, coldward=high)
    if fixed == "S":
        return isentrope.with_H
    if name not in ("H", "S", "U"):
        return getattr(isotherm if fixed == "T" else isobar, f"with_{name}")
    if fixed == "T":
        return partial(isotherm.with_caloric, name=name, densest=high)
    return partial((isobar if fixed == "P" else isochore).with_caloric, name=name)


def every_state(pair: tuple[str, str], surface: Surface, first: float, second: float) -> list[Found]:
    """Return all the states that meet a pair of floats, by rising T and then P."""
    low = on_floats(task_for(pair, False).formula, surface, first, second)
    if not has_several(pair) or low[0] != low[0]:
        return [low] if low[0] == low[0] else []
    states, high = [low], on_floats(task_for(pair, True).formula, surface, first, second)
    if pair[0] == "T":
        return [low, high] if abs(high[2] - low[2]) > 1e-12 * low[2] else [low]

    def hotter(surface: Surface, VF: Values, target: Values, T_start: Values) -> Found:
        return _checked(
            surface, is_caloric(pair), quality.first_from(surface, VF, target, T_start, pair[1], False)
        )

    # Roots that are closer than this are one root and the rounding around it.
    apart = 1e-5 * min(high[0], surface.fluid.Tc - low[0]) + 1e-14 * surface.fluid.Tc
    while states[-1][0] + apart < high[0]:
        found = on_floats(hotter, surface, first, second, states[-1][0] + apart)
        states.append(found if found[0] + apart < high[0] else high)
    return states


def _checked(surface: Surface, caloric: bool, found: Found) -> Found:
    """Return NaN in place of what is no state: a negative volume, say, or two phases above Tc."""
    T, P, V, quality = found
    real = (T > 0.0) & (P > 0.0) & (V > 0.0) & (V > surface.volume(LEAST_FREE)) & (P * V < inf)
    real &= (quality == VAPOUR) | ((quality < VAPOUR) & (T <= surface.fluid.Tc))
    if caloric:
        real &= (T >= surface.gas.T_low) & (T <= surface.gas.T_high)
    missing = library(T).where(real, 0.0, nan)
    return T + missing, P + missing, V + missing, quality + missing
