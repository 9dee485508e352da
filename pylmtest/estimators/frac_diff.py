"""The fractional difference filter, for users' series and tables."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.dates import order_in_time
from pylmtest.core.errors import InputError
from pylmtest.core.method import Declaration
from pylmtest.core.references import Comparison, Tolerance, grid
from pylmtest.core.series import SeriesLike, as_floats, trim
from pylmtest.kernels.detrend import detrend
from pylmtest.kernels.fractional import fractional_difference

_LARGEST_ORDER = 20


def frac_diff(x: SeriesLike, d: float, demean: bool = False) -> Any:
    """Apply (1 - L)^d to a series that is taken to be zero before its start, in O(n log n).

    Parameters
    ----------
    x : array_like
        A series, or a table with one in each column. Missing values at either end stay in place.
    d : float
        The order, from -20 to 20. A negative one integrates: -1 gives the running sum.
    demean : bool
        Whether to subtract the mean first, as R's ``fracdiff::diffseries`` does.

    Returns
    -------
    ndarray, Series or DataFrame
        Of the same shape as ``x``. A pandas object keeps its labels, in time order.

    See Also
    --------
    two_step_whittle, simulate.integrated

    References
    ----------
    .. [1] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.frac_diff([1.0, 1.0, 1.0, 1.0], 0.5).round(4)
    array([1.    , 0.5   , 0.375 , 0.3125])
    """
    d = options.number("d", d, -_LARGEST_ORDER, _LARGEST_ORDER)
    demean = options.flag("demean", demean)
    labels = None
    if isinstance(x, pd.Series | pd.DataFrame):
        x = order_in_time(x)[0]  # type: ignore[type-var]
        labels = x.index
    values = as_floats(x)
    filtered = np.empty(values.shape)
    for column in np.ndindex(values.shape[1:]):
        cells = (slice(None), *column)
        filtered[cells] = _filter_column(values[cells], labels, d, demean)
    if isinstance(x, pd.DataFrame):
        return pd.DataFrame(filtered, index=x.index, columns=x.columns)
    return pd.Series(filtered, index=x.index, name=x.name) if isinstance(x, pd.Series) else filtered


def _filter_column(column: Floats, labels: pd.Index[Any] | None, d: float, demean: bool) -> Floats:
    sample = trim(column, labels, shortest=1)
    filtered = np.full(column.size, np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        result = fractional_difference(detrend(sample.values[None], "c" if demean else "n"), d)[0]
    if not np.isfinite(result).all():
        raise InputError("The filtered series is too large for floating point; rescale the input.")
    filtered[sample.first : sample.first + result.size] = result
    return filtered


_VALUES = {
    "values": Tolerance(
        1e-10, "a closed form, relative to the largest value", lambda v: v / np.abs(v).max()
    )
}
METHOD = Declaration(
    frac_diff,
    against_r=[
        Comparison(
            "pkg_fracdiff_diffseries",
            _VALUES,
            grid(d=[0.4, -0.3, 1.0, 1.3], demean=[True]),
            "fracdiff::diffseries",
        ),
        Comparison(
            "ref_frac_diff",
            _VALUES,
            grid(d=[0.4, -0.7, 2.2], demean=[False, True]),
            needs=("fracdiff",),
        ),
    ],
)
