"""The simulated distributions of the tests that search for a break."""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.distributions import tabulated
from pylmtest.distributions.base import Distribution, remembered, within
from pylmtest.distributions.tabulated import (
    SimulatedLogDistribution,
    Table,
    TabulatedDistribution,
    load_table,
)
from pylmtest.kernels.numerical.interpolation import interpolate_rows
from pylmtest.kernels.unit_root.trend_break import Shift

MeanStatistic = Literal["wald", "cusum", "self-normalised", "wilcoxon"]
PersistenceStatistic = Literal["cusum", "regression"]

TRIMS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4)
MEAN_BREAK_RANGE = (-0.25, 0.49)
PERSISTENCE_RANGE = (-0.49, 1.49)
FEWEST_VALUES = 20


def _at_trim(name: str, trim: float) -> Table:
    """Read a table that holds the rows for each of the TRIMS in turn."""
    whole, at = load_table(name), np.array([options.number("trim", trim, TRIMS[0], TRIMS[-1])])
    rows = interpolate_rows(np.array(TRIMS), whole.quantiles.reshape(len(TRIMS), -1), at)
    quantiles: Floats = rows.reshape(-1, whole.scores.size)
    return Table(whole.parameters[: len(quantiles)], whole.scores, quantiles)


@remembered
def zivot_andrews(
    shift: Shift = "level", trim: float = 0.15, n: ArrayLike | None = None
) -> Distribution:
    """Return the distribution of the Zivot-Andrews statistic, for a Gaussian random walk.

    Parameters
    ----------
    shift : {"level", "trend", "both"}
        What changes at the break.
    trim : float
        The share kept free of breaks at each end, from 0.05 to 0.4.
    n : int or array_like, optional
        The length of the series, at least 20. By default, the limit.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.zivot_andrews_test

    References
    ----------
    .. [1] Zivot, E. and Andrews, D. W. K. (1992). Further evidence on the Great Crash, the
       oil-price shock, and the unit-root hypothesis. Journal of Business and Economic Statistics
       10, 251-270. doi:10.1080/07350015.1992.10509904

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.zivot_andrews().ppf(0.05), 1)
    -4.8
    """
    shift = options.choice("shift", shift, ("level", "trend", "both"))
    length = within("n", np.inf if n is None else n, FEWEST_VALUES, np.inf)
    table = _at_trim(f"zivot_andrews_{shift}", trim)
    return TabulatedDistribution("Zivot-Andrews", table, tabulated.ROOT_SAMPLE_SIZE, length)


@remembered
def mean_break(
    statistic: MeanStatistic = "wald", d: ArrayLike = 0.0, trim: float = 0.15
) -> Distribution:
    """Return the distribution of a statistic for a break in the mean, on fractional Gaussian noise.

    Parameters
    ----------
    statistic : {"wald", "cusum", "self-normalised", "wilcoxon"}
        As in the test.
    d : float or array_like
        The memory parameter, from -0.25 to 0.49.
    trim : float
        The share kept free of breaks at each end, from 0.05 to 0.4.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.mean_break_test

    References
    ----------
    .. [1] Iacone, F., Leybourne, S. J. and Taylor, A. M. R. (2014). A fixed-b test for a break in
       level at an unknown time under fractional integration. Journal of Time Series Analysis 35,
       40-54. doi:10.1111/jtsa.12049
    .. [2] Horváth, L. and Kokoszka, P. (1997). The effect of long-range dependence on change-point
       estimators. Journal of Statistical Planning and Inference 64, 57-81.
       doi:10.1016/S0378-3758(96)00208-X
    .. [3] Wang, L. (2008). Change-in-mean problem for long memory time series models with
       applications. Journal of Statistical Computation and Simulation 78, 653-668.
       doi:10.1080/00949650701216604
    .. [4] Shao, X. (2011). A simple test of changes in mean in the possible presence of long-range
       dependence. Journal of Time Series Analysis 32, 598-606. doi:10.1111/j.1467-9892.2010.00717.x
    .. [5] Betken, A. (2016). Testing for change-points in long-range dependent time series by means
       of a self-normalized Wilcoxon test. Journal of Time Series Analysis 37, 785-809.
       doi:10.1111/jtsa.12187

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.distributions.mean_break("wald", [0.0, 0.3]).isf(0.05).round()
    array([15., 30.])
    """
    statistic = options.choice("statistic", statistic, get_args(MeanStatistic))
    table = _at_trim(f"mean_break_{statistic}", trim)
    memory = within("d", d, *MEAN_BREAK_RANGE)
    return SimulatedLogDistribution("mean break", table, tabulated.STATIONARY_MEMORY, memory)


@remembered
def persistence_break(
    statistic: PersistenceStatistic = "cusum", d: ArrayLike | None = 1.0, trim: float = 0.2
) -> Distribution:
    """Return the distribution of a statistic for a change in d.

    Parameters
    ----------
    statistic : {"cusum", "regression"}
        As in the test.
    d : float, array_like or None
        The memory parameter, from -0.49 to 1.49. For "regression" its value does not matter, but
        None, which says that it was estimated, does.
    trim : float
        The share kept free of breaks at each end, from 0.05 to 0.4.

    Returns
    -------
    Distribution

    See Also
    --------
    pylmtest.persistence_break_test

    References
    ----------
    .. [1] Sibbertsen, P. and Kruse, R. (2009). Testing for a break in persistence under long-range
       dependencies. Journal of Time Series Analysis 30, 263-285.
       doi:10.1111/j.1467-9892.2009.00611.x
    .. [2] Martins, L. F. and Rodrigues, P. M. M. (2014). Testing for persistence change in
       fractionally integrated models: an application to world inflation rates. Computational
       Statistics and Data Analysis 76, 502-522. doi:10.1016/j.csda.2012.07.021

    Examples
    --------
    >>> import pylmtest as lm
    >>> round(lm.distributions.persistence_break().cdf(1.0), 2)
    0.5
    """
    if options.choice("statistic", statistic, get_args(PersistenceStatistic)) == "regression":
        name = f"persistence_regression_{'estimated' if d is None else 'known'}"
        return SimulatedLogDistribution("change in d", _at_trim(name, trim), tabulated.NO_PARAMETER)
    memory = within("d", np.nan if d is None else d, *PERSISTENCE_RANGE)
    table = _at_trim("persistence_cusum", trim)
    return SimulatedLogDistribution("change in d", table, tabulated.SUMMED_BELOW_HALF, memory)
