"""Weights for heavy tails and a changing variance."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.signal import lfilter

from pylmtest.preprocess.reweighting import reweighted
from tests.helpers import noise, series

TIME, SEEN = np.arange(2000), np.ones(2000, dtype=bool)


def student(seed=0):
    return np.random.RandomState(seed).standard_t(3, 2000)


@given(st.integers(0, 999), st.sampled_from([0, 0.4, 1]), st.sampled_from([0, 20]))
def test_a_gaussian_series_is_left_as_it_is_even_across_a_step(seed, d, step):
    x = series(2000, d, seed=seed) + step * (d == 0) * (TIME > 700)
    change, weights = reweighted(x, SEEN)
    assert (weights, np.abs(change).max()) == (None, 0)


def test_heavy_tails_are_limited_and_the_dynamics_kept():
    x = lfilter([1], [1, -0.8], student())
    change, weights = reweighted(x, SEEN)
    shocks = lfilter([1, -0.8], [1], x + change)[10:]
    assert stats.kurtosis(shocks) < 1 < 4 < stats.kurtosis(student())
    assert abs(np.corrcoef(shocks[1:], shocks[:-1])[0, 1]) < 0.05
    assert 0.02 < weights.limited / x.size < 0.08


def test_a_burst_of_variance_is_levelled():
    burst = (TIME >= 900) & (TIME < 1100)
    x = noise(2000) * np.where(burst, 5, 1)
    change, weights = reweighted(x, SEEN)
    assert weights.varies
    assert (x + change)[burst].std() / (x + change)[~burst].std() < 1.7


def test_the_weights_are_a_linear_map_that_keeps_a_constant():
    weights, (a, b) = reweighted(student(), SEEN)[1], noise(4000).reshape(2, -1)
    assert weights(2 * a - b + 7) == pytest.approx(2 * weights(a) - weights(b) + 7)


def test_a_large_step_in_heavy_tails_keeps_its_size():
    x = student() + 15 * (TIME > 700)
    change, weights = reweighted(x, SEEN)
    assert weights.is_about_steps
    assert abs(change[:700].mean() - change[701:].mean()) < 0.15
