"""The commands that open a saved report."""

from __future__ import annotations

from typing import Any

import click

from pylmtest.cli.commands import DISAGREEMENT
from pylmtest.cli.delivery import checked_format, deliver, output_options
from pylmtest.cli.language import COMMAND_LINE
from pylmtest.cli.source import source_parameters, take_source
from pylmtest.r import session
from pylmtest.report.panels import PanelReport
from pylmtest.saved.loading import load
from pylmtest.saved.verifying import verify_with

_NO_PLOTS = (
    "This report has no plots, since the saved one holds no data. To get them, run the analysis "
    "again with --output."
)
_VERIFY = """Check that a saved JSON report follows from its data.

FILE is read with the report's own options, unless you give others. It may be left out if the report
is on a bundled data set, or if its file lies beside it. The exit status is 1 if the data or a
statistic differ. It is 0 if all agrees, or if only results differ that a later release may improve.
"""


def verify_command() -> click.Command:
    def run(report: str, crosscheck: bool, output_format: Any, output: Any, **given: Any) -> int:
        output_format = checked_format(output_format, output, report, given["file"])
        reading = take_source(given)
        file, r = reading.pop("file", None), session if crosscheck else None
        found = verify_with(report, file, None, None, r, reading)
        deliver(found.document(), output_format, output)
        return 0 if found.ok else DISAGREEMENT

    with_r = click.Option(["--crosscheck"], is_flag=True, help="Have R compute the statistics too.")
    parameters = [click.Argument(["report"]), *source_parameters(), with_r, *output_options()]
    return click.Command("verify", callback=run, params=parameters, help=_VERIFY)


def show_command() -> click.Command:
    def run(report: str, output_format: str | None, output: str | None) -> None:
        output_format = checked_format(output_format, output, report)
        if isinstance(result := load(report), PanelReport):
            result = result.translated(COMMAND_LINE)
        deliver(document := COMMAND_LINE.document(result), output_format, output)
        if output_format == "html" and not document.figures():
            click.echo(_NO_PLOTS, err=True)

    text = "Print a saved JSON report, or write it in another format."
    parameters = [click.Argument(["report"]), *output_options()]
    return click.Command("show", callback=run, params=parameters, help=text)
