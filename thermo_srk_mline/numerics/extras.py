"""Says how to install an optional dependency that is missing."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needs_extra(extra: str, package: str) -> Iterator[None]:
    """Wrap the imports of `package`, which the `extra` installs."""
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"This needs {package}, from the extra '{extra}'. In the project's folder, run: "
            f"pip install '.[{extra}]' (or anywhere: pip install {package})",
            name=package,
        ) from error
