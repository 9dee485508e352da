"""The command's entry point, where errors become one line and an exit status."""

from __future__ import annotations

import io
import sys
import warnings
from collections.abc import Sequence

import click

from pylmtest.cli.output import ClosedPipeError
from pylmtest.cli.tree import command_line
from pylmtest.core.errors import InputError, InputWarning

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = tuple(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            # Each of these is also printed as a note.
            warnings.simplefilter("ignore", InputWarning)
            return int(command_line.main(words, "pylmtest", standalone_mode=False, obj=words) or 0)
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except ClosedPipeError:
        return 0
    except click.ClickException as error:
        return _fail(error.format_message())
    except InputError as error:
        # Imported here, so that help need not wait for the methods.
        from pylmtest.cli.language import COMMAND_LINE

        return _fail(COMMAND_LINE.text(str(error), own=words))
    except MemoryError:
        return _fail("There is not enough memory for this series.")


def _fail(message: str) -> int:
    click.echo(f"pylmtest: {' '.join(message.split())}", err=True)
    return BAD_INPUT
