"""Power at a test's true size, and Davidson-MacKinnon size-power curves."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError

# Sizes from 0 to 1 in steps of 0.005, which include the usual levels.
_CURVE_POINTS = 201
# Keeps a product that should be whole from being rounded down.
_ROUNDING = 1e-9


def size_power(study: pd.DataFrame, null: str, sizes: ArrayLike | None = None) -> pd.DataFrame:
    """Return the power of each test against its true size (Davidson and MacKinnon 1998).

    Parameters
    ----------
    study : DataFrame
        From `monte_carlo` with ``keep_pvalues=True``.
    null : str
        The name of the model under which the null holds.
    sizes : array_like, optional
        The true sizes at which to give the power; by default 0, 0.005, ..., 1.

    Returns
    -------
    DataFrame
        A row for each other ``model``, ``n``, ``test`` and ``size``, with its ``power``. Where
        p-values tie, as at a bound, the size is the largest that can be had without exceeding it.

    See Also
    --------
    monte_carlo, plot.size_power

    References
    ----------
    .. [1] Davidson, R. and MacKinnon, J. G. (1998). Graphical methods for investigating the size
       and power of hypothesis tests. The Manchester School 66, 1-26.

    Examples
    --------
    >>> import pylmtest as lm
    >>> models = {"noise": lm.simulate.arma, "long": (lm.simulate.arfima, {"d": 0.3})}
    >>> study = lm.monte_carlo(models, 200, lm.vs_test, 200, keep_pvalues=True)
    >>> curve = lm.size_power(study, "noise", sizes=[0.05, 1.0])
    >>> (curve["power"] > 0.2).tolist()
    [True, True]
    """
    wanted = np.linspace(0, 1, _CURVE_POINTS) if sizes is None else np.atleast_1d(sizes)
    wanted = np.array([options.number("sizes", size, 0, 1) for size in wanted.tolist()])
    curves = [
        pd.DataFrame(
            {
                "model": row.model,
                "n": row.n,
                "test": row.test,
                "size": wanted,
                "power": _power(row.pvalues, under_null, wanted),
            }
        )
        for row, under_null in _with_null(require_pvalues(study), null)
        if row.model != null
    ]
    if not curves:
        raise OptionError("The study needs a test, and a model besides the null.")
    return pd.concat(curves, ignore_index=True)


def require_pvalues(study: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each cell that has p-values."""
    if not isinstance(study, pd.DataFrame) or "pvalues" not in study:
        raise OptionError("The study has no p-values; run monte_carlo with keep_pvalues=True.")
    return study.drop_duplicates(["model", "n", "test"]).dropna(subset="pvalues")


def size_adjusted(study: pd.DataFrame, null: str) -> pd.DataFrame:
    power = {
        row.Index: _power(row.pvalues, under_null, np.array([row.alpha]))[0]
        for row, under_null in _with_null(study, null)
    }
    study.insert(
        list(study.columns).index("replications"), "size_adjusted", pd.Series(power, dtype=float)
    )
    return study


def _with_null(study: pd.DataFrame, null: str) -> Iterator[tuple[Any, Floats]]:
    null = options.choice("null", null, study["model"].unique().tolist())
    rows: list[Any] = list(study.dropna(subset="pvalues").itertuples())
    under_null = {(row.n, row.test): row.pvalues for row in rows if row.model == null}
    return ((row, under_null[row.n, row.test]) for row in rows if (row.n, row.test) in under_null)


def _power(pvalues: Floats, under_null: Floats, sizes: Floats) -> Floats:
    cutoffs = np.r_[np.sort(under_null), np.inf][(sizes * under_null.size + _ROUNDING).astype(int)]
    return np.asarray(np.searchsorted(np.sort(pvalues), cutoffs, side="left") / pvalues.size)
