"""`EquilibriumBulk`: the derivatives of two phases that stay in equilibrium.

thermo averages those of the phases, which leaves out all that evaporates or condenses on the way.
Stored results name this class by its path.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from math import copysign, inf, sqrt
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np
from chemicals.utils import Cp_minus_Cv, phase_identification_parameter
from fluids.constants import R
from thermo.bulk import MOLE_WEIGHTED, Bulk
from thermo.phases import derivatives_thermodynamic
from thermo.serialize import object_lookups

_RULES = attrgetter("dP_dT", "dP_dV", "speed_of_sound", "kappa", "isobaric_expansion", "Joule_Thomson")
_DEFAULT_RULES = (MOLE_WEIGHTED,) * 6


def asks_for_averages(settings: Any) -> bool:
    """Tell whether `BulkSettings` choose a rule for any derivative. They are then thermo's to follow."""
    return _RULES(settings) != _DEFAULT_RULES


def _of_one_substance(first: Any, second: Any) -> tuple[float, float, float]:
    """P follows Clapeyron's equation, and does not depend on V."""
    gap = first.V() - second.V()
    if not gap:  # At the critical point the curve has the slope of the isochore.
        return first.dP_dT(), -0.0, 0.0
    return (first.S_dep() - second.S_dep()) / gap, -0.0, 0.0


def _of_a_mixture(phases: list[Any], betas: list[float]) -> tuple[float, float, float]:
    """Find the amounts that pass from the second phase to the first and keep the fugacities equal."""
    T, P = phases[0].T, phases[0].P
    amounts = np.array([beta * np.asarray(phase.zs) for phase, beta in zip(phases, betas, strict=True)])
    shared = np.flatnonzero(amounts.min(axis=0) > 1e-300)
    # In these units the ideal part of G's Hessian is 1, for a trace too.
    unit = (1.0 / amounts[:, shared]).sum(axis=0) ** -0.5
    real = sum((np.array(p.dlnphis_dns()) - 1.0) / beta for p, beta in zip(phases, betas, strict=True))
    hessian = np.eye(shared.size) + np.outer(unit, unit) * np.asarray(real)[np.ix_(shared, shared)]
    by_ln_T = T * unit * np.subtract(phases[0].dlnphis_dT(), phases[1].dlnphis_dT())[shared]
    by_ln_P = P * unit * np.subtract(phases[0].dlnphis_dP(), phases[1].dlnphis_dP())[shared]
    dV_dT = sum(beta * phase.dV_dT() for phase, beta in zip(phases, betas, strict=True))
    dV_dP = sum(beta * phase.dV_dP() for phase, beta in zip(phases, betas, strict=True))
    # The unknowns are the amounts and ln P. The last row holds the volume, in units of RT/P.
    system = np.block([[hessian, by_ln_P[:, None]], [by_ln_P, P * P * dV_dP / (R * T)]])
    heated, expanded = np.append(-by_ln_T, -P * dV_dT / R), np.append(0.0 * unit, 1.0)
    heated, expanded = np.linalg.solve(system, np.column_stack([heated, expanded])).T
    mixing = R * heated[:-1] @ hessian @ heated[:-1]
    return float(heated[-1]) * P / T, float(expanded[-1]) * P * P / (R * T), float(mixing)


def _partial(of: str, by: str, constant: str) -> Callable[[EquilibriumBulk], float]:
    def derivative(self: EquilibriumBulk) -> float:
        return self._derivs_jacobian(of, by, constant)

    derivative.__doc__ = f"Return ∂{of}/∂{by} at constant {constant}, in equilibrium."
    return derivative


