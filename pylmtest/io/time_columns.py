"""Which columns of a table hold the time."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Floats
from pylmtest.core.time.numbers import FIRST_PACKED_YEAR, LAST_YEAR, day_count, names_age, packed
from pylmtest.core.time.text import CLOCK
from pylmtest.io.cell_grid import Column
from pylmtest.io.cells import month_of

_CALENDAR = {
    "year": "year years yr yyyy jahr année annee año ano anno",
    "quarter": "quarter qtr",
    "month": "month mon monat mois mes",
    "week": "week",
    "day": "day tag jour #day doy yday",
    "hour": "hour",
    "date": "date dates datum fecha timestamp datetime",
}
_PARTS = {word: part for part, words in _CALENDAR.items() for word in words.split()}
# These also name real series (a stock index, reaction times), so their values must agree.
_TIMES = {"time", "t", "period", "zeit"}
_HINT = re.compile(r"date|time|jd|julian")
_COUNTERS = {"", "index", "id", "row", "rownames", "obs", "no", "#", "unnamed: 0"}
# For the column after each part of a date: what it may be, under which names, and its range.
_FINER = {
    "year": [("month", "m mm mo mn mth mnth", 1, 12), ("day", "d dd jday julian", 1, 366)],
    "month": [("day", "d dd dy da", 1, 31)],
    "day": [("hour", "h hh hr", 0, 24)],
}
_EPOCH_UNITS = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}

# The tuning constants below are conventions of this package, unless a source is named.

# A column names months if its first year of cells has more than a few different ones.
_MONTH_CELLS = 12
_FEW_MONTHS = 3
# How much a time's steps may vary, relative to their mean. The first column is the likeliest to be
# the time, so it may hold rounded fractions of a year.
_EXACTLY_EVEN = 1e-9
_ROUGHLY_EVEN = 0.15
# Numbers are taken for years only in these ranges, so that measurements seldom pass for dates.
_FIRST_STEPPED_YEAR = 500
_FIRST_UNNAMED_YEAR = 1000
_LAST_UNNAMED_YEAR = 2300
# The first few values show that most series are not monotonic.
_QUICK_LOOK = 50
# A count must run this far before it starts again, or it may be a seasonal code.
_SHORTEST_GROUP = 16
# Seconds since 1970, for the years 1995 to 2096.
_FIRST_EPOCH = 8e8
_LAST_EPOCH = 4e9
# A part of a date mostly moves by the same step, apart from when it starts again.
_USUAL_STEP_SHARE = 0.6


def _part(word: str) -> str | None:
    return _PARTS.get(word.partition("(")[0].partition("[")[0].rstrip())


def names_time(name: str) -> bool:
    word = name.strip().lower()
    return bool(word in _TIMES or _HINT.search(word) or _part(word) or names_age(word))


def role(column: Column, is_first: bool = False) -> str:
    """Return "series", "counter", "steps", "text", or the part of a date that the column holds."""
    part = _part(column.lower_name)
    if column.kind == "date":
        return "date"
    if column.kind != "number":
        first = [str(cell).strip() for cell in column.cells.iloc[:_MONTH_CELLS]]
        if re.fullmatch(CLOCK, first[0], re.IGNORECASE):
            return "clock"
        is_month = len({*map(month_of, first)} - {None}) > _FEW_MONTHS and month_of(first[0])
        return part if part in ("month", "quarter") else "month" if is_month else "text"
    numbers = column.numbers
    if (part or is_first) and packed(numbers):
        return "packed"
    if (part or is_first) and _is_year_dot_month(numbers) and is_monotonic(numbers):
        return "year.month"
    if (is_first or names_time(column.lower_name)) and epoch_unit(numbers):
        return "epoch"
    # A name such as "sales to date" is no date.
    if (part or is_first or not column.lower_name.endswith("date")) and day_count(
        numbers, column.lower_name
    ):
        return "day count"
    if (
        names_age(column.lower_name)
        and numbers.size > 2
        and is_monotonic(_without_repeats(numbers))
    ):
        return "age"
    if part is not None:
        return "time" if part == "date" else part
    if numbers.size == 2 and is_first and abs(numbers[1] - numbers[0]) == 1:
        return "counter"
    # A time that stands still is a time with a repeat, which is then refused.
    if column.lower_name in _TIMES and numbers.size > 2 and is_monotonic(_without_repeats(numbers)):
        return "time"
    if numbers.size < 3 or not is_monotonic(numbers):
        is_row_name = (
            column.lower_name in _COUNTERS - {"index"} and is_first and _is_permutation(numbers)
        )
        is_time = (is_first or column.lower_name in _TIMES) and _starts_again(numbers)
        return "counter" if is_row_name else "steps" if is_time else "series"
    steps, whole = np.diff(numbers), is_whole(numbers)
    even = np.ptp(steps) <= (_EXACTLY_EVEN if not is_first else _ROUGHLY_EVEN) * abs(steps.mean())
    if (
        (even and (whole or not column.lower_name))
        or (whole and is_first and abs(np.median(steps)) == 1)
        or (even and _FIRST_STEPPED_YEAR < numbers[0] < LAST_YEAR and is_first)
    ):
        # Row numbers start at 0 or 1; a count that starts later is taken for years.
        return "counter" if numbers.min() <= 1 or column.lower_name in _COUNTERS - {""} else "steps"
    return "counter" if whole and column.lower_name in _COUNTERS - {"index", ""} else "series"


def is_whole(numbers: Floats) -> bool:
    return bool(numbers.size and numbers[0] % 1 == 0 and (numbers == numbers.round()).all())


def is_monotonic(numbers: Floats) -> bool:
    # The first few values settle it for most series.
    return all(
        (s > 0).all() or (s < 0).all() for s in map(np.diff, (numbers[:_QUICK_LOOK], numbers))
    )


def _without_repeats(numbers: Floats) -> Floats:
    moved = numbers[np.diff(numbers, prepend=np.nan) != 0]
    return np.asarray(moved if 2 * moved.size > numbers.size else numbers)


def _starts_again(numbers: Floats) -> bool:
    """Recognise a count that runs from the same start for each of several groups."""
    if numbers.size < 2 * _SHORTEST_GROUP or not (np.diff(numbers[:_SHORTEST_GROUP]) == 1).all():
        return False
    return bool((numbers[1:][np.diff(numbers) != 1] == numbers[0]).all())


def _is_permutation(numbers: Floats) -> bool:
    return numbers.size > 2 and is_whole(numbers) and bool((np.diff(np.sort(numbers)) == 1).all())


def _is_year_dot_month(numbers: Floats) -> bool:
    """Recognise 2020.01 to 2020.12."""
    in_years = (
        numbers.size
        and FIRST_PACKED_YEAR < numbers[0] < LAST_YEAR + 1
        and np.abs(numbers).max() < 1e4
    )
    return bool(in_years) and bool(packed((100 * numbers).round(6)))


def epoch_unit(numbers: Floats) -> str | None:
    """Recognise times since 1970, from 1995 on, that mostly step by the same whole seconds."""
    for unit, size in _EPOCH_UNITS.items():
        if (
            numbers.size > 2
            and _FIRST_EPOCH < numbers[0] / size < _LAST_EPOCH
            and is_monotonic(numbers)
        ):
            steps = np.diff(numbers) / size
            usual = np.median(steps)
            return unit if usual % 1 == 0 and np.mean(steps == usual) > 0.5 else None
    return None


def _date_in_parts(columns: Sequence[Column], roles: list[str]) -> None:
    """Recognise a year, month, day and hour with short names or none, by their values."""

    def counts(column: Column, least: int, most: int) -> bool:
        numbers = column.numbers
        in_range = is_whole(numbers) and least <= numbers.min() and numbers.max() <= most
        moves = np.diff(numbers)[np.diff(numbers) != 0]
        # A year may stay the same throughout; its parts may not.
        return in_range and bool(
            np.mean(moves == np.median(moves)) > _USUAL_STEP_SHARE if moves.size else least > 1
        )

    for i, (column, following) in enumerate(pairwise(columns)):
        is_year = (
            column.lower_name in ("", "y", "yy") and roles[i] == "series" and "year" not in roles
        )
        if (
            is_year
            and counts(column, _FIRST_UNNAMED_YEAR, _LAST_UNNAMED_YEAR)
            and counts(following, 1, 366)
        ):
            roles[i] = "year"
        for part, names, least, most in _FINER.get(roles[i], []):
            is_named = following.lower_name in ("", *names.split()) and part not in roles
            repeats = (np.diff(column.numbers) == 0).any()
            if roles[i + 1] == "series" and is_named and repeats and counts(following, least, most):
                roles[i + 1] = part
    for i, column in enumerate(columns):
        if "date" in roles and column.lower_name in ("hr", "hh") and counts(column, 0, 24):
            roles[i] = "hour"


def find_roles(columns: Sequence[Column]) -> list[str]:
    first = next((c for c in columns if c.kind != "missing" and not c.is_constant), None)
    roles = [role(column, column is first) for column in columns]
    stamps = [c.is_constant and its == "date" for c, its in zip(columns, roles, strict=True)]
    if {its for its, stamp in zip(roles, stamps, strict=True) if not stamp} - {"series", "text"}:
        roles = ["text" if stamp else its for its, stamp in zip(roles, stamps, strict=True)]
    _date_in_parts(columns, roles)
    # After a year and its months, a column named "year" holds the year's mean or total.
    for i in (i for i, its in enumerate(roles) if its == "year"):
        months = sum(month_of(column.lower_name) is not None for column in columns[:i])
        if months > _FEW_MONTHS and {"year", "steps", "time"} & {*roles[:i]}:
            roles[i] = "series"
    return roles


def is_decimal_year(column: Column, index: pd.Index[Any]) -> bool:
    """Whether a column only repeats the dates, as years with a fraction."""
    if not isinstance(index, pd.DatetimeIndex) or column.numbers.size != len(index):
        return False
    return bool(abs(column.numbers[0] - index[0].year) <= 1) and bool(
        (np.abs(column.numbers - index.year.to_numpy() - 0.5) <= 0.51).all()
    )
