"""Fourier and cosine transforms, and what is read off them, against explicit sums."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from pylmtest.core.arrays import NEGLIGIBLE
from pylmtest.core.errors import DegenerateSeriesError
from pylmtest.kernels.spectral import dct, fourier, low_frequencies
from pylmtest.kernels.spectral.filtered_transform import FilteredTransform, filtered_coefficients
from pylmtest.kernels.spectral.regridding import regridded_coefficients
from tests.helpers import noise


def transform(x, count, period=None):
    angles = 2 * np.pi * np.arange(1, count + 1) / (period or x.shape[-1])
    return x @ np.exp(-1j * np.outer(np.arange(x.shape[-1]), angles))


def periodogram(x, count, period=None):
    return np.abs(transform(x, count, period)) ** 2 / (2 * np.pi * x.shape[-1])


@pytest.mark.parametrize("n", [12, 13])
@pytest.mark.parametrize("count", [1, 5, 6, 7, 11])
def test_the_transform_and_periodogram_are_their_sums_below_and_past_pi(n, count):
    x = noise(2 * n).reshape(2, n)
    assert_allclose(fourier.fourier(x, count), transform(x, count))
    assert_allclose(fourier.periodogram(x[0], count), periodogram(x[0], count))


@pytest.mark.parametrize(("n", "count"), [(96, 1), (401, 4), (997, 10), (1000, 7)])
def test_block_moments_are_exact_to_rounding_error_down_to_the_shortest_blocks(n, count):
    x = noise(2 * n).reshape(2, n)
    assert low_frequencies.are_few(n, count)
    assert_allclose(low_frequencies.low_coefficients(x, count), transform(x, count), 0, 2e-12)


def test_frequencies_are_few_while_the_fastest_cycle_holds_eight_blocks_of_twelve():
    assert [low_frequencies.are_few(n, 10) for n in (959, 960)] == [False, True]


def test_a_length_is_awkward_from_a_prime_factor_above_fifty():
    assert not low_frequencies.is_awkward(47**4)
    assert low_frequencies.is_awkward(53 * 2**12)
    assert not low_frequencies.is_awkward(53 * 2**11)


@pytest.mark.parametrize("n", [41, 50, 101])
def test_regridding_is_exact_to_rounding_error_for_odd_and_even_padding(n):
    x = noise(2 * n).reshape(2, n)
    for count in (3, n // 2):
        assert_allclose(regridded_coefficients(x, count), transform(x, count), 0, 5e-12)


@pytest.mark.parametrize(("n", "count"), [(20, 10), (1024, 5), (2100, 5), (8300, 4100)])
def test_filtered_coefficients_are_those_of_the_binomial_filter_at_every_offset(n, count):
    x, d, offsets = noise(2 * n).reshape(2, n), np.array([-0.45, 0.3]), np.array([-0.05, 0, 0.2])
    own = FilteredTransform.of(x, count)
    found = filtered_coefficients(n, own.coefficients[:, None], own.sums[:, None], d, offsets)
    lags = np.arange(n)
    weights = (-1.0) ** lags * special.binom((d[:, None] + offsets)[..., None], lags)
    filtered = np.fft.irfft(np.fft.rfft(weights, 2 * n) * np.fft.rfft(x, 2 * n)[:, None])[..., :n]
    expected = np.fft.rfft(filtered)[..., 1 : count + 1]
    assert_allclose(found, expected, 0, 1e-9 * np.abs(expected).max())


def test_only_a_series_whose_mean_ordinate_is_rounding_error_has_no_power():
    ordinates = NEGLIGIBLE**2 * np.array([[0.9] * 5, [1.1] * 5, [0, 0, 0, 0, 6]])
    with pytest.raises(DegenerateSeriesError, match="no variation") as caught:
        fourier.require_power(ordinates)
    assert caught.value.rows.tolist() == [True, False, False]


def test_centred_log_frequencies_are_the_logs_of_the_ratios_to_the_geometric_mean():
    j = np.arange(1, 10)
    assert_allclose(fourier.centred_log_frequencies(9), np.log(j / stats.gmean(j)))


def test_the_log_regression_is_least_squares_on_the_log_gain_of_a_difference():
    spectrum, n = np.exp(noise(16).reshape(2, 8)), 30
    gains = np.abs(1 - np.exp(2j * np.pi * np.arange(1, 9) / n)) ** 2
    weights = np.linalg.pinv(np.c_[-np.log(gains), np.ones(8)])[0]
    d, found = fourier.log_regression(spectrum, n)
    assert_allclose(found, weights)
    assert_allclose(d, np.log(spectrum) @ weights)


def test_the_log_regression_refuses_a_series_for_one_empty_frequency():
    spectrum = np.ones((2, 5))
    spectrum[:, 2] = NEGLIGIBLE**2 * np.array([1.1, 0.9])
    with pytest.raises(DegenerateSeriesError, match="logarithm is infinite") as caught:
        fourier.log_regression(spectrum, 30)
    assert caught.value.rows.tolist() == [False, True]


@pytest.mark.parametrize("period", [15, 60])
def test_the_epoch_ratio_sets_the_periodogram_against_the_mean_of_its_epochs(period):
    x = noise(120).reshape(2, 60)
    within = periodogram(x.reshape(2, 4, 15), 3, period).mean(axis=1)
    assert_allclose(fourier.epoch_ratio(x, 4, 3, period), (periodogram(x, 3) / within).sum(axis=1))


def test_the_epoch_ratio_names_the_frequency_at_which_the_epochs_are_empty():
    cycle = np.cos(2 * np.pi * np.arange(60) / 15)
    with pytest.raises(DegenerateSeriesError, match="number 2") as caught:
        fourier.epoch_ratio(np.array([cycle + 1e-10 * noise(60), cycle]), 4, 3, 15)
    assert caught.value.rows.tolist() == [False, True]


def test_the_cosine_transform_drops_only_the_mean():
    x, angles = noise(22).reshape(2, 11), np.pi * np.arange(1, 11) / 11
    assert_allclose(dct.frequencies(11), angles)
    assert_allclose(dct.dct(x), x @ np.cos(np.outer(np.arange(11) + 0.5, angles)) * (2 / 11) ** 0.5)
    assert_allclose(dct.inverse_dct(dct.dct(x)), x - x.mean(axis=1, keepdims=True))


@pytest.mark.parametrize(
    ("size", "widths"),
    [(21, [2, 2, 2, 3, 4, 5, 3]), (20, [2, 2, 2, 3, 4, 5, 2]), (18, [2, 2, 2, 3, 4, 5])],
)
def test_the_last_band_takes_a_remainder_that_is_too_small_to_stand_alone(size, widths):
    # Half of 6 and 9 give 3 and 4. Half of 13 would pass a quarter of the whole.
    assert dct.Bands.of(np.ones(size, bool), growth=2, fewest=4, least=2).widths.tolist() == widths


def test_bands_count_only_the_used_coefficients_below_the_cut_off():
    used = np.array([1, 1, 0, 1, 1, 1, 1, 1, 1], dtype=bool)
    bands = dct.Bands(np.array([0, 1, 4, 7]), used, 10).below(7)
    members = np.zeros((4, 9))
    members[[0, 1, 1, 2, 2], [0, 1, 3, 4, 5]] = 1
    values, by_band = noise(18).reshape(2, 9), noise(4)
    assert (bands.n, bands.count, bands.counts.tolist()) == (10, 5, [1, 2, 2, 0])
    assert_allclose(bands.sums(values), values @ members.T)
    assert_allclose(bands.spread(by_band), by_band @ members)
    assert_allclose(bands.mean(by_band), by_band[[0, 1, 1, 2, 2]].mean())
    assert_allclose(bands.frequencies, np.pi * np.array([1, 3, 6, 8.5]) / 10)
    assert_allclose(bands.arma_frequencies, np.pi * np.array([1, 3, 6, 7]) / 7)


def test_with_no_cut_off_the_arma_frequencies_are_not_stretched():
    for bands in (dct.Bands.of(np.ones(99, dtype=bool)), dct.all_bands(100, 100)):
        assert bands.count == 99
        assert_allclose(bands.arma_frequencies, bands.frequencies)
    assert dct.all_bands(100, 40).count == 39


@pytest.mark.parametrize(("size", "count"), [(100, 1), (40_000, 3)])
def test_slabs_of_about_sixteen_thousand_hold_every_band_whole_and_once(size, count):
    bands, values = dct.Bands.of(np.ones(size, dtype=bool)), noise(size)
    sums = [np.add.reduceat(values[part], starts) for part, starts in bands.slabs]
    assert len(sums) == count
    assert_allclose(np.concatenate(sums), bands.sums(values))


@pytest.mark.parametrize("n", [59, 499, 662])
def test_a_batch_of_awkward_length_is_summed_to_the_fft_s_values(n):
    x = np.random.default_rng(0).standard_normal((3, n))
    assert low_frequencies.are_quicker_summed(n, 25)
    assert_allclose(fourier.fourier(x, 25), np.fft.rfft(x)[:, 1:26], atol=1e-11)
