import inspect
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

import pylmtest as lm
from pylmtest.bootstrap import draws, nulls
from pylmtest.kernels.arfima.algebra import persistence
from tests.helpers import every_test, noise, quietly, series
from tests.procedures.test_properties import crosses

pytestmark = quietly
QUICK = {"method": "bootstrap", "n_resamples": 119}


@every_test
def test_the_bootstrap_is_seeded_recorded_and_consistent(function):
    x = series(200, d=0.2, ar=0.3)
    result = function(x, **QUICK)
    assert result.statistic == function(x).statistic
    assert result.method == "bootstrap"
    assert "ARFIMA" in result.null_model
    assert round(result.pvalue * 120, 9) % 1 == 0
    assert all(crosses(result, level) == result.reject(level) for level in (0.1, 0.05))
    json.dumps(result.to_dict(), allow_nan=False)
    seeded = function(x, rng=result.parameters["rng"], **QUICK)
    assert seeded == result
    row = lm.panel(function, np.c_[noise(200), x], rng=result.parameters["rng"], **QUICK).iloc[1]
    assert (row["pvalue"], row["null_model"]) == (result.pvalue, result.null_model)


@given(
    st.lists(st.integers(0, 30), min_size=19, max_size=150),
    st.integers(-1, 31),
    st.sampled_from(["upper", "lower", "two-sided"]),
    st.floats(0.005, 0.5),
)
def test_critical_values_come_from_the_same_draws(values, statistic, tail, level):
    sample = np.array(values, dtype=float)
    (pvalue,), _ = draws.pvalues(np.array([statistic]), sample[None], tail)
    critical = draws.critical_value(sample, level, tail)
    low, high = {"upper": (-np.inf, critical), "lower": (critical, np.inf)}.get(tail, critical) or (
        None,
        None,
    )
    assert (critical is not None and not low <= statistic <= high) == (pvalue < level)


def test_joint_pvalues_are_uniform_however_dependent_the_tests():
    rng = np.random.default_rng(0)
    common = rng.standard_normal((1, 40))
    pooled = np.vstack([common, common**3, rng.exponential(size=(2, 40))])
    found = [draws.joint_pvalue(pooled[:, i], np.delete(pooled, i, axis=1)) for i in range(40)]
    assert sorted(found) == pytest.approx(np.arange(1, 41) / 40)


@pytest.mark.parametrize(
    ("function", "model"),
    [
        (lm.vs_test, {"ar": 0.9}),
        (lm.vs_stationarity_test, {"ar": -0.5}),
        (lm.pp_test, {"d": 1, "ma": -0.5}),
    ],
)
def test_the_bootstrap_mends_the_worst_sizes(function, model):
    tests = {"limit": function, "bootstrap": (function, {"method": "bootstrap", "n_resamples": 40})}
    limit, bootstrap = lm.monte_carlo((lm.simulate.arfima, model), 500, tests, 80)["rejection_rate"]
    assert bootstrap < 0.05 + 4 * np.sqrt(0.05 * 0.95 / 80) < limit


def test_a_random_walk_cannot_pass_for_short_memory():
    result = lm.vs_test(series(2000, d=1), rng=0, **QUICK)
    assert any("at their bound" in note for note in result.notes)
    null = nulls.short_memory(series(2000, d=1)[None])
    assert persistence(np.array(null.ar)) == pytest.approx(1 - 1.5 / np.sqrt(2000))


def test_null_models_recover_their_parameters():
    x = lm.simulate.arfima(20_000, 0.3, ma=-0.5, rng=1)[None]
    for null, d in [(nulls.stationary(x), 0.3), (nulls.integrated(x.cumsum(axis=1)), 1.3)]:
        first_response = sum(null.ar[:1]) + sum(null.ma[:1])
        assert (null.d, first_response) == pytest.approx((d, -0.5), abs=0.05)
    assert nulls.stationary(x, d=0.1).d == 0.1


