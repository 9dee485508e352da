"""Other libraries' containers, and values that are not data, in memory."""

from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from tests.helpers import every_method, noise, quietly, series

DATA = Path(__file__).parents[1] / "data"
DAYS = pd.date_range("2020-01-01", periods=100, name="date")
WIDE = pd.DataFrame({"a": series(100, ar=0.5), "b": noise(100, 1)}, DAYS)
LONG = WIDE.reset_index().melt("date", var_name="site", value_name="x")
EXPECTED = {name: lm.adf_test(column).statistic for name, column in WIDE.items()}


def statistics(data, **options):
    return pytest.approx(lm.panel(lm.adf_test, data, **options)["statistic"].to_dict())


@quietly
@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        pl.from_pandas,
        lambda frame: pl.from_pandas(frame).with_columns(pl.col("date").cast(pl.Date)).lazy(),
        pa.Table.from_pandas,
    ],
)
def test_a_table_s_date_column_is_its_time(convert):
    assert statistics(convert(WIDE[::-1].reset_index())) == EXPECTED
    assert statistics(convert(LONG[::-1]), by="site") == EXPECTED
    assert lm.adf_test(convert(WIDE[["a"]][::-1].reset_index())).statistic == EXPECTED["a"]


@quietly
def test_xarray_keeps_its_time_coordinate():
    array = xr.DataArray(WIDE[::-1].T, dims=("site", "time"))
    assert statistics(array) == EXPECTED == statistics(array.T)
    assert statistics(array.to_dataset("site")) == EXPECTED
    assert lm.adf_test(array.sel(site="a")).statistic == EXPECTED["a"]
    with pytest.raises(lm.InputError, match="select or stack"):
        lm.panel(lm.adf_test, array.expand_dims(depth=2))


@pytest.mark.parametrize("levels", [["site", "date"], ["date", "site"]])
def test_an_index_of_groups_and_dates(levels):
    stacked = LONG.set_index(levels)["x"]
    with pytest.raises(lm.InputError, match="holds 2 groups"):
        lm.adf_test(stacked)
    assert statistics(stacked) == EXPECTED
    assert lm.adf_test(stacked[:100]).statistic == EXPECTED["a"]


def test_groups_of_several_columns_and_a_wrong_name():
    table = lm.panel(lm.adf_test, LONG.assign(y=LONG["x"][::-1].to_numpy()), by="site")
    assert table.index.tolist() == [("a", "x"), ("a", "y"), ("b", "x"), ("b", "y")]
    with pytest.raises(lm.InputError, match="by must name a column"):
        lm.panel(lm.adf_test, LONG, by="place")
    with pytest.raises(lm.InputError, match="give it as by"):
        lm.panel(lm.adf_test, LONG)


def test_a_year_and_a_month_are_not_groups():
    index = pd.MultiIndex.from_product([range(1990, 2015), range(1, 5)], names=["year", "quarter"])
    assert lm.adf_test(WIDE["a"].set_axis(index)).statistic == EXPECTED["a"]
    assert statistics(WIDE.set_axis(index)) == EXPECTED


@pytest.mark.parametrize("name", ["posixct", "yearmon", "numbers", "xts"])
def test_the_times_of_a_saved_zoo_or_xts_are_checked(name):
    with pytest.raises(lm.InputError, match="repeated"):
        lm.read_series(DATA / "classes.RData", sheet=name)


def test_r_s_classes_keep_their_meaning():
    def read(name):
        return lm.read_series(DATA / "classes.RData", sheet=name)

    assert (read("days").name, read("days").index.tolist()) == ("level", DAYS[:5].tolist())
    np.testing.assert_array_equal(read("big"), [5e9, np.nan, -3, 12])
    np.testing.assert_array_equal(read("coded"), [1, np.nan, 7, np.nan, 3])


def test_a_function_in_an_r_file_is_passed_over():
    assert lm.read_series(DATA / "function.RData").tolist() == [1.5, 2.25, 0.5, 4, 3.125]


def test_stata_s_labels_do_not_replace_numbers(tmp_path):
    frame = pd.DataFrame({"rain": [0, 3, 0, 12, 5, 0], "site": [1, 2, 2, 2, 2, 1]})
    labels = {"rain": {0: "none"}, "site": {1: "here", 2: "there"}}
    frame.to_stata(tmp_path / "a.dta", write_index=False, value_labels=labels)
    assert lm.read_series(tmp_path / "a.dta").tolist() == frame["rain"].tolist()
    assert lm.read_series(tmp_path / "a.dta", where={"site": "there"}).tolist() == [3, 0, 12, 5]


@pytest.mark.parametrize(("step", "absent"), [(pd.Timedelta(hours=1), 120), ("D", 10), ("D", 1)])
def test_times_absent_from_regular_dates_are_a_gap(step, absent):
    x = pd.Series(noise(900), pd.date_range("2020-01-01", periods=900, freq=step))
    assert "1 gap" in lm.vs_test(x.drop(x.index[300 : 300 + absent])).notes[0]


@every_method
def test_a_code_in_an_array_gets_a_warning(function):
    x = np.where(np.arange(240) % 4 == 1, -99.99, noise(240))
    with pytest.warns(lm.InputWarning) as caught:
        result = function(x)
    assert "-99.99 occurs 60 times" in result.notes[0] == str(caught[0].message)


def test_a_code_is_named_by_a_panel_and_by_the_verdict():
    frame = WIDE.assign(b=np.where(np.arange(100) < 30, -999, WIDE["b"]))
    notes = lm.panel(lm.adf_test, frame)["notes"]
    assert "-999" not in notes["a"]
    assert notes["b"].startswith("-999 occurs 30 times")
    with pytest.warns(lm.InputWarning, match="-999 occurs 30 times"):
        lm.diagnose(frame["b"], tests=False)


@given(
    st.integers(0, 999),
    st.sampled_from([0, 0.4, 1]),
    st.integers(0, 299),
    st.sampled_from([0, 1e9]),
)
def test_one_extreme_value_gets_a_warning_and_a_shift_does_not(seed, d, place, level):
    x, time = level + series(300, d, seed=seed), np.arange(300)
    assert lm.adf_test(x).notes == lm.adf_test(x + 40 * (time > np.clip(place, 2, 296))).notes == ()
    with pytest.warns(lm.InputWarning, match=rf"One extreme value.*number {place + 1} of 300"):
        lm.adf_test(x + 40 * (time == place))
