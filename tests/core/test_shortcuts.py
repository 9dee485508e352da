"""The shortcuts on the path that every method shares give the answers of the long way round."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import pylmtest as lm
from pylmtest.core import codes
from pylmtest.core.method import rescale
from pylmtest.core.sharing import sharing
from pylmtest.kernels.arfima import short_run
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.unit_root import partial_sums
from pylmtest.procedures.questions import BOOTSTRAPS
from tests.helpers import noise, series

seeds = st.integers(0, 2**32 - 1)


@given(seeds, st.integers(-1, 2), st.sampled_from([0, 7, 8190]), st.sampled_from([1, 2]))
def test_a_long_series_has_the_same_sums_and_variance(seed, extra, lags, times):
    n = times * partial_sums._LONG + extra
    x = np.random.default_rng(seed).normal(size=(2, n))
    found = partial_sums.PartialSums.of(x, lags)
    assert_allclose(found.sums, x.cumsum(axis=1), rtol=0, atol=1e-10)
    moving = signal.fftconvolve(x, np.ones((1, lags + 1)))
    assert_allclose(found.scale, (moving**2).sum(axis=1) / (lags + 1))


@pytest.mark.parametrize("trend", ["n", "c"])
def test_summing_overwrites_neither_the_series_nor_shared_residuals(trend):
    x = noise(100)[None].copy()
    with sharing():
        before = detrend(x, trend).copy()
        assert_allclose(partial_sums.PartialSums.around(x, trend, 3).sums, before.cumsum(axis=1))
        assert_array_equal(detrend(x, trend), before)


@given(seeds, st.sampled_from([0, 1e3]))
def test_the_bounds_rule_out_no_dominant_outlier(seed, level):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(40, 200))
    x[::2] = x[::2].cumsum(axis=1)
    x[np.arange(40), rng.integers(200, size=40)] += np.linspace(0, 30, 40)
    x = rescale(x + level)[0]
    places = {row: codes._dominant_outlier(values) for row, values in enumerate(x)}
    expected = {row: place for row, place in places.items() if place is not None}
    assert codes.dominant_outliers(x, np.ptp(x, axis=1).tolist()) == expected != {}


@pytest.mark.parametrize("n", [500, 499], ids=["as it is", "padded"])
def test_the_short_run_fit_ignores_the_level_and_the_units(n):
    x = np.array([series(n, ar=ar) for ar in (-0.5, 0, 0.5, 0.9)])
    family = BOOTSTRAPS["memory"].family
    assert_array_equal(short_run.fit(1e-30 * (x + 1e6), family, "c"), short_run.fit(x, family, "c"))


@given(seeds)
def test_each_row_is_filtered_as_it_would_be_alone(seed):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(9, 100))
    models = rng.uniform(-1, 1, (9, 4)) * [1, 0.6, 0.3, 0.95] * rng.integers(2, size=(9, 4))
    alone = [short_run.remove(x[[row]], models[[row]])[0] for row in range(9)]
    assert_allclose(short_run.remove(x, models), alone, rtol=0, atol=1e-12)


@pytest.mark.parametrize("options", [{}, {"bandwidth": "auto"}], ids=["KPSS", "auto"])
def test_a_panel_has_the_notes_of_single_calls(options):
    function = lm.local_whittle if options else lm.kpss_test
    x = np.column_stack([series(400, d, ar) for d in (0, 0.2, 0.8, 1.2) for ar in (0, 0.5, 0.9)])
    expected = [" ".join(function(column, **options).notes) for column in x.T]
    assert lm.panel(function, x, **options)["notes"].tolist() == expected
    assert len(set(expected)) > 2


@pytest.mark.parametrize("bandwidth", [0.65, "auto"])
def test_the_notes_on_d_alone_come_once_and_last(bandwidth):
    notes = lm.local_whittle(noise(500).cumsum().cumsum(), bandwidth=bandwidth).notes
    assert len(set(notes)) == len(notes)
    assert "edge of its search range" in notes[-2]
    assert "no Hurst exponent" in notes[-1]


def test_the_record_is_of_the_values_at_the_call():
    x = noise(100).copy()
    result, expected = lm.kpss_test(x), lm.kpss_test(x).to_dict()["provenance"]["data"]
    x[0] += 1
    assert result.to_dict()["provenance"]["data"] == expected


@pytest.mark.parametrize(("d", "ar"), [(0, 0), (0, 0.9), (0.9, 0)])
def test_an_automatic_bandwidth_has_the_notes_of_the_bandwidth_it_chose(d, ar):
    found = lm.local_whittle(x := series(400, d, ar), bandwidth="auto")
    assert found.notes == lm.local_whittle(x, **found.parameters).notes
