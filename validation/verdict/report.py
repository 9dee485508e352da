"""The manual's pages on how often the verdict is right."""

from pathlib import Path

import pandas as pd

from pylmtest.bayes.declaration import INCONCLUSIVE
from validation.pages import page, table
from validation.verdict.mixture import ANTI, FAMILIES, KINDS, LONG
from validation.verdict.public import PUBLIC
from validation.verdict.scoring import NULLS

RESULTS = Path(__file__).with_name("results")
HEADLINE = (250, 500, 2000)

_MIXTURE = """
The five kinds have equal shares, and every parameter is drawn at random (`validation/verdict/mixture.py`).

- **Short memory**: white noise, AR(1), MA(1), ARMA(1, 1) or AR(2), with roots of either sign up to 0.85. The other kinds have the same terms, with roots up to 0.5.
- **Antipersistent** and **long memory**: |d| from 0.2 to 0.45.
- **Spurious long memory**: one to five shifts, or a smooth trend. The level's standard deviation is 0.3 to 1.2 times the noise's.
- **Nonstationary**: a unit root, or d from 0.7 to 1.3.

Five in eight series have t3, t5, exponential or GARCH shocks, or a step in their variance. The mixture was fixed first; the priors and the rule were then settled
on other seeds than these. The priors resemble the mixture, so these figures flatter them: see the [other families](#other-families) and the [public series](public-series.md).

Figures are percentages, with default options. "Wrong" is any other verdict but "inconclusive". "Covers" is how often the 95% interval holds the d of the stochastic part.
A share from 1,000 series has a standard error of up to 1.6 points. All the counts are in the CSV files of `validation/verdict/results`.
"""
_VARIANTS = """
The same series, undated, as they are and with something added; `tests=False`. A season has a period of 4, 7, 12, 24, 52.18 or 365.25, and 0.5 to 2 times the size of the noise.
Gaps take 20% of the values: singly, in fives, or in runs of a twentieth of the series. "Bias" is the mean error of d in the antipersistent and long-memory series, where
a wrong or missing verdict mostly puts d at 0.
"""
_FAMILIES = """
With `tests=False`, and 50 series a cell, so a standard error of up to 7 points. For the papers' processes, which have their default options, spurious and nonstationary are both right,
but for the break and LARCH. Random shifts may not occur at all in a short series. Markov switching has autocorrelations that die out geometrically, and is often called short memory.
"""
_PUBLIC = """
Fifty series from R's packages, read when the study runs; each package's help page credits the source. What the literature allows is model-labelled: a check on common sense, not ground truth.
The list was fixed first, but was in view while the priors were settled. S is short memory, A antipersistent, L long memory, B breaks or a smooth trend (spurious long memory), and N nonstationary.
"""


