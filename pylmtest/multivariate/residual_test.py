"""The test of no fractional cointegration, from the memory of narrow-band residuals."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats, Ints, dot
from pylmtest.core.display import format_number
from pylmtest.core.method import Note
from pylmtest.core.options import LevelOrLine, Options, PValueMethod, Seed
from pylmtest.core.references import (
    CLOSED,
    OPTIMISED,
    VIA_ESTIMATE,
    Comparison,
    NamedNumbers,
    Run,
    Tolerance,
    grid,
)
from pylmtest.core.series import SeriesLike
from pylmtest.core.several import SeveralLike, as_several
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.distributions.closed_forms import LargerOfTwoNormals
from pylmtest.kernels.spectral.cross_spectra import narrow_band_coefficients
from pylmtest.kernels.spectral.fourier import centred_log_frequencies
from pylmtest.multivariate.procedure import (
    VectorProcedure,
    VectorStatistics,
    detrended,
    each_memory,
    edge_note,
    matrix_bandwidth,
)
from pylmtest.multivariate.results import CointegrationResult

# Two independent estimates of the same d differ by more than so many standard errors once in 1,000.
_CLEARLY_DIFFERENT = 3.3


def cointegration_test(
    y: SeriesLike,
    x: SeveralLike,
    *,
    bandwidth: float = 0.65,
    narrow_bandwidth: float = 12,
    regression_bandwidth: float = 0.4,
    trend: LevelOrLine = "c",
    method: PValueMethod = "asymptotic",
    n_resamples: int = 999,
    rng: Seed = None,
) -> CointegrationResult:
    """Test for fractional cointegration: whether y less a multiple of x has less memory than both.

    The series may be stationary or not, but should have the same d; `equal_memory_test` checks
    that. The coefficients are those of narrow-band least squares.

    Parameters
    ----------
    y : array_like
        The dependent series.
    x : array_like, DataFrame or dict of series
        One or more regressors, with time down the rows. They are aligned with y by their dates.
    bandwidth : int or float
        How many Fourier frequencies each estimate of d uses, or an exponent of n.
    narrow_bandwidth : int or float
        The bandwidth of a second set of estimates, at most ``bandwidth``. They detect residuals
        that return to their mean only slowly.
    regression_bandwidth : int or float
        The bandwidth of the regression. Few frequencies keep short-run correlation from biasing it.
    trend : {"c", "ct"}
        Whether to remove each series' mean, or a line. Series that drift need "ct".
    method : {"asymptotic", "bootstrap"}
        How the p-value is found. The bootstrap draws series with one common d, the fitted
        short-run dynamics and no cointegration. It holds the level far better.
    n_resamples : int
        The number of bootstrap samples.
    rng : int or numpy.random.Generator, optional
        The seed for those draws.

    Returns
    -------
    CointegrationResult

    See Also
    --------
    cointegration, equal_memory_test, cointegration_rank

    Notes
    -----
    Let w be the discrete Fourier transform, and sum over the regression's frequencies. The
    coefficients b and the residuals u are

        b = (sum_j Re w_x w_x*)^(-1) sum_j Re w_x w_y*,    u = y - x b

    Each series' d, and that of u, is the two-step exact local Whittle estimate from m frequencies.
    With d_series the smallest of the series' estimates, their standardised difference is

        Z(m) = sqrt(2 c) (d_series - d_residuals),    c = sum_{j=1..m} (log j - mean log j)^2

    The statistic is the larger of Z at ``bandwidth`` and at ``narrow_bandwidth``. The null
    hypothesis is no cointegration: every combination of the series has their common d. The
    alternative is that u has a smaller d, and large values reject. Taking the smallest estimate
    keeps series of unequal memory from seeming cointegrated.

    Under the null, Z(m) is bounded in large samples by a variable with a standard normal limit
    distribution. The asymptotic p-value is that of the larger of two independent such variables.
    It is approximate, and conservative for two series with no short-run dynamics. Comparing two
    estimates of d is the idea of Chen and Hurvich (2006). This form of it is the package's own,
    chosen by its simulated size and power.

    References
    ----------
    .. [1] Robinson, P. M. (1994). Semiparametric analysis of long-memory time series. Annals of
       Statistics 22, 515-539. doi:10.1214/aos/1176325382
    .. [2] Chen, W. W. and Hurvich, C. M. (2006). Semiparametric estimation of fractional
       cointegrating subspaces. Annals of Statistics 34, 2939-2979.

    Examples
    --------
    >>> import pylmtest as lm
    >>> yields = lm.datasets.load("treasury")
    >>> result = lm.cointegration_test(yields["tcm3y"], yields["tcm10y"], method="bootstrap", rng=0)
    >>> result.reject(), round(result.coefficients["tcm10y"], 2)
    (True, 1.0)
    """
    settings = locals()
    several = as_several(settings.pop("x"), settings.pop("y"))
    result: CointegrationResult = METHOD.run_on(several, **settings)
    return result


class _Memory(NamedTuple):
    """The estimates of d at one bandwidth, and the standard error of a difference of two."""

    series: Floats
    residuals: Floats
    stderr: float

    @classmethod
    def of(cls, x: Floats, count: int) -> _Memory:
        """Estimate them for sets whose last member is the residuals."""
        d, logs = each_memory(x, count), centred_log_frequencies(count)
        return cls(d[:, :-1], d[:, -1], 1 / math.sqrt(2 * dot(logs, logs)))

    @property
    def reduction(self) -> Floats:
        """How much less memory the residuals have than any series, in standard errors."""
        return np.asarray((self.series.min(axis=1) - self.residuals) / self.stderr)


@dataclass(kw_only=True)
class _Statistics(VectorStatistics):
    coefficients: Floats
    wide: _Memory
    narrow: _Memory

    def restore_units(self, exponents: Ints) -> None:
        self.coefficients = np.ldexp(self.coefficients, exponents[0] - exponents[1:])

    def result(self, **common: Any) -> CointegrationResult:
        return CointegrationResult(
            **common,
            **self._fields(),
            coefficients=self.by_name(self.coefficients),
            estimates=self.by_name(self.estimates),
            d_series=self.wide.series.min().item(),
            d_residuals=self.wide.residuals.item(),
            narrow_d_series=self.narrow.series.min().item(),
            narrow_d_residuals=self.narrow.residuals.item(),
        )


def _statistics(
    x: Floats,
    *,
    bandwidth: float,
    narrow_bandwidth: float,
    regression_bandwidth: float,
    trend: LevelOrLine,
) -> _Statistics:
    (size, n), centred = x.shape[1:], detrended(x, trend)
    count = resolve_bandwidth(bandwidth, n)
    fewer = min(resolve_bandwidth(narrow_bandwidth, n, name="narrow_bandwidth"), count)
    regressed = matrix_bandwidth(regression_bandwidth, x, size - 1, "regression_bandwidth")
    coefficients = narrow_band_coefficients(centred, regressed)
    residuals = centred[:, :1] - coefficients[:, None] @ centred[:, 1:]
    both = np.concatenate([centred, residuals], axis=1)
    wide, narrow = _Memory.of(both, count), _Memory.of(both, fewer)
    differs = (
        f"The series' estimates of d run from {format_number(wide.series.min())} to "
        f"{format_number(wide.series.max())}. Series of unequal memory cannot be cointegrated; see "
        "equal_memory_test."
    )
    return _Statistics(
        statistic=np.maximum(wide.reduction, narrow.reduction),
        distribution=LargerOfTwoNormals("larger of two standard normals"),
        null="no cointegration",
        alternative="residuals with less memory than the series",
        estimates=wide.series,
        coefficients=coefficients,
        wide=wide,
        narrow=narrow,
        nobs=n,
        parameters={
            "bandwidth": count,
            "narrow_bandwidth": fewer,
            "regression_bandwidth": regressed,
            "trend": trend,
        },
        notes=[
            edge_note(np.column_stack([wide.series, wide.residuals])),
            Note(differs, np.ptp(wide.series, axis=1) > _CLEARLY_DIFFERENT * wide.stderr),
        ],
    )


def _summed(x: Floats, **settings: Any) -> _Statistics:
    """Add up the statistics of each series against those after it, as a trace statistic does."""
    first, *later = (_statistics(x[:, k:], **settings) for k in range(x.shape[1] - 1))
    first.statistic = first.statistic + sum(each.statistic for each in later)
    return first


def _first_on_the_rest(run: Run, x: Floats, given: Options) -> NamedNumbers:
    return run(x[:, 0], {"x": x[:, 1:], **given})


_NORMAL_P = Tolerance(2e-6, "as for the statistic")
METHOD = VectorProcedure(
    cointegration_test,
    _statistics,
    "Test of fractional cointegration",
    against_r=[
        Comparison(
            "pkg_longmemoryts_fdls",
            {"coefficients": CLOSED},
            grid(regression_bandwidth=[0.4, 25]),
            "plain R on LongMemoryTS::FDLS",
            needs=("LongMemoryTS",),
            ours=_first_on_the_rest,
        ),
        Comparison(
            "ref_cointegration_test",
            {"statistic": VIA_ESTIMATE, "pvalue": _NORMAL_P, "coefficients": CLOSED}
            | OPTIMISED.on("d_series d_residuals narrow_d_series narrow_d_residuals"),
            [
                *grid(trend=["c", "ct"]),
                {"bandwidth": 0.7, "narrow_bandwidth": 0.5, "regression_bandwidth": 5},
            ],
            ours=_first_on_the_rest,
        ),
    ],
)
# Of whether there is any relation among the series. Only its bootstrap p-value has a meaning.
ANY_RELATION = replace(METHOD, batch=_summed)
