"""The ``simulate`` commands, one for each simulator."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click
import pandas as pd

from pylmtest.cli.output import show
from pylmtest.cli.signatures import given, options_of, summary
from pylmtest.core.report.files import require_writable, write_atomically


def simulator_command(function: Callable[..., Any]) -> click.Command:
    def run(output: str | None, **arguments: Any) -> None:
        if output is not None:
            require_writable(output)
        table = pd.DataFrame(function(**given(arguments)))
        names = ["x"] if table.shape[1] == 1 else [f"x{i + 1}" for i in range(table.shape[1])]
        text = table.to_csv(index=False, header=names, lineterminator="\n")
        if output is None:
            show(text)
        else:
            write_atomically(output, text)

    output = click.Option(["--output", "-o"], metavar="PATH", help="Write the CSV here.")
    parameters: list[click.Parameter] = [*options_of(function), output]
    return click.Command(
        function.__name__.replace("_", "-"), callback=run, params=parameters, help=summary(function)
    )
