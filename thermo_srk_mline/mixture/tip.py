"""The tip of a line of one VF: its states around the critical point, where Newton's method loses its digits.

The line is smooth in `Split.gap`, and goes on through zero with the phases' roles exchanged. So it is solved
at a safe distance on both sides, and the polynomial through those states gives the rest to twelve digits.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any

from ..numerics.library import Condition, Values, library
from ..numerics.vectors import Vector, chosen, dot
from .fraction import at_value, exactly
from .model import Mixture
from .newton import Heading, along_fraction
from .split import Split

GAPS = (0.03, 0.02, 0.01, -0.01, -0.02, -0.03)


def _polynomial(values: Sequence[Any], gap: Values) -> Any:
    """Return Lagrange's polynomial through the `values` at `GAPS`."""
    first, whole = values[0], 0.0 * values[0]
    for value, own in zip(values[1:], GAPS[1:], strict=True):
        whole = whole + (value - first) * prod(
            (gap - other) / (own - other) for other in GAPS if other != own
        )
    return first + whole


def scale_for(z: Vector, state: Split) -> Values:
    """Return a `Tip`'s scale. It is below 1 where the phases differ far more in composition than in gap."""
    xp = library(state.T)
    return xp.minimum(1.2 * abs(state.gap()) / xp.sqrt(dot(z, state.ln_K * state.ln_K) + 1e-300), 1.0)


class Tip:
    """The `states` at `GAPS` and their `headings`, from a state on the line that is near them."""

    def __init__(self, model: Mixture, z: Vector, state: Split, VF: Values, scale: Values) -> None:
        """All gaps are in units of `scale`, which can be less than 1 where the line soon turns."""
        none, start, self.states, self.headings = 0.0 * state.T, state, list[Split](), list[Heading]()
        for gap in GAPS:
            state, heading = along_fraction(
                model, z, state, VF, Heading(none, none, none + 1.0), none + gap * scale
            )
            state = state.only_if(abs(state.T / start.T - 1.0) < 0.2)
            self.states.append(state)
            self.headings.append(heading)

    def at(self, gap: Values) -> Split:
        return Split._make(_polynomial(each, gap) for each in zip(*self.states, strict=True))

    def with_value(self, axis: int, value: Values) -> Split:
        """Return the state short of the critical point whose T (`axis` 0) or P has a `value`, or T = NaN."""
        xp, misses = library(value), [state[axis] - value for state in self.states]

        def halve(
            turn: Values, near: Values, far: Values, *misses: Values
        ) -> tuple[Condition, Sequence[Values]]:
            middle = 0.5 * (near + far)
            short = _polynomial(misses, middle) * misses[0] > 0.0
            done = (far - near < 1e-15) | (turn > 60.0)
            return done, (xp.where(short, near, middle), xp.where(short, middle, far), *misses)

        none = 0.0 * value
        gap = xp.repeat(halve, (none, none + GAPS[0], *misses), 2)[1]
        return self.at(gap).only_if(_polynomial(misses, none) * misses[0] < 0.0)


def at_value_or_in_tip(model: Mixture, fixed: str, z: Vector, start: Split, VF: Values) -> Split:
    """Return the state with a `VF` and the `fixed` T or P of a `start`, by the tip if need be."""
    xp, axis = library(start.T), "TP".index(fixed)

    def by_tip(_: Split, z: Vector, start: Split, VF: Values) -> tuple[Split]:
        tip = Tip(model, z, start, VF, scale_for(z, start))
        inside = exactly(tip.with_value(axis, start[axis]), fixed, start[axis])
        return (
            chosen(
                inside.T == inside.T, inside, at_value(model, fixed, z, tip.states[0], start[axis], VF)[0]
            ),
        )

    state = at_value(model, fixed, z, start, start[axis], VF)[0]
    failed = xp.negate(state.gap() + 0.0 * state.T > 0.0) & (start.gap() < 0.5)
    return xp.branch(failed, by_tip, lambda state, *_: (state,), state, z, start, VF)[0]
