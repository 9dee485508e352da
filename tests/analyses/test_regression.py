import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pylmtest as lm
from tests.helpers import noise, quietly, series
from validation.calibration.intervals import coverage

MONTHS = pd.date_range("1990-01-01", periods=240, freq="MS")
WAVE = noise(240, 7)
Y = pd.Series(series(240, 0.3) + 2 * WAVE, MONTHS, name="y")


def test_check_values(nile):
    gls = lm.regress(nile, d=0.4, order=(0, 0))
    assert (gls.coefficients["const"], gls.stderrs["const"]) == pytest.approx((1150.2362, 50.4051))
    assert lm.regress(nile, method="mac", d=0.4).stderrs["const"] == pytest.approx(50.5144)
    mac = lm.regress(nile, trend="ct", method="mac", d=0.4)
    found = mac.coefficients["trend"], mac.stderrs["trend"]
    assert found == pytest.approx((0.119720, 0.104835), abs=1e-6)


def test_the_average_is_near_that_of_a_grid_with_the_exact_likelihood(nile):
    # The grid has a flat prior and stops at d = 0.49; the tolerances are 4% of each width.
    mean = lm.regress(nile, order=(0, 0)).confidence_interval("const")
    assert mean == pytest.approx((1022.51, 1278.21), abs=10)
    slope = lm.regress(nile, trend="ct", order=(0, 0)).confidence_interval("trend")
    assert slope == pytest.approx((-0.13951, 0.28423), abs=0.017)


@pytest.mark.simulation
def test_intervals_cover_where_newey_west_s_do_not():
    # At the nominal 95%, each bound is over three standard errors away.
    (found,) = coverage("arfima d=0.3 ar=0.4", 200, 30, 0)
    assert min(found["mean"], found["slope"], found["steps"]) > 0.8
    assert found["mean by Newey-West"] < 0.7


@pytest.mark.parametrize("method", ["averaged", "mac"])
def test_a_line_a_season_and_a_regressor_are_recovered_through_gaps(method):
    time = np.arange(1, 241)
    y = (Y + 50 + 0.05 * time + 4 * np.sin(time * np.pi / 6)).mask(time % 9 == 4)
    fit = lm.regress(y, {"wave": WAVE}, trend="ct", period="auto", method=method)
    assert fit.periods == (12,)
    for name, truth in {"const": 50, "trend": 0.05, "wave": 2}.items():
        low, high = fit.confidence_interval(name, 0.99)
        assert low < truth < high
    assert fit.stderrs["wave"] == pytest.approx(0.065, rel=0.25)
    assert fit.trend_per_year == pytest.approx(12 * fit.coefficients["trend"])
    per_step = np.array(fit.confidence_interval("trend"))
    assert fit.confidence_interval("trend_per_year") == pytest.approx(12 * per_step)
    assert "Gaps were allowed for: 27" in " ".join(fit.notes)


def test_the_fitted_values_are_those_of_the_coefficients():
    fit = lm.regress(Y, WAVE, trend="ct")
    expected = np.c_[np.ones(240), np.arange(1, 241), WAVE] @ [*fit.coefficients.values()]
    assert fit.fitted.to_numpy() == pytest.approx(expected)


def test_a_season_costs_its_degrees_of_freedom():
    y, dummies = noise(48), np.eye(12)[np.arange(48) % 12][:, 1:]
    by_waves = lm.regress(y, trend="ct", period=12, d=0, order=(0, 0))
    by_dummies = lm.regress(y, dummies, trend="ct", d=0, order=(0, 0))
    assert by_waves.stderrs["trend"] == pytest.approx(by_dummies.stderrs["trend"], rel=0.01)


def test_a_random_walk_has_no_mean_and_no_trend_and_is_not_explained_by_another():
    walks = series(500, 1, seed=1), series(500, 1, seed=2)
    fit = lm.regress(*walks, trend="ct")
    assert fit.confidence_interval("const") == (-np.inf, np.inf)
    assert (fit.stderrs["const"], fit.pvalues["const"]) == (np.inf, 1)
    assert "has no mean" in fit.notes[0]
    assert min(fit.pvalues.values()) > 0.05
    assert fit.d_interval[0] < 1 < fit.d_interval[1]
    assert fit.fitted.mean() == pytest.approx(walks[0].mean())
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["stderrs"]["const"] is None
    assert "far too narrow" in lm.regress(walks[0], method="mac").notes[0]
    assert "none" in str(fit)


