"""Array types, and the few reductions that every layer uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Complexes: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Times: TypeAlias = NDArray[Any]  # Whole steps, or fractions of a step if they are uneven.
Bools: TypeAlias = NDArray[np.bool_]

# Series are scaled to a largest magnitude near 1, so variation below this is rounding error.
NEGLIGIBLE = 1e-13


# A chunk and its few temporaries then stay in the processor's cache.
_VALUES_PER_CHUNK = 65_536

# numpy 2 has a faster routine.
_inner = getattr(np, "vecdot", partial(np.einsum, "...t,...t->..."))

# The half-width of a 95% normal interval, in standard errors.
NORMAL_95 = 1.96
# A floor that keeps a divisor or the argument of a logarithm positive.
TINY = 1e-300


def chunks(count: int, length: int, values: int = _VALUES_PER_CHUNK) -> Iterator[slice]:
    """Cut ``count`` series into runs of about ``values`` values."""
    size = max(1, values // length)
    return (slice(first, min(first + size, count)) for first in range(0, count, size))


def objects(items: Sequence[Any]) -> NDArray[Any]:
    """Return a one-dimensional array of the items, even if they are tuples."""
    return np.fromiter(items, dtype=object, count=len(items))


def dot(a: Floats, b: Floats) -> Floats:
    """Inner products along the last axis."""
    products: Floats = _inner(a, b)
    return products


def present(x: Floats) -> Floats:
    """Return the values that are not missing; if none is, the array itself."""
    missing = np.isnan(x)
    return x[~missing] if np.count_nonzero(missing) else x


def quantiles(x: Floats, levels: float | Sequence[float] | Floats) -> Floats:
    """Quantiles of one series, as from ``np.quantile``, whose overhead is ten times the work."""
    if x.size > _VALUES_PER_CHUNK:
        return np.asarray(np.quantile(x, levels))
    ordered, places = np.sort(x), np.multiply(levels, x.size - 1)
    below = places.astype(int)
    low, high = ordered[below], ordered[np.minimum(below + 1, x.size - 1)]
    return np.asarray(low + (places - below) * (high - low))


def median(x: Floats) -> float:
    """The median of one series, with less overhead than ``np.median``."""
    middle = x.size // 2
    parted = np.partition(x, middle)
    return float(parted[middle] if x.size % 2 else (parted[:middle].max() + parted[middle]) / 2)


def mean_square(a: Floats) -> Floats:
    """Means of squares along the last axis."""
    return np.asarray(dot(a, a) / a.shape[-1])
