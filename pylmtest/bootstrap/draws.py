"""P-values and critical values from simulated statistics."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import TINY, Bools, Floats, mean_square
from pylmtest.core.options import Seed

# A smaller seed fits R's integers.
_SEED_LIMIT = 2**31


def pvalues(statistics: Floats, draws: Floats, tail: str) -> tuple[Floats, Bools]:
    """Return the Monte Carlo p-values, (count + 1) / (draws + 1), and whether each count is 0."""
    above = (draws >= statistics[:, None]).sum(axis=1)
    below = (draws <= statistics[:, None]).sum(axis=1)
    count = {"upper": above, "lower": below, "two-sided": np.minimum(above, below)}[tail]
    return _pvalue_of(count, draws.shape[1], tail), count == 0


def _pvalue_of(count: Floats, total: int, tail: str) -> Floats:
    return np.minimum((1 + (tail == "two-sided")) * (count + 1) / (total + 1), 1.0)


def critical_value(draws: Floats, level: float, tail: str) -> float | tuple[float, float] | None:
    """Return the draw past which p < level, or None if there are too few draws for that level."""
    rejecting = int((_pvalue_of(np.arange(draws.size + 1.0), draws.size, tail) < level).sum())
    if not rejecting:
        return None
    ordered = np.sort(draws)
    lower, upper = float(ordered[rejecting - 1]), float(ordered[-rejecting])
    return (lower, upper) if tail == "two-sided" else upper if tail == "upper" else lower


def joint_pvalue(statistics: Floats, draws: Floats) -> float:
    """Return the p-value of the most extreme of several upper-tail tests (Westfall and Young).

    ``draws`` has a row for each test, and a column for each simulated series. Because the tests
    share those series, their dependence is allowed for exactly.
    """
    pooled = np.column_stack([statistics, draws])
    ranks = np.array([*map(np.ndarray.searchsorted, np.sort(pooled), pooled)]).max(axis=0)
    # Several series are the most extreme for some test; how far out they lie breaks the tie.
    centred = pooled - pooled.mean(axis=1, keepdims=True)
    distance = (centred.T / np.maximum(np.sqrt(mean_square(centred)), TINY)).max(axis=1)
    return float(((ranks > ranks[0]) | ((ranks == ranks[0]) & (distance >= distance[0]))).mean())


def whole_seed(rng: Seed) -> int:
    """Turn any seed into an integer, which a result can record so that it can be repeated."""
    return rng if isinstance(rng, int) else int(np.random.default_rng(rng).integers(_SEED_LIMIT))
