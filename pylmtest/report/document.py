"""A report's content, in no particular format. Its text is plain; each writer escapes it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd


class Sketch(NamedTuple):
    """SVG paths of a series and of its breaks, and a description."""

    line: str
    marks: str
    text: str


@dataclass(frozen=True)
class Table:
    """Rows of text. A row of one cell heads a group; the last ``numeric`` columns align right.

    With ``sketches``, a web page shows one in each row, and lets the rows be sorted.
    """

    header: tuple[str, ...]
    rows: list[tuple[str, ...]]
    numeric: int = 0
    sketches: Callable[[], list[Sketch]] | None = None

    def as_text(self) -> str:
        """Line up a table that has no groups."""
        lines, words = [self.header, *self.rows], len(self.header) - self.numeric
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        shape = "".join(f"  {{:{'<' if i < words else '>'}{w}}}" for i, w in enumerate(widths))
        return "\n".join(shape.format(*line).rstrip() for line in lines)


@dataclass(frozen=True)
class Section:
    """A heading, a table, and paragraphs under it."""

    heading: str
    table: Table | None = None
    paragraphs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Document:
    """A report for people, with the same findings for programs as ``data`` and ``frame``."""

    title: str
    subtitle: str
    lead: tuple[str, ...]
    sections: tuple[Section, ...]
    text: str
    data: Any
    frame: pd.DataFrame
    figures: Callable[[], dict[str, bytes]] = field(default=dict)
