"""How fluctuations grow with the time scale: detrended profiles, and wavelet coefficients.

Each such mean square is the spectrum under a known response, which gives its bias and variance.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from pylmtest.core.arrays import Floats, dot

Wavelet: TypeAlias = Literal["d4", "haar"]

_ROOT_3 = math.sqrt(3)
SMOOTHING_FILTERS = {
    "haar": np.array([1, 1]) / math.sqrt(2),
    "d4": np.array([1 + _ROOT_3, 3 + _ROOT_3, 3 - _ROOT_3, 1 - _ROOT_3]) / math.sqrt(32),
}
# Below this share of the whole, a residual found by subtraction has lost too many digits.
_FRAGILE = 1e-6
_LONGEST_EXACT_BLOCK, _LONGEST_REMEMBERED = 64, 4096
_NODES_PER_OCTAVE = 10

# The tuning constants below are conventions of this package, unless a source is named.

# The grid of frequencies reaches this far below the longest scale, where the gains are small.
_SPARE_OCTAVES = 6
# A wavelet's side lobes are narrow, and a coarse grid would hit or miss them by luck.
_WAVELET_FINENESS = 20


def _polynomials(length: int, order: int) -> Floats:
    return np.asfortranarray(np.linalg.qr(np.vander(np.linspace(-1, 1, length), order + 1))[0])


_remembered_polynomials = lru_cache(maxsize=256)(_polynomials)


def squared_fluctuations(x: Floats, scales: tuple[int, ...], order: int) -> Floats:
    """Return the mean square that a polynomial leaves in blocks of the running sums."""
    profile = x.cumsum(axis=1)
    rows, n = profile.shape
    spares, explained = n % np.array(scales), np.empty((len(scales), rows))

    def parts(scale: int) -> tuple[Floats, Floats]:
        polynomials = _polynomials if scale > _LONGEST_REMEMBERED else _remembered_polynomials
        return profile[:, : n - n % scale].reshape(rows, -1, scale), polynomials(scale, order)

    for i, (blocks, basis) in enumerate(map(parts, scales)):
        fitted = (basis.T @ blocks.swapaxes(1, 2)).reshape(rows, -1)
        explained[i] = dot(fitted, fitted)
    whole, tail = dot(profile, profile)[:, None], profile[:, ::-1][:, : spares.max()]
    unused = np.hstack([0 * whole, (tail * tail).cumsum(axis=1)])[:, spares]
    left = whole - unused - explained.T
    for i in np.flatnonzero((left < _FRAGILE * whole).any(axis=0)).tolist():
        blocks, basis = parts(scales[i])
        residuals = (blocks - blocks @ basis @ basis.T).reshape(rows, -1)
        left[:, i] = dot(residuals, residuals)
    return np.asarray(left / (n - spares))


def wavelet_details(x: Floats, wavelet: Wavelet, last: int) -> list[Floats]:
    """Return the coefficients of levels 1 to ``last``, without those that would wrap round."""
    low, details, start = SMOOTHING_FILTERS[wavelet], [], 0
    high = low[::-1] * (-1) ** np.arange(low.size)
    for _ in range(last):
        # A coefficient ends on an odd position, counted from the first value that ever was.
        x = x[:, start % 2 :]
        count, start = max((x.shape[-1] - low.size) // 2 + 1, 0), (start + low.size - 1) // 2
        taps = [x[:, low.size - 1 - lag :: 2][:, :count] for lag in range(low.size)]
        x, detail = (np.asarray(sum(map(np.multiply, f, taps))) for f in (low, high))
        details.append(detail)
    return details


class Responses(NamedTuple):
    """The squared frequency response of each scale, integrated over a grid of frequency bands."""

    masses: Floats
    widths: Floats
    log_steps: Floats

    @classmethod
    def of(cls, gains: list[Floats], frequencies: Floats, widths: Floats) -> Responses:
        return cls(np.array(gains) * widths, widths, np.log(2 * np.sin(frequencies / 2)))

    def under(self, d: Floats) -> tuple[Floats, Floats]:
        """Return the spectra of ARFIMA(0, d, 0), and the mean square of each scale under them."""
        spectra = np.exp(-2 * d[:, None] * self.log_steps)
        return spectra, spectra @ self.masses.T


def _grid(longest: int, fineness: int = 1) -> tuple[Floats, Floats]:
    octaves = math.log2(longest) + _SPARE_OCTAVES
    edges = np.pi * 2.0 ** np.linspace(-octaves, 0, round(fineness * _NODES_PER_OCTAVE * octaves))
    return np.sqrt(edges[1:] * edges[:-1]), np.diff(edges)


@lru_cache(maxsize=32)
def block_responses(scales: tuple[int, ...], order: int) -> Responses:
    frequencies, widths = _grid(scales[-1])
    gains = []
    for scale in scales:
        # Long blocks all respond alike, at frequencies in proportion.
        length = min(scale, _LONGEST_EXACT_BLOCK)
        angles, basis = frequencies * scale / length, _remembered_polynomials(length, order)
        harmonics = np.exp(1j * np.outer(angles[angles <= np.pi], np.arange(length)))
        kept = np.ones(angles.size)
        kept[: len(harmonics)] = (np.abs(harmonics - harmonics @ basis @ basis.T) ** 2).mean(axis=1)
        gains.append(kept / (2 * np.sin(frequencies / 2)) ** 2)
    return Responses.of(gains, frequencies, widths)


@lru_cache(maxsize=32)
def wavelet_responses(wavelet: Wavelet, first: int, last: int) -> Responses:
    frequencies, widths = _grid(2**last, fineness=_WAVELET_FINENESS)
    moments, passed, gains = SMOOTHING_FILTERS[wavelet].size // 2, 1.0, []
    for level in range(last):
        sine = np.sin(frequencies * 2**level / 2) ** 2
        high = 2 * sine**moments * (1 if moments == 1 else 3 - 2 * sine)
        gains.append(passed * high)
        passed = passed * (2 - high)
    return Responses.of(gains[first - 1 :], frequencies, widths)
