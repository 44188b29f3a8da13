"""`Isolines`: thin lines with their values written on them."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..numerics.library import Array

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


class Isolines:
    """The lines on axes whose limits are set. No value is written over another."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        self._labelled: list[Array] = []

    def draw(self, x: Array, y: Array, text: str, color: str, legend: str, height: float) -> None:
        """Draw a line, with its value written on it as near to a `height` on the axes as there is room.

        It is broken where it has NaN.
        """
        known = np.flatnonzero(np.isfinite(x + y))
        for piece in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
            self._piece(x[piece], y[piece], text, color, legend, height)

    def _piece(self, x: Array, y: Array, text: str, color: str, legend: str, height: float) -> None:
        ax = self.ax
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
        free[:6] = free[-6:] = False  # A line often ends on the dome.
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
