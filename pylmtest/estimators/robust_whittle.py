"""The Hou-Perron estimator, which allows for level shifts."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Bools, Floats
from pylmtest.core.errors import InputError
from pylmtest.core.method import Method, Note
from pylmtest.core.references import EXACT, SEVERAL_PARAMETERS, Comparison, grid
from pylmtest.core.results import Estimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.estimators.base import MOVES, Estimates, moves, other_bandwidth
from pylmtest.estimators.local_whittle import LOCAL_WHITTLE_BOUNDS
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import two_term_whittle
from pylmtest.kernels.spectral.fourier import periodogram, require_power

# The search is over d and the log of theta's share, whose lower limit stands for theta = 0.
_LIMITS = np.array([[LOCAL_WHITTLE_BOUNDS[0], -20.0], [LOCAL_WHITTLE_BOUNDS[1], 30.0]])
_STARTS = np.array([[0.2, -20.0], [0.2, 0.0], [0.0, 4.0], [-0.3, 8.0], [-0.3, 13.0]])


def robust_whittle(x: SeriesLike, *, bandwidth: float = 0.7) -> Estimate:
    """Estimate d in a way that level shifts and trends do not inflate (Hou and Perron 2014).

    The local Whittle spectrum gets a second term, theta / (n lambda^2), for what shifts add at the
    lowest frequencies. If this d is far below `local_whittle`'s, suspect breaks. The standard error
    allows for estimating theta; the usual 1 / (2 sqrt(m)) does not, and is too small. It is meant
    for d below 1/2: nearer 1 the two terms cannot be told apart.

    Parameters
    ----------
    x : array_like
        The series.
    bandwidth : int or float
        How many Fourier frequencies to use, or an exponent b for floor(n ** b).

    Returns
    -------
    Estimate

    See Also
    --------
    local_whittle, qu_test

    Notes
    -----
    Let I_j be the periodogram at the Fourier frequency lambda_j = 2 pi j / n, and m the bandwidth.
    With means over j = 1, ..., m, the estimate minimises, over d in [-1/2, 1] and theta >= 0,

        R(d, theta) = log(mean(I_j / g_j)) + mean(log(g_j))
        g_j         = lambda_j^(-2d) + theta lambda_j^(-2) / n

    For a stationary series and a suitable bandwidth, the estimate is asymptotically normal with
    variance 1 / (4m), as the local Whittle estimate is. ``asymptotic_stderr`` is the square root of
    that variance. ``stderr``, which the intervals use, comes from the information on d that is left
    when the scale and theta are estimated too.

    References
    ----------
    .. [1] Hou, J. and Perron, P. (2014). Modified local Whittle estimator for long memory processes
       in the presence of low frequency (and other) contaminations. Journal of Econometrics 182,
       309-328.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.robust_whittle(lm.datasets.load("nile")).d, 5)
    0.28715
    """
    return METHOD.run(**locals())


def _estimates(x: Floats, *, bandwidth: float) -> Estimates:
    count = resolve_bandwidth(bandwidth, x.shape[-1])
    if count < two_term_whittle.FEWEST_ORDINATES:
        raise InputError(
            f"robust_whittle needs a bandwidth of at least {two_term_whittle.FEWEST_ORDINATES}; "
            f"got {count}."
        )
    other = other_bandwidth(count, x.shape[-1])
    values = periodogram(detrend(x), max(count, other))
    d, stderr = two_term_whittle.fit(values[:, :count], 1, _STARTS, _LIMITS)
    # Refused now, since an error must not wait until the notes are read.
    compared = require_power(values[:, :other])

    def moving() -> Bools:
        other_d, other_stderr = two_term_whittle.fit(compared, 1, _STARTS, _LIMITS)
        return moves(x, count, other_d - d, stderr, other_stderr)

    return Estimates(
        d=d,
        stderr=stderr,
        asymptotic_stderr=0.5 / count**0.5,
        bounds=LOCAL_WHITTLE_BOUNDS,
        nobs=x.shape[-1],
        parameters={"bandwidth": count},
        notes=[Note(MOVES, moving)],
    )


METHOD = Method(
    robust_whittle,
    _estimates,
    "Hou-Perron estimate",
    snapshots=[{"bandwidth": 0.8}],
    against_r=[
        Comparison(
            "ref_robust_whittle",
            SEVERAL_PARAMETERS.on("d stderr asymptotic_stderr") | EXACT.on("bandwidth nobs"),
            grid(bandwidth=[0.7, 0.8]),
            stationary_only=True,
        ),
        Comparison(
            "pkg_longmemoryts_hou_perron",
            SEVERAL_PARAMETERS.on("d asymptotic_stderr"),
            grid(bandwidth=[0.7, 0.8]),
            "LongMemoryTS::Hou.Perron",
            stationary_only=True,
        ),
    ],
)
