"""What `table` and `state` share: reading their values, choosing their columns and printing them."""

from __future__ import annotations

import warnings
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..arguments.inputs import SYMBOLS
from ..numerics.library import Array
from ..results.lazy import Result
from ..state import State
from ..twins.pure import MLineMixin
from .equations import facts, heading, warn_of_idle_reference
from .output import formatted
from .quantities import Values, values

_OF_STATE = ["T", "P", "phase", "VF", "V", "rho", "H", "S", "U"]


def in_other_units(options: Namespace) -> bool:
    return options.units != "si" and options.format != "json"


def given(options: Namespace, name: str, eos: MLineMixin) -> Values:
    """Return the values of an option. Output in other units does not change what a bare number means."""
    found = values(getattr(options, name), name, eos.MW)
    if found.bare and (in_other_units(options) or (options.mass and name not in "TP")):
        warnings.warn(
            f"{name} has no unit, so it is taken in {SYMBOLS[name]}, whatever the units of the output.",
            stacklevel=1,
        )
    return found


def which(options: Namespace) -> dict[str, Any]:
    """Return the keywords of `state()` that choose among several states."""
    return {name: value for name in ("solution", "phase") if (value := getattr(options, name)) is not None}


def chosen(
    kind: type[Result], options: Namespace, default: Sequence[str], eos: MLineMixin, per_mass: bool = False
) -> list[str]:
    """Return the names of the columns. Beyond SI they are per mass, if the molar mass is known."""
    molar = kind._molar_names()
    names = " ".join(options.columns).replace(",", " ").split() if options.columns else default
    names = molar if names == ["all"] else names
    if not names or not kind._units.keys() >= set(names):
        unknown = next((name for name in names if name not in kind._units), "")
        raise ValueError(f"there is no column {unknown!r}. Choose from {', '.join(molar)}")
    if options.mass or per_mass or (in_other_units(options) and eos.MW):
        of_mass = {name.replace("_mass", ""): name for name in kind._units if "_mass" in name}
        names = [of_mass.get(name, name) for name in names]
    return list(dict.fromkeys(names))


def of_state(options: Namespace, eos: MLineMixin, per_mass: bool) -> list[str]:
    """Return the columns of `state`. The default ones follow a specification that is `per_mass`."""
    default = _OF_STATE if eos.HeatCapacityGas else _OF_STATE[:-3]
    return chosen(State, options, default, eos, per_mass and not options.columns)


def description(
    eos: MLineMixin, options: Namespace, names: Iterable[str], **more: Any
) -> tuple[dict[str, Any], list[str]]:
    """Describe the fluid, for JSON and for text. `names` are all that is given or shown."""
    about = {**facts(eos), **more}
    if heat_capacity := eos.kwargs.get("HeatCapacityGas"):  # It is there only if something needed it.
        about["sources"]["Cp_ig"] = heat_capacity.method
    if not any(name.split("_")[0] in ("H", "S", "U", "G", "A") and "_dep" not in name for name in names):
        warn_of_idle_reference(options)
    return about, [*heading(about, options.units), ""]


def printed(
    columns: Mapping[str, Array], kind: type[Result], eos: MLineMixin, options: Namespace, **more: Any
) -> str:
    """Return the columns under a description of the fluid, to which `more` is added."""
    names = [*columns, *(name for name in "HSU" if getattr(options, name))]
    return formatted(columns, kind._units, options, *description(eos, options, names, **more))
