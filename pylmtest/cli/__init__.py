"""The ``pylmtest`` command."""

from pylmtest.cli.entry import main

__all__ = ["main"]
