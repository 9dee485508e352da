"""The page of the manual with the measured error rates."""

from pathlib import Path

import pandas as pd

from pylmtest.procedures.questions import QUESTIONS
from validation.calibration.intervals import INSIDE
from validation.calibration.notes import MIXED, PURE, WHITE_NOISE
from validation.calibration.size_and_power import ALTERNATIVES, NULLS, RESAMPLES, STUDIES
from validation.pages import page, table

RESULTS = Path(__file__).with_name("results")
_TITLES = QUESTIONS | {
    "unit_root_others": "A unit root, by DF-GLS and Zivot-Andrews?",
    "value": "Is d zero?",
    "mean_break": "A break in the mean?",
    "persistence_break": "A change in persistence?",
}
_ABOUT_INTERVALS = """
How often the 95% intervals of `regress` and `forecast` cover, in percent, with their defaults. "Steps" is over all horizons from 1 to 20. Each row has {} series, so a standard error of 1.1 points; bold is outside 92 to 98.
Rows marked "outside" are not in the fitted family, and have {}. An infinite interval for the mean counts as a miss.
"""
_ABOUT_BREAKS = """
What `find_breaks` does with its defaults, in percent of {} series a cell, beside the count that BIC would choose from the same dates. Shifts are in standard deviations of the
innovations: one at the middle, or up and down again at the thirds. The last column is how often a 95% interval holds the true date, when the count is right.
"""
_ABOUT_RATES = f"""
Rejections in percent at a nominal 5%, as **asymptotic / bootstrap**, with default options and {RESAMPLES} resamples. Rows marked
"power" are alternatives, and the rest obey the null. At n = 500 and 2,000, a bootstrap size outside the target of 2% to 8% is in bold, before
rounding. A size of 5% from 1,000 replications has a standard error of 0.7 points. Each table's corner has its number.
"""
_ABOUT_NOTES = """
A default p-value can reject a true null far too often. It then carries [a note](bootstrap.md#when-a-default-p-value-needs-it) that names the bootstrap. These are each test's worst
cells at a nominal 5%, over four lengths from 250 to 10,000, with {:,} series a cell. The nulls are those under [Size and power](#size-and-power), with arma ar=-0.2 for the
stationarity tests and integrated ma=-0.6 for the unit-root tests.
"""
_ABOUT_ESTIMATORS = """
How often the 95% interval covers d, in percent, from {:,} series a cell, so with a standard error of 0.5 points near 95. Bold is outside 93 to 97. An estimate cannot pass the end of its search range, so
near one its interval covers too often. The last three models have short-run dynamics or level shifts, and their cells give **the bias of d, the coverage, and the share that covers or has a note**.
For mean_plus_noise the true d is that of the noise, 0. "Needless notes" is the share of the ARFIMA(0, d, 0) series with such a note; `hurst_rs` always has one.
"""


def _read(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def _cell(row):
    text = f"{100 * row.bootstrap:.0f}"
    outside = row.is_null and row.n in (500, 2000) and not 0.02 <= row.bootstrap <= 0.08
    return f"{100 * row.asymptotic:.0f} / " + (f"**{text}**" if outside else text)


def _by_key(rows, down, across, cell):
    """Lay out a table in which each cell is looked up by its row's and its column's names."""
    found = {(getattr(row, down), getattr(row, across)): row for row in rows.itertuples()}
    columns = [*rows[across].unique()]
    return columns, {a: [cell(found[a, b]) for b in columns] for a in rows[down].unique()}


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
    rates = pd.concat([_read(s).assign(study=s) for s in STUDIES], ignore_index=True)
    rates["is_null"] = [row.model in NULLS[row.question] for row in rates.itertuples()]
    parts = [
        "## Size and power",
        _size_summary(rates.query("is_null and n in (500, 2000)")),
        _power_summary(rates.query("not is_null and n == 2000")),
        _ABOUT_RATES,
    ]
    for study, own in rates.groupby("study", sort=False):
        question = STUDIES[study][0]
        parts.append(f"### {_TITLES[study]}")
        for n, group in own.groupby("n"):
            tests, cells = _by_key(group, "model", "test", _cell)
            rows = [
                [m + " (power)" * (m in ALTERNATIVES[question]), *row] for m, row in cells.items()
            ]
            corner = f"n = {n:,}; {group['replications'].iloc[0]} replications"
            parts.append(table([corner, *(f"`{test}`" for test in tests)], rows))
    return parts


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
    def cell(row):
        text = f"{100 * row.covers:.1f}"
        if row.model not in PURE:
            return f"{row.bias:+.2f}, {100 * row.covers:.0f}, {100 * row.covers_or_noted:.0f}"
        return text if 0.93 <= row.covers <= 0.97 else f"**{text}**"

    found, rows = _read("estimators"), []
    for (estimator, n), own in found.groupby(["estimator", "n"]):
        models, cells = _by_key(
            own.set_index("model").loc[[*PURE, *MIXED]].reset_index(), "n", "model", cell
        )
        noted = own.loc[own["model"].isin(PURE), "noted"].mean()
        rows.append([f"`{estimator}`", f"{n:,}", *cells[n], f"{100 * noted:.0f}"])
    about = _ABOUT_ESTIMATORS.format(found["replications"].min())
    return ["## Estimators", about, table(["Estimator", "n", *models, "Needless notes"], rows)]


def _break_parts():
    found, shares = _read("breaks"), ["any", "any_by_bic", "right", "covers"]
    rows = [
        [r.model, r.n, *("" if pd.isna(v := getattr(r, k)) else f"{100 * v:.0f}" for k in shares)]
        for r in found.itertuples()
    ]
    header = ["Model", "n", "Finds a break", "BIC does", "Right count", "Interval covers"]
    return (
        "## Counting breaks",
        _ABOUT_BREAKS.format(found["replications"].min()),
        table(header, rows),
    )


def _interval_parts():
    def cell(row, name):
        text, is_ours = f"{100 * row[name]:.1f}", "by" not in name and row["model"] in INSIDE
        return f"**{text}**" if is_ours and not 0.92 <= row[name] <= 0.98 else text

    found = _read("intervals")
    shares = [*found.columns[3:]]
    rows = [
        [
            r["model"] + " (outside)" * (r["model"] not in INSIDE),
            f"{r['n']:,}",
            *(cell(r, k) for k in shares),
        ]
        for r in found.to_dict("records")
    ]
    about = _ABOUT_INTERVALS.format(found["replications"].max(), found["replications"].min())
    return "## Means, trends and forecasts", about, table(["Model", "n", *shares], rows)


def calibration_page():
    about = "Models are named by their function in `pylmtest.simulate` and its options. [The verdict's error rates](verdict-rates.md) are apart."
    return page(
        "Error rates of the tests",
        "calibration",
        about,
        *_note_parts(),
        *_estimator_parts(),
        *_break_parts(),
        *_interval_parts(),
        *_rate_parts(),
    )
