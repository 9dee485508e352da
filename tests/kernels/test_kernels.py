"""The fast kernels against the direct formulas."""

import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.core.tuning import floor_power
from pylmtest.kernels.numerical.roots import find_roots
from pylmtest.kernels.spectral.filtered_transform import FilteredTransform, filtered_coefficients
from pylmtest.kernels.spectral.fourier import fourier, periodogram, require_power
from pylmtest.kernels.spectral.low_frequencies import is_awkward, low_coefficients
from pylmtest.kernels.spectral.regridding import regridded_coefficients
from pylmtest.kernels.unit_root import dickey_fuller
from pylmtest.kernels.unit_root.partial_sums import long_run_variance
from tests.helpers import noise, quietly, series


@given(st.integers(2, 60), st.data())
def test_moving_sums_give_the_bartlett_sum(n, data):
    lags = data.draw(st.integers(0, n - 1))
    e = noise(n)
    weights = np.maximum(1 - np.abs(np.subtract.outer(range(n), range(n))) / (lags + 1), 0)
    assert long_run_variance(e.cumsum()[None], lags)[0] == pytest.approx(e @ weights @ e / n)


def least_squares(y, lags, trend, skip):
    steps, rows = np.diff(y), np.arange(skip, len(y) - 1)
    terms = [np.ones(rows.size), rows][: ("n", "c", "ct").index(trend)]
    design = np.column_stack([y[rows], *terms, *(steps[rows - j] for j in range(1, lags + 1))])
    inverse = np.linalg.pinv(design / np.linalg.norm(design, axis=0))
    fit = inverse @ steps[rows]
    rss = np.sum((steps[rows] - design / np.linalg.norm(design, axis=0) @ fit) ** 2)
    return fit[0] / np.sqrt(rss / (rows.size - design.shape[1]) * inverse[0] @ inverse[0]), rss


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize(
    "y",
    [
        series(200, ar=0.6),
        series(201, d=1, ar=-0.5),
        series(5000, d=2.5),
        np.r_[1e7, noise(150)],
        np.sin(np.arange(300) / 5) + 1e-5 * noise(300),
    ],
    ids=["ar", "unit root", "smooth", "early outlier", "near cycle"],
)
@pytest.mark.filterwarnings("ignore:One extreme value")
def test_adf_matches_least_squares(y, trend):
    result = lm.adf_test(y, lags="bic", max_lags=7, trend=trend)
    rows = len(y) - 8
    scores = [rows * np.log(least_squares(y, k, trend, 7)[1]) + k * np.log(rows) for k in range(8)]
    lags = int(np.argmin(scores))
    assert (result.parameters["lags"], result.nobs) == (lags, len(y) - 1 - lags)
    assert result.statistic == pytest.approx(least_squares(y, lags, trend, lags)[0], rel=1e-8)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_pp_without_lags_is_dickey_fuller(trend):
    y = series(d=1)
    assert lm.pp_test(y, lags=0, trend=trend).statistic == pytest.approx(
        least_squares(y, 0, trend, 0)[0]
    )


