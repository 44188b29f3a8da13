"""`Log`: a file's rows, some thousands at a time, with their specifications in SI units."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Sequence
from itertools import chain, dropwhile
from typing import NamedTuple

import numpy as np

from ...arguments.inputs import SYMBOLS
from ...numerics.library import Array
from ..quantities import convert, to_molar
from . import cells, headers, layout
from .choice import FRACTION, PHASE, Column, Wish
from .headers import Header
from .text import Row, rows

#: The header and the notation are looked for in this many lines, or characters.
_HEAD_LINES, _HEAD_SIZE = 1000, 2_000_000
#: A batch has about this many cells, or characters, which bounds the memory.
_BATCH_CELLS, _BATCH_SIZE = 60_000, 4_000_000
_TOTAL = re.compile(r"(?i)\s*(?:(?:grand )?totals?|sum|summe|gesamt)\W*")


class Batch(NamedTuple):
    """Rows as columns of text, with the `lines` that they are on and their specifications, NaN if unread."""

    lines: Sequence[int]
    texts: list[Sequence[str]]
    specs: dict[str, Array]
    #: Of the command's own output, read by T and P: the vapour fraction of the rows with two phases.
    VF: Array | None


class Log:
    """A table in a stream of lines. `MW` is in g/mol, and `mark` is the decimal mark if that is known."""

    def __init__(
        self,
        lines: Iterator[str],
        wanted: list[Wish],
        fixed: Sequence[str],
        MW: float | None,
        mark: str | None,
    ) -> None:
        head, size = [], 0
        for line in lines:
            head.append(line)
            size += len(line)
            if len(head) >= _HEAD_LINES or size >= _HEAD_SIZE:
                break
        self.separator, titles, last_line, self.columns = layout.find(head, wanted, fixed)
        self.titles = [title or f"column {place}" for place, title in enumerate(titles, 1)]
        self.MW, self._stated_mark = MW, mark
        self._rows = dropwhile(lambda row: row.line <= last_line, rows(chain(head, lines), self.separator))
        #: The decimal marks that each specification has shown, and those of the whole table.
        self._marks: dict[int, set[str]] = {column.place: set() for column in self.columns}
        self._table_marks: set[str] | None = None
        self._warned_of: set[Column] = set()

    def is_per_mass(self) -> bool:
        return any(
            convert(1.0, column.unit, column.kind)[1] if column.unit else self._bare_per_mass(column)
            for column in self.columns
        )

    def __iter__(self) -> Iterator[Batch]:
        batch: list[Row] = []
        row, size, most = None, 0, max(_BATCH_CELLS // len(self.titles), 1)
        for row in self._rows:
            if len(row.cells) > len(self.titles):
                layout.check_width(row)
            batch.append(row)
            size += len("".join(row.cells)) + len(row.cells)
            if len(batch) >= most or size >= _BATCH_SIZE:
                yield self._read(batch)
                batch, size = [], 0
        if batch:
            yield self._read(batch)
        if row and _TOTAL.fullmatch(row.cells[0]):
            warnings.warn(f"Line {row.line} seems to hold totals, whose state means nothing.", stacklevel=1)

    def _read(self, batch: list[Row]) -> Batch:
        lines, table = zip(*batch, strict=True)
        width = len(self.titles)
        astray = [place for place, row in enumerate(table) if len(row) != width and not self._fit(row)]
        texts: list[Sequence[str]] = [list(map(str.strip, each)) for each in zip(*table, strict=True)]
        if self._table_marks is None:
            self._table_marks = cells.marks_in(cell for each in texts for cell in each[:_HEAD_LINES])
        specs = {}
        for column in self.columns:
            numbers, texts[column.place] = self._numbers(column, texts[column.place], lines)
            numbers[astray] = np.nan
            specs[column.kind] = numbers
        for place in np.flatnonzero(np.isnan(list(specs.values())).all(axis=0)).tolist():
            self._refuse_other_header(batch[place])
        if (self._stated_mark or "".join(self._table_marks)) == ",":
            texts = [
                each if place in self._marks else cells.with_points(each) for place, each in enumerate(texts)
            ]
        VF = None
        if specs.keys() == {"T", "P"} and {PHASE, FRACTION} <= {*self.titles}:
            phases, fractions = (texts[self.titles.index(title)] for title in (PHASE, FRACTION))
            wet = (np.array(phases) == "VL") & ~np.isnan(specs["P"])
            VF = np.where(wet, cells.read(fractions, lines, ".")[0], np.nan)
        return Batch(lines, texts, specs, VF)

    def _fit(self, row: list[str]) -> bool:
        """Give a row the header's width, losing no text. Tell whether its cells are surely in place."""
        width = len(self.titles)
        if len(row) < width:
            row += [""] * (width - len(row))
            return self.separator != " "
        if "".join(row[width:]).strip():
            row[width - 1 :] = [self.separator.join(row[width - 1 :])]
            return False
        del row[width:]
        return True

    def _mark(self, column: Column, texts: Sequence[str]) -> str | None:
        """Return a column's decimal mark: by its own numbers, else the table's, else the separator."""
        if self._stated_mark:
            return self._stated_mark
        seen, joined = self._marks[column.place], "".join(texts)
        if any(mark in joined and mark not in seen for mark in ".,"):
            seen |= cells.marks_in(texts[:100])
        if any(mark in joined and mark not in seen for mark in ".,"):
            seen |= cells.marks_in(texts)
        marks = seen or self._table_marks
        if not marks and self.separator != ";" and "," not in joined:
            return "."
        return next(iter(marks)) if marks and len(marks) == 1 else None

    def _bare_per_mass(self, column: Column) -> bool:
        return column.per_mass and f"{column.kind}_mass" in SYMBOLS and column.kind != "VF"

    def _numbers(self, column: Column, texts: Sequence[str], lines: Sequence[int]) -> tuple[Array, list[str]]:
        """Return a column in molar SI units, and its text. A cell's own unit comes before the header's."""
        numbers, plain, units = cells.read(texts, lines, self._mark(column, texts))
        title, kind, without_unit = self.titles[column.place], column.kind, np.isfinite(numbers)
        default = column.unit or SYMBOLS[f"{kind}_mass" if self._bare_per_mass(column) else kind]
        values = np.array(to_molar(*convert(numbers, default, kind), kind, self.MW))
        for unit, places in units.items():
            without_unit[places] = False
            try:
                if headers.suits(unit, kind):
                    values[places] = to_molar(*convert(numbers[places], unit, kind), kind, self.MW)
                else:
                    values[places] = np.nan
            except ValueError as error:
                raise ValueError(f"on line {lines[places[0]]}, {error}") from None
        if not column.unit and kind != "VF" and without_unit.any() and column not in self._warned_of:
            self._warned_of.add(column)
            warnings.warn(
                f"Column {title!r} has no unit, so it is taken in {default}. "
                f'To give one, write --given "{kind}={column.place + 1} [UNIT]".',
                stacklevel=1,
            )
        return values, plain

    def _refuse_other_header(self, row: Row) -> None:
        """Refuse a second header, as of two logs that were joined, if it changes a column's meaning."""
        texts = [row.cells[column.place].strip() for column in self.columns]
        found = [headers.understood(text) for text in texts]
        units = [Header("", headers.bare(text), x.kind) for text, x in zip(texts, self.columns, strict=True)]
        if len(units) > 1 and all(headers.suits(each.unit, each.kind) for each in units):
            found = units
        for column, text, header in zip(self.columns, texts, found, strict=True):
            title = self.titles[column.place]
            differs = (header.kind, header.unit.lower()) != (column.kind, column.unit.lower())
            if header.kind and header.unit and differs and text != title:
                raise ValueError(
                    f"line {row.line} has another header, {text!r} under {title!r}. "
                    "Give each table a file of its own"
                )
