import json
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import pylmtest as lm
from tests.helpers import every_method, every_test, headline, quietly, series

pytestmark = quietly
some_series = st.builds(
    series, st.integers(64, 260), st.floats(-0.4, 1.2), st.floats(-0.6, 0.6), st.integers(0, 10**6)
)


@every_method
@given(some_series, st.floats(-1e4, 1e4), st.floats(-100, 100), st.sampled_from([-1, 1]))
def test_shift_and_scale_change_nothing(function, x, shift, log_scale, sign):
    original, moved = function(x), function((x + shift) * sign * 10**log_scale)
    assert headline(moved) == pytest.approx(headline(original), rel=1e-6, abs=1e-6)
    assert moved.parameters == original.parameters


@every_method
@settings(max_examples=5)
@given(st.integers(64, 200), st.lists(st.floats(-0.4, 1.2), min_size=1, max_size=5))
def test_a_panel_row_equals_the_single_call(function, n, memories):
    data = np.column_stack([series(n, d, seed=seed) for seed, d in enumerate(memories)])
    table = lm.panel(function, data)
    for column, row in zip(data.T, table.to_dict("records"), strict=True):
        single = function(column)
        for name in ("statistic", "pvalue", "d", "stderr", "nobs"):
            if getattr(single, name, None) is not None:
                # BLAS rounds a batch and one row differently, and searches for d stop at 1e-7.
                assert row[name] == pytest.approx(getattr(single, name), rel=1e-7, abs=0)
        for name in single.parameters.keys() & {"lags", "bandwidth", "epochs"}:
            assert row[name] == single.parameters[name]
        assert row["notes"] == " ".join(single.notes)


def crosses(result, level):
    critical = result.critical_values[level]
    if isinstance(critical, tuple):
        return not critical[0] <= result.statistic <= critical[1]
    if result.tail == "two-sided":
        return abs(result.statistic) > critical
    return result.statistic > critical if result.tail == "upper" else result.statistic < critical


@every_test
@settings(max_examples=30)
@given(some_series)
def test_pvalue_and_critical_values_agree(function, x):
    result = function(x)
    for level in (0.10, 0.05, 0.01):
        assert crosses(result, level) == (result.pvalue < level) == result.reject(level)


@pytest.mark.parametrize("function", [lm.rs_test, lm.lobato_robinson_test])
@given(some_series, st.sampled_from(["less", "greater", "two-sided"]))
def test_they_agree_for_every_alternative(function, x, alternative):
    result = function(x, alternative=alternative)
    assert all(crosses(result, level) == result.reject(level) for level in result.critical_values)


@every_test
def test_they_agree_at_the_very_edge(function):
    # Slide between two series until the p-value passes 5%; the critical value is crossed there too.
    spike = np.arange(256) % 64 == 0
    candidates = [series(256, d, seed=seed) for seed in range(6) for d in (0, 1.3)]
    candidates += [series(256) + 4.0 * (np.arange(256) > 190), np.sin(np.arange(256) / 4) + spike]
    candidates += [series(256, seed=seed) + np.arange(256) / 150 for seed in range(6)]
    low, high = (pick(candidates, key=lambda x: function(x).pvalue) for pick in (min, max))
    assert function(low).reject()
    assert not function(high).reject()
    for _ in range(28):
        middle = (low + high) / 2
        result = function(middle)
        assert crosses(result, 0.05) == result.reject()
        low, high = (middle, high) if result.reject() else (low, middle)


@every_method
def test_results_are_frozen_plain_and_repeatable(function, nile):
    result = function(nile)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()
    assert "np." not in repr(vars(result))
    assert headline(function(nile, **result.parameters)) == pytest.approx(
        headline(result), rel=1e-12
    )
    assert result.title in str(result)
    assert result._repr_html_().startswith("<table>")
    with pytest.raises(FrozenInstanceError):
        result.nobs = 1


awkward_arrays = st.one_of(
    arrays(float, st.integers(1, 80), elements=st.floats(allow_nan=False, allow_infinity=False)),
    arrays(float, st.integers(16, 80), elements=st.sampled_from([0.0, 1.0, -1.0])),
    st.builds(
        np.tile, arrays(float, st.integers(2, 7), elements=st.integers(0, 9)), st.integers(8, 30)
    ),
    st.builds(np.power, st.just(np.arange(1.0, 65)), st.integers(-2, 4)),
)


@every_method
@settings(max_examples=60)
@given(awkward_arrays)
@example(np.r_[0, -1, np.full(14, 9e307)])
def test_any_finite_array_gives_a_sound_result_or_input_error(function, x):
    try:
        result = function(x)
    except lm.InputError:
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert 0 < result.pvalue <= 1 if hasattr(result, "pvalue") else result.stderr > 0
