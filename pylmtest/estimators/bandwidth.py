"""The automatic bandwidth of the local Whittle estimators."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Bools, Floats, Ints, dot
from pylmtest.core.errors import DegenerateSeriesError
from pylmtest.core.method import Note
from pylmtest.core.tuning import floor_power, resolve_bandwidth
from pylmtest.estimators.base import Estimates
from pylmtest.kernels.spectral import local_whittle

Bandwidth: TypeAlias = float | Literal["auto"]

_ROUNDS = 2
_ANY_D = (-1.0, 2.0)
# At the best bandwidth the bias is half a standard error; choosing it from the data adds the rest.
_WIDER = 1.2

# Exponents of n, by this package's convention. The bandwidth starts near the middle of a range that
# runs from the classical sqrt(n) to the rate of least mean squared error.
_LEAST_EXPONENT = 0.5
_PILOT_EXPONENT = 0.6
_MOST_EXPONENT = 0.8
# Only keeps the division finite; the bandwidth is then at its upper limit.
_LEAST_CURVATURE = 1e-9


def _best_bandwidths(x: Floats) -> Ints:
    """Minimise the mean squared error (Henry and Robinson), with an AR(1) for the curvature."""
    n = x.shape[-1]
    least, most = floor_power(n, _LEAST_EXPONENT), min(floor_power(n, _MOST_EXPONENT), (n - 1) // 2)
    # The taper keeps both the pilot d and the ordinates valid for a nonstationary series.
    ordinates = local_whittle.hurvich_chen_ordinates(x, (n - 3) // 2)
    halves = np.pi * (np.arange(ordinates.shape[-1]) + 1.5) / (n - 1)
    counts, d = np.full(len(x), floor_power(n, _PILOT_EXPONENT)), np.empty(len(x))
    for _ in range(_ROUNDS):
        for count in np.unique(counts).tolist():
            try:
                d[counts == count] = local_whittle.hurvich_chen(x[counts == count], count, _ANY_D)
            except DegenerateSeriesError as error:
                raise error.among(counts == count) from None
        left = ordinates * np.sin(halves) ** (2 * d[:, None] - 2)
        ar = dot(left, np.cos(2 * halves)) / left.sum(axis=1)
        curvature = np.maximum(np.abs(d / 12 - ar / (1 - ar) ** 2), _LEAST_CURVATURE)
        counts = np.clip((0.75 * n / np.pi) ** 0.8 / curvature**0.4, least, most).astype(int)
    return counts


def at_bandwidth(
    estimate: Callable[[Floats, int], Estimates], x: Floats, bandwidth: Bandwidth, most: int
) -> Estimates:
    """Run an estimator at a given bandwidth, or at each series' own best."""
    if not options.match(bandwidth, ["auto"]):
        return estimate(x, resolve_bandwidth(bandwidth, x.shape[-1], most, "'auto', "))
    counts, (d, stderr, asymptotic) = _best_bandwidths(x), np.empty((3, len(x)))
    by_text: dict[str, list[tuple[Bools, Note]]] = {}
    for count in np.unique(counts).tolist():
        group = counts == count
        try:
            part = estimate(x[group], count)
        except DegenerateSeriesError as error:
            raise error.among(group) from None
        d[group], stderr[group], asymptotic[group] = part.d, part.stderr, part.asymptotic_stderr
        for note in part.notes:
            by_text.setdefault(note.text, []).append((group, note))
    return replace(
        part,
        d=d,
        stderr=_WIDER * stderr,
        asymptotic_stderr=asymptotic,
        parameters={**part.parameters, "bandwidth": counts},
        notes=[Note(text, partial(_noted_rows, notes)) for text, notes in by_text.items()],
    )


def _noted_rows(notes: list[tuple[Bools, Note]]) -> Bools:
    """Mark the rows of a batch that have a note, given that note for each group of its rows."""
    rows = np.zeros_like(notes[0][0])
    for group, note in notes:
        rows[group] = note.rows
    return rows
