"""Rows as aligned text, CSV or JSON."""

from __future__ import annotations

import csv
import io
import json
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isfinite
from typing import Any

from ..arguments.units import unit_for
from ..numerics.library import Array

_CHUNK = 50


def aligned(rows: Sequence[Sequence[str]], left: int = 0) -> list[str]:
    """Return lines in which the first `left` columns are flush left and the others flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.ljust] * left + [str.rjust] * (len(widths) - left)
    return [
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    ]


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return one header row and the data, with every digit of each float."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue().rstrip("\n")


def with_progress(values: Array) -> Iterator[Array]:
    """Yield values a few at a time. On a terminal, a run of more than a second shows a progress bar."""
    from tqdm import tqdm

    with tqdm(total=values.size, unit="point", delay=1.0, leave=False, disable=None) as progress:
        for start in range(0, values.size, _CHUNK):
            yield (chunk := values[start : start + _CHUNK])
            progress.update(chunk.size)


def formatted(
    columns: Mapping[str, Array],
    units: Mapping[str, str],
    options: Namespace,
    about: dict[str, Any],
    heading: Sequence[str] = (),
    left: int = 0,
) -> str:
    """Return columns of SI values, or of words, in the format and the units that were asked for.

    JSON begins with `about`, and text with `heading`.
    """
    if options.format == "json":
        # JSON has no infinity, which some columns reach at the critical point and in the dome.
        lists = [
            [None if isinstance(x, float) and not isfinite(x) else x for x in each.tolist()]
            for each in columns.values()
        ]
        records = [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
        return json.dumps(
            {**about, "units": {name: units[name] for name in columns}, "rows": records}, indent=2
        )
    shown = {name: unit_for(units[name], options.units) for name in columns}
    lists = [
        (shown[name].shown(each) if each.dtype.kind == "f" else each).tolist()
        for name, each in columns.items()
    ]
    labels = [f"[{unit.label}]" if unit.label else "" for unit in shown.values()]
    if options.format == "csv":
        return as_csv(
            [f"{name} {label}".rstrip() for name, label in zip(columns, labels, strict=True)],
            zip(*lists, strict=True),
        )
    digits = [8 if name in ("T", "P", "Tc", "Pc") and options.units == "si" else 6 for name in columns]
    cells = [
        [x if isinstance(x, str) else f"{x:.{count}g}" for x, count in zip(row, digits, strict=True)]
        for row in zip(*lists, strict=True)
    ]
    return "\n".join([*heading, *aligned([list(columns), labels, *cells], left)])
