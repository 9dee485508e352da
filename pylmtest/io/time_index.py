"""The index that a table's time columns make."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.errors import InputError
from pylmtest.core.time.numbers import YYYYMMDD, day_count, packed
from pylmtest.core.time.text import read_dates
from pylmtest.core.time.zones import with_repeated_hour
from pylmtest.io.cell_grid import Cells, Column
from pylmtest.io.cells import month_of
from pylmtest.io.time_columns import epoch_unit, is_monotonic, is_whole

_PERIODS = ("quarter", "month", "week", "day", "hour")


def _parse_dates(
    cells: Cells, label: str, spelling: str | None, notes: list[str]
) -> pd.DatetimeIndex:
    """Read every cell as a date, or name the first that is none."""
    if cells.dtype.kind == "M":
        return pd.DatetimeIndex(cells)
    text = cells.astype(str).str.strip()
    dates, guesses = read_dates(text, spelling)
    if dates.hasnans:
        position = int(np.argmax(dates.isna()))
        raise InputError(
            f"Line {cells.index[position]} of column {label!r} holds {text.iloc[position]!r:.40}, "
            "which is not a date like the others; correct or delete that line, or give "
            "--date-format if it is the others that were misread."
        )
    notes += guesses
    return dates


def _from_parts(parts: dict[str, Column]) -> tuple[pd.Series[Any], str | None] | None:
    """Join a year and its finer parts into text, and return that with its format, if known."""
    text, spelling = parts["year"].texts(0), None
    if "month" in parts:
        months = parts["month"].texts(0)
        text += "/" + months.map({word: str(month_of(word) or word) for word in {*months}})
        text += "/" + parts["day"].texts(0) if "day" in parts else ""
    elif "quarter" in parts:
        text += "q" + parts["quarter"].texts(0).str.lower().str.lstrip("q0")
    elif "day" in parts and not text.is_unique:
        text, spelling = text + " " + parts["day"].texts(0), "%Y %j"
    elif "week" in parts and not text.is_unique:
        text, spelling = text + " " + parts["week"].texts(0) + " 1", "%G %V %u"
    else:
        return None
    return text, spelling


def _dates(parts: dict[str, Column], date_format: str | None, notes: list[str]) -> Any:
    if column := parts.get("date"):
        cells = column.cells
        if "clock" in parts and date_format is None:
            days = cells.dt.strftime("%Y-%m-%d") if cells.dtype.kind == "M" else cells
            cells = days + " " + parts["clock"].cells
        return _parse_dates(cells, column.label, date_format, notes)
    if column := parts.get("packed"):
        spelling = "%Y%m%d" if packed(column.numbers) == YYYYMMDD else "%Y%m"
        return _parse_dates(column.texts(0), column.label, spelling, notes)
    if column := parts.get("year.month"):
        return _parse_dates(column.texts(2), column.label, "%Y.%m", notes)
    if column := parts.get("epoch"):
        notes.append(f"Column {column.label!r} was read as times since 1970, in UTC.")
        unit: Any = epoch_unit(column.numbers)
        return pd.to_datetime(column.parsed()[0], unit=unit)
    joined = _from_parts(parts) if "year" in parts else None
    column = None if joined and joined[0].is_unique else parts.get("day count")
    if column and (count := day_count(column.numbers, column.lower_name)):
        notes.append(f"Column {column.label!r} was read as {count.description}.")
        return count.read(column.parsed()[0])
    if joined:
        if guessed := [
            c.label for p, c in parts.items() if p in ("year", *_PERIODS) and not c.lower_name
        ]:
            notes.append(f"The dates were read from {', '.join(sorted(guessed))}.")
        return _parse_dates(joined[0], parts["year"].label, joined[1], notes)
    return None


def time_index(
    parts: dict[str, Column], date_format: str | None, notes: list[str]
) -> pd.Index[Any] | None:
    """Build the index from the first column of each role, if the table has any time in it."""
    if (dates := _dates(parts, date_format, notes)) is not None:
        if "hour" in parts and not (parts.keys() & {"date", "day count"} and dates.is_unique):
            dates = dates + pd.to_timedelta(parts["hour"].parsed()[0], unit="h")
        # A guess from unnamed columns stands only if it tells the rows apart, or shows groups.
        is_guess = "year" in parts and not parts["year"].lower_name and "date" not in parts
        if is_guess and dates.is_monotonic_increasing and not dates.is_unique:
            notes.pop()
            return None
        index, about_zone = with_repeated_hour(pd.DatetimeIndex(dates, name="date"))
        notes += about_zone
        return index
    for part, name in (("time", "time"), ("year", "year"), ("age", "age"), ("steps", "time")):
        if part not in parts:
            continue
        if part == "age":
            notes.append(
                f"Column {parts[part].label!r} was read as time before the present, so the "
                "largest age comes first. Give --date-format none to keep the file's order."
            )
        return _numeric_index(parts[part], name)
    # With no year, these tell the time only if they never start again.
    for part in filter(parts.__contains__, _PERIODS):
        if parts[part].numbers.size > 1 and is_monotonic(parts[part].numbers):
            return _numeric_index(parts[part], "time")
    return None


def _numeric_index(column: Column, name: str) -> pd.Index[Any]:
    if column.kind != "number":
        raise InputError(f"Column {column.label!r} cannot be read.")
    values = column.parsed()[0]
    whole = is_whole(values) and np.abs(values).max() < 2**53
    return pd.Index(values.astype(int) if whole else values, name=name)
