"""Saturation and states inside your own ``@njit`` code. This package needs the extra ``fast``.

`constants` reads an equation of state once, in Python. The other functions take its result. They raise
`SaturationRangeError` outside the curve, above the critical point too, and `NoStateError` where there is
no stable state.

>>> from numba import njit
>>> from thermo_srk_mline import MLineSRK
>>> from thermo_srk_mline.numba import Psat, constants
>>> @njit
... def lift(cold, warm, fluid):
...     return Psat(warm, fluid) / Psat(cold, fluid)
>>> round(lift(220.0, 280.0, constants(MLineSRK(Tc=305.4, Pc=48.8e5, omega=0.099, T=220.0, P=1e5))), 4)
5.7656
"""

from ..numerics.extras import needs_extra

with needs_extra("fast", "numba"):
    from .fluid import constants
    from .scalars import (
        Psat,
        Tsat,
        V_g_sat,
        V_l_sat,
        saturation,
        state_PH,
        state_PS,
        state_TP,
        state_UV,
    )

__all__ = [
    "Psat",
    "Tsat",
    "V_g_sat",
    "V_l_sat",
    "constants",
    "saturation",
    "state_PH",
    "state_PS",
    "state_TP",
    "state_UV",
]
