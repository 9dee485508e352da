"""Simulators against their theoretical covariances, or against a direct recursion."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, special, stats

import pylmtest as lm
from pylmtest import simulate
from pylmtest.cli import main
from pylmtest.kernels.arfima import algebra, circulant
from pylmtest.simulate.volatility import larch_recursion
from tests.helpers import noise, series


class UnitShocks:
    """Stands in for a generator, so that the draws are the columns of the covariance's root."""

    def __init__(self):
        self.used = 0

    def standard_normal(self, shape):
        self.used += shape[0]
        return np.eye(*shape, self.used - shape[0])


@given(st.floats(-1.4, 0.499), st.floats(-0.6, 0.6), st.floats(-1, 1))
def test_gaussian_arfima_has_exactly_the_right_covariance(d, ar, ma):
    root = circulant.draw_arfima(12, d, np.array([ar]), np.array([ma]), 400, UnitShocks())
    exact = linalg.toeplitz(algebra.autocovariances(12, d, np.array([ar]), np.array([ma])))
    assert root.T @ root == pytest.approx(exact, rel=1e-9, abs=1e-9)


def assert_covariances(x, expected):
    products = x[-1] * x[::-1][: len(expected)]
    assert (np.abs(products.mean(axis=1) - expected) < 4 * stats.sem(products, axis=1)).all()


@pytest.mark.parametrize("d", [-0.45, 0.3, 0.499])
def test_fractional_noise_against_hosking_s_formula(d):
    lag = np.arange(30)
    exact = (
        special.gamma(1 - 2 * d)
        * special.poch(d, lag)
        / special.gamma(1 - d)
        / special.gamma(lag + 1 - d)
    )
    assert_covariances(simulate.arfima(30, d, size=20_000, rng=1, sigma=2), 4 * exact)


@pytest.mark.parametrize("hurst", [0.05, 0.5, 0.99])
def test_fgn(hurst):
    k = np.arange(20)
    exact = ((k + 1) ** (2 * hurst) - 2 * k ** (2 * hurst) + abs(k - 1) ** (2 * hurst)) / 2
    assert_covariances(simulate.fgn(20, hurst, 20_000, 2), exact)


@pytest.mark.parametrize(
    "innovations", ["normal", "t5", "exponential", "lognormal", "uniform", "garch"]
)
def test_arma_is_stationary_from_its_first_value(innovations):
    x = simulate.arma(3, ar=0.8, size=20_000, rng=3, innovations=innovations)
    assert_covariances(x[::-1], 0.8 ** np.arange(3) / 0.36)


def test_non_gaussian_shocks_keep_their_shape_and_the_memory():
    x = simulate.arfima(5, 0.2, size=2000, rng=4, innovations="exponential")
    assert stats.skew(x[0]) > 1
    assert_covariances(x, algebra.autocovariances(5, 0.2, np.empty(0), np.empty(0)))


def test_given_shocks_follow_the_recursion():
    e = noise(50)
    x = simulate.arma(40, ar=0.5, ma=0.3, innovations=e)
    assert x[1:] - 0.5 * x[:-1] == pytest.approx(e[11:] + 0.3 * e[10:-1])
    assert simulate.integrated(50, 0.7, ar=0.4, innovations=e) == pytest.approx(
        series(50, 0.7, 0.4)
    )
    assert simulate.arma(5, innovations=lambda n, size, rng: np.ones((n, size))).tolist() == [1] * 5


def test_a_nonstationary_series_is_a_running_sum():
    assert simulate.arfima(99, 1.25, rng=5) == pytest.approx(
        simulate.arfima(99, 0.25, rng=5).cumsum()
    )


def test_larch_against_its_recursion_and_variance():
    shocks, weights = noise(150), 0.3 * 0.9 ** np.arange(70) * noise(70, 1)
    r = np.zeros(220)
    for t, shock in enumerate(shocks):
        r[70 + t] = shock * (0.1 + weights @ r[t : 70 + t][::-1])
    assert larch_recursion(shocks[:, None], 0.1, weights)[:, 0] == pytest.approx(r[70:])
    # The weights of (1 + 0.3 L) / (1 - 0.2 L) are 0.5 * 0.2^(j - 1).
    x = simulate.larch(2, theta=-0.3, phi=0.2, size=40_000, rng=6, burn_in=60)
    assert_covariances(x, [0.01 / (1 - 0.25 / 0.96), 0])


def test_garch_squares_have_the_textbook_autocorrelation():
    squares = simulate.garch(2, size=100_000, rng=7) ** 2
    assert np.corrcoef(squares)[0, 1] == pytest.approx(
        0.1 * (1 - 0.08 - 0.64) / (1 - 0.16 - 0.64), abs=0.03
    )


def test_trends():
    assert simulate.linear_trend(3, 2.0, sigma=0).tolist() == [2, 4, 6]
    assert simulate.power_trend(4, 16, 2, size=2, sigma=0)[:, 1].tolist() == [1, 4, 9, 16]
    assert simulate.mean_break(100, 3, 0.29, sigma=0).tolist() == [0] * 29 + [3] * 71
    assert (
        simulate.mean_break(9, 0, rng=1, d=0.3).tolist() == simulate.arfima(9, 0.3, rng=1).tolist()
    )


def test_mean_plus_noise_and_markov_switching():
    assert_covariances(simulate.mean_plus_noise(100, 0.05, 2, 20_000, 8), [5 + 4, 4.95, 4.9])
    states = simulate.markov_switching(4, 0.9, 0.7, 0.5, 40_000, 9) - 0.25
    assert_covariances(states[::-1], 0.25 * 0.75 * 0.6 ** np.arange(4) + [0.25, 0, 0, 0])


def test_stopbreak_and_the_stochastic_unit_root_follow_their_recursions():
    e, level = np.random.default_rng(10).standard_normal(200), 0.0
    for shock, value in zip(e, simulate.stopbreak(200, 3.0, rng=10), strict=True):
        assert value == pytest.approx(level + shock)
        level += shock**3 / (3 + shock**2)
    rng, last = np.random.default_rng(10), 0.0
    shocks, draws = rng.standard_normal(200), np.r_[1.0, rng.random(199)]
    for shock, draw, value in zip(
        shocks, draws, simulate.stochastic_unit_root(200, 0.9, rng=10), strict=True
    ):
        last = shock + (last if last >= 1 and draw < 0.9 * (1 - last**-2) else 0)
        assert value == pytest.approx(last)


@pytest.mark.parametrize("name", simulate.__all__)
def test_shapes_seeds_and_the_command(name, capsys):
    function = getattr(simulate, name)
    assert (function(1, rng=0).shape, function(20, size=3).shape) == ((1,), (20, 3))
    assert main(["simulate", name, "-n", "20", "--seed", "4"]) == 0
    assert [*map(float, capsys.readouterr().out.split()[1:])] == function(20, rng=4).tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate.arma(9, ar=[0.5, 0.5]), "use d=1"),
        (lambda: simulate.arma(0), "n must be"),
        (lambda: simulate.arma(10**6, size=10**6), "the limit is"),
        (lambda: simulate.arma(9, innovations="cauchy"), "'t5'"),
        (lambda: simulate.arma(9, innovations=[1.0, 2.0]), "at least 9 rows"),
        (lambda: simulate.fgn(9, 1.0), "between 0 and 1"),
        (lambda: simulate.larch(9, beta0=1e6, rng=0), "explosive"),
    ],
)
def test_impossible_models(call, message):
    with pytest.raises(lm.InputError, match=message):
        call()
