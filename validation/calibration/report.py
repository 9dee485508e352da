"""The page of the manual with the measured error rates."""

from pathlib import Path

import pandas as pd

from validation.calibration.intervals import INSIDE
from validation.calibration.notes import PURE, WHITE_NOISE
from validation.calibration.size_and_power import NULLS, RESAMPLES, STUDIES
from validation.pages import listed, page, table
from validation.several_series.report import several_series_section

RESULTS = Path(__file__).with_name("results")
_SIZE_BAND, _COVERAGE_BAND = (0.02, 0.08), (0.92, 0.98)
_WEAK = 0.2  # Power below this is of little use.
_INTRODUCTION = """
A test at the 5% level should reject a true null hypothesis in 5% of series, and a 95% interval should contain the true value in 95%.
We simulated series whose nature is known, and counted how often that holds for the package's tests, estimators and intervals.
The verdict of `diagnose` has [its own page](verdict-rates.md).

The main finding is that the default p-values, which come from each test's limit distribution, can reject far too often when a series has strong short-run autocorrelation.
Bootstrap p-values, which come from simulating a model fitted to the series, nearly always keep close to 5%. Likewise, most intervals for the memory parameter d are accurate for
pure long memory, but miss when short-run autocorrelation or shifts in the mean are present. A result usually carries a note when it is at risk.

The simulated models are named by their function in [`pylmtest.simulate`](../guide/simulation.md), followed by its options. The length of a series is n.

| Name | Model |
| --- | --- |
| arma | Short memory. `ar` and `ma` are its coefficients, so "arma ar=0" is white noise. |
| arfima | Long memory with parameter `d`, and any ARMA terms. With d = 0 it has short memory. |
| fgn | Fractional Gaussian noise, which has long memory with d = `hurst` - 1/2. |
| integrated | A unit root: a random walk, whose steps may have ARMA terms. |
| mean_break | White noise whose mean shifts by one standard deviation, half way through. |
| mean_plus_noise | White noise around a mean that jumps at random times, with probability `p` at each step. |
| markov_switching | Noise around a mean that switches between two values. |

The innovations, or random shocks, are Gaussian unless `innovations` makes them heavy-tailed (t5), skewed (exponential) or of changing variance (garch).
The full results are in the CSV files of `validation/calibration/results`.
"""
_SIZES = """
A test's *size* is the share of series in which it rejects a null hypothesis that is true. We measured it at the 5% level, with {resamples} bootstrap resamples. The options are the defaults, except where one follows the test's name.
The null models are ARMA processes with coefficients from -0.5 to 0.9 and each kind of innovation, and also long memory or a unit root where the test's null hypothesis allows it.

![Each test's share of false rejections, by its limit distribution and by the bootstrap, with a mark for each null model](calibration-sizes.png)

Each mark in the figure is one null model at n = 500 or 2,000, and should lie in the shaded band from 2% to 8%. A mark rests on 1,000 series, which gives a standard error of 0.7 percentage points.
At n = 2,000, the tests that `diagnose` does not run have 300 series. For the tests that it does run, the files also have n = 250 and 10,000.

With the limit distribution, {asymptotic} of the {count} sizes are above 8%, and the worst is {worst:.0%}, for `{worst_test}`. With the bootstrap, {within} are in the band, {low} are below it, and {high} are above it{colon}

{named}
"""
_POWER = """
A test's *power* is the share of series in which it rejects a null hypothesis that is false. The table has a row for each test, and sorts the alternatives that we tried by the power of the bootstrap test at n = 2,000.
"d from 0 to 0.4" is a series whose memory changes half way through.

The last column matters most, because a failure to reject says almost nothing against the alternatives in it. It has an entry for {weak}.
"""
_NOTES = """
When a default p-value is at risk of rejecting falsely, the result carries [a note](../methods/p-values.md) that recommends the bootstrap. This study asks whether the note appears when it is needed.
It uses the null models above, and adds "arma ar=-0.2" for the stationarity tests and "integrated ma=-0.6" for the unit-root tests. Each model has {count:,} series at each of four lengths from 250 to 10,000.

For each test, the second column gives the highest rate of false rejection at the 5% level, with the model and length at which it occurred. The third gives the highest rate of false rejections that came with no note.
The last gives the highest share of white-noise series that got the note, which they do not need.

Among the tests in this table, false rejections are as frequent as {rejected:.0%}, for `{worst}`, but those without a note never exceed {silent:.1%}. So the note catches nearly all the excess, and a rejection that carries it should be checked with the bootstrap.
"""
_PURE = """
An interval's *coverage* is the share of series in which it contains the true value. The first table gives the coverage of each estimator's 95% interval for d, in percent, under the best conditions:
ARFIMA series with no ARMA terms. Each range runs over d = {values}. Each value of d has {count:,} series, which gives a standard error of 0.5 points near 95.
The last column is the percentage of these series whose result had a note that the interval may miss, which is here mostly a false alarm.

Coverage falls below 92% only for {poor}, whose result always has that note. An estimate cannot leave its search range, so near an end of that range its interval covers too often.
"""
_MIXED = """
The second table shows what happens when the true d is 0, but the series has something that resembles long memory. One model is an AR(1) process with coefficient 0.5, and the other is white noise with random shifts in its mean (mean_plus_noise). Both have n = 500.
Each cell gives the bias of the estimate of d, then the coverage, and in brackets the share of series in which the interval either covers or has a note.

Most estimators mistake both for long memory. Under the AR(1) model, the bias is as large as {bias:+.2f} and the coverage as low as {covers:.0%}, but at least {warned:.0%} of results cover or have a note.
Random shifts more often go unnoticed: there, that share falls to {shifted:.0%}.
"""
_BREAKS = """
Long memory makes a series wander, and the usual methods mistake that for breaks in the mean. We ran `find_breaks` with its defaults on {count} series of each model and length.
For comparison, we also chose the number of breaks in the usual way, by the Bayesian information criterion (BIC) from least-squares dates. Each cell has two percentages, for n = 100 and then n = 500.

The models in the first table have no break, so every break that is found is false. `find_breaks` reports one in at most {ours:.0%} of series, and BIC in up to {bic:.0%}.
"""
_SHIFTS = """
The models in the second table do have breaks: one shift half way through, or a shift up and back down at the thirds. Their sizes are in standard deviations of the innovations.
The last two columns show how often `find_breaks` gets the number of breaks right, and how often its 95% interval for a date then contains the true date.

The price of few false breaks is that real ones are missed in short series. At n = 100, `find_breaks` finds a break in as few as {short:.0%} of series, while BIC nearly always does. At n = 500 it finds one in at least {long:.0%}.
"""
_CHANGE_POINTS = """
In the Turing Change Point Dataset (van den Burg and Williams 2020), five people marked the changes that they saw in each of a set of series. We scored `find_breaks` on the {count} univariate series that are distributed with it.
The *F1 score* rewards dates within 5 observations of theirs, and the *cover* rewards segments that overlap with theirs. Both run from 0 to 1, and higher is better.

Each row gives one method's mean scores. The baselines are to report no breaks at all, and binary segmentation, which is the usual search for shifts in the mean of the standardised series.
The F1 score of `find_breaks` differs from that of binary segmentation by {level:+.3f} with the default `shift="level"`, and by {both:+.3f} with `shift="both"`, so it has no clear advantage here.
People often mark the turns of a trend or of a random walk, which only `shift="both"` and `shift="trend"` look for. These series were in view while the search for jumps was designed, so the scores flatter it a little.
"""
_INTERVALS = """
We measured the coverage of the 95% intervals of `regress` and `forecast`, with their defaults, at n = 250 and 1,000. An infinite interval for the mean counts as a miss.

One group of models is of the kind that these functions fit: ARFIMA with d from 0 to 0.4, some with ARMA terms or heavy tails. Each has {inside} series, which gives a standard error of 1.1 points.
The other group is outside that family, or at its edge, and has {outside} series each. Its models are {models}.

![The coverage of each kind of interval, with a mark for each model and length](calibration-intervals.png)

Each mark is one model at one length, and should lie in the shaded band from 92% to 98%. The first five rows are our default intervals. The last two are other intervals for the mean, for comparison.
The memory and autocorrelation consistent (MAC) interval of `regress(method="mac")` covers as little as {mac:.0%}, and the usual Newey-West interval, which assumes short memory, as little as {newey_west:.0%}.

{counts} The table lists every default interval that falls below the band. The worst is that for the {worst.what} of "{worst.model}" at n = {worst.n:,}.
"""
_HARD = """
Two kinds of noise in a regression need more than an ARFIMA model. One is flicker noise (d = 1/2) plus white noise, as in GPS positions. The other is noise whose standard deviation is proportional to a regressor.
Each row below gives the coverage of the 95% interval of `regress` for one such coefficient, from {count} series of {n:,} values. All are within {gap:.1f} points of 95%.
"""
INTERVAL_NAMES = {
    "mean": "mean",
    "slope": "slope of a trend",
    "step 1": "forecast 1 step ahead",
    "step 20": "forecast 20 steps ahead",
    "steps": "forecasts, all 20 steps",
}


