"""The wavelet estimator of Abry and Veitch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import special

from pylmtest.core import options
from pylmtest.core.arrays import NEGLIGIBLE, Floats, dot, mean_square
from pylmtest.core.errors import InputError, OptionError, refuse
from pylmtest.core.method import Method
from pylmtest.core.references import CLOSED, EXACT, Comparison, grid
from pylmtest.core.results import ScalingEstimate
from pylmtest.core.series import SeriesLike
from pylmtest.estimators.scaling import Calibration, ScalingEstimates
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import scaling
from pylmtest.kernels.spectral.scaling import Wavelet

_FEWEST_COEFFICIENTS = 4

# The tuning constants below are conventions of this package, unless a source is named.

# The first level rises with log2(n), so that the finest levels' bias falls with the standard error.
_FIRST_LEVEL_SLOPE = 0.3
_FIRST_LEVEL_OFFSET = 0.7
# The grid of d for the bias correction ends at each wavelet's number of vanishing moments.
_LOWEST_D = -0.9
_D_STEP = 0.05
_D_STOPS = {"d4": 2.01, "haar": 1.01}


def wavelet_memory(
    x: SeriesLike, levels: Sequence[int] | None = None, *, wavelet: Wavelet = "d4"
) -> ScalingEstimate:
    """Estimate d from how the wavelet variance grows with the scale (Abry and Veitch 1998).

    It is a weighted regression of the log variances, corrected for their means, on the level.
    Coefficients that would wrap round are left out. The slope is biased at the finest levels, so
    the interval is centred on ``corrected_d``.

    Parameters
    ----------
    x : array_like
        The series.
    levels : pair of int, optional
        The first and the last level, or a list of all; level j is for a scale of 2 ** j values. By
        default, from round(0.3 log2(n) - 0.7) to the last with four coefficients.
    wavelet : {"d4", "haar"}
        Daubechies's wavelet of length 4 ignores a linear trend, and can measure d up to 2. Haar's
        does not, and stops near 1.

    Returns
    -------
    ScalingEstimate

    See Also
    --------
    dfa, two_step_whittle, plot.scaling

    Notes
    -----
    Let v_j be the mean square of the n_j wavelet coefficients at level j. The estimate comes from
    the weighted least-squares slope in

        log(v_j) - b_j = c + 2 d log(2^j) + error
        b_j            = digamma(n_j / 2) - log(n_j / 2)

    If the coefficients were independent and Gaussian, b_j would be the bias of log(v_j), and
    trigamma(n_j / 2) its variance. The weights are the inverses of those variances, and the
    estimate is approximately normal, with the ``asymptotic_stderr`` that they imply.

    ``corrected_d`` is the d at which ARFIMA(0, d, 0) gives this slope on average, at the same
    levels. ``stderr`` is ``asymptotic_stderr`` carried over to the scale of ``corrected_d``.

    References
    ----------
    .. [1] Abry, P. and Veitch, D. (1998). Wavelet analysis of long-range-dependent traffic. IEEE
       Transactions on Information Theory 44, 2-15. doi:10.1109/18.650984

    Examples
    --------
    >>> import pylmtest as lm
    >>> estimate = lm.wavelet_memory(lm.datasets.load("nile")[:512], (2, 6), wavelet="haar")
    >>> round(estimate.d, 5), round(estimate.asymptotic_stderr, 5)
    (0.35107, 0.06171)
    """
    return METHOD.run(**locals())  # type: ignore[return-value]


def _checked_levels(levels: Sequence[int] | None, counts: list[int], n: int) -> tuple[int, int]:
    if levels is None:
        first = max(round(_FIRST_LEVEL_SLOPE * math.log2(n) - _FIRST_LEVEL_OFFSET), 1)
        last = sum(count >= _FEWEST_COEFFICIENTS for count in counts)
        if last <= first:
            raise InputError(f"The series is too short: {n} values do not fill two levels.")
        return first, last
    given = np.asarray(levels, dtype=object).tolist() if np.iterable(levels) else []
    is_rising = len(given) > 1 and all(map(options.is_integer, given)) and 0 < given[0] < given[-1]
    if not is_rising or (len(given) > 2 and set(np.diff(given)) != {1}):
        raise OptionError(
            f"levels must be a first and a last level from 1 up, or all between; "
            f"got {levels!r:.60}."
        )
    if given[-1] > (most := sum(count > 0 for count in counts)):
        raise InputError(f"With {n} values the last level is {most}; got {given[-1]}.")
    return int(given[0]), int(given[-1])


def _log_variances(counts: tuple[int, ...]) -> Floats:
    return np.asarray(special.polygamma(1, np.array(counts) / 2))


@lru_cache(maxsize=32)
def _calibration(wavelet: Wavelet, first: int, counts: tuple[int, ...]) -> Calibration:
    precisions, logs = 1 / _log_variances(counts), math.log(2) * np.arange(len(counts))
    logs -= precisions @ logs / precisions.sum()
    weights = precisions * logs / (2 * precisions @ logs**2)
    responses = scaling.wavelet_responses(wavelet, first, first + len(counts) - 1)
    true_d = np.arange(_LOWEST_D, _D_STOPS[wavelet], _D_STEP)
    means = np.log(responses.under(true_d)[1]) @ weights
    spread = math.sqrt(weights**2 @ _log_variances(counts))
    return Calibration.of(weights, responses, true_d, means, np.full(true_d.size, spread))


def _estimates(x: Floats, *, levels: Sequence[int] | None, wavelet: Wavelet) -> ScalingEstimates:
    n, x = x.shape[-1], detrend(x)
    details = scaling.wavelet_details(x, wavelet, n.bit_length())
    first, last = _checked_levels(levels, [detail.shape[-1] for detail in details], n)
    details = details[first - 1 : last]
    counts = tuple(detail.shape[-1] for detail in details)
    squares, halves = np.stack([*map(mean_square, details)], axis=1), np.array(counts) / 2
    refuse(
        squares.min(axis=1) <= NEGLIGIBLE**2,
        "The series has no variation at one of the levels, as with an exact line or cycle.",
    )
    calibration = _calibration(wavelet, first, counts)
    return ScalingEstimates.of(
        x,
        dot(np.log(squares) - special.digamma(halves) + np.log(halves), calibration.weights),
        calibration,
        asymptotic_stderr=math.sqrt(calibration.weights**2 @ _log_variances(counts)),
        scales=tuple(2**level for level in range(first, last + 1)),
        fluctuations=np.sqrt(squares),
        parameters={"levels": (first, last), "wavelet": wavelet},
    )


METHOD = Method(
    wavelet_memory,
    _estimates,
    "Wavelet estimate",
    if_integrated="ignore",
    snapshots=[{"levels": (2, 5), "wavelet": "haar"}],
    against_r=[
        Comparison(
            "ref_wavelet_memory",
            CLOSED.on("d asymptotic_stderr fluctuations") | EXACT.on("levels"),
            grid(levels=[None, (1, 3)], wavelet=["d4", "haar"]),
            "plain R on waveslim::dwt",
            needs=("waveslim",),
        )
    ],
)
