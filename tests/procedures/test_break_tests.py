"""The tests that date a break, DF-GLS and the test of d. Check values are from R."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.kernels.breaks import persistence
from pylmtest.procedures.dated import candidate_dates
from tests.helpers import noise, series

FLOW = lm.datasets.load("nile_flow")
GNP = np.log(lm.datasets.load("nelson_plosser")["gnp.r"].dropna())
FORMS = ("wald", "cusum", "self-normalised", "wilcoxon")
DATING = [lm.mean_break_test, lm.persistence_break_test, lm.zivot_andrews_test]


@pytest.mark.parametrize(
    ("statistic", "minima", "flow"),
    [
        ("cusum", 0.279198, 1.247533),
        ("self-normalised", 23.90009, 78.53848),
        ("wald", 8.647493, 96.83517),
    ],
)
def test_mean_break_statistics_are_memochange_s(nile, statistic, minima, flow):
    assert lm.mean_break_test(nile, statistic, 0.4).statistic == pytest.approx(minima, rel=2e-6)
    assert lm.mean_break_test(FLOW, statistic, 0.2).statistic == pytest.approx(flow, rel=2e-6)


def test_ties_get_mid_ranks_and_an_outlier_has_no_sway():
    assert lm.mean_break_test(FLOW, "wilcoxon").statistic == pytest.approx(13.64008, rel=1e-6)
    spoiled = FLOW.where(FLOW.max() > FLOW, 1e5).to_numpy()
    with pytest.warns(lm.InputWarning, match="extreme"):
        assert lm.mean_break_test(spoiled, "wilcoxon").statistic == pytest.approx(13.64008)


@pytest.mark.parametrize(
    ("statistic", "points"),
    [
        ("cusum", (1.32, 0.67)),
        ("self-normalised", (33.4, 44.5)),
        ("wilcoxon", (6.40, 9.61)),
        ("wald", (15.2, 30.2)),
    ],
)
def test_five_percent_points_are_those_of_an_independent_simulation(statistic, points):
    distribution = lm.distributions.mean_break(statistic, [0, 0.3])
    assert distribution.isf(0.05) == pytest.approx(points, rel=0.04)


@pytest.mark.parametrize("statistic", FORMS)
def test_a_clear_shift_is_found_and_dated(statistic):
    result = lm.mean_break_test(noise(400) + 2.0 * (np.arange(400) >= 150), statistic, d=0)
    assert result.pvalue < 0.001
    assert abs(result.break_after - 150) <= 3
    assert result.break_date == result.break_after - 1


def test_a_wandering_series_is_flagged_unless_d_was_given():
    walk = series(300, d=1)
    assert any("unit root" in note for note in lm.mean_break_test(walk).notes)
    assert not any("unit root" in note for note in lm.mean_break_test(walk, d=0.49).notes)
    assert not lm.mean_break_test(noise()).notes


def test_persistence_statistics_are_memochange_s(nile):
    assert lm.persistence_break_test(nile, d=0.6).statistic == pytest.approx(0.800231, abs=1e-6)
    assert lm.persistence_break_test(nile, d=0.4).statistic == pytest.approx(0.553534, abs=1e-6)
    dates = candidate_dates(663, 0.2, round_up=True)
    both = persistence.largest_squared_t(nile.to_numpy()[None], np.array([0.33742094]), dates)
    assert both.ravel() == pytest.approx([4.74795, 15.87510], abs=1e-4)


@pytest.mark.parametrize("statistic", ["cusum", "regression"])
def test_a_change_from_noise_to_a_walk_is_found_with_its_direction(statistic):
    x = np.r_[noise(300), series(300, d=1, seed=1)]
    result = lm.persistence_break_test(x, statistic=statistic)
    assert result.reject()
    assert abs(result.break_after - 300) < 25
    assert (result.d_before, result.d_after) == pytest.approx((0, 1), abs=0.11)


def test_dfgls_and_zivot_andrews_are_urca_s():
    found = [lm.dfgls_test(GNP, 4, trend=trend).statistic for trend in ("c", "ct")]
    assert found == pytest.approx([1.121532, -2.079272], abs=1e-6)
    found = [lm.dfgls_test(GNP, 1, trend=t, statistic="p").statistic for t in ("c", "ct")]
    assert found == pytest.approx([79.507924, 6.059896], abs=1e-6)
    results = [lm.zivot_andrews_test(GNP, 2, shift=s) for s in ("level", "trend", "both")]
    expected = [-4.735467, -4.079047, -5.095135]
    assert [result.statistic for result in results] == pytest.approx(expected, abs=1e-6)
    assert [result.break_after for result in results] == [21, 24, 30]


def test_their_limits_are_the_published_ones():
    found = [lm.distributions.zivot_andrews(s).ppf(0.05) for s in ("level", "trend", "both")]
    # The paper's are from 5,000 draws of 1,000 values, which fall a little short of the limit.
    assert found == pytest.approx([-4.80, -4.42, -5.08], abs=0.09)
    assert lm.distributions.dfgls("c").ppf(0.05) == pytest.approx(-1.94, abs=0.015)
    assert lm.distributions.dfgls("ct", n=100).ppf(0.05) == pytest.approx(-3.03, abs=0.03)


@pytest.mark.parametrize(("trend", "nearness"), [("c", 7), ("ct", 13.5)])
def test_the_point_optimal_distribution_is_that_of_its_quadratic_form(trend, nearness):
    shares = np.array([0.01, 0.05, 0.1, 0.5])

    def quantiles(n):
        terms, walk = np.vander(np.arange(1, n + 1) / n, len(trend)), np.tri(n)

        def form(root):
            quasi = np.eye(n) - root * np.eye(n, k=-1)
            left = quasi @ walk - quasi @ terms @ np.linalg.pinv(quasi @ terms) @ quasi @ walk
            return left.T @ left

        root = 1 - nearness / n
        weights = np.linalg.eigvalsh(form(root) - root * form(1))
        return lm.distributions.weighted_chi_square(weights[weights > 1e-9]).ppf(shares)

    # The form takes the variance as known, which holds only in the limit. Its error is like 1 / n.
    limit = 2 * quantiles(600) - quantiles(300)
    assert lm.distributions.dfgls(trend, "p").cdf(limit) == pytest.approx(shares, abs=0.004)


def test_a_unit_root_that_the_lags_hide_has_a_note():
    walk = lm.simulate.integrated(500, rng=0)
    notes = [str(lm.fractional_test(walk, d).notes) for d in (0, 1)]
    assert ["little power" in note for note in notes] == [True, False]


def test_fractional_check_values(nile):
    found = [lm.fractional_test(nile, d, lags=0).statistic for d in (0.4, 0.5)]
    assert found == pytest.approx([-0.044615, -2.628993], abs=1e-6)
    found = [lm.fractional_test(nile, d).statistic for d in (0, 0.4)]
    assert found == pytest.approx([2.234495, 0.587747], abs=1e-6)


@given(st.sampled_from([-0.4, 0, 0.3, 1, 1.6]), st.integers(0, 999))
def test_the_sign_says_on_which_side_d_lies(d, seed):
    x = series(600, d, seed=seed)
    assert lm.fractional_test(x, d - 0.35, lags=0).statistic > 2
    assert lm.fractional_test(x, d + 0.35, lags=0, alternative="less").reject()


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_fractional_bootstrap_draws_at_the_d_under_test(trend):
    x, options = series(300, d=0.8), {"lags": 0, "trend": trend, "method": "bootstrap", "rng": 0}
    result = lm.fractional_test(x, 0.8, n_resamples=1999, **options)
    truth = lm.simulate.arfima(300, 0.8, size=2000, rng=1)
    if trend == "n":
        truth = np.column_stack([series(300, d=0.8, seed=seed) for seed in range(2000)])
    drawn = lm.panel(lm.fractional_test, truth, d=0.8, lags=0, trend=trend)["statistic"]
    assert "d=0.8" in result.null_model
    assert drawn.between(*result.critical_values[0.1]).mean() == pytest.approx(0.9, abs=0.03)


def test_rejections_that_the_limit_distribution_overstates_are_noted():
    assert any("lags=0" in note for note in lm.fractional_test(series(ar=0.5), lags=0).notes)
    table = lm.panel(lm.fractional_test, noise(200 * 300).reshape(200, 300))
    leaning = table["statistic"].between(-2.4, -1.96)
    assert leaning.any()
    assert table["notes"].str.contains("negative bias").equals(leaning)


@pytest.mark.parametrize("function", DATING)
def test_panels_windows_and_sweeps_give_dates_as_labels(function):
    late = FLOW.where(FLOW.index > 1880)
    table = lm.panel(function, pd.DataFrame({"all": FLOW, "late": late, "flat": 1.0}))
    dates = [function(x).break_date for x in (FLOW, late)]
    assert table["break_date"].tolist()[:2] == dates
    assert pd.isna(table["break_date"].iloc[2])
    assert lm.rolling(function, FLOW, 90, 10)["break_date"].iloc[1] == dates[1]
    assert lm.sweep(function, FLOW, trim=[0.15, 0.2])["break_date"].isin(dates).any()


@pytest.mark.parametrize("function", DATING)
def test_bad_trims_and_short_series_are_refused(function):
    with pytest.raises(lm.InputError, match=r"trim must be a number from 0\.05 to 0\.4"):
        function(FLOW, trim=0.5)
    with pytest.raises(lm.InputError, match="too short"):
        function(noise(17), trim=0.05)
