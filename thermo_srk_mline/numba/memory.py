"""A `Surface` as one array of numbers, and its likeness in compiled code, which reads that array.

The array holds the attributes in `_NUMBERS`, object by object. A table is there as its distance in
bytes from the array's start.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

import numpy as np
from llvmlite import ir

from ..curve.family import Family
from ..curve.fluid import SoaveFluid, TabulatedFluid
from ..curve.ideal_gas import NO_GAS, IdealGas
from ..curve.numeric import Array
from ..curve.piecewise import CELL_SHIFT, Piecewise
from ..curve.polynomials import DEGREE, Polynomials, aligned
from ..curve.table import Table
from ..curve.universal import SoaveUniversal, TabulatedUniversal
from ..surface.base import Surface
from .lanes import DOUBLE, INT32, INT64, Lanes, Writer

_ROW = ir.VectorType(DOUBLE, DEGREE + 1)


def load(writer: Writer, address: Any, kind: Any) -> Any:
    return writer.builder.load(writer.builder.inttoptr(address, kind.as_pointer()), align=8)


def _addresses(writer: Writer, start: Any, index: Lanes, size: int) -> list[Any]:
    """Return the address of each lane's item, in a table of items of `size` bytes."""
    builder = writer.builder
    offsets = builder.mul(builder.fptosi(index.code, writer.vector(INT32)), writer.constant(INT32, size))
    return [
        builder.add(start, builder.zext(builder.extract_element(offsets, INT32(lane)), INT64))
        for lane in range(writer.width)
    ]


class _Polynomials(Polynomials):
    array: Any
    column_size: Any
    columns: Any

    def coefficients(self, column: int, piece: Lanes, degree: int = DEGREE) -> Sequence[Lanes]:
        """Each lane loads its eight coefficients at once. Shuffles then give each power a vector."""
        writer = piece.library
        builder = writer.builder
        number = builder.add(self.columns, INT64(column)) if column < 0 else INT64(column)
        start = builder.add(self.array, builder.mul(number, self.column_size))
        rows = [load(writer, address, _ROW) for address in _addresses(writer, start, piece, 8 * _ROW.count)]

        def shuffle(first: Any, second: Any, places: Sequence[int]) -> Any:
            return builder.shuffle_vector(first, second, ir.VectorType(INT32, len(places))(list(places)))

        if writer.width == 1:
            return [Lanes(writer, shuffle(rows[0], rows[0], [power])) for power in range(DEGREE - degree, 8)]
        for step in (1, 2, 4):  # Transpose each eight rows: swap the off-diagonal blocks of each size.
            low = [8 + i - step if i & step else i for i in range(8)]
            high = [place + step for place in low]
            rows = [
                shuffle(rows[i & ~step], rows[i | step], high if i & step else low) for i in range(len(rows))
            ]
        while len(rows) > 8:  # Join the eights end to end.
            places = range(2 * rows[0].type.count)
            rows = [shuffle(rows[i], rows[i + 8], places) for i in range(len(rows)) if not i & 8]
        return [Lanes(writer, row) for row in rows[DEGREE - degree :]]

    def split(self, position: Lanes) -> tuple[Lanes, Lanes]:
        whole = position.library.floor(position)
        return position.library.where((whole >= 0.0) & (whole < self.pieces), whole, 0.0), position - whole


class _Piecewise(Piecewise):
    cells: Any

    def locate(self, x: Lanes) -> tuple[Lanes, Lanes]:
        xp = x.library
        cell = xp.minimum(xp.maximum(xp.leading_bits(x, CELL_SHIFT) - self.first_cell, 0.0), self.last_cell)
        first = xp.vector(DOUBLE)(ir.Undefined)
        for lane, address in enumerate(_addresses(xp, self.cells, xp.where(x > 0.0, cell, 0.0), 8)):
            first = xp.builder.insert_element(first, load(xp, address, DOUBLE), INT32(lane))

        def advance(_: Lanes, piece: Lanes, __: Lanes) -> tuple[Lanes, Sequence[Lanes]]:
            lower, inverse, upper, *_rest = self.polynomials.coefficients(-1, piece)
            beyond = x >= upper
            return xp.negate(beyond), (xp.where(beyond, piece + 1.0, piece), (x - lower) * inverse)

        piece, f = xp.repeat(advance, (Lanes(xp, first), x), 2)
        return piece, f


