"""The unit-root kernels, against least squares on explicit design matrices."""

import numpy as np
import pytest
from scipy import linalg

from pylmtest.core.errors import DegenerateSeriesError
from pylmtest.kernels.unit_root import dickey_fuller, trend_break
from pylmtest.kernels.unit_root.partial_sums import PartialSums, long_run_variance
from pylmtest.kernels.unit_root.phillips_perron import phillips_perron
from tests.helpers import noise

WALKS = noise(80).reshape(2, 40).cumsum(axis=1)
any_trend = pytest.mark.parametrize("trend", ["n", "c", "ct"])


def columns(y, lags, trend):
    """Return the deterministic terms, the lagged level, the lagged steps, and the step."""
    t, steps = np.arange(lags + 1, y.size), np.diff(y, prepend=np.nan)
    terms = [np.ones(t.size), np.linspace(-1, 1, t.size)][: ("n", "c", "ct").index(trend)]
    return np.column_stack(
        [*terms, y[t - 1], *(steps[t - j] for j in range(1, lags + 1)), steps[t]]
    )


def regress(table, column):
    """Return one coefficient, its t ratio and the residuals, for the table's last column."""
    weights = np.linalg.pinv(table[:, :-1])
    slopes = weights @ table[:, -1]
    residuals = table[:, -1] - table[:, :-1] @ slopes
    variance = residuals @ residuals / (len(table) - len(weights))
    return (
        slopes[column],
        slopes[column] / np.sqrt(variance * weights[column] @ weights[column]),
        residuals,
    )


def bartlett(e, lags):
    return e @ linalg.toeplitz(np.clip(1 - np.arange(e.size) / (lags + 1), 0, 1)) @ e / e.size


def with_a_break(y, lags, shift, date):
    past = np.arange(lags + 2, y.size + 1) - date
    dummies = {"level": [past > 0], "trend": [past.clip(0)], "both": [past > 0, past.clip(0)]}
    return regress(np.column_stack([*dummies[shift], columns(y, lags, "ct")]), -lags - 1)[1]


@any_trend
@pytest.mark.parametrize("lags", [0, 1, 4])
def test_one_factor_gives_the_t_ratio_and_the_fit_of_every_shorter_regression(trend, lags):
    factors = dickey_fuller.triangular_factor(WALKS, lags, trend)
    ratios = dickey_fuller.t_ratio(factors, trend, 39 - lags)
    sums = dickey_fuller.residual_sums(factors, trend)
    for row, y in enumerate(WALKS):
        table = columns(y, lags, trend)
        assert factors[row].T @ factors[row] == pytest.approx(table.T @ table, abs=1e-9)
        assert ratios[row] == pytest.approx(regress(table, -lags - 1)[1], rel=1e-9)
        shorter = [regress(columns(y[lags - k :], k, trend), 0)[2] for k in range(lags + 1)]
        assert sums[row] == pytest.approx([e @ e for e in shorter], rel=1e-9)


@any_trend
@pytest.mark.parametrize("unit", [1e-6, 1.0, 1e6])
@pytest.mark.parametrize("rows", [1, 2])
def test_an_ordinary_series_needs_no_slow_factorisation(trend, unit, rows, monkeypatch):
    monkeypatch.setattr(dickey_fuller, "_blocked_qr", None)
    factor, table = (
        dickey_fuller.triangular_factor(unit * WALKS[:rows], 3, trend),
        columns(unit * WALKS[0], 3, trend),
    )
    assert np.abs(factor[0].diagonal()) == pytest.approx(np.abs(linalg.qr(table)[1].diagonal()))


@pytest.mark.parametrize("n", [60, 4200])
def test_a_nearly_exact_cycle_keeps_its_digits_beside_an_ordinary_series(n):
    y = np.array([noise(n).cumsum(), np.sin(np.arange(n)) + 1e-9 * noise(n, 1)])
    found = dickey_fuller.triangular_factor(y, 3, "ct")
    for factor, row in zip(found, y, strict=True):
        expected = np.linalg.qr(columns(row, 3, "ct"), mode="r")
        assert np.abs(factor.diagonal()) == pytest.approx(np.abs(expected.diagonal()), rel=1e-5)


@pytest.mark.parametrize(("size", "is_exact"), [(2e-14, True), (5e-13, False)])
def test_a_fit_is_exact_if_its_typical_residual_is_rounding_error(size, is_exact):
    y = np.array([noise(400), 0.5 * (-1.0) ** np.arange(400) + size * noise(400, 1)])
    if is_exact:
        with pytest.raises(DegenerateSeriesError, match="exact fit") as caught:
            dickey_fuller.triangular_factor(y, 0, "c")
        assert caught.value.rows.tolist() == [False, True]
    else:
        assert np.isfinite(dickey_fuller.triangular_factor(y, 0, "c")).all()


