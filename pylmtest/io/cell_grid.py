"""One table of a file, whose columns are read and parsed only when they are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Bools, Floats
from pylmtest.core.errors import InputError
from pylmtest.io import number_parsing
from pylmtest.io.cells import Kind
from pylmtest.io.settings import MOST_COLUMNS, Settings

# A column of strings, floats or dates, indexed by line number.
Cells: TypeAlias = "pd.Series[Any]"

# The first few cells show that most columns vary, without a pass over the rest.
_QUICK_LOOK = 50


class ChoiceError(InputError):
    """The file was read, but it has several series and none was chosen."""


@dataclass(frozen=True)
class Heading:
    """A column's name, and its other names.

    If the file has a series in each row, ``labels`` holds the cells that identified this one.
    """

    name: str
    aliases: tuple[str, ...] = ()
    labels: dict[str, str] = field(default_factory=dict)
    # A column of groups or of coded categories is chosen only by name, or if there is no other.
    is_label: bool = False
    categories: dict[float, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Grid:
    """Headings, and a way to load the cells under some of them.

    ``decimal`` is the decimal mark inferred from the whole table, and ``blank`` marks empty rows.
    ``codes`` are the numbers that the file's own notes declare to stand for no value.
    """

    headings: list[Heading]
    load: Callable[[Sequence[int]], list[Cells]]
    settings: Settings
    separator: str = ","
    decimal: str | None = None
    blank: Bools | None = None
    notes: tuple[str, ...] = ()
    codes: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        require_few_columns(len(self.headings))

    @cached_property
    def _loaded(self) -> dict[int, Column]:
        return {}

    def columns(self, positions: Iterable[int]) -> list[Column]:
        """Return several columns, reading the new ones in one pass."""
        wanted = [*positions]
        if new := sorted({*wanted} - self._loaded.keys()):
            for position, cells in zip(new, self.load(new), strict=True):
                self._loaded[position] = Column(self, position, cells)
        return [self._loaded[position] for position in wanted]

    def column(self, position: int) -> Column:
        return self.columns([position])[0]

    def label(self, position: int) -> str:
        return self.headings[position].name or f"column {position + 1}"

    def rows(self, kept: Any) -> Grid:
        """Keep some rows, given by a mask or by their positions."""
        return replace(
            self,
            load=lambda positions: [c.cells.iloc[kept] for c in self.columns(positions)],
            blank=None if self.blank is None else self.blank[kept],
        )

    def find(self, wanted: str | int) -> int | None:
        """Return the position that a name, an alias or a number from 1 stands for."""
        text = str(wanted).strip()
        tests: list[Callable[[Heading], bool]] = [
            lambda heading: heading.name == wanted,
            lambda heading: heading.name.strip().lower() == text.lower() != "",
            lambda heading: (
                text.lower() in map(str.lower, heading.aliases) and not text.isdecimal()
            ),
        ]
        for matches in tests if isinstance(wanted, str) else []:
            found = [i for i, heading in enumerate(self.headings) if matches(heading)]
            if len(found) > 1:
                how = "with --where" if self.headings[-1].labels else "by position, with --column"
                raise InputError(f"Several columns are named {text!r}; choose one {how}.")
            if found:
                return found[0]
        number = text.removeprefix("column ")
        return (
            int(number) - 1
            if number.isdecimal() and 0 < int(number) <= len(self.headings)
            else None
        )


def require_few_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise InputError(f"The table has {count:,} columns; the limit is {MOST_COLUMNS:,}.")


class Column:
    """A column's cells, and what they hold."""

    def __init__(self, grid: Grid, position: int, cells: Cells) -> None:
        self.position, self.cells, self.label = position, cells, grid.label(position)
        self.heading, self.lower_name = (
            grid.headings[position],
            grid.headings[position].name.strip().lower(),
        )
        self._settings, self._marks = grid.settings, (grid.decimal, grid.separator)

    @cached_property
    def kind(self) -> Kind:
        return number_parsing.column_kind(self.cells, self._settings.missing_words)

    @cached_property
    def _parsed(self) -> tuple[Floats, list[str]] | InputError:
        if self.kind != "number":
            return InputError(f"Column {self.label!r} does not hold numbers.")
        try:
            return number_parsing.parse_column(self.cells, self.label, self._settings, *self._marks)
        except InputError as error:
            return error

    def parsed(self) -> tuple[Floats, list[str]]:
        """Return the values with notes on how they were read, or say why there are none."""
        if isinstance(self._parsed, InputError):
            raise self._parsed
        return self._parsed

    @cached_property
    def numbers(self) -> Floats:
        """The values that are present. It is empty if any cell is unreadable."""
        if isinstance(self._parsed, InputError):
            return np.empty(0)
        values = self._parsed[0]
        return values[~missing] if (missing := np.isnan(values)).any() else values

    @cached_property
    def is_constant(self) -> bool:
        """Whether every row holds the same, as with a station's number or a date of issue."""
        cells = self.cells.to_numpy()
        return cells.size > 2 and all(
            (part == cells[0]).all() for part in (cells[:_QUICK_LOOK], cells)
        )

    def texts(self, decimals: int | None = None) -> Cells:
        """Return each cell as plain text, with numbers in one format so that 1 and 1.0 match."""
        if self.numbers.size == 0 or (decimals is None and self.cells.dtype == object):
            return self.cells.astype(str).str.strip().astype(object)
        values, spelling = self.parsed()[0], ".15g" if decimals is None else f".{decimals}f"
        distinct, which = np.unique(values, return_inverse=True)
        words = [self.heading.categories.get(v, format(v, spelling)) for v in distinct.tolist()]
        return pd.Series(np.array(words, dtype=object)[which], self.cells.index, dtype=object)
