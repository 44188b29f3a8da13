"""The P-h and T-s diagrams."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..arguments.units import System, Unit
from ..numerics.library import Array
from ..state import State
from . import cycle as cycles
from .subject import GAS, LIQUID, MIDDLE, Fluid, Subject

_SI = {"T": "K", "P": "Pa", "H": "J/mol", "S": "J/mol/K"}
_SYMBOLS = {"T": "T", "P": "P", "H": "h", "S": "s"}
_CYCLE = "tab:purple"
#: How a line's value is written on it.
_LABEL: dict[str, Any] = {
    "fontsize": "xx-small",
    "ha": "center",
    "va": "center",
    "zorder": 4,
    "rotation_mode": "anchor",
    "transform_rotates_text": True,
    "bbox": {"facecolor": "white", "edgecolor": "none", "pad": 0.4, "alpha": 0.85},
}


class _Diagram:
    """Axes with two of T, P, H and S, whose limits hold the dome, some of the gas and any cycle."""

    def __init__(self, fluid: Fluid, ax: Axes | None, x: str, y: str, cycle: Any, units: str) -> None:
        states = cycles.as_list(cycle)
        self.subject = subject = Subject(cycles.twin_for(fluid, states), units)
        self.eos, self.x, self.y = subject.eos, x, y
        self.units = {name: subject.unit(si, per_mass=True) for name, si in _SI.items()}
        self.corners = cycles.corners(self.eos, states)
        subject.T_low = min([subject.T_low, *(0.97 * each.T for each in self.corners)])
        self.dome = self.eos.state(T=subject.curve().T[:, None], VF=np.linspace(0.0, 1.0, 11))
        self.T_high = max([1.25 * subject.Tc, *(1.08 * each.T for each in self.corners)])
        self.P_low = min([self.dome.P.min(), *(0.7 * each.P for each in self.corners)])
        self.P_high = max([3.0 * subject.Pc, *(1.5 * each.P for each in self.corners)])
        hot = self.eos.state(T=self.T_high, P=0.3 * subject.Pc)
        across = [
            *getattr(self.dome, x).ravel(),
            getattr(hot, x),
            *(getattr(each, x) for each in self.corners),
        ]
        self.low, self.high = min(across) - 0.04 * np.ptp(across), max(across) + 0.08 * np.ptp(across)

        reference = f", {self.eos.reference} reference" if self.eos.reference else ""
        x_label, y_label = (f"{_SYMBOLS[name]} [{self.units[name].label}]" for name in (x, y))
        self.ax = ax = subject.axes(
            ax, f"{_SYMBOLS[y]}–{_SYMBOLS[x]} diagram", x_label, y_label, model=subject.equation + reference
        )
        if y == "P":
            ax.set_yscale("log")
            subs = (1, 2, 5) if self.P_high < 1e5 * self.P_low else (1,)
            ax.yaxis.set(major_locator=LogLocator(subs=subs, numticks=30), minor_formatter=NullFormatter())
            ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        heights = (self.P_low, self.P_high) if y == "P" else (subject.T_low, self.T_high)
        ax.set(
            xlim=self.units[x].shown(np.array([self.low, self.high])),
            ylim=self.units[y].shown(np.array(heights)),
        )
        self._labelled: list[Array] = []

    def coordinates(self, states: State[Any]) -> tuple[Array, Array]:
        x, y = (self.units[name].shown(getattr(states, name)) for name in (self.x, self.y))
        return x, y

    def isoline(self, x: Array, y: Array, text: str, color: str, legend: str, height: float) -> None:
        """Draw a line, with its value written on it as near to a `height` on the axes as there is room."""
        ax = self.ax
        known = np.isfinite(x + y)
        x, y = x[known], y[known]
        places = (ax.transScale + ax.transLimits).transform(np.column_stack([x, y]))
        if x.size < 2 or not (np.abs(places - 0.5) < 0.5).all(axis=1).any():
            return
        listed = legend in ax.get_legend_handles_labels()[1]
        ax.plot(x, y, color=color, linewidth=0.6, label=None if listed else legend)
        # Points at even distances along the line, in fractions of the axes.
        length = np.append(0.0, np.hypot(*np.diff(places, axis=0).T).cumsum())
        even = np.column_stack(
            [np.interp(np.arange(0.0, length[-1], 0.004), length, each) for each in places.T]
        )
        free = (np.abs(even - 0.5) < 0.46).all(axis=1)
        for other in self._labelled:
            free &= np.hypot(*(even - other).T) > 0.035
        if free[:-1].any():
            best = np.where(free, np.abs(even[:, 1] - height), np.inf)[:-1].argmin()
            across, up = even[best + 1] - even[best]
            angle = (np.degrees(np.arctan2(up, across)) + 90.0) % 180.0 - 90.0
            ax.text(
                even[best, 0],
                even[best, 1],
                text,
                transform=ax.transAxes,
                rotation=angle,
                color=color,
                **_LABEL,
            )
            self._labelled.append(even[best])

    def family(
        self, name: str, value: float, states: State[Array], color: str, height: float, shown: Any = True
    ) -> None:
        """Draw the line on which `name` has a `value`, where `shown` holds."""
        x, y = self.coordinates(states)
        unit = self.units[name]
        text, legend = f"{unit.shown(value):.6g}", f"{_SYMBOLS[name]} [{unit.label}]"
        self.isoline(np.where(shown, x, np.nan), y, text, color, legend, height)

    def finish(self) -> Axes:
        """Draw the dome with its lines of vapour fraction, and the cycle."""
        ax, (x, y) = self.ax, self.coordinates(self.dome)
        for tenth in range(1, 10):
            self.isoline(x[:, tenth], y[:, tenth], f"{tenth / 10:g}", "0.45", "vapour fraction", 0.08)
        outline = (np.append(each[:, 0], each[::-1, -1]) for each in (x, y))
        ax.plot(*outline, color="k", linewidth=1.4, label="saturation")
        for i, leg in enumerate(cycles.legs(self.eos, self.corners)):
            ax.plot(
                *self.coordinates(leg), color=_CYCLE, linewidth=2.2, zorder=5, label=None if i else "cycle"
            )
        for number, corner in enumerate(self.corners, 1):
            place: Any = self.coordinates(corner)
            ax.plot(*place, "o", color=_CYCLE, markersize=11, zorder=6)
            ax.annotate(
                str(number),
                place,
                color="white",
                fontsize="x-small",
                fontweight="bold",
                ha="center",
                va="center_baseline",
                zorder=7,
            )
        ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, -0.13),
            ncols=5,
            fontsize="x-small",
            frameon=False,
            columnspacing=1.2,
        )
        return ax


def ph(
    fluid: Fluid, ax: Axes | None = None, *, cycle: Iterable[Any] | State | None = None, units: System = "si"
) -> Axes:
    """Draw P against h, with the dome, isotherms, isentropes and lines of vapour fraction.

    `cycle` is a list of states, from `state` or from a flash. They are numbered and joined in a loop.
    """
    diagram = _Diagram(fluid, ax, "H", "P", cycle, units)
    eos, P = diagram.eos, np.geomspace(diagram.P_low, diagram.P_high, 200)
    hottest = eos.state(P=diagram.P_high, H=diagram.high, errors="nan").T
    isotherms = diagram.units["T"].round_values(diagram.subject.T_low, np.fmax(hottest, diagram.T_high), 22)
    for T in isotherms.tolist():
        # The volumes of the two saturated phases give the isotherm its corners.
        volumes = np.append(eos.state(T=T, P=P).V, eos.state(T=T, VF=[0.0, 1.0], errors="nan").V)
        diagram.family("T", T, eos.state(T=T, V=np.unique(volumes[volumes > 0.0])), GAS, 0.94)
    H_critical = diagram.dome.H[-1, 0]
    ends = eos.state(P=[diagram.subject.Pc, diagram.P_low], H=[H_critical, diagram.high], errors="nan").S
    for S in diagram.units["S"].round_values(ends[0], np.fmax(ends[1], diagram.dome.S.max()), 14).tolist():
        states = eos.state(P=P, S=S, errors="nan")
        diagram.family("S", S, states, LIQUID, 0.62, shown=states.phase == "V")
    return diagram.finish()


def ts(
    fluid: Fluid, ax: Axes | None = None, *, cycle: Iterable[Any] | State | None = None, units: System = "si"
) -> Axes:
    """Draw T against s, with the dome, isobars, lines of constant h and lines of vapour fraction.

    `cycle` is a list of states, from `state` or from a flash. They are numbered and joined in a loop.
    """
    diagram = _Diagram(fluid, ax, "S", "T", cycle, units)
    eos, P = diagram.eos, np.geomspace(0.01 * diagram.P_low, diagram.P_high, 200)
    for each in _round_pressures(diagram.units["P"], diagram.P_low, diagram.P_high):
        diagram.family("P", each, cycles.along_isobar(eos, each, diagram.low, diagram.high), MIDDLE, 0.94)
    top = eos.state(T=diagram.T_high, P=diagram.P_low).H
    for H in diagram.units["H"].round_values(diagram.dome.H[-1, 0], top, 8).tolist():
        states = eos.state(P=P, H=H, errors="nan")
        diagram.family("H", H, states, LIQUID, 0.0, shown=states.phase == "V")
    return diagram.finish()


def _round_pressures(unit: Unit, low: float, high: float) -> list[float]:
    """Return 1, 2 and 5 times the powers of ten, or over a wide range the powers alone."""
    powers = 10.0 ** np.arange(np.floor(np.log10(unit.shown(low))), np.log10(unit.shown(high)))
    P = unit.si(np.outer(powers, (1.0, 2.0, 5.0) if high < 2e5 * low else (1.0,)).ravel())
    return P[(P >= low) & (P <= high)].tolist()
