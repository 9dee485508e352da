"""What a series says of its noise's d and ARMA terms, by the verdict's likelihood."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from pylmtest.analyses.problem import Problem
from pylmtest.bayes.fits import Candidate
from pylmtest.bayes.likelihood import Cosines, Regression
from pylmtest.bayes.models import ANTIPERSISTENT, FREE, LONG, Model, Prior, ShortRun
from pylmtest.bayes.noise import Variant
from pylmtest.bayes.posterior import refine
from pylmtest.bayes.shifts import Level
from pylmtest.core import options
from pylmtest.core.arrays import Bools, Floats, Ints
from pylmtest.core.display import format_percent
from pylmtest.core.errors import OptionError
from pylmtest.kernels.arfima.imputation import fill_gaps
from pylmtest.kernels.arfima.whitening import Noise
from pylmtest.kernels.spectral.dct import Bands, cosines
from pylmtest.preprocess.outliers import gap_inflation

_LARGEST_ORDER = 5
_MISFIT = 0.001


class _Memory(Model):
    """A range of d. Unlike a verdict, an interval must not pass over the small ones."""

    def log_fade(self, d: Floats, sizes: Floats, n: int, scale: float = 1.0) -> Floats:
        return np.zeros(d.size)


# A weak term is not ruled out by a short series, and matters to an interval; so these priors lean
# less on simple orders than the verdict's. They were chosen for even coverage at 250 values.
_TERMS = ShortRun(
    Prior((-0.99, -0.9, 0, 0.45, 0.75, 0.95, 0.999), (0.005, 0.365, 0.19, 0.36, 0.07, 0.01)),
    FREE.later_partial,
    Prior((-0.99, -0.9, -0.5, 0, 0.9, 0.99), (0.005, 0.19, 0.31, 0.49, 0.005)),
    {(0, 0): 0.15, (1, 0): 0.17, (0, 1): 0.24, (1, 1): 0.4, (2, 0): 0.04},
)


def _memory(weight: float, d: Prior | float, terms: ShortRun = _TERMS) -> _Memory:
    is_negative = (d.edges[0] if isinstance(d, Prior) else d) < 0
    return _Memory("", ANTIPERSISTENT if is_negative else LONG, weight, d, terms)


FOR_INTERVALS = (
    _memory(0.28, Prior((-0.49, -0.21, 0), (0.4, 0.6))),
    _memory(0.32, Prior((0, 0.28, 0.49), (0.4, 0.6))),
    _memory(0.4, Prior((0.5, 1.1, 1.49), (0.8, 0.2))),
)
# Many real series have no memory or a unit root exactly, and their forecasts gain from that.
FOR_FORECASTS = (*FOR_INTERVALS, _memory(0.3, 0.0, FREE), _memory(0.15, 1.0, FREE))


def checked_order(order: object) -> tuple[int, int] | None:
    """Return None for "auto"."""
    if options.match(order, ["auto"]):
        return None
    pair = (order, 0) if options.is_integer(order) else order
    if not options.is_pair(pair) or not set(pair) <= set(range(_LARGEST_ORDER + 1)):
        raise OptionError(
            f"order must be 'auto' or a pair (p, q) of integers from 0 to {_LARGEST_ORDER}; "
            f"got {order!r:.60}."
        )
    return int(pair[0]), int(pair[1])


@dataclass(frozen=True)
class Posterior:
    """Weighted points in order of d. Each is the point ``numbers`` of the candidate ``owners``."""

    candidates: list[Candidate]
    owners: Ints
    numbers: Ints
    d: Floats
    weights: Floats

    @property
    def mean_d(self) -> float:
        return round(float(self.weights @ self.d), 12)

    @property
    def d_interval(self) -> tuple[float, float]:
        low, high = self.d[np.searchsorted(self.weights.cumsum(), [0.025, 0.975])].tolist()
        return low, high

    @property
    def nonstationary(self) -> float:
        return min(float(self.weights[self.d >= 0.5].sum()), 1.0)

    @property
    def leader(self) -> Candidate:
        return max(self.candidates, key=lambda candidate: candidate.log_mass)

    def representatives(self, count: int, among: Bools | bool = True) -> list[tuple[float, Noise]]:
        """Return at most ``count`` points at even steps of probability, with their shares."""
        cumulative = (self.weights * among).cumsum()
        picks = np.searchsorted(cumulative, cumulative[-1] * (np.arange(count) + 0.5) / count)
        chosen, repeats = np.unique(picks, return_counts=True)
        return [(k / count, self._noise(i)) for i, k in zip(chosen, repeats, strict=True)]

    def _noise(self, i: int) -> Noise:
        candidate = self.candidates[self.owners[i]]
        point = candidate.integral.points[[self.numbers[i]]]
        found = candidate.variant.parameters(point, candidate.bands)
        ar, ma = (np.array([v[0] for k, v in found.items() if k[:2] == w]) for w in ("ar", "ma"))
        return Noise(float(self.d[i]), ar, ma)

    @property
    def notes(self) -> list[str]:
        notes = []
        if self.leader.residual_pvalue() < _MISFIT:
            notes.append(
                "No model of the noise fits well, so the intervals may miss. Look for a season, a "
                "changing variance or a break; diagnose does."
            )
        if self.d[0] < self.d[-1] and (beyond := float(self.weights[self.d > 1.44].sum())) > 0.3:
            notes.append(
                f"d may be above 3/2, the most that is allowed for ({format_percent(beyond)} of "
                "its probability is at that limit). Difference the series first."
            )
        return notes


def _cosines(problem: Problem) -> Cosines:
    bands, missing = Bands.of(~problem.occupied), problem.missing
    if not missing.any():
        return Cosines(cosines(problem.residuals), bands)
    filler, expected, _ = fill_gaps(np.where(missing, np.nan, problem.residuals))
    worth = 1 / gap_inflation(missing)
    return Cosines(cosines(expected), bands, worth, filler=filler, transfer=filler.transfer())


def posterior(
    problem: Problem, models: tuple[Model, ...], d: float | None, order: tuple[int, int] | None
) -> Posterior:
    """Weigh d and the ARMA terms, with a flat prior on the coefficients: restricted likelihood."""
    if d is not None:
        models = (_memory(1.0, d, FREE),)
    if order is not None:
        models = tuple(replace(m, short_run=replace(FREE, orders={order: 1.0})) for m in models)
    # The cosines leave the constant out by themselves.
    first = problem.design.names[:1] == ("const",)
    columns = problem.design.columns[first:, : len(problem.series)]
    level = Level(Regression(_cosines(problem), columns if len(columns) else None, scale=None))
    candidates = [
        Candidate(Variant(model, p, q), level, math.log(model.weight * share))
        for model in models
        for (p, q), share in model.short_run.orders.items()
    ]
    refine(candidates)
    sizes = [candidate.integral.logs.size for candidate in candidates]
    logs = np.concatenate([c.log_prior + c.integral.log_weights for c in candidates])
    memories, weights = np.concatenate([c.d for c in candidates]), np.exp(logs - logs.max())
    owners, numbers = np.arange(len(sizes)).repeat(sizes), np.hstack([*map(np.arange, sizes)])
    ranks = memories.argsort(kind="stable")
    return Posterior(
        candidates, owners[ranks], numbers[ranks], memories[ranks], weights[ranks] / weights.sum()
    )
