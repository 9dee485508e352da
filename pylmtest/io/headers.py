"""Name a table's columns from the rows above it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pylmtest.io.cell_grid import Heading
from pylmtest.io.cells import kind_of
from pylmtest.io.splitting import is_comment

_FORMAT_OR_UNIT = re.compile(
    r"\d+[sdn]|[(\[].*[)\]]|[^\s/]{0,5}/[^\s/]{1,4}|%|\u00b0.?|deg ?\w|[ymd]{2,4}([-/.][ymd]{2,4})+"
    r"|[ckm]?m|cfs|hours?|days?|pp[mb]|percent|[hk]pa|[kmg]wh?",
    re.IGNORECASE,
)
_TIME_WORD = re.compile(r"^(date|time|period|year|month|day|quarter)", re.IGNORECASE)

# The tuning constants below are conventions of this package, unless a source is named.

# Column names stand just above the data, so only the last rows of a long preamble are read.
_COMMENT_ROWS = 5
_HEADER_ROWS = 8


def _is_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * sum(bool(_FORMAT_OR_UNIT.fullmatch(cell)) for cell in filled) > len(filled)


def _names(rows: list[list[str]]) -> list[str]:
    """Choose the row that tells the columns apart best; of equals, the nearest to the data."""
    # Lines of a key and its values, with no header below them, start with the title.
    if len(rows) > 3 and all(row[0] for row in rows) and not _TIME_WORD.match(rows[-1][0]):
        rows = rows[::-1] if not any(_TIME_WORD.match(row[0]) for row in rows) else rows
    named = [
        row for i, row in enumerate(rows) if not (i and _is_units(row) and all(rows[i - 1][1:]))
    ]
    # Nor is a date of issue a name.
    named = [row for row in named if "date" not in map(kind_of, row[1:3])] or named
    return max(reversed(named), key=lambda row: len({*row} - {""}))


def headings(above: Sequence[list[str]], width: int) -> tuple[list[Heading], int]:
    """Return the headings, and how many rows above the data they leave unread."""
    plain = [row for row in above if not is_comment(row[0])]
    # R's write.table has no name for its row names, so its header is one cell short.
    fitting = [
        [""] * (width - len(row)) + [cell.strip() for cell in row[:width]]
        for row in plain
        if len(row) >= width - 1 and not any(row[width:])
    ]
    if not fitting:
        comments = (re.split(r"[\s,;]+", row[0].strip("#%/ \t,")) for row in above[-_COMMENT_ROWS:])
        words = [found for found in comments if len(found) == width] or [[""] * width]
        return [Heading("", aliases) for aliases in zip(*words, strict=True)], len(plain)
    stacks = ([*filter(None, cells)] for cells in zip(*fitting[-_HEADER_ROWS:], strict=True))
    found = [
        Heading(name, (*cells, " ".join(cells)) if len(fitting) > 1 else ())
        for name, cells in zip(_names(fitting), stacks, strict=True)
    ]
    return found, len(plain) - any(heading.name for heading in found)
