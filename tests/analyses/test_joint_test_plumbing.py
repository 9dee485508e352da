"""What the verdict's tests are given, and what is done with their draws."""

from types import SimpleNamespace

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.analyses.verdict import diagnostics
from pylmtest.bootstrap import nulls
from pylmtest.kernels.spectral.whittle import Ordinates
from tests.helpers import noise, quietly, series

pytestmark = quietly


@pytest.fixture
def only(monkeypatch):
    """Keep to some of the questions, and leave out the search for the least BIC."""

    def keep(*questions):
        monkeypatch.setattr(diagnostics, "QUESTIONS", dict.fromkeys(questions, "A question"))
        monkeypatch.setattr(diagnostics, "_bic_differences", lambda x: {})

    return keep


@pytest.mark.parametrize(("question", "name"), [("unit_root", "pp"), ("memory", "vs")])
def test_a_joint_test_of_one_test_is_that_test_s_own_bootstrap(only, monkeypatch, question, name):
    only(question)
    tests = [test for test in diagnostics.TESTS if test.name == f"{name}_test"]
    monkeypatch.setattr(diagnostics, "TESTS", tests)
    runs = diagnostics._runs
    monkeypatch.setattr(diagnostics, "_runs", lambda *given: runs(*given)[:1])
    x = series(64, d=0.8)
    found = diagnostics.run_tests(x, 0.02, 7)
    result = found.results[f"{name}_test"]
    own = {
        count: tests[0].function(x, method="bootstrap", n_resamples=count, rng=7).pvalue
        for count in (39, 99, 199, 499)
    }
    stop = next((count for count, p in own.items() if round(p * (count + 1)) > 10), 499)
    assert result.parameters["n_resamples"] == stop
    assert found.joint_pvalues[question] == result.pvalue == own[stop]
    # The decision uses at most the first 199 draws, so that it does not depend on alpha.
    assert found.basic_pvalues[question] == pytest.approx(own[min(stop, 199)])


def test_the_draws_leave_at_least_ten_in_the_tail(only):
    only("memory")
    found = diagnostics.run_tests(3 * (np.arange(400) > 200) + noise(400), 0.03, 0)
    assert found.results["epoch_test"].parameters["n_resamples"] + 1 == 334


@pytest.mark.parametrize(("n", "block"), [(10_000, 1), (10_001, 2), (20_002, 3)])
def test_over_ten_thousand_values_are_averaged_in_equal_blocks(only, monkeypatch, n, block):
    only()
    seen, x = [], noise(n)
    monkeypatch.setattr(diagnostics, "_d_by_bandwidth", lambda x: seen.append(x) or {})
    notes = diagnostics.run_tests(x, 0.05, 0).notes
    means = sum(x[k::block][: n // block] for k in range(block))
    assert seen[0][0] / seen[0][0, 0] == pytest.approx(means / means[0])
    assert len(notes) == (block > 1)


def test_a_question_whose_null_cannot_be_fitted_is_noted(only, monkeypatch):
    def refuse(*_):
        raise lm.InputError("No fit.")

    only("unit_root")
    monkeypatch.setattr(nulls, "unit_root", refuse)
    monkeypatch.setattr(diagnostics, "_bic_differences", refuse)
    found = diagnostics.run_tests(noise(64), 0.05, 0)
    assert (found.results, found.joint_pvalues) == ({}, {})
    assert [note[:16] for note in found.notes] == ["The tests under ", "The estimates by"]


@pytest.mark.parametrize("ar", [0, 0.6])
def test_the_shifting_level_s_bic_is_whittle_s_for_the_best_arima(monkeypatch, ar):
    n = 200
    x = series(n, ar=ar) + 0.3 * noise(n, 1).cumsum()
    bands = Ordinates.of(x[None]).pooled()  # The search sees the periodogram in bands.
    z, power = np.exp(1j * bands.frequencies), bands.values[0]

    def bic(shape, parameters):
        """Whittle's, with the variance profiled out, and least over the leading axes."""
        contrast = np.log(power / shape @ bands.shares) + np.log(shape) @ bands.shares
        return n * contrast.min() + parameters * np.log(n)

    moving = np.abs((1 - np.linspace(-0.9, 0.9999, 120)[:, None] * z) / (1 - z)) ** 2
    roots = np.abs(1 - np.linspace(-0.9, 0.9, 91)[:, None, None] * z) ** -2
    expected = min(bic(moving, 1), bic(moving * roots, 2)) - bic(np.ones(z.size), 0)
    white = SimpleNamespace(bic=nulls.fit_arma(x[None], [(0, 0)]).bic)
    monkeypatch.setattr(nulls, "fit", lambda *_, **__: white)
    found = diagnostics._bic_differences(x[None])
    assert found["shifting level"] == 0
    assert -found["ARMA"] == pytest.approx(expected, abs=0.1)
