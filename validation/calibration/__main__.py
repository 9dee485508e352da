"""Measure the size and power of the tests, and write the page about them.

``python -m validation.calibration [--jobs N] [PART ...]``, where a part is ``estimators``,
``notes``, ``memory``, ``stationarity``, ``unit_root`` or ``spurious``. By default, all.
"""

import argparse
import warnings

import joblib
import pandas as pd

import pylmtest as lm
from validation import pages
from validation.calibration import notes, size_and_power
from validation.calibration.report import RESULTS, calibration_page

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


def _note_tasks():
    return [
        (notes.rejections, question, model, n, 2000, SEED)
        for n in SIZES
        for question, models in notes.MODELS.items()
        for model in models
    ]


def _coverage_tasks():
    models = notes.PURE | notes.MIXED
    return [(notes.coverage, model, n, 2000, SEED) for n in (500, 2000) for model in models]


def _quietly(function, *arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        return function(*arguments)


def main():
    plans = {"estimators": _coverage_tasks(), "notes": _note_tasks()}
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
