"""The choice of scale, and the way back to the user's units."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.signal import lfilter

import pylmtest as lm
from pylmtest.preprocess.scales import Scale, choose_scale, normal_scores
from tests.helpers import noise, series

Z = series(1000, ar=0.6)
RANDOM = np.random.RandomState(0)


@pytest.mark.parametrize(
    ("x", "name"),
    [
        (Z + 10, "raw"),
        (np.exp(Z), "log"),
        (np.exp(noise(200, 1)), "log"),
        (np.exp(series(1000, 1) / 20), "log"),
        ((Z + 4) ** 2, "sqrt"),
        (np.exp(Z) - 2, "normal-scores"),
        (-np.exp(Z), "normal-scores"),
        # A transformation would bend these shocks' decay, or fill in the spectrum's zero.
        (lfilter([1], [1, -0.9], RANDOM.lognormal(size=1100))[100:], "raw"),
        (np.diff(RANDOM.lognormal(size=1000)), "raw"),
    ],
    ids=range(9),
)
def test_the_scale_that_makes_the_innovations_normal_is_chosen(x, name):
    assert choose_scale(x) == choose_scale(1e-200 * x) == name


def test_equal_values_share_the_mean_of_their_normal_scores():
    scores = normal_scores(np.r_[np.zeros(30), np.arange(1.0, 71)])
    assert scores[:30] == pytest.approx(stats.truncnorm.mean(-np.inf, stats.norm.ppf(0.3)))
    assert scores[60] == pytest.approx(stats.norm.ppf(0.605), abs=1e-3)


@given(st.integers(0, 999), st.sampled_from(["raw", "log", "sqrt", "normal-scores"]))
def test_a_scale_rises_and_is_undone_by_its_inverse(seed, name):
    x = np.sort(np.maximum(noise(50, seed), 0))
    scale = Scale.named(name, x)
    assert (np.diff(scale(x)) >= 0).all()
    assert scale.inverse(scale(x)) == pytest.approx(x, abs=1e-12)


def test_levels_and_breaks_are_in_the_user_s_units():
    x = 100 * np.exp(0.8 * noise(1000) + (np.arange(1000) >= 400))
    found = lm.diagnose(x, tests=False)
    assert (found.scale, found.breaks) == ("log", pytest.approx((399,), abs=5))  # 7.35 / 1.25 ** 2.
    # The mean of a lognormal variable is exp(mu + sigma^2 / 2).
    assert found.level.iloc[[0, -1]].tolist() == pytest.approx([137.7, 374.3], rel=0.08)
    assert np.exp(found.adjusted).to_numpy() == pytest.approx(x)
    assert found.seasonally_adjusted.to_numpy() == pytest.approx(x)
    assert any("logarithm" in note for note in found.notes)


def test_a_forecast_on_the_log_scale_is_that_of_the_logarithm_turned_back():
    x = np.exp(Z)
    ahead, of_logs = lm.forecast(x, 6), lm.forecast(Z, 6)
    assert (ahead.scale, of_logs.scale) == ("log", "raw")
    assert np.log(ahead.to_frame()).to_numpy() == pytest.approx(of_logs.to_frame(), abs=0.01)
    assert np.log(ahead.fitted[1:]).to_numpy() == pytest.approx(of_logs.fitted[1:], abs=0.01)


@pytest.mark.parametrize(
    "given_", [{"d": 0.2}, {"order": (1, 0)}, {"trend": "ct"}, {"scale": "raw"}]
)
def test_options_that_describe_the_raw_values_keep_them(given_):
    assert lm.forecast(np.exp(Z), 1, **given_).scale == "raw"


def test_a_diagnosis_by_normal_scores_still_forecasts():
    assert lm.diagnose(np.exp(Z), scale="normal-scores", tests=False).forecast(1).scale == "log"


def test_an_exact_exponential_curve_is_left_raw():
    assert lm.diagnose(1.05 ** np.arange(100), tests=False).scale == "raw"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lm.diagnose(Z, scale="log"), "needs values of 0 or more"),
        (lambda: lm.find_breaks(Z, scale="cube"), "scale must be"),
        (lambda: lm.diagnose(Z, outliers=True), "outliers must be"),
        (lambda: lm.forecast(Z, 1, scale="normal-scores"), "beyond the data's range"),
    ],
    ids=range(4),
)
def test_bad_input_is_named(call, message):
    with pytest.raises(lm.InputError, match=message):
        call()


@pytest.mark.parametrize(("factor", "shift"), [(1.8, 32), (-1, 0), (-3, 500)])
def test_a_series_with_a_bound_gets_the_same_answers_in_any_units(factor, shift):
    rain = np.maximum(Z, 0) ** 2
    found, moved = (lm.diagnose(x, tests=False) for x in (rain, factor * rain + shift))
    assert found.scale == moved.scale != "raw"
    assert moved.probabilities == pytest.approx(found.probabilities, abs=0.01)
    ahead = (moved.forecast(3).mean - shift) / factor
    assert ahead.to_numpy() == pytest.approx(found.forecast(3).mean, abs=0.01)
