"""The normal variates of one seed, drawn once for all the null models that start from it."""

from __future__ import annotations

import copy
import math
from functools import lru_cache

import numpy as np

from pylmtest.core.arrays import Floats

# Four megabytes, which is enough for 199 series of about 1,300 values.
_MOST_KEPT = 2**19


@lru_cache(maxsize=1)
def _first_variates(seed: int, count: int) -> tuple[Floats, np.random.Generator]:
    """Return a seed's first normal variates, and the generator in its state after drawing them."""
    rng = np.random.default_rng(seed)
    variates = rng.standard_normal(count)
    variates.flags.writeable = False
    return variates, rng


class Replay:
    """A stand-in for a new generator with this seed, which gives the same variates.

    About as many as are ``expected`` are shared, and any more are drawn afresh.
    """

    def __init__(self, seed: int, expected: int) -> None:
        self._unused, self._at_rest = _first_variates(seed, min(expected, _MOST_KEPT))
        self._rng: np.random.Generator | None = None

    def standard_normal(self, size: tuple[int, int], /) -> Floats:
        count = math.prod(size)
        found, self._unused = self._unused[:count], self._unused[count:]
        if found.size < count:
            self._rng = self._rng or copy.deepcopy(self._at_rest)
            found = np.append(found, self._rng.standard_normal(count - found.size))
        return found.reshape(size)
