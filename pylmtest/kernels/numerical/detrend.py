"""Removal of a mean or a line."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Floats, dot, mean_square
from pylmtest.core.errors import refuse
from pylmtest.core.sharing import shared

EXACT_LINE = "The series is an exact line, so the regression is an exact fit with nothing to test."


def project_out(x: Floats, trend: str) -> Floats:
    """Return the residuals from no term ("n"), a constant ("c") or a line ("ct")."""
    if trend == "n":
        return x
    # Subtracting the first value is exact for a series far from zero, so the mean loses nothing.
    if x.size == x.shape[-1]:  # One series. numpy subtracts a number faster than it broadcasts.
        residuals = x - x.item(0)
        residuals -= np.add.reduce(residuals, axis=None) / x.size
    else:
        residuals = x - x[..., :1]
        residuals -= np.add.reduce(residuals, axis=-1, keepdims=True) / x.shape[-1]
    if trend == "ct":
        time = np.arange(x.shape[-1]) - (x.shape[-1] - 1) / 2
        residuals -= (dot(residuals, time) / dot(time, time))[..., None] * time
    return residuals


@shared
def detrend(x: Floats, trend: str = "c") -> Floats:
    """Return the residuals from the trend, and refuse a series that it fits exactly."""
    residuals = project_out(x, trend)
    if trend == "ct":
        require_variation(residuals, EXACT_LINE)
    return residuals


def require_variation(residuals: Floats, message: str) -> None:
    refuse(mean_square(residuals) <= NEGLIGIBLE**2, message)


@shared
def refuse_exact_line(x: Floats) -> None:
    require_variation(detrend(np.diff(x)), EXACT_LINE)
