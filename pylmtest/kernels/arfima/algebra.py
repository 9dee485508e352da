"""The algebra of (1 - ar1 L - ...)(1 - L)^d x = (1 + ma1 L + ...) e, with unit innovations."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from pylmtest.core.arrays import Floats, dot

LONGEST_TRANSIENT = 2**21
# The largest MA root of a null model with memory. One nearer 1 would cancel that memory, and pass
# for noise around a moving mean.
MA_RADIUS = 0.75


def _squared_gain(coefficients: Floats, angles: Floats) -> Floats:
    """Return |1 + c1 z + ...|^2 at z = exp(i angles), a row for each row of coefficients."""
    if coefficients.shape[-1] == 1:  # 1 + c^2 + 2 c cos(angle), in a form that is exact near 0.
        gain: Floats = coefficients.dot(-4 * np.sin(angles[None] / 2) ** 2)
        gain += (1 + coefficients) ** 2
        return gain
    lags = np.arange(1, coefficients.shape[-1] + 1)[:, None] * angles
    real, imaginary = np.dot(coefficients, np.cos(lags)), np.dot(coefficients, np.sin(lags))
    real += 1
    real *= real
    imaginary *= imaginary
    real += imaginary
    return np.asarray(real)


def spectrum(
    angles: Floats, d: Floats | float, ar: Floats, ma: Floats, arma_angles: Floats | None = None
) -> Floats:
    """Return 2 pi times the ARFIMA spectral density, a row for each entry of ``d``.

    ``ar`` and ``ma`` have the lag on their last axis. They are read at ``arma_angles`` if given.
    """
    if isinstance(d, np.ndarray) and len(d.flat) == len(ar) > 1 and ar.size + ma.size:
        # The exponentials are most of the work, and many models have the same d at every point.
        d = d[0] if d[0] == d[-1] and not np.count_nonzero(d - d[0]) else d
    found = np.exp(np.multiply.outer(-2 * d, np.log(2 * np.sin(angles / 2))))
    angles = angles if arma_angles is None else arma_angles
    if ar.shape[-1]:
        found = found / _squared_gain(-ar, angles)
    return np.asarray(found * _squared_gain(ma, angles) if ma.shape[-1] else found)


class Process(NamedTuple):
    """The parameters of one ARFIMA process."""

    d: float
    ar: Floats
    ma: Floats

    @property
    def differences(self) -> int:
        """How many differences make it stationary."""
        return max(math.floor(self.d + 0.5), 0)


def from_partials(partials: Floats) -> tuple[Floats, Floats]:
    """Turn partial autocorrelations into AR coefficients, with d coefficient / d partial.

    Partials inside (-1, 1) give exactly the stationary models, so a search needs only a box.
    """
    rows, order = partials.shape
    # The Durbin-Levinson recursion is linear in the polynomial -1 + ar1 L + ..., so it carries the
    # derivatives along in further rows. Series are on the last axis, where numpy is quickest.
    table = np.zeros((order + 1, order + 1, rows))
    table[0, 0] = -1
    for k, partial in enumerate(partials.T, start=1):
        table[k, 1 : k + 1] = -table[0, k - 1 :: -1]
        table[:k, 1 : k + 1] -= partial * table[:k, k - 1 :: -1]
    return table[0, 1:].T.copy(), table[1:, 1:].transpose(2, 0, 1).copy()


def persistence(ar: Floats) -> float:
    """Return the largest inverse root of 1 - ar1 L - ...; the model is stationary below 1."""
    if not ar.size:
        return 0.0
    if ar.size == 1:
        return abs(ar.item())
    companion = np.eye(ar.size, k=-1)
    companion[0] = ar
    return float(np.abs(np.linalg.eigvals(companion)).max())


def ar_radius(n: int) -> float:
    """Return the largest AR root that counts as short memory: it forgets in about sqrt(n) steps."""
    return max(1 - 1.5 / math.sqrt(n), 0.8)


def lagged_products(x: Floats, lags: int) -> Floats:
    """Return the sum of x_t x_(t-k) for k from 1 to ``lags``."""
    return np.asarray(np.correlate(np.concatenate([x[1:], np.zeros(lags)]), x))


def prediction_filter(x: Floats, most: int) -> Floats:
    """Return 1, -ar1, ... of a least-squares autoregression, with a lag for each 16 values."""
    windows = sliding_window_view(x - x.mean(), min(x.size // 16, most) + 1)[:, ::-1]
    gram = dot(windows.T[:, None], windows.T)
    return np.append(1.0, -np.linalg.lstsq(gram[1:, 1:], gram[1:, 0], rcond=None)[0])


def transient_length(ar: Floats) -> int:
    """Return how many steps the recursion needs to forget its start, to rounding error."""
    root = min(persistence(ar), 1 - 1e-12)
    steps = 0 if root == 0 else math.ceil(math.log(1e-16) / math.log(root))
    return min(steps + ar.size, LONGEST_TRANSIENT)


def inverse_weights(ar: Floats, count: int) -> Floats:
    """Return the first coefficients of 1 / (1 - ar1 L - ...)."""
    size = fft.next_fast_len(count + transient_length(ar) + 1, real=True)
    return np.asarray(fft.irfft(1 / fft.rfft(np.r_[1.0, -ar], size), size)[:count])


def noise_variance(d: float) -> float:
    return math.gamma(1 - 2 * d) / math.gamma(1 - d) ** 2


def noise_autocovariances(count: int, d: float) -> Floats:
    lag = np.arange(1.0, count)
    return np.asarray(noise_variance(d) * np.append(1.0, np.cumprod((lag - 1 + d) / (lag - d))))


def circulant_spectrum(n: int, d: float, ar: Floats, ma: Floats) -> Floats:
    """Return the eigenvalues of an even-sized circulant whose first n lags are the model's.

    Fractional noise always embeds with no negative eigenvalue, and the ARMA filter only
    multiplies them by a squared gain.
    """
    half = fft.next_fast_len(n + transient_length(ar) + ma.size, real=True)
    fractional = noise_autocovariances(half + 1, d)
    gain = fft.rfft(np.r_[1.0, ma], 2 * half) / fft.rfft(np.r_[1.0, -ar], 2 * half)
    return np.asarray(fft.dct(fractional, type=1) * np.abs(gain) ** 2)


def autocovariances(n: int, d: float, ar: Floats, ma: Floats) -> Floats:
    """Return the autocovariances at lags 0 to n - 1."""
    return np.asarray(fft.irfft(circulant_spectrum(n, d, ar, ma))[:n])
