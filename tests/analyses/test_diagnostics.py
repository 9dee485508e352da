"""The joint tests, and the other checks beside them."""

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.analyses.results.diagnosis_tables import methods_of_tests
from pylmtest.analyses.verdict.diagnostics import run_tests
from pylmtest.catalogue import METHODS
from tests.helpers import noise, quietly, series

pytestmark = quietly


def test_a_joint_test_rejects_in_the_tail_of_its_tests():
    stationary, explosive = noise(200), 1.03 ** np.arange(200) + noise(200).cumsum()
    assert run_tests(stationary, 0.05, 0).joint_pvalues["unit_root"] == 1 / 200
    found = run_tests(explosive, 0.05, 0).joint_pvalues
    assert found["unit_root"] > 0.9
    assert found["memory"] < 0.05


@pytest.mark.parametrize("seed", range(3))
def test_a_joint_p_value_lies_between_the_least_and_bonferroni_s(seed):
    found = run_tests(series(200, ar=0.9, seed=seed), 0.05, 0)
    for question, names in [
        ("unit_root", ["adf", "pp"]),
        ("stationarity", ["vs_stationarity", "epoch_stationarity"]),
        ("spurious", ["split_sample", "differenced_kpss", "differenced_pp", "qu"]),
    ]:
        least = min(found.results[f"{name}_test"].pvalue for name in names)
        assert least <= found.joint_pvalues[question] <= len(names) * least


def test_d_is_given_at_four_bandwidths():
    x = series(300, d=0.3)
    counts = [int(300**b) for b in (0.65, 0.6, 0.55, 0.5)]
    expected = {m: lm.two_step_whittle(x, bandwidth=m).d for m in counts}
    assert run_tests(x, 0.05, 0).d_by_bandwidth == pytest.approx(expected)


@pytest.mark.parametrize(
    ("x", "best"),
    [
        (series(1000, ar=0.6), "ARMA"),
        (series(1000, d=0.7), "ARFIMA"),
        (noise(1000) + 0.1 * noise(1000, 1).cumsum(), "shifting level"),
    ],
)
def test_the_true_model_has_the_least_bic(x, best):
    differences = run_tests(x, 0.05, 0).bic_differences
    assert differences.pop(best) == 0 < min(differences.values())


@pytest.mark.parametrize(("alpha", "count"), [(0.1, 199), (0.02, 499)])
def test_a_smaller_alpha_takes_more_draws(alpha, count):
    shifted = 3 * (np.arange(400) > 200) + noise(400)  # Only a rejection takes all the draws.
    assert run_tests(shifted, alpha, 0).results["epoch_test"].parameters["n_resamples"] == count


@pytest.mark.parametrize("x", [noise(120), series(120, d=0.4), noise(120).cumsum()])
def test_each_result_is_repeated_by_its_parameters_and_decides_as_all_the_draws_do(x):
    results = run_tests(x, 0.05, 3).results
    assert len({result.parameters["n_resamples"] for result in results.values()}) > 1
    for name, result in results.items():
        test = getattr(lm, name)
        given = {**METHODS[name].in_verdict[0], "method": "bootstrap", "rng": 3}
        again = test(x, **given, n_resamples=result.parameters["n_resamples"])
        assert (again.pvalue, again.pvalue_is_bound) == (result.pvalue, result.pvalue_is_bound)
        assert again.critical_values == pytest.approx(result.critical_values)
        assert test(x, **given, n_resamples=199).reject() == result.reject()


def test_the_p_values_behind_the_verdict_do_not_depend_on_alpha():
    x = series(100, d=0.3)
    usual = run_tests(x, 0.05, 0)
    assert usual.basic_pvalues == usual.joint_pvalues
    for alpha in (0.01, 0.1, 0.4):
        assert run_tests(x, alpha, 0).basic_pvalues == usual.basic_pvalues


def test_the_report_says_how_many_series_were_drawn():
    results = [*run_tests(noise(100), 0.05, 0).results.values()]
    text = methods_of_tests(results, 0.05)[1]
    assert "from 39 to 199 series" in text
    assert "Besag" in text
    full = [result for result in results if result.parameters["n_resamples"] == 199]
    assert "from 199 series" in (text := methods_of_tests(full, 0.05)[1])
    assert "Besag" not in text


@pytest.mark.parametrize(("n", "tested"), [(200, 200), (201, 100), (700, 175)])
def test_a_long_series_is_tested_as_means_of_blocks(n, tested, monkeypatch):
    monkeypatch.setattr("pylmtest.analyses.verdict.diagnostics.LONGEST_TESTED", 200)
    x, block = noise(n), n // tested
    found, means = run_tests(x, 0.05, 0), x[: tested * block].reshape(tested, block).mean(axis=1)
    assert found.results["vs_test"].statistic == pytest.approx(lm.vs_test(means).statistic)
    assert any(f"means of {block} " in note for note in found.notes) == (block > 1)
