"""Validation of several series: their names, their alignment in time, and their rank."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from pylmtest.core.arrays import NEGLIGIBLE, Floats, Ints, mean_square
from pylmtest.core.codes import code_warnings
from pylmtest.core.containers import indexed_by_time, to_pandas
from pylmtest.core.display import count, in_words
from pylmtest.core.errors import InputError, warn
from pylmtest.core.method import rescale
from pylmtest.core.regressors import as_table, has_names
from pylmtest.core.time.dates import as_dates, label_text, order_in_time
from pylmtest.core.time.labels import rows_of

SeveralLike: TypeAlias = "np.typing.ArrayLike | pd.DataFrame | Mapping[Any, Any]"

SHORTEST = 32  # The default bandwidths then leave at least four frequencies.
# If a series loses more of its values than this to the others' gaps, their time steps differ.
_MOST_LOST = 0.1
_COLLINEAR = 1e-7  # The share of a series' steps, in size, that the series before it must leave.


class Several(NamedTuple):
    """Finite series on the same rows, oldest first, with notes on how they were aligned."""

    table: pd.DataFrame
    notes: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return [*self.table.columns]

    def scaled(self) -> tuple[Floats, Ints]:
        """Return a row for each series, divided by 2 ** its exponent; and those exponents."""
        return rescale(self.table.to_numpy().T)


class _Column(NamedTuple):
    series: pd.Series[float]
    has_labels: bool


def _columns(x: Any, what: str) -> list[_Column]:
    """Return each series of a table, a mapping or a list of Series, with its name."""
    if isinstance(x, list | tuple) and x and all(isinstance(item, pd.Series) for item in x):
        names = [f"x{j}" if s.name is None else s.name for j, s in enumerate(x, start=1)]
        return [_one(item, name) for item, name in zip(x, names, strict=True)]
    if isinstance(x, Mapping):
        return [_one(item, name) for name, item in x.items()]
    if is_pandas := isinstance(x := to_pandas(x), pd.Series | pd.DataFrame):
        x = indexed_by_time(pd.DataFrame(x))
    return [_Column(series, is_pandas) for _, series in as_table(x, what).items()]


def _one(x: Any, name: object) -> _Column:
    first, *others = _columns(x, repr(str(name)))
    if others:
        raise InputError(f"{str(name)!r} must be one series; it has {1 + len(others)} columns.")
    return first._replace(series=first.series.rename(str(name)))


def _with_labels(columns: list[_Column]) -> list[pd.Series[float]]:
    """Give the series that have no labels of their own those of the first that has."""

    def is_bare(index: pd.Index[Any]) -> bool:
        return index.name == "position" or index.equals(pd.RangeIndex(len(index)))

    labelled = [c.series for c in columns if c.has_labels and not is_bare(c.series.index)]
    model = labelled[0] if labelled else columns[0].series
    # Row numbers are labels only beside other plain numbers, as after slicing a Series.
    by_number = bool(labelled) and as_dates(model.index) is None
    found = []
    for series, has_labels in columns:
        if not (has_labels and (by_number or not is_bare(series.index))):
            if len(series) != len(model):
                raise InputError(
                    f"{series.name!r} has {len(series):,} values and {model.name!r} has "
                    f"{len(model):,}. Give both their dates, or cut them to the same times."
                )
            series = series.set_axis(model.index)
        found.append(series)
    return found


def _span(series: pd.Series[float]) -> str:
    labels = series.dropna().index
    return f"{label_text(labels[0])} to {label_text(labels[-1])}"


def _common_rows(columns: list[pd.Series[float]]) -> Ints:
    """Return, with a row for each series, its positions of the times at which all have a value."""
    labels, rows = columns[0].index, []
    for series in columns:
        if not series.count():
            raise InputError(f"Every value of {series.name!r} is missing.")
        own = (
            np.arange(len(labels)) if series.index.equals(labels) else rows_of(labels, series.index)
        )
        if np.unique(own[own >= 0]).size < np.count_nonzero(own >= 0):
            raise InputError(
                f"{columns[0].name!r} has several values for one time of {series.name!r}. "
                "Aggregate the series to the same time step first."
            )
        rows.append(np.where(np.append(series.notna(), False)[own], own, -1))
    common = np.array(rows)[:, np.min(rows, axis=0) >= 0]
    if common.shape[1] < SHORTEST:
        spans = in_words([f"{series.name!r} runs from {_span(series)}" for series in columns[:4]])
        raise InputError(
            f"The series have values at only {count(common.shape[1], 'common time')}, and at least "
            f"{SHORTEST} are needed: {spans}."
        )
    return common


def _aligned(columns: list[pd.Series[float]]) -> Several:
    rows = _common_rows(columns)
    values = {c.name: c.to_numpy()[own] for c, own in zip(columns, rows, strict=True)}
    table, cut, skipped = pd.DataFrame(values, columns[0].index[rows[0]]), [], []
    for series, own in zip(columns, rows, strict=True):
        inside = series.iloc[own.min() : own.max() + 1]
        if (lost := inside.count() - own.size) > _MOST_LOST * inside.count():
            raise InputError(
                f"{lost:,} of the {inside.count():,} values of {series.name!r} are at times when "
                "another series has none. Aggregate the series to the same time step, or fill the "
                "gaps."
            )
        if outside := series.count() - inside.count():
            cut.append(f"{count(outside, 'value')} of {series.name!r}")
        if (left_out := inside.index.delete(own - own.min())).size:
            skipped.append(left_out)
    notes = []
    if cut:
        notes.append(
            f"Only {_span(table.iloc[:, 0])} is covered by all the series, which leaves out "
            f"{in_words(cut)}."
        )
    if skipped:
        most = max(skipped, key=len)
        notes.append(
            f"Rows in which a series has no value were left out: {len(most):,} of "
            f"{len(most) + len(table):,}, the first at {label_text(most[0])}. The rest were "
            "treated as equally spaced."
        )
        warn(notes[-1])
    else:
        notes += order_in_time(table)[1]
    return Several(table, tuple(notes))


def _require_full_rank(table: pd.DataFrame) -> None:
    """Refuse a series that is constant, a line, or a combination of the others and a line."""
    names = [*map(repr, table.columns)]
    scaled = [
        rescale(values[None], name)[0][0]
        for name, values in zip(names, table.to_numpy().T, strict=True)
    ]
    steps = np.diff(scaled)
    steps -= steps.mean(axis=1, keepdims=True)
    sizes = np.sqrt(mean_square(steps))
    for name in np.array(names)[sizes <= NEGLIGIBLE].tolist():
        raise InputError(f"{name} is an exact line, like a column of times, and has no memory.")
    if len(names) > len(table) // 4:
        raise InputError(f"{len(table):,} values are too few for {len(names)} series.")
    factor = np.asarray(np.linalg.qr(steps.T / (sizes * steps.shape[1] ** 0.5), mode="r"))
    for last in np.flatnonzero(np.abs(factor.diagonal()) < _COLLINEAR).tolist():
        weights = np.linalg.solve(factor[:last, :last], factor[:last, last])
        others = in_words(np.array(names[:last])[np.abs(weights) > _COLLINEAR**0.5].tolist())
        raise InputError(
            f"The series are collinear: {names[last]} is an exact linear function of {others}. "
            "Leave one of them out."
        )


def as_several(x: SeveralLike, y: Any = None) -> Several:
    """Check two or more series, and align them by their labels. Any ``y`` becomes the first."""
    columns = _columns(x, "x")
    if y is not None:
        name = _columns(y, "y")[0].series.name if has_names(y) else "y"
        is_taken = name in [column.series.name for column in columns]
        columns.insert(0, _one(y, "y" if is_taken else name))
    names = [column.series.name for column in columns]
    if len(names) < 2:
        raise InputError("At least two series are needed, as columns with time down the rows.")
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(f"Two series are named {name!r}.")
    ordered, notes = zip(*(order_in_time(s, gaps=True) for s in _with_labels(columns)), strict=True)
    table, aligning = _aligned([*ordered])
    _require_full_rank(table)
    codes = [f"In {k!r}: {text}" for k, v in table.items() for text in code_warnings(v.to_numpy())]
    for text in codes:
        warn(text)
    return Several(table, (*dict.fromkeys(sum(notes, ())), *aligning, *codes))
