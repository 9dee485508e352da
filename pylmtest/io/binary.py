"""Excel, Parquet, Stata and R data files, as grids of cells."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.core.errors import InputError
from pylmtest.core.options import listed
from pylmtest.core.time.dates import as_dates
from pylmtest.io.cell_grid import Cells, Grid, Heading
from pylmtest.io.layouts import grid_of
from pylmtest.io.r_files import r_objects
from pylmtest.io.settings import Settings

_R_MARKS = (b"RDX2\n", b"RDX3\n", b"X\n\x00\x00")

# The first byte of a .dta file from before the tagged format is its version number.
_OLD_STATA_VERSIONS = range(104, 116)


def read_binary(content: bytes, settings: Settings) -> Grid | None:
    """Recognise a format by its first bytes; None means that the file should be text."""
    reader: Callable[[bytes, Settings], Grid]
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        kind, reader = "an Excel", _excel
    elif content.startswith(b"PAR1") and content.endswith(b"PAR1"):
        kind, reader = "a Parquet", _parquet
    elif content.startswith(b"<stata_dta>") or (
        content[1:3] in (b"\x01\x01", b"\x02\x01") and content[0] in _OLD_STATA_VERSIONS
    ):
        kind, reader = "a Stata", _stata
    elif content.startswith(_R_MARKS):
        kind, reader = "an R data", _r_data
    else:
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return reader(content, settings)
    except InputError:
        raise
    except ImportError:
        raise InputError(
            f'Reading {kind} file needs the files extra: pip install "pylmtest[files]"'
        ) from None
    except Exception as error:  # Each library has its own errors for a damaged file.
        raise InputError(
            f"The file starts like {kind} file, but cannot be read as one ({error})."
        ) from None


def _pick(parts: dict[str, Any], wanted: str | None, what: str) -> Any:
    if wanted is None and len(parts) == 1:
        return next(iter(parts.values()))
    if wanted not in parts:
        names = listed([*parts]) if parts else "none"
        raise InputError(f"Choose one of the file's {what} with --sheet; it has {names}.")
    return parts[wanted]


def _as_text(cell: Any) -> str:
    # A fourth decimal leaves no doubt that the point does not group thousands.
    text = "" if pd.isna(cell) else str(cell)
    return (
        text + "0" if isinstance(cell, float) and text[-4:-3] == "." and "e" not in text else text
    )


def _excel(content: bytes, settings: Settings) -> Grid:
    sheets = pd.read_excel(
        io.BytesIO(content), sheet_name=None, header=None, dtype=object, keep_default_na=False
    )
    filled = {str(name): sheet for name, sheet in sheets.items() if sheet.size}
    # A cover sheet of a few lines of text is skipped, without asking the user to choose.
    long = {name: sheet for name, sheet in filled.items() if sheet.size > 2}
    sheet = _pick(long if settings.sheet is None and long else filled, settings.sheet, "sheets")
    rows = [[*map(_as_text, row)] for row in sheet.to_numpy()]
    return grid_of(rows, replace(settings, sheet=None))


def _parquet(content: bytes, settings: Settings) -> Grid:
    return from_frame(pd.read_parquet(io.BytesIO(content)), settings)


def _stata(content: bytes, settings: Settings) -> Grid:
    frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    grid = from_frame(frame, settings)
    try:
        labelled = pd.read_stata(io.BytesIO(content))
    except ValueError:  # pandas refuses labels that repeat.
        return grid
    for position, (name, words) in enumerate(labelled.items()):
        if words.dtype == "category" and all(isinstance(w, str) for w in words.cat.categories):
            categories = dict(zip(frame[name].astype(float), words, strict=True))
            grid.headings[position] = Heading(str(name), is_label=True, categories=categories)
    return grid


def _r_data(content: bytes, settings: Settings) -> Grid:
    return from_frame(_pick(r_objects(content), settings.sheet, "objects")(), settings)


def from_frame(frame: pd.DataFrame, settings: Settings) -> Grid:
    """Keep numbers and times as they are, and treat everything else as a text file's cells."""
    if frame.index.nlevels > 1:
        frame = frame.reset_index(allow_duplicates=True)
    labelled = frame.index.name is not None or frame.index.dtype.kind not in "iu"
    named = [(frame.index.name or "", frame.index.to_series())] if labelled else []
    named += frame.items()
    if not named:
        raise InputError("The file holds no data.")

    def cells(values: pd.Series[Any]) -> Cells:
        is_time = values.dtype.kind == "M" or isinstance(values.dtype, pd.PeriodDtype)
        if is_time and (dates := as_dates(pd.Index(values))) is not None and not dates.hasnans:
            return pd.Series(dates, index=range(1, len(frame) + 1))
        if values.dtype.kind in "biuf":
            found = values.to_numpy(float, na_value=np.nan)
        else:
            found = np.where(values.isna(), "", values.astype(str).to_numpy(object))
        return pd.Series(found, index=range(1, len(frame) + 1), dtype=found.dtype)

    return Grid(
        [Heading(str(name)) for name, _ in named],
        lambda positions: [cells(named[position][1]) for position in positions],
        settings,
        blank=np.all([values.isna().to_numpy() for _, values in named], axis=0),
    )
