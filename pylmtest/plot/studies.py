"""Plots of a Monte Carlo study."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.core.report import style
from pylmtest.core.report.style import GREY
from pylmtest.studies import size_power as curves

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Levels from 0 to 1 in steps of 0.0025, which include the usual ones.
_CURVE_POINTS = 401


def _draw_curves(ax: Axes, lines: dict[tuple[Any, ...], tuple[Any, Any]]) -> Axes:
    """Draw each (model, n, test), labelled by whichever of the three vary."""
    varying = [len(set(values)) > 1 for values in zip(*lines, strict=True)]
    varying[-1] |= not any(varying)
    ax.plot([0, 1], [0, 1], color=GREY, linewidth=0.6)
    entries = {}
    for ((model, n, test), points), look in zip(lines.items(), style.line_styles(), strict=False):
        label = ", ".join(
            part for part, shown in zip((model, f"n = {n}", test), varying, strict=True) if shown
        )
        entries[label] = ax.plot(*points, **look)[0]
    ax.set(xlim=(0, 1), ylim=(0, 1.01))
    style.legend(ax, entries, loc="lower right")
    return ax


def pvalues(study: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """Draw rejection rate against nominal level. Under the null, a sound test is on the diagonal.

    Parameters
    ----------
    study : DataFrame
        From `monte_carlo` with ``keep_pvalues=True``. Filter its rows to draw fewer lines.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    size_power, pylmtest.monte_carlo

    References
    ----------
    .. [1] Davidson, R. and MacKinnon, J. G. (1998). Graphical methods for investigating the size
       and power of hypothesis tests. The Manchester School 66, 1-26.

    Examples
    --------
    >>> import pylmtest as lm
    >>> models = {"noise": lm.simulate.arma, "long": (lm.simulate.arfima, {"d": 0.2})}
    >>> study = lm.monte_carlo(models, 100, lm.vs_test, 200, keep_pvalues=True)
    >>> ax = lm.plot.pvalues(study)
    """
    levels = np.linspace(0, 1, _CURVE_POINTS)
    rows: list[Any] = list(curves.require_pvalues(study).itertuples())
    lines = {
        (r.model, r.n, r.test): (
            levels,
            np.searchsorted(np.sort(r.pvalues), levels) / r.pvalues.size,
        )
        for r in rows
    }
    return _draw_curves(style.prepare(ax, "P-value plot", "nominal level", "rejection rate"), lines)


def size_power(study: pd.DataFrame, null: str, *, ax: Axes | None = None) -> Axes:
    """Draw power against true size (Davidson and MacKinnon 1998).

    Parameters
    ----------
    study : DataFrame
        From `monte_carlo` with ``keep_pvalues=True``. Filter its rows to draw fewer lines.
    null : str
        The name of the model under which the null holds.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    pvalues, pylmtest.size_power

    References
    ----------
    .. [1] Davidson, R. and MacKinnon, J. G. (1998). Graphical methods for investigating the size
       and power of hypothesis tests. The Manchester School 66, 1-26.

    Examples
    --------
    >>> import pylmtest as lm
    >>> models = {"noise": lm.simulate.arma, "long": (lm.simulate.arfima, {"d": 0.2})}
    >>> study = lm.monte_carlo(models, 100, lm.vs_test, 200, keep_pvalues=True)
    >>> ax = lm.plot.size_power(study, "noise")
    """
    groups = curves.size_power(study, null).groupby(["model", "n", "test"], sort=False)
    lines: dict[Any, Any] = {key: (curve["size"], curve["power"]) for key, curve in groups}
    return _draw_curves(style.prepare(ax, "Size-power curves", "true size", "power"), lines)
