"""Read a series, or every series, from a file."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Literal, TypeVar

import pandas as pd

from pylmtest.core.errors import InputError, warn
from pylmtest.io import large_files, settings
from pylmtest.io.binary import read_binary
from pylmtest.io.cell_grid import ChoiceError, Grid
from pylmtest.io.decoding import decode, read_limited, too_large, unpack
from pylmtest.io.groups import select
from pylmtest.io.layouts import grid_of
from pylmtest.io.series_table import Table
from pylmtest.io.settings import Settings
from pylmtest.io.splitting import find_separator, split_lines

Result = TypeVar("Result")


def read_series(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    header: bool | None = None,
    date_format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    drop_missing: bool = False,
    missing: str | float | Sequence[str | float] | None = None,
    where: Mapping[str, object] | None = None,
) -> pd.Series[float]:
    """Read one series from a file, oldest value first.

    The layout is worked out from the file. Where it could be read in two ways, the error names
    the doubt and the option that settles it. docs/guide/input.md lists the forms that it reads.

    Parameters
    ----------
    path : str or path
        Delimited text, Excel, Parquet, Stata or R data, plain or compressed, of at most 1 GiB.
    column : str or int, optional
        A name, or a position counted from 1. It is needed only if several columns could be meant;
        a year, date or row-number column never is. Where time runs along the header, it names
        a row.
    separator : str, optional
        The character between cells, "tab" or "space".
    decimal : {".", ","}, optional
        The decimal mark.
    header : bool, optional
        Whether the first row holds names.
    date_format : str, optional
        A ``strptime`` format for the dates, or "none" to take the rows in file order.
    encoding : str, optional
        The text encoding.
    sheet : str, optional
        Which sheet of a workbook, object of an R data file, or table of a text file, if it has
        several. A table is given by its number, or by a word of its title.
    drop_missing : bool
        Whether to drop rows with no value, such as holidays. By default they are NaN, which the
        tests refuse anywhere but at the ends.
    missing : str, float or a sequence of them, optional
        Codes that stand for no value, beside the usual ones.
    where : dict, optional
        For a table with several series in one column: keep the rows whose named columns have
        these values.

    Returns
    -------
    Series
        Indexed by the file's dates or years, if it has any.

    See Also
    --------
    diagnose, datasets.load

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import pylmtest as lm
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rates.csv")
    ...     _ = path.write_text("year;rate" + chr(10) + "2001;1,5" + chr(10) + "2002;2,25")
    ...     lm.read_series(path).to_dict()
    {2001: 1.5, 2002: 2.25}
    """
    chosen = Settings(
        separator, decimal, header, date_format, encoding, sheet, drop_missing, missing, where
    )
    series, notes = with_grid(
        read_bytes(path), chosen, lambda grid: Table.of(grid, column).series(column)
    )
    for note in notes:
        warn(note)
    return series


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            if (size := os.fstat(file.fileno()).st_size) > settings.LARGEST_FILE:
                raise too_large("The file")
            # A pipe or a device has no size.
            return file.read(size) if size else read_limited(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {os.fspath(path)!r}: {reason}.") from None


def with_grid(content: bytes, chosen: Settings, use: Callable[[Grid], Result]) -> Result:
    """Find the file's table, keep the rows that were asked for, and hand it to ``use``."""
    content = unpack(content)
    if (grid := read_binary(content, chosen)) is not None:
        return use(select(grid))
    text = decode(content, chosen.encoding)
    if re.match(rb'\s*{\s*"format_version"', text):
        raise InputError(
            "This file is a saved report, and not a series. Open it with pylmtest.load or the "
            "command show, or check it with verify."
        )
    if len(text) >= large_files.SMALLEST and chosen.sheet is None:
        try:
            return use(select(large_files.quick_grid(text, chosen)))
        except ChoiceError:
            raise
        except (large_files.IrregularError, InputError):
            pass  # Reading line by line will mend it, or name the line.
    lines = text.decode().rstrip().split("\n")
    separator = find_separator(lines, chosen)
    return use(select(grid_of(split_lines(lines, separator), chosen, separator)))
