"""A batch of estimates of d, and the diagnostics for their bias."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from pylmtest.core.arrays import Bools, Floats
from pylmtest.core.method import BatchResult, Note, entries
from pylmtest.core.results import Estimate
from pylmtest.kernels.arfima import short_run
from pylmtest.kernels.numerical.detrend import project_out
from pylmtest.kernels.spectral import whittle_stderr

# Wider than any estimator's theory allows, and narrow enough that powers cannot overflow.
WIDEST_BOUNDS = (-5.0, 5.0)
_TWO_SIDED_ONE_PERCENT = 2.576
# In standard errors. With this bias, a 95% interval covers 93%.
HARMLESS_BIAS = 0.4
ONE_TERM = short_run.Family((), tuple(k / 20 for k in range(-10, 31)), cost=0)
MOVES = (
    "d moves with the bandwidth by more than chance allows, as with short-run dynamics or breaks, "
    "so the interval may miss it. Look at a sweep over bandwidth, or at diagnose."
)
_NO_HURST = (
    "With d above 1/2 the series is not stationary, so d + 1/2 (the field hurst) is no Hurst "
    "exponent. The Hurst exponent of the series' differences is d - 1/2."
)

# The untapered local Whittle estimate is asymptotically normal below this d (Velasco 1999).
NORMAL_LIMIT_BELOW = 0.75
# The bandwidth to compare with is this many times wider or, if n leaves too little room, narrower.
# These are conventions of this package: bandwidths closer together give nearly the same estimate.
_BANDWIDTH_FACTOR = 3
_LEAST_WIDENING = 1.5
_FEWEST_COMPARED = 4
# The variance of a difference is at least a third of the larger variance. This convention of the
# package is for estimates of like precision, which are far from perfectly correlated.
_VARIANCE_FLOOR_DIVISOR = 3


@dataclass(kw_only=True)
class Estimates(BatchResult[Estimate]):
    """Estimates of d, with the range in which they were sought."""

    d: Floats
    stderr: Floats | float
    asymptotic_stderr: Floats | float
    bounds: tuple[float, float] = (-np.inf, np.inf)

    def all_notes(self) -> list[Note]:
        return [*self.notes, bound_note(self.d, self.bounds), Note(_NO_HURST, self.d > 0.5)]

    def columns(self) -> dict[str, Any]:
        return {
            "d": self.d,
            "stderr": self.stderr,
            "asymptotic_stderr": self.asymptotic_stderr,
            "hurst": self.d + 0.5,
            "at_bound": at_bound(self.d, self.bounds),
        }

    def result(self, **common: Any) -> Estimate:
        return Estimate._of(common | entries(self.columns()))


def at_bound(d: Floats, bounds: tuple[float, float]) -> Bools:
    return (d <= bounds[0]) | (d >= bounds[1])


def bound_note(d: Floats, bounds: tuple[float, float]) -> Note:
    text = (
        f"The estimate of d is at the edge of its search range [{bounds[0]:g}, {bounds[1]:g}]; "
        "the true value may lie beyond it."
    )
    return Note(text, at_bound(d, bounds))


def other_bandwidth(count: int, n: int) -> int:
    """Return the bandwidth to compare with. A wider one magnifies any bias, if there is room."""
    wider = min(_BANDWIDTH_FACTOR * count, (n - 1) // 2)
    return (
        wider
        if wider > _LEAST_WIDENING * count
        else max(count // _BANDWIDTH_FACTOR, _FEWEST_COMPARED)
    )


def differ(change: Floats, stderr: Floats | float, other: Floats | float) -> Bools:
    """Mark where two estimates of d differ at the 1% level, by Hausman's test."""
    larger, smaller = np.maximum(stderr, other) ** 2, np.minimum(stderr, other) ** 2
    return np.asarray(
        change**2
        > _TWO_SIDED_ONE_PERCENT**2 * np.maximum(larger - smaller, larger / _VARIANCE_FLOOR_DIVISOR)
    )


def short_run_bias(x: Floats, count: int) -> Floats:
    """Return the bias in d, at ``count`` frequencies, from each row's best AR or MA term."""
    models, n = short_run.fit(x, ONE_TERM, None), x.shape[-1]
    if not models[:, 1:].any():
        return np.zeros(len(x))
    return short_run.bias(models, whittle_stderr.log_gains(count, n), n)


def moves(
    x: Floats, count: int, change: Floats, stderr: Floats | float, other: Floats | float
) -> Bools:
    """Mark the estimates that change with the bandwidth, or that ARMA terms bias."""
    is_biased = np.abs(short_run_bias(x, count)) > HARMLESS_BIAS * stderr
    return differ(change, stderr, other) | is_biased


def bandwidth_note(
    x: Floats, d: Floats, stderr: Floats | float, count: int, trend: str = "c"
) -> Note:
    """Note the estimates that local Whittle at another bandwidth contradicts."""

    def rows() -> Bools:
        residuals = project_out(x, trend)
        change, other = whittle_stderr.change_at(residuals, d, other_bandwidth(count, x.shape[-1]))
        return moves(residuals, count, change, stderr, other)

    return Note(MOVES, rows)
