"""Excel, Parquet, Stata and R files. Those in tests/data were saved by R, and hold VALUES."""

import sys
from pathlib import Path

import pandas as pd
import pytest

import pylmtest as lm
from pylmtest.io import settings
from tests.helpers import quietly

pytestmark = quietly
VALUES = [1.5, 2.25, 0.5, 4, 3.125]
FRAME = pd.DataFrame({"date": pd.date_range("2020-01-01", periods=5), "level": VALUES}).iloc[::-1]
DATA = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.xlsx", lambda path: FRAME.to_excel(path, index=False, startrow=2, startcol=1)),
        ("indexed.xlsx", FRAME.to_excel),
        ("a.parquet", FRAME.to_parquet),
        ("indexed.parquet", FRAME.set_index("date").to_parquet),
        ("a.dta", FRAME.to_stata),
        ("new.dta", lambda path: FRAME.to_stata(path, version=118, write_index=False)),
    ],
)
def test_tables_are_read_in_time_order(tmp_path, name, write):
    write(tmp_path / name)
    series = lm.read_series(tmp_path / name)
    assert (series.tolist(), series.name, series.index[0]) == (
        VALUES,
        "level",
        pd.Timestamp("2020-01-01"),
    )


@pytest.mark.parametrize("name", ["vector", "frame", "ts", "zoo"])
def test_r_objects(name):
    assert lm.read_series(DATA / f"{name}.rds").tolist() == VALUES


def test_several_sheets_or_objects_are_listed(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"x": [1.125, 987, 2.375]}).to_excel(book, sheet_name="x", index=False)
        FRAME.to_excel(book, sheet_name="other")
    for path, values in [(tmp_path / "a.xlsx", [1.125, 987, 2.375]), (DATA / "two.RData", VALUES)]:
        with pytest.raises(lm.InputError, match="--sheet; it has 'x' or 'other'"):
            lm.read_series(path)
        assert lm.read_series(path, sheet="x").tolist() == values


def test_a_damaged_file_a_missing_reader_and_the_size_limit(tmp_path, monkeypatch):
    (tmp_path / "cut.rds").write_bytes((DATA / "vector.rds").read_bytes()[:30])
    with pytest.raises(lm.InputError, match="cannot be read as one"):
        lm.read_series(tmp_path / "cut.rds")
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(lm.InputError, match=r"pylmtest\[files\]"):
        lm.read_series(DATA / "vector.rds")
    monkeypatch.setattr(settings, "LARGEST_FILE", 10)
    with pytest.raises(lm.InputError, match="limit of 10 bytes"):
        lm.read_series(DATA / "vector.rds")
