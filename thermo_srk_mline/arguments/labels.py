"""The labels of pandas' and xarray's objects: which values belong together, and a table's index."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from ..numerics.library import Array
from ..substance import warn

#: A pandas index for each axis of a result, or nothing.
Labels: TypeAlias = tuple[Any, ...]


def _is(given: Any, module: str, *classes: str) -> bool:
    """Test for a class without importing its library."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(given, tuple(getattr(loaded, name) for name in classes))


def labels_of(given: Any) -> Labels:
    """Return the labels of a Series, a DataFrame or a DataArray."""
    if type(given) is np.ndarray:
        return ()
    if _is(given, "pandas", "Series", "DataFrame"):
        return tuple(given.axes)
    if _is(given, "xarray", "DataArray"):
        return tuple(given.get_index(name) for name in given.dims)
    return ()


def lined_up(given: Mapping[str, Any], values: Mapping[str, Any]) -> tuple[dict[str, Array], list[Labels]]:
    """Return the `values` of what was `given` so that DataArrays broadcast by dimension name, and all labels.

    The dimensions come in the order in which they first appear, as in xarray's arithmetic.
    """
    arrays = dict(values)
    named = {name: each for name, each in given.items() if _is(each, "xarray", "DataArray")}
    labels = [labels_of(each) for name, each in given.items() if name not in named]
    dimensions = list(dict.fromkeys(dimension for each in named.values() for dimension in each.dims))
    for name, each in named.items():
        places = [dimensions.index(dimension) for dimension in each.dims]
        lacking = [place for place in range(len(dimensions)) if place not in places]
        arrays[name] = np.expand_dims(np.transpose(arrays[name], np.argsort(places)), lacking)
    for dimension in dimensions:
        sizes = {name: each.sizes[dimension] for name, each in named.items() if dimension in each.dims}
        if len(set(sizes.values())) > 1:
            counts = " and ".join(f"{size} in {name}" for name, size in sizes.items())
            raise ValueError(f"The dimension {dimension!r} has two lengths: {counts}")
    for each in named.values():
        # A dimension with no coordinate takes another array's.
        owners = [each, *named.values()]
        labels.append(tuple(_coordinate(dimension, owners) for dimension in dimensions))
    return arrays, [each for each in labels if each]


def _coordinate(dimension: str, owners: list[Any]) -> Any:
    labelled = [each for each in owners if dimension in each.indexes]
    return (labelled or [each for each in owners if dimension in each.dims])[0].get_index(dimension)


def agreed(names: str, labels: list[Labels], shape: tuple[int, ...]) -> Labels:
    """Return the labels of a result of this shape. Warn if those of the inputs, `names`, are at odds."""
    for other in labels[1:]:
        # As in broadcasting, the last axes go together.
        if not all(ours.equals(its) for ours, its in zip(labels[0][::-1], other[::-1], strict=False)):
            warn(
                f"{names} have different labels, and are paired by position. To pair them by label, align "
                "them first; to keep the positions, pass their .to_numpy().",
                UserWarning,
            )
            return ()
    return next((each for each in labels if tuple(map(len, each)) == shape), ())


def table_index(labels: Labels) -> Any:
    """Return the index of a table with a row for each point, or None for pandas' own."""
    if len(labels) < 2:
        return labels[0] if labels else None
    from pandas import MultiIndex

    return MultiIndex.from_product(labels)
