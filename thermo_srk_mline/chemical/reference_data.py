"""Properties of real saturated fluids, from the data that chemicals and thermo ship."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import thermo
from chemicals.miscdata import lookup_VDI_tabular_data

from ..curve.numeric import Array

#: For each attribute of `Saturation`: its column in the VDI tables, and thermo's class for it.
_SOURCES = {
    "P": ("P", thermo.VaporPressure),
    "V_l": ("Volume (l)", thermo.VolumeLiquid),
    "V_g": ("Volume (g)", None),
    "Hvap": ("Hvap", thermo.EnthalpyVaporization),
    "Cp_l": ("Cp (l)", thermo.HeatCapacityLiquid),
    "Cp_g": ("Cp (g)", None),
}
#: How the names of thermo's methods begin when they are fitted to the fluid's data, not estimated.
_FITTED = ("HEOS_FIT", "IAPWS", "WAGNER", "DIPPR", "VDI_PPDS", "ZABRANSKY", "ANTOINE")


class Reference(NamedTuple):
    """Values in SI units, and what they are."""

    T: Array
    values: Array
    label: str
    tabulated: bool


def reference(CAS: str, name: str) -> Reference | None:
    """Return tabulated values of the attribute `name`, else a fitted correlation's, else None."""
    column, correlation_class = _SOURCES[name]
    try:
        T, values = lookup_VDI_tabular_data(CAS, column)
    except LookupError:
        T = []
    if T:
        return Reference(np.array(T), np.array(values), "VDI Heat Atlas table", True)
    if correlation_class is None:
        return None
    correlation = correlation_class(CASRN=CAS)
    method = correlation.method
    if method is None or not method.startswith(_FITTED):
        return None
    low, high = correlation.T_limits[method]
    T = np.linspace(low, high, 14)[:-1]
    values = [correlation.calculate(each, method) for each in T.tolist()]
    return Reference(T, np.array(values), f"thermo's {method} correlation", False)
