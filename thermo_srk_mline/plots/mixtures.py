"""The phase envelope of a mixture, and the P-x-y and T-x-y diagrams of a binary."""

from __future__ import annotations

from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..arguments.inputs import SYMBOLS, constant
from ..arguments.units import System
from ..errors import NoStateError
from .boundaries import lines_of_fraction
from .isolines import Isolines
from .subject import GAS, LIQUID, Fluid, Mixture
from .ties import Binary, azeotropes

#: Lines are taken in this order, as far as there is room. Most of a natural gas's lie above 0.9.
_FRACTIONS = (0.5, 0.9, 0.1, 0.99, 0.7, 0.3, 0.95, 0.8, 0.2)
#: An open envelope is shown up to this many times its critical pressure.
_OPEN = 4.0
_LANDMARKS = {"cricondenbar": "^", "cricondentherm": ">", "critical": "o"}


def envelope(fluid: Fluid, ax: Axes | None = None, *, units: System = "si") -> Axes:
    """Draw P against T, with the bubble and dew lines, lines of vapour fraction and the critical point."""
    mixture = Mixture(fluid, units)
    found, T, P = mixture.envelope, mixture.unit("K"), mixture.unit("Pa")
    ax = mixture.axes(ax, "Phase envelope", f"T [{T.label}]", f"P [{P.label}]")
    for VF, label, color in ((0.0, "bubble line", LIQUID), (1.0, "dew line", GAS)):
        on_line = found.VF == VF
        if found.critical:  # Both lines end there.
            on_line |= found.T == found.critical.T
        x, y = (np.where(on_line, each, np.nan) for each in (T.shown(found.T), P.shown(found.P)))
        if (found.VF == VF).any():
            ax.plot(x, y, color=color, linewidth=1.6, label=label, zorder=3)
    for name, marker in _LANDMARKS.items():
        if point := getattr(found, name):
            x, y = T.shown(point.T), P.shown(point.P)
            label = f"{name.replace('critical', 'critical point')}: {x:.1f} {T.label}, {y:.4g} {P.label}"
            face = "k" if name == "critical" else "white"
            ax.plot(x, y, marker, color="k", markerfacecolor=face, markersize=5, label=label, zorder=5)
    ax.set(xlim=ax.get_xlim(), ylim=(0.0, P.shown(min(1.1 * np.max(found.P), _OPEN * mixture.Pc))))
    _draw_fractions(mixture, ax)
    if found.reason:
        ax.plot([], [], " ", label=fill(found.reason, 42))
    ax.legend(fontsize="x-small")
    return ax


def _draw_fractions(mixture: Mixture, ax: Axes) -> None:
    """Draw the lines of vapour fraction that stand clear of one another and of the envelope."""
    found, isolines = mixture.envelope, Isolines(ax)
    lines = lines_of_fraction(mixture.eos, found, (0.0, 1.0, *_FRACTIONS), np.min(found.P), caloric=False)
    T, P = mixture.unit("K").shown(lines.T).T, mixture.unit("Pa").shown(lines.P).T
    drawn, room = [T[0], T[1]], 0.03 * np.ptp(ax.get_xlim())
    for x, y, VF in zip(T[2:], P[2:], _FRACTIONS, strict=True):
        clear = ~(np.abs(x - drawn) < room).any(axis=0) & (y > 0.1 * ax.get_ylim()[1])
        if clear.any() or _FRACTIONS[0] == VF:
            isolines.draw(x, y, f"{VF:g}", "0.45", "vapour fraction", 0.4)
            drawn.append(x)


def _binary(fluid: Fluid, ax: Axes | None, name: str, value: Any, units: str) -> Axes:
    mixture, value = Mixture(fluid, units), constant(value, name)
    if len(mixture.names) != 2:
        kind = "pxy" if name == "T" else "txy"
        raise ValueError(f"{kind} shows two components, and {mixture.name} has {len(mixture.names)}")
    other = "P" if name == "T" else "T"
    fixed, unit = mixture.unit(SYMBOLS[name]), mixture.unit(SYMBOLS[other])
    where = f"{fixed.shown(value):.6g} {fixed.label}"
    branches = Binary(mixture.eos, name, value).branches()
    mixture.name = " and ".join(mixture.names)
    if not branches:
        raise NoStateError(f"No mixture of {mixture.name} has a liquid and a vapour at {where}.")
    x_label = f"x, y of {mixture.names[0]} [mol/mol]"
    ax = mixture.axes(ax, f"{other}–x–y at {where}", x_label, f"{other} [{unit.label}]")
    x, y, level = np.vstack([part for each in branches for part in (each, np.full(3, np.nan))][:-1]).T
    ax.plot(x, unit.shown(level), color=LIQUID, label="liquid (bubble line)", clip_on=False, zorder=3)
    ax.plot(y, unit.shown(level), color=GAS, label="vapour (dew line)", clip_on=False, zorder=3)
    for x, _, level in np.vstack([azeotropes(each) for each in branches]):
        label = f"azeotrope: {x:.3f}, {unit.shown(level):.4g} {unit.label}"
        ax.plot(x, unit.shown(level), "o", color="k", markersize=4, label=label, zorder=4)
    ax.set_xlim(0.0, 1.0)
    ax.legend(fontsize="small")
    return ax


def pxy(fluid: Fluid, ax: Axes | None = None, *, T: float, units: System = "si") -> Axes:
    """Draw a binary's bubble and dew pressures against its composition, at `T` in K."""
    return _binary(fluid, ax, "T", T, units)


def txy(fluid: Fluid, ax: Axes | None = None, *, P: float, units: System = "si") -> Axes:
    """Draw a binary's bubble and dew temperatures against its composition, at `P` in Pa."""
    return _binary(fluid, ax, "P", P, units)
