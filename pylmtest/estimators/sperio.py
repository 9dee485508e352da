"""The smoothed log-periodogram estimator."""

from __future__ import annotations

import numpy as np
from scipy import fft, special

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.method import Method
from pylmtest.core.options import Options
from pylmtest.core.references import CLOSED, EXACT, Comparison, NamedNumbers, Run, grid
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import at_most, floor_power, resolve_bandwidth
from pylmtest.estimators.base import Estimates, bandwidth_note
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.fourier import fourier, log_regression

_SQUARED_WINDOW = 151 / 280  # The integral of the square of Parzen's window.

# The default of fracdiff::fdSperio for the end of the window, as an exponent of n.
_LAG_EXPONENT = 0.9


def sperio(x: SeriesLike, *, bandwidth: float = 0.5, lags: int | None = None) -> Estimate:
    """Estimate d as `gph` does, from a periodogram smoothed by Parzen's window (Reisen 1994).

    It is R's ``fracdiff::fdSperio``, whose standard error is ``asymptotic_stderr``. That treats the
    smoothed ordinates as independent, and is about half the true spread; ``stderr`` does not.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many Fourier frequencies to use, or an exponent b for floor(n ** b).
    lags : int, optional
        Where the window reaches zero; floor(n ** 0.9) by default.

    Returns
    -------
    Estimate

    See Also
    --------
    gph, local_whittle

    Notes
    -----
    Let g_k be the autocovariance at lag k, K Parzen's lag window, and m the bandwidth. With
    lambda_j = 2 pi j / n, the estimate is the least-squares slope, over j = 1, ..., m, in

        log(f_j) = c + d z_j + error,    z_j = -2 log(2 sin(lambda_j / 2))
        f_j      = g_0 + 2 sum_{k=1..lags} K(k / lags) g_k cos(k lambda_j)

    Reisen's normal approximation, from which ``asymptotic_stderr`` comes, has the variance

        (151 / 280) (lags / n) / sum_j (z_j - mean(z))^2

    ``stderr``, which the intervals use, approximates the root mean squared error for white noise,
    with the correlation that smoothing puts between neighbouring ordinates.

    References
    ----------
    .. [1] Reisen, V. A. (1994). Estimation of the fractional difference parameter in the ARIMA(p,
       d, q) model using the smoothed periodogram. Journal of Time Series Analysis 15, 335-350.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.sperio(lm.datasets.load("nile")).d, 7)
    0.4427007
    """
    return METHOD.run(**locals())


def _smoothed(covariances: Floats, n: int, count: int) -> Floats:
    """Return the spectrum of windowed autocovariances, at the first Fourier frequencies."""
    one_side = fourier(np.pad(covariances, ((0, 0), (0, n - covariances.shape[1]))), count).real
    return 2 * one_side - covariances[:, :1]


def _stderr(weights: Floats, window: Floats, n: int) -> float:
    """Return the root mean squared error of d for white noise, less its sample mean."""
    lags = np.arange(window.size)
    expected = _smoothed((window * ((lags == 0) - (n - lags) / n**2))[None], n, weights.size)[0]
    # To first order d is a Toeplitz quadratic form in the centred series, with these diagonals.
    shares = np.pad(weights / expected, (1, n - weights.size - 1))
    diagonals = window * np.r_[shares.sum(), fourier(shares[None], window.size - 1)[0].real] / n
    partial = np.pad(diagonals, (0, n - window.size)).cumsum()
    row_sums = partial + partial[::-1] - diagonals[0]
    squares = 2 * diagonals**2 @ (n - lags) - n * diagonals[0] ** 2
    variance = 2 * (squares - 2 * np.mean(row_sums**2) + row_sums.mean() ** 2)
    # A smoothed ordinate is nearly a gamma variate, whose logarithm varies more than that.
    shape = n / (_SQUARED_WINDOW * window.size)
    bias = weights @ np.log(expected)
    return float(np.sqrt(variance * shape * special.polygamma(1, shape) + bias**2))


def _estimates(x: Floats, *, bandwidth: float, lags: int | None) -> Estimates:
    n = x.shape[-1]
    count = resolve_bandwidth(bandwidth, n)
    lags = floor_power(n, _LAG_EXPONENT) if lags is None else options.integer("lags", lags, 2)
    at_most("lags", lags, n - 1, n)
    size = fft.next_fast_len(n + lags, real=True)
    covariances = fft.irfft(np.abs(fft.rfft(detrend(x), size)) ** 2, size)[:, :lags] / n
    u = np.arange(lags) / lags
    window = np.where(u <= 0.5, 1 - 6 * u**2 + 6 * u**3, 2 * (1 - u) ** 3)
    d, weights = log_regression(_smoothed(covariances * window, n, count), n)
    stderr = _stderr(weights, window, n)
    return Estimates(
        d=d,
        stderr=stderr,
        asymptotic_stderr=float(np.sqrt(_SQUARED_WINDOW * lags / n * weights @ weights)),
        nobs=n,
        parameters={"bandwidth": count, "lags": lags},
        notes=[bandwidth_note(x, d, stderr, count)],
    )


def _as_fracdiff(run: Run, x: Floats, given: Options) -> NamedNumbers:
    ours = run(x, given)
    return {**ours, "stderr": ours["asymptotic_stderr"] * np.sqrt(0.539285 / _SQUARED_WINDOW)}


METHOD = Method(
    sperio,
    _estimates,
    "Smoothed periodogram estimate",
    snapshots=[{"lags": 50}],
    against_r=[
        Comparison(
            "pkg_fracdiff_sperio",
            CLOSED.on("d stderr") | EXACT.on("bandwidth"),
            [*grid(bandwidth=[0.5, 0.7, 12]), {"lags": 21}],
            "fracdiff::fdSperio",
            ours=_as_fracdiff,
            adjustment="0.539285 for 151/280",
        )
    ],
)
