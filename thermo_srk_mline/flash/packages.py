"""thermo's packages of constants and correlations, and its phases, for named fluids."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from thermo import CEOSGas, CEOSLiquid, ChemicalConstantsPackage, PropertyCorrelationsPackage

from ..chemical.turns import in_turns


@in_turns
def packages(pures: Sequence[Any], heat_capacities: Sequence[Any]) -> tuple[Any, Any]:
    """Return the two packages, with the constants of pure twins that `from_chemical` built."""
    substances = [each.substance for each in pures]
    for substance, heat_capacity in zip(substances, heat_capacities, strict=True):
        if heat_capacity is None:
            own = "HeatCapacityGas={}" if len(pures) == 1 else "HeatCapacityGases=[{}, ...]"
            raise ValueError(
                f"A flash needs an ideal-gas Cp, and {substance.name} has none. "
                f"Pass {own.format('thermo.HeatCapacityGas(...)')}."
            )
    CASs, gases = [each.CAS for each in substances], {"HeatCapacityGases": list(heat_capacities)}
    ours = {
        "Tcs": [each.Tc for each in pures],
        "Pcs": [each.Pc for each in pures],
        "omegas": [getattr(each, "omega", None) or each.substance.omega for each in pures],
        "MWs": [each.MW for each in pures],
        "names": [each.name for each in substances],
    }
    try:
        constants, known = ChemicalConstantsPackage.from_IDs(CASs)
    except ValueError:  # chemicals has critical constants for some CAS numbers that it cannot identify.
        constants = None
    if constants is None or constants.CASs != CASs:
        constants = ChemicalConstantsPackage(CASs=CASs, **ours)
        return constants, PropertyCorrelationsPackage(constants, **gases, skip_missing=True)
    constants = constants.with_new_constants(**ours)
    correlations = {name: getattr(known, name) for name in known.pure_correlations}
    return constants, PropertyCorrelationsPackage(constants, **correlations | gases)


def templates(eos: type, options: dict[str, Any], constants: Any, correlations: Any, zs: Any) -> list[Any]:
    """Return the gas and the liquid of a flasher."""
    formation = {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
    return [
        phase(eos, options, correlations.HeatCapacityGases, **formation, zs=list(zs))
        for phase in (CEOSGas, CEOSLiquid)
    ]
