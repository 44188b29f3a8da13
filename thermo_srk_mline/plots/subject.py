"""`Subject`: the fluid of a picture, with its name, its range and the units of its axes."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes

from ..arguments.inputs import choice, kilograms
from ..arguments.units import SYSTEMS, Unit, unit_for
from ..chemical.spelling import name_key
from ..eos import MLineSRK
from ..numerics.library import Array
from ..saturation import Saturation
from ..twins.pure import MLineMixin

Fluid: TypeAlias = str | MLineMixin
LIQUID, GAS, MIDDLE = "tab:blue", "tab:red", "tab:green"
#: Where curves begin, unless the triple point is warmer. A cubic means little much below this.
_TR_LOW = 0.4
#: For each molar unit: its multiple in a picture in SI, and the same quantity per mass.
_AXES = {
    "K": (Unit("K"), "K"),
    "Pa": (Unit("bar", 1e5), "Pa"),
    "m^3/mol": (Unit("L/mol", 1e-3), "m^3/kg"),
    "mol/m^3": (Unit("mol/L", 1e3), "kg/m^3"),
    "J/mol": (Unit("kJ/mol", 1e3), "J/kg"),
    "J/mol/K": (Unit("J/(mol K)"), "J/kg/K"),
}


class Subject:
    """`eos` is a copy that does not know its triple point, so that drawing it gives no warning of that."""

    def __init__(self, fluid: Fluid, units: str = "si") -> None:
        if not isinstance(fluid, (str, MLineMixin)):
            raise TypeError(f"fluid must be a name or a pure twin such as MLineSRK, not {fluid!r:.60}")
        self.units = choice(units, "units", SYSTEMS)
        self.eos = eos = MLineSRK.from_chemical(fluid) if isinstance(fluid, str) else copy(fluid)
        self.Tc, self.Pc = eos._model.Tc, eos._model.equation.fluid.Pc
        self.name, self.T_low = f"Tc = {eos.Tc:g} K", _TR_LOW * self.Tc
        if substance := eos.substance:
            typed = substance.asked if name_key(substance.asked) != name_key(substance.name) else ""
            self.name = f"{typed} ({substance.name})" if typed else substance.name
            if substance.Tt and substance.Tt < 0.95 * self.Tc:
                self.T_low = max(self.T_low, substance.Tt)
            eos._change(substance=replace(substance, Tt=None))
        self.equation = type(eos).__name__.removeprefix("MLine") + (", tuned" if eos.tuning else "")
        self.model = self.equation + ("" if eos.method == "universal" else f", {eos.method} method")

    def unit(self, molar: str, per_mass: bool = False) -> Unit:
        """Return the unit of an axis whose values are in `molar`. Beyond SI it is per mass, if it can be."""
        usual, of_mass = _AXES[molar]
        if self.units == "si" and not (per_mass and self.eos.MW and of_mass != molar):
            return usual
        if of_mass == molar or not self.eos.MW:
            label, size, zero = unit_for(molar, self.units)
        else:
            label, size, zero = unit_for(of_mass, "metric" if self.units == "si" else self.units)
            size *= kilograms(self.eos.MW) ** (-1.0 if molar.startswith("mol") else 1.0)
        top, *bottom = label.replace("^3", "³").split("/")
        return Unit(
            f"{top}/({' '.join(bottom)})" if len(bottom) > 1 else "/".join([top, *bottom]), size, zero
        )

    def curve(self, Tr_high: float = 1.0) -> Saturation[Array]:
        """Return saturated states that crowd toward the critical point, where the curves bend."""
        T_high = Tr_high * self.Tc
        return self.eos.saturation(T=T_high - (T_high - self.T_low) * np.linspace(1.0, 0.0, 200) ** 2)

    def axes(self, ax: Axes | None, title: str, x: str, y: str, *, model: str = "") -> Axes:
        """Return axes whose title names the fluid and the model, on two lines if need be."""
        first, second = f"{title}: {self.name}", model or self.model
        return new_axes(ax, first + (", " if len(first + second) < 54 else "\n") + second, x, y)


def new_axes(ax: Axes | None, title: str, x: str, y: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    ax.set_title(title, fontsize="medium")
    ax.set(xlabel=x, ylabel=y)
    ax.grid(alpha=0.25)
    return ax