@given(
    st.sampled_from([16, 17, 300, 1024, 2500, 30_011]),
    st.floats(-0.501, 0.501),
    st.floats(-0.4, 1.4),
)
def test_the_spill_integral_gives_the_filtered_series_transform(n, d, memory):
    x, count = lm.frac_diff(noise(n), -memory), min(n // 2, 5000)
    own = FilteredTransform.of(x[None], count)
    fast = filtered_coefficients(
        n, own.coefficients[:, None], own.sums[:, None], np.array([d]), np.zeros(1)
    )
    direct = np.fft.rfft(lm.frac_diff(x, d))[1 : count + 1]
    assert np.abs(fast[0, 0] - direct).max() < 1e-9 * np.abs(direct).max()


@quietly
@pytest.mark.parametrize("d", [-0.35, 0.0, 0.4, 0.65, 1.0, 1.4, 1.85])
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_two_step_is_valid_over_its_range(d, trend):
    x = 50 + lm.frac_diff(np.random.default_rng(3).standard_normal((2048, 100)), -d)
    x += (trend == "ct") * 0.3 * np.arange(2048)[:, None]
    table = lm.panel(lm.two_step_whittle, x, trend=trend)
    assert abs(table["d"].mean() - d) < 0.03
    assert 0.8 < table["d"].std() / table["stderr"].iloc[0] < 1.5


@pytest.mark.parametrize("taper", ["velasco", "hurvich-chen"])
def test_tapers_ignore_a_line(taper):
    x = series(600, d=0.3)
    tilted = lm.local_whittle(x + 0.5 * np.arange(600), taper=taper)
    assert tilted.d == pytest.approx(lm.local_whittle(x, taper=taper).d, abs=1e-8)


@pytest.mark.parametrize(("n", "count"), [(131_101, 2), (199_999, 2000), (1009, 30)])
def test_block_moments_give_the_low_fourier_coefficients(n, count):
    x = np.array([noise(n), noise(n, 1).cumsum()])
    exact = np.fft.rfft(x)[:, 1 : count + 1]
    assert (
        np.abs(low_coefficients(x, count) - exact).max(axis=1) < 1e-12 * np.abs(exact).max(axis=1)
    ).all()


@pytest.mark.parametrize("lags", [3, 110])
def test_adf_on_a_series_of_several_stretches(lags):
    y = noise(31_000).cumsum()
    assert lm.adf_test(y, lags=lags).statistic == pytest.approx(
        least_squares(y, lags, "c", lags)[0], rel=1e-8
    )


def test_root_search_stops_exactly_at_an_end():
    targets = np.array([-5.0, 0.3, 5.0])
    roots = find_roots(
        lambda x, rows: (
            np.arctan(20 * (x - targets[rows])),
            20 / (1 + 400 * (x - targets[rows]) ** 2),
        ),
        np.zeros(3),
        -1.0,
        2.0,
    )
    assert roots.tolist() == [-1.0, pytest.approx(0.3, abs=1e-12), 2.0]


def test_exact_roots_come_out_whole():
    assert [floor_power(k**3, 1 / 3) for k in range(1, 400)] == list(range(1, 400))
    assert floor_power(999, 1 / 3) == 9
    assert lm.vs_test(noise(1000)).parameters["lags"] == 10


@given(st.floats(-2.5, 2.5), st.integers(1, 200))
def test_frac_diff_is_the_binomial_filter_and_inverts(d, n):
    x = noise(n)
    direct = np.convolve(x, [float((-1) ** k * mpmath.binomial(d, k)) for k in range(n)])[:n]
    assert lm.frac_diff(x, d) == pytest.approx(direct, abs=1e-11 * np.abs(direct).max())
    assert lm.frac_diff(lm.frac_diff(x, d), -d) == pytest.approx(x, abs=1e-8)


def test_frac_diff_is_exact_for_whole_orders():
    x = noise()
    assert np.array_equal(lm.frac_diff(x, 0), x)
    assert np.array_equal(lm.frac_diff(x, -1), x.cumsum())
    assert np.array_equal(lm.frac_diff(x, 1), np.diff(x, prepend=0))
    assert lm.frac_diff(x, 0, demean=True) == pytest.approx(x - x.mean())


@pytest.mark.filterwarnings("ignore:The series starts far from zero")
def test_frac_diff_keeps_labels_and_missing_ends():
    table = lm.datasets.load("nelson_plosser")
    filtered = lm.frac_diff(table, 0.4)
    pd.testing.assert_frame_equal(filtered.isna(), table.isna())
    pd.testing.assert_series_equal(filtered["ur"].dropna(), lm.frac_diff(table["ur"].dropna(), 0.4))


@given(st.integers(40, 3000), st.integers(0, 99))
def test_regridding_gives_the_fft(n, seed):
    x = np.random.default_rng(seed).standard_normal((2, n))
    assert np.abs(regridded_coefficients(x, n // 2) - np.fft.rfft(x)[:, 1:]).max() < 1e-12 * n**0.5


@pytest.mark.parametrize("count", [100, 65_550])
def test_the_transform_at_a_long_prime_length(count):
    x = np.random.default_rng(0).standard_normal((1, 131_101))
    assert np.abs(fourier(x, count) - np.fft.rfft(x)[:, 1 : count + 1]).max() < 1e-9


def test_only_a_long_length_with_a_large_factor_is_awkward():
    assert is_awkward(131_101)
    assert not any(map(is_awkward, [131_071, 2**17, 10**6, 47 * 2**13]))


@pytest.mark.parametrize("rows", [1, 3])
def test_cross_products_are_right_without_the_qr_to_fall_back_on(rows):
    steps, leading = noise(rows * 60).reshape(rows, 60), noise(rows * 114, 1).reshape(rows, 2, 57)
    lagged = np.stack([steps[:, 3 - lag : 60 - lag] for lag in (1, 2, 3, 0)], axis=1)
    design = np.concatenate([leading, lagged], axis=1)
    found = dickey_fuller._cross_products(leading, steps, 3)
    assert found == pytest.approx(design @ design.swapaxes(1, 2))


def test_the_rounding_error_beside_an_exact_cycle_is_not_power():
    cycle = np.cos(2 * np.pi * 400 * np.arange(1000) / 1000)[None]
    with pytest.raises(lm.InputError, match="no variation at the frequencies"):
        require_power(periodogram(cycle, 30))
    faint = periodogram(cycle + 1e-6 * noise(1000), 30)
    assert require_power(faint) is faint


@pytest.mark.parametrize("d", [-20.5, 20.5])
def test_frac_diff_refuses_an_order_past_twenty(d):
    with pytest.raises(lm.InputError, match="20"):
        lm.frac_diff(noise(), d)


def test_frac_diff_refuses_to_overflow_anywhere():
    with pytest.raises(lm.InputError, match="too large"):
        lm.frac_diff(np.r_[0, 1, 1e308, -1e308, 1, 0], 1)


@pytest.mark.parametrize("d", [0.4, 1.0, 1.4])
def test_frac_diff_warns_of_any_start_far_from_zero(d):
    with pytest.warns(lm.InputWarning, match="transient"):
        lm.frac_diff(1000 + noise(20), d)
