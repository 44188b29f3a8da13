"""Warns of states that the real substance does not have, because it would be solid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..numerics.library import Numbers
from ..substance import Substance
from .lazy import warn_of_freezing


def warn_of_solids(substance: Substance | None, found: Sequence[Numbers]) -> None:
    """Warn once if any of the states holds liquid below the triple point."""
    if substance is None or not substance.Tt:
        return
    T, _, _, quality = found
    if (T if isinstance(T, float) else np.fmin.reduce(T, initial=np.inf)) < substance.Tt:
        coldest = np.min(T, where=quality < 1.0, initial=np.inf)
        if coldest < substance.Tt:
            warn_of_freezing(substance.name, substance.Tt, coldest)
