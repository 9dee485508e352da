"""Conversion of R objects to pandas, from rpy2, from a file or from the R package.

Each source hands over plain values with a dictionary of attributes, in which an attribute that has
attributes of its own is an `RVector` too.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

_MISSING_INTEGER64 = np.iinfo(np.int64).min


@dataclass(frozen=True)
class RVector:
    """Values in R's own order, with NaN or None for NA. A list's values are `RVector` objects."""

    values: Any
    attributes: Mapping[str, RVector] = field(default_factory=dict)

    def get(self, name: str) -> list[Any]:
        return [*self.attributes[name].values] if name in self.attributes else []

    @property
    def classes(self) -> set[str]:
        return {*self.get("class"), *self.get("tclass"), *self.get("oclass")}


def _times(values: Any, classes: set[str], in_seconds: bool, zone: list[str]) -> pd.Index[Any]:
    seconds = np.asarray(values, dtype=float) * (1 if in_seconds else 86_400)
    micro = np.where(np.isnan(seconds), _MISSING_INTEGER64, np.rint(seconds * 1e6)).astype(np.int64)
    dates = pd.DatetimeIndex(micro.view("datetime64[us]"))
    if "POSIXct" not in classes or not zone or zone[0] in ("", "UTC", "GMT"):
        return dates
    try:
        return dates.tz_localize("UTC").tz_convert(zone[0])
    except (KeyError, ValueError):  # A zone that only R knows; the instants are still right.
        return dates


def _plain(vector: RVector) -> Any:
    """Return an R vector's values, converted as its class requires."""
    values, classes = np.asarray(vector.values), vector.classes
    if "factor" in classes:
        levels = np.array([None, *vector.get("levels")], dtype=object)
        return levels[np.nan_to_num(values).astype(int)]
    if "integer64" in classes:
        whole = np.ascontiguousarray(values, dtype=float).view(np.int64)
        return np.where(whole == _MISSING_INTEGER64, np.nan, whole)
    if classes & {"Date", "POSIXct"} and "index" not in vector.attributes:
        return _times(values, classes, "POSIXct" in classes, vector.get("tzone"))
    if "difftime" in classes:
        unit: Any = {"secs": "s", "mins": "min", "hours": "h", "days": "D", "weeks": "W"}
        return pd.to_timedelta(values, unit=unit[vector.get("units")[0]])
    if values.dtype.kind == "f" and "haven_labelled_spss" in classes:
        low, high = vector.get("na_range") or (np.inf, -np.inf)
        coded = np.isin(values, vector.get("na_values")) | ((low <= values) & (values <= high))
        return np.where(coded, np.nan, values)
    return values


def _index(vector: RVector, length: int) -> Any:
    if tsp := vector.get("tsp"):
        return pd.Index(tsp[0] + np.arange(length) / tsp[2], name="time")
    if (index := vector.attributes.get("index")) is None or "zoo" not in vector.classes:
        return None
    if "xts" in vector.classes:  # It counts seconds, whatever its times stand for.
        kinds = index.classes | {*vector.get(".indexCLASS")}
        return _times(index.values, kinds, True, index.get("tzone")).rename("date")
    times = pd.Index(_plain(index))
    return times.rename("date" if isinstance(times, pd.DatetimeIndex) else "time")


def to_pandas(vector: RVector) -> pd.Series[Any] | pd.DataFrame:
    """Turn a vector, a matrix, a ts, a zoo or xts object, or a data frame into pandas."""
    if "data.frame" in vector.classes:
        columns = [to_pandas(column).reset_index(drop=True) for column in vector.values]
        frame = pd.DataFrame({i: pd.DataFrame(c).iloc[:, 0] for i, c in enumerate(columns)})
        frame.columns = pd.Index(vector.get("names"))
        if (labels := vector.get("row.names")) and isinstance(labels[0], str):
            frame.index = pd.Index(labels)
        return frame
    values, shape = _plain(vector), [*map(int, vector.get("dim"))]
    if len(shape) != 2:
        return pd.Series(values, index=_index(vector, len(values)))
    names = [*vector.get("dimnames")[1].values] if vector.get("dimnames") else []
    matrix = np.reshape(values, shape, order="F")
    return pd.DataFrame(matrix, _index(vector, shape[0]), names or None)
