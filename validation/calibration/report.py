"""The page of the manual with the measured error rates."""

from pathlib import Path

import pandas as pd

from validation.calibration.intervals import INSIDE
from validation.calibration.notes import PURE, WHITE_NOISE
from validation.calibration.size_and_power import NULLS, RESAMPLES, STUDIES
from validation.pages import page, table

RESULTS = Path(__file__).with_name("results")
COVERED = ["mean", "slope", "step 1", "step 20", "steps"]
_ABOUT = """
Models are named by their function in `pylmtest.simulate` and its options. Every figure is in the CSV files of `validation/calibration/results`. [The verdict's error rates](verdict-rates.md) are apart.
"""
_ABOUT_INTERVALS = """
![The coverage of each kind of interval, with a mark for each model and length](calibration-intervals.png)

How often the 95% intervals of `regress` and `forecast` cover, with their defaults, at n = 250 and 1,000. "Steps" is over all horizons from 1 to 20. The models of the fitted family have d from 0 to 0.4, ARMA terms and heavy tails,
and {} series each, so a standard error of 1.1 points. Those outside it have {}: {}. An infinite interval for the mean counts as a miss.
"""
_ABOUT_BREAKS = """
What `find_breaks` does with its defaults, in percent of {} series a cell, beside the count that BIC would choose from least-squares dates. Shifts are in standard deviations of the
innovations: one at the middle, or up and down again at the thirds. The last column is how often a 95% interval holds the true date, when the count is right.
"""
_ABOUT_CHANGE_POINTS = """
In the Turing Change Point Dataset (van den Burg and Williams 2020), five annotators marked the changes that they saw in each series. The table has the mean scores on the {} univariate series that are distributed with it, from `python -m validation.change_points FOLDER`.
F1 rewards dates within 5 values of theirs, and cover rewards segments that overlap with theirs; higher is better. Binary segmentation is the usual search for shifts in the mean of the standardised series.
The annotators often mark the turns of a trend or of a random walk, which `shift="both"` looks for and the default does not. These series were in view while the search for jumps was designed, so the scores flatter it a little.
"""
_ABOUT_RATES = f"""
![Each test's share of false rejections, by its limit distribution and by the bootstrap, with a mark for each null model](calibration-sizes.png)

Each mark is one null model at n = 500 or 2,000: ARMA with roots from -0.5 to 0.9, heavy tails, skewness or GARCH, and long memory or a unit root where the test's null allows it. The level is 5%, with default options and {RESAMPLES} resamples.
A mark has 1,000 series, so a standard error of 0.7 points; at n = 2,000 the tests outside the verdict have 300. The files also have n = 250 and 10,000 for the verdict's tests.
"""
_ABOUT_NOTES = """
A default p-value can reject a true null far too often. It then carries [a note](../methods/p-values.md#when-a-default-p-value-needs-it) that names the bootstrap. These are each test's worst
cells at a nominal 5%, over four lengths from 250 to 10,000, with {:,} series a cell. The nulls are those under [Size and power](#size-and-power), with arma ar=-0.2 for the
stationarity tests and integrated ma=-0.6 for the unit-root tests.
"""
_ABOUT_ESTIMATORS = """
How often the 95% interval covers d, in percent, from {:,} series a cell, so with a standard error of 0.5 points near 95. The ranges are over ARFIMA(0, d, 0) with d = -0.3, 0, 0.2, 0.4 and 0.45. An estimate cannot pass the end of its search range, so
near one its interval covers too often. "Needless notes" is the share of those series with a note that the interval may miss; `hurst_rs` always has one. The last two columns, at n = 500, give
**the bias of d, the coverage, and the share that covers or has a note**. Under random shifts (mean_plus_noise) the true d is that of the noise, 0.
"""


