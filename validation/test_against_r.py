import dataclasses
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.catalogue import METHODS
from pylmtest.kernels.unit_root import partial_sums
from pylmtest.multivariate.catalogue import SEVERAL
from pylmtest.procedures.memory import epoch
from pylmtest.procedures.stationarity import epoch_stationarity
from validation.against_r.cases import (
    COMPARISONS,
    ask_r,
    cases_of,
    differences_in,
    disagreements,
    load_recording,
)
from validation.pages import DOCS

every_comparison = pytest.mark.parametrize("comparison", COMPARISONS, ids=lambda c: c.key)


@every_comparison
def test_recorded(comparison):
    assert disagreements(comparison, load_recording(comparison)[1]) == []


@every_comparison
def test_live(comparison, require_r):
    require_r(*comparison.packages, otherwise="Checked against the recording only.")
    answers, recorded = ask_r(comparison), load_recording(comparison)[1]
    assert disagreements(comparison, answers) == []
    for label, answer in answers.items():
        for field in answer.keys() & comparison.tolerances.keys():
            tolerance = comparison.tolerances[field]
            assert tolerance.difference(recorded[label][field], answer[field]) <= tolerance.limit


def test_everything_public_has_an_r_comparison():
    distributions = {f"distributions.{name}" for name in lm.distributions.__all__ if name.islower()}
    assert {*DECLARATIONS, *distributions} <= {comparison.method for comparison in COMPARISONS}


@pytest.mark.parametrize("name", METHODS)
def test_every_method_has_a_snapshot_and_all_its_options_compared(name):
    snapshots = Path(__file__).parents[1] / "tests/test_snapshots"
    assert (snapshots / f"{name}.csv").exists()
    assert (snapshots / f"{name}.yml").exists()
    compared = {option for c in COMPARISONS if c.method == name for o in c.options for option in o}
    assert METHODS[name].settings({}).keys() - compared <= {"method", "n_resamples", "rng"}


@every_comparison
def test_every_option_set_and_field_is_really_compared(comparison):
    cases, answers = cases_of(comparison), load_recording(comparison)[1]
    assert all(any(case.options is options for case in cases) for options in comparison.options)
    assert comparison.tolerances.keys() <= {
        field for answer in answers.values() for field in answer
    }


@pytest.mark.parametrize("name", SEVERAL)
def test_all_the_options_of_a_method_for_several_series_are_compared(name):
    compared = {option for c in COMPARISONS if c.method == name for o in c.options for option in o}
    options = inspect.signature(getattr(lm, name)).parameters.keys() - {"x", "y"}
    assert options - compared <= {"method", "n_resamples", "rng"}


def test_the_validation_page_is_current():
    text = (DOCS / "validation/against-r.md").read_text(encoding="utf-8")
    counts = re.findall(r"^\| `(\S+)` \|[^|]*\| (\d+) \|", text, re.MULTILINE)
    assert sorted(counts) == sorted((c.method, str(len(cases_of(c)))) for c in COMPARISONS)


def _weights_off_by_one(monkeypatch):
    right = partial_sums.long_run_variance
    monkeypatch.setattr(
        partial_sums,
        "long_run_variance",
        lambda sums, lags: right(sums, lags if isinstance(lags, np.ndarray) else max(lags - 1, 0)),
    )


def _no_demeaning(monkeypatch):
    for module in (partial_sums, epoch):
        monkeypatch.setattr(module, "detrend", lambda x, trend="c": x)


def _wrong_epoch_frequencies(monkeypatch):
    right = epoch.epoch_ratio

    def swapped(x, epochs, frequencies, period):
        n = x.shape[-1]
        return right(x, epochs, frequencies, n // epochs if period == n else n)

    for module in (epoch, epoch_stationarity):
        monkeypatch.setattr(module, "epoch_ratio", swapped)


@pytest.mark.parametrize(
    ("plant", "keys"),
    [
        (_weights_off_by_one, ["pkg_urca_kpss", "pkg_tseries_pp", "ref_rs_test", "ref_vs_test"]),
        (_no_demeaning, ["ref_vs_test", "ref_epoch_test"]),
        (_wrong_epoch_frequencies, ["ref_epoch_test", "ref_epoch_stationarity_test"]),
    ],
)
def test_planted_mistakes_are_caught(monkeypatch, plant, keys):
    plant(monkeypatch)
    by_key = {comparison.key: comparison for comparison in COMPARISONS}
    for comparison in map(by_key.get, keys):
        assert disagreements(comparison, load_recording(comparison)[1])


def _halved(function):
    def distorted(*arguments, **options):
        result = function(*arguments, **options)
        names = [name for name in ("statistic", "pvalue", "d") if getattr(result, name, None)]
        return dataclasses.replace(result, **{name: getattr(result, name) / 2 for name in names})

    return distorted


@pytest.mark.parametrize(
    "comparison", [c for c in COMPARISONS if c.method in METHODS], ids=lambda c: c.key
)
def test_a_comparison_calls_the_public_function_that_it_names(monkeypatch, comparison):
    method = METHODS[comparison.method]
    assert method.function is getattr(lm, comparison.method)
    monkeypatch.setitem(
        DECLARATIONS,
        comparison.method,
        dataclasses.replace(method, function=_halved(method.function)),
    )
    answers = load_recording(comparison)[1]
    assert any(
        not difference.agrees
        for case in cases_of(comparison)
        for difference in differences_in(case, comparison, answers[case.label])
    )
