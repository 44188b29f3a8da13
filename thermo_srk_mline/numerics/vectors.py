"""Vectors of components, in all three libraries.

For one point a vector is a flat NumPy array, and for an array of points it has the shape (components,
points). In compiled code it is a `compiler.vectors.Vector`, whose operations are loops. So the code does
not grow with the number of components. Vectors and a point's numbers combine by ``+ - * /``.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy import ndarray

from .library import Condition, Values, library

Vector: TypeAlias = Any
#: A matrix in the form that `solve` takes.
Factors: TypeAlias = Any
_Record = TypeVar("_Record", bound=tuple[Any, ...])
#: No pivot of a matrix that is made definite is smaller than this.
LEAST_PIVOT = 1e-14


def constants(array: Vector, like: Any) -> Vector:
    """Return a model's flat array as a vector that combines with the points' number `like`."""
    if not isinstance(array, ndarray):
        return like.library.loops.constants(array)
    return array[:, None] if isinstance(like, ndarray) else array


def each(function: Callable[..., Sequence[Values]], objects: Any, *values: Values) -> Sequence[Vector]:
    """Return a vector for each result of ``function(object, *values)``, from a model's tuple of objects."""
    if not isinstance(objects, tuple):
        return objects.each(function, values)
    return [np.array(column) for column in zip(*[function(one, *values) for one in objects], strict=True)]


def exp(v: Vector) -> Vector:
    return np.exp(v) if type(v) is ndarray else v.through(v.library.exp)


def log(v: Vector) -> Vector:
    return np.log(v) if type(v) is ndarray else v.through(v.library.log)


def sqrt(v: Vector) -> Vector:
    return np.sqrt(v) if type(v) is ndarray else v.through(v.library.sqrt)


def at_least(v: Vector, limit: Any) -> Vector:
    return np.maximum(v, limit) if type(v) is ndarray else v.combined(v.library.maximum, limit)


def at_most(v: Vector, limit: float) -> Vector:
    return np.minimum(v, limit) if type(v) is ndarray else v.combined(v.library.minimum, limit)


def total(v: Vector) -> Values:
    if type(v) is not ndarray:
        return v.total()
    return sum(v.tolist(), 0.0) if v.ndim == 1 else np.add.reduce(v)


def largest(v: Vector) -> Values:
    """Return the greatest component. It need not be NaN where one of them is."""
    if type(v) is not ndarray:
        return v.largest()
    return max(v.tolist()) if v.ndim == 1 else np.maximum.reduce(v)


def dot(u: Vector, v: Vector) -> Values:
    if type(u) is not ndarray:
        return (u * v).total()
    return float(u.dot(v)) if u.ndim == 1 else np.einsum("ij,ij->j", u, v)


def weighted(array: Any, v: Vector) -> Values:
    """Return the dot product with a model's flat array."""
    if type(v) is not ndarray:
        return (v.library.loops.constants(array) * v).total()
    return float(array.dot(v)) if v.ndim == 1 else np.einsum("i,ij->j", array, v)


def chosen(condition: Condition, if_true: _Record, if_false: _Record) -> _Record:
    """Choose between two named tuples of numbers and vectors, point by point."""
    if isinstance(condition, (bool, np.bool_)):
        return if_true if condition else if_false
    where, record = library(cast(Values, condition)).where, cast(Any, type(if_true))
    return record(*(where(condition, *pair) for pair in zip(if_true, if_false, strict=True)))


def times(matrix: Any, v: Vector) -> Vector:
    """Multiply by a model's constant, square matrix."""
    return matrix.dot(v) if type(v) is ndarray else v.library.loops.times(matrix, v)


def factorised(
    matrix: Any, left: Vector, right: Vector, terms: Sequence[tuple[Vector, Vector]], definite: bool
) -> Factors:
    """Factorise the symmetric δ_ij + left_i matrix_ij right_j + Σ u_i v_j, with the sum over `terms` (u, v).

    `matrix` is a model's. If `definite`, negative pivots are made positive, so that a Newton step on a
    function that is not convex still leads downhill.
    """
    if type(left) is not ndarray:
        return left.library.loops.factorised(matrix, left, right, terms, definite)
    us, vs = (np.array(side) for side in zip(*terms, strict=True))
    if left.ndim == 2:
        return _by_columns(matrix[:, :, None], left, right, us, vs, definite)
    whole = left[:, None] * matrix * right + us.T.dot(vs) + np.eye(len(left))
    try:  # For one point LAPACK is quicker, and an inverse takes the place of the factors.
        if definite:
            np.linalg.cholesky(whole)
        return np.linalg.inv(whole)
    except np.linalg.LinAlgError:
        columns = _by_columns(
            matrix[:, :, None], left[:, None], right[:, None], us[..., None], vs[..., None], definite
        )
        return solve(columns, np.eye(len(left)))


def _by_columns(matrix: Any, left: Any, right: Any, us: Any, vs: Any, definite: bool) -> Any:
    """Return L D Lᵀ for arrays of points, with D on the diagonal and L below it."""
    size = len(left)
    factors = np.empty((size, *left.shape))
    pivots = np.empty_like(left)
    for j in range(size):
        column = left[j:] * matrix[j:, j] * right[j] + np.einsum("kip,kp->ip", us[:, j:], vs[:, j])
        if j:
            column -= np.einsum("ikp,kp->ip", factors[j:, :j], factors[j, :j] * pivots[:j])
        pivots[j] = np.maximum(abs(1.0 + column[0]), LEAST_PIVOT) if definite else 1.0 + column[0]
        factors[j, j], factors[j + 1 :, j] = pivots[j], column[1:] / pivots[j]
    return factors


def solve(factors: Factors, v: Vector) -> Vector:
    """Return the u for which the matrix of `factorised` times u is `v`."""
    if type(v) is not ndarray:
        return v.library.loops.solve(factors, v)
    if v.ndim == 1:
        return factors.dot(v)
    u = v.copy()
    for j in range(len(u)):
        u[j + 1 :] -= factors[j + 1 :, j] * u[j]
        u[j] /= factors[j, j]
    for j in range(len(u) - 1, 0, -1):
        u[:j] -= factors[j, :j] * u[j]
    return u
