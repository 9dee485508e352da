"""Each test's distribution by name, with its parameters checked."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pylmtest.core import options
from pylmtest.core.errors import OptionError
from pylmtest.core.options import LevelOrLine, Trend
from pylmtest.core.series import SHORTEST
from pylmtest.distributions import tabulated
from pylmtest.distributions.base import Distribution, as_numbers, remembered, within
from pylmtest.distributions.chi_square_sum import ChiSquareSum
from pylmtest.distributions.closed_forms import BridgeRange, BridgeVariance, Gamma, Normal
from pylmtest.distributions.epoch_weights import epoch_weights
from pylmtest.distributions.tabulated import (
    LogTabulatedDistribution,
    TabulatedDistribution,
    load_table,
)

STATIONARY_RANGE = (-0.499, 0.499)
EPOCH_RANGE = (-0.499, 0.5)
DIFFERENCED_RANGE = (-0.499, 2.0)
TRIM_RANGE = (0.001, 0.5)
MOST_EPOCH_FREQUENCIES = 200
FEWEST_REGRESSION_ROWS = 8


@remembered
def rs() -> Distribution:
    """Return the distribution of the modified R/S statistic: the range of a Brownian bridge.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.rs_test

    References
    ----------
    .. [1] Lo, A. W. (1991). Long-term memory in stock market prices. Econometrica 59, 1279-1313.
       doi:10.2307/2938368

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.rs().isf(0.05), 3)
    1.747
    """
    return BridgeRange("R/S")


@remembered
def vs(d: ArrayLike = 0.0) -> Distribution:
    """Return the V/S limit distribution: the variance of a fractional Brownian bridge.

    Parameters
    ----------
    d : float or array_like
        The memory parameter, from -0.499 to 0.499.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.vs_test, pylmtest.vs_stationarity_test

    References
    ----------
    .. [1] Giraitis, L., Kokoszka, P., Leipus, R. and Teyssière, G. (2003). Rescaled variance and
       related tests for long memory in volatility and levels. Journal of Econometrics 112, 265-294.
    .. [2] Giraitis, L., Leipus, R. and Philippe, A. (2006). A test for stationarity versus trends
       and unit roots for a wide class of dependent errors. Econometric Theory 22, 989-1029.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.distributions.vs([0.0, 0.3]).isf(0.05).round(4)
    array([0.1869, 0.0493])
    """
    memory = within("d", d, *STATIONARY_RANGE)
    if memory.ndim == 0 and memory == 0:
        return BridgeVariance("V/S")
    return LogTabulatedDistribution(
        "V/S", load_table("vs_fractional"), tabulated.STATIONARY_MEMORY, memory
    )


@remembered
def kpss(trend: Trend = "c", d: ArrayLike = 0.0) -> Distribution:
    """Return the distribution of the KPSS statistic: the integral of a squared Brownian bridge.

    Parameters
    ----------
    trend : {"c", "ct", "n"}
        What was removed from the series: its mean, a line, or nothing.
    d : float or array_like
        The memory parameter, from -0.499 to 0.499. Only ``trend="c"`` allows a nonzero value.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.kpss_test

    References
    ----------
    .. [1] Kwiatkowski, D., Phillips, P. C. B., Schmidt, P. and Shin, Y. (1992). Testing the null
       hypothesis of stationarity against the alternative of a unit root: how sure are we that
       economic time series have a unit root? Journal of Econometrics 54, 159-178.
       doi:10.1016/0304-4076(92)90104-Y

    Examples
    --------
    >>> import pylmtest as lm
    >>> print(f"{lm.distributions.kpss().sf(1.7208341):.3e}")
    5.443e-05
    """
    trend = options.choice("trend", trend, options.TRENDS)
    memory = within("d", d, *STATIONARY_RANGE)
    if not memory.any():
        return LogTabulatedDistribution("KPSS", load_table(f"kpss_{trend}"), tabulated.NO_PARAMETER)
    if trend != "c":
        raise OptionError(f"The KPSS distribution with trend={trend!r} needs d = 0.")
    table = load_table("kpss_fractional")
    return LogTabulatedDistribution("KPSS", table, tabulated.STATIONARY_MEMORY, memory)


@remembered
def lobato_robinson() -> Distribution:
    """Return the distribution of the Lobato-Robinson statistic: the standard normal.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.lobato_robinson_test

    References
    ----------
    .. [1] Lobato, I. N. and Robinson, P. M. (1998). A nonparametric test for I(0). Review of
       Economic Studies 65, 475-495.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.lobato_robinson().isf(0.025), 2)
    1.96
    """
    return Normal("standard normal")


@remembered
def epoch(frequencies: int = 1, d: ArrayLike = 0.0) -> Distribution:
    """Return the null distribution for `epoch_test` and `epoch_stationarity_test`.

    Parameters
    ----------
    frequencies : int
        The number s of Fourier frequencies, from 1 to 200.
    d : float or array_like
        The memory parameter, from -0.499 to 0.5.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.epoch_test, pylmtest.epoch_stationarity_test

    References
    ----------
    .. [1] Gromykov, G., Ould Haye, M. and Philippe, A. (2016). A frequency-domain test for long
       range dependence. Preprint hal-01353483v1, published in 2018 in Statistical Inference for
       Stochastic Processes 21(3), 513-526.
    .. [2] Ould Haye, M. and Philippe, A. (2024). Frequency approach for detecting nonstationarity
       in dependent data. Preprint hal-02126749v3.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.epoch(5, d=0.25).isf(0.05), 4)
    9.1864
    """
    frequencies = options.integer("frequencies", frequencies, 1, MOST_EPOCH_FREQUENCIES)
    memory = within("d", d, *EPOCH_RANGE)
    if memory.ndim == 0 and memory == 0:
        return Gamma("epoch", frequencies)
    return ChiSquareSum("epoch", epoch_weights(frequencies, memory))


@remembered
def dickey_fuller(
    trend: Trend = "c", statistic: Literal["t", "alpha"] = "t", nobs: ArrayLike | None = None
) -> Distribution:
    """Return the simulated Dickey-Fuller distribution. Tests reject in its lower tail.

    Parameters
    ----------
    trend : {"c", "ct", "n"}
        The deterministic terms of the regression: a constant, a line, or none.
    statistic : {"t", "alpha"}
        The t ratio, or the normalised bias ``nobs * (rho - 1)``.
    nobs : int or array_like, optional
        The number of rows in the regression, at least 8. By default, the limit.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.adf_test, pylmtest.pp_test

    References
    ----------
    .. [1] Dickey, D. A. and Fuller, W. A. (1979). Distribution of the estimators for autoregressive
       time series with a unit root. Journal of the American Statistical Association 74, 427-431.
       doi:10.1080/01621459.1979.10482531

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.dickey_fuller("c", nobs=100).ppf(0.05), 2)
    -2.89
    """
    trend = options.choice("trend", trend, options.TRENDS)
    statistic = options.choice("statistic", statistic, ("t", "alpha"))
    rows = within("nobs", np.inf if nobs is None else nobs, FEWEST_REGRESSION_ROWS, np.inf)
    table = load_table(f"dickey_fuller_{statistic}_{trend}")
    return TabulatedDistribution("Dickey-Fuller", table, tabulated.SAMPLE_SIZE, rows)


@remembered
def dfgls(
    trend: LevelOrLine = "c", statistic: Literal["t", "p"] = "t", n: ArrayLike | None = None
) -> Distribution:
    """Return the null distribution of the DF-GLS or point-optimal statistic, for Gaussian steps.

    Parameters
    ----------
    trend : {"c", "ct"}
        The deterministic terms.
    statistic : {"t", "p"}
        The t ratio, or the point-optimal statistic.
    n : int or array_like, optional
        The length of the series, at least 16. By default, the limit.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.dfgls_test

    References
    ----------
    .. [1] Elliott, G., Rothenberg, T. J. and Stock, J. H. (1996). Efficient tests for an
       autoregressive unit root. Econometrica 64, 813-836. doi:10.2307/2171846

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.dfgls().ppf(0.05), 1)
    -1.9
    """
    trend = options.choice("trend", trend, ("c", "ct"))
    statistic = options.choice("statistic", statistic, ("t", "p"))
    length = within("n", np.inf if n is None else n, SHORTEST, np.inf)
    kind = TabulatedDistribution if statistic == "t" else tabulated.SimulatedLogDistribution
    return kind("DF-GLS", load_table(f"dfgls_{statistic}_{trend}"), tabulated.SAMPLE_SIZE, length)


@remembered
def split_sample(blocks: int = 2) -> Distribution:
    """Return the distribution of the split-sample statistic, which is chi-square.

    It has ``blocks - 1`` degrees of freedom.

    Parameters
    ----------
    blocks : int
        The number of blocks, at least 2.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.split_sample_test

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.split_sample(4).isf(0.05), 3)
    7.815
    """
    return Gamma("chi-square", (options.integer("blocks", blocks, 2) - 1) / 2, scale=2.0)


@remembered
def differenced_kpss(d: ArrayLike, trend: LevelOrLine = "c") -> Distribution:
    """Return the null distribution of the KPSS statistic of a series differenced d times.

    Parameters
    ----------
    d : float or array_like
        The memory parameter, from -0.499 to 2.
    trend : {"c", "ct"}
        Whether a mean or a line was removed before differencing.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.differenced_kpss_test

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.differenced_kpss(0.4).isf(0.05), 2)
    0.44
    """
    table = load_table(f"differenced_kpss_{options.choice('trend', trend, ('c', 'ct'))}")
    memory = within("d", d, *DIFFERENCED_RANGE)
    return LogTabulatedDistribution("differenced KPSS", table, tabulated.ANY_MEMORY, memory)


@remembered
def differenced_pp(d: ArrayLike, trend: LevelOrLine = "c") -> Distribution:
    """Return the null distribution for `differenced_pp_test`, which rejects in its lower tail.

    Parameters
    ----------
    d : float or array_like
        The memory parameter, from -0.499 to 2.
    trend : {"c", "ct"}
        Whether a mean or a line was removed before differencing.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.differenced_pp_test

    References
    ----------
    .. [1] Shimotsu, K. (2006). Simple (but effective) tests of long memory versus structural
       breaks. Queen's Economics Department Working Paper 1101.

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.differenced_pp(0.4).ppf(0.05), 1)
    -2.9
    """
    table = load_table(f"differenced_pp_{options.choice('trend', trend, ('c', 'ct'))}")
    memory = within("d", d, *DIFFERENCED_RANGE)
    return TabulatedDistribution("differenced Phillips-Perron", table, tabulated.ANY_MEMORY, memory)


@remembered
def qu(trim: ArrayLike = 0.02) -> Distribution:
    """Return the simulated distribution of Qu's statistic.

    Parameters
    ----------
    trim : float or array_like
        The share of the frequencies that is skipped, from 0.001 to 0.5.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.qu_test

    References
    ----------
    .. [1] Qu, Z. (2011). A test against spurious long memory. Journal of Business and Economic
       Statistics 29, 423-438. doi:10.1198/jbes.2010.09153

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.qu(0.02).isf(0.05), 1)
    1.3
    """
    return TabulatedDistribution(
        "Qu", load_table("qu"), tabulated.TRIM, within("trim", trim, *TRIM_RANGE)
    )


def weighted_chi_square(weights: ArrayLike) -> Distribution:
    """Return the distribution of a weighted sum of independent chi-square(1) variables.

    Parameters
    ----------
    weights : array_like
        The weights, all positive and finite.

    Returns
    -------
    Distribution

    See Also
    --------
    epoch

    Examples
    --------
    >>> import pylmtest as lm
    >>> print(f"{lm.distributions.weighted_chi_square([0.5, 0.5]).sf(69.0):.6e}")  # exp(-69)
    1.080639e-30
    """
    values = as_numbers("weights", weights)
    if values.ndim != 1 or not ((values > 0) & (values < np.inf)).all():
        raise OptionError("weights must be a sequence of positive, finite numbers.")
    return ChiSquareSum("weighted chi-square", values)
