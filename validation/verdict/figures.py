"""The figures of the page on the verdict's error rates."""

import numpy as np
from matplotlib.figure import Figure

from pylmtest.bayes.declaration import INCONCLUSIVE
from pylmtest.core.report import style
from validation.pages import save_figure
from validation.verdict.mixture import KINDS
from validation.verdict.report import HEADLINE, headline_rows, reliability_rows, stated_and_observed
from validation.verdict.scoring import RECIPE


def draw_calibration():
    figure = Figure((6.4, 4.2), layout="constrained")
    labels = (
        "Stated and observed, with 95% limits",
        "stated probability",
        "share right",
    )
    ax = style.prepare(figure.add_subplot(), *labels)
    band = ax.fill_between([0.4, 1], [0.35, 0.95], [0.45, 1.05], color=style.GREY, alpha=0.2, lw=0)
    entries = {"within 5 points": band}
    for (name, rows), colour, marker in zip(
        reliability_rows().items(), (style.BLUE, style.RED, "black"), "os^", strict=True
    ):
        stated, observed, count = stated_and_observed(rows)
        errors = 1.96 * np.sqrt(observed * (1 - observed) / count)
        entries[name] = ax.errorbar(
            stated, observed, errors, marker=marker, color=colour, capsize=3
        )
    ax.set_ylim(0.25, 1.02)
    style.legend(ax, entries, loc="upper left")
    save_figure(figure, "validation/verdict-rates.png")


def draw_kinds():
    sums = headline_rows().groupby(["n", "truth"]).sum(numeric_only=True)
    answers = {
        "diagnose": [*KINDS, INCONCLUSIVE],
        "ADF and KPSS": [f"recipe: {name}" for name in RECIPE.values()],
    }
    figure = Figure((8.2, 6.5), layout="constrained")
    grid = figure.subplots(len(HEADLINE), 2, sharex="col", sharey=True, width_ratios=(3, 2))
    for n, axes in zip(HEADLINE, grid, strict=True):
        own = sums.loc[n].loc[[*KINDS]]
        for ax, (name, columns) in zip(axes, answers.items(), strict=True):
            shares = 100 * own[columns].div(own["series"], axis=0).to_numpy()
            style.retitle(ax, f"{name}, n = {n:,}")
            ax.imshow(shares, cmap="Blues", vmin=0, vmax=100, aspect="auto")
            for (row, column), share in np.ndenumerate(shares):
                colour = "white" if share > 60 else "black"
                ax.text(column, row, f"{share:.0f}", ha="center", va="center", color=colour)
            names = [column.removeprefix("recipe: ") for column in columns]
            ax.set_xticks(range(len(names)), names, rotation=35, ha="right")
            ax.set_yticks(range(len(KINDS)), KINDS)
    figure.supylabel("the truth", fontsize="medium")
    figure.supxlabel("the answer, in % of series", fontsize="medium")
    save_figure(figure, "validation/verdict-kinds.png")
