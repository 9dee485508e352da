"""A rejection that the series' own dynamics could explain says so."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import freqz, lfilter

import pylmtest as lm
from pylmtest.catalogue import TESTS
from pylmtest.core.display import format_pvalue
from pylmtest.kernels.arfima import short_run
from pylmtest.kernels.spectral import whittle_stderr
from pylmtest.procedures.procedure import SHORT_RUN
from pylmtest.procedures.questions import BOOTSTRAPS
from pylmtest.procedures.statistics import crossed
from tests.helpers import each, noise, quietly, series

pytestmark = quietly


def outcomes(function, n, count=100, **model):
    """Return which series are rejected at 5%, and which are sent to the bootstrap."""
    found = lm.panel(function, lm.simulate.arfima(n, size=count, rng=1, **model))
    return found["pvalue"] < 0.05, found["notes"].str.contains('method="bootstrap"')


@pytest.mark.parametrize(
    ("function", "model"),
    [
        (lm.vs_stationarity_test, {"ar": -0.2}),
        (lm.vs_stationarity_test, {"ma": -0.5}),
        (lm.vs_stationarity_test, {"d": 0.3, "ma": -0.5}),
        (lm.epoch_stationarity_test, {"ma": -0.5}),
        (lm.lobato_robinson_test, {"ma": -0.5}),
        (lm.vs_test, {"ar": 0.9}),
        (lm.kpss_test, {"ar": 0.9}),
        (lm.pp_test, {"d": 1, "ma": -0.6}),
    ],
)
def test_false_rejections_carry_the_note(function, model):
    rejected, noted = outcomes(function, 2000, 200, **model)
    # At a true 5%, 10% is three standard errors away.
    assert (rejected & ~noted).mean() <= 0.10 < rejected.mean()


@each(TESTS)
def test_white_noise_seldom_carries_it(function):
    assert outcomes(function, 500, 200)[1].mean() <= 0.07


@pytest.mark.parametrize(
    ("function", "n", "model"),
    [
        (lm.vs_test, 2000, {"d": 0.3}),
        (lm.lobato_robinson_test, 2000, {"d": -0.3}),
        (lm.adf_test, 100, {}),
        (lm.pp_test, 500, {"ar": 0.5}),
    ],
)
def test_true_rejections_mostly_stand_alone(function, n, model):
    rejected, noted = outcomes(function, n, **model)
    assert noted[rejected].mean() < 0.2


@each(TESTS)
def test_the_note_is_the_same_alone_and_in_a_panel(function):
    x = np.array([series(300, d, ar, seed) for seed in range(3) for d, ar in [(0, 0.9), (1, -0.6)]])
    assert [*lm.panel(function, x.T)["notes"]] == [" ".join(function(row).notes) for row in x]


def test_only_a_rejection_by_the_limit_distribution_is_qualified():
    x = lm.simulate.arma(500, ar=0.9, rng=3)
    assert SHORT_RUN in lm.vs_test(x).notes
    assert SHORT_RUN not in lm.vs_test(x, lags=200).notes
    assert SHORT_RUN not in lm.vs_test(x, method="bootstrap", n_resamples=19).notes


@pytest.mark.parametrize(
    ("function", "model", "words"),
    [
        (lm.vs_stationarity_test, {"d": 0.45}, "With d this large"),
        (lm.qu_test, {"d": 1}, "is for a stationary series"),
        (lm.split_sample_test, {}, "so few frequencies"),
    ],
)
def test_a_limit_distribution_that_is_known_to_fail_says_where(function, model, words):
    found = lm.panel(function, lm.simulate.arfima(500, size=300, rng=1, **model))
    noted = found["notes"].str.contains(words)
    assert noted.any()
    assert (found["pvalue"][noted] < 0.1).all()
    if function is lm.split_sample_test:
        assert noted.equals(found["pvalue"].between(0.025, 0.05))
    else:
        limit = 0.35 if function is lm.vs_stationarity_test else 0.75
        assert noted.equals((found["pvalue"] < 0.1) & (found["d"] > limit))


@pytest.mark.parametrize(
    ("first", "second", "margin", "weakens"),
    [
        (0.04, 0.06, 1, True),
        (0.02, 0.04, 1, False),
        (0.009, 0.011, 1, True),
        (0.09, 0.11, 1, True),
        (0.11, 0.9, 1, False),
        (0.012, 0.03, 2, True),
        (0.02, 0.03, 2, False),
        (0.0001, 0.004, 2, False),
    ],
)
def test_a_p_value_weakens_when_it_passes_a_usual_level(first, second, margin, weakens):
    assert crossed(np.array([first]), np.array([second]), margin) == [weakens]


def test_a_unit_root_bootstrap_that_disagrees_gives_both_p_values():
    explained = 0
    for x in lm.simulate.arfima(300, d=1, ma=-0.7, size=10, rng=1).T:
        limit, drawn = lm.pp_test(x), lm.pp_test(x, method="bootstrap", n_resamples=199, rng=0)
        if limit.reject() and not drawn.reject():
            (note,) = [note for note in drawn.notes if "negative autocorrelation" in note]
            pair = [format_pvalue(r.pvalue, r.pvalue_is_bound) for r in (drawn, limit)]
            assert "{} by the bootstrap and {} by the limit distribution".format(*pair) in note
            explained += 1
    assert explained >= 5
    assert not lm.pp_test(noise(300).cumsum(), method="bootstrap", n_resamples=99, rng=0).notes


@pytest.mark.parametrize(
    ("simulation", "model"),
    [
        (BOOTSTRAPS["memory"], (0, 0, 0, 0)),
        (BOOTSTRAPS["memory"], (0, 0.9, 0, 0)),
        (BOOTSTRAPS["memory"], (0, 0.7, 0, 0.4)),
        (BOOTSTRAPS["memory"], (0, 0.6, -0.5, 0)),
        (BOOTSTRAPS["memory"], (0, 0, 0, -0.9)),
        (BOOTSTRAPS["memory"], (0.3, 0, 0, 0)),
        (BOOTSTRAPS["stationarity"], (0.3, 0, 0, -0.5)),
        (BOOTSTRAPS["stationarity"], (-0.3, -0.4, 0, 0)),
        (BOOTSTRAPS["unit_root"], (1, 0, 0, -0.6)),
        (BOOTSTRAPS["unit_root"], (1, 0.5, 0, 0)),
        (BOOTSTRAPS["spurious"], (1, -0.5, 0, 0.0)),
        (BOOTSTRAPS["spurious"], (0.7, -0.5, 0, 0)),
        (BOOTSTRAPS["spurious"], (0, 0.7, 0, 0.4)),
    ],
)
def test_the_grid_finds_the_model_to_within_a_step(simulation, model):
    d, *ar, ma = model
    x = lm.simulate.arfima(20_000, d, ar=ar, ma=ma, rng=2)[None]
    for trend, line in [(None, 0), ("ct", x.std() * np.linspace(0, 50, x.size))]:
        found = short_run.fit(x + line, simulation.family, trend)[0]
        assert found == pytest.approx(model, abs=0.07)


terms = st.tuples(st.floats(-0.6, 0.6), st.floats(-0.3, 0.3), st.floats(-0.9, 0.9))


@given(terms, st.sampled_from([0.0, 1.0]))
def test_the_filter_is_the_inverse_recursion_with_a_gain_of_one(terms, d):
    first, second, ma = terms
    x = noise(200) + 3
    level = x[0] if d else x.mean()
    expected = lfilter([1, -first, -second], [1, ma], x - level) * (1 + ma) / (1 - first - second)
    found = short_run.remove(x[None], np.array([[d, *terms]]))[0] - level
    assert np.abs(found - expected).max() < 0.005 * np.abs(expected).max()


@given(terms)
def test_the_bias_is_the_slope_of_the_log_spectrum(terms):
    first, second, ma = terms
    frequencies = 2 * np.pi * np.arange(1, 41) / 300
    log_spectrum = 2 * np.log(np.abs(freqz([1, ma], [1, -first, -second], frequencies)[1]))
    slope = np.polyfit(-2 * np.log(np.sin(frequencies / 2)), log_spectrum, 1)[0]
    found = short_run.bias(np.array([[0.3, *terms]]), whittle_stderr.log_gains(40, 300), 300)
    assert found == pytest.approx([slope], abs=1e-9)
