"""The Dickey-Fuller t ratio with a break in the trend, at every date, from one factor."""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.unit_root.dickey_fuller import triangular_factor

Shift: TypeAlias = Literal["level", "trend", "both"]

_VALUES_PER_BLOCK = 2**17
_COLLINEAR = 1e-10

# Smaller blocks would spend their time in Python's overhead.
_FEWEST_DATES_PER_BLOCK = 256


def t_ratios(y: Floats, lags: int, shift: Shift, dates: Ints) -> Floats:
    """Return the t ratio of the lagged level for a run of dates; NaN where none exists."""
    n, width = y.shape[-1], lags + 4
    rows, steps = n - 1 - lags, np.diff(y)
    order = [0, 1, *range(3, width - 1), 2, width - 1]
    factor = np.asarray(np.linalg.qr(triangular_factor(y, lags, "ct")[:, :, order], mode="r"))
    to_orthonormal = np.linalg.inv(factor).swapaxes(1, 2)
    # Time runs backwards here, so that a sum over the rows after a date is a running sum.
    changes = sliding_window_view(steps[:, ::-1], rows, axis=1)
    line, level = np.linspace(1, -1, rows), y[:, lags:-1][:, ::-1]
    found, carried = [], np.zeros((2, len(y), width, 1))
    size, most = (
        max(_VALUES_PER_BLOCK // (len(y) * width), _FEWEST_DATES_PER_BLOCK),
        n - int(dates[0]),
    )
    for first in range(0, most, size):
        part = slice(first, min(first + size, most))
        columns = np.ones((len(y), width, part.stop - first))
        columns[:, 1], columns[:, 2:-2] = line[part], changes[:, 1:, part]
        columns[:, -2], columns[:, -1] = level[:, part], changes[:, 0, part]
        with_step = (to_orthonormal @ columns).cumsum(axis=2) + carried[0]
        with_ramp = with_step if shift == "level" else with_step.cumsum(axis=2) + carried[1]
        carried = np.array([with_step[..., -1:], with_ramp[..., -1:]])
        after = np.arange(first + 1.0, part.stop + 1)
        found.append(_after_projection(factor, with_step, with_ramp, after, shift))
    freedom = rows - width - (shift == "both")
    return np.asarray(np.hstack(found)[:, n - dates - 1] * np.sqrt(freedom))


def _after_projection(
    factor: Floats, with_step: Floats, with_ramp: Floats, after: Floats, shift: Shift
) -> Floats:
    """Return the unscaled t ratio of the lagged level, with the break dummies projected out."""

    def shared(a: Floats, b: Floats) -> Floats:
        return np.asarray(np.einsum("rck,rck->rk", a[:, :-2], b[:, :-2]))

    def usable(left: Floats, length: Floats) -> Floats:
        return np.where(left > _COLLINEAR * length, left, np.nan)

    directions = []
    if shift != "trend":
        directions.append((with_step[:, -2:], usable(after - shared(with_step, with_step), after)))
    if shift != "level":
        length = after * (after + 1) * (2 * after + 1) / 6
        ramp, left = with_ramp[:, -2:], length - shared(with_ramp, with_ramp)
        for step, step_length in directions:
            overlap = after * (after + 1) / 2 - shared(with_step, with_ramp)
            ramp = ramp - (overlap / step_length)[:, None] * step
            left = left - overlap**2 / step_length
        directions.append((ramp, usable(left, length)))
    level, cross, change = (
        (i == j) - sum(a[:, i] * a[:, j] / length for a, length in directions)
        for i, j in ((0, 0), (0, 1), (1, 1))
    )
    volume = usable(np.asarray(level * change - cross**2), np.ones(1))
    r = factor[:, -2:, -2:, None]
    product = np.sign(r[:, 0, 0]) * (r[:, 0, 1] * level + r[:, 1, 1] * cross)
    return np.asarray(product / (np.abs(r[:, 1, 1]) * np.sqrt(volume)))
