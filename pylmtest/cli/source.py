"""The options that say where a command's series comes from."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

import click

from pylmtest import datasets
from pylmtest.cli.signatures import options_of
from pylmtest.core.errors import InputError
from pylmtest.io.reader import read_series
from pylmtest.io.settings import Settings
from pylmtest.io.transforms import TRANSFORMS


def source_parameters() -> list[click.Parameter]:
    return [
        click.Argument(["file"], required=False),
        click.Option(["--dataset"], metavar="|".join(datasets.names()), help="A bundled data set."),
        click.Option(
            ["--transform"], type=click.Choice(TRANSFORMS), help="Change the series first."
        ),
        *options_of(read_series, without=["path", "missing", "where"]),
        click.Option(["--missing"], multiple=True, metavar="CODE", help="A code for no value."),
        click.Option(
            ["--where"], multiple=True, metavar="NAME=VALUE", help="Keep only the rows that match."
        ),
    ]


def _conditions(texts: tuple[str, ...]) -> dict[str, str]:
    pairs = [text.partition("=") for text in texts]
    found = {name.strip(): value for name, sign, value in pairs if sign}
    if len(found) < len(texts):
        raise InputError("--where takes NAME=VALUE, and each name only once.")
    return found


def take_source(arguments: dict[str, Any]) -> dict[str, Any]:
    """Remove the arguments that describe the data, and return those that were given."""
    arguments["where"] = _conditions(arguments["where"])
    names = "file", "dataset", "column", "transform", *(field.name for field in fields(Settings))
    taken = {name: arguments.pop(name, None) for name in names}
    return {name: value for name, value in taken.items() if value not in (None, (), {})}
