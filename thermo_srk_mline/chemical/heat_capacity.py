"""Build thermo's ideal-gas heat capacity object for a substance."""

from copy import deepcopy

from chemicals.elements import molecular_weight, similarity_variable, simple_formula_parser
from thermo.chemical import user_chemical_property_lookup
from thermo.heat_capacity import CRCSTD, HEOS_FIT, JOBACK, LASTOVKA_SHAW, POLING_CONST, HeatCapacityGas
from thermo.utils.t_dependent_property import json_correlation_lookup

from ..substance import Substance, warn

_ESTIMATES = {
    JOBACK: "Joback's group-contribution estimate",
    LASTOVKA_SHAW: "the Lastovka-Shaw estimate from the formula",
    CRCSTD: "one value at 298.15 K",
    POLING_CONST: "one value at 298.15 K",
}


def ideal_gas_heat_capacity(substance: Substance) -> HeatCapacityGas | None:
    """Build the ideal-gas heat capacity that thermo's `ChemicalConstantsPackage.from_IDs` would use.

    Parameters
    ----------
    substance : Substance
        The substance; constants that the user overrode do not affect the result.

    Returns
    -------
    HeatCapacityGas or None
        A new object, or None if thermo has no method for the substance, [J/mol/K]

    Warns
    -----
    SubstanceWarning
        If the method is only an estimate.

    Notes
    -----
    Where thermo has its first-ranked method, a fit to the reference equation of state, the object
    holds only thermo's fitted correlations. Loading the other methods would take seconds.
    """
    CAS = substance.CAS
    arguments = {"CASRN": CAS, "MW": substance.MW}
    if atoms := simple_formula_parser(substance.formula):
        MW = molecular_weight(atoms)
        arguments.update(MW=MW, similarity_variable=similarity_variable(atoms, MW))

    options = user_chemical_property_lookup(CAS, "HeatCapacityGas")
    fits = json_correlation_lookup(CAS, "HeatCapacityGas")
    if not options and any(HEOS_FIT in methods for methods in fits.values()):
        options = {"load_data": False, **deepcopy(fits)}
    Cp = HeatCapacityGas(**arguments, **options)

    if Cp.method is None:
        return None
    if Cp.method in _ESTIMATES:
        inorganic = Cp.method == LASTOVKA_SHAW and "C" not in atoms
        caveat = " That method is for organic compounds and may be far off here." if inorganic else ""
        warn(
            f"Using {_ESTIMATES[Cp.method]} ({Cp.method}) as the ideal-gas heat capacity of "
            f"{substance.name} (CAS {CAS}).{caveat} Supply HeatCapacityGas= if you have a better one."
        )
    return Cp
