"""The page of the manual that compares our simulations with the papers'."""

from validation.pages import page, table
from validation.papers.cells import KEY, RECOVERED, recorded_cells

_INTRODUCTION = """
Five papers define the package's main tests, and report simulations of how those tests behave. We repeated the simulations with our code,
to check that we read the papers correctly. A *cell* is one published number, such as a rejection rate or a critical value.

**Of the {stated:,} cells whose simulation is described in full, {agree:,} agree with ours, or {share:.1%}.** Nearly all the misses
are in [one table](#gklts-table-4), which does not follow from the model printed in its paper. Without that table, {rest:.1%} agree.

## How the tables are compared

Each table is simulated with the paper's own number of replications. A cell agrees if our value is within four standard errors of the published one,
after allowing for its rounding. The standard error combines the sampling error of both simulations. We correct the misprints that
[Departures from the papers](../methods/departures.md) lists.

Where a paper shows a figure instead of a table, we take each claim that its text makes about the figure as a range of values, and count that as a cell.
If the text gives no number, the range is *model-labelled*: a language model chose it from the wording, before the simulation was run.

The papers are abbreviated as follows, and cited in full in the [sources](../reference/sources.md).

- GKLT is Giraitis, Kokoszka, Leipus and Teyssière (2003).
- GLP is Giraitis, Leipus and Philippe (2006).
- GOP is Gromykov, Ould Haye and Philippe (2016).
- OP is Ould Haye and Philippe (2024).
- Shimotsu is Shimotsu (2006).

## Results by table

Each row is one published table, so "GKLT 1" is Table 1 of GKLT. The second column counts all of its cells. The third counts only those whose
simulation the paper describes in full. For the others we had to supply a missing detail, so they are left out of the share above, whether they agree or not.
Every cell agrees in {perfect} of the {tables} rows.
"""
_LARCH = r"""
This table gives the power of tests on the squares of a LARCH process, which is a model whose volatility is a weighted sum of past values and has long memory.
With the weights as the paper prints them, the power rises with the memory parameter d, whereas in the published table it falls.

We found other weights that do reproduce the table. They are the coefficients of

$$(1 - L)^{{-d}} \, \frac{{1 + \theta L}}{{1 - \phi L}}$$

where $L$ is the lag operator and the parameters are the paper's own, except that $\theta$ is left out of the first weight, which is then $d + \phi$.
Our rejection rates differ from the published ones by {:.1f} percentage points on average with the printed weights, and by {:.1f} with these recovered weights.

The recovered weights were chosen among about 30 forms to fit 18 of the cells, so they do not count towards the share at the top of this page.
The row "GKLT text" checks them on three further powers, which the paper's text gives for scaled weights. That check is weak: the text does not state its number of lags,
which we took as 0, and its scaling can be read in two ways, of which one fits.
"""
_MISSES = """
The next table groups the cells that do not agree by their most likely cause. For {unknown} of the {missed} we know of no cause.
[A file](papers.csv) lists every one of them with our value. All the published numbers are in `validation/published`, and all of ours are in `validation/papers/results.csv`.
"""
_UNKNOWN = "Not known."
# Each is (table, text in the model or test, whether the design is stated in full, the cause). The first match counts.
_CAUSES = [
    (RECOVERED, "", False, _UNKNOWN),
    ("GKLT text", "", False, _UNKNOWN),
    (
        "GKLT 4",
        "",
        True,
        "The model's weights appear to be misprinted, as the next section explains.",
    ),
    (
        "GKLT 1",
        "",
        True,
        "The neighbouring cells agree. Possibly 74.18 was misprinted or misread as 71.18.",
    ),
    (
        "GKLT 3",
        "",
        True,
        "The cell is out of line with its column. Possibly 0.40 was misprinted as 0.04.",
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
        "Our copy of the S&P 500 data (sp500dge, in R's fGarch) ends in 1991, and the paper's in 1993. All four test decisions are the same.",
    ),
    (
        "GLP figures",
        "d=0.4",
        True,
        "At a memory parameter of d = 0.4, the noise hides the trend. The text makes its claim for every d, but also says that the results are satisfactory only up to 0.35.",
    ),
    (
        "OP 1",
        "vs_stationarity",
        False,
        "The paper does not give its settings for the V/S test. We used GLP's, with which the test rejects more often.",
    ),
    (
        "Shimotsu",
        "markov",
        False,
        "The paper does not give the noise variance of its Markov-switching model. Even with no noise, as here, the printed model is not persistent enough to give the printed mean estimate of d. For Table 8 we chose the switching probability to match that mean.",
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
    missed = cells[~cells["agrees"]].sort_values("table", kind="stable")
    causes = [
        [", ".join(own["table"].unique()), len(own), cause]
        for cause, own in missed.groupby("cause", sort=False)
    ]
    printed = larch["published"].astype(float)
    gaps = [(values - printed).abs().mean() for values in (larch["ours"], recovered_twins(cells))]
    figures = {
        "perfect": cells.groupby("table")["agrees"].all().sum(),
        "tables": len(summary),
        "stated": len(stated),
        "agree": stated["agrees"].sum(),
        "share": stated["agrees"].mean(),
        "rest": stated.query("table != 'GKLT 4'")["agrees"].mean(),
    }
    return page(
        "The papers' tables, reproduced",
        "papers",
        _INTRODUCTION.format(**figures),
        table(["Table", "Cells that agree", "Of those described in full"], summary),
        "## Cells that do not agree",
        _MISSES.format(unknown=(missed["cause"] == _UNKNOWN).sum(), missed=len(missed)),
        table(["Table", "Cells", "Likely cause"], causes),
        "## GKLT's Table 4",
        _LARCH.format(*(100 * gap for gap in gaps)),
    )
