"""The likelihood's shortcuts, against direct sums."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from pylmtest.bayes.changes import LevelShifts
from pylmtest.bayes.grids import COARSE, grid_of
from pylmtest.bayes.likelihood import Likelihood, Spectra
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.priors import BRIEF
from pylmtest.kernels.arfima.imputation import Imputer
from pylmtest.kernels.breaks.steps import HingeScan, StepScan, hinge_dct, hinges, unit_steps
from pylmtest.kernels.numerical.importance_sampling import Integral, even_normals
from pylmtest.kernels.spectral.dct import Bands, all_bands, dct, frequencies, inverse_dct
from pylmtest.preprocess.coefficients import Coefficients
from tests.helpers import noise


def basis(n):
    return np.sqrt(2 / n) * np.cos(np.outer(frequencies(n), np.arange(n) + 0.5))


def white(n):
    bands = all_bands(n, n)
    return Spectra.of(np.ones((1, bands.firsts.size)), bands)


def with_steps(x, *dates):
    return LevelShifts().likelihood(Coefficients.of(x), dates)


@given(st.integers(32, 500))
def test_the_transform_is_the_stated_sum_and_bands_cover_it(n):
    x, bands = noise(n), Bands.of(np.ones(n - 1, dtype=bool))
    assert dct(x) == pytest.approx(basis(n) @ x)
    assert inverse_dct(dct(x)) == pytest.approx(x - x.mean())
    assert bands.sums(frequencies(n)) == pytest.approx(bands.frequencies * bands.counts)
    assert bands.below(20).counts.sum() == 19


@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
@pytest.mark.parametrize("width", [0.05, 0.001])
def test_the_integral_of_a_correlated_bell(dimension, width):
    covariance = width**2 * (0.1 * np.eye(dimension) + 0.9)
    precision, centre = np.linalg.inv(covariance), np.linspace(0.3, 0.7, dimension)

    def bell(u):
        return -np.einsum("pi,ij,pj->p", u - centre, precision, u - centre) / 2

    scores = even_normals(dimension, 64 << dimension)
    integral = Integral(scores, bell(special.ndtr(scores)))
    integral.refine(bell)
    exact = np.linalg.slogdet(2 * np.pi * covariance)[1] / 2
    assert integral.log_value == pytest.approx(exact, abs=0.1)
    assert integral.shares @ integral.points() == pytest.approx(centre, abs=width / 4)


@given(st.integers(0, 99), st.sampled_from([[], [20], [9, 41]]), st.floats(-0.4, 1.2))
def test_the_scan_is_generalised_least_squares(seed, held, d):
    x, weights, dates = noise(60, seed), frequencies(60) ** (2 * d), np.array([3, 30, 55])
    whiten = np.sqrt(weights)[:, None] * basis(60)

    def direct(others):
        designs = (whiten @ unit_steps(60, [*others, date]).T for date in dates)
        return np.array([np.linalg.lstsq(one, whiten @ x, rcond=None)[1][0] for one in designs])

    found = next(StepScan(dct(x), weights, np.arange(60)).squares(held))
    assert found.added[dates] == pytest.approx(direct(held))
    for i in range(len(held)):
        moved = direct(held[:i] + held[i + 1 :])
        for side, segment in ((found.after, i), (found.before, i + 1)):
            beside = np.searchsorted(held, dates) == segment
            assert side[dates][beside] == pytest.approx(moved[beside])


def test_laplace_s_method_matches_the_integral_over_a_shift_s_size():
    n, step = 200, unit_steps(200, [80])
    x = noise(n) + 1.5 * step[0]
    sizes = np.linspace(0, 3, 3001)
    left = np.var(x - sizes[:, None] * step, axis=1) * n
    scale = np.sqrt(left / (n - 2))
    logs = -(n - 1) * np.log(left) / 2 + np.log(scale / (np.pi * (scale**2 + sizes**2)))
    fits = with_steps(x, 80)(white(n))
    assert fits.logs[0] == pytest.approx(special.logsumexp(logs) + math.log(0.001), abs=0.03)
    assert fits.sizes[0] == pytest.approx(fits.coefficients[0, 0] * step.std(ddof=1) / scale.min())


def test_one_shift_s_weight_is_the_sum_over_its_dates():
    x = noise(200, 3) + (np.arange(200) >= 80)
    each = [with_steps(x, date)(white(200)).logs[0] for date in range(5, 196)]
    grid = grid_of(Noise(0.0, BRIEF), 200, 200, COARSE)
    level = next(LevelShifts().search(Coefficients.of(x), grid, -math.inf))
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
    imputer, x = Imputer(missing, spectrum), noise(n)
    assert imputer.fill(np.where(missing, np.nan, x)[None])[0] == pytest.approx(
        operator @ x, abs=0.01
    )
    assert imputer.transfer() == pytest.approx((basis(n) @ operator @ basis(n).T).T ** 2, abs=0.005)


def test_steps_in_a_long_series_fit_as_stored_ones_do():
    n, dates = 40_000, [7, 12_345, 39_000]
    x = np.random.default_rng(0).standard_normal(n) + np.array([1, -2, 3]) @ unit_steps(n, dates)
    data = Coefficients(dct(x), Bands.of(np.arange(n - 1) % 50 != 9), np.arange(n))
    spectra = Spectra.of(data.bands.frequencies ** np.array([[0], [-0.6]]), data.bands)
    columns = data.transform(unit_steps(n, dates))
    lean, stored = LevelShifts().likelihood(data, dates), Likelihood(data, lambda p: columns[:, p])
    for one, other in zip(lean(spectra), stored(spectra), strict=True):
        np.testing.assert_allclose(one, other, rtol=1e-10)


def test_coefficients_that_seasons_occupy_are_left_out():
    x, used, whole = noise(200), np.arange(199) % 40 != 30, all_bands(200, 200)
    data = Coefficients(dct(x), Bands.of(used), np.arange(200))
    spectrum = whole.frequencies**-0.6
    each = whole.spread(spectrum)[used]
    direct = -(np.log(each).sum() + used.sum() * np.log(np.sum(dct(x)[used] ** 2 / each))) / 2
    assert Likelihood(data)(Spectra.of(spectrum[None], whole)).logs[0] == pytest.approx(direct)


@given(st.integers(0, 99), st.sampled_from([[], [20], [12, 41]]), st.floats(-0.4, 1.2))
def test_the_scan_of_slopes_is_generalised_least_squares(seed, held, d):
    x, weights, dates = noise(60, seed), frequencies(60) ** (2 * d), np.array([5, 30, 55])
    whiten = np.sqrt(weights)[:, None] * basis(60)
    designs = (whiten @ hinges(60, [1, *held, date]).T for date in dates)
    direct = [np.linalg.lstsq(one, whiten @ x, rcond=None)[1][0] for one in designs]
    assert next(HingeScan(dct(x), weights, np.arange(60)).squares(held)).added[
        dates
    ] == pytest.approx(direct)
    assert hinge_dct(60, dates, slice(3, 50)) == pytest.approx(dct(hinges(60, dates))[:, 3:50])


def test_a_long_series_bands_count_for_less():
    data = replace(Coefficients.of(noise(100_000)), tolerance=0.05)
    assert data.counts[0] == pytest.approx(1, abs=0.002)
    # However many coefficients a band has, it counts for fewer than 2 / 0.05 ** 2.
    assert data.counts[-2] == pytest.approx(1 / (1 / 3124 + 1 / 800))
