"""Says why a mixture has no state that meets two specifications."""

from __future__ import annotations

from collections.abc import Mapping

from ..arguments.ranges import spelled
from ..curve.fluid import T_MAX
from ..errors import NoStateError
from ..mixture.model import Mixture
from ..numerics.library import Array
from ..surface.base import LEAST_FREE


def three_phases(specs: Mapping[str, float], where: str) -> NoStateError:
    return NoStateError(
        f"No stable state of one or two phases has {spelled(specs)}{where}: three phases would form. "
        "thermo's FlashVLN finds such states."
    )


def no_state(mixture: Mixture, z: Array, specs: Mapping[str, float], where: str) -> NoStateError:
    least = max(float(z @ (mixture.b * (1.0 + LEAST_FREE) - mixture.c)), 0.0)
    limits = (
        f"States have T from {mixture.T_min:.4g} K to {T_MAX:g} K, P above 0, "
        f"V above {least:.7g} m^3/mol and VF from 0 to 1."
    )
    if mixture.T_low > 0.0 or mixture.T_high < T_MAX:
        limits += f" {mixture.gas.limits()}"
    return NoStateError(f"No stable state has {spelled(specs)}{where}. {limits}")