def _read(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def all_rates():
    rates = pd.concat(map(_read, STUDIES), ignore_index=True)
    return rates.assign(is_null=[row.model in NULLS[row.question] for row in rates.itertuples()])


def all_intervals():
    return _read("intervals").assign(inside=lambda found: found["model"].isin(INSIDE))


def _size_summary(sizes):
    high = sizes[sizes["bootstrap"] > _SIZE_BAND[1]]
    low = sizes[sizes["bootstrap"] < _SIZE_BAND[0]]
    return _SIZES.format(
        resamples=RESAMPLES,
        count=len(sizes),
        asymptotic=(sizes["asymptotic"] > _SIZE_BAND[1]).sum(),
        worst=sizes["asymptotic"].max(),
        worst_test=sizes.loc[sizes["asymptotic"].idxmax(), "test"],
        within=len(sizes) - len(high) - len(low),
        low=len(low),
        high=len(high),
        colon=":" if len(high) else ".",
        named="\n".join(
            f'- `{r.test}` on "{r.model}" at n = {r.n:,}, with {r.bootstrap:.1%}.'
            for r in high.itertuples()
        ),
    )


def _power_table(powers):
    def against(rows):
        return "<br>".join(f"{r.model} ({r.bootstrap:.0%})" for r in rows.itertuples())

    bands = [(0.8, 2), (_WEAK, 0.8), (0, _WEAK)]
    rows = [
        [f"`{test}`", *(against(own[own["bootstrap"].between(*b, "left")]) for b in bands)]
        for test, own in powers.groupby("test", sort=False)
    ]
    return table(["Test", "Power of 80% or more", "20% to 80%", "Below 20%"], rows)


def _rate_parts():
    rates = all_rates()
    powers = rates.query("not is_null and n == 2000")
    weak = powers.loc[powers["bootstrap"] < _WEAK, "test"].unique()
    return [
        "## Size and power",
        _size_summary(rates.query("is_null and n in (500, 2000)")),
        _POWER.format(weak=listed(f"`{test}`" for test in weak)),
        _power_table(powers),
    ]


def _note_parts():
    found, rows = _read("notes"), []
    is_noise = found["model"] == WHITE_NOISE
    nulls = found[~is_noise | (found["question"] != "unit_root")]
    for test, own in nulls.groupby("test", sort=False):
        worst = {share: own.loc[own[share].idxmax()] for share in ("rejected", "silent")}
        cells = [f"{r[share]:.1%}<br>{r['model']}, n = {r['n']:,}" for share, r in worst.items()]
        needless = found.loc[is_noise & (found["test"] == test), "noted"].max()
        rows.append([f"`{test}`", *cells, f"{needless:.1%}"])
    about = _NOTES.format(
        count=found["replications"].min(),
        rejected=nulls["rejected"].max(),
        worst=nulls.loc[nulls["rejected"].idxmax(), "test"],
        silent=nulls["silent"].max(),
    )
    header = ["Test", "Most false rejections", "Most with no note", "Needless notes"]
    return ["## Notes on false rejections", about, table(header, rows)]


def _pure_parts(pure):
    rows = []
    for estimator, own in pure.groupby("estimator"):
        spans = 100 * own.groupby("n")["covers"].agg(["min", "max"])
        cells = ("{:.1f} to {:.1f}".format(*spans.loc[n]) for n in (500, 2000))
        rows.append([f"`{estimator}`", *cells, f"{100 * own['noted'].mean():.0f}"])
    poor = pure.loc[pure["covers"] < _COVERAGE_BAND[0], "estimator"].unique()
    about = _PURE.format(
        values=listed(map(str, PURE.values())),
        count=pure["replications"].min(),
        poor=listed(f"`{name}`" for name in poor),
    )
    return about, table(["Estimator", "Coverage, n = 500", "Coverage, n = 2,000", "Notes"], rows)


def _mixed_parts(found):
    ar, shifts = (
        found[found["model"] == model].set_index("estimator").sort_index()
        for model in ("arma ar=0.5", "mean_plus_noise")
    )

    def cell(row):
        return f"{row['bias']:+.2f}, {row['covers']:.0%} ({row['covers_or_noted']:.0%})"

    rows = [[f"`{name}`", cell(ar.loc[name]), cell(shifts.loc[name])] for name in ar.index]
    about = _MIXED.format(
        bias=ar["bias"].max(),
        covers=ar["covers"].min(),
        warned=ar["covers_or_noted"].min(),
        shifted=shifts["covers_or_noted"].min(),
    )
    return about, table(["Estimator", "AR(1)", "Random shifts"], rows)


def _estimator_parts():
    found = _read("estimators")
    pure = found[found["model"].isin(PURE)]
    return ["## Estimators", *_pure_parts(pure), *_mixed_parts(found.query("n == 500"))]


def _break_parts():
    found = _read("breaks")
    has_breaks = found["covers"].notna().groupby(found["model"]).transform("any")
    without, shifted = found[~has_breaks], found[has_breaks]

    def shares(rows, columns):
        cells = [
            [model, *(" / ".join(f"{100 * v:.0f}" for v in own.sort_values("n")[k]) for k in columns)]
            for model, own in rows.groupby("model", sort=False)
        ]  # fmt: skip
        return table(["Model", *columns.values()], cells)

    finds = {"any": "`find_breaks` finds a break", "any_by_bic": "BIC finds a break"}
    least = shifted.groupby("n")["any"].min()
    return [
        "## Counting breaks",
        _BREAKS.format(
            count=found["replications"].min(),
            ours=without["any"].max(),
            bic=without["any_by_bic"].max(),
        ),
        shares(without, finds),
        _SHIFTS.format(short=least[100], long=least[500]),
        shares(shifted, finds | {"right": "Right number", "covers": "Date covered"}),
    ]


def _change_point_parts():
    found = _read("change_points")
    means = found.groupby("method", sort=False)[["f1", "cover"]].mean()
    names = {shift: f'`find_breaks(x, shift="{shift}")`' for shift in ("level", "trend", "both")}
    rows = [[names.get(name, name), *(f"{v:.3f}" for v in row)] for name, row in means.iterrows()]
    gains = means["f1"].round(3) - round(means.loc["binary segmentation", "f1"], 3)
    return [
        "## Breaks that people marked",
        _CHANGE_POINTS.format(count=found["series"].nunique(), **gains[["level", "both"]]),
        table(["Method", "F1 score", "Cover"], rows),
        "To repeat this comparison, run `python -m validation.change_points FOLDER` on a copy of the data set.",
    ]


def _interval_parts():
    found, hard = all_intervals(), _read("regressions")
    cells = found.rename(columns=INTERVAL_NAMES).melt(
        ["model", "n", "inside"], [*INTERVAL_NAMES.values()], "what"
    )
    low = cells[cells["value"] < _COVERAGE_BAND[0]].sort_values("value")
    counts = [
        f"{name} the family, {own.between(*_COVERAGE_BAND).sum()} of our {len(own)} marks are in the band, and {(own > _COVERAGE_BAND[1]).sum()} are above it."
        for name, inside in (("Inside", True), ("Outside", False))
        for own in [cells.loc[cells["inside"] == inside, "value"]]
    ]
    about = _INTERVALS.format(
        inside=found["replications"].max(),
        outside=found["replications"].min(),
        models=listed(f'"{model}"' for model in found.query("not inside")["model"].unique()),
        mac=found["mean by MAC"].min(),
        newey_west=found["mean by Newey-West"].min(),
        counts=" ".join(counts),
        worst=next(low.itertuples()),
    )
    misses = [[c.what, c.model, f"{c.n:,}", f"{c.value:.1%}"] for c in low.itertuples()]
    gap = 100 * (hard["covers"] - 0.95).abs().max()
    return [
        "## Means, trends and forecasts",
        about,
        table(["Interval", "Model", "n", "Coverage"], misses),
        _HARD.format(count=hard["replications"].min(), n=hard["n"].min(), gap=gap),
        table(["Coefficient of", "Coverage"], [[r.model, f"{r.covers:.1%}"] for r in hard.itertuples()]),
    ]  # fmt: skip


def calibration_page():
    return page(
        "Error rates of the tests and intervals",
        "calibration",
        _INTRODUCTION,
        *_rate_parts(),
        *_note_parts(),
        *_estimator_parts(),
        *_break_parts(),
        *_change_point_parts(),
        *_interval_parts(),
        several_series_section(),
    )
