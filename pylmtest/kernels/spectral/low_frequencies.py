"""The lowest Fourier coefficients of a series whose length has a large prime factor.

An FFT of such a length is several times slower, and needs much more memory. A batch of short series
is summed directly. In a long series, a short block of values is summed up at low frequencies, to
rounding error, by a few of its moments; so only a chirp-z transform of the block moments is needed.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Complexes, Floats

# A harmonic turns by at most pi/8 either side of a block's centre, so 13 Taylor terms reach 1e-15.
_BLOCKS_PER_CYCLE, _MOMENTS = 8, 13
_SHORTEST, _SHORTEST_BLOCK = 2**17, 12
_SMALL_PRIMES = math.factorial(50) ** 30
# Direct sums were measured to beat such an FFT up to this many coefficients. The length bounds the
# table of harmonics, to 4 MB.
_MOST_SUMMED, _LONGEST_SUMMED = 128, 2048


def is_awkward(n: int) -> bool:
    return n >= _SHORTEST and _SMALL_PRIMES % n != 0


def are_few(n: int, count: int) -> bool:
    return n >= _SHORTEST_BLOCK * _BLOCKS_PER_CYCLE * count


def are_quicker_summed(n: int, count: int) -> bool:
    return count <= _MOST_SUMMED and n <= _LONGEST_SUMMED and _SMALL_PRIMES % n != 0


@lru_cache(maxsize=4)
def _harmonics(n: int, count: int) -> Floats:
    roots = np.exp(-2j * np.pi * np.arange(n) / n)
    return np.asarray(roots[np.outer(np.arange(n), np.arange(1, count + 1)) % n].view(float))


def summed_coefficients(x: Floats, count: int) -> Complexes:
    """Return the transform at j = 1, ..., count, by one matrix product."""
    return np.asarray((x @ _harmonics(x.shape[-1], count)).view(complex))


def low_coefficients(x: Floats, count: int) -> Complexes:
    """Return the transform at j = 1, ..., count."""
    rows, n = x.shape
    length = n // (_BLOCKS_PER_CYCLE * count)
    blocks = np.pad(x, ((0, 0), (0, -n % length))).reshape(rows, -1, length)
    offsets = np.arange(length) - (length - 1) / 2
    moments = np.vander(offsets / length, _MOMENTS, increasing=True).T @ blocks.swapaxes(1, 2)

    # Whole-number arithmetic keeps the chirp's phase exact, however long the series.
    k = np.arange(blocks.shape[1], dtype=np.int64)
    chirp = np.exp(-1j * np.pi * (k * k * length % (2 * n)) / n)
    size = fft.next_fast_len(k.size + count)
    kernel = fft.fft(
        np.r_[chirp[: count + 1], np.zeros(size - k.size - count), chirp[:0:-1]].conj()
    )
    turn = -2j * np.pi * np.arange(1, count + 1) / n
    total = np.zeros((rows, count), dtype=complex)
    for order in reversed(range(_MOMENTS)):
        sums = fft.ifft(fft.fft(moments[:, order] * chirp, size) * kernel)[:, 1 : count + 1]
        total = sums + total * turn * length / (order + 1)
    return np.asarray(total * chirp[1 : count + 1] * np.exp(-turn * offsets[0]))
