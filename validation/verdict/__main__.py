"""Measure the verdict's error rates, and write the pages about them.

``python -m validation.verdict [--jobs N] [PART ...]``, where a part is ``mixture``, ``variants``,
``families``, ``population``, ``volatility``, ``sizes``, ``public`` or ``pages``. By default, all.
``public`` needs the ``studies`` extra, and R with boot, forecast, MASS, strucchange, tseries and
waveslim.
"""

import argparse

import joblib
import pandas as pd

from validation import pages
from validation.verdict import figures, report, scoring
from validation.verdict.held_out import HELD_OUT
from validation.verdict.mixture import FAMILIES
from validation.verdict.population import CELLS, STRUCTURES
from validation.verdict.public import PUBLIC
from validation.verdict.real import REAL
from validation.verdict.volatility import PROCESSES, ROUTES

# The priors and the rule were settled on the seed "dev".
SEED = "score"


def _tasks():
    lengths = {64: 500, 125: 500, 250: 2000, 500: 1500, 2000: 1000}
    paired = {250: 1000, 500: 750, 2000: 400}
    return {
        "mixture": [
            (scoring.score_mixture, "plain", n, number, SEED, True)
            for n, count in lengths.items()
            for number in range(count)
        ],
        "variants": [
            (scoring.score_mixture, variant, n, number, SEED, False)
            for n, count in paired.items()
            for variant in ("plain", "seasons", "gaps")
            for number in range(count)
        ],
        "families": [
            (scoring.score_family, group, name, n, number, SEED)
            for group, families in FAMILIES.items()
            for name in families
            for n in (500, 2000)
            for number in range(50)
        ],
        "population": [
            (scoring.score_population, key, n, number, SEED)
            for keys, count in ((CELLS, 50), (STRUCTURES, 100), (HELD_OUT, 60))
            for key in keys
            for n in (300, 1000)
            for number in range(count)
        ],
        "volatility": [
            (scoring.score_volatility, name, n, number, SEED, route)
            for n, count in {1000: 60, 4000: 100}.items()
            for route in ROUTES
            for name in PROCESSES
            for number in range(count)
        ],
        "sizes": [
            (scoring.joint_rejections, null, n, number, SEED)
            for null in scoring.NULLS
            for n in (5000, 5001, 10_002)
            for number in range(100)
        ],
        "public": [(scoring.score_public, public) for public in (*PUBLIC, *REAL)],
        "pages": [],
    }


def _tally(rows):
    """Add up the series that share a study, a length, a truth and a band of probability."""
    keys = [key for key in ("study", "route", "n", "truth", "band") if key in rows]
    return rows.assign(series=1).groupby(keys, sort=False).sum().reset_index()


def main():
    tasks = _tasks()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*tasks])
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    report.RESULTS.mkdir(exist_ok=True)
    for part in arguments.parts:
        if part == "pages":
            pages.write("validation/verdict-rates.md", report.rates_page())
            pages.write("validation/public-series.md", report.public_page())
            figures.draw_calibration()
            figures.draw_kinds()
            continue
        jobs = (joblib.delayed(function)(*given) for function, *given in tasks[part])
        rows = pd.DataFrame(joblib.Parallel(arguments.jobs)(jobs))
        table = rows if part == "public" else _tally(rows)
        table.to_csv(report.RESULTS / f"{part}.csv", index=False, float_format="%.4f")
        print(f"Measured {part}", flush=True)


if __name__ == "__main__":
    main()
