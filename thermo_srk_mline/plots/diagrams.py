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
from .boundaries import Fractions
from .isolines import Isolines
from .subject import GAS, LIQUID, MIDDLE, TENTHS, Fluid, Mixture, Subject, is_of_several

_SI = {"T": "K", "P": "Pa", "H": "J/mol", "S": "J/mol/K"}
_SYMBOLS = {"T": "T", "P": "P", "H": "h", "S": "s"}
_CYCLE = "tab:purple"


class _Diagram:
    """Axes with two of T, P, H and S, whose limits hold the dome, some of the gas and any cycle."""

    def __init__(self, fluid: Fluid, ax: Axes | None, x: str, y: str, cycle: Any, units: str) -> None:
        states = cycles.as_list(cycle)
        subject = (
            Mixture(fluid, units) if is_of_several(fluid) else Subject(cycles.twin_for(fluid, states), units)
        )
        self.subject = subject
        self.eos, self.x, self.y = subject.eos, x, y
        self.units = {name: subject.unit(si, per_mass=True) for name, si in _SI.items()}
        self.corners = cycles.corners(self.eos, subject.Pc, states)
        self.dome = subject.dome(min([np.inf, *(0.97 * each.T for each in self.corners)]))
        self.T_low = min([np.nanmin(self.dome.T), *(0.97 * each.T for each in self.corners)])
        #: Lines of the gas begin at the enthalpy and the pressure of the dome's top.
        self.H_top = self.dome.H.flat[np.nanargmax(self.dome.P)]
        self.T_high = max([1.25 * subject.Tc, *(1.08 * each.T for each in self.corners)])
        self.P_low = min([np.nanmin(self.dome.P), *(0.7 * each.P for each in self.corners)])
        self.P_high = max([3.0 * subject.Pc, *(1.5 * each.P for each in self.corners)])
        hot = self.eos.state(T=self.T_high, P=0.3 * subject.Pc, errors="nan")
        across = [
            *getattr(self.dome, x).ravel(),
            getattr(hot, x),
            *(getattr(each, x) for each in self.corners),
        ]
        low, high = np.nanmin(across), np.nanmax(across)
        self.low, self.high = low - 0.04 * (high - low), high + 0.08 * (high - low)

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
        heights = (self.P_low, self.P_high) if y == "P" else (self.T_low, self.T_high)
        ax.set(
            xlim=self.units[x].shown(np.array([self.low, self.high])),
            ylim=self.units[y].shown(np.array(heights)),
        )
        self.isolines = Isolines(ax)

    def coordinates(self, states: State[Any] | Fractions) -> tuple[Array, Array]:
        x, y = (self.units[name].shown(getattr(states, name)) for name in (self.x, self.y))
        return x, y

    def family(
        self, name: str, values: Any, states: State[Array], color: str, height: float, shown: Any = True
    ) -> None:
        """Draw a line for each of the `values` of `name`, from a row of `states`, where `shown` holds."""
        x, y = np.atleast_2d(*self.coordinates(states))
        unit = self.units[name]
        legend = f"{_SYMBOLS[name]} [{unit.label}]"
        for value, across, up in zip(
            unit.shown(np.ravel(values)), np.where(shown, x, np.nan), y, strict=True
        ):
            self.isolines.draw(across, up, f"{value:.6g}", color, legend, height)

    def finish(self) -> Axes:
        """Draw the dome with its lines of vapour fraction, and the cycle."""
        ax, (x, y) = self.ax, self.coordinates(self.dome)
        for tenth in range(1, 10):
            self.isolines.draw(
                x[:, tenth], y[:, tenth], f"{tenth / 10:g}", "0.45", self.subject.fraction, 0.08
            )
        outline = (np.append(each[:, 0], each[::-1, -1]) for each in (x, y))
        x, y = outline
        ax.plot(x[x == x], y[x == x], color="k", linewidth=1.4, label="saturation")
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
    T = diagram.units["T"].round_values(diagram.T_low, np.fmax(hottest, diagram.T_high), 22)[:, None]
    # The volumes in the dome give an isotherm its corners, and a blend's its slope.
    wet = eos.state(T=np.where(T <= diagram.subject.Tc, T, np.nan), VF=TENTHS, errors="nan")
    volumes = np.sort(np.hstack([eos.state(T=T, P=P, errors="nan").V, wet.V]))
    diagram.family("T", T, eos.state(T=T, V=volumes, errors="nan"), GAS, 0.94)
    ends = eos.state(P=[diagram.subject.Pc, diagram.P_low], H=[diagram.H_top, diagram.high], errors="nan").S
    S = diagram.units["S"].round_values(ends[0], np.fmax(ends[1], np.nanmax(diagram.dome.S)), 14)
    states = eos.state(P=P, S=S[:, None], errors="nan")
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
    H = diagram.units["H"].round_values(diagram.H_top, top, 8)
    states = eos.state(P=P, H=H[:, None], errors="nan")
    diagram.family("H", H, states, LIQUID, 0.0, shown=states.phase == "V")
    return diagram.finish()


def _round_pressures(unit: Unit, low: float, high: float) -> list[float]:
    """Return 1, 2 and 5 times the powers of ten, or over a wide range the powers alone."""
    powers = 10.0 ** np.arange(np.floor(np.log10(unit.shown(low))), np.log10(unit.shown(high)))
    P = unit.si(np.outer(powers, (1.0, 2.0, 5.0) if high < 2e5 * low else (1.0,)).ravel())
    return P[(P >= low) & (P <= high)].tolist()
