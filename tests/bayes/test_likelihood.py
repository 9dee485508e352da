"""The weighing's shortcuts, against direct sums."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from pylmtest.bayes.likelihood import Cosines, Regression, on_steps
from pylmtest.bayes.shifts import shifting_levels
from pylmtest.kernels.arfima.imputation import Filler
from pylmtest.kernels.breaks.steps import StepScan, unit_steps
from pylmtest.kernels.numerical.importance_sampling import Integral
from pylmtest.kernels.spectral.dct import Bands, cosines, frequencies, from_cosines
from tests.helpers import noise


def basis(n):
    return np.sqrt(2 / n) * np.cos(np.outer(frequencies(n), np.arange(n) + 0.5))


def data_of(x):
    return Cosines(cosines(x), Bands.of(np.ones(x.size - 1, dtype=bool)))


@given(st.integers(32, 500))
def test_the_transform_is_the_stated_sum_and_bands_cover_it(n):
    x, bands = noise(n), Bands.of(np.ones(n - 1, dtype=bool))
    assert cosines(x) == pytest.approx(basis(n) @ x)
    assert from_cosines(cosines(x)) == pytest.approx(x - x.mean())
    assert bands.sums(frequencies(n)) == pytest.approx(bands.frequencies * bands.counts)
    assert bands.slowest(20).counts.sum() == 19


@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
@pytest.mark.parametrize("width", [0.05, 0.001])
def test_the_integral_of_a_correlated_bell(dimension, width):
    covariance = width**2 * (0.1 * np.eye(dimension) + 0.9)
    precision, centre = np.linalg.inv(covariance), np.linspace(0.3, 0.7, dimension)
    integral = Integral(
        lambda u: -np.einsum("pi,ij,pj->p", u - centre, precision, u - centre) / 2, dimension
    )
    integral.refine()
    exact = np.linalg.slogdet(2 * np.pi * covariance)[1] / 2
    assert integral.log_value == pytest.approx(exact, abs=0.1)
    assert integral.shares @ integral.points == pytest.approx(centre, abs=width / 4)


@given(st.integers(0, 99), st.sampled_from([[], [20], [9, 41]]), st.floats(-0.4, 1.2))
def test_the_scan_is_generalised_least_squares(seed, held, d):
    x, weights, dates = noise(60, seed), frequencies(60) ** (2 * d), np.array([3, 30, 55])
    whiten = np.sqrt(weights)[:, None] * basis(60)
    direct = [
        np.linalg.lstsq(whiten @ unit_steps(60, [*held, date]).T, whiten @ x, rcond=None)[1][0]
        for date in dates
    ]
    assert StepScan(cosines(x), weights, np.arange(60)).left(dates, held) == pytest.approx(direct)


def test_laplace_s_method_matches_the_integral_over_a_shift_s_size():
    n, step = 200, unit_steps(200, [80])
    x = noise(n) + 1.5 * step[0]
    sizes = np.linspace(0, 3, 3001)
    left = np.var(x - sizes[:, None] * step, axis=1) * n
    scale = np.sqrt(left / (n - 2))
    logs = -(n - 1) * np.log(left) / 2 + np.log(scale / (np.pi * (scale**2 + sizes**2)))
    data = data_of(x)
    fits = Regression(data, step).fit(np.ones((1, data.bands.firsts.size)))
    assert fits.logs[0] == pytest.approx(special.logsumexp(logs) + math.log(0.001), abs=0.03)
    assert fits.sizes[0] == pytest.approx(fits.coefficients[0, 0] * step.std(ddof=1) / scale.min())


def test_one_shift_s_weight_is_the_sum_over_its_dates():
    x = noise(200, 3) + (np.arange(200) >= 80)
    data = data_of(x)
    flat = np.ones((1, data.bands.firsts.size))
    each = [Regression(data, unit_steps(200, [date])).fit(flat).logs[0] for date in range(5, 196)]
    level = shifting_levels(data, "spurious long memory")[0]
    assert level.dates == (5 + np.argmax(each),)
    assert level.log_prior + max(each) == pytest.approx(
        special.logsumexp(each) + math.log(0.35 / 191), abs=0.25
    )


def test_filling_gives_the_conditional_mean_and_its_power_is_known():
    n, spectrum = 60, frequencies(60) ** -0.8
    missing = np.isin(np.arange(n), [3, 10, 11, 12, 13, 40, 52])
    precision = basis(n).T @ (basis(n) / spectrum[:, None])
    operator = np.diag(1.0 - missing)
    operator[np.ix_(missing, ~missing)] = -np.linalg.solve(
        precision[np.ix_(missing, missing)], precision[np.ix_(missing, ~missing)]
    )
    filler, x = Filler(missing, spectrum), noise(n)
    assert filler.fill(np.where(missing, np.nan, x)[None])[0] == pytest.approx(
        operator @ x, abs=0.01
    )
    assert filler.transfer() == pytest.approx((basis(n) @ operator @ basis(n).T).T ** 2, abs=0.005)


def test_steps_in_a_long_series_fit_as_stored_ones_do():
    n, dates = 40_000, [7, 12_345, 39_000]
    x = np.random.default_rng(0).standard_normal(n) + np.array([1, -2, 3]) @ unit_steps(n, dates)
    data = Cosines(cosines(x), Bands.of(np.arange(n - 1) % 50 != 9))
    spectra = data.bands.steps ** np.array([[0], [-0.3]])
    lean, stored = on_steps(data, dates), Regression(data, unit_steps(n, dates))
    assert type(lean) is not Regression
    for one, other in zip(*(vars(r.fit(spectra)).values() for r in (lean, stored)), strict=True):
        np.testing.assert_allclose(one, other, rtol=1e-10)
