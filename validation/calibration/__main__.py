"""Measure the size and power of the tests, and write the page about them.

``python -m validation.calibration [--jobs N] [PART ...]``, where a part is the name of a file in
``results``, such as ``estimators`` or ``unit_root``. By default, all.
"""

import argparse
import warnings

import joblib
import pandas as pd

import pylmtest as lm
from pylmtest.procedures.questions import QUESTIONS
from validation import pages
from validation.calibration import breaks, figures, intervals, notes, size_and_power
from validation.calibration.report import RESULTS, calibration_page

SEED = 2026
SIZES = (250, 500, 2000, 10_000)


def _rate_tasks(study):
    question = size_and_power.STUDIES[study][0]
    # The page shows n = 500 and 2,000, so those get most of the time.
    replications = (300, 1000, 1000, 100) if study in QUESTIONS else (0, 1000, 300, 0)
    return [
        (size_and_power.rates, study, model, n, count, SEED)
        for n, count in zip(SIZES, replications, strict=True)
        for model in size_and_power.NULLS[question] + size_and_power.ALTERNATIVES[question]
        if count
    ]


def _break_tasks():
    return [(breaks.counts, model, n, 300, SEED) for n in (100, 500) for model in breaks.MODELS]


def _note_tasks():
    return [
        (notes.rejections, question, model, n, 2000, SEED)
        for n in SIZES
        for question, models in notes.MODELS.items()
        for model in models
    ]


def _interval_tasks():
    return [
        (intervals.coverage, model, n, 400 if model in intervals.INSIDE else 200, SEED)
        for n in (250, 1000)
        for model in (*intervals.INSIDE, *intervals.OUTSIDE)
    ]


def _coverage_tasks():
    models = notes.PURE | notes.MIXED
    return [(notes.coverage, model, n, 2000, SEED) for n in (500, 2000) for model in models]


def _quietly(function, *arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        return function(*arguments)


def main():
    plans = {"estimators": _coverage_tasks(), "notes": _note_tasks(), "breaks": _break_tasks()}
    plans |= {"intervals": _interval_tasks()}
    plans["regressions"] = [(intervals.hard_coverage, m, 1000, 400, SEED) for m in intervals.HARD]
    plans |= {study: _rate_tasks(study) for study in size_and_power.STUDIES}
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
    pages.write("validation/calibration.md", calibration_page())
    figures.draw_sizes()
    figures.draw_intervals()


if __name__ == "__main__":
    main()
