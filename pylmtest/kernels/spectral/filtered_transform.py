"""The low Fourier coefficients of (1 - L)^d x, for any d, without filtering the series again.

With z = exp(-i lambda), the coefficient is (1 - z)^d times that of x, less what the filter spills
past the end of the sample. For |d| < 1 the filter's weights are a mixture of geometric sequences,
so the spill is -sin(pi d)/pi times the integral over y > 0 of y^d S(y) / (y + 1 - z), where
S(y) = sum of x_t (1 + y)^(t - n). S does not depend on d, and some sixty nodes give the integral.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pylmtest.core.arrays import Complexes, Floats
from pylmtest.kernels.spectral.fourier import fourier

_STEP = 0.36
_TIME_BLOCK, _FREQUENCY_BLOCK = 1024, 4096

# The tuning constants below are conventions of this package, unless a source is named.

# The quadrature's even steps in log y run a little past 1/n and 1. Beyond them the nodes spread
# double exponentially, so a short tail is enough.
_LOW_MARGIN = 3
_HIGH_END = 4.0
_TAIL_LENGTH = 4.2
# exp(-200) is negligible, and still far from underflow.
_LARGEST_DECAY = 200


@dataclass(frozen=True)
class _Nodes:
    log_y: Floats
    weights: Floats
    within_block: Floats
    between_blocks: Floats


@lru_cache(maxsize=8)
def _nodes(n: int) -> _Nodes:
    # Even steps in log y from 1/n to 1, where the integrand lives, and ever longer ones beyond.
    low, high = -np.log(n) - _LOW_MARGIN, _HIGH_END
    t = np.arange(low - _TAIL_LENGTH, high + _TAIL_LENGTH, _STEP)
    log_y = t + np.exp(t - high) - np.exp(low - t)
    rate, length = np.log1p(np.exp(log_y)), min(n, _TIME_BLOCK)

    def discounts(ages: Floats) -> Floats:
        # Stopping short of underflow avoids slow subnormal arithmetic.
        return np.exp(-np.minimum(np.outer(ages, rate), _LARGEST_DECAY))

    return _Nodes(
        log_y,
        _STEP * (1 + np.exp(t - high) + np.exp(low - t)) / np.pi,
        discounts(np.arange(length, 0.0, -1)),
        discounts(length * np.arange(n // length, -1.0, -1)),
    )


@lru_cache(maxsize=8)
def _log_gain(n: int, count: int) -> Complexes:
    half = np.pi * np.arange(1, count + 1) / n
    return np.asarray(np.log(2 * np.sin(half)) + 1j * (np.pi / 2 - half))


@lru_cache(maxsize=12)
def _poles(n: int, first: int, stop: int) -> Floats:
    """Return 1 / (y + 1 - z), with real and imaginary parts side by side."""
    one_less_z = -np.expm1(-2j * np.pi * np.arange(first + 1, stop + 1) / n)
    return np.asarray((1 / (np.exp(_nodes(n).log_y)[:, None] + one_less_z)).view(float))


@dataclass(frozen=True)
class FilteredTransform:
    """A series' Fourier coefficients and its sums S at the quadrature nodes; both linear."""

    n: int
    coefficients: Complexes
    sums: Floats

    @classmethod
    def of(cls, x: Floats, count: int) -> FilteredTransform:
        n = x.shape[-1]
        nodes = _nodes(n)
        length = len(nodes.within_block)
        spare = n % length
        head = x[:, :spare] @ nodes.within_block[length - spare :]
        blocks = x[:, spare:].reshape(-1, length) @ nodes.within_block
        blocks = blocks.reshape(len(x), n // length, -1) * nodes.between_blocks[1:]
        return cls(n, fourier(x, count).copy(), head * nodes.between_blocks[0] + blocks.sum(axis=1))


def filtered_coefficients(
    n: int, coefficients: Complexes, sums: Floats, d: Floats, offsets: Floats
) -> Complexes:
    """Evaluate at d + offsets, for |d| up to about 1/2. Axes are (series, offset, frequency)."""
    nodes, count = _nodes(n), coefficients.shape[-1]
    log_gain = _log_gain(n, count)
    # The phase of (1 - z)^d is linear in the frequency, and products are cheaper than sines.
    gain = np.empty((d.size, 1, count), dtype=complex)
    gain[:] = np.exp(-1j * np.pi / n * d)[:, None, None]
    gain[:, 0, 0] = np.exp(1j * log_gain[0].imag * d)
    np.multiply.accumulate(gain, axis=-1, out=gain)
    gain *= np.exp(d[:, None, None] * log_gain.real)
    result = gain * coefficients * np.exp(offsets[:, None] * log_gain)
    masses = np.exp((d[:, None, None] + 1) * nodes.log_y) * sums
    masses = masses * (np.exp(offsets[:, None] * nodes.log_y) * nodes.weights)
    masses *= np.sin(np.pi * (d[:, None] + offsets))[..., None]
    masses = masses.reshape(-1, nodes.log_y.size)
    for first in range(0, count, _FREQUENCY_BLOCK):
        stop = min(first + _FREQUENCY_BLOCK, count)
        spill = (masses @ _poles(n, first, stop)).view(complex)
        result[..., first:stop] += spill.reshape(d.size, offsets.size, -1)
    return np.asarray(result)
