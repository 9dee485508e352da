"""The classical rescaled range estimate of the Hurst exponent."""

from __future__ import annotations

import numpy as np
from scipy.special import gammaln

from pylmtest.core.arrays import NEGLIGIBLE, Floats, dot, mean_square
from pylmtest.core.errors import InputError, refuse
from pylmtest.core.method import Method, Note
from pylmtest.core.options import Options
from pylmtest.core.references import CLOSED, EXACT, Comparison, NamedNumbers, Run, grid
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.base import Estimates
from pylmtest.kernels.numerical.detrend import detrend

# The standard deviation over the mean of a Brownian bridge's range.
_RANGE_VARIATION = (np.pi / 3 - 1) ** 0.5

# By this package's convention the smallest window has 2 ** 3 values. A slope needs the next length
# too, which must fit twice into the series.
_SMALLEST_POWER = 3
_FEWEST_VALUES = 32


def hurst_rs(x: SeriesLike, *, corrected: bool = True) -> Estimate:
    """Estimate the Hurst exponent by the slope of log R/S on log window length. For teaching.

    The windows have 8, 16, ... values, up to half the series. The estimate is badly biased: down
    for long memory, and up for short-run autocorrelation. To report a number, use
    `two_step_whittle`. The standard error is the standard deviation under white noise.

    Parameters
    ----------
    x : array_like
        The series.
    corrected : bool
        Whether to divide R/S by its mean under white noise (Anis and Lloyd 1976), which removes
        the upward bias for white noise.

    Returns
    -------
    Estimate

    See Also
    --------
    two_step_whittle, rs_test

    Notes
    -----
    The series is cut into windows of w values. In each, R is the range of the partial sums about
    the window's mean, and S is the standard deviation. With the mean of R/S taken over the windows
    of each length, d is the least-squares slope in

        log(mean(R/S) / E_w) = c + d log(w) + error

    E_w is the expected R/S of w values of Gaussian white noise if ``corrected``, and sqrt(w)
    otherwise. The Hurst exponent is d + 1/2.

    No limit distribution is used for the slope. The standard error treats every window's R/S as
    independent, and as varying like the range of a Brownian bridge.

    References
    ----------
    .. [1] Hurst, H. E. (1951). Long-term storage capacity of reservoirs. Transactions of the
       American Society of Civil Engineers 116, 770-799. doi:10.1061/TACEAT.0006518
    .. [2] Anis, A. A. and Lloyd, E. H. (1976). The expected value of the adjusted rescaled Hurst
       range of independent normal summands. Biometrika 63, 111-116. doi:10.1093/biomet/63.1.111

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.hurst_rs(lm.datasets.load("nile")).hurst, 1)
    0.8
    """
    return METHOD.run(**locals())


def _white_noise_mean(window: int) -> float:
    i = np.arange(1, window)
    ratio = np.exp(gammaln((window - 1) / 2) - gammaln(window / 2)) / np.sqrt(np.pi)
    return float(ratio * np.sqrt((window - i) / i).sum())


def _mean_rescaled_range(x: Floats, window: int) -> Floats:
    blocks = detrend(x[:, : x.shape[-1] // window * window].reshape(len(x), -1, window))
    spread = np.sqrt(mean_square(blocks))
    refuse(
        spread.min(axis=1) <= NEGLIGIBLE,
        f"The series is constant over a window of {window} values.",
    )
    return np.asarray((np.ptp(blocks.cumsum(axis=-1), axis=-1) / spread).mean(axis=1))


def _estimates(x: Floats, *, corrected: bool) -> Estimates:
    n = x.shape[-1]
    if n < _FEWEST_VALUES:
        raise InputError(
            f"The series is too short: it has {n} values, and at least {_FEWEST_VALUES} are needed."
        )
    windows = 2 ** np.arange(_SMALLEST_POWER, (n // 2).bit_length())
    ranges = np.stack([_mean_rescaled_range(x, window) for window in windows.tolist()], axis=1)
    baseline = [
        _white_noise_mean(window) if corrected else window**0.5 for window in windows.tolist()
    ]
    logs = detrend(np.log(windows))
    weights = logs / (logs @ logs)
    stderr = float(_RANGE_VARIATION * np.sqrt(weights**2 @ (1 / (n // windows))))
    return Estimates(
        d=dot(np.log(ranges / baseline), weights),
        stderr=stderr,
        asymptotic_stderr=stderr,
        nobs=n,
        parameters={"corrected": corrected},
        notes=[Note("Classical R/S is biased, and its interval holds only for white noise.")],
    )


def _as_pracma(run: Run, x: Floats, options: Options) -> NamedNumbers:
    """Divide each window's variance by w - 1, at a length where pracma's windows are ours."""
    used = max(n for n in (32, 64, 256) if n <= x.size)
    windows = 2 ** np.arange(_SMALLEST_POWER, (used // 2).bit_length())
    shift = np.polyfit(np.log(windows), np.log(1 - 1 / windows) / 2, 1)[0]
    return {"d": run(x[:used], options)["d"] + shift}


METHOD = Method(
    hurst_rs,
    _estimates,
    "Classical R/S estimate",
    snapshots=[{"corrected": False}],
    against_r=[
        Comparison("ref_hurst_rs", {"d": CLOSED, "nobs": EXACT}, grid(corrected=[True, False])),
        Comparison(
            "pkg_pracma_hurstexp",
            CLOSED.on("d"),
            grid(corrected=[False]),
            "pracma::hurstexp",
            ours=_as_pracma,
            adjustment="variances over w - 1, on the first 32, 64 or 256 values",
            shortest=_FEWEST_VALUES,
        ),
    ],
)
