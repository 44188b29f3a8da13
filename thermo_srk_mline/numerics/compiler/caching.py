"""Compiles a function, with a cache on disk that follows all of the package's source."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit


def _fingerprint() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[2].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def compiled(function: Callable[..., Any], name: str = "", **options: Any) -> Any:
    """Return ``njit(function)``, cached under `name` wherever a folder can be written to.

    numba watches only the file that a function is in, but ours take their formulas from other files.
    It names a cache file after the function, so the function is named after all of the source.
    """
    function.__qualname__ = re.sub(r"\W+", "_", f"{name or function.__name__}_{_FINGERPRINT}")
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # numba found no folder.
        return njit(**options)(function)
