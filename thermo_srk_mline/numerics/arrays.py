"""The operations that formulas use, for flat NumPy arrays. `floats` says what each means."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

import numpy as np
from numpy import exp, expm1, log, log1p, maximum, minimum, sqrt
from numpy import logical_not as negate

__all__ = [
    "branch",
    "exp",
    "expm1",
    "log",
    "log1p",
    "maximum",
    "minimum",
    "negate",
    "quotient",
    "repeat",
    "sqrt",
    "where",
]


def where(condition: Any, if_true: Any, if_false: Any) -> Any:
    """Most conditions hold everywhere or nowhere, and then nothing need be copied."""
    count = np.count_nonzero(condition)
    if count in (0, np.size(condition)) and isinstance(chosen := if_true if count else if_false, np.ndarray):
        return chosen
    return np.where(condition, if_true, if_false)


def quotient(top: Any, bottom: Any, at_zero: float = inf) -> Any:
    return top / bottom if bottom.all() else where(bottom == 0.0, at_zero, top / bottom)


def _select(values: Sequence[Any], places: Any) -> list[Any]:
    """Return the values at some places. A float stands for all places."""
    return [value.take(places) if isinstance(value, np.ndarray) else value for value in values]


def branch(condition: Any, if_true: Callable[..., Any], if_false: Callable[..., Any], *values: Any) -> Any:
    """Give each function only its own points."""
    results: Any = None
    for function, places in ((if_true, condition.nonzero()[0]), (if_false, (~condition).nonzero()[0])):
        if places.size == condition.size:
            return [
                np.full(places.size, each) if isinstance(each, float) else each for each in function(*values)
            ]
        if places.size:
            found = function(*_select(values, places))
            results = results or [np.empty(condition.size) for _ in found]
            for result, each in zip(results, found, strict=True):
                result[places] = each
    return results


def repeat(step: Callable[..., Any], values: Sequence[Any], results: int) -> Sequence[Any]:
    """Drop the points that are done, so that a slow one does not hold up the others."""
    size, turn = values[0].size, 0.0
    answers, places = [np.empty(size) for _ in range(results)], np.arange(size)
    while True:
        turn += 1.0
        done, values = step(turn, *values)
        if not np.any(done):
            continue
        finished = np.all(done)
        if finished and places.size == size:
            return values[:results]
        for answer, value in zip(answers, values, strict=False):
            answer[places] = value  # Those that are not done will be written again.
        if finished:
            return answers
        places, *values = _select((places, *values), (~done).nonzero()[0])
