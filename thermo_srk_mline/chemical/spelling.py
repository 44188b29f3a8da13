"""Reduce the ways of typing one name to one key."""

import re
import unicodedata

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_REFRIGERANT = re.compile(
    r"(?:r|refrigerantr?|freonr?|h?c?f[co]|pfc|hc(?=\d{3}))([ce]?\d+(?:[a-z]{1,4}\d?)?)(?:\(([ez])\))?"
)


def tidy(text: str) -> str:
    """Return `text` with plain digits, plain hyphens and single spaces, keeping its case."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES).split())


def name_key(text: str) -> str:
    """Return `text` in lower case and American spelling, without spaces, hyphens or underscores.

    >>> name_key("Sulphur  Dioxide"), name_key("n-Butane")
    ('sulfurdioxide', 'nbutane')
    """
    return "".join(text.lower().split()).replace("-", "").replace("_", "").replace("sulph", "sulf")


def refrigerant_key(text: str) -> str | None:
    """Return the key of a refrigerant number, whatever its prefix, or None if `text` is not one.

    >>> refrigerant_key("HFO-1234ze(E)"), refrigerant_key("r 22"), refrigerant_key("radon")
    ('r1234zee', 'r22', None)
    """
    match = _REFRIGERANT.fullmatch(name_key(text))
    return f"r{match[1]}{match[2] or ''}" if match else None
