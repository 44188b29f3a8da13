"""thermo's packages of constants and correlations for a named fluid."""

from __future__ import annotations

from typing import Any

from thermo import ChemicalConstantsPackage, PropertyCorrelationsPackage

from ..chemical.turns import in_turns
from ..twins.pure import MLineMixin


@in_turns
def packages(eos: MLineMixin) -> tuple[Any, Any]:
    """Return the two packages for `eos`, which `from_chemical` built, with its constants and ideal-gas Cp."""
    substance = eos.substance
    assert substance is not None
    if eos.HeatCapacityGas is None:
        raise ValueError(
            f"A flash needs an ideal-gas Cp, and {substance.name} has none. "
            "Pass HeatCapacityGas=thermo.HeatCapacityGas(...)."
        )
    ours = {
        "Tcs": [eos.Tc],
        "Pcs": [eos.Pc],
        "omegas": [substance.omega],
        "MWs": [eos.MW],
        "names": [substance.name],
    }
    try:
        constants, known = ChemicalConstantsPackage.from_IDs([substance.CAS])
    except ValueError:  # chemicals has critical constants for some CAS numbers that it cannot identify.
        constants = None
    if constants is None or constants.CASs != [substance.CAS]:
        constants = ChemicalConstantsPackage(CASs=[substance.CAS], **ours)
        return constants, PropertyCorrelationsPackage(
            constants, HeatCapacityGases=[eos.HeatCapacityGas], skip_missing=True
        )
    constants = constants.with_new_constants(**ours)
    correlations = {name: getattr(known, name) for name in known.pure_correlations}
    return constants, PropertyCorrelationsPackage(
        constants, **correlations | {"HeatCapacityGases": [eos.HeatCapacityGas]}
    )
