"""From the keywords of thermo's `flash` to molar floats."""

from __future__ import annotations

from math import inf
from typing import Any

from chemicals.utils import mixing_simple
from fluids.constants import R

from ..arguments.inputs import numbers
from ..arguments.specifications import SpecificationError, molar

#: The order in which specifications are named, which begins as `pairs.ORDER` does.
_ORDER = ("T", "P", "VF", "V", "S", "H", "U", "G", "A")
_MOLAR_NAME = {"rho": "V", "rho_mass": "V", "H_reactive": "H", **{f"{name}_mass": name for name in "HSUGA"}}
NAMES = (*_ORDER, *_MOLAR_NAME)
#: How closely a state must meet a specification that it was not solved from.
AGREEMENT = 1e-8


def single(given: Any, name: str) -> float:
    """Return one specification as a float in SI units."""
    value = numbers(given, name)
    if isinstance(value, float) or not value.ndim:
        return float(value)
    raise TypeError(
        f"flash takes one state at a time, and {name} is an array of shape {value.shape}. For arrays use "
        "state() of a twin, such as MLineSRK.from_chemical(name).state(...)."
    )


def molar_specs(given: dict[str, Any], constants: Any, zs: Any) -> dict[str, float]:
    """Return specifications, `given` in the order of `NAMES`, with the names and the order of `_ORDER`."""
    if len(given) == 2:  # Most calls have nothing to convert.
        (_, x), (second, y) = given.items()
        if type(x) is type(y) is float and second not in _MOLAR_NAME:
            return given
    specs: dict[str, float] = {}
    for name, value in given.items():
        value = value if type(value) is float else single(value, name)
        if name == "H_reactive":
            value -= mixing_simple(zs, constants.Hfgs)
        elif name in _MOLAR_NAME:
            value = molar(name, value, mixing_simple(zs, constants.MWs) if constants.MWs else None)
        quantity = _MOLAR_NAME.get(name, name)
        if quantity in specs and not abs(value - specs[quantity]) <= 1e-12 * abs(value):
            raise SpecificationError(
                f"{name} gives {quantity} = {value!r}, which is also given as {specs[quantity]!r}"
            )
        specs[quantity] = value
    return {name: specs[name] for name in _ORDER if name in specs}


def meets(result: Any, specs: dict[str, float], tolerance: float) -> bool:
    """Tell whether a result has every specified value. Energies and S are measured against RT and R."""
    floors = {"VF": 1.0, "S": R, **dict.fromkeys("HUGA", R * result.T)}
    return all(
        abs(result.value(name) - value) <= tolerance * max(abs(value), floors.get(name, 0.0)) < inf
        for name, value in specs.items()
    )
