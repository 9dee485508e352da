"""The page of the manual that compares our simulations with the papers'."""

from validation.pages import page, table
from validation.papers.cells import KEY, RECOVERED, recorded_cells

_INTRODUCTION = """
Each table is run at its own number of replications. A cell agrees when it is within 4 combined standard errors plus
its printed rounding. The published numbers are in `validation/published`, and ours in `validation/papers/results.csv`.
A "figures" cell is a claim in the paper's text, read as a range; where the text gives no number, the range is
model-labelled, and was set before the run. [Departures from the papers](departures.md) lists the misprints that the
designs correct. The whole run took {minutes:.0f} minutes on one core.

**Of the {stated:,} cells whose design is stated in full, {agree:,} agree: {share:.1%}.** The goal is 95%. Nearly all the misses
are in [GKLT's Table 4](#gklt-4), which does not follow from the printed model; without that table it is {rest:.1%}.
GKLT is Giraitis, Kokoszka, Leipus and Teyssière; GLP is Giraitis, Leipus and Philippe; GOP is Gromykov, Ould Haye and
Philippe; OP is Ould Haye and Philippe.
"""
_LARCH = """
With the printed weights, power rises with d, where the table has it fall. Other weights give the table: those of
(1 - L)^-d (1 + theta L) / (1 - phi L), with the paper's own parameters, and with theta left out of the first, which is
then d + phi. We found them by trying about 30 forms on 18 of the cells, so they do not count towards the share above.
They are the "recovered weights" of the summary, and the last column here. "GKLT text" is a second check: three powers
that the text gives for scaled weights. Its lags are not stated and we took 0; of two readings of its scaling, one fits.
""".strip()
_UNKNOWN = "Not known."
# Each is (table, text in the model or test, whether the design is stated in full, the cause). The first match counts.
_CAUSES = [
    (RECOVERED, "", False, _UNKNOWN),
    ("GKLT text", "", False, _UNKNOWN),
    ("GKLT 4", "", True, _LARCH),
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


def _rows(cells):
    for c in cells.itertuples():
        what = c.quantity.replace("_", " ") + (
            f" at {c.level:.0%}" if c.quantity in ("rejection_rate", "quantile") else ""
        )
        printed = c.published if isinstance(c.published, str) else f"{c.low:g} to {c.high:g}"
        yield (
            c.model,
            c.n,
            c.test + (c.minus and f" less {c.minus}"),
            what,
            printed,
            f"{c.ours:.4f}",
        )


def papers_page():
    cells = explained_cells()
    stated = cells[cells["stated"]]
    summary, details = [], []
    for name, group in cells.groupby("table"):
        full = group[group["stated"]]
        summary.append(
            [
                name,
                f"{group['agrees'].sum()} of {len(group)}",
                f"{full['agrees'].sum()} of {len(full)}" if len(full) else "none",
            ]
        )
        missed = group[~group["agrees"]]
        details += [f"### {name}"] if len(missed) else []
        for cause, rows in missed.groupby("cause"):
            header, lines = (
                ["Model", "n", "Test", "Quantity", "Published", "Ours"],
                list(_rows(rows)),
            )
            if name == "GKLT 4":
                recovered = recovered_twins(cells)
                header, lines = (
                    [*header, "Recovered"],
                    [
                        [*line, f"{recovered[label]:.4f}"]
                        for line, label in zip(lines, rows.index, strict=True)
                    ],
                )
                printed = group["published"].astype(float)
                gaps = [(values - printed).abs().mean() for values in (group["ours"], recovered)]
                cause += " The mean gap is {:.4f} as printed, and {:.4f} with the recovered weights.".format(
                    *gaps
                )
            details += [cause, table(header, lines)]
    figures = {
        "minutes": cells.groupby("table")["seconds"].first().sum() / 60,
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
        *details,
    )