def test_doubts_are_noted():
    assert "assumes that d is lower" in " ".join(lm.regress(series(150, 0.5)).notes)
    assert "above 3/2" in " ".join(lm.regress(series(300, 2.6), order=(0, 0)).notes)
    heat = lm.regress(lm.datasets.load("nottingham"), order=(0, 0), period=None)
    assert "No model" in " ".join(heat.notes)
    assert lm.regress(noise(2000)).notes == ()


@settings(max_examples=5)
@given(st.floats(-1e4, 1e4), st.floats(-100, 100), st.floats(-100, 100))
def test_units_carry_through(shift, log_y, log_x):
    fit = lm.regress(Y, WAVE, trend="ct")
    moved = lm.regress((Y + shift) * 10**log_y, WAVE * 10**log_x, trend="ct")
    for name, (added, scale) in {"const": (shift, 0), "trend": (0, 0), "x1": (0, log_x)}.items():
        ends = np.array(moved.confidence_interval(name)) / 10 ** (log_y - scale) - added
        assert ends == pytest.approx(fit.confidence_interval(name), abs=0.01 * fit.stderrs[name])


@quietly
def test_regressors_follow_their_rows():
    expected, labelled = lm.regress(Y, WAVE).coefficients, pd.Series(WAVE, MONTHS, name="x1")
    assert lm.regress(Y, labelled[::-1]).coefficients == expected
    assert lm.regress(Y[::-1], WAVE[::-1]).coefficients == expected
    lagged = lm.regress(Y, labelled.shift(1).mask(MONTHS[50] == MONTHS))
    assert (lagged.nobs, len(lagged.series)) == (238, 239)
    assert "missing regressor count as gaps: 2" in lagged.notes[0]


@pytest.mark.parametrize(
    ("exog", "options", "message"),
    [
        (WAVE[1:], {}, "239 rows"),
        (pd.Series(WAVE), {}, "not aligned: it has no row|no row 1990-01-01"),
        ({"a": WAVE, "b": 2 * WAVE + 1}, {}, "collinear: 'b'"),
        ({"flat": np.full(240, 3.0)}, {}, "collinear: 'flat'"),
        ({"flat": np.full(240, 3.0)}, {"trend": "n"}, "should supply"),
        ({"time": np.arange(240)}, {"trend": "ct"}, "collinear: 'time'"),
        ({"const": WAVE}, {}, "adds one itself"),
        ({"a": np.where(WAVE > 2, np.inf, WAVE)}, {}, "infinite"),
        ({"a": ["x"] * 240}, {}, "text"),
        (Y, {}, "exactly"),
        (None, {"trend": "n"}, "nothing to estimate"),
        (None, {"method": "ols"}, "method must be"),
        (None, {"method": "mac", "order": (1, 0)}, "no order"),
        (None, {"method": "mac", "d": 0.7}, "d must be"),
        (None, {"order": (9, 0)}, "order must be"),
    ],
)
def test_bad_input(exog, options, message):
    with pytest.raises(lm.InputError, match=message):
        lm.regress(Y, exog, **options)


@pytest.mark.parametrize(
    ("index", "per_year"),
    [
        (pd.period_range("1950Q1", periods=240, freq="Q"), 4),
        (pd.date_range("2000-01-31", periods=240, freq="D"), 365.25),
        (pd.Index(1900 + np.arange(240) / 12, name="time"), 12),
        (pd.Index(1000 + 5 * np.arange(240), name="year"), 0.2),
        (pd.Index(np.arange(240) / 12, name="time"), None),
        (pd.RangeIndex(240), None),
    ],
)
def test_the_trend_per_year_needs_dates(index, per_year):
    fit = lm.regress(Y.set_axis(index), trend="ct", method="mac")
    assert fit.trend_per_year == (per_year and pytest.approx(per_year * fit.coefficients["trend"]))


def test_reports_plot_and_panel(tmp_path):
    fit = lm.regress(Y, {"<i>=w": WAVE}, trend="ct")
    for suffix in ("html", "md", "tex", "csv", "json", "txt"):
        fit.save(path := tmp_path / f"fit.{suffix}")
        assert "newey" in path.read_text().lower()
    assert "<i>" not in (tmp_path / "fit.html").read_text() + fit._repr_html_()
    line = lm.regress(Y, trend="ct")
    slopes = [np.diff(drawn.get_ydata())[0] / 239 for drawn in line.plot().axes[0].lines[2:4]]
    assert slopes == pytest.approx(line.confidence_interval("trend"))
    table = lm.panel(lm.regress, pd.DataFrame({"y": Y}), trend="ct")
    assert table.loc["y", "trend_pvalue"] == line.pvalues["trend"]


