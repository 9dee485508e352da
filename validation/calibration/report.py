"""The page of the manual with the measured error rates."""

from pathlib import Path

import numpy as np
import pandas as pd

from pylmtest.catalogue import QUESTIONS
from validation.calibration.size_and_power import ALTERNATIVES, NULLS, RESAMPLES
from validation.pages import page, table

RESULTS = Path(__file__).with_name("results")
_ABOUT_RATES = f"""
Rejections in percent at a nominal 5%, as **asymptotic / bootstrap**, with default options and {RESAMPLES} resamples. Rows marked
"power" are alternatives, and the rest obey the null. At n = 500 and 2,000, a bootstrap size outside the target of 2% to 8% is in bold, before
rounding. A size of 5% from 1,000 replications has a standard error of 0.7 points. The other two lengths have fewer replications.
"""


def _read(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def _cell(row, is_null):
    text = f"{100 * row.bootstrap:.0f}"
    outside = is_null and row.n in (500, 2000) and not 0.02 <= row.bootstrap <= 0.08
    return f"{100 * row.asymptotic:.0f} / " + (f"**{text}**" if outside else text)


def _rate_parts():
    everything = pd.concat(map(_read, NULLS))
    is_null = np.array([row.model in NULLS[row.question] for row in everything.itertuples()])
    sizes = everything[is_null & everything["n"].isin([500, 2000])]
    high, low = sizes[sizes["bootstrap"] > 0.08], sizes[sizes["bootstrap"] < 0.02]
    clear = high[high["bootstrap"] > 0.05 + 3 * np.sqrt(0.05 * 0.95 / high["replications"])]
    named = "; ".join(
        f"`{r.test}` on {r.model} at n = {r.n:,} ({r.bootstrap:.0%})" for r in clear.itertuples()
    )
    best = (
        everything[~is_null & (everything["n"] == 2000)]
        .groupby(["question", "model"], sort=False)["bootstrap"]
        .max()
    )
    weak = "; ".join(
        f"{question.replace('_', ' ')} tests against {model} ({power:.0%})"
        for (question, model), power in best.items()
        if power < 0.8
    )
    parts = [
        "## Size and power",
        f"Of the {len(sizes)} bootstrap sizes at n = 500 and 2,000, {len(sizes) - len(high) - len(low)} are within 2% to 8%, {len(high)} above and "
        f"{len(low)} below; of the asymptotic ones, {(sizes['asymptotic'] > 0.08).sum()} are above. More than three standard errors above 5%: {named or 'none'}.",
        f"At n = 2,000 the best bootstrap test of each group has at least 80% power against each alternative below, except: {weak or 'no exception'}.",
        _ABOUT_RATES,
    ]
    for question, rates in everything.groupby("question", sort=False):
        parts.append(f"### {QUESTIONS[question]}")
        for n, group in rates.groupby("n"):
            rows = [
                [
                    model + " (power)" * (model in ALTERNATIVES[question]),
                    *(_cell(row, model in NULLS[question]) for row in cells.itertuples()),
                ]
                for model, cells in group.groupby("model", sort=False)
            ]
            names = [f"`{name}`" for name in group["test"].unique()]
            parts.append(
                table([f"n = {n:,}; {group['replications'].iloc[0]} replications", *names], rows)
            )
    return parts


def _estimator_parts():
    results = _read("estimators")
    rows = [
        [model, *(f"{row.bias:+.2f} / {100 * row.coverage:.0f}" for row in cells.itertuples())]
        for model, cells in results.groupby("model", sort=False)
    ]
    about = f"**Bias of d / coverage of the 95% interval** in percent, at n = 2,000, from {results['replications'].iloc[0]} replications. For mean_plus_noise the true d is that of the noise, 0."
    return [
        "## Estimators",
        about,
        table(["Model", *(f"`{name}`" for name in results["test"].unique())], rows),
    ]


def calibration_page():
    about = "Models are named by their function in `pylmtest.simulate` and its options. [The verdict's error rates](verdict-rates.md) are apart."
    return page(
        "Error rates of the tests", "calibration", about, *_rate_parts(), *_estimator_parts()
    )