_OF_FLUID = "family Tc Pc b c Vc T_min m k"
#: The attributes that formulas read. Some are objects, whose own attributes then follow.
_NUMBERS = {
    Surface: "curve gas T_second",
    SoaveUniversal: "fluid table T_min P_min",
    TabulatedUniversal: "fluid table T_min P_min inverse",
    SoaveFluid: _OF_FLUID,
    TabulatedFluid: f"{_OF_FLUID} most below_Tc ratios",
    Family: "delta epsilon x_c theta_c D_c slope_c t_max upper least_spread",
    IdealGas: "functions T_low T_high H0 S0",
    Table: "polynomials",
    _Piecewise: "polynomials cells first_cell last_cell",
    _Polynomials: "array pieces columns column_size",
}
_TABLES, _INTEGERS = ("array", "cells"), ("columns", "column_size")


def _objects(soave: bool) -> dict[str, type]:
    """Return the class of each attribute that is an object."""
    kinds = (
        {"curve": SoaveUniversal, "fluid": SoaveFluid}
        if soave
        else {"curve": TabulatedUniversal, "fluid": TabulatedFluid}
    )
    tables = dict.fromkeys(("inverse", "ratios", "functions"), _Piecewise)
    return {**kinds, **tables, "gas": IdealGas, "family": Family, "table": Table, "polynomials": _Polynomials}


#: Compiled code follows the address of every table, so a missing ideal gas needs one too.
_NO_TABLE = Piecewise(NO_GAS.functions.function, np.array([1.0, 2.0]), [0.0] * 3, [0.0] * 3)


def _flatten(owner: Any, cls: type, objects: dict[str, type]) -> Iterator[Any]:
    """Yield every number and table."""
    for name in _NUMBERS[cls].split():
        value = getattr(owner, name)
        if name in objects:
            yield from _flatten(_NO_TABLE if value is NO_GAS.functions else value, objects[name], objects)
        else:
            yield value


class Packed:
    """The numbers of a `Surface`, at a fixed `address`, and the tables that they point to."""

    def __init__(self, surface: Surface) -> None:
        self.soave = isinstance(surface.fluid, SoaveFluid)
        self._items = list(_flatten(surface, Surface, _objects(self.soave)))
        self._numbers = np.empty(len(self._items))
        self.address: int = self._numbers.ctypes.data
        self._numbers[:] = [
            item.ctypes.data - self.address if isinstance(item, np.ndarray) else item for item in self._items
        ]

    def portable(self) -> Array:
        """Return one array that holds the tables too, so that it can be copied and pickled."""
        numbers = self._numbers.copy()
        tables: list[Array] = []
        for place, item in enumerate(self._items):
            if isinstance(item, np.ndarray):
                numbers[place] = 8 * sum(_padded(each).size for each in (numbers, *tables))
                tables.append(item)
        return aligned(np.concatenate([_padded(each) for each in (numbers, *tables)]))


def _padded(values: Array) -> Array:
    return np.append(values, np.zeros(-values.size % 8))


def likeness(writer: Writer, address: Any, soave: bool) -> Surface:
    """Return a `Surface` whose numbers are loaded from a `Packed` one at `address`."""
    builder, objects, places = writer.builder, _objects(soave), count(0, 8)
    convert: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(_TABLES, lambda number: builder.add(address, builder.fptosi(number, INT64))),
        **dict.fromkeys(_INTEGERS, lambda number: builder.fptosi(number, INT64)),
    }

    def build(cls: type) -> Any:
        made: Any = object.__new__(cls)
        for name in _NUMBERS[cls].split():
            if name in objects:
                setattr(made, name, build(objects[name]))
            else:
                number = load(writer, builder.add(address, INT64(next(places))), DOUBLE)
                setattr(made, name, convert.get(name, writer.spread)(number))
        return made

    surface = build(Surface)
    surface.fluid = surface.curve.fluid
    return surface
