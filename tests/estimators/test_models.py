import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, linalg, stats

import pylmtest as lm
from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.spectral.parametric import Arfima, FractionalGaussianNoise
from tests.helpers import noise, series


@pytest.mark.parametrize("function", [lm.gph, lm.sperio])
def test_nile_log_periodogram_estimates_are_fracdiffs(function, nile):
    assert function(nile).d == pytest.approx(
        {lm.gph: 0.5038294, lm.sperio: 0.4427007}[function], abs=5e-8
    )


@given(st.floats(-0.45, 0.45), st.floats(-0.9, 0.9), st.floats(-0.9, 0.9), st.integers(0, 6))
def test_autocovariances_are_the_spectrum_s_transform(d, ar, ma, lag):
    def smooth_part(w):
        gain = abs((1 + ma * np.exp(1j * w)) / (1 - ar * np.exp(1j * w))) ** 2
        return gain * np.sinc(w / (2 * np.pi)) ** (-2 * d) * np.cos(lag * w) / np.pi

    exact = integrate.quad(smooth_part, 0, np.pi, weight="alg", wvar=(-2 * d, 0))[0]
    assert algebra.autocovariances(7, d, np.array([ar]), np.array([ma]))[lag] == pytest.approx(
        exact, abs=1e-7
    )


@pytest.mark.parametrize("d", [-0.3, 0.0, 0.3])
def test_the_fgn_spectrum_has_unit_variance(d):
    def g(w):
        return np.exp(
            FractionalGaussianNoise().log_spectrum(np.array([[d]]), np.array([w])).values[0, 0]
        )

    assert integrate.quad(g, 0, np.pi)[0] / np.pi == pytest.approx(1)


def test_the_exact_likelihood_is_the_gaussian_density():
    x = 5 + 3 * series(120, d=0.2, ar=0.4)
    fit = lm.arfima_mle(x, order=(1, 0))
    covariances = fit.sigma2 * algebra.autocovariances(120, fit.d, np.array(fit.ar), np.empty(0))
    density = stats.multivariate_normal(cov=linalg.toeplitz(covariances))
    assert fit.loglik == pytest.approx(density.logpdf(x - x.mean()))
    assert fit.aic == pytest.approx(-2 * fit.loglik + 8)


def test_a_line_and_regressors_are_fitted_by_maximum_likelihood():
    time, wave = np.arange(1, 201), noise(200, 1)
    x = series(200, 0.2, 0.4) + 5 + 0.02 * time - 2 * wave
    fit = lm.arfima_mle(1000 * x, order=(1, 0), exog={"wave": wave}, trend="ct")
    assert [*fit.coefficients] == ["d", "ar1", "const", "trend", "wave"]
    covariance = linalg.toeplitz(algebra.autocovariances(200, fit.d, np.array(fit.ar), np.empty(0)))
    design = np.c_[np.ones(200), time, wave]
    inverse = np.linalg.inv(design.T @ np.linalg.solve(covariance, design))
    expected = inverse @ design.T @ np.linalg.solve(covariance, 1000 * x)
    assert [*fit.coefficients.values()][2:] == pytest.approx(expected)
    assert np.array(fit.covariance)[2:, 2:] == pytest.approx(fit.sigma2 * inverse)
    density = stats.multivariate_normal(design @ expected, fit.sigma2 * covariance)
    assert (fit.loglik, fit.aic) == pytest.approx((density.logpdf(1000 * x), 12 - 2 * fit.loglik))


def test_regressors_follow_the_series_when_its_ends_are_trimmed():
    x, wave = series(100, 0.2), noise(100, 1)
    padded = lm.arfima_mle(np.r_[np.nan, x], exog=np.r_[np.nan, wave])
    assert padded.coefficients == lm.arfima_mle(x, exog=wave).coefficients
    for exog, message in [
        ({"d": wave}, "name of a parameter"),
        (x, "exactly"),
        (wave[1:], "99 rows"),
    ]:
        with pytest.raises(lm.InputError, match=message):
            lm.arfima_mle(x, exog=exog)


def test_a_long_fit_with_arma_terms_agrees_with_whittle_s():
    x = lm.simulate.arfima(30_000, 0.2, ar=0.5, ma=0.3, rng=0)
    exact, approximate = (f(x, order=(1, 1)) for f in (lm.arfima_mle, lm.whittle))
    assert exact.coefficients == pytest.approx(approximate.coefficients, abs=exact.stderr / 4)


def test_information_of_an_ar_1_term():
    information = Arfima(1, 0).information(np.array([0.2, 0.6]))
    cross = -np.log(1 - 0.6) / 0.6
    assert information == pytest.approx(np.array([[np.pi**2 / 6, cross], [cross, 1 / (1 - 0.36)]]))


def test_a_criterion_finds_the_order_and_the_signs():
    e = noise(4001)
    fit = lm.whittle(lm.frac_diff(e[1:] + 0.6 * e[:-1], -0.2), order="bic")
    assert fit.parameters["order"] == (0, 1)
    assert abs(fit.ma[0] - 0.6) < 3 * fit.stderrs["ma1"]
    assert abs(fit.d - 0.2) < 3 * fit.stderr
    assert fit.sigma2 == pytest.approx(1, abs=0.08)


def test_a_criterion_passes_over_cancelling_roots(nile):
    assert lm.whittle(nile, order=(2, 2)).aic < lm.whittle(nile).aic
    assert lm.whittle(nile, order="aic").parameters["order"] == (0, 0)


def test_beran_s_test_sees_a_missing_term():
    x = series(2000, ar=-0.7, d=0.3)
    assert lm.beran_test(x).reject(0.01)
    assert not lm.beran_test(x, order=(1, 0)).reject(0.01)


def test_a_panel_keeps_each_series_own_order():
    data = np.column_stack([noise(1000), series(1000, ar=-0.7)])
    table = lm.panel(lm.whittle, data, order="bic", max_order=(1, 0))
    assert table["order"].tolist() == [(0, 0), (1, 0)]
    assert table["ar"][1] == pytest.approx(lm.whittle(data[:, 1], order=(1, 0)).ar)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lm.arfima_mle(noise(1_000_001), order="bic"), "at most 1,000,000"),
        (lambda: lm.whittle(noise(), order=(1.5, 0)), "pair"),
        (lambda: lm.whittle(noise(), model="fgn", order=(1, 0)), r"must be \(0, 0\)"),
        (lambda: lm.whittle(noise(20), order=(3, 3)), "at least 36"),
        (lambda: lm.whittle(noise() * 1e200), "rescale"),
    ],
)
def test_impossible_fits(call, message):
    with pytest.raises(lm.InputError, match=message):
        call()


def test_a_root_on_the_unit_circle_is_noted():
    sums = [np.convolve(noise(101, seed), [1, 1], "valid") for seed in range(8)]
    fits = [lm.arfima_mle(x, order=(0, 1)) for x in sums]
    noted = [any("unit circle" in note for note in fit.notes) for fit in fits]
    assert noted == [fit.coefficients["ma1"] >= 0.999 for fit in fits]
    assert any(noted)
