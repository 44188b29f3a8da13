"""The paper's pictures, for any fluid. This module needs the extra ``plot``.

Each function takes a fluid's name (for SRK) or a pure twin, draws on `ax` or on a new figure, and
returns the axes. Lines are the equation of state. Markers are the real fluid, where chemicals or
thermo have data for it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from fluids.constants import R

from ..arguments.extras import needs_extra
from ..arguments.inputs import choice, constant
from ..chemical.reference_data import reference
from ..curve.numeric import Array
from ..eos import MLineSRK, MLineVDW
from ..saturation import Saturation
from ..twins.comparison import contenders
from ..twins.pure import MLineMixin

with needs_extra("plot", "matplotlib"):
    from matplotlib.axes import Axes
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

__all__ = ["densities", "errors", "heat_capacity", "latent_heat", "maxwell", "s_function", "vapor_pressure"]

Fluid: TypeAlias = str | MLineMixin
_LIQUID, _GAS, _MIDDLE = "tab:blue", "tab:red", "tab:green"
#: Where curves begin. SRK means little much below this, and few liquids are that cold.
_TR_LOW = 0.4


def _eos(fluid: Fluid) -> MLineMixin:
    if not isinstance(fluid, (str, MLineMixin)):
        raise TypeError(f"fluid must be a name or a pure twin such as MLineSRK, not {fluid!r:.60}")
    return MLineSRK.from_chemical(fluid) if isinstance(fluid, str) else fluid


def _name(eos: MLineMixin) -> str:
    return eos.substance.name if eos.substance else f"Tc = {eos.Tc:g} K"


def _model(eos: MLineMixin) -> str:
    return type(eos).__name__.removeprefix("MLine")


def _axes(ax: Axes | None, title: str, x: str, y: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    ax.set(title=title, xlabel=x, ylabel=y)
    ax.grid(alpha=0.25)
    return ax


def _curve(eos: MLineMixin, Tr_high: float = 1.0) -> Saturation:
    """Return states that crowd toward the critical point, where the curves bend."""
    return eos.saturation(T=eos.Tc * (Tr_high - (Tr_high - _TR_LOW) * np.linspace(1.0, 0.0, 200) ** 2))


def _real(
    ax: Axes, eos: MLineMixin, name: str, shown: Callable[[Array], Array], color: str, Tr_high: float = 1.0
) -> None:
    """Mark the real fluid's values of an attribute, over the range of the lines."""
    data = reference(eos.substance.CAS, name) if eos.substance else None
    if data is None:
        return
    inside = (data.T >= _TR_LOW * eos.Tc) & (data.T <= Tr_high * eos.Tc)
    marker = "^" if data.tabulated else "o"
    ax.plot(data.T[inside], shown(data.values[inside]), marker, color=color, markerfacecolor="none")
    if inside.any() and data.label not in ax.get_legend_handles_labels()[1]:
        ax.plot([], [], marker, color="0.3", markerfacecolor="none", label=data.label)


def maxwell(fluid: Fluid, ax: Axes | None = None, *, Tr: float = 0.9) -> Axes:
    """Draw the isotherm at reduced temperature `Tr` with its equal areas, the dome and the M-line."""
    eos = _eos(fluid)
    ax = _axes(ax, f"Maxwell construction: {_name(eos)}, {_model(eos)}", "V [L/mol]", "P [bar]")
    dome, sat = _curve(eos), eos.saturation(T=constant(Tr, "Tr") * eos.Tc)
    V = np.geomspace(eos.b + 0.5 * (sat.V_l - eos.b), 2.5 * sat.V_g, 600)
    P = R * sat.T / (V - eos.b) - eos.a_alpha_and_derivatives(sat.T)[0] / (V * (V + eos.delta) + eos.epsilon)
    between = (V >= sat.V_l) & (V <= sat.V_g)
    ax.plot(1e3 * V, P / 1e5, color="k", label=f"isotherm, {sat.T:.4g} K")
    ax.fill_between(1e3 * V[between], P[between] / 1e5, sat.P / 1e5, color="0.85", label="equal areas")
    for name, label, color in (
        ("V_l", "liquid", _LIQUID),
        ("V_mline", "M-line", _MIDDLE),
        ("V_g", "vapour", _GAS),
    ):
        ax.plot(1e3 * getattr(dome, name), dome.P / 1e5, color=color, label=label)
        ax.plot(1e3 * getattr(sat, name), sat.P / 1e5, "o", color=color)
    # Equal areas look equal only on a linear axis, which a cold isotherm is too wide for.
    ax.set(xscale="linear" if sat.V_g < 30.0 * sat.V_l else "log", xlim=(1e3 * eos.b, 1e3 * V[-1]))
    ax.set_ylim((P[between].min(initial=0.0) - 0.05 * eos.Pc) / 1e5, 1.15 * eos.Pc / 1e5)
    ax.legend(loc="upper right", fontsize="small")
    return ax


def s_function(fluid: Fluid, ax: Axes | None = None) -> Axes:
    """Draw S = ln(v/b − 1) of Eq 19 for the three roots. The middle one is smooth through Tc."""
    eos = _eos(fluid)
    ax = _axes(ax, f"S of the three roots: {_name(eos)}, {_model(eos)}", "T/Tc [-]", "S = ln(v/b − 1) [-]")
    sat, b = _curve(eos), eos._model.equation.fluid.b
    for V, label, color in (
        (sat.V_g, "vapour", _GAS),
        (sat.V_mline, "M-line", _MIDDLE),
        (sat.V_l, "liquid", _LIQUID),
    ):
        ax.plot(sat.T / eos.Tc, np.log((V - eos.b) / b), color=color, label=label)
    ax.legend(fontsize="small")
    return ax


