"""Temperatures and pressures as people type them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from math import isfinite
from typing import Any

import numpy as np

from ..arguments.inputs import SYMBOLS as UNITS
from ..curve.numeric import Array
from .arguments import MAX_ROWS

_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d.,\s+-].*?)?\s*")
_KINDS = {"T": "temperature (such as 300, 25C or 77F)", "P": "pressure (such as 1e5, 5bar or 14.7psi)"}


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    return UnitRegistry()


def _split(text: str, kind: str) -> tuple[float, str]:
    match = _NUMBER_AND_UNIT.fullmatch(text.replace("−", "-"))
    if not match or not isfinite(float(match[1])):
        hint = ": use a decimal point, and spaces between values" if "," in text else ""
        raise ValueError(f"{text.strip()!r} is not a {_KINDS[kind]}{hint}")
    return float(match[1]), match[2] or ""


def _convert(number: float, unit: str, kind: str) -> float:
    if not unit:
        return number
    name = unit
    if scale := re.fullmatch(r"(?:[°º]|deg(?:rees?)?)?\s*([cfkr])", unit, re.IGNORECASE):
        name = f"deg{scale[1].upper()}"  # To pint, C is a coulomb and F a farad.
    elif re.fullmatch(r"(bar|psi|[km]?pa)\s*\(?g\)?", unit, re.IGNORECASE):
        raise ValueError(f"{unit!r} is a gauge pressure: give an absolute one")
    elif unit[0] == "m" and unit.lower() == "mpa" and unit != "mPa":
        raise ValueError(f"{unit!r} could be MPa or mPa: mind the case")
    name = re.sub(r"(?i)^(bar|psi)\(?a\)?$", r"\1", name)
    for spelling, case_sensitive in ((name, True), (name, False), (name.lower(), False)):
        try:
            units = _registry().parse_units(spelling, case_sensitive=case_sensitive)
            return float(_registry().Quantity(number, units).m_as(UNITS[kind]))
        except Exception:  # pint's parser raises errors of many kinds.
            continue
    raise ValueError(f"{unit!r} is not a unit of {_KINDS[kind]}")


def value(text: str, kind: str) -> float:
    """Return one temperature (`kind` "T") or pressure ("P") in SI units."""
    return _convert(*_split(text, kind), kind)


def _range(text: str, kind: str, shared_unit: str) -> Array:
    parts = text.split(":")
    if len(parts) != 3 or not parts[2].strip().isdecimal():
        raise ValueError(f"{text.strip()!r} is not start:stop:count with a whole count, such as 200:300:11")
    count, ends = int(parts[2]), [_split(part, kind) for part in parts[:2]]
    if not 2 <= count <= MAX_ROWS:
        raise ValueError(f"a range has from 2 to {MAX_ROWS} rows, not {count}")
    if bool(ends[0][1]) != bool(ends[1][1]):
        raise ValueError(f"give the unit at both ends of {text.strip()!r}")
    start, stop = (_convert(number, unit or shared_unit, kind) for number, unit in ends)
    return np.linspace(start, stop, count)


def values(words: Sequence[str], kind: str) -> Array:
    """Read values and ranges. A unit that stands alone applies to the bare numbers before it."""
    found: list[Array] = []
    unit, rows = "", 0
    for position, word in reversed(list(enumerate(words))):
        if (
            position
            and re.fullmatch(r"\s*[^\d.+−:\s-][^:]*", word)
            and re.search(r"[\d.]$", words[position - 1])
        ):
            unit = word.strip()
            _convert(1.0, unit, kind)
            continue
        if ":" in word:
            found.append(_range(word, kind, unit))
        else:
            number, own_unit = _split(word, kind)
            found.append(np.array([_convert(number, own_unit or unit, kind)]))
        rows += found[-1].size
        if rows > MAX_ROWS:
            raise ValueError(f"{rows} rows are more than the limit of {MAX_ROWS}")
    return np.concatenate(found[::-1])
