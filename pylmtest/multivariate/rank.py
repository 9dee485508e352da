"""The fractional cointegrating rank."""

from __future__ import annotations

import numpy as np

from pylmtest.core import options
from pylmtest.core.method import Declaration
from pylmtest.core.options import LevelOrLine
from pylmtest.core.references import EXACT, OPTIMISED, VIA_ESTIMATE, Comparison, grid
from pylmtest.core.several import SeveralLike, as_several
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.kernels.spectral import cross_spectra
from pylmtest.kernels.spectral.exact_whittle import TWO_STEP_BOUNDS
from pylmtest.multivariate.procedure import (
    detrended,
    each_memory,
    edge_note,
    matrix_bandwidth,
    recorded,
)
from pylmtest.multivariate.results import CointegrationRank

_THRESHOLD_EXPONENT = -0.3  # Of the bandwidth, as in LongMemoryTS::FCI_NS07.
_CORRELATED_SHOCKS = (
    "The series' shocks are highly correlated at every frequency, which gives small eigenvalues "
    "even without cointegration. The rank may be too high; cointegration_test allows for that."
)


def cointegration_rank(
    x: SeveralLike,
    *,
    d: float | None = None,
    bandwidth: float = 0.55,
    memory_bandwidth: float = 0.65,
    threshold: float | None = None,
    trend: LevelOrLine = "c",
) -> CointegrationRank:
    """Estimate how many cointegrating relations several series have (Nielsen and Shimotsu 2007).

    The series should have the same d. This is a rule of model selection, and has no p-value. It
    overstates the rank when the series' shocks are highly correlated, and a note then says so.

    Parameters
    ----------
    x : DataFrame, 2-D array or dict of series
        Two or more series, with time down the rows. They are aligned by their dates.
    d : float, optional
        The common memory parameter, from -0.5 to 2. By default it is the mean of the series'
        two-step exact local Whittle estimates.
    bandwidth : int or float
        How many Fourier frequencies give the long-run correlations, or an exponent of n.
    memory_bandwidth : int or float
        The bandwidth for the estimates of d. It should be above ``bandwidth``.
    threshold : float, optional
        An eigenvalue below this counts as zero. By default it is m ** -0.3, for m frequencies.
    trend : {"c", "ct"}
        Whether to remove each series' mean, or a line.

    Returns
    -------
    CointegrationRank

    See Also
    --------
    cointegration_test, equal_memory_test, cointegration

    Notes
    -----
    Let w_j be the discrete Fourier transform of the q series' d-th differences, and P the
    correlation matrix that belongs to

        G = mean_{j=1..m} Re(w_j w_j*)

    Each cointegrating relation makes one eigenvalue of P tend to 0. The rank is the number of
    eigenvalues below the threshold, and at most q - 1. Before differencing, the level is removed as
    in `two_step_whittle`: it is the mean up to d = 1/2, and the first value from d = 3/4.

    References
    ----------
    .. [1] Nielsen, M. Ø. and Shimotsu, K. (2007). Determining the cointegrating rank in
       nonstationary fractional systems by the exact local Whittle approach. Journal of Econometrics
       141, 574-596. doi:10.1016/j.jeconom.2006.10.008

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.cointegration_rank(lm.datasets.load("treasury")).rank
    3
    """
    settings = locals()
    several = as_several(settings.pop("x"))
    known = None if d is None else options.number("d", d, *TWO_STEP_BOUNDS)
    trend = options.choice("trend", trend, ("c", "ct"))
    centred = detrended(several.scaled()[0], trend)
    (size, n), notes = centred.shape, [*several.notes]
    count = matrix_bandwidth(bandwidth, centred, size)
    wider = resolve_bandwidth(memory_bandwidth, n, name="memory_bandwidth")
    least = count**_THRESHOLD_EXPONENT if threshold is None else threshold
    least = options.probability("threshold", least)
    if known is None:
        estimates = each_memory(centred, wider)
        notes += [note.text for note in [edge_note(estimates)] if note.rows]
    common = np.full(size, estimates.mean() if known is None else known)

    def eigenvalues(count: int) -> list[float]:
        covariance = cross_spectra.exact_long_run_covariance(centred, common, count)
        return [*np.linalg.eigvalsh(cross_spectra.as_correlations(covariance))[::-1].tolist()]

    found = eigenvalues(count)
    rank = sum(value < least for value in found[1:])
    if rank and eigenvalues(n // 2)[-1] < least:
        notes.append(_CORRELATED_SHOCKS)
    result = CointegrationRank(
        name="cointegration_rank",
        title="Fractional cointegrating rank",
        citation="Nielsen and Shimotsu 2007",
        nobs=n,
        parameters={
            "d": known,
            "bandwidth": count,
            "memory_bandwidth": wider,
            "threshold": least,
            "trend": trend,
        },
        notes=tuple(notes),
        rank=rank,
        eigenvalues=tuple(found),
        d=float(common[0]),
    )
    return recorded(result, result.name, settings, several)


_FIELDS = {"rank": EXACT, "eigenvalues": VIA_ESTIMATE}
METHOD = Declaration(
    cointegration_rank,
    against_r=[
        Comparison(
            "pkg_longmemoryts_ns07",
            _FIELDS,
            [{}, *grid(d=[0.3, 1])],
            "LongMemoryTS::FCI_NS07",
            adjustment="at our d, and with its level corrected",
        ),
        Comparison(
            "ref_cointegration_rank",
            _FIELDS | {"d": OPTIMISED},
            [
                *grid(trend=["c", "ct"]),
                {"d": 0.6, "bandwidth": 20, "threshold": 0.1},
                {"memory_bandwidth": 0.7},
            ],
        ),
    ],
)
