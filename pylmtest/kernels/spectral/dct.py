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


def inverse_dct(coefficients: Floats, factors: Floats | float = 1.0) -> Floats:
    """Return the series of mean 0 that has these coefficients, each times its factor."""
    whole = np.zeros((*coefficients.shape[:-1], coefficients.shape[-1] + 1))
    np.multiply(coefficients, factors, out=whole[..., 1:])
    return np.asarray(fft.idct(whole, norm="ortho", overwrite_x=True))


def fine_periodogram(x: Floats, count: int) -> Floats:
    """Return |FFT|^2 / count from frequency 0 to pi, at four points to a Fourier frequency.

    Cosine and sine transforms give it, in a third of the memory of one zero-padded FFT.
    """
    size = fft.next_fast_len(x.size, real=True)
    power = np.zeros(2 * size + 1)

    def turned(wave: np.ufunc) -> Floats:
        """Return x times the sine or the cosine at a quarter of the first Fourier frequency."""
        angles = np.arange(0.5, x.size)
        angles *= np.pi / (2 * size)
        wave(angles, out=angles)
        angles *= x
        return angles

    power[:-1:2] = fft.dct(x, 2, size) ** 2
    power[2::2] += fft.dst(x, 2, size) ** 2
    # The points between follow from the formulas for the cosine and the sine of a sum.
    for first, second, sign in ((np.cos, np.sin, np.subtract), (np.sin, np.cos, np.add)):
        part = fft.dct(turned(first), 2, size, overwrite_x=True)
        sign(part[1:], fft.dst(turned(second), 2, size, overwrite_x=True)[:-1], out=part[1:])
        power[1::2] += np.square(part, out=part)
    power /= 4 * count
    return power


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
        used = self.used.copy()
        used[cutoff - 1 :] = False
        return Bands(self.firsts, used, cutoff)

    @property
    def n(self) -> int:
        return self.used.size + 1

    @cached_property
    def widths(self) -> Ints:
        return np.diff(self.firsts, append=self.used.size)

    @cached_property
    def slabs(self) -> list[tuple[slice, Ints]]:
        """Runs of whole bands that fit the cache, each with its bands' starts within it."""
        if self.firsts[-1] < _SLAB:
            return [(slice(0, self.used.size), self.firsts)]
        groups = np.split(self.firsts, np.flatnonzero(np.diff(self.firsts // _SLAB)) + 1)
        stops = [*(int(group[0]) for group in groups[1:]), self.used.size]
        return [(slice(int(g[0]), stop), g - g[0]) for g, stop in zip(groups, stops, strict=True)]

    @cached_property
    def counts(self) -> Floats:
        return np.add.reduceat(self.used, self.firsts, dtype=float)

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.used))

    @cached_property
    def frequencies(self) -> Floats:
        return np.asarray(np.pi * (self.firsts + (self.widths + 1) / 2) / self.n)

    @cached_property
    def arma_frequencies(self) -> Floats:
        """The frequencies, stretched so that the cut-off frequency becomes pi."""
        return np.asarray(np.minimum(self.frequencies * self.n / self.cutoff, np.pi))

    def sums(self, values: Floats) -> Floats:
        """Add up values that are given for every coefficient, band by band."""
        kept = values if self.count == self.used.size else values * self.used
        return np.asarray(np.add.reduceat(kept, self.firsts, axis=-1))

    def mean(self, values: Floats) -> Floats:
        """Average values that are given for each band, over the coefficients."""
        return np.asarray(values.dot(self.counts) / self.count)

    def spread(self, values: Floats) -> Floats:
        """Give each coefficient its band's value, and those not in use 0."""
        spread = values.repeat(self.widths)
        return spread if self.count == self.used.size else spread * self.used


@lru_cache(maxsize=16)
def all_bands(n: int, cutoff: int) -> Bands:
    """Return the usual bands of ``n`` values, with every coefficient below a cut-off."""
    return Bands.of(np.ones(n - 1, dtype=bool)).below(cutoff)
