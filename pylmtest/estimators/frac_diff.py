"""The fractional difference filter, for users' series and tables."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
import pandas as pd

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError, warn
from pylmtest.core.method import Declaration
from pylmtest.core.references import Comparison, Tolerance, grid
from pylmtest.core.series import SHORTEST, SeriesLike, as_floats, trim
from pylmtest.core.time.dates import order_in_time
from pylmtest.kernels.arfima.fractional import filter_coefficients, fractional_difference
from pylmtest.kernels.numerical.detrend import detrend

_LARGEST_ORDER = 20
_JUDGED = 500  # How many values show the size of the result.
_FAR = 4.0  # Standard deviations of what the filter would give with no jump.
_TRANSIENT = (
    "The series starts far from zero, so the result begins with a transient, which can make a "
    'unit-root test reject. Give start="first" to avoid it.'
)


def frac_diff(
    x: SeriesLike, d: float, demean: bool = False, *, start: Literal["zero", "first"] = "zero"
) -> Any:
    """Apply (1 - L)^d to a series, in O(n log n).

    The filter needs a past. From a past of zeros, a series far from zero starts with a jump, which
    decays slowly and can pass for mean reversion; a warning then says so.

    Parameters
    ----------
    x : array_like
        A series, or a table with one in each column. Missing values at either end stay in place.
    d : float
        The order, from -20 to 20. A negative one integrates: -1 gives the running sum.
    demean : bool
        Whether to subtract the mean first, as R's ``fracdiff::diffseries`` does.
    start : {"zero", "first"}
        What the series is taken to be before its start: zero, or its first value. "first" has no
        jump, and the result does not depend on the level. Use it for prices and other levels.

    Returns
    -------
    ndarray, Series or DataFrame
        Of the same shape as ``x``. A pandas object keeps its labels, in time order.

    See Also
    --------
    two_step_whittle, simulate.integrated

    Notes
    -----
    With L the lag operator, the filter is the binomial expansion of (1 - L)^d, cut off at the start
    of the series:

        y_t  = sum_{j=0..t-1} pi_j x_{t-j}
        pi_0 = 1,    pi_j = pi_{j-1} (j - 1 - d) / j

    With ``start="first"``, x_1 is subtracted from the series beforehand, and ``demean`` has no
    effect. With the defaults, filtering by d and then by -d gives the series back.

    References
    ----------
    .. [1] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.
       doi:10.1093/biomet/68.1.165

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.frac_diff([1.0, 1.0, 1.0, 1.0], 0.5).round(4)
    array([1.    , 0.5   , 0.375 , 0.3125])
    """
    d = options.number("d", d, -_LARGEST_ORDER, _LARGEST_ORDER)
    demean = options.flag("demean", demean)
    start = options.choice("start", start, ("zero", "first"))
    labels = None
    if isinstance(x, pd.Series | pd.DataFrame):
        x = order_in_time(x)[0]  # type: ignore[type-var]
        labels = x.index
    values = as_floats(x)
    filtered = np.empty(values.shape)
    jumps = False
    for column in np.ndindex(values.shape[1:]):
        cells = (slice(None), *column)
        filtered[cells], jumped = _filter_column(values[cells], labels, d, demean, start)
        jumps |= jumped
    if jumps:
        warn(_TRANSIENT)
    if isinstance(x, pd.DataFrame):
        return pd.DataFrame(filtered, index=x.index, columns=x.columns)
    return pd.Series(filtered, index=x.index, name=x.name) if isinstance(x, pd.Series) else filtered


def _filter_column(
    column: Floats, labels: pd.Index[Any] | None, d: float, demean: bool, start: str
) -> tuple[Floats, bool]:
    """Return the filtered column, and whether a jump at its start stands out."""
    sample = trim(column, labels, shortest=1)
    filtered, x = np.full(column.size, np.nan), sample.values
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        x = x - x[0] if start == "first" else detrend(x, "c" if demean else "n")
        result = fractional_difference(x[None], d)[0]
        jumps = d > 0 and x.size >= SHORTEST and x[0] != 0
        if jumps:
            head = result[:_JUDGED] / x[0]
            jumps = _FAR * np.std(head - filter_coefficients(d - 1, head.size)) < 1
    if not np.isfinite(result).all():
        raise InputError("The filtered series is too large for floating point; rescale the input.")
    filtered[sample.first : sample.first + result.size] = result
    return filtered, bool(jumps)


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
            grid(d=[0.4, -0.7, 2.2], demean=[False, True]) + grid(d=[0.4], start=["first"]),
            needs=("fracdiff",),
        ),
    ],
)
