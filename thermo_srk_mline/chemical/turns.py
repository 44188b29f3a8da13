"""chemicals and thermo fill their global tables on first use, and two threads at once can spoil them."""

from collections.abc import Callable
from functools import wraps
from threading import RLock
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_TABLES = RLock()


def in_turns(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Let one thread at a time run the functions by which the package reaches those tables."""

    @wraps(function)
    def locked(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with _TABLES:
            return function(*args, **kwargs)

    return locked
