"""``srk-mline state``"""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import numpy as np

from ..state import State
from . import columns
from .arguments import SPECIFICATIONS
from .equations import single
from .quantities import MAX_ROWS

_DEFAULT_COLUMNS = ["T", "P", "phase", "VF", "V", "rho", "H", "S", "U"]


def run(options: Namespace) -> str:
    """Return the state at each combination of the two specifications' values."""
    names = [name for name in SPECIFICATIONS if getattr(options, name)]
    if len(names) != 2:
        flags = [flag for flag, _ in SPECIFICATIONS.values()]
        given = f", not {' and '.join(SPECIFICATIONS[name][0] for name in names)}" if names else ""
        raise ValueError(f"give two of {', '.join(flags)}{given}")
    eos = single(options)
    first, second = (columns.given(options, name, eos) for name in names)
    rows = first.numbers.size * second.numbers.size
    if rows > MAX_ROWS:
        raise ValueError(
            f"each {names[0]} with each {names[1]} makes {rows} rows, more than the limit of {MAX_ROWS}"
        )
    default = _DEFAULT_COLUMNS if eos.HeatCapacityGas else _DEFAULT_COLUMNS[:-3]
    per_mass = not options.columns and (first.per_mass or second.per_mass)
    shown = columns.chosen(State, options, default, eos, per_mass)
    grids = np.meshgrid(first.numbers, second.numbers, indexing="ij")
    # A single value is passed as such, so that an error does not speak of an index.
    specs: dict[str, Any] = {
        name: grid.ravel() if rows > 1 else grid.item() for name, grid in zip(names, grids, strict=True)
    }
    states = eos.state(**specs, solution=options.solution)
    return columns.printed({name: np.ravel(getattr(states, name)) for name in shown}, State, eos, options)
