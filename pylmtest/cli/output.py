"""Standard output."""

from __future__ import annotations

import os
import sys

from pylmtest.core.errors import InputError


class ClosedPipeError(Exception):
    """The reader has seen enough, as ``head`` does."""


def show(text: str, for_people: bool = False) -> None:
    """Write in the terminal's encoding for people, and in UTF-8 for programs and documents."""
    stream = sys.stdout
    try:
        if hasattr(stream, "buffer"):
            encoding = stream.encoding if for_people else "utf-8"
            stream.flush()
            stream.buffer.write(text.encode(encoding, "backslashreplace"))
        else:
            stream.write(text)
        stream.flush()
    except OSError as error:
        # Python would try to flush the rest at exit, and complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if isinstance(error, BrokenPipeError):
            raise ClosedPipeError from None
        raise InputError(f"Cannot write the output: {error.strerror}.") from None
