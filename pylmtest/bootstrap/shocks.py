"""The normal variates of one seed, drawn once for all the null models that start from it."""

from __future__ import annotations

import copy
import math

import numpy as np

from pylmtest.core.arrays import Floats

# Four megabytes, which is enough for 199 series of about 1,300 values.
_MOST_KEPT = 2**19


class SharedShocks:
    """The first standard normal variates of a seed, kept as they are drawn."""

    def __init__(self, seed: int) -> None:
        self.rng, self._kept, self._count = np.random.default_rng(seed), np.empty(_MOST_KEPT), 0

    def between(self, start: int, stop: int) -> Floats:
        """Return those of the variates from ``start`` to ``stop`` that there is room to keep."""
        if stop > self._count:
            self.rng.standard_normal(out=self._kept[self._count : stop])
            self._count = stop
        found = self._kept[start:stop]
        found.flags.writeable = False
        return found


class Replay:
    """A stand-in for a new generator with the shared seed, which gives the same variates."""

    def __init__(self, shocks: SharedShocks) -> None:
        self._shocks, self._used = shocks, 0
        self._rng: np.random.Generator | None = None

    def standard_normal(self, size: tuple[int, int], /) -> Floats:
        count = math.prod(size)
        found = self._shocks.between(self._used, self._used + count)
        self._used += count
        if found.size < count:
            # The shared generator rests where the kept variates end.
            self._rng = self._rng or copy.deepcopy(self._shocks.rng)
            found = np.append(found, self._rng.standard_normal(count - found.size))
        return found.reshape(size)
