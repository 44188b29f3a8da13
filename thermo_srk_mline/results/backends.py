"""Runs a `Task` with NumPy or with numba."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..curve.ideal_gas import NO_GAS
from ..curve.numeric import Array, on_arrays
from ..surface.base import Surface
from ..surface.task import Task, on_floats

#: Up to this many points take less time one by one than as NumPy's arrays.
FEW = 20


def packed(surface: Surface) -> Any:
    """Return the numbers of `surface` as compiled code reads them."""
    if surface.packed is None:
        from ..numba.memory import Packed

        surface.packed = Packed(surface)
    return surface.packed


def compiled_for_floats(task: Task, surface: Surface) -> Callable[..., Any]:
    """Return the task as a function of floats, for as long as `surface` lives. A lone result comes bare."""
    from ..numba.kernels import for_floats

    return partial(for_floats(task, packed(surface).soave), surface.packed.address)


def at_point(task: Task, surface: Surface, backend: str, *inputs: float) -> Sequence[float]:
    """Return the task's results for one point."""
    if backend == "numba":
        function = surface.compiled.get(task) or surface.compiled.setdefault(
            task, compiled_for_floats(task, surface)
        )
        found = function(*inputs)
        found = (found,) if task.results == 1 else found
        if found[0] == found[0]:  # If not, it may only have fallen in a table's gap.
            return found
    return on_floats(task.formula, surface, *inputs)


def fill(
    task: Task, surface: Surface, backend: str, inputs: Sequence[Array], results: Sequence[Array]
) -> bool:
    """Fill flat `results` from flat `inputs`. Tell whether any of the first results is NaN."""
    if backend == "numba":
        from ..numba import kernels

        if not kernels.fill(task, packed(surface), inputs, results):
            return False
        # Compiled code gives NaN where a table has a gap, and only Python can ask the function itself.
        if not surface.packed.soave or surface.gas is not NO_GAS:
            again = np.flatnonzero(np.isnan(results[0]))
            for x in inputs:
                again = again[~np.isnan(x[again])]
            found = list(np.empty((task.results, again.size)))
            fill(task, surface, "numpy", [x[again] for x in inputs], found)
            for result, mended in zip(results, found, strict=True):
                result[again] = mended
    elif 0 < inputs[0].size <= FEW:
        rows = [
            on_floats(task.formula, surface, *point)
            for point in zip(*(x.tolist() for x in inputs), strict=True)
        ]
        for result, values in zip(results, zip(*rows, strict=True), strict=True):
            result[:] = values
    else:
        on_arrays(partial(task.formula, surface), inputs, results)
    return has_nan(results[0])


def has_nan(values: Array) -> bool:
    return values.size > 0 and bool(np.isnan(values.min()))
