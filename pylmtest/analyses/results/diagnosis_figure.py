"""The four plots that sum up a diagnosis."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Floats
from pylmtest.core.display import format_percent
from pylmtest.core.report import style
from pylmtest.core.report.style import BLUE, GREY, RED
from pylmtest.core.results.base import Plots
from pylmtest.plot.data import acf, outline, periodogram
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
    values = series.mask(series.index.isin(marks["set aside"])).to_numpy()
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


def overview(plots: Plots, title: str) -> Figure:
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=(10.5, 6.6), layout="constrained")
    grid = figure.add_gridspec(2, 1)
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    axes = (*top.subplots(1, 2, width_ratios=(3, 1)), *bottom.subplots(1, 2))
    for draw, ax in zip(plots.values(), axes, strict=True):
        draw(ax)
    figure.suptitle(title, fontweight="bold", parse_math=False)
    return figure
