"""A row for every column or group of a file."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, get_args

import click

from pylmtest.cli.language import COMMAND_LINE
from pylmtest.cli.source import Source
from pylmtest.core.errors import InputError
from pylmtest.core.report.document import Document
from pylmtest.report.panels import panel_document
from pylmtest.studies.multiplicity import Adjustment
from pylmtest.studies.panel import panel
from pylmtest.studies.rows import add_notes

_ONLY_FOR_PANELS = {"n_jobs": "--jobs", "progress": "--progress", "p_adjust": "--p-adjust"}


def panel_options(of_tests: bool = False) -> list[click.Option]:
    adjust = click.Option(
        ["--p-adjust"],
        metavar="|".join(get_args(Adjustment)),
        help="With many series: add p-values adjusted for their number.",
    )
    return [
        click.Option(
            ["--all-columns"], is_flag=True, help="Give a row for every series in the file."
        ),
        click.Option(["--by"], metavar="NAME", help="Give a row for each group in this column."),
        click.Option(
            ["--jobs", "--n-jobs", "n_jobs"],
            metavar="N",
            help="With many series: how many workers; -1 is every core. [default: 1]",
        ),
        click.Option(
            ["--progress/--no-progress"],
            default=None,
            help="With many series: show a progress bar. By default, after a few seconds.",
        ),
        *[adjust] * of_tests,
    ]


def is_panel(options: dict[str, Any]) -> bool:
    if not options["all_columns"]:
        del options["all_columns"]
    if options.keys() & {"all_columns", "by"}:
        return True
    for name in options.keys() & _ONLY_FOR_PANELS:
        raise InputError(f"{_ONLY_FOR_PANELS[name]} needs --all-columns or --by.")
    return False


def every_column(
    title: str, function: Callable[..., Any], source: Source, options: dict[str, Any], call: str
) -> Document:
    everything, by = options.pop("all_columns", False), options.pop("by", None)
    found = source.every_series(everything, by, allow_gaps=hasattr(function, "takes_labels"))
    usable = {name: item for name, item in found.items() if not isinstance(item, InputError)}
    series = {name: values for name, (values, _) in usable.items()}
    notes = dict(enumerate(notes for _, notes in usable.values()))
    table = add_notes(panel(function, series, **options), notes).reindex([*found])
    table["error"] = [
        error if name in usable else str(found[name])
        for name, error in zip(found, table["error"], strict=True)
    ]
    change = f", after --transform {source.transform}" if source.transform else ""
    subtitle = f"Data: {len(found)} {'series' if by else 'columns'} in {source.origin}{change}"
    return panel_document(title, subtitle, table, series, call, COMMAND_LINE)
