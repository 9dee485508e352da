"""Measure the size and power of the tests, and write the page about them.

``python -m validation.calibration [--jobs N] [PART ...]``, where a part is ``estimators``,
``memory``, ``stationarity``, ``unit_root`` or ``spurious``. By default, all.
"""

import argparse
import warnings

import joblib
import pandas as pd

import pylmtest as lm
from validation import pages
from validation.calibration import size_and_power
from validation.calibration.report import RESULTS, calibration_page
from validation.papers.designs import model_of

SEED = 2026
SIZES = (250, 500, 2000, 10_000)


def _rate_tasks(question):
    # The targets are at n = 500 and 2,000, so those get most of the time.
    replications = (300, 1000, 1000, 100)
    models = size_and_power.NULLS[question] + size_and_power.ALTERNATIVES[question]
    return [
        (size_and_power.rates, question, model, n, count, SEED)
        for n, count in zip(SIZES, replications, strict=True)
        for model in models
    ]


def _estimators():
    models = {
        name: model_of(name)
        for name in ("arma", "arma ar=0.5", "arfima d=0.3", "arfima d=0.45", "mean_plus_noise")
    }
    estimators = [lm.two_step_whittle, lm.robust_whittle, lm.gph, lm.sperio, lm.hurst_rs]
    return lm.monte_carlo(
        models,
        2000,
        estimators,
        500,
        true_d={"mean_plus_noise": 0},
        rng=SEED,
        n_jobs=1,
        progress=False,
    ).to_dict("records")


def _quietly(function, *arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        return function(*arguments)


def main():
    plans = {"estimators": [(_estimators,)]}
    plans |= {question: _rate_tasks(question) for question in size_and_power.NULLS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*plans])
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    RESULTS.mkdir(exist_ok=True)
    for part in arguments.parts:
        found = joblib.Parallel(arguments.jobs)(
            joblib.delayed(_quietly)(*task) for task in plans[part]
        )
        table = pd.DataFrame([row for rows in found for row in rows])
        table.to_csv(RESULTS / f"{part}.csv", index=False, float_format="%.4f")
        print(f"Measured {part}", flush=True)
    pages.write("calibration.md", calibration_page())


if __name__ == "__main__":
    main()
