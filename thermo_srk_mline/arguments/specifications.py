"""The names by which a state can be specified, and the pairs that they make."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ..numerics.library import Values, library
from ..surface.pairs import ORDER, PAIRS, is_caloric
from .inputs import kilograms

#: Each spelling, and the molar quantity that it sets.
SPELLINGS = {
    **{name: name for name in ORDER},
    **{f"{name}_mass": name for name in "VHSU"},
    **dict.fromkeys(("rho", "rho_mass"), "V"),
}


class SpecificationError(TypeError, ValueError):
    """The keywords do not specify a state. It is both of the errors that a caller might expect."""


class Plan(NamedTuple):
    """Two spellings, in the order of the `pair` that they stand for."""

    first: str
    second: str
    pair: tuple[str, str]
    caloric: bool


@cache
def plan_for(names: tuple[str, ...]) -> Plan:
    """Return how to solve for a state from the specifications with these names."""
    if unknown := [name for name in names if name not in SPELLINGS]:
        raise SpecificationError(
            f"{unknown[0]!r} does not specify a state. Give two of {', '.join(SPELLINGS)}."
        )
    if len(names) != 2:
        raise SpecificationError(
            f"A state needs two specifications, not {len(names)}: {', '.join(names) or 'none was given'}"
        )
    first, second = sorted(names, key=lambda name: ORDER.index(SPELLINGS[name]))
    pair = SPELLINGS[first], SPELLINGS[second]
    if pair not in PAIRS:
        raise SpecificationError(
            f"{first} and {second} are not a pair that is solved for. "
            "Give H with S, or else one of T, P, V and VF with another quantity."
        )
    return Plan(first, second, pair, is_caloric(pair))


def molar(name: str, value: Values, MW: float | None) -> Values:
    """Convert the value of a spelling to the molar quantity that it sets."""
    if name.startswith("rho"):
        value = library(value).quotient(1.0, value)
    return value * kilograms(MW) if name.endswith("_mass") else value