def _read(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def all_rates():
    rates = pd.concat(map(_read, STUDIES), ignore_index=True)
    return rates.assign(is_null=[row.model in NULLS[row.question] for row in rates.itertuples()])


def all_intervals():
    return _read("intervals").assign(inside=lambda found: found["model"].isin(INSIDE))


def _size_summary(sizes):
    high, low = sizes[sizes["bootstrap"] > 0.08], sizes[sizes["bootstrap"] < 0.02]
    named = "; ".join(
        f"`{r.test}` on {r.model} at n = {r.n:,} ({r.bootstrap:.1%})" for r in high.itertuples()
    )
    return (
        f"Of the {len(sizes)} bootstrap sizes at n = 500 and 2,000, {len(sizes) - len(high) - len(low)} are within 2% to 8%, {len(low)} below and "
        f"{len(high)} above{named and ': '}{named}. Of the asymptotic ones, {(sizes['asymptotic'] > 0.08).sum()} are above."
    )


def _power_summary(powers):
    def against(rows):
        return "; ".join(f"{r.model} ({r.bootstrap:.0%})" for r in rows.itertuples())

    bands = [(0.8, 2), (0.2, 0.8), (0, 0.2)]
    rows = [
        [f"`{test}`", *(against(own[own["bootstrap"].between(*b, "left")]) for b in bands)]
        for test, own in powers.groupby("test", sort=False)
    ]
    return table(
        ["Power at n = 2,000, by the bootstrap", "80% or more", "20% to 80%", "Little or none"],
        rows,
    )


def _rate_parts():
    rates = all_rates()
    return [
        "## Size and power",
        _ABOUT_RATES,
        _size_summary(rates.query("is_null and n in (500, 2000)")),
        _power_summary(rates.query("not is_null and n == 2000")),
    ]


def _note_parts():
    found, rows = _read("notes"), []
    is_noise = found["model"] == WHITE_NOISE
    for test, own in found[~is_noise | (found["question"] != "unit_root")].groupby(
        "test", sort=False
    ):
        worst = [own.loc[own[share].idxmax()] for share in ("rejected", "silent")]
        cells = [
            f"{r[share]:.1%} ({r['model']}, n = {r['n']:,})"
            for r, share in zip(worst, ("rejected", "silent"), strict=True)
        ]
        rows.append(
            [
                f"`{test}`",
                *cells,
                f"{found.loc[is_noise & (found['test'] == test), 'noted'].max():.1%}",
            ]
        )
    header = ["Test", "Most rejected", "Most rejected with no note", "White noise with the note"]
    return [
        "## Notes on false rejections",
        _ABOUT_NOTES.format(found["replications"].min()),
        table(header, rows),
    ]


def _estimator_parts():
    found, rows = _read("estimators"), []
    for estimator, own in found.groupby("estimator"):
        pure, cells = own[own["model"].isin(PURE)], own.set_index(["n", "model"])
        spans = 100 * pure.groupby("n")["covers"].agg(["min", "max"])
        mixed = [cells.loc[500, model] for model in ("arma ar=0.5", "mean_plus_noise")]
        rows.append(
            [
                f"`{estimator}`",
                *("{:.1f} to {:.1f}".format(*spans.loc[n]) for n in (500, 2000)),
                f"{100 * pure['noted'].mean():.0f}",
                *(
                    f"{c.bias:+.2f}, {100 * c.covers:.0f}, {100 * c.covers_or_noted:.0f}"
                    for c in mixed
                ),
            ]
        )
    header = ["Estimator", "n = 500", "n = 2,000", "Needless notes", "AR(0.5)", "Random shifts"]
    about = _ABOUT_ESTIMATORS.format(found["replications"].min())
    return ["## Estimators", about, table(header, rows)]


def _break_parts():
    found, shares = _read("breaks"), ["any", "any_by_bic", "right", "covers"]
    rows = [
        [
            model,
            *(
                " / ".join(f"{100 * v:.0f}" for v in own.sort_values("n")[k].dropna())
                for k in shares
            ),
        ]
        for model, own in found.groupby("model", sort=False)
    ]
    header = ["n = 100 / 500", "Finds a break", "BIC does", "Right count", "Interval covers"]
    return (
        "## Counting breaks",
        _ABOUT_BREAKS.format(found["replications"].min()),
        table(header, rows),
    )


def _interval_parts():
    found = all_intervals()
    cells = found.melt(["model", "n", "inside"], COVERED, "what")
    parts = [
        "## Means, trends and forecasts",
        _ABOUT_INTERVALS.format(
            *found["replications"].agg(["max", "min"]),
            "; ".join(found.query("not inside")["model"].unique()),
        ),
    ]
    for name, own in ("Inside", cells[cells["inside"]]), ("Outside", cells[~cells["inside"]]):
        low, high = own.query("value < 0.92"), own.query("value > 0.98")
        named = "; ".join(
            f"{c.what} on {c.model} at n = {c.n:,} ({c.value:.1%})" for c in low.itertuples()
        )
        parts.append(
            f"{name} the family, {len(own) - len(low) - len(high)} of {len(own)} figures are from 92% to 98%, {len(high)} are above, and {len(low)} below{named and ': '}{named}."
        )
    hard = _read("regressions")
    return [
        *parts,
        "Two kinds of noise need more than an ARFIMA model: a sum of flicker noise (d = 1/2) and white noise, as in GPS positions, and noise whose variance follows a regressor. "
        f"These are the coverages of `regress` there, from {hard['replications'].min()} series of {hard['n'].min():,} values.",
        table(["The 95% interval of", "Covers"], [[r.model, f"{r.covers:.1%}"] for r in hard.itertuples()]),
    ]  # fmt: skip


def _change_point_parts():
    found = _read("change_points")
    means = found.groupby("method", sort=False)[["f1", "cover"]].mean()
    names = {shift: f'`find_breaks(x, shift="{shift}")`' for shift in ("level", "trend", "both")}
    rows = [[names.get(name, name), *(f"{v:.3f}" for v in row)] for name, row in means.iterrows()]
    about = _ABOUT_CHANGE_POINTS.format(found["series"].nunique())
    return "## Breaks that people marked", about, table(["Method", "F1", "Cover"], rows)


def calibration_page():
    return page(
        "Error rates of the tests",
        "calibration",
        _ABOUT,
        *_rate_parts(),
        *_note_parts(),
        *_estimator_parts(),
        *_break_parts(),
        *_change_point_parts(),
        *_interval_parts(),
    )
