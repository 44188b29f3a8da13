"""From the options to equations of state, and back to a description of them."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from .. import eos as twins
from .. import quintic
from ..arguments.inputs import SYMBOLS as UNITS
from ..eos import MLineSRK
from ..twins.pure import MLineMixin
from .quantities import value

_TWINS = {
    name.removeprefix("MLine"): cls for name, cls in vars(twins).items() if getattr(cls, "_vetted", False)
}


def _twin(name: str) -> type[MLineMixin]:
    for known, cls in _TWINS.items():
        if known.lower() == name.lower().removeprefix("mline"):
            return cls
    raise ValueError(f"--eos must be one of {', '.join(_TWINS)}, not {name!r}")


def _build(name: str | None, options: Namespace, own: dict[str, Any]) -> MLineMixin:
    cls = _twin(options.eos)
    if options.coefficients and options.method != "quintic":
        raise ValueError("--coefficients needs --method quintic")
    if options.coefficients == "published":
        if name is None or own or cls is not MLineSRK:
            raise ValueError(
                "published coefficients are for SRK, a named fluid and the paper's own constants"
            )
        return MLineSRK.from_published(name)
    if name is not None:
        eos = cls.from_chemical(name, **own)
    elif {"Tc", "Pc"} <= own.keys() and ("omega" in own or cls in (twins.MLineVDW, twins.MLineRK)):
        eos = cls(T=298.15, P=101325.0, **own)
    else:
        raise ValueError("name a fluid, or give --Tc, --Pc and --omega")
    eos._check_method(options.method)
    eos._change(
        method=options.method,
        coefficients=quintic.refit(eos.Tc, eos.omega) if options.coefficients == "refit" else None,
    )
    return eos


def several(options: Namespace) -> list[MLineMixin]:
    """Return the equation of state of each fluid on the command line."""
    own = {
        name: value(getattr(options, name), name[0])
        for name in ("Tc", "Pc")
        if getattr(options, name) is not None
    }
    own |= {name: getattr(options, name) for name in ("omega", "MW") if getattr(options, name) is not None}
    if own and len(options.fluids) > 1:
        raise ValueError(f"own constants suit one fluid, not {len(options.fluids)}")
    return [_build(name, options, own) for name in options.fluids or [None]]


def single(options: Namespace) -> MLineMixin:
    """Return the equation of state of the one fluid, whose name may be several words."""
    return several(
        Namespace(**{**vars(options), "fluids": [" ".join(options.fluids)] if options.fluids else []})
    )[0]


def facts(eos: MLineMixin) -> dict[str, Any]:
    """Say which substance this is, with its constants and their sources."""
    constants = {
        name: getattr(eos, name) for name in ("Tc", "Pc", "omega", "MW") if getattr(eos, name) is not None
    }
    substance = eos.substance
    return {
        "substance": substance.name if substance else None,
        "CAS": substance.CAS if substance else None,
        "eos": type(eos).__name__.removeprefix("MLine"),
        "constants": constants,
        "sources": {name: substance.sources[name] if substance else "user" for name in constants},
    }


def heading(about: dict[str, Any]) -> list[str]:
    """Return `facts` as lines of text."""
    name = f"{about['substance']}, CAS {about['CAS']}" if about["CAS"] else "Own constants"
    lines = [f"{name}: {about['eos']}" + (f", {about['method']} method" if "method" in about else "")]
    for key, source in about["sources"].items():
        number = f"= {about['constants'][key]:.10g} {UNITS.get(key, '')}" if key in about["constants"] else ""
        lines.append(f"  {key:<5} {number:<22} source: {source}")
    return lines
