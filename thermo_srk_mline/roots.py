"""Root finding for the flash."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import copysign, exp, inf, log, nan, sqrt


def rising_root(function: Callable[[float], tuple[float, float]], x: float, low: float, high: float) -> float:
    """Return the root of a rising function of x > 0 between `low` and `high`, or NaN if there is none.

    `function` gives its value and its slope in ln x. The value may be infinite beyond the function's
    range. This is Newton's method from `x`, with bisection wherever that is slow or leaves the bracket.
    """
    at_low, at_high, earlier, last = -inf, inf, inf, inf
    for _ in range(300):
        error, slope = function(x)
        if error > 0.0:
            high, at_high = x, error
        else:
            low, at_low = x, error
        step = -error / slope if 0.0 < slope < inf else copysign(inf, -error)
        if abs(step) < 1e-13:
            return x + x * step
        bracketed = at_high - at_low < inf
        if high - low < 1e-15 * high:
            return x if bracketed else nan
        following = x * exp(max(-2.0, min(2.0, step)))
        if not low < following < high or (bracketed and abs(step) > 0.5 * earlier):
            following = sqrt(low) * sqrt(high)
        earlier, last, x = last, abs(log(following / x)), following
    return nan


def all_roots(function: Callable[[float], float], grid: Sequence[float], noise: float) -> list[float]:
    """Return the roots of a function that turns at most once in any two cells of an ascending grid.

    Where it turns or ends within `noise` of zero without crossing, that counts as a root.
    """
    from scipy.optimize import brentq, minimize_scalar

    samples = [(x, y) for x in grid if (y := function(x)) == y]
    for (left, before), (_, here), (right, after) in list(
        zip(samples, samples[1:], samples[2:], strict=False)
    ):
        sign = copysign(1.0, here)
        if sign * before > sign * here < sign * after and abs(here) > noise:  # It may cross unseen.
            turn = minimize_scalar(
                lambda share, sign=sign, left=left, right=right: (
                    sign * function(left + float(share) * (right - left))
                ),
                bounds=(0.0, 1.0),
                method="bounded",
                options={"xatol": 1e-10},
            )
            samples.append((left + float(turn.x) * (right - left), sign * float(turn.fun)))
    samples.sort()
    roots = []
    for i, (x, y) in enumerate(samples):
        neighbours = [other for _, other in samples[max(i - 1, 0) : i] + samples[i + 1 : i + 2]]
        if y == 0.0 or (abs(y) <= noise and all(other / y > 1.0 for other in neighbours)):
            roots.append(x)
        elif i and y * samples[i - 1][1] < 0.0:
            roots.append(brentq(function, samples[i - 1][0], x, xtol=1e-300, maxiter=500))
    return sorted(roots)
