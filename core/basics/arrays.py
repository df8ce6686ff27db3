"""Array types used across the core."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """top / bottom, and zero where the bottom is zero: an empty group gives zeros."""
    top, bottom = np.asarray(top, float), np.asarray(bottom, float)
    if np.count_nonzero(bottom) == bottom.size:
        return np.asarray(top / bottom)
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom != 0)


def with_total(values: Array, axis: int = -1) -> Array:
    """Append the sum over groups as one more entry."""
    return np.concatenate([values, values.sum(axis=axis, keepdims=True)], axis=axis)


def frozen(values: ArrayLike) -> Array:
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


def apportion(total: int, weights: Array) -> Array:
    """Whole numbers that add up to `total`, as near to the weights as can be."""
    exact = ratio(weights, weights.sum()) * total
    counts = np.floor(exact + 1e-9)
    counts[np.argsort(counts - exact, kind="stable")[: total - int(counts.sum())]] += 1
    return counts.astype(int)
