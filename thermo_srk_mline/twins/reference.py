"""The reference states of refrigerant tables, which set H and S of one saturated liquid."""

from __future__ import annotations

from fluids.constants import atm

from ..curve.ideal_gas import IdealGas
from ..curve.properties import Saturated
from ..curve.universal import Universal
from ..substance import Substance
from ..surface.base import Surface

#: Each one's T [K], or none for the normal boiling point, and its H [J/kg] and S [J/kg/K].
REFERENCES = {"IIR": (273.15, 200e3, 1e3), "ASHRAE": (233.15, 0.0, 0.0), "NBP": (None, 0.0, 0.0)}


def offsets(
    name: str, curve: Universal, gas: IdealGas, MW: float | None, substance: Substance | None
) -> tuple[float, float]:
    """Return the H0 and S0 that give `gas` a reference state. Refuse a fluid that has no liquid there."""
    T, H_mass, S_mass = REFERENCES[name]
    fluid, place = curve.fluid, f"{T} K" if T else f"{atm:g} Pa"
    refusal = f"reference={name!r} needs saturated liquid at {place}"
    point = curve.at_T(T) if T else curve.at_P(atm)
    if not point.volume(point.x_L) > 0.0:
        raise ValueError(
            f"{refusal}, and this fluid has none there: Tc = {fluid.Tc:g} K and Pc = {fluid.Pc:g} Pa"
        )
    if substance and substance.Tt and point.T < substance.Tt:
        raise ValueError(
            f"{refusal}, where {substance.name} is not liquid: "
            f"{point.T:.6g} K is below its triple point, {substance.Tt:.6g} K"
        )
    if H_mass and MW is None:
        raise ValueError(f"reference={name!r} is per kilogram, and needs the molar mass: pass MW= (in g/mol)")
    surface, liquid, kilograms = Surface(curve, gas), Saturated(point, liquid=True), 1e-3 * (MW or 0.0)
    H, S = (gas.part(key, gas.inside(point.T)) + surface.residual(key, liquid) for key in "HS")
    if H != H or S != S:
        raise ValueError(f"{refusal}, where there is no H. {gas.limits()}")
    return gas.H0 + H_mass * kilograms - H, gas.S0 + S_mass * kilograms - S
