"""Several series are aligned by their dates, and what cannot be used is named."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.core.several import as_several
from tests.helpers import noise, quietly

MONTHS = pd.date_range("1990-01-01", periods=100, freq="MS")
A, B, C = (pd.Series(noise(300)[k::3], MONTHS, name=name) for k, name in enumerate("abc"))
TABLE = pd.concat([A, B], axis=1)
FUNCTIONS = [
    lm.joint_whittle,
    lm.equal_memory_test,
    lm.cointegration_rank,
    lm.cointegration,
    lambda x: lm.cointegration_test(x.iloc[:, 0], x.iloc[:, 1:]),
]


@quietly
@pytest.mark.parametrize(
    "x",
    [
        TABLE.rename_axis("date").reset_index(),
        TABLE.iloc[::-1],
        {"a": A, "b": B.iloc[::-1]},
        {"a": A, "b": B.to_numpy()},
        {"a": A, "b": B.to_period("M")},
        {"a": A.tz_localize("UTC"), "b": B.tz_localize("UTC").tz_convert("Asia/Tokyo")},
        {"a": A.iloc[::-1], "b": B.to_numpy()[::-1]},
        [A, B],
    ],
)
def test_every_container_gives_the_same_table(x):
    table = as_several(x).table
    assert [*table] == ["a", "b"]
    np.testing.assert_array_equal(table, TABLE)


def test_series_with_no_names_are_numbered_after_y():
    assert as_several(TABLE.to_numpy()).names == ["x1", "x2"]
    assert as_several(TABLE.to_numpy(), C.to_numpy()).names == ["y", "x1", "x2"]
    assert as_several(A, C.rename("a")).names == ["y", "a"]


@given(st.integers(1, 30), st.integers(70, 100), st.booleans())
def test_only_the_common_span_is_used(first, stop, is_dated):
    a, b = (each if is_dated else each.reset_index(drop=True) for each in (A, B))
    table, (note,) = as_several({"a": a.iloc[first:], "b": b.iloc[:stop]})
    np.testing.assert_array_equal(table, TABLE.iloc[first:stop])
    assert note.endswith(f" {first} value{'s' * (first > 1)} of 'b'.")


def test_the_note_names_the_span_and_the_losses():
    assert as_several({"a": A.iloc[12:], "b": B.iloc[:-1]}).notes == (
        "Only 1991-01-01 to 1998-03-01 is covered by all the series, which leaves out 1 value of "
        "'a' and 12 values of 'b'.",
    )


@pytest.mark.parametrize("b", [B.drop(MONTHS[[5, 40]]), B.mask(MONTHS.isin(MONTHS[[5, 40]]))])
def test_rows_that_one_series_lacks_are_left_out_with_a_warning(b):
    with pytest.warns(lm.InputWarning, match="left out: 2 of 100, the first at 1990-06-01"):
        result = lm.cointegration_test(A, b)
    assert (
        result.statistic
        == lm.cointegration_test(*np.delete(TABLE.to_numpy(), [5, 40], 0).T).statistic
    )
    assert (result.nobs, "2 of 100" in result.notes[0]) == (98, True)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (A, "At least two series"),
        ({"a": A, "b": B.iloc[::3]}, "66 of the 100 values of 'a' are at times when another"),
        ({"a": A, "b": B.shift(200, "MS")}, "only 0 common times.*'b' runs from 2006-09-01"),
        ({"a": A, "b": B.to_numpy()[1:]}, "'b' has 99 values and 'a' has 100"),
        ({"a": A, "b": B.iloc[::3].to_period("Q")}, "'a' has several values for one time of 'b'"),
        ({"a": A, "b": B * np.nan}, "Every value of 'b' is missing"),
        ({"a": A, "b": B.mask(B > 1, np.inf)}, "infinite"),
        ({"a": A, "b": TABLE}, "'b' must be one series"),
        ([A, A], "Two series are named 'a'"),
        (TABLE.assign(name="text"), "holds text"),
        (noise(40 * 11).reshape(40, 11), "40 values are too few for 11 series"),
    ],
)
def test_series_that_cannot_be_aligned_are_refused(x, message):
    with pytest.raises(lm.InputError, match=message):
        as_several(x)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("column", "message"),
    [
        (7.5, "'z' is constant"),
        (np.arange(100.0), "'z' is an exact line"),
        (2 * A - 3 * C + 1, "collinear: 'z' is an exact linear function of 'a' and 'c'"),
    ],
)
def test_a_constant_or_collinear_column_is_named(function, column, message):
    with pytest.raises(lm.InputError, match=message):
        function(TABLE.assign(c=C, z=column))


def test_a_missing_value_code_is_named_with_its_series():
    with pytest.warns(lm.InputWarning, match="In 'b': -999 occurs once"):
        lm.joint_whittle(TABLE.assign(b=B.mask(MONTHS.isin(MONTHS[[9]]), -999)))
