"""The discrete cosine transform (DCT), in which one likelihood serves every d from -1/2 to 3/2.

The orthonormal type-II coefficients 1 to n - 1 are nearly independent, with the spectrum at
pi j / n for their variance. They need no taper, and the mean is the coefficient left out.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Bools, Floats, Ints

_SLAB = 2**14  # Coefficients worked on at once, to stay in the processor's cache.


def dct(x: Floats) -> Floats:
    return np.asarray(fft.dct(x, norm="ortho")[..., 1:])


def inverse_dct(coefficients: Floats) -> Floats:
    """Return the series of mean 0 that has these coefficients."""
    mean = np.zeros((*coefficients.shape[:-1], 1))
    return np.asarray(fft.idct(np.concatenate([mean, coefficients], axis=-1), norm="ortho"))


def frequencies(n: int) -> Floats:
    return np.pi * np.arange(1, n) / n


@dataclass(frozen=True)
class Bands:
    """Pooled frequencies: runs of DCT coefficients, over which a spectrum is taken to be constant.

    Only the coefficients marked ``used`` count, and none from number ``cutoff`` on is.
    """

    firsts: Ints
    used: Bools
    cutoff: int

    @classmethod
    def of(cls, used: Bools, growth: int = 8, fewest: int = 32, least: int = 1) -> Bands:
        """Give a band a ``growth``-th as many members as lie before it, within limits."""
        firsts = [0]
        while True:
            width = max(min(firsts[-1] // growth, used.size // fewest), least)
            if firsts[-1] + width + least > used.size:
                return cls(np.array(firsts), used, used.size + 1)
            firsts.append(firsts[-1] + width)

    def below(self, cutoff: int) -> Bands:
        return Bands(self.firsts, self.used & (np.arange(1, self.n) < cutoff), cutoff)

    @property
    def n(self) -> int:
        return self.used.size + 1

    @cached_property
    def widths(self) -> Ints:
        return np.diff(self.firsts, append=self.used.size)

    @cached_property
    def slabs(self) -> list[tuple[slice, Ints]]:
        """Runs of whole bands that fit the cache, each with its bands' starts within it."""
        groups = np.split(self.firsts, np.flatnonzero(np.diff(self.firsts // _SLAB)) + 1)
        stops = [*(int(group[0]) for group in groups[1:]), self.used.size]
        return [(slice(int(g[0]), stop), g - g[0]) for g, stop in zip(groups, stops, strict=True)]

    @cached_property
    def counts(self) -> Floats:
        return self.sums(np.ones(self.used.size))

    @cached_property
    def count(self) -> int:
        return int(self.used.sum())

    @cached_property
    def frequencies(self) -> Floats:
        return np.asarray(np.pi * (self.firsts + (self.widths + 1) / 2) / self.n)

    @cached_property
    def arma_frequencies(self) -> Floats:
        """The frequencies, stretched so that the cut-off frequency becomes pi."""
        return np.asarray(np.minimum(self.frequencies * self.n / self.cutoff, np.pi))

    def sums(self, values: Floats) -> Floats:
        """Add up values that are given for every coefficient, band by band."""
        return np.asarray(np.add.reduceat(values * self.used, self.firsts, axis=-1))

    def mean(self, values: Floats) -> Floats:
        """Average values that are given for each band, over the coefficients."""
        return np.asarray(values @ self.counts / self.count)

    def spread(self, values: Floats) -> Floats:
        """Give each coefficient its band's value, and those not in use 0."""
        return np.asarray(np.repeat(values, self.widths) * self.used)


@lru_cache(maxsize=16)
def all_bands(n: int, cutoff: int) -> Bands:
    """Return the usual bands of ``n`` values, with every coefficient below a cut-off."""
    return Bands.of(np.ones(n - 1, dtype=bool)).below(cutoff)
