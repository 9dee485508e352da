"""The four plots that sum up a diagnosis."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.analyses.results.diagnosis_record import Record
from pylmtest.core.display import format_percent
from pylmtest.plot import style
from pylmtest.plot.data import acf, outline, periodogram
from pylmtest.plot.style import BLUE, GREY, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _or_series(found: Record, values: pd.Series[float]) -> Any:
    return (values if len(values) else found.series).to_numpy()


def _fitted_level(found: Record, ax: Axes) -> None:
    series = found.series
    times, label = style.time_axis(series.index)
    style.prepare(ax, "The series and its fitted level", label, series.name or "value")
    values, adjusted = series.to_numpy(), _or_series(found, found.adjusted)
    gaps = np.isnan(values)
    shown = outline(np.where(gaps, adjusted, values))
    faint: dict[str, Any] = {"color": "#BBBBBB"} if found.periods else {"color": BLUE}
    entries: dict[str, Any] = {"series": ax.plot(times[shown], values[shown], lw=0.7, **faint)[0]}
    if found.periods:
        shown, observed = outline(adjusted), np.where(gaps, np.nan, adjusted)
        (entries["without cycles"],) = ax.plot(times[shown], observed[shown], color=BLUE, lw=0.7)
    if len(found.level):
        shown = outline(level := found.level.to_numpy())
        (entries["level"],) = ax.plot(times[shown], level[shown], color=RED, linewidth=2)
    for row in np.flatnonzero(series.index.isin(found.breaks)):
        entries["break"] = ax.axvline(times[row], color="black", linestyle="--", linewidth=1)
    if gaps.any():
        # At most one mark to a pixel or so.
        rows = np.flatnonzero(gaps)
        rows = rows[np.unique(rows * 1500 // gaps.size, return_index=True)[1]]
        foot = ax.get_xaxis_transform()
        entries["gap"] = ax.vlines(times[rows], 0, 0.05, color="black", lw=1, transform=foot)
    style.legend_above(ax, entries)
    style.tidy_dates(ax, times)


def _probabilities(found: Record, ax: Axes) -> None:
    style.prepare(ax, "Probabilities", "", "")
    names, shares = [*found.probabilities], [*found.probabilities.values()]
    bars = ax.barh(names, shares, color=[BLUE if v == found.verdict else GREY for v in names])
    ax.bar_label(bars, [*map(format_percent, shares)], padding=3, fontsize="small")
    ax.set(xlim=(0, 1.3), xticks=[])
    ax.spines["bottom"].set_visible(False)
    ax.invert_yaxis()


def _remainder(found: Record) -> Any:
    adjusted = _or_series(found, found.adjusted)
    return adjusted - found.level.to_numpy() if len(found.level) else adjusted


def _autocorrelations(found: Record, ax: Axes) -> None:
    style.retitle(acf(_remainder(found), ax=ax), "Autocorrelations about the level")


def _periodogram(found: Record, ax: Axes) -> None:
    periodogram(_remainder(found), d=found.estimate.d, ax=ax)
    style.retitle(ax, "Periodogram about the level")


_PANELS = {
    "The series, with its fitted level, breaks and gaps": _fitted_level,
    "The probability of each verdict": _probabilities,
    "The autocorrelations about the level": _autocorrelations,
    "The periodogram on logarithmic axes, with the slope that d implies": _periodogram,
}


def overview(found: Record) -> Figure:
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=(10.5, 6.6), layout="constrained")
    grid = figure.add_gridspec(2, 1)
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    axes = (*top.subplots(1, 2, width_ratios=(3, 1)), *bottom.subplots(1, 2))
    for draw, ax in zip(_PANELS.values(), axes, strict=True):
        draw(found, ax)
    name = "" if found.series.name is None else f"{found.series.name}: "
    figure.suptitle(f"{name}{found.verdict}", fontweight="bold", parse_math=False)
    return figure


def separate_panels(found: Record) -> dict[str, bytes]:
    """Return each plot as SVG, by its description, so that a page can stack them when narrow."""
    return {text: style.as_svg(partial(draw, found)) for text, draw in _PANELS.items()}
