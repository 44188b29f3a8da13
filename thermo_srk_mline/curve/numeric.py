"""Small numerical tools that let one formula serve floats and arrays."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
#: A float, or an array of floats where the input was an array.
Values: TypeAlias = Any

#: Points evaluated at a time, so that NumPy's temporaries stay in the processor's cache.
BLOCK = 8192


def library(x: Values) -> Any:
    """Return the module whose ``sqrt``, ``exp`` and ``log`` suit `x`."""
    return math if isinstance(x, float) else np


def quotient(top: Values, bottom: Values, at_zero: float) -> Values:
    """Return top/bottom, and the limit `at_zero` where `bottom` is zero."""
    if isinstance(bottom, float):
        return top / bottom if bottom else at_zero
    return np.divide(top, bottom, out=np.full_like(bottom, at_zero), where=bottom != 0.0)


def blockwise(function: Callable[[Array], Sequence[Array]], x: Array, count: int) -> Array:
    """Apply a function with `count` results to a flat array, one block at a time.

    The results are the rows of one array. Separate arrays cost several times as much in page faults.
    """
    results = np.empty((count, x.size))
    with np.errstate(all="ignore"):  # NaN marks a missing state, and infinity a divergence.
        for start in range(0, x.size, BLOCK):
            block = slice(start, start + BLOCK)
            for result, values in zip(results, function(x[block]), strict=True):
                result[block] = values
    return results


def pointwise(function: Callable[[float], Sequence[float]], x: Values, count: int) -> Sequence[Values]:
    """Apply a scalar function with `count` results to a float, or to each point of a flat array."""
    if isinstance(x, float):
        return function(x)
    return tuple(np.array([function(each) for each in x.tolist()]).reshape(x.size, count).T)
