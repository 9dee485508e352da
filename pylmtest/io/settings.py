"""The options for reading a file, which override what is detected."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pylmtest.core import options
from pylmtest.core.errors import OptionError
from pylmtest.io.cells import NUMBER

LARGEST_FILE = 2**30
MOST_COLUMNS = 100_000
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class Settings:
    """How to read a file; None means "work it out". `read_series` documents each field."""

    separator: str | None = None
    decimal: str | None = None
    header: bool | None = None
    date_format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    drop_missing: bool = False
    missing: Any = None
    where: Any = None

    def __post_init__(self) -> None:
        if self.decimal is not None:
            options.choice("decimal", self.decimal, (".", ","))
        if self.header is not None:
            options.flag("header", self.header)
        options.flag("drop_missing", self.drop_missing)
        if not all(isinstance(code, str) or options.is_number(code) for code in self._codes):
            raise OptionError(f"missing must be a code or a list of codes; got {self.missing!r}.")
        if not isinstance(self.where, Mapping | None):
            raise OptionError(f"where must be a dict of names and values; got {self.where!r}.")
        separator = self.delimiter
        if separator is not None and (len(str(separator)) != 1 or separator in '"\r\n'):
            raise OptionError(
                f"separator must be one character, 'tab' or 'space'; got {separator!r}."
            )

    @property
    def delimiter(self) -> str | None:
        return _SEPARATOR_NAMES.get(str(self.separator), self.separator)

    @property
    def _codes(self) -> list[Any]:
        if isinstance(self.missing, list | tuple | set | frozenset):
            return [*self.missing]
        return [] if self.missing is None else [self.missing]

    @cached_property
    def missing_words(self) -> frozenset[str]:
        return frozenset(code.strip() for code in self._codes if isinstance(code, str))

    @property
    def missing_numbers(self) -> list[float]:
        """The codes that are numbers, which match however the file spells them."""
        texts = (str(code).strip().replace(",", ".") for code in self._codes)
        return [float(text) for text in texts if NUMBER["."].fullmatch(text)]

    @property
    def conditions(self) -> list[tuple[str, str]]:
        return [(str(name), str(value).strip()) for name, value in (self.where or {}).items()]
