"""The figures of the page on error rates."""

import numpy as np
from matplotlib.figure import Figure

from pylmtest.core.report import style
from validation.calibration.report import INTERVAL_NAMES, all_intervals, all_rates
from validation.pages import save_figure


def _strips(ax, names, band):
    ax.axvspan(*band, color=style.GREY, alpha=0.2, lw=0)
    ax.set_yticks(range(len(names)), names, fontsize="small")
    ax.set_ylim(len(names) - 0.5, -0.5)
    ax.grid(axis="y", alpha=0.3)


def draw_sizes():
    sizes = all_rates().query("is_null and n in (500, 2000)")
    tests = [*sizes["test"].unique()]
    figure = Figure((8, 6.5), layout="constrained")
    panels = {"asymptotic": "By the limit distribution", "bootstrap": "By the bootstrap"}
    axes = figure.subplots(1, 2, sharex=True, sharey=True)
    for ax, (method, title) in zip(axes, panels.items(), strict=True):
        style.prepare(ax, title, "% rejected; 2 to 8 is shaded", "")
        _strips(ax, tests, (2, 8))
        rows = sizes["test"].map(tests.index)
        ax.plot(100 * sizes[method], rows, "o", color=style.BLUE, alpha=0.4, ms=4, clip_on=False)
        ax.set_xscale("function", functions=(lambda x: np.sqrt(np.abs(x)), np.square))
        ax.set(xlim=(0, 100), xticks=[0, 2, 5, 10, 25, 50, 100])
    save_figure(figure, "validation/calibration-sizes.png")


def draw_intervals():
    kinds, found = [*INTERVAL_NAMES, "mean by MAC", "mean by Newey-West"], all_intervals()
    figure = Figure((7, 3.6), layout="constrained")
    ax = style.prepare(figure.add_subplot(), "95% intervals", "% covered; 92 to 98 is shaded", "")
    _strips(ax, [INTERVAL_NAMES.get(kind, kind) for kind in kinds], (92, 98))
    entries = {}
    for name, own, shift, marker, colour in (
        ("in the fitted family", found[found["inside"]], -0.15, "o", style.BLUE),
        ("outside it", found[~found["inside"]], 0.15, "x", style.RED),
    ):
        rows = np.tile(np.arange(len(kinds)) + shift, len(own))
        shares = 100 * own[kinds].to_numpy().ravel()
        (entries[name],) = ax.plot(shares, rows, marker, color=colour, alpha=0.6, ms=4)
    style.legend(ax, entries, loc="upper left")
    save_figure(figure, "validation/calibration-intervals.png")
