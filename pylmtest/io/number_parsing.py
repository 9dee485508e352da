"""From a column of text to numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Floats
from pylmtest.core.display import in_words
from pylmtest.core.errors import InputError
from pylmtest.io.cells import (
    CENSORED,
    INFINITY,
    MAGNITUDES,
    MARKED,
    MISSING,
    MISSING_SIGN,
    NUMBER,
    Kind,
    bare,
    kind_of,
    usual_kind,
)
from pylmtest.io.settings import Settings

_SAMPLE, _ENOUGH_VOTES = 2000, 25
_MOST_WORDS_NAMED = 8
_AT_LIMIT = (
    "are censored, and were read as the limit itself. If there are many, or the limit changes, "
    "that can look like a shift in level; --missing leaves them out"
)

# The tuning constants below are conventions of this package, unless a source is named.

# A small sample settles most columns of numbers or dates.
_QUICK_SAMPLE = 40
# A column with so few distinct words, among so many distinct numbers, is numbers with codes.
_MOST_CODE_WORDS = 2
_FEWEST_NUMBERS = 10


def _sample_of(cells: pd.Series[Any], most: int = _SAMPLE) -> list[str]:
    """Return cells spread over the whole column."""
    return [str(cell) for cell in cells.to_numpy()[:: max(1, len(cells) // most)]]


def column_kind(cells: pd.Series[Any], missing_words: frozenset[str]) -> Kind:
    if cells.dtype != object:
        return "date" if cells.dtype.kind == "M" else "missing" if cells.isna().all() else "number"
    for most in (_QUICK_SAMPLE, _SAMPLE, len(cells)):
        kind = usual_kind(c for c in _sample_of(cells, most) if c.strip() not in missing_words)
        if kind in ("number", "date") or (kind == "text" and most > _QUICK_SAMPLE):
            break
    # A code can outnumber the values, as where a station opened late.
    if kind == "text":
        kinds = Counter(map(kind_of, {*_sample_of(cells)}))
        return (
            "number"
            if kinds["text"] <= _MOST_CODE_WORDS and kinds["number"] >= _FEWEST_NUMBERS
            else kind
        )
    return kind


def evident_decimal(cells: Iterable[str]) -> str | None:
    """Return the decimal mark, if the cells that only one mark can read agree on it."""
    votes = {".": 0, ",": 0}
    for cell in (_unmarked(cell)[0] for cell in cells if "." in cell or "," in cell):
        marks = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(cell)]
        if len(marks) == 1:
            votes[marks[0]] += 1
            if abs(votes["."] - votes[","]) > _ENOUGH_VOTES:
                break
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def _unmarked(cell: str) -> tuple[str, str | None, bool]:
    """Return a cell's bare number, its magnitude, and whether it has a flag."""
    if sign := CENSORED.match(cell):
        return bare(cell[sign.end() :]), None, False
    if found := MARKED.fullmatch(cell.strip()):
        return bare(found[1]), found[2], not found[2]
    return bare(cell), None, False


def _settle_decimal(cells: pd.Series[Any], separator: str) -> tuple[str, list[str]]:
    """Choose the mark for a column in which every mark is followed by three digits."""
    numbers = [n for n, _, _ in map(_unmarked, _sample_of(cells)) if NUMBER["."].fullmatch(n)]
    marked = [cell for cell in numbers if "." in cell or "," in cell]
    if not marked:
        return ".", []
    usual = "," if separator == ";" else "."
    if "," in marked[0] and separator == ",":
        return usual, [f"The comma in {marked[0]} was read as grouping thousands (see --decimal)."]
    if len(marked) < len(numbers) or ("," in marked[0] and usual == "."):
        raise InputError(
            f"In numbers such as {marked[0]} the mark could group thousands or start the "
            "decimals; give --decimal . or --decimal , to name the decimal mark."
        )
    mark = "," if "," in marked[0] else "."
    doubt = f"The mark in {marked[0]} was read as the decimal mark (see --decimal)."
    return mark, [doubt] if separator == ";" else []


def _words(distinct: Iterable[str], settings: Settings) -> list[str]:
    """Return the cells without digits that are not already known to mean a missing value."""
    plain = dict.fromkeys(cell.strip() for cell in distinct if not any(map(str.isdigit, cell)))
    return [
        word
        for word in plain
        if word.lower() not in MISSING
        and word not in settings.missing_words
        and not (MISSING_SIGN.fullmatch(word) or INFINITY.fullmatch(word))
    ]


def _unreadable(
    cells: pd.Series[Any], cell: str, label: str, decimal: str, words: list[str]
) -> InputError:
    if NUMBER["," if decimal == "." else "."].fullmatch(bare(cell)):
        cause = f" with {decimal!r} as its decimal mark"
    elif any(map(str.isdigit, cell)):
        cause = "; correct it"
    else:
        cause = f"; correct it or, if it stands for no value, give --missing {cell.strip()!r:.40}"
        if others := [f"{word!r:.40}" for word in words if word != cell.strip()]:
            cause += f". The column also holds {in_words(others[:_MOST_WORDS_NAMED])}"
    line = cells.index[int((cells == cell).argmax())]
    return InputError(
        f"Line {line} of column {label!r} holds {cell!r:.40}, which is not a number{cause}."
    )


def parse_column(
    cells: pd.Series[Any], label: str, settings: Settings, table_decimal: str | None, separator: str
) -> tuple[Floats, list[str]]:
    """Convert every cell, with notes on any guess, or name the first that cannot be read."""
    if cells.dtype != object:
        return cells.to_numpy(float), []
    notes: list[str] = []
    decimal = settings.decimal or evident_decimal(_sample_of(cells)) or table_decimal
    if decimal is None:
        decimal, notes = _settle_decimal(cells, separator)
    if decimal == "." and not settings.missing_words and "_" not in "".join(cells.tolist()):
        try:
            return cells.to_numpy().astype(float), notes
        except ValueError:
            pass
    which, distinct = pd.factorize(cells)
    values = np.full(len(distinct), np.nan)
    oddities: dict[str, str] = {}
    for position, cell in enumerate(distinct):
        if cell.strip().lower() in MISSING or cell.strip() in settings.missing_words:
            continue
        text, magnitude, flagged = _unmarked(cell)
        if MISSING_SIGN.fullmatch(cell.strip()):
            oddities.setdefault("were read as missing", cell)
        elif NUMBER[decimal].fullmatch(text) or INFINITY.fullmatch(text):
            text = text.replace("," if decimal == "." else ".", "").replace(",", ".")
            values[position] = float(
                Decimal(text).scaleb(MAGNITUDES[magnitude]) if magnitude else text
            )
            if magnitude:
                oddities.setdefault("were read as thousands, millions and so on", cell)
            if CENSORED.match(cell):
                oddities.setdefault(_AT_LIMIT, cell)
            if flagged:
                oddities.setdefault("were read without their flags", cell)
        else:
            raise _unreadable(cells, cell, label, decimal, _words(distinct, settings))
    notes += [f"Cells such as {cell.strip()!r} {what}." for what, cell in oddities.items()]
    return values[which], notes
