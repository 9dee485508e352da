"""The checks of the options ``period``, ``scale`` and ``outliers``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from pylmtest.core import options
from pylmtest.core.errors import OptionError
from pylmtest.preprocess.scales import SCALES

Period: TypeAlias = Literal["auto"] | float | Sequence[float] | None
Periods: TypeAlias = "Literal['auto'] | tuple[float, ...]"


def checked_periods(period: Any) -> Periods:
    if period is None or (isinstance(period, str) and period.lower() == "none"):
        return ()
    if isinstance(period, str) and period == "auto":
        return "auto"
    lengths = list(period) if np.ndim(period) == 1 else [period]
    if not all(options.is_number(length) and length >= 2 for length in lengths):
        raise OptionError(
            f"period must be 'auto', None, or lengths of at least 2; got {period!r:.60}."
        )
    return tuple(sorted({float(length) for length in lengths}))


def checked_treatment(scale: object, outliers: object) -> dict[str, Any]:
    """Return the options ``scale`` and ``outliers``, by name."""
    return {
        "scale": options.choice("scale", scale, SCALES),
        "outliers": options.choice("outliers", outliers, ("auto", "keep")),
    }
