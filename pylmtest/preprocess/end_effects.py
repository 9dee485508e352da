"""The spectral leakage from the two ends of an over-differenced series.

Differences sum to the last value of the original series less its first. So at low frequencies,
every coefficient of their discrete cosine transform (DCT) is nearly the same multiple of those two
values. This puts a flat floor under a spectrum that should fall to zero, and imitates short memory.
"""

from __future__ import annotations

import math

import numpy as np
from scipy import special

from pylmtest.core.arrays import Floats
from pylmtest.kernels.spectral.dct import dct

# The constants are conventions of this package.
_FAINT = 0.05  # Of the mean power.
_FEWEST = 10  # The ends are fitted to the lowest sqrt(n) / 2 coefficients, and at least so many.
_LEVEL = 0.001  # Of the F test, so that a series with no zero in its spectrum is seldom changed.


def has_faint_low_frequencies(coefficients: Floats) -> bool:
    """Tell whether the lowest sqrt(n) DCT coefficients have almost none of the power."""
    power = coefficients**2
    return bool(power[: math.isqrt(power.size)].mean() < _FAINT * power.mean())


def without_end_effects(coefficients: Floats) -> Floats:
    """Return DCT coefficients less the part of two impulses at the ends, if those make a floor."""
    n = coefficients.size + 1
    count = max(math.isqrt(n) // 2, _FEWEST)
    low, order = coefficients[:count], np.arange(1, count + 1)
    # At these frequencies, the two impulses add one constant to the odd coefficients and another to
    # the even ones.
    left = sum(part.size * part.var() for part in (low[::2], low[1::2]))
    pvalue = special.betainc((count - 2) / 2, 1, min(left / (low @ low + 1e-300), 1))
    if pvalue >= _LEVEL or left / count >= _FAINT * np.mean(coefficients**2):
        return coefficients
    ends = dct(np.vstack([np.eye(1, n), np.eye(1, n, n - 1)]))
    # The rest of a differenced series has a standard deviation in proportion to the frequency.
    sizes = np.linalg.lstsq((ends[:, :count] / order).T, low / order, rcond=None)[0]
    return np.asarray(coefficients - sizes @ ends)
