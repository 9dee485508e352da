"""Fourier coefficients for a length with a large prime factor, interpolated from a padded FFT.

The series is divided by the transform of a Kaiser-Bessel window and padded; that window then
interpolates between the padded transform's frequencies, to rounding error (Jackson, Meyer,
Nishimura and Macovski 1991). An FFT of prime length needs about three times the time and memory.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import chebyshev
from scipy import fft, special

from pylmtest.core.arrays import Complexes, Floats, chunks

# The error is about exp(-pi width sqrt(1 - 1 / padding)), or 1e-14.
_PADDING, _WIDTH = 1.5, 18
_SHAPE = np.pi * _WIDTH * (1 - 1 / (2 * _PADDING))
_DEGREE = 15
_REACH = _WIDTH // 2


@cache
def _window_polynomials() -> Floats:
    """Return each neighbour's weight, as a polynomial in the place between two frequencies."""
    nodes = chebyshev.chebpts1(_DEGREE + 1)
    distances = (nodes[:, None] + 1) / 2 + _REACH - 1 - np.arange(_WIDTH)
    window = special.i0(_SHAPE * np.sqrt(1 - (distances / _REACH) ** 2))
    return np.asarray(np.linalg.solve(chebyshev.chebvander(nodes, _DEGREE), window))


def _padded_transform(x: Floats, size: int) -> Complexes:
    """Transform about the middle value, and go on a little past both ends by symmetry."""
    padded = np.zeros(size)
    for part in chunks(x.size, 1):
        times = np.arange(part.start, part.stop) - x.size // 2
        root = np.sqrt(_SHAPE**2 - (np.pi * _WIDTH / size * times) ** 2)
        padded[times] = x[part] * root / (_WIDTH * np.sinh(root))
    half = fft.rfft(padded)
    del padded
    beyond = size - half.size - np.arange(_REACH)
    return np.concatenate([half[_REACH - 1 : 0 : -1].conj(), half, half[beyond].conj()])


def regridded_coefficients(x: Floats, count: int) -> Complexes:
    """Return the transform at j = 1, ..., count, for a count of at most n/2."""
    n = x.shape[-1]
    size = fft.next_fast_len(int(_PADDING * n), real=True)
    found = np.empty((len(x), count), dtype=complex)
    for series, row in zip(x, found, strict=True):
        neighbours = sliding_window_view(_padded_transform(series, size), _WIDTH)
        for part in chunks(count, _WIDTH):
            j = np.arange(part.start, part.stop, dtype=np.int64) + 1
            below, left = np.divmod(j * size, n)
            weights = chebyshev.chebvander(2 * left / n - 1, _DEGREE) @ _window_polynomials()
            pairs = weights[:, None] @ neighbours[below].view(float).reshape(j.size, _WIDTH, 2)
            row[part] = pairs.view(complex).ravel() * np.exp(-2j * np.pi / n * (j * (n // 2) % n))
    return found
