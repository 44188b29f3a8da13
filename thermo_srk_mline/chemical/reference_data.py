"""Properties of real saturated fluids, from the data that chemicals and thermo ship."""

from __future__ import annotations

from copy import deepcopy
from typing import NamedTuple

import numpy as np
import thermo
from chemicals.miscdata import lookup_VDI_tabular_data
from thermo.utils.t_dependent_property import json_correlation_lookup

from ..numerics.library import Array
from .published import published_fluids
from .tables import own_table
from .turns import in_turns

#: For each attribute of `Saturation`: its column in the VDI tables, and thermo's class for it.
_SOURCES = {
    "P": ("P", thermo.VaporPressure),
    "V_l": ("Volume (l)", thermo.VolumeLiquid),
    "V_g": ("Volume (g)", None),
    "Hvap": ("Hvap", thermo.EnthalpyVaporization),
    "Cp_l": ("Cp (l)", thermo.HeatCapacityLiquid),
    "Cp_g": ("Cp (g)", None),
}
#: How the names of thermo's methods begin when they rest on measurements of the fluid, not on estimates.
#: CoolProp's are left out, so that nothing depends on whether it is installed.
_MEASURED = (
    "HEOS_FIT", "IAPWS", "WAGNER", "DIPPR", "VDI", "ZABRANSKY",
    "ANTOINE", "LANDOLT", "ALCOCK", "WEBBOOK", "JANAF", "CRC_INORG_L",
)  # fmt: skip


class Reference(NamedTuple):
    """Values in SI units, and what they are."""

    T: Array
    values: Array
    label: str
    tabulated: bool


@in_turns
def reference(CAS: str, name: str) -> Reference | None:
    """Return tabulated values of the attribute `name`, else a fitted correlation's, else None."""
    try:
        T, values = lookup_VDI_tabular_data(CAS, _SOURCES[name][0])
    except LookupError:
        T = []
    if T:
        return Reference(np.array(T), np.array(values), "VDI Heat Atlas table", True)
    found = correlated(CAS, name, 0.0, np.inf, 14)
    return found and Reference(found.T[:-1], found.values[:-1], f"thermo's {found.label} correlation", False)


@in_turns
def published(CAS: str, name: str, T_low: float, T_high: float) -> Reference | None:
    """Return the package's own values between two temperatures, for a fluid that thermo lacks."""
    rows = [row for row in own_table("published_saturation.csv") if row["CAS"] == CAS and name in row]
    points = [(float(row["T"]), float(row[name])) for row in rows if T_low <= float(row["T"]) <= T_high]
    if not points:
        return None
    T, values = np.transpose(points)
    return Reference(T, values, published_fluids()[CAS].source, True)


@in_turns
def correlated(CAS: str, name: str, T_low: float, T_high: float, count: int) -> Reference | None:
    """Return values of thermo's best correlation of measurements, where its range meets the given one.

    The label is thermo's name for it. One that covers less than 5 % in T is passed over.
    """
    kind = _SOURCES[name][1]
    if kind is None:
        return None
    fits = json_correlation_lookup(CAS, kind.__name__)
    # The fit to a reference equation ranks first, and loading thermo's other methods takes seconds.
    quick = any("HEOS_FIT" in methods for methods in fits.values())
    correlation = kind(CASRN=CAS, load_data=False, **deepcopy(fits)) if quick else kind(CASRN=CAS)
    for method in correlation.ranked_methods:
        if method in correlation.all_methods and method.startswith(_MEASURED):
            low, high = correlation.T_limits[method]
            low, high = max(low, T_low), min(high, T_high)
            if high > 1.05 * low:
                T = np.linspace(low, high, count)
                return Reference(
                    T, np.array([correlation.calculate(each, method) for each in T.tolist()]), method, False
                )
    return None