def test_the_printed_p_value_is_the_exact_one():
    found = lm.regress(series(240, 0.3), trend="ct", d=0.3, order=(0, 0))
    assert f" {found.pvalues['trend']:.4f} " in str(found)


def test_the_spells_of_a_random_walk_are_not_taken_for_heteroskedasticity():
    for seed in range(4):
        fit = lm.regress(series(500, 1, seed=seed), series(500, 1, seed=seed + 10))
        assert not any("weighted" in note for note in fit.notes)


def test_noise_that_is_proportional_to_a_regressor_is_weighted():
    size = np.exp(0.6 * noise(600, 1))
    y = 2 * size + size * noise(600, 2)
    fit, design = lm.regress(y, {"size": size}), np.c_[np.ones(600), size]
    # The true standard errors of least squares, with the true weights and with none.
    best = np.linalg.norm(np.linalg.pinv(design / size[:, None])[1])
    plain = np.linalg.norm(np.linalg.pinv(design)[1] * size)
    assert 0.8 * best < fit.stderrs["size"] < (best * plain) ** 0.5
    assert "weighted" in fit.notes[0]


def test_known_breaks_are_steps_and_hinges_with_names():
    time, known = np.arange(240.0), {"d": 0, "order": (0, 0), "period": None}
    design = np.c_[np.ones(240), time + 1, time > 59, np.maximum(time - 119, 0)]
    y = pd.Series(design @ [1, 0.01, 2, 0.05] + noise(240), MONTHS)
    fit = lm.regress(y, level_breaks=1994, slope_breaks=["1999-12"], **known)
    assert [*fit.coefficients] == [
        "const",
        "trend",
        "level after 1994-12-01",
        "slope after 1999-12-01",
    ]
    wanted = np.linalg.lstsq(design, y, rcond=None)[0]
    assert [*fit.coefficients.values()] == pytest.approx(wanted)
    assert (fit.level_breaks, fit.slope_breaks) == ((MONTHS[59],), (MONTHS[119],))
    assert np.diag(fit.covariance) ** 0.5 == pytest.approx([*fit.stderrs.values()])


def test_a_change_of_slope_is_pointed_out_and_can_be_fitted():
    time = np.arange(200)
    y = 0.08 * np.maximum(time - 120, 0) + noise(200)
    assert any('slope_breaks="auto"' in note for note in lm.regress(y, trend="ct").notes)
    fits = [lm.regress(y - noise(200) + noise(200, k), slope_breaks="auto") for k in range(10)]
    assert sum(fit.slope_breaks == pytest.approx((120,), abs=12) for fit in fits) >= 9
    assert min(fit.probability_slope_break for fit in fits) > 0.9
    assert lm.regress(0.05 * time + noise(200), slope_breaks="auto").slope_breaks == ()


@pytest.mark.parametrize("date", [1900, 2050, "soon"])
def test_a_break_must_be_a_date_inside_the_series(date):
    with pytest.raises(lm.InputError, match=r"no values on one side|not a date"):
        lm.regress(Y, level_breaks=date)


@given(st.integers(0, 999))
@settings(max_examples=5)
def test_a_trend_follows_uneven_dates(seed):
    days = np.unique(np.random.default_rng(seed).exponential(30, 150).cumsum().astype(int))
    y = pd.Series(noise(days.size, seed), pd.Timestamp("2000") + pd.to_timedelta(days, "D"))
    fit = lm.regress(y, trend="ct", d=0, order=(0, 0), period=None)
    assert fit.trend_per_year == pytest.approx(np.polyfit(days / 365.25, y, 1)[0])


def test_a_shift_and_a_change_of_slope_do_not_hide_each_other():
    time = np.arange(200)
    y = 0.08 * np.maximum(time - 120, 0) + 3 * (time > 50) + noise(200, 3)
    fit = lm.regress(y, level_breaks="auto", slope_breaks="auto")
    assert (*fit.level_breaks, *fit.slope_breaks) == pytest.approx((50, 120), abs=12)


def test_the_methods_say_what_was_fitted_and_skewness_draws_advice():
    days = pd.date_range("2000-01-01", periods=240, freq="MS")
    logs = pd.Series(1.2 * noise(240) + np.sin(np.arange(240) * np.pi / 6), days, name="flow")
    logs.iloc[100:103] = np.nan
    fit = lm.regress(logs + 10, trend="ct")
    assert (
        "We regressed flow on a constant, a linear trend and seasonal terms of period 12. The fit "
        "allowed for 3 missing values."
    ) in fit.methods()
    assert "skewed" not in str(fit)
    assert "strongly skewed" in " ".join(lm.regress(np.exp(logs), trend="ct").notes)
