"""Tells whether the package's files are still those that this process began to import."""

from __future__ import annotations

import os
from collections.abc import Iterator

FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def _entries(folder: str) -> Iterator[os.DirEntry[str]]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.startswith((".", "__pycache__")):
                continue
            yield from _entries(entry.path) if entry.is_dir() else (entry,)


def _stamps() -> dict[str, tuple[int, ...]]:
    """Return what changes when a file is written or replaced, for each. No file is read, so it is quick."""
    try:
        found = {entry.path: entry.stat() for entry in _entries(FOLDER)}
    except OSError:  # The package is in an archive, or is being removed.
        return {}
    return {path: (it.st_ino, it.st_size, it.st_mtime_ns, it.st_ctime_ns) for path, it in found.items()}


#: The package imports this module before any other, so none was read earlier.
_AT_IMPORT = _stamps()
FILES = sorted(_AT_IMPORT)


def is_unchanged() -> bool:
    """If so, every module and table that has been loaded until now is what its file holds."""
    return bool(_AT_IMPORT) and _stamps() == _AT_IMPORT
