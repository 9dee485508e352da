"""The candidate break dates and the result type of the tests for a break at an unknown date."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Ints
from pylmtest.core.errors import InputError
from pylmtest.core.results import BreakResult
from pylmtest.distributions.with_trim import TRIMS
from pylmtest.procedures.statistics import Statistics

# Rounding to this many places keeps a whole trim n from losing 1 to floating-point error.
_DECIMALS = 9


def checked_trim(trim: object) -> float:
    return options.number("trim", trim, TRIMS[0], TRIMS[-1])


def candidate_dates(n: int, trim: float, fewest: int = 2, round_up: bool = False) -> Ints:
    """Return candidate break dates, from trim n to (1 - trim) n, as counts of earlier values."""
    first, last = round(trim * n, _DECIMALS), round((1 - trim) * n, _DECIMALS)
    if first < fewest:
        raise InputError(
            f"The series is too short for trim={trim:g}: it has {n} values, and at least "
            f"{math.ceil(round(fewest / trim, _DECIMALS))} are needed."
        )
    return np.arange(math.floor(first), (math.ceil(last) if round_up else math.floor(last)) + 1)


@dataclass(kw_only=True)
class DatedStatistics(Statistics):
    """Test statistics with a break date. ``dating`` is called lazily, as no resample needs it."""

    dating: Callable[[], dict[str, Any]]

    @cached_property
    def _dated(self) -> dict[str, Any]:
        return self.dating()

    def columns(self) -> dict[str, Any]:
        return {**super().columns(), **self._dated}

    def result(self, **common: Any) -> BreakResult:
        return BreakResult(**common, **self._fields())