@pytest.mark.parametrize("rows", [1, 2])
def test_products_summed_over_stretches_are_those_of_the_whole(rows, monkeypatch):
    monkeypatch.setattr(dickey_fuller, "_STRETCH", 7)
    monkeypatch.setattr(dickey_fuller, "_blocked_qr", None)  # It would cover up a fault.
    factor, table = (
        dickey_fuller.triangular_factor(WALKS[:rows], 3, "ct")[0],
        columns(WALKS[0], 3, "ct"),
    )
    assert factor.T @ factor == pytest.approx(table.T @ table, abs=1e-9)


@pytest.mark.parametrize("shift", ["level", "trend", "both"])
@pytest.mark.parametrize("block", [5, 256])
def test_each_date_has_the_t_ratio_of_its_own_regression_however_dates_are_blocked(
    shift, block, monkeypatch
):
    monkeypatch.setattr(trend_break, "_VALUES_PER_BLOCK", 1)
    monkeypatch.setattr(trend_break, "_FEWEST_DATES_PER_BLOCK", block)
    for lags, dates in [(0, np.arange(3, 38, 3)), (3, np.arange(6, 39, 4))]:
        expected = [[with_a_break(y, lags, shift, date) for date in dates] for y in WALKS]
        found = trend_break.t_ratios(WALKS, lags, shift, dates)
        assert found == pytest.approx(np.array(expected), rel=1e-8)


@pytest.mark.parametrize(
    ("shift", "missing"), [("level", [3]), ("trend", [3, 4]), ("both", [3, 4, 39])]
)
def test_a_break_that_repeats_another_regressor_has_no_t_ratio(shift, missing):
    # The rows start at the fourth value. A last step and a last ramp are the same column.
    dates = np.arange(3, 40)
    for ratios in trend_break.t_ratios(WALKS, 2, shift, dates):
        assert dates[np.isnan(ratios)].tolist() == missing


def test_a_break_that_fits_exactly_has_no_t_ratio():
    y, dates = np.zeros(40), np.arange(5, 35)
    for t in range(1, 40):
        y[t] = 0.5 * y[t - 1] + 1 + (t >= 20)
    assert dates[np.isnan(trend_break.t_ratios(y[None], 0, "level", dates)[0])].tolist() == [20]


@any_trend
def test_phillips_and_perron_s_corrections_are_the_textbook_ones(trend):
    expected = []
    for y in WALKS:
        table = columns(y, 0, trend)
        slope, t, e = regress(table, -1)
        spread = 1 / np.linalg.inv(table[:, :-1].T @ table[:, :-1])[-1, -1]
        short, long = np.mean(e**2), bartlett(e, 3)
        z_t = t * np.sqrt(short / long) - 39 * (long - short) / (2 * np.sqrt(long * spread))
        expected.append([z_t, 39 * slope - 39**2 * (long - short) / (2 * spread)])
    found = [phillips_perron(WALKS, trend, 3, statistic)[0] for statistic in ("t", "alpha")]
    assert np.transpose(found) == pytest.approx(np.array(expected), rel=1e-9)


@pytest.mark.parametrize("y", [0.5 ** np.arange(20), np.r_[np.ones(19), 2]], ids=["decay", "flat"])
def test_phillips_perron_refuses_a_regression_with_no_error_or_no_regressor(y):
    with pytest.raises(DegenerateSeriesError, match="exact fit"):
        phillips_perron(y[None], "c", 2, "t")


def test_each_series_may_have_its_own_lags():
    e, lags = noise(60).reshape(3, 20), np.array([4, 0, 4])
    assert long_run_variance(e.cumsum(axis=1), lags) == pytest.approx([*map(bartlett, e, lags)])


def test_the_three_statistics_scale_the_partial_sums_by_the_long_run_variance():
    e = noise(25)
    found, sums = PartialSums.of(e[None], 3), e.cumsum() / np.sqrt(25 * bartlett(e, 3))
    assert np.r_[found.rescaled_range(), found.kpss(), found.rescaled_variance()] == pytest.approx(
        [sums.max() - sums.min(), np.mean(sums**2), sums.var()]
    )


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_ratios_from_the_longest_regression_equal_those_of_each_own(trend):
    y, lags = np.random.default_rng(0).standard_normal((4, 50)).cumsum(axis=1), [0, 5, 2, 6]
    factor = dickey_fuller.triangular_factor(y, 6, trend)
    found = dickey_fuller.shorter_t_ratios(y, factor, np.array(lags), trend)
    for row, count, ratio in zip(y, lags, found, strict=True):
        own = dickey_fuller.triangular_factor(row[None], count, trend)
        assert ratio == pytest.approx(dickey_fuller.t_ratio(own, trend, 49 - count)[0], rel=1e-10)
