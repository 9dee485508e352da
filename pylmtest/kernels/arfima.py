"""The algebra of (1 - ar1 L - ...)(1 - L)^d x = (1 + ma1 L + ...) e, with unit innovations."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, special

from pylmtest.core.arrays import Floats, dot
from pylmtest.kernels.fractional import causal_filter, filter_coefficients

LONGEST_TRANSIENT = 2**21
# The largest MA root of a null model with memory. One nearer 1 would cancel that memory, and pass
# for noise around a moving mean.
MA_RADIUS = 0.75


def from_partials(partials: Floats) -> tuple[Floats, Floats]:
    """Turn partial autocorrelations into AR coefficients, with d coefficient / d partial.

    Partials inside (-1, 1) give exactly the stationary models, so a search needs only a box.
    """
    rows, order = partials.shape
    coefficients, jacobian = np.zeros((rows, order)), np.zeros((rows, order, order))
    for k in range(order):
        partial, mirrored = partials[:, k : k + 1], coefficients[:, :k][:, ::-1].copy()
        jacobian[:, :, :k] -= partial[:, None] * jacobian[:, :, :k][:, :, ::-1]
        jacobian[:, k, :k], jacobian[:, k, k] = -mirrored, 1
        coefficients[:, :k] -= partial * mirrored
        coefficients[:, k] = partials[:, k]
    return coefficients, jacobian


def persistence(ar: Floats) -> float:
    """Return the largest inverse root of 1 - ar1 L - ...; the model is stationary below 1."""
    if not ar.size:
        return 0.0
    return float(np.abs(np.roots(np.r_[1.0, -ar])).max())


def ar_radius(n: int) -> float:
    """Return the largest AR root that counts as short memory: it forgets in about sqrt(n) steps."""
    return max(1 - 1.5 / math.sqrt(n), 0.8)


def prediction_filter(x: Floats, most: int) -> Floats:
    """Return 1, -ar1, ... of a least-squares autoregression, with a lag for each 16 values."""
    windows = sliding_window_view(x - x.mean(), min(x.size // 16, most) + 1)[:, ::-1]
    gram = np.array([dot(windows.T, column) for column in windows.T])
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


def _noise_variance(d: float | Floats) -> Floats:
    return np.asarray(special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2)


def circulant_spectrum(n: int, d: float, ar: Floats, ma: Floats) -> Floats:
    """Return the eigenvalues of an even-sized circulant whose first n lags are the model's.

    Fractional noise always embeds with no negative eigenvalue, and the ARMA filter only
    multiplies them by a squared gain.
    """
    half = fft.next_fast_len(n + transient_length(ar) + ma.size, real=True)
    lag = np.arange(1.0, half + 1)
    fractional = _noise_variance(d) * np.r_[1.0, np.cumprod((lag - 1 + d) / (lag - d))]
    gain = fft.rfft(np.r_[1.0, ma], 2 * half) / fft.rfft(np.r_[1.0, -ar], 2 * half)
    return np.asarray(fft.dct(fractional, type=1) * np.abs(gain) ** 2)


def autocovariances(n: int, d: float, ar: Floats, ma: Floats) -> Floats:
    """Return the autocovariances at lags 0 to n - 1."""
    return np.asarray(fft.irfft(circulant_spectrum(n, d, ar, ma))[:n])


def innovations(covariances: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Return each row's one-step prediction errors and their variances (Durbin-Levinson)."""
    rows, n = x.shape
    errors, variances = x.copy(), covariances.copy()
    # Filled from the right, so that each prediction is a plain product with the past.
    weights = np.zeros((rows, n))
    for t in range(1, n):
        past = weights[:, n - t + 1 :]
        explained = np.einsum("rt,rt->r", past, covariances[:, 1:t])
        partial = (covariances[:, t] - explained) / variances[:, t - 1]
        past -= partial[:, None] * past[:, ::-1]
        weights[:, n - t] = partial
        variances[:, t] = variances[:, t - 1] * (1 - partial**2)
        errors[:, t] -= np.einsum("rt,rt->r", weights[:, n - t :], x[:, :t])
    return errors, variances


def noise_innovations(d: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Return `innovations` of one series as fractional noise, for each d, in O(n log n).

    Hosking's (1981) predictor at time t weighs lag j by -pi_j g_(t-j) / g_t, where pi and g are the
    coefficients of (1 - L)^d and (1 - L)^(d - 1). So all the errors come from one convolution.
    """
    g = filter_coefficients(d - 1, x.size)
    errors = causal_filter(g * x, filter_coefficients(d, x.size)) / g
    partials = d[:, None] / (np.arange(1.0, x.size) - d[:, None])
    return errors, np.hstack([_noise_variance(d)[:, None], 1 - partials**2]).cumprod(axis=1)
