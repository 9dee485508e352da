"""The O(n log n) algebra against dense matrices, and mixtures against scipy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, stats

from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.arfima.whitening import Whitener
from pylmtest.kernels.numerical.mixture import Mixture
from tests.helpers import noise

N, AHEAD = 50, 6
partials = st.lists(st.floats(-0.9, 0.9), max_size=3).map(
    lambda values: algebra.from_partials(np.array([values]))[0][0]
)
ROWS = noise(2 * (N + AHEAD)).reshape(2, -1)


def close(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-7)


@settings(max_examples=40)
@given(st.floats(-0.49, 0.49) | st.just(0.0), partials, partials, st.sampled_from([0, 1]))
def test_products_determinant_and_forecasts_are_the_dense_ones(d, ar, ma, sums):
    n, whitener = N - sums, Whitener(algebra.Process(d + sums, ar, -ma), N, AHEAD)
    whole = linalg.toeplitz(algebra.autocovariances(n + AHEAD, d, ar, -ma))
    rows, errors, inverse = np.diff(ROWS, sums), whitener.whiten(ROWS), np.linalg.inv(whole[:n, :n])
    assert whitener.gram(errors) == close(rows[:, :n] @ inverse @ rows[:, :n].T)
    assert whitener.log_determinant == close(np.linalg.slogdet(whole[:n, :n])[1])
    weights, add = inverse @ whole[:n, n:], np.tri(AHEAD) if sums else np.eye(AHEAD)
    assert whitener.surprises(errors) == close((rows[:, n:] - rows[:, :n] @ weights) @ add.T)
    left = add @ (whole[n:, n:] - whole[n:, :n] @ weights) @ add.T
    assert whitener.forecast_variances == close(left.diagonal())


@given(st.floats(-0.4, 0.45), st.floats(-0.8, 0.8), st.sets(st.integers(1, N - 2), max_size=25))
def test_filling_gaps_is_deleting_them(d, root, gaps):
    ar, ma, gaps = np.array([root]), np.array([0.3]), np.array(sorted(gaps), dtype=int)
    whitener, seen = Whitener(algebra.Process(d, ar, ma), N), np.setdiff1d(np.arange(N), gaps)
    covariance = linalg.toeplitz(algebra.autocovariances(N, d, ar, ma))[np.ix_(seen, seen)]
    gram = whitener.gram(whitener.whiten(whitener.filled(ROWS[:, :N], gaps)))
    assert gram == close(ROWS[:, seen] @ np.linalg.solve(covariance, ROWS[:, seen].T))


@pytest.mark.parametrize("scale", [1e-6, 1.0, 1e6])
def test_gaps_get_their_conditional_means_in_any_unit(scale):
    n, ar, ma = 300, np.array([0.3]), np.array([0.9])
    missing, x = noise(n, 1) > 0, noise(n)[None]
    covariance = linalg.toeplitz(algebra.autocovariances(n, 0.4, ar, ma))
    weights = np.linalg.solve(covariance[~missing][:, ~missing], covariance[~missing][:, missing])
    filled = Whitener(algebra.Process(0.4, ar, ma), n).filled(scale * x, np.flatnonzero(missing))
    assert filled[:, missing] / scale == pytest.approx(x[:, ~missing] @ weights, abs=1e-3)


def test_a_root_on_the_unit_circle_gets_the_longest_transient():
    assert algebra.transient_length(np.array([1.0])) == algebra.LONGEST_TRANSIENT
    steps = algebra.transient_length(np.array([0.9]))
    assert 0.9**steps < 1e-16 < 0.9 ** (steps - 2)


def test_a_long_gap_in_a_random_walk_is_filled_by_a_line():
    x, gaps = noise(3000).cumsum()[None], np.arange(500, 2500)
    filled = Whitener(algebra.Process(1, np.empty(0), np.empty(0)), 3000).filled(x, gaps)
    assert filled[0, 499:2501] == pytest.approx(np.linspace(x[0, 499], x[0, 2500], 2002), abs=1e-3)


def test_the_spectrum_is_the_transform_of_the_covariances():
    ar, ma, angles = np.array([0.5, -0.2]), np.array([0.4, 0.3]), np.array([0.3, 2.0])
    covariances = algebra.autocovariances(20_000, -0.3, ar, ma)
    expected = 2 * np.cos(np.outer(angles, np.arange(20_000))) @ covariances - covariances[0]
    assert algebra.spectrum(angles, -0.3, ar, ma) == pytest.approx(expected, rel=1e-4)


@given(st.floats(0.01, 0.99), st.floats(-30, 30), st.floats(0.01, 100), st.floats(0.2, 0.999))
def test_a_mixture_s_interval_and_p_value_are_from_its_distribution(share, shift, scale, level):
    weights, centres, scales = (
        np.array([share, 1 - share]),
        np.array([1, shift]),
        np.array([1, scale]),
    )
    law = Mixture(weights, centres[:, None], scales[:, None], np.array([20.0, 50.0]))

    def below(value):
        return weights @ stats.t.cdf(value, [20, 50], centres, scales)

    tail = (1 - level) / 2
    assert [below(end.item()) for end in law.interval(level)] == close([tail, 1 - tail])
    assert law.pvalue.item() == close(2 * min(below(0), 1 - below(0)))
