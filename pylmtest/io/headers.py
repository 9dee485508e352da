"""What the rows around a table say of it: its columns' names, and its missing-value codes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from pylmtest.io.cell_grid import Heading
from pylmtest.io.cells import kind_of, month_of
from pylmtest.io.splitting import is_comment

_FORMAT_OR_UNIT = re.compile(
    r"\d+[sdn]|[(\[].*[)\]]|[^\s/]{0,5}/[^\s/]{1,4}|%|\u00b0.?|deg ?\w|[ymd]{2,4}([-/.][ymd]{2,4})+"
    r"|[ckm]?m|cfs|hours?|days?|pp[mb]|percent|[hk]pa|[kmg]wh?",
    re.IGNORECASE,
)
_TIME_WORD = re.compile(r"^(date|time|period|year|month|day|quarter)", re.IGNORECASE)
_PROSE_WORDS = frozenset(
    ["the", "of", "and", "for", "are", "is", "from", "with", "by", "these", "this"]
)
_SPEAKS_OF_MISSING = re.compile(
    r"missing|no[ _-]?(data|value)|(not |un)available|fill[ _]?value|undef|fehl|manquant",
    re.IGNORECASE,
)
# A negative number, or three nines and more. Other numbers in such a line are counts and years.
_CODE = re.compile(r"(?<![\w.)-])(?:-\d+(?:\.\d+)?|9(?:\.?9){2,}(?:\.?0+)?)(?![\w%-]|\.\d)")

# The tuning constants below are conventions of this package, unless a source is named.

# Column names stand just above the data, so only the last rows of a long preamble are read.
_COMMENT_ROWS = 5
_HEADER_ROWS = 8
# Months come early in a header, after a few labels.
_MONTH_CELLS = 40


def _is_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * sum(bool(_FORMAT_OR_UNIT.fullmatch(cell)) for cell in filled) > len(filled)


def _names(rows: list[list[str]]) -> list[str]:
    """Choose the row that tells the columns apart best; of equals, the nearest to the data."""
    if monthly := [row for row in rows if len({*map(month_of, row[:_MONTH_CELLS])} - {None}) == 12]:
        return monthly[-1]
    # Facts about each series, such as its unit and source, may lie between its name and its data.
    is_above_facts = len(rows) > 3 and all(row[0] for row in rows[2:])
    if is_above_facts and not rows[0][0] and all(rows[0][1:]) and not _TIME_WORD.match(rows[-1][0]):
        return rows[0]
    # Lines of a key and its values, with no header below them, start with the title.
    if len(rows) > 3 and all(row[0] for row in rows) and not _TIME_WORD.match(rows[-1][0]):
        rows = rows[::-1] if not any(_TIME_WORD.match(row[0]) for row in rows) else rows
    named = [
        row for i, row in enumerate(rows) if not (i and _is_units(row) and all(rows[i - 1][1:]))
    ]
    # Nor is a date of issue a name.
    named = [row for row in named if "date" not in map(kind_of, row[1:3])] or named
    return max(reversed(named), key=lambda row: len({*row} - {""}))


def _fitting(rows: Sequence[list[str]], width: int, is_spaced: bool) -> list[list[str]]:
    """Return the rows that could name the columns, each as wide as the table."""
    fitting: list[list[str]] = []
    for row in rows:
        cells, padding = [cell.strip() for cell in row[:width]], [""] * (width - len(row))
        if any(row[width:]) or (is_spaced and len({*map(str.lower, row)} & _PROSE_WORDS) > 1):
            continue
        if fitting and not cells[0]:  # It goes on from the row above.
            fitting.append(cells + padding)
        elif len(padding) <= 1:  # R's write.table has no name for its row names.
            fitting.append(padding + cells)
    # Spaces split a title too, but a line that names every column needs nothing above it.
    is_complete = is_spaced and fitting and len({*fitting[-1]}) == width and not fitting[-1][0]
    return fitting[-1:] if is_complete and not _is_units(fitting[-1]) else fitting


def _told_apart(names: list[str], stacks: list[list[str]]) -> list[str]:
    """Lengthen equal names by the words above and below them, and if need be by their units."""
    for with_units in (False, True):
        counts = Counter(names)
        longer = (
            " ".join(cell for cell in stack if with_units or not _FORMAT_OR_UNIT.fullmatch(cell))
            for stack in stacks
        )
        names = [
            long if name and long and counts[name] > 1 else name
            for name, long in zip(names, longer, strict=True)
        ]
    return names


def headings(
    above: Sequence[list[str]], width: int, is_spaced: bool = False
) -> tuple[list[Heading], int]:
    """Return the headings, and how many rows above the data they leave unread."""
    plain = [row for row in above if not is_comment(row[0])]
    fitting = _fitting(plain, width, is_spaced)
    if not fitting:
        comments = (re.split(r"[\s,;]+", row[0].strip("#%/ \t,")) for row in above[-_COMMENT_ROWS:])
        words = [found for found in comments if len(found) == width] or [[""] * width]
        return [Heading("", aliases) for aliases in zip(*words, strict=True)], len(plain)
    stacks = [[*filter(None, cells)] for cells in zip(*fitting[-_HEADER_ROWS:], strict=True)]
    found = [
        Heading(name, (*cells, " ".join(cells)) if len(fitting) > 1 else ())
        for name, cells in zip(_told_apart(_names(fitting), stacks), stacks, strict=True)
    ]
    units = sum(map(_is_units, fitting[1:]))  # Such a row is part of the header, and no title.
    return found, len(plain) - units - any(heading.name for heading in found)


def declared_codes(notes: Iterable[list[str]]) -> tuple[float, ...]:
    """Return the codes that stand alone on a line, or in a line that speaks of missing values."""
    lines = (" ".join(row).replace("\u2212", "-").strip() for row in notes)
    telling = (line for line in lines if _CODE.fullmatch(line) or _SPEAKS_OF_MISSING.search(line))
    return (
        *sorted(
            {float(code) for line in telling for code in _CODE.findall(line) if code.count(".") < 2}
        ),
    )
