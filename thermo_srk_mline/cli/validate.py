"""``srk-mline validate``"""

from __future__ import annotations

import warnings
from argparse import Namespace

import numpy as np
from tqdm import tqdm

from ..twins.comparison import contenders
from ..validation import DEFAULT_TR
from .fluids import facts, heading, single
from .output import aligned
from .quantities import values

_CHUNK = 50


def run(options: Namespace) -> str:
    """Return each contender's worst and mean deviation from the exact solver."""
    eos = single(options)
    T = values(options.T, "T") if options.T else DEFAULT_TR * eos.Tc
    eos.saturation(T=T)  # Refuse a bad temperature now, not after the long part.
    found, left_out = contenders(eos)
    for reason in left_out:
        warnings.warn(reason.partition(". Use")[0] + ".", stacklevel=1)
    chunks: dict[str, list[dict[str, np.ndarray]]] = {label: [] for label in found}
    with tqdm(total=T.size, unit="point", delay=1.0, leave=False, disable=None) as progress:
        for start in range(0, T.size, _CHUNK):
            exact = eos.saturation(T=T[start : start + _CHUNK], method="exact")
            for label, contender in found.items():
                chunks[label].append(contender(exact))
            progress.update(exact.T.size)

    names = list(chunks["universal"][0])
    rows = [["", *(word for name in names for word in (name, ""))], ["", *["worst", "mean"] * len(names)]]
    for label, parts in chunks.items():
        rows.append([label])
        for name in names:
            errors = np.concatenate([part[name] for part in parts])
            answered = errors[~np.isnan(errors)]
            rows[-1] += [f"{answered.max():.1e}", f"{answered.mean():.1e}"] if answered.size else ["-", "-"]
            if answered.size < T.size:
                warnings.warn(
                    f"{label} gives no {name} at {T.size - answered.size} of the points.", stacklevel=1
                )
    summary = f"|value/exact - 1| at {T.size} temperature(s) from {T.min():.10g} K to {T.max():.10g} K:"
    return "\n".join([*heading(facts(eos)), "", summary, *aligned(rows, left=1)])
