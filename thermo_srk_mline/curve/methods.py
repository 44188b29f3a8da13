"""From a method's name to its curve."""

from __future__ import annotations

from functools import lru_cache

from .base import Curve
from .fluid import Fluid, SoaveFluid
from .universal import universal


def _build(fluid: Fluid, method: str, coefficients: tuple[float, ...] | None) -> Curve:
    # The other two methods load on first use, which keeps the package's import short.
    if method == "exact":
        from .exact import Exact

        return Exact(fluid)
    if coefficients is None:
        return universal(fluid)
    from .quintic import Coefficients, Quintic

    try:
        return Quintic(fluid, Coefficients(*coefficients))
    except ValueError as error:
        raise ValueError(f"coefficients={coefficients} do not suit this fluid: {error}") from None


_shared = lru_cache(maxsize=1024)(_build)


def curve_for(fluid: Fluid, method: str, coefficients: tuple[float, ...] | None = None) -> Curve:
    """Return a fluid's curve; "quintic" needs `coefficients`. A curve holds constants, never results."""
    return (_shared if isinstance(fluid, SoaveFluid) else _build)(fluid, method, coefficients)
