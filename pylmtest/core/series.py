"""Validation of an input series: its type, length, order in time and missing values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pylmtest.core.arrays import Floats
from pylmtest.core.containers import indexed_by_time, to_pandas
from pylmtest.core.errors import InputError
from pylmtest.core.time.dates import label_text, order_in_time

SeriesLike: TypeAlias = "ArrayLike | pd.Series[Any] | pd.DataFrame"
Function = TypeVar("Function", bound=Callable[..., Any])

SHORTEST = 16
LONGEST = 100_000_000

_FLOAT = np.dtype(float)
_KINDS = {"c": "complex numbers", "M": "dates", "m": "durations", "U": "text", "S": "text"}


@dataclass(frozen=True)
class Sample:
    """Float64 values in time order, finite but for any gaps, and where they sat in the input."""

    values: Floats
    labels: pd.Index[Any] | None
    first: int
    notes: tuple[str, ...]
    name: Any = None

    def as_series(self) -> pd.Series[float]:
        return pd.Series(self.values, index=self.index, name=self.name, copy=True)

    @property
    def index(self) -> pd.Index[Any]:
        """The label, or the position, of each value."""
        stop = self.first + self.values.size
        return (
            pd.RangeIndex(self.first, stop)
            if self.labels is None
            else self.labels[self.first : stop]
        )


def takes_labels(function: Function) -> Function:
    """Mark a function to which a panel hands each column as a Series, with its dates and gaps."""
    function.takes_labels = True  # type: ignore[attr-defined]
    return function


def has_batch(function: Callable[..., Any], batch: Callable[..., list[Any]]) -> None:
    """Let a panel run ``function`` on several series at once, as ``batch(columns, options)``."""
    function.batch = batch  # type: ignore[attr-defined]


def as_sample(x: SeriesLike, shortest: int = SHORTEST, gaps: bool = False) -> Sample:
    """Check one series, which may have ``gaps`` if the caller says so. The input is not changed."""
    if type(x) is not np.ndarray:
        x = to_pandas(x)
    elif x.dtype is _FLOAT and x.ndim == 1 and x.size <= LONGEST:  # There is nothing to convert.
        return trim(x, None, shortest, (), gaps)
    if isinstance(x, pd.DataFrame) and (x := indexed_by_time(x)).shape[1] == 1:
        x = x.iloc[:, 0]
    if not isinstance(x, pd.Series):
        return trim(as_floats(x, one_column=True), None, shortest, gaps=gaps)
    ordered, notes = order_in_time(x, gaps)
    return replace(trim(as_floats(ordered), ordered.index, shortest, notes, gaps), name=x.name)


def as_floats(x: Any, one_column: bool = False) -> Floats:
    """Convert to float64, with NaN for every kind of missing value."""
    try:
        array = np.asarray(x if type(x) is np.ndarray else to_pandas(x))
    except InputError:
        raise
    except ValueError:
        raise InputError(
            "The input is not an array of numbers: its rows differ in length."
        ) from None
    if array.ndim == 0 or array.ndim > 2:
        found = f"an array of shape {array.shape}" if array.ndim else f"a {type(x).__name__}"
        raise InputError(f"Expected a series of numbers, such as a list or an array; got {found}.")
    if one_column and array.ndim == 2:
        if array.shape[1] != 1:
            raise InputError(
                f"Expected one series, but the input has {array.shape[1]} columns (time runs down "
                "the rows). Choose one, or use pylmtest.panel for all of them."
            )
        array = array[:, 0]
    if len(array) > LONGEST:
        raise InputError(f"The series has {len(array):,} values; the limit is {LONGEST:,}.")
    if array.dtype.kind == "O":
        array = np.array([_as_float(item) for item in array.flat]).reshape(array.shape)
    elif array.dtype.kind not in "biuf":
        raise InputError(
            f"The series holds {_KINDS.get(array.dtype.kind, 'text')}, not real numbers."
        )
    values = array.astype(float, copy=False)
    if isinstance(x, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(x).reshape(values.shape), np.nan, values)
    return values


def _as_float(item: Any) -> float:
    if item is None or item is pd.NA or item is np.ma.masked:
        return np.nan
    if isinstance(item, Real | Decimal | np.bool_):
        try:
            return float(item)
        except OverflowError:
            return np.inf
    kind = "text" if isinstance(item, str | bytes) else f"a {type(item).__name__}"
    if isinstance(item, complex):
        kind = "complex numbers"
    elif hasattr(item, "year"):
        kind = "dates"
    raise InputError(f"The series holds {kind} ({item!r:.40}), not real numbers.")


def trim(
    values: Floats,
    labels: pd.Index[Any] | None,
    shortest: int,
    notes: tuple[str, ...] = (),
    gaps: bool = False,
) -> Sample:
    """Drop missing values at either end, and refuse any that remain unless ``gaps`` is set."""
    first, size = 0, values.size
    finite = np.isfinite(values)
    if size and not finite.item(finite.argmin()):  # As not all(), which is far slower to start.
        present = np.flatnonzero(~np.isnan(values))
        if not present.size:
            raise InputError("Every value of the series is missing.")
        first, stop = int(present[0]), int(present[-1]) + 1
        values = values[first:stop]
        _refuse_gaps(np.where(np.isnan(values), 0, values) if gaps else values, labels, first)
        if values.size < size:
            ends = f"{first} at the start, {size - stop} at the end"
            notes += (f"Missing values were trimmed: {ends}.",)
    if values.size < shortest:
        raise InputError(
            f"The series is too short: it has {values.size} values, and at least {shortest} "
            "are needed."
        )
    return Sample(values, labels, first, notes)


def _refuse_gaps(values: Floats, labels: pd.Index[Any] | None, offset: int) -> None:
    for kind, bad, advice in (
        ("infinite", np.isinf(values), "Look for a division by zero or the log of zero."),
        ("missing", np.isnan(values), "Gaps are never closed silently: fill or drop them first."),
    ):
        if bad.any():
            count, position = int(bad.sum()), offset + int(bad.argmax())
            where = f"position {position}"
            if labels is not None and not labels.equals(pd.RangeIndex(len(labels))):
                where = f"{labels.name or 'label'} {label_text(labels[position])}"
            raise InputError(
                f"The series has {count} {kind} value{'s' * (count > 1)} inside it, "
                f"the first at {where}. {advice}"
            )
