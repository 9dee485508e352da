"""The methods for several series, against published values, invariances and simulations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

import pylmtest as lm
from pylmtest.bootstrap.vector_null import VectorNull, common_memory
from pylmtest.kernels.spectral.cross_spectra import long_run_covariance
from pylmtest.multivariate.equal_memory import wald_statistic
from tests.helpers import quietly, series

PRICES = np.log(lm.datasets.load("eu_stock_markets"))
SIZES, YIELDS = PRICES.diff().abs().iloc[1:], lm.datasets.load("treasury")


def independent(n, *memories, seed=0):
    return np.column_stack([series(n, d, seed=10 * seed + j) for j, d in enumerate(memories)])


def related(n, d, d_u, seed=0):
    return independent(n, d_u, d, seed=seed) @ [[1, 0], [2, 1]]


def test_the_values_of_longmemoryts_on_european_stocks():
    """Those of GSE (its divisor corrected), T0stat, FCI_NS07 (its level corrected) and FDLS."""
    joint = lm.joint_whittle(SIZES[["DAX", "FTSE"]], bandwidth=133)
    assert joint.d.tolist() == pytest.approx([0.28100, 0.25559], abs=5e-6)
    d = np.array([0.3, 0.25, 0.2, 0.3])
    covariance = long_run_covariance(SIZES.to_numpy().T, d, 63)
    assert wald_statistic(d, covariance, 133, len(SIZES)) == pytest.approx(4.217281, abs=5e-7)
    rank = lm.cointegration_rank(PRICES, d=1, bandwidth=63)
    assert rank.eigenvalues == pytest.approx([2.99314, 0.41064, 0.34104, 0.25519], abs=5e-6)
    assert (rank.rank, "may be too high" in rank.notes[0]) == (1, True)
    test = lm.cointegration_test(PRICES["DAX"], PRICES["SMI"], regression_bandwidth=25)
    assert test.coefficients == {"SMI": pytest.approx(0.8212143, abs=5e-8)}


def test_the_treasury_yields_are_cointegrated():
    found = lm.cointegration(YIELDS)
    assert (found.conclusion, found.rank.rank, found.joint) == ("cointegrated", 3, None)
    for short in ("tcm1y", "tcm3y", "tcm5y"):
        assert lm.cointegration_test(YIELDS[short], YIELDS["tcm10y"]).reject()


@quietly
@pytest.mark.parametrize("memories", [(0.4, 0.4), (1, 1), (0.2, 1), (1, 0.2), (0.7, 0.7, 0.7)])
def test_independent_series_are_seldom_found_cointegrated(memories):
    sets = [independent(400, *memories, seed=seed) for seed in range(20)]
    # At 5%, five or more of 20 has a probability of 0.003.
    assert sum(lm.cointegration_test(x[:, 0], x[:, 1:]).reject() for x in sets) < 5
    assert sum(lm.cointegration_rank(x).rank for x in sets) < 5


@pytest.mark.parametrize(("d", "d_u"), [(0.45, 0), (0.8, 0.2), (1.2, 0.5)])
def test_a_relation_is_found_with_its_coefficient_and_its_memory(d, d_u):
    x = related(4000, d, d_u)
    found = lm.cointegration_test(x[:, 0], x[:, 1], method="bootstrap", n_resamples=39, rng=0)
    assert (found.pvalue, found.pvalue_is_bound) == (0.025, True)
    assert found.coefficients["x1"] == pytest.approx(2, abs=0.1)
    assert [found.d_series, found.d_residuals] == pytest.approx([d, d_u], abs=0.11)  # 3 errors.
    assert lm.cointegration_rank(x).rank == 1


def test_the_statistic_is_the_larger_standardised_difference():
    found = lm.cointegration_test(YIELDS["tcm3y"], YIELDS["tcm10y"])
    residuals, scores = YIELDS["tcm3y"] - found.coefficients["tcm10y"] * YIELDS["tcm10y"], []
    for m in (60, 12):
        *own, left = (
            lm.two_step_whittle(x, bandwidth=m).d
            for x in (YIELDS["tcm3y"], YIELDS["tcm10y"], residuals)
        )
        scores.append((min(own) - left) * np.sqrt(2 * m * np.log(np.arange(1, m + 1)).var()))
    assert found.statistic == pytest.approx(max(scores), abs=1e-5)
    assert found.pvalue == pytest.approx(1 - stats.norm.cdf(found.statistic) ** 2)
    assert found.critical_values[0.05] == pytest.approx(stats.norm.ppf(0.95**0.5))


@given(st.integers(0, 99), st.floats(-30, 30), st.floats(-50, 50))
def test_units_and_origins_change_only_the_coefficients(seed, power, origin):
    x, unit = related(150, 0.8, 0.3, seed), -(10.0**power)
    moved = (x + origin) * [unit, 1]
    before, after = (lm.cointegration_test(*each.T) for each in (x, moved))
    assert after.statistic == pytest.approx(before.statistic, abs=1e-4)
    assert after.coefficients["x1"] == pytest.approx(unit * before.coefficients["x1"])
    assert lm.equal_memory_test(moved).statistic == pytest.approx(
        lm.equal_memory_test(x).statistic, abs=1e-4
    )
    assert lm.cointegration_rank(moved).eigenvalues == pytest.approx(
        lm.cointegration_rank(x).eigenvalues, abs=1e-5
    )
    assert lm.joint_whittle(moved).d.tolist() == pytest.approx(
        lm.joint_whittle(x).d.tolist(), abs=1e-6
    )


def test_a_line_is_removed_when_asked():
    x = independent(200, 0.4, 0.4)
    for function in (lm.equal_memory_test, lm.cointegration_rank):
        tilted = function(x + np.outer(np.arange(200), [0.3, -2]), trend="ct")
        assert tilted.d == pytest.approx(function(x, trend="ct").d, abs=1e-6)


@given(st.permutations(range(3)))
def test_the_joint_estimates_follow_the_order_of_the_columns(order):
    x = independent(300, 0.1, 0.4, 1.1) @ [[1, 0.3, 0], [0, 1, 0], [0, 0, 1]]
    found, shuffled = lm.joint_whittle(x), lm.joint_whittle(x[:, order])
    np.testing.assert_allclose(shuffled.d, found.d.iloc[order], atol=1e-7)
    np.testing.assert_allclose(shuffled.covariance, found.covariance.iloc[order, order], atol=1e-8)
    assert (found.nobs, "were differenced: 'x3'" in found.notes[0]) == (299, True)


@pytest.mark.simulation
def test_the_joint_intervals_cover_and_beat_separate_estimates():
    rng, mixing = np.random.RandomState(0), np.linalg.cholesky([[1, 0.8], [0.8, 1]])
    found, alone = [], []
    for _ in range(150):
        shocks = mixing @ rng.randn(2, 500)
        x = np.column_stack([lm.frac_diff(e, -d) for e, d in zip(shocks, (0.1, 0.35), strict=True)])
        found.append(lm.joint_whittle(x).to_frame().iloc[1])
        alone.append(lm.local_whittle(x[:, 1]).d)
    # Three standard errors below 95%.
    assert np.mean([row.d_lower < 0.35 < row.d_upper for row in found]) > 0.895
    assert np.std([row.d for row in found]) < 0.85 * np.std(alone)


def test_the_null_model_draws_its_recursion_with_the_residuals_signs_flipped():
    residuals, lag = independent(60, 0, 0).T, np.array([[0.5, 0.2], [-0.3, 0.1]])
    drawn = VectorNull(0.7, lags=lag[None], residuals=residuals).draw(
        60, 2, np.random.default_rng(1)
    )
    for x, signs in zip(
        drawn, np.sign(np.random.default_rng(1).standard_normal((2, 60))), strict=True
    ):
        z = signs * residuals
        for t in range(1, 60):
            z[:, t] += lag @ z[:, t - 1]
        expected = np.array([lm.frac_diff(row, -0.7) for row in z])
        np.testing.assert_allclose(x / x[:, :1], expected / expected[:, :1], atol=1e-4)


def test_the_null_model_recovers_d_and_the_lags_and_bounds_its_roots():
    steps = signal.lfilter([1], [1, -0.5], independent(3000, 0, 0).T)
    x = np.array([lm.frac_diff(row, -0.3) for row in steps])
    null = common_memory(x - x.mean(axis=1, keepdims=True), 0.4)
    assert (null.d, null.note) == (pytest.approx(0.3, abs=0.08), "")
    np.testing.assert_allclose(null.lags, [0.5 * np.eye(2)], atol=0.09)
    bounded = common_memory(x - x.mean(axis=1, keepdims=True), 0.4, radius=0.2)
    assert np.abs(np.linalg.eigvals(bounded.lags[0])).max() == pytest.approx(0.2)
    assert "bound" in bounded.note


def test_the_bootstrap_tells_a_large_difference_in_memory():
    """With unbounded roots the null model imitated it, and the power was 18% rather than 90%."""
    sets = [independent(500, 0.3, 1, seed=seed) for seed in range(12)]
    drawn = {"method": "bootstrap", "n_resamples": 39, "rng": 0}
    assert sum(lm.equal_memory_test(x, **drawn).pvalue <= 0.05 for x in sets) > 6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bandwidth": 400}, "largest valid value is 279"),
        ({"regression_bandwidth": 2}, "2 frequencies, too few for 3 series"),
        ({"trend": "n"}, "trend must be"),
        ({"method": "exact"}, "method must be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(lm.InputError, match=message):
        lm.cointegration_test(YIELDS.iloc[:, 0], YIELDS.iloc[:, 1:], **options)


@quietly
@pytest.mark.parametrize(
    "name", ["joint_whittle", "equal_memory_test", "cointegration_rank", "cointegration_test"]
)
def test_snapshot(name, num_regression):
    """This pins today's numbers. It is not evidence that they are right."""
    numbers = {}
    for label, x in {
        "related": related(300, 0.8, 0.3),
        "apart": independent(257, 0.3, 0.1, 1),
    }.items():
        data = (x[:, 0], x[:, 1:]) if name == "cointegration_test" else (x,)
        drawn = [{"method": "bootstrap", "n_resamples": 49, "rng": 1}] * name.endswith("_test")
        for options in [{}, {"bandwidth": 20}, *drawn]:
            frame = getattr(lm, name)(*data, **options).to_frame()
            eigenvalues = frame.pop("eigenvalues").item() if "eigenvalues" in frame else ()
            numbers[f"{label} {[*options]}"] = np.append(frame.select_dtypes("number"), eigenvalues)
    num_regression.check(numbers, basename=name, default_tolerance={"rtol": 1e-5, "atol": 1e-6})
