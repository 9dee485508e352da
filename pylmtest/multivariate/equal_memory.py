"""The test that several series have the same memory parameter."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pylmtest.core.arrays import Floats, dot
from pylmtest.core.method import Note
from pylmtest.core.options import LevelOrLine, PValueMethod, Seed
from pylmtest.core.references import OPTIMISED, VIA_ESTIMATE, VIA_ESTIMATE_P, Comparison, grid
from pylmtest.core.several import SeveralLike, as_several
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.distributions.closed_forms import Gamma
from pylmtest.kernels.spectral import cross_spectra
from pylmtest.multivariate.procedure import (
    VectorProcedure,
    VectorStatistics,
    detrended,
    each_memory,
    edge_note,
    matrix_bandwidth,
)
from pylmtest.multivariate.results import EqualMemoryResult
from pylmtest.procedures.spurious.shimotsu import Estimator
from pylmtest.procedures.statistics import crossed

_IF_COINTEGRATED = (
    "The bootstrap assumes that the series are not cointegrated, and can reject too often if they "
    "are. The asymptotic p-value allows for that, and is larger here."
)
# A larger root would imitate a difference in d. With no bound, d = 0.3 was seldom told from d = 1.
_LARGEST_ROOT = 0.7


def equal_memory_test(
    x: SeveralLike,
    *,
    bandwidth: float = 0.65,
    coherence_bandwidth: float = 0.55,
    estimator: Estimator = "two_step",
    trend: LevelOrLine = "c",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> EqualMemoryResult:
    """Test that several series have the same memory parameter (Robinson and Yajima 2002).

    Cointegration needs equal memory, so this test comes before a test of that. But it often rejects
    for series that are cointegrated, so run `cointegration_test` whatever the answer.

    Parameters
    ----------
    x : DataFrame, 2-D array or dict of series
        Two or more series, with time down the rows. They are aligned by their dates.
    bandwidth : int or float
        How many Fourier frequencies each estimate of d uses, or an exponent of n.
    coherence_bandwidth : int or float
        The bandwidth for the series' long-run correlations. It should be below ``bandwidth``.
    estimator : {"two_step", "local_whittle"}
        The two-step exact local Whittle estimator suits any d from -1/2 to 2. The plain one is
        Robinson and Yajima's own, and needs stationary series.
    trend : {"c", "ct"}
        Whether to remove each series' mean, or a line.
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws series with one common d and the fitted
        short-run dynamics, and holds the level far better unless the series are cointegrated.
    n_resamples : int
        The number of bootstrap samples.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    EqualMemoryResult

    See Also
    --------
    joint_whittle, cointegration_test, cointegration

    Notes
    -----
    Let d hold the q estimates, each from m frequencies, and let C = [I, -1] take their differences
    from the last. Let P be the correlation matrix of the series' d-th differences near frequency
    zero, and R the matrix of its squared entries. The statistic is

        T = m (C d)' (C R C' / 4 + I / log n)^(-1) (C d)

    The null hypothesis is that every series has the same d. The alternative is that some differ,
    and large values reject. Without cointegration, the limit distribution is chi-square on q - 1
    degrees of freedom. With it, T tends to 0, and the term I / log n keeps the matrix invertible.
    That limit is approached very slowly. At usual sample sizes a persistent error in the relation
    biases one estimate of d, and the test often rejects cointegrated series.

    References
    ----------
    .. [1] Robinson, P. M. and Yajima, Y. (2002). Determination of cointegrating rank in fractional
       systems. Journal of Econometrics 106, 217-241.
    .. [2] Nielsen, M. Ø. and Shimotsu, K. (2007). Determining the cointegrating rank in
       nonstationary fractional systems by the exact local Whittle approach. Journal of Econometrics
       141, 574-596. doi:10.1016/j.jeconom.2006.10.008

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.equal_memory_test(lm.datasets.load("treasury"))
    >>> result.reject(), round(result.estimates["tcm10y"], 2)
    (False, 1.0)
    """
    settings = locals()
    result: EqualMemoryResult = METHOD.run_on(as_several(settings.pop("x")), **settings)
    return result


def wald_statistic(d: Floats, covariance: Floats, count: int, n: int) -> Floats:
    """Return the statistic, given the estimates from ``count`` frequencies and their matrix G."""
    identity = np.eye(d.shape[-1] - 1)
    contrasts = np.column_stack([identity, -np.ones(len(identity))])
    squares = cross_spectra.as_correlations(covariance) ** 2
    variance = contrasts @ squares @ contrasts.T / 4 + identity / math.log(n)
    gaps = d @ contrasts.T
    return count * dot(gaps, np.linalg.solve(variance, gaps[..., None])[..., 0])


@dataclass(kw_only=True)
class _Statistics(VectorStatistics):
    def use_draws(self, *drawn: Any) -> None:
        by_limit = self.pvalues()[0]
        super().use_draws(*drawn)
        self.notes.append(Note(_IF_COINTEGRATED, crossed(self.pvalues()[0], by_limit)))

    def result(self, **common: Any) -> EqualMemoryResult:
        return EqualMemoryResult(**common, **self._fields(), estimates=self.by_name(self.estimates))


def _statistics(
    x: Floats,
    *,
    bandwidth: float,
    coherence_bandwidth: float,
    estimator: Estimator,
    trend: LevelOrLine,
) -> _Statistics:
    (size, n), centred = x.shape[1:], detrended(x, trend)
    count = resolve_bandwidth(bandwidth, n)
    fewer = matrix_bandwidth(coherence_bandwidth, x, size, "coherence_bandwidth")
    d = each_memory(centred, count, estimator)
    if estimator == "two_step":
        covariance = cross_spectra.exact_long_run_covariance(centred, d, fewer)
    else:
        covariance = cross_spectra.long_run_covariance(centred, d, fewer)
    return _Statistics(
        statistic=wald_statistic(d, covariance, count, n),
        distribution=Gamma("chi-square", (size - 1) / 2, scale=2.0),
        null="the same d in every series",
        alternative="a d that differs between the series",
        d=d.mean(axis=1),
        estimates=d,
        nobs=n,
        parameters={
            "bandwidth": count,
            "coherence_bandwidth": fewer,
            "estimator": estimator,
            "trend": trend,
        },
        notes=[edge_note(d, estimator)],
    )


_FIELDS = {"statistic": VIA_ESTIMATE, "pvalue": VIA_ESTIMATE_P}
METHOD = VectorProcedure(
    equal_memory_test,
    _statistics,
    "Test of equal memory",
    largest_root=_LARGEST_ROOT,
    against_r=[
        Comparison(
            "pkg_longmemoryts_t0stat",
            _FIELDS,
            [{"estimator": "local_whittle"}],
            "LongMemoryTS::T0stat",
            adjustment="at local.W's estimates, with its divisor corrected",
            stationary_only=True,
        ),
        Comparison(
            "ref_equal_memory_test",
            _FIELDS | {"estimates": OPTIMISED},
            [
                *grid(estimator=["two_step", "local_whittle"], trend=["c", "ct"]),
                {"bandwidth": 0.7, "coherence_bandwidth": 10},
            ],
        ),
    ],
)
