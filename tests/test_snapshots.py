"""Snapshots pin today's numbers. They are not evidence that the numbers are right."""

import numpy as np
import pytest

from pylmtest.catalogue import METHODS
from tests.helpers import quietly, series

SERIES = {
    "noise": series(257, seed=1),
    "ar": series(300, ar=0.6, seed=2),
    "long": series(512, d=0.35, seed=3),
    "walk": series(400, d=1, seed=4),
}


@quietly
@pytest.mark.parametrize("name", METHODS)
def test_snapshot(name, num_regression, data_regression):
    results = {
        f"{label} {options}": METHODS[name].function(x, **options).to_dict()
        for label, x in SERIES.items()
        for options in [{}, *METHODS[name].snapshots]
    }
    if name.endswith("_test"):
        options = {"method": "bootstrap", "n_resamples": 49, "rng": 1}
        results["bootstrap"] = METHODS[name].function(SERIES["ar"], **options).to_dict()
    first = next(iter(results.values()))
    numbers = {
        field: np.array([result[field] for result in results.values()])
        for field in ("statistic", "pvalue", "d", "stderr")
        if first.get(field) is not None
    }
    # A p-value of 1e-100 magnifies the last digits of its statistic some hundreds of times.
    num_regression.check(
        numbers,
        basename=name,
        default_tolerance={"rtol": 1e-7, "atol": 1e-7},
        tolerances={"pvalue": {"rtol": 1e-5, "atol": 0}},
    )
    settings = {key: {"nobs": r["nobs"], **r["parameters"]} for key, r in results.items()}
    data_regression.check(settings, basename=name)
