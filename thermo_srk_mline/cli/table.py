"""``srk-mline table``"""

from __future__ import annotations

import json
from argparse import Namespace
from math import ceil, floor, isfinite, log10

import numpy as np

from ..curve.numeric import Array
from ..saturation import UNITS, Saturation
from .fluids import facts, heading, single
from .output import aligned, as_csv
from .quantities import values

_DEFAULT_COLUMNS = ["T", "P", "V_l", "V_g", "rho_l", "rho_g", "Hvap"]


def _round_temperatures(Tc: float) -> Array:
    """Return 10 to 25 round temperatures from 0.45 Tc upward, and Tc."""
    exponent = floor(log10(Tc / 45.0))
    step = next(size for size in (1, 2, 5, 10) if size * 10.0**exponent >= Tc / 45.0) * 10.0**exponent
    return np.append((np.arange(ceil(0.45 * Tc / step), ceil(Tc / step - 1e-9)) * step).round(-exponent), Tc)


def _columns(words: list[str] | None, mass: bool) -> list[str]:
    molar = Saturation._molar_names()
    names = " ".join(words).replace(",", " ").split() if words else _DEFAULT_COLUMNS
    names = molar if names == ["all"] else names
    if not names or not UNITS.keys() >= set(names):
        unknown = next((name for name in names if name not in UNITS), "")
        raise ValueError(f"there is no column {unknown!r}. Choose from {', '.join(molar)}")
    per_mass = {name.replace("_mass", ""): name for name in UNITS if "_mass" in name} if mass else {}
    return list(dict.fromkeys(per_mass.get(name, name) for name in names))


def run(options: Namespace) -> str:
    """Return the table."""
    columns = _columns(options.columns, options.mass)
    given = {name: values(getattr(options, name), name) for name in "TP" if getattr(options, name)}
    eos = single(options)
    given = given or {"T": _round_temperatures(eos.Tc)}
    # A single value is passed as such, so that an error does not speak of an index.
    given = {name: x if x.size > 1 else x[0] for name, x in given.items()}
    sat = eos.saturation(T=given.get("T"), P=given.get("P"))
    rows = np.column_stack([getattr(sat, name) for name in columns]).tolist()
    if options.format == "csv":
        return as_csv([f"{name} [{UNITS[name]}]" for name in columns], rows)
    about = {**facts(eos), "method": eos.method}
    if heat_capacity := eos.kwargs.get("HeatCapacityGas"):  # It is there only if a column needed it.
        about["sources"]["Cp_ig"] = heat_capacity.method
    if options.format == "json":
        # JSON has no infinity, which some columns reach at the critical point.
        records = [
            {name: x if isfinite(x) else None for name, x in zip(columns, row, strict=True)} for row in rows
        ]
        return json.dumps(
            {**about, "units": {name: UNITS[name] for name in columns}, "rows": records}, indent=2
        )
    cells = [
        [f"{x:.8g}" if name in "TP" else f"{x:.6g}" for name, x in zip(columns, row, strict=True)]
        for row in rows
    ]
    return "\n".join(
        [*heading(about), "", *aligned([columns, [f"[{UNITS[name]}]" for name in columns], *cells])]
    )
