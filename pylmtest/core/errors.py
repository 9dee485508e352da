"""The errors and warnings that pylmtest raises."""

from __future__ import annotations

import os
import sys
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pylmtest.core.arrays import Bools

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class InputError(ValueError):
    """The data or an option cannot be used; the message names the cause.

    Examples
    --------
    >>> import pylmtest as lm
    >>> try:
    ...     lm.vs_test([3.25] * 50)
    ... except lm.InputError as error:
    ...     print(error)
    The series is constant.
    """


class OptionError(InputError):
    """An option that is wrong for every series, so a panel stops instead of logging it."""


class CollinearError(InputError):
    """A regressor is a combination of the terms before it."""

    name = ""


class NoNoiseError(InputError):
    """A series that some deterministic terms fit exactly."""

    def __str__(self) -> str:
        return "A line, cycle, steps or regressors fit the series exactly, with no noise to judge."


class DegenerateSeriesError(InputError):
    """Some series of a batch cannot be used; ``rows`` marks them, so the rest can go on."""

    def __init__(self, message: str, rows: Bools | None = None) -> None:
        super().__init__(message)
        self.rows = rows

    def among(self, group: Bools) -> DegenerateSeriesError:
        """Return the error of a group of series, for the whole batch that it came from."""
        rows = group.copy()
        rows[group] = True if self.rows is None else self.rows
        return DegenerateSeriesError(str(self), rows)


class InputWarning(UserWarning):
    """A warning that the input was altered or guessed at, or looks wrong.

    The result carries the same text in its ``notes``.

    Examples
    --------
    >>> import warnings
    >>> import pylmtest as lm
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", lm.InputWarning)
    ...     result = lm.vs_test(lm.datasets.load("nile").iloc[::-1])
    >>> result.notes
    ('The series was newest first; it was put in time order.',)
    """


def refuse(rows: Bools, message: str) -> None:
    """Raise for the marked series of a batch, if there are any."""
    if rows.item() if rows.size == 1 else rows.any():
        raise DegenerateSeriesError(message, rows)


def warn(message: str) -> None:
    """Give an ``InputWarning`` that points at the caller's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
