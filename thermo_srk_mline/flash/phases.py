"""Turns a state that has been found into thermo's phases."""

from __future__ import annotations

from typing import Any, TypeAlias

from fluids.constants import R

from ..curve.phase import Phase
from ..curve.universal import Universal
from ..surface.base import Found, is_wet

#: The gas or None, the liquids, and the fraction of each.
Phases: TypeAlias = tuple[Any, list[Any], list[float]]
#: This close to Tc, thermo's formulas for Cp and Cv can lose half of their digits, and then their sign.
SOFT = 1e-7
#: Stands for K at the critical point, where thermo could not divide by zero.
_SOFTEST = 1e-30


def phase_at(template: Any, T: float, P: float, V_l: float | None, V_g: float | None) -> Any:
    """Return a phase like `template` whose volumes are known. It has an equation of state to itself."""
    return template.to_TP_zs(T, P, template.zs, template.eos_mix._at_volumes(T, P, V_l, V_g))


def phases_of(found: Found, curve: Universal, gas: Any, liquid: Any) -> Phases:
    """Return the gas, the liquids and their fractions, after the templates `gas` and `liquid`."""
    T, P, V, quality, *volumes = found
    if not is_wet(quality):
        if quality < 0.0:
            return None, [phase_at(liquid, T, P, V, None)], [1.0]
        return phase_at(gas, T, P, None, V), [], [1.0]
    V_l, V_g = volumes or curve.states_at_T(T)[1:]
    return phase_at(gas, T, P, V_l, V_g), [phase_at(liquid, T, P, V_l, V_g)], [quality, 1.0 - quality]


def mend_near_critical(phases: list[Any], curve: Universal) -> bool:
    """Put ∂P/∂V, Cp and Cv right where thermo's formulas cancel. Tell whether they had to be."""
    fluid, T = curve.fluid, phases[0].T
    if len(phases) == 2:
        point = curve.at_T(T)
        roots: list[Phase] = [point.gas(), point.liquid()]
    else:
        eos_mix = phases[0].eos_mix
        theta = eos_mix.a_alpha / (R * T * fluid.b)
        roots = [Phase(fluid, T, phases[0].P, (theta, 0.0, 0.0), (phases[0].V() + fluid.c) / fluid.b - 1.0)]
    if roots[0].K() > 100.0 * SOFT:
        return False
    for phase, root in zip(phases, roots, strict=True):
        eos_mix, dP_dV = phase.eos_mix, -R * T * max(root.K(), _SOFTEST) / (fluid.b * root.x) ** 2
        for side in "lg":
            if getattr(eos_mix, f"V_{side}", None) == phase.V():
                dV_dT, Cv_dep = -getattr(eos_mix, f"dP_dT_{side}") / dP_dV, getattr(eos_mix, f"Cv_dep_{side}")
                mended = {"dP_dV": dP_dV, "dV_dP": 1.0 / dP_dV, "dV_dT": dV_dT, "dT_dV": 1.0 / dV_dT}
                for name, value in {**mended, "Cp_dep": Cv_dep - R - T * dP_dV * dV_dT**2}.items():
                    setattr(eos_mix, f"{name}_{side}", value)
        if phase.HeatCapacityGases and (Cp_ideal := phase.Cpigs_pure()[0]) is not None:
            phase._Cv = Cp_ideal - R + Cv_dep  # thermo would take it from Cp, which is huge.
    return True
