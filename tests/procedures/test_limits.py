"""The documented ends of each option's range, and defaults that all tests share."""

import inspect

import numpy as np
import pytest
from scipy.signal import lfilter

import pylmtest as lm
from tests.helpers import every_test, noise, quietly

pytestmark = quietly


@every_test
def test_a_bootstrap_has_999_draws_so_that_the_usual_levels_are_exact(function):
    assert inspect.signature(function).parameters["n_resamples"].default == 999


@pytest.mark.parametrize(("end", "past"), [(-2, -2.01), (3, 3.01)])
def test_the_hypothesised_d_has_a_range(end, past):
    assert np.isfinite(lm.fractional_test(noise(), d=end).statistic)
    with pytest.raises(lm.InputError, match="d must"):
        lm.fractional_test(noise(), d=past)


@pytest.mark.parametrize(
    ("function", "settings", "most"),
    [
        (lm.dfgls_test, {"trend": "c"}, 27),
        (lm.dfgls_test, {"trend": "ct"}, 26),
        (lm.fractional_test, {"d": 0}, 18),
    ],
)
def test_lags_may_run_to_a_limit_that_the_error_names(function, settings, most):
    assert function(noise(60), lags=most, **settings).parameters["lags"] == most
    with pytest.raises(lm.InputError, match=f"{most}"):
        function(noise(60), lags=most + 1, **settings)


@pytest.mark.parametrize("n", [200, 9000])
def test_the_score_test_is_a_robust_t_ratio_at_any_length(n):
    e, lags = noise(n), 2
    past = lfilter(np.r_[0, 1 / np.arange(1, n)], 1, e)
    rows = np.arange(lags + 1, n)
    design = np.c_[past[rows], e[rows - 1], e[rows - 2]]
    weights = np.linalg.pinv(design)
    residuals = e[rows] - design @ weights @ e[rows]
    expected = weights[0] @ e[rows] / np.linalg.norm(weights[0] * residuals)
    assert lm.fractional_test(e, d=0, lags=lags, trend="n").statistic == pytest.approx(expected)