def _read(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def _sums(rows, *keys):
    return rows.groupby([*keys], sort=False).sum(numeric_only=True)


def _percent(row, name, digits=0, of="series"):
    return f"{100 * row[name] / row[of]:.{digits}f}" if row[of] else ""


def headline():
    """Return right and wrong verdicts in percent, by length."""
    sums = _sums(_read("mixture"), "n")
    return {n: (_percent(sums.loc[n], "right"), _percent(sums.loc[n], "wrong")) for n in HEADLINE}


def headline_rows():
    return _read("mixture").query("n in @HEADLINE")


def stated_and_observed():
    sums = _sums(headline_rows(), "band").sort_index()
    return (
        sums["probability"] / sums["series"],
        sums["leader_right"] / sums["series"],
        sums["series"],
    )


def _mixture_parts():
    rows = _read("mixture")
    long = _sums(rows[rows["truth"] == LONG], "n")
    overall = [
        [f"{n:,}", f"{row['series']:,.0f}", *(_percent(row, name, 1) for name in ("right", "wrong", INCONCLUSIVE)),
         _percent(long.loc[n], "right"), _percent(row, "covers", 1), _percent(row, "has_period", 1)]
        for n, row in _sums(rows, "n").iterrows()
    ]  # fmt: skip
    stated, observed, _ = stated_and_observed()
    worst = (observed - stated).abs().idxmax()
    return [
        "## The mixture",
        _MIXTURE,
        table(["n", "Series", "Right", "Wrong", "Inconclusive", "Long memory right", "Covers", "Given a period"], overall),
        "![For each kind of series and each length, what diagnose and the usual recipe conclude](verdict-kinds.png)",
        "The usual recipe is ADF and KPSS, with their defaults at 5%, on the same series. It has no word for long memory or for breaks.",
        "## Are the probabilities honest?",
        "![The stated probability against the share of series for which the leading verdict was right](verdict-rates.png)",
        f"At n = 250, 500 and 2,000 together, in bands of 10 points. The largest gap is where {stated[worst]:.1%} was stated and {observed[worst]:.1%} observed.",
    ]  # fmt: skip


def _variant_parts():
    rows = _read("variants")
    memory = _sums(rows, "n", "study", "truth")

    def bias(n, study, kind):
        row = memory.loc[n, study, kind]
        return f"{row['d_error'] / row['series']:+.2f}"

    memory = memory.sort_index()
    cells = [
        [f"{n:,}", study, f"{row['series']:,.0f}", *(_percent(row, c, 1) for c in ("right", "wrong", "covers")),
         f"{bias(n, study, ANTI)}, {bias(n, study, LONG)}", _percent(row, "finds_period") if study == "seasons" else ""]
        for (n, study), row in _sums(rows, "n", "study").iterrows()
    ]  # fmt: skip
    header = ["n", "Added", "Series", "Right", "Wrong", "Covers", "Bias", "Period found"]
    return [
        "## Seasons and gaps",
        _VARIANTS,
        table(header, cells).replace("| plain |", "| nothing |"),
    ]


def _family_parts():
    sums, parts = _sums(_read("families"), "study", "n"), ["## Other families", _FAMILIES]

    def cells(row):
        return _percent(row, "right"), _percent(row, "wrong"), _percent(row, "covers", of="has_d")

    for group, families in FAMILIES.items():
        rows = [
            [name, *cells(sums.loc[name, 500]), *cells(sums.loc[name, 2000])] for name in families
        ]
        parts.append(
            table(
                [group, "n = 500: right", "wrong", "covers", "n = 2,000: right", "wrong", "covers"],
                rows,
            )
        )
    return parts


def _size_parts():
    sums = _sums(_read("sizes"), "study", "n")
    rates = pd.concat(
        sums.loc[null, question] / sums.loc[null, "series"]
        for null, (_, questions) in NULLS.items()
        for question in questions
    )
    return [
        "## The joint tests in long series",
        f"At 5%, the joint tests reject a true null in {rates.mean():.1%} of series, and in {rates.min():.0%} to {rates.max():.0%} by cell. A cell has 100 series of {' or '.join(NULLS)}, "
        "so a standard error of 2.2 points. The lengths are 5,000, 5,001 and 10,002, which is tested on means of 2 values.",
    ]


def rates_page():
    parts = (*_mixture_parts(), *_variant_parts(), *_family_parts(), *_size_parts())
    return page("Error rates of the verdict", "verdict", *parts)


def _public_rows():
    return _read("public").fillna("").set_index("title", drop=False)


def public_counts():
    """Return how many verdicts are allowed, inconclusive, and neither."""
    verdicts = _public_rows()["verdict"]
    allowed = sum(verdicts[public.title] in public.allowed for public in PUBLIC)
    open_ = int((verdicts == INCONCLUSIVE).sum())
    return allowed, open_, len(verdicts) - allowed - open_


def public_page():
    letters, rows = dict(zip(KINDS, "SALBN", strict=True)), []
    found = _public_rows()
    for public in PUBLIC:
        row = found.loc[public.title]
        verdict = f"inconclusive ({row.leading})" if row.verdict == INCONCLUSIVE else row.verdict
        is_wrong = row.verdict not in (*public.allowed, INCONCLUSIVE)
        d, low, high = (f"{round(value, 2) + 0.0:.2f}" for value in (row.d, row.low, row.high))
        rows.append(
            [row.title, f"{public.package}: `{public.expression}`", f"{row.n:,}", "".join(letters[v] for v in public.allowed),
             f"**{verdict}**" if is_wrong else verdict, f"{min(row.probability, 0.99):.2f}", row.model, f"{d} ({low}, {high})", row.periods, row.breaks]
        )  # fmt: skip
    summary = "None is refused. {} verdicts are allowed, {} are inconclusive, with the leading verdict in brackets, and {} not allowed, in bold."
    header = [
        "Series",
        "In R",
        "n",
        "Allowed",
        "Verdict",
        "Probability",
        "Leading model",
        "d (95%)",
        "Periods",
        "Breaks",
    ]
    return page(
        "Public series", "verdict", _PUBLIC, summary.format(*public_counts()), table(header, rows)
    )