class EquilibriumBulk(Bulk):
    """thermo's `Bulk` of two phases. Heat capacities and second derivatives remain its averages."""

    if not TYPE_CHECKING:
        __slots__ = ()  # With Bulk's layout, a result's own bulk can take this class.
    _response: tuple[float, float, float] | None = None

    def _responded(self) -> tuple[float, float, float]:
        """Return ∂P/∂T at constant V, ∂P/∂V at constant T, and what changing compositions add to Cv."""
        if self._response is None:
            if np.count_nonzero(self.zs) == 1:
                self._response = _of_one_substance(*self.phases)
            else:
                self._response = _of_a_mixture(self.phases, self.phase_fractions)
        return self._response

    def _Cv_in_equilibrium(self) -> float:
        """Each phase adds to its own Cv as its volume follows the pressure."""
        dP_dT, _, Cv = self._responded()
        for phase, beta in zip(self.phases, self.phase_fractions, strict=True):
            Cv += beta * (phase.Cv() - self.T * (dP_dT - phase.dP_dT()) ** 2 / phase.dP_dV())
        return Cv

    def _gradient(self, name: str, dP_dV: float) -> tuple[float, float]:
        """Return a quantity's derivatives by T and by V."""
        T, P, V, dP_dT = self.T, self.P, self.V(), self._responded()[0]
        if name in ("H", "S", "U"):
            Cv = self._Cv_in_equilibrium()
            return {
                "H": (Cv + V * dP_dT, T * dP_dT + V * dP_dV),
                "S": (Cv / T, dP_dT),
                "U": (Cv, T * dP_dT - P),
            }[name]
        if name in ("G", "A"):
            return (V * dP_dT - self.S(), V * dP_dV) if name == "G" else (-self.S(), -P)
        return {"T": (1.0, 0.0), "P": (dP_dT, dP_dV), "V": (0.0, 1.0), "rho": (0.0, -1.0 / V**2)}[name]

    def _derivs_jacobian(self, a: str, b: str, c: str, x: str = "V", y: str = "T") -> float:
        """Return ∂a/∂b at constant c. One substance boils at constant T and P, so some are infinite."""
        # Both Jacobians are linear in ∂P/∂V. Where both vanish with it, any other value gives the limit.
        for dP_dV in (self._responded()[1], -self.P / self.V()):
            (a_T, a_V), (b_T, b_V), (c_T, c_V) = (self._gradient(name, dP_dV) for name in (a, b, c))
            above, below = a_T * c_V - a_V * c_T, b_T * c_V - b_V * c_T
            if above or below:
                break
        return above / below if below else above * copysign(inf, below)

    def kappa(self) -> float:
        return -self._derivs_jacobian("V", "P", "T") / self.V()

    def Joule_Thomson(self) -> float:
        return self._derivs_jacobian("T", "P", "H")

    def isobaric_expansion(self) -> float:
        return self._derivs_jacobian("V", "T", "P") / self.V()

    def speed_of_sound(self) -> float:
        return self.V() * sqrt(-self._derivs_jacobian("P", "V", "S"))

    def isentropic_exponent_PV(self) -> float:
        return -self.V() / self.P * self._derivs_jacobian("P", "V", "S")

    isentropic_exponent = isentropic_exponent_PV

    def isentropic_exponent_PT(self) -> float:
        return 1.0 / (1.0 - self.P / self.T * self._derivs_jacobian("T", "P", "S"))

    def isentropic_exponent_TV(self) -> float:
        return 1.0 - self.V() / self.T * self._derivs_jacobian("T", "V", "S")

    def Cv(self) -> float:
        if "_Cv" in vars(self):
            return self._Cv
        return self.Cp() - Cp_minus_Cv(self.T, self.dP_dT_frozen(), self.dP_dV_frozen())

    def PIP(self) -> float:
        slopes = self.dP_dT_frozen(), self.dP_dV_frozen(), self.d2P_dV2(), self.d2P_dTdV()
        return phase_identification_parameter(self.V(), *slopes)


# The rest of thermo's first derivatives, such as dH_dP_T. A name without a third letter holds the first
# of T, P and V that it does not have.
for _name in {*dir(Bulk), *derivatives_thermodynamic}:
    if _match := re.fullmatch(r"d([TPVHSUGA]|rho)_d([TPV]|rho)(?:_([TPV]))?", _name):
        _of, _by, _constant = _match.groups()
        _constant = _constant or next(each for each in "TPV" if each not in (_of + _by).replace("rho", "V"))
        setattr(EquilibriumBulk, _name, _partial(_of, _by, _constant))

object_lookups[EquilibriumBulk.__full_path__] = EquilibriumBulk
