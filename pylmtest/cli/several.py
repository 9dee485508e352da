"""The command cointegration, which analyses several columns of a file together."""

from __future__ import annotations

from typing import Any

import click

from pylmtest.cli.commands import data_command
from pylmtest.cli.language import COMMAND_LINE
from pylmtest.cli.signatures import options_of, summary
from pylmtest.core.report.document import Document
from pylmtest.io.source import Source
from pylmtest.multivariate.report import cointegration

_COLUMN = (
    "A series to use; give it once for each. The first is regressed on the others. "
    "[default: every column]"
)


def cointegration_command() -> click.Command:
    def analyse(source: Source, options: dict[str, Any], call: str) -> tuple[Document, int]:
        names, by = options.pop("columns"), options.pop("by", None)
        source.options.update({"columns": names} if names else {}, **({"by": by} if by else {}))
        series, notes = source.several(names, by)
        found = cointegration(series, **options)
        found = found._with(notes=tuple(dict.fromkeys(notes + found.notes)))
        return COMMAND_LINE.document(found, source.origin, call), 0

    choosing = [
        click.Option(["--column", "columns"], multiple=True, metavar="NAME", help=_COLUMN),
        click.Option(["--by"], metavar="NAME", help="Make a series of each group in this column."),
    ]
    flags = [*options_of(cointegration), *choosing]
    return data_command("cointegration", summary(cointegration), flags, analyse)
