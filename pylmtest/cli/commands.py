"""The commands that analyse data. Those of ``test`` and ``estimate`` follow from the catalogue."""

from __future__ import annotations

import shlex
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import click
import pandas as pd

from pylmtest.analyses.diagnose import diagnose
from pylmtest.catalogue import find_method
from pylmtest.cli.delivery import checked_format, deliver, output_options
from pylmtest.cli.language import COMMAND_LINE
from pylmtest.cli.panels import every_column, is_panel, panel_options
from pylmtest.cli.signatures import command_name, given, options_of, summary
from pylmtest.cli.source import source_parameters, take_source
from pylmtest.core.display import json_ready
from pylmtest.core.errors import InputError
from pylmtest.core.report.document import Document
from pylmtest.core.series import as_sample
from pylmtest.io.source import Source
from pylmtest.procedures.procedure import Procedure
from pylmtest.r.crosschecking import Crosscheck, crosscheck
from pylmtest.r.session import RUnavailableError

DISAGREEMENT = 1

# From the data, the method's options and the command as typed: a report, and an exit status.
Analyse = Callable[[Source, dict[str, Any], str], tuple[Document, int]]


def data_command(
    name: str, text: str, options: list[click.Option], analyse: Analyse
) -> click.Command:
    def run(output_format: str | None, output: str | None, **arguments: Any) -> int:
        output_format = checked_format(output_format, output, arguments["file"])
        call = shlex.join(["pylmtest", *click.get_current_context().obj])
        by = {"by": group} if (group := arguments.pop("by", None)) is not None else {}
        source = Source.of(take_source(arguments))
        document, status = analyse(source, {**given(arguments), **by}, call)
        document.data["provenance"]["source"] = json_ready(source.options)
        deliver(document, output_format, output)
        return status

    own = {flag for option in options for flag in option.opts}
    reading = [each for each in source_parameters() if own.isdisjoint(each.opts)]
    parameters = [*options, *reading, *output_options()]
    return click.Command(
        name,
        callback=run,
        params=parameters,
        help=f"{text}\n\nFILE holds the series; - is standard input.",
    )


def method_command(name: str, title: str, function: Callable[..., Any]) -> click.Command:
    def analyse(source: Source, options: dict[str, Any], call: str) -> tuple[Document, int]:
        if is_panel(options):
            return every_column(title, function, source, options, call), 0
        series, notes = source.series()
        result = function(series, **options)
        result = result._with(notes=notes + result.notes)
        result._call.describe(as_sample(series).as_series())
        return COMMAND_LINE.document(result, source.origin, call), 0

    flags = options_of(function, ("x", "exog"))
    for_many = panel_options(of_tests=isinstance(find_method(function), Procedure))
    return data_command(name, summary(function), [*flags, *for_many], analyse)


def table_command(function: Callable[..., Any]) -> click.Command:
    def analyse(source: Source, options: dict[str, Any], call: str) -> tuple[Document, int]:
        series, notes = source.series()
        table = function(series, **options)
        table = replace(table, notes=notes + table.notes)
        return COMMAND_LINE.document(table, source.origin, call), 0

    name = command_name(function.__name__)
    return data_command(name, summary(function), options_of(function), analyse)


def _crosscheck(series: pd.Series[float]) -> Crosscheck:
    try:
        return crosscheck(series)
    except RUnavailableError as error:
        raise InputError(str(error)) from None


def _with_crosscheck(document: Document, checked: Crosscheck) -> Document:
    sections = [*document.sections]
    sections.insert([each.heading for each in sections].index("Methods"), checked.section())
    return replace(
        document,
        sections=tuple(sections),
        text=f"{document.text}\n\n{checked}",
        data={**document.data, "crosscheck": checked.to_dict()},
    )


def diagnose_command() -> click.Command:
    def analyse(source: Source, options: dict[str, Any], call: str) -> tuple[Document, int]:
        wants_r = options.pop("crosscheck")
        if is_panel(options):
            if wants_r:
                raise InputError("--crosscheck takes one series, not --all-columns or --by.")
            return every_column("Verdicts", diagnose, source, options, call), 0
        series, notes = source.series(allow_gaps=True)
        found = diagnose(series, **options)
        found = replace(found, notes=tuple(dict.fromkeys(notes + found.notes)))
        document = COMMAND_LINE.document(found, source.origin, call)
        if not wants_r:
            return document, 0
        checked = _crosscheck(found.adjusted)
        return _with_crosscheck(document, checked), 0 if checked.agrees else DISAGREEMENT

    with_r = click.Option(
        ["--crosscheck"], is_flag=True, help="Add a comparison with R to the report."
    )
    return data_command(
        "diagnose",
        summary(diagnose),
        [*options_of(diagnose), *panel_options(), with_r],
        analyse,
    )


def crosscheck_command() -> click.Command:
    def analyse(source: Source, options: dict[str, Any], call: str) -> tuple[Document, int]:
        series, notes = source.series()
        checked = _crosscheck(series)
        document = checked.document(source.origin, call)
        document = replace(document, lead=notes, text="\n".join([*notes, document.text]))
        return document, 0 if checked.agrees else DISAGREEMENT

    return data_command(
        "crosscheck",
        f"{summary(crosscheck)}\n\nThe exit status is 1 if any number disagrees.",
        [],
        analyse,
    )
