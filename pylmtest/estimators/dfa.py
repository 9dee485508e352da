"""Detrended fluctuation analysis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import NEGLIGIBLE, Floats, dot
from pylmtest.core.errors import InputError, OptionError, refuse
from pylmtest.core.method import Method
from pylmtest.core.references import EXACT, Comparison, Tolerance, grid
from pylmtest.core.results import ScalingEstimate
from pylmtest.core.series import SeriesLike
from pylmtest.core.tuning import at_most
from pylmtest.estimators.scaling import Calibration, ScalingEstimates
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import scaling

_HIGHEST_ORDER = 4

# The tuning constants below are conventions of this package, unless a source is named.

# The smallest default block has this many values for each term of its polynomial, and the largest
# fits this many times into the series, so that both leave something to average.
_VALUES_PER_TERM = 4
_FEWEST_BLOCKS = 4
# Keeps a scale that is exactly the largest allowed from being lost to rounding.
_LOG_ROUNDING = 1e-9
# The grid of d for the bias correction stops short of order + 1/2, where the slope saturates.
_LOWEST_D = -0.6
_PAST_ORDER = 0.36
_D_STEP = 0.05
# How much more blocks side by side vary than blocks in every position: a line in d with a cap,
# fitted by simulation.
_INFLATION_AT_ZERO = 1.45
_INFLATION_SLOPE = 0.55
_MOST_INFLATION = 1.9


def dfa(x: SeriesLike, scales: Sequence[int] | None = None, order: int = 1) -> ScalingEstimate:
    """Estimate d by detrended fluctuation analysis (Peng et al. 1994).

    The running sums are cut into blocks, from the start, and a polynomial is removed from each.
    What is left grows like the block's length to the power ``hurst``, which is d + 1/2. That slope
    is biased at small scales, so the interval is centred on ``corrected_d``.

    Parameters
    ----------
    x : array_like
        The series.
    scales : sequence of int, optional
        The lengths of the blocks. By default they rise by factors of sqrt(2), from 4 (order + 1)
        to a quarter of the series.
    order : int
        The degree of the polynomial, from 1 to 4. It removes a trend of one degree less from the
        series, and can measure d up to order + 1/2.

    Returns
    -------
    ScalingEstimate

    See Also
    --------
    wavelet_memory, two_step_whittle, plot.scaling

    Notes
    -----
    The profile is the running sum of the demeaned series. For each scale s, it is cut into blocks
    of s values, and any values past the last whole block are left out. The fluctuation F(s) is the
    root mean square of the residuals from a polynomial in each block. The estimate comes from the
    least-squares slope in

        log(F(s)) = c + (d + 1/2) log(s) + error

    ``corrected_d`` is the d at which ARFIMA(0, d, 0) gives this slope on average, for the same
    length and scales. The interval is a normal approximation, and not a limit distribution:
    ``stderr`` is the approximate standard deviation of ``corrected_d`` under that Gaussian model.

    References
    ----------
    .. [1] Peng, C.-K., Buldyrev, S. V., Havlin, S., Simons, M., Stanley, H. E. and Goldberger, A.
       L. (1994). Mosaic organization of DNA nucleotides. Physical Review E 49, 1685-1689.
       doi:10.1103/PhysRevE.49.1685

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.dfa(lm.datasets.load("nile"), scales=[8, 16, 32, 64, 128]).hurst, 6)
    0.931911
    """
    return METHOD.run(**locals())  # type: ignore[return-value]


def _checked_scales(scales: Sequence[int] | None, order: int, n: int) -> tuple[int, ...]:
    if scales is None:
        smallest = _VALUES_PER_TERM * (order + 1)
        shortest = 2 * _FEWEST_BLOCKS * smallest  # The scales span a factor of 2 at least.
        if n < shortest:
            raise InputError(
                f"The series is too short: it has {n} values, and at least {shortest} are "
                "needed, unless you give the scales."
            )
        count = math.floor(2 * math.log2(n / _FEWEST_BLOCKS / smallest) + _LOG_ROUNDING) + 1
        return tuple(round(smallest * 2 ** (k / 2)) for k in range(count))
    given = np.asarray(scales, dtype=object).tolist() if np.iterable(scales) else []
    whole = {int(scale) for scale in given if options.is_integer(scale) and scale >= order + 2}
    if len(whole) < max(len(given), 2):
        raise OptionError(
            f"scales must be two or more different integers of at least {order + 2}; "
            f"got {scales!r:.60}."
        )
    at_most("The largest scale", max(whole), n, n)
    return tuple(sorted(whole))


@lru_cache(maxsize=32)
def _calibration(scales: tuple[int, ...], order: int, n: int) -> Calibration:
    logs, responses = detrend(np.log(scales)), scaling.block_responses(scales, order)
    weights, true_d = logs / (2 * logs @ logs), np.arange(_LOWEST_D, order + _PAST_ORDER, _D_STEP)
    spectra, squares = responses.under(true_d)
    shares = responses.masses * spectra[:, None] / squares[..., None]
    used = n - n % np.array(scales)
    covariances = 2 * np.pi * (shares / responses.widths) @ shares.swapaxes(1, 2)
    covariances /= np.maximum.outer(used, used)
    # That is for blocks in every position. Blocks side by side vary more, by this measured factor.
    own = np.arange(len(scales))
    covariances[:, own, own] *= np.minimum(
        _INFLATION_AT_ZERO + _INFLATION_SLOPE * true_d, _MOST_INFLATION
    )[:, None]
    means = (np.log(squares) - covariances[:, own, own] / 2) @ weights - 0.5
    return Calibration.of(
        weights, responses, true_d, means, np.sqrt(covariances @ weights @ weights)
    )


def _estimates(x: Floats, *, scales: Sequence[int] | None, order: int) -> ScalingEstimates:
    n, order = x.shape[-1], options.integer("order", order, 1, _HIGHEST_ORDER)
    lengths, x = _checked_scales(scales, order, n), detrend(x)
    squares = scaling.squared_fluctuations(x, lengths, order)
    refuse(
        squares.min(axis=1) <= n * NEGLIGIBLE**2,
        "The polynomials fit the series exactly, at one scale or more.",
    )
    calibration = _calibration(lengths, order, n)
    return ScalingEstimates.of(
        x,
        dot(np.log(squares), calibration.weights) - 0.5,
        calibration,
        scales=lengths,
        fluctuations=np.sqrt(squares),
        parameters={"scales": lengths, "order": order},
    )


_CANCELLING = Tolerance(1e-8, "a closed form, from sums that cancel to six digits")
_COMPARED = _CANCELLING.on("d fluctuations") | EXACT.on("scales")
METHOD = Method(
    dfa,
    _estimates,
    "Detrended fluctuation analysis",
    if_integrated="ignore",
    snapshots=[{"scales": (8, 16, 32, 64), "order": 2}],
    against_r=[
        Comparison(
            "ref_dfa",
            _COMPARED,
            [{}, *grid(scales=[(6, 9, 20, 41)], order=[1, 2, 3])],
            shortest=64,
        ),
        Comparison(
            "pkg_nonlineartseries_dfa",
            _COMPARED,
            grid(scales=[(8, 16, 32), (4, 6, 10, 16, 25, 40)]),
            "nonlinearTseries::dfa",
            shortest=64,
        ),
    ],
)
