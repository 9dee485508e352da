"""The plots that sum up a diagnosis."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Floats
from pylmtest.core.display import format_percent
from pylmtest.core.errors import InputError
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY, RED
from pylmtest.plot.bandwidths import d_by_bandwidth
from pylmtest.plot.data import acf, draw_series, outline, periodogram
from pylmtest.preprocess.scales import LOG, NORMAL_SCORES, RAW, SQRT

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ON = {RAW: "", LOG: " (log)", SQRT: " (root)", NORMAL_SCORES: " (scores)"}
_WIDE_RANGE = 20  # From this ratio of the largest value to the least, the axis is logarithmic.
_MOST_MARKS = 12  # More lines would hide the series, and the level shows the shifts anyway.


def fitted_level(
    ax: Axes,
    series: pd.Series[float],
    adjusted: Floats,
    level: Floats,
    marks: dict[str, tuple[Any, ...]],
    has_cycles: bool,
    scale: str,
) -> None:
    times, label = style.time_axis(series.index)
    style.prepare(ax, "The series and its fitted level", label, series.name or "value")
    # A gross error would flatten the rest of the plot.
    values = series.mask(series.index.isin(marks["outlier"])).to_numpy()
    if scale == LOG and np.nanmax(values) > _WIDE_RANGE * np.nanmin(values) > 0:
        ax.set_yscale("log")
    gaps = np.isnan(values)
    shown = outline(np.where(gaps, adjusted, values))
    faint: dict[str, Any] = {"color": "#BBBBBB"} if has_cycles else {"color": BLUE}
    entries: dict[str, Any] = {"series": ax.plot(times[shown], values[shown], lw=0.7, **faint)[0]}
    if has_cycles:
        shown, observed = outline(adjusted), np.where(gaps, np.nan, adjusted)
        (entries["without seasons"],) = ax.plot(times[shown], observed[shown], color=BLUE, lw=0.7)
    if len(level):
        shown = outline(level)
        (entries["level"],) = ax.plot(times[shown], level[shown], color=RED, linewidth=2)
    for (name, labels), dashes in zip(marks.items(), ("--", "-.", ":"), strict=True):
        for row in np.flatnonzero(series.index.isin(labels)) if len(labels) <= _MOST_MARKS else ():
            entries[name] = ax.axvline(times[row], color="black", linestyle=dashes, linewidth=1)
    if (gaps := series.isna().to_numpy()).any():
        # At most one mark to a pixel or so.
        rows = np.flatnonzero(gaps)
        rows = rows[np.unique(rows * 1500 // gaps.size, return_index=True)[1]]
        foot = ax.get_xaxis_transform()
        entries["gap"] = ax.vlines(times[rows], 0, 0.05, color="black", lw=1, transform=foot)
    style.legend_above(ax, entries)
    style.tidy_dates(ax, times)


def fitted_deviation(
    ax: Axes, returns: pd.Series[float], deviation: Floats, breaks: tuple[Any, ...]
) -> None:
    times, entries = draw_series(returns, ax, "The returns and their fitted standard deviation")
    shown = outline(deviation)
    limits = returns.median() + np.outer(deviation[shown], [-2, 2])
    entries["2 standard deviations"] = ax.plot(times[shown], limits, color=RED, linewidth=1.5)[0]
    for row in np.flatnonzero(returns.index.isin(breaks)) if len(breaks) <= _MOST_MARKS else ():
        entries["break"] = ax.axvline(times[row], color="black", linestyle="--", linewidth=1)
    style.legend_above(ax, entries)


def memory_by_bandwidth(ax: Axes, adjusted: pd.Series[float]) -> None:
    try:
        d_by_bandwidth(adjusted.to_numpy(), ax=ax)
    except InputError as error:  # One plot that cannot be drawn must not cost the whole report.
        style.prepare(ax, "d against bandwidth", "", "")
        ax.text(0.5, 0.5, str(error), ha="center", wrap=True, transform=ax.transAxes)


def verdict_probabilities(ax: Axes, probabilities: dict[str, float], verdict: str) -> None:
    style.prepare(ax, "Probabilities", "", "")
    names, shares = [*probabilities], [*probabilities.values()]
    bars = ax.barh(names, shares, color=[BLUE if v == verdict else GREY for v in names])
    ax.bar_label(bars, [*map(format_percent, shares)], padding=3, fontsize="small")
    ax.set(xlim=(0, 1.3), xticks=[])
    ax.spines["bottom"].set_visible(False)
    ax.invert_yaxis()


def residual_autocorrelations(ax: Axes, residuals: Floats, scale: str) -> None:
    style.retitle(acf(residuals, ax=ax), f"Autocorrelations about the level{_ON[scale]}")


def residual_periodogram(ax: Axes, residuals: Floats, d: float, scale: str) -> None:
    style.retitle(periodogram(residuals, d=d, ax=ax), f"Periodogram about the level{_ON[scale]}")


def overview(plots: list[Callable[[Axes], object]], title: str) -> Figure:
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=(10.5, 6.6), layout="constrained")
    grid = figure.add_gridspec(2, 1)
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    axes = (*top.subplots(1, 2, width_ratios=(3, 1)), *bottom.subplots(1, 2))
    for draw, ax in zip(plots, axes, strict=True):
        draw(ax)
    figure.suptitle(title, fontweight="bold", parse_math=False)
    return figure
