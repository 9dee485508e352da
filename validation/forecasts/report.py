"""The page of the manual that compares forecasts."""

from pathlib import Path

import pandas as pd

from validation.pages import page, table

RESULTS = Path(__file__).with_name("results.csv")
HORIZON, ORIGINS, LONGEST = 12, 6, 1000
_ABOUT = f"""
`forecast` against R's `forecast::arfima`, both with their defaults, on [the public series](public-series.md), which that page credits. Each is cut to its last {LONGEST:,} values, and forecast 1 to {HORIZON} steps ahead from {ORIGINS} origins,
spread from 60% of its length to its end. The error is the root mean square over all of those. A ratio below 1 means that ours is smaller. R's function knows no seasons, so the ratio is also given with ours turned off.
"""
_SUMMARY = """
**Over {count} series the mean ratio is {ratio[mean]:.2f}, and the median {ratio[median]:.2f}.** Ours is smaller on {wins}, and larger on {losses}. With no seasons, the mean is {plain[mean]:.2f} and the median {plain[median]:.2f}.
Our 95% intervals hold {ours:.0%} of the values, and R's {r:.0%}. R refuses gaps, so these are left out: {gappy}. An origin at which R stops with an error is left out for both.
"""


def forecasts_page():
    found = pd.read_csv(RESULTS).eval("ratio = ours_error / r_error\nplain = plain_error / r_error")
    gappy, found = found.loc[found["origins"].isna(), "series"], found.dropna().sort_values("ratio")
    summary = _SUMMARY.format(
        **found[["ratio", "plain"]].agg(["mean", "median"]),
        count=len(found),
        wins=(found["ratio"] < 1).sum(),
        losses=(found["ratio"] > 1).sum(),
        ours=found["ours_covers"].mean(),
        r=found["r_covers"].mean(),
        gappy="; ".join(gappy),
    )
    rows = [
        [
            r.series,
            r.n,
            int(r.origins),
            f"{r.ratio:.2f}",
            f"{r.plain:.2f}",
            f"{r.ours_covers:.0%}",
            f"{r.r_covers:.0%}",
        ]
        for r in found.itertuples()
    ]
    header = ["Series", "n", "Origins", "Ratio", "With no seasons", "Ours cover", "R's cover"]
    return page("Forecast errors", "forecasts", _ABOUT, summary, table(header, rows))
