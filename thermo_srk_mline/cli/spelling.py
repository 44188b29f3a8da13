"""Units as people type them, in the terms that pint knows."""

from __future__ import annotations

import math
import re
import unicodedata
from contextlib import suppress
from functools import cache
from typing import Any

_SCALE = re.compile(
    r"(?:[°o]|deg(?:rees?)?\.?)?[\s_]*(?:([cfkr])|(c)(?:elsius|entigrade)|(f)ahrenheit|(k)elvins?|(r)ankine)",
    re.IGNORECASE,
)
_ABSOLUTE = re.compile(
    r"(.*?(?:bar|psi|pa|atm|cm\^?2))[\s,-]*[(\[]?(?:a|abs\.?|absolute)[)\]]?", re.IGNORECASE
)
_GAUGE = re.compile(
    r".*?(?:bar|psi|pa|atm|cm\^?2)[\s,-]*[(\[]?(?:g|gauge|gage|ü|rel\.?)[)\]]?|atü", re.IGNORECASE
)
#: A degree sign as a ring accent, or as a wrong encoding has left it.
_DEGREE = re.compile(r"(?:˚|Â[°º]|ï¿½|\ufffd)(?= ?[CFcf]\b)")
#: A unit with its power, as in m3, m^3, m**3, kg-1 and mmH2O.
_FACTOR = re.compile(r"((?:[^\W\d]|°)+(?:2[Oo]\b)?)(?:\^|\*\*)?(-?\d+)?")
#: No unit has a power of a power or a large one, which pint would work out however long it took.
_ARITHMETIC = re.compile(r"(?:\^|\*\*)[^a-zA-Z]*(?:\^|\*\*|\d{3})")
_KELVIN_AFTER = re.compile(r"(?i)\b(kg|g|k?mole?|lbm?|lbmole?)(°?[kcfr]|deg[kcfr])\b")
#: Spellings that mean one thing in any case. To pint some would be other units, or none.
_AS_WRITTEN = (
    "Pa hPa kPa GPa mmHg cmHg inHg cmH2O inH2O mmH2O J kJ N kN "
    "bar atm psi torr g kg kgf lbf mol kmol lb lbmol m cm mm ft ml l cc"
)
_KNOWN = {
    **{name.lower(): name for name in _AS_WRITTEN.split()},
    **{"btu": "Btu_it", "lbm": "lb", "lbs": "lb", "in": "inch"},
    **{"lbmole": "lbmol", "kgmol": "kmol", "kgmole": "kmol"},
}
#: Spellings whose case matters, and that are safe all the same.
_EXACT = {"MPA": "MPa", "Mpa": "MPa", "mBar": "mbar"}
_MEGA_OR_MILLI = ("MPa", "mPa", "mbar", "mtorr", "mTorr", "MJ", "mJ", "MN", "mN", "mK")


@cache
def registry() -> Any:
    from pint import UnitRegistry

    units: Any = UnitRegistry()
    units.define("lbmol = 453.59237 mol")
    return units


def tidy(text: str) -> str:
    """Return a unit with ℃, ², a minus sign and the like as plain characters."""
    return unicodedata.normalize("NFKC", _DEGREE.sub("°", text)).replace("−", "-").strip()


def temperature_scale(text: str) -> str | None:
    """Return pint's name if `text` is a scale of temperature. To pint, C is a coulomb and F a farad."""
    match = _SCALE.fullmatch(tidy(text))
    return f"deg{next(filter(None, match.groups())).upper()}" if match else None


def _word(word: str) -> Any:
    """Return one unit. A temperature is a difference here."""
    if scale := temperature_scale(word):
        return registry().parse_units("kelvin" if scale in ("degC", "degK") else "degR")
    name = _EXACT.get(word) or _KNOWN.get(word.lower())
    if name is None and re.fullmatch(r"(?i)m(pa|bar|torr|j|n|k)", word) and word not in _MEGA_OR_MILLI:
        base = _KNOWN.get(word[1:].lower(), "K")
        raise ValueError(f"{word!r} could be M{base} or m{base}: mind the case, or give the value in {base}")
    for spelling in (name or word, word.lower()):
        with suppress(ValueError):  # To pint, "nan" is a number.
            if spelling in registry():
                return registry().parse_units(spelling)
    raise KeyError(word)


def readings(text: str) -> list[Any]:
    """Return what a unit may be: first with all after a slash dividing, and then as in algebra.

    Raises
    ------
    ValueError
        For a gauge pressure, and where the case leaves a doubt.
    """
    text = tidy(text)
    if _ARITHMETIC.search(text):
        return []
    if _GAUGE.fullmatch(text):
        raise ValueError(f"{text!r} is a gauge pressure: give an absolute one")
    if absolute := _ABSOLUTE.fullmatch(text):
        text = absolute[1]
    found = []
    top, _, bottom = text.partition("/")
    bottom = _KELVIN_AFTER.sub(r"\1 \2", bottom)  # Below the line kgF is kg °F, and above it a force.
    if not re.search(r"[^\s/*·⋅.()-]", _FACTOR.sub("", top + " " + bottom)):
        try:
            factors = [
                _word(word) ** (sign * int(power or 1))
                for sign, part in ((1, top), (-1, bottom))
                for word, power in _FACTOR.findall(part)
            ]
            found.append(math.prod(factors[1:], start=factors[0]))
        except (KeyError, IndexError, AttributeError):
            pass
    with suppress(Exception):  # pint's parser raises errors of many kinds.
        found.append(registry().parse_units(text))
    # A word without a dimension, such as "degrees", would only scale the number.
    return [
        units
        for units in found
        if not any(registry().parse_units(name).dimensionless for name, _ in (1.0 * units).to_tuple()[1])
    ]