def test_finite_sample_quantiles_against_the_paper_s_table_2():
    # The constant and linear terms at n = 200 are 0.163 and -0.596; 0.006 is four standard errors.
    for d, printed in [(0.0, 0.163), (0.1, 0.1117)]:
        result = lm.vs_stationarity_test(
            noise(200), d=d, method="finite-sample", n_resamples=20_000, rng=0
        )
        assert result.critical_values[0.05] == pytest.approx(printed, abs=0.006)


def test_too_few_resamples_have_no_critical_value():
    assert lm.vs_test(noise(), method="bootstrap", n_resamples=50).critical_values[0.01] is None
    with pytest.raises(lm.InputError, match="from 19 to 1,000,000"):
        lm.vs_test(noise(), method="bootstrap", n_resamples=10**7)


def test_a_seed_without_a_bootstrap_gets_a_note(nile):
    assert not lm.vs_test(nile).notes
    assert "method='bootstrap'" in lm.vs_test(nile, rng=1).notes[0]


def test_one_extreme_test_is_enough_for_the_joint_one():
    simulated = np.random.default_rng(0).standard_normal((3, 99))
    assert draws.joint_pvalue(np.array([-3.0, 9.0, 0.0]), simulated) == 0.01


@pytest.mark.parametrize("fit", [nulls.stationary, nulls.unit_root, nulls.integrated])
def test_no_null_with_memory_can_pass_for_noise_around_a_moving_level(fit):
    x = noise(2000) + 0.05 * noise(2000, 1).cumsum()
    assert persistence(-np.array(fit(x[None]).ma or [0.0])) <= 0.75 + 1e-9


def test_a_break_is_not_absorbed_by_an_ma_root():
    x = noise(1000) + (np.arange(1000) >= 500)
    assert lm.qu_test(x, rng=0, **QUICK).reject()


def test_the_null_of_spurious_memory_keeps_a_doubtful_d_beside_an_ar_term():
    draws = lm.simulate.arfima(500, 0.3, ar=0.5, size=12, rng=0).T[:, None]
    assert all(nulls.integrated(x).d != 0 for x in draws)


def test_an_everyday_arma_is_not_taken_for_a_fractional_d():
    x = lm.simulate.arma(500, ar=0.7, ma=-0.4, size=60, rng=1).T
    assert sum(null.d == 0 for null in map(nulls.integrated, x[:, None])) > 30
    x = lm.simulate.arfima(2000, 0.4, size=10, rng=1).T
    assert sum(abs(null.d - 0.4) < 0.1 for null in map(nulls.integrated, x[:, None])) >= 9


def test_a_two_sided_p_value_stops_at_one():
    assert draws.pvalues(np.zeros(1), np.zeros((1, 9)), "two-sided")[0] == [1]


@pytest.mark.parametrize(("tail", "expected"), [("upper", 0), ("lower", 8)])
def test_every_draw_can_be_a_critical_value(tail, expected):
    assert draws.critical_value(np.arange(9.0), 0.95, tail) == expected


@pytest.mark.parametrize(
    ("ar", "ma"),
    [
        ((), ()),
        ((0.6,), ()),
        ((), (0.6,)),
        ((0.9, -0.5), ()),
        ((0.7,), (0.5,)),
        ((0.2, -0.2, 0.5), ()),
        ((1.0, -0.6), (0.6,)),
        ((0.2, 0.2, -0.2, -0.5), ()),
    ],
)
def test_each_order_of_the_null_is_found_when_it_is_true(ar, ma):
    x = lfilter([1, *ma], np.r_[1, -np.array(ar)], noise(5000))
    null = nulls.fit_arma(x[None]).null
    assert (null.ar, null.ma) == (pytest.approx(ar, abs=0.05), pytest.approx(ma, abs=0.05))


@every_test
def test_the_default_number_of_draws_makes_the_usual_levels_exact(function):
    # A Monte Carlo test has its nominal size only if level * (draws + 1) is whole.
    assert (inspect.signature(function).parameters["n_resamples"].default + 1) % 200 == 0
