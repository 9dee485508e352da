"""Other libraries' containers, as pandas. None of those libraries is imported here."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core import r_objects
from pylmtest.core.errors import InputError
from pylmtest.core.r_objects import RVector
from pylmtest.core.time import numbers, zones
from pylmtest.core.time.dates import TIME_NAMES, as_dates

_NOT_NUMBERS = {"factor", "Date", "POSIXct", "difftime", "character", "complex", "function"}
_TIME_WORD = re.compile("year|yyyy|month|day|dat[eu]|time|period|jd", re.IGNORECASE)
_MISSING_INTEGER = -(2**31)


def _from_rpy2(x: Any) -> RVector:
    storage = x.typeof.name
    if storage == "NILSXP":
        return RVector([])
    if storage == "VECSXP":
        values: Any = [*map(_from_rpy2, x)]
    elif storage == "STRSXP":
        values = np.array([text if isinstance(text, str) else None for text in x], dtype=object)
    elif storage == "REALSXP":
        values = np.frombuffer(x.memoryview().tobytes("A"), float)
    elif storage in ("INTSXP", "LGLSXP"):
        # R marks a missing integer or logical with a number, which numpy would take at face value.
        whole = np.frombuffer(x.memoryview().tobytes("A"), np.intc)
        values = np.where(whole == _MISSING_INTEGER, np.nan, whole)
    else:
        return RVector(np.array([f"R {x.rclass[0]}"], dtype=object))
    return RVector(values, {name: _from_rpy2(x.do_slot(name)) for name in x.list_attrs()})


def _from_xarray(x: Any) -> Any:
    """Put the dimension that holds the time down the rows, wherever it is."""
    timed = [
        name
        for name in x.dims
        if str(name).lower() in TIME_NAMES or (name in x.indexes and x[name].dtype.kind in "Mm")
    ]
    if len(x.dims) > 2 or (len(x.dims) > 1 and hasattr(x, "data_vars")):
        x = x.squeeze([name for name in x.dims if x.sizes[name] == 1 and name not in timed])
    if len(x.dims) > 2 - hasattr(x, "data_vars"):
        raise InputError(f"The array has the dimensions {(*x.dims,)}; select or stack all but two.")
    if hasattr(x, "data_vars"):
        return x.to_dataframe()[[*x.data_vars]]
    found = x.transpose(*timed[:1], ...).to_pandas()
    if type(found.index).__name__ == "CFTimeIndex":  # A model's calendar, which pandas lacks.
        days = [(time - found.index[0]).total_seconds() for time in found.index]
        found = found.set_axis(pd.to_timedelta(days, unit="s"))
    return found


def to_pandas(x: Any) -> Any:
    """Convert what comes from R, polars, pyarrow or xarray. Leave all else alone."""
    library = type(x).__module__.partition(".")[0]
    if library == "rpy2":
        if {*x.rclass} & _NOT_NUMBERS:
            raise InputError(
                f"The R object has class {x.rclass[0]}, and does not hold real numbers."
            )
        x = _from_rpy2(x)
    if isinstance(x, RVector):
        return r_objects.to_pandas(x)
    if library == "xarray":
        return _from_xarray(x)
    if library == "polars":
        x = x.collect() if hasattr(x, "collect") else x
        if hasattr(x, "get_columns"):
            return pd.DataFrame({column.name: to_pandas(column) for column in x.get_columns()})
        values = x.to_numpy()
        if zone := getattr(x.dtype, "time_zone", None):
            values = zones.from_utc(pd.DatetimeIndex(values), zone)
        return pd.Series(values, name=x.name or None)
    return x.to_pandas() if library == "pyarrow" and hasattr(x, "to_pandas") else x


def _may_name_time(name: Any, repeats: bool) -> bool:
    if not isinstance(name, str):
        return False
    # Among groups, an age is more likely a person's.
    return bool(_TIME_WORD.search(name)) or (not repeats and numbers.names_age(name))


def _holds_time(name: Any, column: pd.Series[Any], repeats: bool) -> bool:
    if column.dtype.kind in "iuf":
        # Reaction times, say, are a series: a time runs one way, or is shared among groups.
        in_order = column.is_monotonic_increasing or column.is_monotonic_decreasing
        return (in_order or repeats) and as_dates(pd.Index(column, name=name)) is not None
    return column.dtype.kind != "m" and as_dates(pd.Index(column)) is not None


def indexed_by_time(
    frame: pd.DataFrame, repeats: bool = False, numeric: bool = True
) -> pd.DataFrame:
    """Make a table's column of dates its index, unless it has dates there already.

    If ``numeric``, a column of numbers may be the time, as its name suggests.
    """
    if frame.index.nlevels > 1 or as_dates(frame.index) is not None:
        return frame
    columns = zip(frame.columns.tolist(), frame.dtypes.tolist(), strict=True)
    suspects = [
        (dtype.kind in "iuf", position)
        for position, (name, dtype) in enumerate(columns)
        if dtype.kind not in "iufb" or (numeric and _may_name_time(name, repeats))
    ]
    for _, position in sorted(suspects) if frame.shape[1] > 1 else []:
        if _holds_time(frame.columns[position], column := frame.iloc[:, position], repeats):
            others = np.arange(frame.shape[1]) != position
            return pd.DataFrame(frame.iloc[:, others].set_axis(pd.Index(column)))
    return frame
