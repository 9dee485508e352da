"""DFA, wavelets, noise, the automatic bandwidth, and the start of the fractional filter."""

import warnings

import numpy as np
import pandas as pd
import pytest

import pylmtest as lm
from tests.helpers import noise, series

both = pytest.mark.parametrize("function", [lm.dfa, lm.wavelet_memory])


def test_check_values(nile):
    assert lm.dfa(nile, [8, 16, 32, 64, 128]).hurst == pytest.approx(0.931911, abs=1e-6)
    haar = lm.wavelet_memory(nile[:512], (2, 6), wavelet="haar")
    assert (haar.d, haar.asymptotic_stderr) == pytest.approx((0.35107, 0.06171), abs=1e-5)
    first = lm.wavelet_memory(nile[:512], (1, 6), wavelet="haar").fluctuations[0]
    assert first**2 == pytest.approx(3831.5156, abs=1e-4)
    assert lm.local_whittle(nile, bandwidth=180, noise=True).d == pytest.approx(0.46877, abs=1e-5)


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (lm.dfa, {}),
        (lm.dfa, {"order": 2}),
        (lm.wavelet_memory, {}),
        (lm.wavelet_memory, {"wavelet": "haar"}),
    ],
)
@pytest.mark.parametrize("d", [-0.3, 0, 0.35])
def test_the_corrected_d_is_unbiased_with_the_stated_spread(function, options, d):
    table = lm.panel(function, lm.simulate.arfima(600, d, size=1000, rng=1), **options)
    assert table["corrected_d"].mean() == pytest.approx(d, abs=0.01)
    assert table["corrected_d"].std() == pytest.approx(table["stderr"].mean(), rel=0.09)


@both
@pytest.mark.parametrize(
    ("d", "words"),
    [
        (0, "no long memory"),
        (-0.3, "antipersistence"),
        (0.25, "between 1/2 and 1"),
        (0.5, "border"),
        (1, "not stationary"),
    ],
)
def test_a_sentence_says_what_the_value_means(function, d, words):
    (note,) = function(series(4000, d, seed=3)).notes
    assert words in note


@both
def test_short_run_dynamics_and_the_end_of_the_range_are_noted(function):
    assert any("bends" in note for note in function(series(1000, ar=0.6)).notes)
    assert any("end of what" in note for note in function(series(1000, d=3)).notes)


@both
def test_the_interval_is_about_the_corrected_d_and_the_plot_shows_the_points(function, nile):
    estimate = function(nile)
    assert np.mean(estimate.confidence_interval()) == pytest.approx(estimate.corrected_d)
    assert function(3 * nile).fluctuations == pytest.approx(3 * np.array(estimate.fluctuations))
    points, line, _ = lm.plot.scaling(estimate).lines
    assert tuple(points.get_ydata()) == estimate.fluctuations
    assert np.log(line.get_ydata() / points.get_ydata()) == pytest.approx(0, abs=0.6)


def test_dfa_of_a_smooth_series_keeps_its_digits():
    x, scale = series(3000, d=2), 8
    blocks = np.cumsum(x - x.mean()).reshape(-1, scale).T
    left = np.polyfit(np.arange(scale), blocks, 2, full=True)[1].sum() / x.size
    assert lm.dfa(x, [scale, 500], 2).fluctuations[0] ** 2 == pytest.approx(left, rel=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lm.dfa(noise(63)), "at least 64"),
        (lambda: lm.dfa(noise(), [2, 8]), "at least 3"),
        (lambda: lm.dfa(noise(), [8, 8]), "different"),
        (lambda: lm.dfa(noise(), [8, 301]), "largest scale"),
        (lambda: lm.dfa(noise(), order=0), "order"),
        (lambda: lm.dfa(np.arange(200.0), order=2), "exactly"),
        (lambda: lm.wavelet_memory(noise(), (3, 2)), "first and a last"),
        (lambda: lm.wavelet_memory(noise(), (0, 2)), "first and a last"),
        (lambda: lm.wavelet_memory(noise(), (1, 2, 4)), "first and a last"),
        (lambda: lm.wavelet_memory(noise(), (1, 9)), "last level is 6"),
        (lambda: lm.wavelet_memory(noise(16)), "too short"),
        (lambda: lm.wavelet_memory(np.arange(200.0)), "no variation"),
        (lambda: lm.local_whittle(noise(), noise=True, taper="velasco"), "no taper"),
        (lambda: lm.local_whittle(noise(), noise=True, bounds=(-1, 0)), "overlap"),
        (lambda: lm.local_whittle(noise(), bandwidth="best"), "'auto'"),
        (lambda: lm.plot.scaling(lm.gph(noise())), "dfa or wavelet_memory"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(lm.InputError, match=message):
        call()


def test_noise_pulls_the_plain_estimate_down_and_the_option_undoes_that():
    x = lm.simulate.arfima(4000, 0.45, size=40, rng=0) + 1.5 * noise(160_000).reshape(4000, 40)
    plain, allowed = (lm.panel(lm.local_whittle, x, bandwidth=0.8, noise=k) for k in (False, True))
    assert plain["d"].mean() < 0.3
    assert allowed["d"].mean() == pytest.approx(0.45, abs=0.03)
    assert allowed["d"].std() == pytest.approx(allowed["stderr"].mean(), rel=0.3)
    assert not any(allowed["notes"].str.contains("few frequencies|cannot be told"))
    assert "few frequencies" in " ".join(lm.local_whittle(x[:, 0], noise=True).notes)
    assert "cannot be told" in " ".join(lm.local_whittle(noise(), bandwidth=0.8, noise=True).notes)


@pytest.mark.parametrize(
    "function", [lm.local_whittle, lm.exact_local_whittle, lm.two_step_whittle]
)
def test_the_automatic_bandwidth_narrows_with_short_run_dynamics(function):
    data = np.column_stack([series(1000, 0.3, ar) for ar in (0, 0.7)])
    table = lm.panel(function, data, bandwidth="auto")
    assert table["bandwidth"].iloc[0] > 2 * table["bandwidth"].iloc[1]
    for x, row in zip(data.T, table.itertuples(), strict=True):
        fixed = function(x, bandwidth=row.bandwidth)
        assert (row.d, row.stderr) == pytest.approx((fixed.d, 1.2 * fixed.stderr))
        assert row.notes == " ".join(fixed.notes)


def test_a_start_far_from_zero_is_warned_of_and_can_be_avoided():
    walks = pd.DataFrame(1000 + noise(40 * 500).reshape(500, 40).cumsum(axis=0))
    with pytest.warns(lm.InputWarning, match='start="first"'):
        jumped = lm.frac_diff(walks, 0.1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        smooth = lm.frac_diff(walks, 0.1, start="first")
        lm.frac_diff(walks - 1000, 0.1)
    assert np.allclose(smooth, lm.frac_diff(walks - walks.iloc[0], 0.1))
    rejected = [(lm.panel(lm.adf_test, y)["pvalue"] < 0.05).sum() for y in (jumped, smooth)]
    assert rejected[0] > 35
    assert rejected[1] < 12
