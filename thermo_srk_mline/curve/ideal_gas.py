"""The ideal gas, as the formulas see it."""

from __future__ import annotations

from math import inf, nan
from typing import Any

import numpy as np

from ..numerics.library import Values, library
from ..numerics.piecewise import Direct, Piecewise

CP, H, S = range(3)


class IdealGas:
    """Cp with its integrals in T and ln T, and the constants that make those H and S.

    `functions` has the columns CP, H and S. The heat capacity holds from `T_low` to `T_high`. Beyond
    them it goes on as a constant, so that a search can pass through. The entropy is that at 1 Pa.
    """

    compiled_attributes = "functions", "T_low", "T_high", "H0", "S0"
    #: What it was made from, by which a stored result gets the same again.
    reading: Any = None

    def __init__(self, functions: Direct, T_low: float, T_high: float, H0: float, S0: float) -> None:
        self.functions, self.T_low, self.T_high, self.H0, self.S0 = functions, T_low, T_high, H0, S0

    def inside(self, T: Values) -> Values:
        """Return `T`, or NaN where the heat capacity does not hold."""
        return library(T).where((T >= self.T_low) & (T <= self.T_high), T, nan)

    def limits(self) -> str:
        """Say where the heat capacity holds."""
        span = f"from {self.T_low:g} K to {self.T_high:g} K"
        return f"The ideal-gas Cp holds {span}, wherever thermo gives a value."

    def Cp(self, T: Values) -> Values:
        return self.functions.at(T, CP)[0]

    def part(self, name: str, T: Values) -> Values:
        """Return the entropy for "S", and else the enthalpy."""
        return self.functions.at(T, S)[0] + self.S0 if name == "S" else self.functions.at(T, H)[0] + self.H0

    def part_and_Cp(self, name: str, T: Values) -> tuple[Values, Values]:
        """Return `part` and Cp from one look-up."""
        integral, Cp = self.functions.at(T, S if name == "S" else H, CP)
        return integral + (self.S0 if name == "S" else self.H0), Cp


#: Stands in where the heat capacity is not needed. Compiled code expects a table even so.
_NO_TABLE = Piecewise(lambda T: (T * nan,) * 3, np.array([1.0, 2.0]), [0.0] * 3, [0.0] * 3)
NO_GAS = IdealGas(_NO_TABLE, 0.0, inf, nan, nan)