def densities(fluid: Fluid, ax: Axes | None = None, *, van_der_waals: bool = True) -> Axes:
    """Draw the coexisting densities and their diameter, with `van_der_waals` for contrast."""
    eos = _eos(fluid)
    ax = _axes(ax, f"Coexisting densities: {_name(eos)}", "T [K]", "Density [mol/L]")
    sat = _curve(eos)
    ax.plot(sat.T, sat.rho_l / 1e3, color=_LIQUID, label=f"{_model(eos)} liquid")
    ax.plot(sat.T, sat.rho_g / 1e3, color=_GAS, label=f"{_model(eos)} vapour")
    ax.plot(sat.T, sat.diameter / 1e3, ":", color="k", label="diameter")
    if van_der_waals:
        sat = _curve(MLineVDW(Tc=eos.Tc, Pc=eos.Pc, T=eos.Tc, P=0.5 * eos.Pc))
        ax.plot(
            [*sat.T, *sat.T[::-1]],
            np.append(sat.rho_l, sat.rho_g[::-1]) / 1e3,
            "--",
            color="0.5",
            label="van der Waals",
        )
    for name, color in (("V_l", _LIQUID), ("V_g", _GAS)):
        _real(ax, eos, name, lambda V: 1e-3 / V, color)
    ax.set_ylim(top=1.25 * ax.get_ylim()[1])
    ax.legend(loc="upper right", ncols=2, fontsize="small")
    return ax


def heat_capacity(fluid: Fluid, ax: Axes | None = None) -> Axes:
    """Draw Cp of both phases (Eq 44) up to 0.99 Tc, beyond which it diverges."""
    eos = _eos(fluid)
    sat = _curve(eos, 0.99)
    phases = (("Cp_l", sat.Cp_l, "liquid", _LIQUID), ("Cp_g", sat.Cp_g, "vapour", _GAS))
    ax = _axes(ax, f"Heat capacity: {_name(eos)}", "T [K]", "Cp [J/(mol K)]")
    for _, Cp, label, color in phases:
        ax.semilogy(sat.T, Cp, color=color, label=f"{_model(eos)} {label}")
    for name, _, _, color in phases:
        _real(ax, eos, name, lambda Cp: Cp, color, 0.99)
    ax.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter=StrMethodFormatter("{x:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
    ax.legend(loc="upper left", fontsize="small")
    return ax


def latent_heat(fluid: Fluid, ax: Axes | None = None) -> Axes:
    """Draw the latent heat from the enthalpies (Eq 43) and by Clapeyron (Eq 45)."""
    eos = _eos(fluid)
    ax = _axes(ax, f"Latent heat: {_name(eos)}", "T [K]", "Hvap [kJ/mol]")
    sat = _curve(eos)
    ax.plot(
        sat.T, sat.Hvap / 1e3, color="tab:orange", linewidth=3, label=f"{_model(eos)}, enthalpies (Eq 43)"
    )
    clapeyron = sat.T * (sat.V_g - sat.V_l) * sat.dP_dT
    ax.plot(sat.T, clapeyron / 1e3, "--", color="k", linewidth=1, label=f"{_model(eos)}, Clapeyron (Eq 45)")
    _real(ax, eos, "Hvap", lambda H: H / 1e3, "0.3")
    ax.legend(loc="lower left", fontsize="small")
    return ax


def vapor_pressure(fluids: Fluid | Sequence[Fluid], ax: Axes | None = None) -> Axes:
    """Draw the vapour pressure of one fluid or several."""
    all_eos = [_eos(fluid) for fluid in ([fluids] if isinstance(fluids, (str, MLineMixin)) else fluids)]
    if not all_eos:
        raise ValueError("vapor_pressure needs at least one fluid")
    models = ", ".join(dict.fromkeys(map(_model, all_eos)))
    ax = _axes(ax, f"Vapour pressure, {models}", "T [K]", "P [bar]")
    for i, eos in enumerate(all_eos):
        sat = _curve(eos)
        ax.semilogy(sat.T, sat.P / 1e5, color=f"C{i}", label=_name(eos))
    for i, eos in enumerate(all_eos):
        _real(ax, eos, "P", lambda P: P / 1e5, f"C{i}")
    ax.legend(loc="lower right", fontsize="small")
    return ax


def errors(fluid: Fluid, ax: Axes | None = None, *, quantity: str = "V_g") -> Axes:
    """Draw how far each method and thermo's class are from the exact solver in "P", "V_l", "V_g" or "Tsat".

    Errors below 1e-16 are drawn there. A gap in thermo's line is where it raises.
    """
    eos, quantity = _eos(fluid), choice(quantity, "quantity", ("P", "V_l", "V_g", "Tsat"))
    ax = _axes(ax, f"Error in {quantity}: {_name(eos)}", "1 − T/Tc [-]", "|value/exact − 1| [-]")
    distance = np.concatenate([np.geomspace(1e-9, 0.09, 80), np.linspace(0.1, 0.7, 61)])
    exact = eos.saturation(T=eos.Tc * (1.0 - distance), method="exact")
    for label, contender in contenders(eos)[0].items():
        ax.loglog(distance, np.maximum(contender(exact)[quantity], 1e-16), linewidth=1.2, label=label)
    ax.set(ylim=(3e-17, 1e3), yticks=np.logspace(-16, 0, 5))
    ax.legend(loc="upper left", ncols=2, fontsize="small")
    return ax
