"""Bands, filled gaps and fitted harmonics, against dense algebra."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pylmtest.core.arrays import NEGLIGIBLE
from pylmtest.kernels.arfima.imputation import Imputer, impute
from pylmtest.kernels.spectral.dct import Bands, dct, frequencies
from pylmtest.kernels.spectral.harmonics import Harmonic, HarmonicFit
from tests.helpers import noise, series


@given(st.integers(32, 50_000))
def test_a_band_is_an_eighth_of_its_frequency_and_at_most_a_32nd_of_all(count):
    bands = Bands.of(np.ones(count, dtype=bool))
    expected = np.clip(bands.firsts // 8, 1, count // 32)
    assert bands.widths[:-1].tolist() == expected[:-1].tolist()
    assert bands.counts.sum() == count


@pytest.mark.parametrize("scale", [1e-4, 1.0, 1e4])
def test_a_filler_gives_conditional_means_in_any_unit(scale):
    n = 120
    missing, x, spectrum = noise(n, 1) > 0.5, series(n, d=0.3), frequencies(n) ** -0.6
    precision = dct(np.eye(n)) / spectrum @ dct(np.eye(n)).T
    pull = precision[missing][:, ~missing] @ x[~missing]
    expected = -np.linalg.solve(precision[missing][:, missing], pull)
    filled = Imputer(missing, scale**2 * spectrum).fill(scale * x[None])[0] / scale
    assert filled[missing] == pytest.approx(expected, abs=0.02)
    assert filled[~missing] == pytest.approx(x[~missing])


@pytest.mark.parametrize("n", [24, 30, 200])
def test_even_a_short_walk_is_filled_from_its_neighbours(n):
    errors = []
    for seed in range(30):
        x, missing = noise(n, seed).cumsum(), np.arange(n) % 5 == 2
        errors += [*(impute(np.where(missing, np.nan, x))[1] - x)[missing]]
    # Midway between two known values of a random walk, the least error variance is 1/2.
    assert np.mean(np.square(errors)) < 0.7


@pytest.mark.parametrize("share", [0, 0.3])
def test_the_power_of_white_noise_is_its_variance_with_gaps_or_without(share):
    x = np.where(np.arange(4000) % 10 < 10 * share, np.nan, 3 * noise(4000))
    fit = HarmonicFit(x, np.arange(4000))
    assert fit.power.mean() == pytest.approx(9, rel=0.08)
    assert fit.power == pytest.approx(dct(fit.innovations) ** 2 / (1 - share), abs=1e-9)


def test_the_power_of_a_flat_series_has_a_floor_at_the_square_of_rounding_error():
    assert HarmonicFit(np.zeros(64), np.arange(64)).power == pytest.approx(NEGLIGIBLE**2, abs=0)


@pytest.mark.parametrize(("place", "freedom"), [(40.0, 32), (6.0, 4 / (1 / 4 + 1 / 16))])
def test_the_noise_near_a_wave_is_read_evenly_from_its_two_sides(place, freedom):
    fit = HarmonicFit(noise(200), np.arange(200), [Harmonic(place / 400)])
    numbers = np.arange(1, 200)
    below, above = fit.power[numbers <= place - 2][-16:], fit.power[numbers >= place + 2][:16]
    assert fit.noise_near(place) == pytest.approx(((below.mean() + above.mean()) / 2, freedom))


def test_the_noise_near_an_unfitted_place_is_centred_on_it():
    fit, numbers = HarmonicFit(noise(200), np.arange(200)), np.arange(1, 200)
    assert fit.noise_near(40.5)[0] == pytest.approx(fit.power[abs(numbers - 40.5) < 16].mean())


@pytest.mark.parametrize(("n", "frequency"), [(100, 0.11), (20_000, 0.31), (100, 0.5)])
def test_the_gain_of_a_wave_is_the_fall_in_the_sum_of_squares(n, frequency):
    time = np.arange(n)
    angles = 2 * np.pi * frequency * time
    fit = HarmonicFit(series(n, ar=0.5) + np.cos(angles + 1), time)
    harmonics = [np.cos(angles), np.sin(angles)][: 1 + (frequency < 0.5)]
    design = fit.whiten(np.array([*harmonics, time / n, np.ones(n)])).T
    left = np.linalg.lstsq(design, fit.innovations, rcond=None)[1].item()
    assert fit.gain(frequency) == pytest.approx(fit.innovations @ fit.innovations - left)
