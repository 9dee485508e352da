"""Long tables, in which a column says which series a row belongs to."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.options import listed
from pylmtest.core.series import SHORTEST
from pylmtest.io.cell_grid import ChoiceError, Column, Grid

# The tuning constants below are conventions of this package, unless a source is named.

# Keeps an error message readable.
_MOST_LISTED = 12
# The first values show whether a column is of whole numbers, and so may name groups.
_QUICK_LOOK = 99
# Bounds the number of combinations of columns that are tried.
_MOST_LABELS = 8


def _listed(values: Any) -> str:
    distinct = [*dict.fromkeys(values)]
    more = f" (and {len(distinct) - _MOST_LISTED:,} more)" if len(distinct) > _MOST_LISTED else ""
    return listed(distinct[:_MOST_LISTED]) + more


def _named(grid: Grid, name: str) -> Column:
    if (position := grid.find(name)) is None:
        labels = map(grid.label, range(len(grid.headings)))
        raise ChoiceError(f"There is no column {name!r} to select by; choose {_listed(labels)}.")
    return grid.column(position)


def _as_label(grid: Grid, column: Column) -> Grid:
    """Mark a column that names groups, so that it is not taken for the series."""
    headings = [*grid.headings]
    headings[column.position] = replace(column.heading, is_label=True)
    return replace(grid, headings=headings, load=lambda at: [c.cells for c in grid.columns(at)])


def _label_key(grid: Grid, name: str) -> str:
    keys = {key.lower(): key for key in grid.headings[-1].labels}
    if name.lower() not in keys:
        raise ChoiceError(
            f"There is no column {name!r} to select by; choose {_listed(keys.values())}."
        )
    return keys[name.lower()]


def _labelled_where(grid: Grid, name: str, value: str) -> Grid:
    """Keep the columns that came from rows with this label."""
    key = _label_key(grid, name)
    labels = [heading.labels.get(key) for heading in grid.headings]
    kept = [0, *(i for i, label in enumerate(labels) if label == value)]
    if len(kept) == 1:
        raise ChoiceError(f"No row has {name} = {value!r}; it has {_listed(labels[1:])}.")
    return replace(
        grid,
        headings=[grid.headings[i] for i in kept],
        load=lambda positions: grid.load([kept[i] for i in positions]),
    )


def select(grid: Grid) -> Grid:
    """Keep the rows that ``where`` asks for."""
    for name, value in grid.settings.conditions:
        if grid.headings[-1].labels:
            grid = _labelled_where(grid, name, value)
            continue
        column = _named(grid, name)
        kept = (column.texts() == value).to_numpy()
        if not kept.any() and column.numbers.size:
            kept = column.parsed()[0] == pd.to_numeric(value, errors="coerce")
        if not kept.any():
            raise ChoiceError(f"No row has {name} = {value!r}; it has {_listed(column.texts())}.")
        grid = _as_label(grid, column).rows(kept)
    return grid


def split(grid: Grid, name: str) -> Iterator[tuple[str, Grid]]:
    """Yield each group's label and its rows, in the file's order."""
    if grid.headings[-1].labels:
        key = _label_key(grid, name)
        for value in dict.fromkeys(heading.labels[key] for heading in grid.headings[1:]):
            yield value, _labelled_where(grid, name, value)
        return
    column = _named(grid, name)
    texts, grid = column.texts().reset_index(drop=True), _as_label(grid, column)
    for label, rows in texts.groupby(texts, sort=False).indices.items():
        if grid.blank is None or not grid.blank[rows].all():
            yield str(label), grid.rows(rows)


def _advice(columns: Sequence[Column]) -> str:
    flags = [f"--where {shlex.quote(f'{c.label}={c.texts().iloc[0]}')}" for c in columns]
    each = [*flags[:-1], f"--by {shlex.quote(columns[-1].label)}"]
    names = " and ".join(repr(column.label) for column in columns)
    values = f" ({_listed(columns[0].texts())})" if len(columns) == 1 else ""
    return (
        f"the rows hold several series, told apart by {names}{values}. Choose one, as with "
        f"{' '.join(flags)}, or give {' '.join(each)} for a result for each."
    )


def refuse_mixed_groups(columns: Sequence[Column], index: pd.Index[Any] | None) -> None:
    """Raise if the rows are several series, given the columns that are not the time."""
    if index is not None and index.hasnans:
        return
    whole = [c for c in columns if c.numbers.size and (c.numbers[:_QUICK_LOOK] % 1 == 0).all()]
    texts = [c for c in columns if c.kind == "text" or c.heading.categories]
    codes = {
        c: pd.factorize(c.cells)[0] for c in ([*texts, *whole] if index is not None else texts)
    }
    labels = [c for c, found in codes.items() if 0 < found.max() < found.size / 2]
    if index is None:
        for column in labels:
            runs = np.diff(np.flatnonzero(np.diff(codes[column], prepend=-2, append=-2)))
            if runs.size == codes[column].max() + 1 and runs.min() >= SHORTEST:
                raise ChoiceError(
                    f"It seems that {_advice([column])} If they are one, give --date-format none."
                )
        return
    # The fewest labels, and then the fewest groups, that put every group's dates in order.
    labels = sorted(labels, key=lambda column: (column not in texts, codes[column].max()))[
        :_MOST_LABELS
    ]
    for size in (1, 2, 3):
        for chosen in combinations(labels, size):
            times = pd.Series(index).groupby([codes[column] for column in chosen])
            in_order = (times.is_monotonic_increasing | times.is_monotonic_decreasing).all()
            if in_order and (times.nunique() == times.size()).all():
                fault = "out of order" if index.is_unique else "repeated"
                raise ChoiceError(f"The dates are {fault}, because {_advice(chosen)}")
