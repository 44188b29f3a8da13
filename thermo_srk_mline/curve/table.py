"""The tables of the universal form: their layout, and polynomials evaluated from them.

A family's table has the shape (pieces, DEGREE + 1, 4). Piece i covers i ≤ PIECES t < i + 1 with
polynomials in f = PIECES t − i, highest power first. The four columns are

* M: the M-line x_M,
* L: ln(D/Dc),
* W: (Z_G − Z_L)²/t,
* F: ln φ.
"""

from __future__ import annotations

import os
from functools import cache

import numpy as np

from .family import Family
from .numeric import Array, Values

PIECES = 64.0
DEGREE = 7
M, L, W, F = range(4)


def path(family: Family) -> str:
    """Return the file that holds a family's table."""
    return os.path.join(os.path.dirname(__file__), "tables", f"{family.name}.npy")


class Table:
    """One family's coefficients, arranged for each kind of caller."""

    def __init__(self, family: Family) -> None:
        stored = np.load(path(family))
        # The compiled look-up loads four coefficients at once, which must not straddle two cache lines.
        padded = np.empty(stored.size + 8)
        self.array: Array = padded[-padded.ctypes.data % 64 // 8 :][: stored.size].reshape(stored.shape)
        self.array[:] = stored
        #: rows[column][piece] is a list of Python floats, for scalars.
        self.rows: list[list[list[float]]] = self.array.transpose(2, 0, 1).tolist()
        self._by_column = np.ascontiguousarray(self.array.transpose(2, 1, 0))
        self._by_power = np.ascontiguousarray(self.array.transpose(1, 0, 2))

    def values(self, t: Array) -> Array:
        """Return M, L and W at each t, with shape (3, n)."""
        piece, f = _locate(t)
        # A point's four coefficients lie side by side, so one gather fetches them all.
        f = f.repeat(4).reshape(-1, 4)
        total = self._by_power[0].take(piece, axis=0, mode="clip")
        term = np.empty_like(total)
        for coefficients in self._by_power[1:]:
            total *= f
            total += coefficients.take(piece, axis=0, mode="clip", out=term)
        return np.ascontiguousarray(total.T[:F])

    def _piece(self, column: int, t: Values) -> tuple[Values, Values]:
        """Return the place in the piece that holds t, and the piece's coefficients."""
        if isinstance(t, float):
            i = int(t * PIECES)
            return t * PIECES - i, self.rows[column][i]
        piece, f = _locate(t)
        return f, self._by_column[column].take(piece, axis=1, mode="clip")

    def value(self, column: int, t: Values) -> Values:
        """Return one column."""
        f, (c7, c6, c5, c4, c3, c2, c1, c0) = self._piece(column, t)
        return ((((((c7 * f + c6) * f + c5) * f + c4) * f + c3) * f + c2) * f + c1) * f + c0

    def slopes(self, column: int, t: Values) -> tuple[Values, Values, Values]:
        """Return one column with its first and second derivatives in t."""
        return derivatives(*self._piece(column, t))


def derivatives(f: Values, coefficients: Values) -> tuple[Values, Values, Values]:
    """Return one piece's polynomial at `f`, with its first and second derivatives in t."""
    c7, c6, c5, c4, c3, c2, c1, c0 = coefficients
    # Horner's rule three times over: each pass sums the partial results of the one before.
    a6 = c7 * f + c6
    a5 = a6 * f + c5
    a4 = a5 * f + c4
    a3 = a4 * f + c3
    a2 = a3 * f + c2
    a1 = a2 * f + c1
    b6 = c7 * f + a6
    b5 = b6 * f + a5
    b4 = b5 * f + a4
    b3 = b4 * f + a3
    b2 = b3 * f + a2
    half = ((((c7 * f + b6) * f + b5) * f + b4) * f + b3) * f + b2
    return a1 * f + c0, (b2 * f + a1) * PIECES, half * (2.0 * PIECES * PIECES)


def _locate(t: Array) -> tuple[Values, Array]:
    """Return the piece and the place in it. For NaN the piece is arbitrary and the place is NaN."""
    scaled = t * PIECES
    whole = np.floor(scaled)
    return whole.astype(np.intp), scaled - whole


load = cache(Table)
