"""The short display of a result, as text and as a notebook's HTML."""

from __future__ import annotations

import html
from dataclasses import dataclass

from pylmtest.core.report.document import WIDTH, Table, wrapped

_LEFT = ' style="text-align:left"'


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a result shows on the screen, from top to bottom. Its text is plain.

    A saved report opens with the same ``title`` and ``lead``. ``details`` follow the lead on the
    screen only, and ``key`` stands directly under the table.
    """

    title: str
    lead: tuple[str, ...] = ()
    details: tuple[str, ...] = ()
    table: Table | None = None
    key: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    width: int = WIDTH
    prints_title: bool = True

    def as_text(self) -> str:
        above, notes = (
            [wrapped(text, self.width) for text in texts]
            for texts in ((*self.lead, *self.details), self.notes)
        )
        table = [self.table.as_text(), *self.key] if self.table else []
        body = "\n\n".join("\n".join(block) for block in (above, table, notes) if block)
        return f"{self.title}\n{body}" if self.prints_title else body

    def as_html(self) -> str:
        title = html.escape(self.title)
        above, below = (
            "".join(f"<p>{html.escape(text)}</p>" for text in texts)
            for texts in ((*self.lead, *self.details), (*self.key, *self.notes))
        )
        if self.table and not above:
            caption = f"<caption{_LEFT}><b>{title}</b></caption>"
            return f"<table>{caption}{_html_rows(self.table)}</table>{below}"
        table = f"<table>{_html_rows(self.table)}</table>" if self.table else ""
        return f"<h3>{title}</h3>{above}{table}{below}"


def _html_rows(table: Table) -> str:
    width = len(table.header)

    def line(row: tuple[str, ...], headings: int) -> str:
        if len(row) == 1:
            return f'<tr><th colspan="{width}"{_LEFT}>{html.escape(row[0])}</th></tr>'
        cells = ""
        for place, text in enumerate(row):
            tag = "th" if place < headings else "td"
            cells += f"<{tag}{_LEFT * (place < width - table.numeric)}>{html.escape(text)}</{tag}>"
        return f"<tr>{cells}</tr>"

    if any(table.header):
        return line(table.header, width) + "".join(line(row, 0) for row in table.rows)
    return "".join(line(row, 1) for row in table.rows)
