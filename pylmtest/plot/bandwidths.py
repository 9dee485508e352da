"""The plot of d against the bandwidth, with the curves that three fitted spectra would give."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import NORMAL_95, Floats, Ints
from pylmtest.core.errors import InputError
from pylmtest.core.method import rescale
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY
from pylmtest.core.series import SeriesLike, as_sample
from pylmtest.estimators.two_step_whittle import two_step_whittle
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import fourier, local_whittle
from pylmtest.studies.sweep import sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The bandwidths drawn run between these powers of n. Fewer frequencies would give useless
# estimates, and more would be slow.
_LEAST_EXPONENT = 0.4
_MOST_EXPONENT = 0.8
_FEWEST_FREQUENCIES = 4
_MOST_FREQUENCIES = 50_000
_BANDWIDTH_POINTS = 24  # Enough for a smooth line; each costs one estimate.
# A fitted spectrum is (j / k)^(-2d) + 1 at frequency number j: a power law, which meets white noise
# at j = k. These are the grid of d and the number of values of k that are tried.
_D_GRID, _CROSSINGS = np.arange(0.1, 0.81, 0.025), 60
_D_RANGE = -1.0, 2.0  # Of the local Whittle estimates.
_POOLS = 100  # The ordinates are pooled into so many bands for those fits.


def usable(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table, or raise its first error if every row failed."""
    if table["error"].notna().all():
        raise InputError(table["error"].iloc[0])
    return table


def draw_d(ax: Axes, where: Any, table: pd.DataFrame) -> dict[str, Any]:
    d, margin = table["d"].to_numpy(), NORMAL_95 * table["stderr"].to_numpy()
    band = ax.fill_between(where, d - margin, d + margin, color=BLUE, alpha=0.2, linewidth=0)
    (line,) = ax.plot(where, d, color=BLUE)
    for level in (0, 0.5):
        ax.axhline(level, color=GREY, linestyle=":", linewidth=1)
    return {"estimate": line, "95% interval": band}


def _power_law_plus_noise(ordinates: Floats, d_values: Floats) -> Floats:
    """Return the spectrum of a power law plus white noise that has the best Whittle likelihood."""
    j = np.arange(1.0, ordinates.size + 1)
    firsts = np.unique(np.geomspace(1, j.size, _POOLS, endpoint=False).astype(int)) - 1
    sizes, sums = np.diff([*firsts, j.size]), np.add.reduceat(ordinates, firsts)
    d, crossing = (
        g.ravel() for g in np.meshgrid(d_values, np.geomspace(0.5, 50 * j.size, _CROSSINGS))
    )
    spectra = (np.add.reduceat(j, firsts) / sizes / crossing[:, None]) ** (-2 * d[:, None]) + 1
    best = (j.size * np.log((sums / spectra).sum(axis=1)) + np.log(spectra) @ sizes).argmin()
    return np.asarray((j / crossing[best]) ** (-2 * d[best]) + 1)


def _expected_curves(values: Floats, counts: Ints) -> dict[str, Floats]:
    """Return the local Whittle estimates that each fitted spectrum would give."""

    def curve(spectrum: Floats) -> Floats:
        logs = map(fourier.centred_log_frequencies, counts.tolist())
        return np.hstack(
            [local_whittle.minimise(spectrum[None, : v.size], v, *_D_RANGE) for v in logs]
        )

    ordinates = fourier.periodogram(detrend(rescale(values[None])[0]), int(counts[-1]))[0]
    return {
        "if long memory": np.full(counts.size, curve(ordinates)[-1]),
        # Shifts have the spectrum of a random walk.
        "if level shifts": curve(_power_law_plus_noise(ordinates, np.ones(1))),
        "if long memory in noise": curve(_power_law_plus_noise(ordinates, _D_GRID)),
    }


def d_by_bandwidth(
    x: SeriesLike, estimator: Callable[..., Any] = two_step_whittle, *, ax: Axes | None = None
) -> Axes:
    """Draw d against the bandwidth. It is flat under long memory, and falls under level shifts.

    Three spectra are fitted to the series: long memory alone, level shifts in white noise, and
    long memory in white noise. A curve for each shows the local Whittle estimates that it would
    give. The curve nearest to the estimates indicates the likeliest model.

    Parameters
    ----------
    x : array_like
        The series.
    estimator : callable
        An estimator of d that takes ``bandwidth``.
    ax : Axes, optional
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes

    See Also
    --------
    pylmtest.sweep, periodogram

    Examples
    --------
    >>> import pylmtest as lm
    >>> ax = lm.plot.d_by_bandwidth(lm.datasets.load("nile"))
    """
    values = as_sample(x).values
    n = values.size
    counts = np.unique(
        np.geomspace(
            max(n**_LEAST_EXPONENT, _FEWEST_FREQUENCIES),
            min(n**_MOST_EXPONENT, n // 2, _MOST_FREQUENCIES),
            _BANDWIDTH_POINTS,
        ).astype(int)
    )
    table = usable(sweep(estimator, values, bandwidth=counts.tolist()))
    ax = style.prepare(ax, "d against bandwidth", "frequencies used", "d")
    entries, styles = draw_d(ax, counts, table), style.line_styles()
    next(styles)  # The first is the estimate's.
    for name, curve in _expected_curves(values, counts).items():
        (entries[name],) = ax.plot(counts, curve, linewidth=1.3, **next(styles))
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.32 * (high - low))
    style.legend(ax, entries, loc="upper left", ncols=2, columnspacing=0.9)
    style.plain_log_ticks(ax)
    return ax
