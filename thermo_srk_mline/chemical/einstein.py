"""Turn a published ideal-gas Cp, a sum of Planck-Einstein terms, into thermo's `HeatCapacityGas`.

No model of thermo's takes more than three such terms, and a function of our own would not survive
thermo's JSON. So the sum is interpolated by polynomials, which thermo stores and integrates exactly.
"""

from itertools import pairwise

import numpy as np
from fluids.constants import R
from thermo.heat_capacity import HeatCapacityGas

from .published import Published

# Below 5 K every term has died away. Above 6000 K the last value is held.
_BOUNDS = np.geomspace(5.0, 6000.0, 17).round().tolist()
_DEGREE = 9  # Within 1e-8 of the sum.


def einstein_heat_capacity(CAS: str, fluid: Published) -> HeatCapacityGas:
    """Return the fluid's ideal-gas Cp, with its source as the name of the method, [J/mol/K]."""
    Cp = HeatCapacityGas(CASRN=CAS, MW=fluid.constants["MW"], extrapolation="constant", load_data=False)
    nodes = np.polynomial.chebyshev.chebpts2(_DEGREE + 1)  # They include both ends, so the pieces meet.
    pieces = []
    for Tmin, Tmax in pairwise(_BOUNDS):
        T = (Tmax + Tmin) / 2 + (Tmax - Tmin) / 2 * nodes
        Cp_over_R = np.full_like(T, fluid.c0)
        for weight, theta in fluid.einstein_terms:
            x = theta / T
            Cp_over_R += weight * x**2 * np.exp(-x) / np.expm1(-x) ** 2
        pieces.append(f"{fluid.source} from {Tmin:g} K")
        coefficients = np.polyfit(nodes, R * Cp_over_R, _DEGREE).tolist()
        Cp.add_correlation(pieces[-1], "stable_polynomial", Tmin, Tmax, coeffs=coefficients, select=False)
    Cp.add_piecewise_method(fluid.source, pieces, list(_BOUNDS))
    return Cp
