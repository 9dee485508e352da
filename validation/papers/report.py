"""The page of the manual that compares our simulations with the papers'."""

from validation.pages import page, table
from validation.papers.cells import KEY, RECOVERED, recorded_cells

_INTRODUCTION = """
Each published table is simulated again, at its own number of replications. A cell agrees when it is within 4 combined standard errors plus its printed rounding.

**Of the {stated:,} cells whose design is stated in full, {agree:,} agree: {share:.1%}.** Nearly all the misses
are in [GKLT's Table 4](#gklts-table-4), which does not follow from the printed model; without that table it is {rest:.1%}.

GKLT is Giraitis, Kokoszka, Leipus and Teyssière; GLP is Giraitis, Leipus and Philippe; GOP is Gromykov, Ould Haye and Philippe; OP is Ould Haye and Philippe. See the [sources](../reference/sources.md).
A "figures" cell is a claim in the paper's text, read as a range; where the text gives no number, the range is model-labelled, and was set before the run.
The designs correct the misprints that [Departures from the papers](../methods/departures.md) lists.
"""
_LARCH = """
With the printed LARCH weights, power rises with d, where the table has it fall. The table follows from the weights of (1 - L)^-d (1 + theta L) / (1 - phi L), with the paper's own parameters,
and with theta left out of the first weight, which is then d + phi. The mean gap from the table is {:.4f} as printed, and {:.4f} with these recovered weights.

They were chosen among about 30 forms to fit 18 of the cells, so they do not count towards the share above. "GKLT text" checks them on three powers that the text gives for scaled weights.
It does not state its lags, taken here as 0, and its scaling has two readings, of which one fits.
"""
_MISSES = """
[A file](papers.csv) lists each of these cells. All the published numbers are in `validation/published`, and ours in `validation/papers/results.csv`.
"""
_UNKNOWN = "Not known."
# Each is (table, text in the model or test, whether the design is stated in full, the cause). The first match counts.
_CAUSES = [
    (RECOVERED, "", False, _UNKNOWN),
    ("GKLT text", "", False, _UNKNOWN),
    ("GKLT 4", "", True, "The weights are misprinted; see below."),
    (
        "GKLT 1",
        "",
        True,
        "A lone cell whose neighbours agree; possibly 74.18 misprinted or misread as 71.18.",
    ),
    (
        "GKLT 3",
        "",
        True,
        "A lone cell, out of line with its column; possibly 0.40 misprinted as 0.04.",
    ),
    (
        "GLP 2",
        "",
        True,
        "The paper prints only a polynomial fitted to its quantiles, and not the error of that fit.",
    ),
    (
        "GLP 4",
        "sp500",
        False,
        "Our data, fGarch's sp500dge, end in 1991 and not 1993. All four decisions are the same.",
    ),
    (
        "GLP figures",
        "d=0.4",
        True,
        "At d = 0.4 the noise hides the trend. The text claims every d, but itself says that results are satisfactory only up to 0.35.",
    ),
    (
        "OP 1",
        "vs_stationarity",
        False,
        "The paper does not give its V/S settings, and GLP's defaults reject more.",
    ),
    (
        "Shimotsu",
        "markov",
        False,
        "The noise variance is not given. Even with none, as here, the printed chain has too little persistence to give the printed mean of d. In Table 8 its probability is matched to that mean.",
    ),
    (
        "Shimotsu 8",
        "",
        False,
        "The parameter is illegible in our copy, so it is matched to the printed mean of d, whose own cell therefore agrees by construction.",
    ),
    ("", "", True, _UNKNOWN),
]


def explained_cells():
    cells = recorded_cells()
    matches = [
        next(
            cause
            for cause in _CAUSES
            if c.table.startswith(cause[0]) and cause[1] in f"{c.model} {c.test}"
        )
        for c in cells.itertuples()
    ]
    return cells.assign(stated=[m[2] for m in matches], cause=[m[3] for m in matches])


def recovered_twins(cells):
    """Return our value with the recovered weights for each cell of GKLT 4, under that cell's label."""
    printed = cells.loc[cells["table"] == "GKLT 4", KEY]
    wanted = printed.assign(
        table=RECOVERED, model=printed["model"].str.replace("squared_larch", "recovered_larch")
    )
    return wanted.join(cells.set_index(KEY)["ours"], on=KEY, validate="one_to_one")["ours"]


def misses_file():
    cells = explained_cells()
    cells["recovered"] = recovered_twins(cells)
    missed = cells.loc[~cells["agrees"], [*KEY, "published", "low", "high", "ours", "recovered"]]
    return missed.to_csv(index=False, float_format="%.5g", lineterminator="\n")


def papers_page():
    cells = explained_cells()
    stated, larch = cells[cells["stated"]], cells[cells["table"] == "GKLT 4"]

    def count(rows):
        return f"{rows['agrees'].sum()} of {len(rows)}" if len(rows) else "none"

    summary = [
        [name, count(own), count(own[own["stated"]])] for name, own in cells.groupby("table")
    ]
    causes = [
        [", ".join(own["table"].unique()), len(own), cause]
        for cause, own in cells[~cells["agrees"]]
        .sort_values("table", kind="stable")
        .groupby("cause", sort=False)
    ]
    printed = larch["published"].astype(float)
    gaps = [(values - printed).abs().mean() for values in (larch["ours"], recovered_twins(cells))]
    figures = {
        "stated": len(stated),
        "agree": stated["agrees"].sum(),
        "share": stated["agrees"].mean(),
        "rest": stated.query("table != 'GKLT 4'")["agrees"].mean(),
    }
    return page(
        "The papers' tables, reproduced",
        "papers",
        _INTRODUCTION.format(**figures),
        table(["Table", "Cells that agree", "Of those stated in full"], summary),
        "## Cells that do not agree",
        _MISSES,
        table(["Table", "Cells", "Why"], causes),
        "## GKLT's Table 4",
        _LARCH.format(*gaps),
    )
