"""The pooled likelihood and its grids, against the sums and sequences of the manual."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special, stats

from pylmtest.bayes.grids import COARSE, grid_of, may_have_a_peak
from pylmtest.bayes.likelihood import Likelihood, Spectra, evaluate
from pylmtest.bayes.means import Line
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.priors import ArmaPrior, Prior
from pylmtest.core.errors import NoNoiseError
from pylmtest.kernels.spectral.dct import all_bands
from pylmtest.preprocess.coefficients import Coefficients
from tests.bayes.stated_likelihood import cosines, stated
from tests.helpers import noise, series

N = 130
TIME, BANDS = np.arange(N), all_bands(N, N)
ROWS = np.array([TIME > 50, np.sin(TIME / 7), TIME / N])
X = series(N, 0.2) + [1.5, -0.4, 2] @ ROWS
VALUES = np.array([3 * BANDS.frequencies**-0.6, 2 + np.cos(BANDS.frequencies)])


def likelihood(data, own, *scale):
    return Likelihood(data, lambda part: (own @ cosines(N).T)[:, part], *scale)


@pytest.mark.parametrize(("given", "own"), [(0, 0), (0, 1), (1, 0), (0, 3), (1, 2), (2, 1)])
def test_the_tempered_likelihood_with_model_error_is_the_stated_sum(given, own):
    given, own = ROWS[:given], ROWS[given : given + own]
    data = replace(Coefficients.of(X), tempering=0.7, tolerance=0.3, regressors=given)
    a = BANDS.spread(1 / (1 + 0.3**2 * BANDS.counts / 2))
    pooled, spectra = likelihood(data, own, 3), Spectra.of(VALUES, BANDS)
    found = pooled(spectra)
    for i, values in enumerate(VALUES):
        exact = stated(X, BANDS.spread(values), own, given, 3, a, 0.7)
        assert found.logs[i] == pytest.approx(exact.log, rel=1e-10)
        np.testing.assert_allclose(found.coefficients[i], exact.b, rtol=1e-8)
        assert found.sizes[i : i + 1] == pytest.approx([exact.size] if len(own) else [])
        # At fixed coefficients it is the likelihood of the residuals, with no regressors.
        left = X - (b := exact.b + 0.3) @ np.vstack([given, own])
        fixed = stated(left, BANDS.spread(values), a=a, w=0.7).log
        assert pooled.at(spectra, b)[i] == pytest.approx(fixed, rel=1e-10)
        np.testing.assert_allclose(pooled.residuals(b), cosines(N) @ left, atol=1e-10)


def test_the_cauchy_scale_is_one_noise_deviation_by_default_and_two_for_a_line():
    data, white = Coefficients.of(X), Spectra.of(VALUES[:1] ** 0, BANDS)
    assert likelihood(data, ROWS)(white).logs == pytest.approx([stated(X, own=ROWS).log])
    line = stated(X, own=[TIME / TIME.std()], scale=2)
    assert Line().likelihood(data)(white).logs == pytest.approx([line.log])


def test_a_batch_allows_for_each_series_own_gaps_and_bands():
    mixing = 0.9 * np.eye(BANDS.firsts.size) + 0.001
    whole, spectra = Coefficients.of(X), Spectra.of(VALUES, BANDS)
    batch = [
        Likelihood(replace(whole, transfer=mixing)),
        likelihood(whole, ROWS),
        Likelihood(replace(whole, tolerance=0.3)),
        Likelihood(whole),
    ]
    f, a = BANDS.spread(VALUES[0]), BANDS.spread(1 / (1 + 0.045 * BANDS.counts))
    exact = [stated(X, BANDS.spread(VALUES[0] @ mixing)), stated(X, f, ROWS), stated(X, f, a=a)]
    exact = [each.log for each in (*exact, stated(X, f))]
    for count in (1, 2, 4):
        assert [e.logs[0] for e in evaluate(batch[:count], spectra)] == pytest.approx(exact[:count])


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_only_terms_that_the_regressors_hold_are_refused(unit):
    data = replace(Coefficients.of(X), regressors=unit * ROWS[:2])
    with pytest.raises(np.linalg.LinAlgError):
        likelihood(data, ROWS[:1] - 2 * ROWS[1] + 1e-7 * ROWS[2])
    assert likelihood(data, ROWS[:1] + 1e-3 * ROWS[2]).least_squares.size == 3


def test_only_a_series_that_its_terms_fit_exactly_has_no_noise():
    with pytest.raises(NoNoiseError):
        likelihood(Coefficients.of(ROWS[0] + 1e-14 * noise(N)), ROWS)
    found = likelihood(Coefficients.of(ROWS[0] + 1e-9 * noise(N)), ROWS)
    assert found.least_squares == pytest.approx([1, 0, 0], abs=1e-8)


def test_the_search_grid_is_the_stated_kronecker_sequence():
    uniform = Prior((-0.5, 0.5))
    arma = ArmaPrior(uniform, uniform, uniform, ((0, 0, 0.3), (1, 1, 0.7)))
    model = Noise(Prior((0, 0.4)), arma)
    grid, z = grid_of(model, N, N, COARSE), np.exp(1j * BANDS.frequencies)
    assert grid.median_d == pytest.approx(0.2)
    assert grid.firsts.tolist() == [0, 32]
    assert np.exp([grid.log_shares, grid.log_sizes]) == pytest.approx(
        np.array([[0.3, 0.7], [32, 128]])
    )
    for (_, _, rows, scores), count, share in zip(grid.orders, (1, 3), (0.3, 0.7), strict=True):
        root = optimize.brentq(lambda g, k=count: g ** (k + 1) - g - 1, 1, 2, xtol=1e-15)
        u = (0.5 + np.arange(1, 16 * 2**count + 1)[:, None] / root ** np.arange(1, count + 1)) % 1
        np.testing.assert_allclose(special.ndtr(scores), u, rtol=1e-8)
        d, (ar, ma) = 0.4 * u[:, :1], u.T[1:, :, None] - 0.5 if count > 1 else (0, 0)
        spectra = np.abs(1 - z) ** (-2 * d) * np.abs((1 + ma * z) / (1 - ar * z)) ** 2
        np.testing.assert_allclose(1 / grid.spectra[rows].precisions, spectra, rtol=1e-8)
        # The factor has the mean 1/9 on the half of the prior that is below the threshold.
        weights = share / len(u) * np.minimum(1, d[:, 0] / 0.2) ** 8 / (1 / 2 + 1 / 18)
        np.testing.assert_allclose(np.exp(grid.log_weights[rows]), weights, rtol=1e-7)


@pytest.mark.parametrize(("n", "level"), [(501, 0.02), (502, 0.001)])
@pytest.mark.parametrize("run", [1, 2, 4, 8])
def test_a_peak_is_a_run_of_bands_with_clearly_more_power_than_the_run_before(n, level, run):
    bands = all_bands(n, n)

    def least_pvalue(power):
        found = []
        for k in (1, 2, 4, 8):
            sums, sizes = (np.cumsum([0, *v]) for v in (power * bands.counts, bands.counts))
            sums, sizes = sums[k:] - sums[:-k], sizes[k:] - sizes[:-k]
            means = sums / sizes
            found.append(special.fdtrc(sizes[k:], sizes[:-k], means[k:] / means[:-k]).min())
        return min(found)

    def bump(height):
        return 1 + height * np.isin(np.arange(bands.firsts.size), range(40, 40 + run))

    critical = optimize.brentq(lambda h: least_pvalue(bump(h)) - level, 0, 20, xtol=1e-4)
    assert critical + 1 <= stats.f.isf(level, *bands.counts[[40, 39]]) + 1e-3
    for factor in (0.99, 1.01):
        values = 3 * np.sqrt(bands.spread(bump(factor * critical)))
        assert may_have_a_peak(Coefficients(values, bands, np.arange(n))) == (factor > 1)
