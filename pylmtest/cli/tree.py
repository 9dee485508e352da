"""The tree of commands. Each branch is imported only when used, so that help answers at once."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from pylmtest._version import __version__

if TYPE_CHECKING:
    from pylmtest.core.method import Method

_COMMANDS = {
    "diagnose": "Say what kind of persistence a series has, and why.",
    "test": "Run one test.",
    "estimate": "Estimate the memory parameter d.",
    "breaks": "Date the breaks in the mean, allowing for long memory.",
    "regress": "Estimate a mean, a trend or regressors, allowing for long memory.",
    "forecast": "Forecast a series, with intervals.",
    "cointegration": "Compare the memory of several series, and test for cointegration.",
    "table": "Tabulate tests by lags or bandwidth, as the papers do.",
    "crosscheck": "Run a series through Python and R, and compare the numbers.",
    "show": "Print a saved report, or write it in another format.",
    "verify": "Check that a saved report follows from its data.",
    "simulate": "Write simulated series as CSV.",
}


class _Group(click.Group):
    """A group that shows its help when given nothing, and lists its commands after a mistake."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, args or ["--help"])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = cmd_name.lower().replace("_", "-").removesuffix("-test")
        if name not in self.commands:
            raise click.UsageError(
                f"There is no {cmd_name!r}; choose from {', '.join(self.commands)}."
            )
        return self.commands[name]


class _Root(_Group):
    """The top group, whose own commands are placeholders that carry only their help."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, placeholder, rest = super().resolve_command(ctx, args)
        return name, placeholder and _build(str(placeholder.name)), rest


def _build(name: str) -> click.Command:
    from pylmtest import catalogue
    from pylmtest.analyses.catalogue import ANALYSES
    from pylmtest.cli import commands
    from pylmtest.cli.analyses import analysis_command
    from pylmtest.cli.signatures import command_name
    from pylmtest.cli.simulate import simulator_command
    from pylmtest.studies.paper_tables import TABLES

    def of_methods(methods: Iterable[Method[Any]]) -> list[click.Command]:
        return [commands.method_command(command_name(m.name), m.title, m.function) for m in methods]

    if name in ("show", "verify"):
        from pylmtest.cli import saved

        return saved.show_command() if name == "show" else saved.verify_command()
    if name == "diagnose":
        return commands.diagnose_command()
    if name == "cointegration":
        from pylmtest.cli.several import cointegration_command

        return cointegration_command()
    if name == "crosscheck":
        return commands.crosscheck_command()
    if analysis := ANALYSES.get(name) or ANALYSES.get(f"find_{name}"):
        return analysis_command(name, analysis.function)
    if name == "simulate":
        branch = [*map(simulator_command, catalogue.SIMULATORS.values())]
    elif name == "table":
        branch = [*map(commands.table_command, TABLES)]
    else:
        branch = of_methods(catalogue.TESTS if name == "test" else catalogue.ESTIMATORS)
    return _Group(name, branch, help=_COMMANDS[name])


command_line = click.version_option(__version__)(
    _Root(
        "pylmtest",
        [click.Command(name, help=text) for name, text in _COMMANDS.items()],
        help="Tests for long memory, stationarity and spurious long memory in time series.",
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
)
