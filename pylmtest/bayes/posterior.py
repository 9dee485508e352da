"""The posterior over the models and their parameters, from which every analysis reads.

A fit's mass is its prior probability times its marginal likelihood.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pylmtest.bayes.declaration import SPURIOUS, VERDICTS, Model
from pylmtest.bayes.fits import Fit
from pylmtest.bayes.means import Mean
from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima.algebra import Process
from pylmtest.kernels.numerical.importance_sampling import log_sum

MISFIT = 0.001  # A model does not fit if the p-value of its residuals is below this.
_NEAR_TIE = 0.2  # Rough integrals cannot choose between sets of dates this near in log mass.
_ONE_MORE_DATE = 2  # Each date after the first is reported only if it doubles the probability.
# Shifts are dated if their model has this share of the probability of spurious long memory.
_BREAKS_SHARE = 0.1
# A model with lower odds against the best keeps the rough estimates that its grid gives.
_HOPELESS = 1e-3
_NEGLIGIBLE = 1e-7  # Fits with less of the probability are left out of the distribution of d.


def _log_total(logs: list[float]) -> float:
    top = max(logs)
    return top + math.log(sum([math.exp(log - top) for log in logs]))


def log_mass(fits: Iterable[Fit]) -> float:
    return _log_total([fit.log_mass for fit in fits])


def _by_terms(fits: Sequence[Fit]) -> list[tuple[float, list[Fit]]]:
    """Group fits that differ only in ARMA order, and rank the groups by penalised log mass."""
    alike: dict[tuple[int, tuple[int, ...]], list[Fit]] = {}
    for fit in fits:
        alike.setdefault((id(fit.variant), fit.dates), []).append(fit)
    costs = {key: max(len(key[1]) - 1, 0) * math.log(_ONE_MORE_DATE) for key in alike}
    ranked = ((log_mass(same) - costs[key], same) for key, same in alike.items())
    return sorted(ranked, key=lambda pair: -pair[0])


def best_fit(fits: Sequence[Fit]) -> Fit:
    """Return the most probable order of the most probable variant and set of dates."""
    return max(_by_terms(fits)[0][1], key=lambda fit: fit.log_mass)


def _share_below(fit: Fit, d: float) -> float:
    low, high = fit.variant.noise.d_range
    return float(fit.integral.shares.dot(fit.d < d) if low < d < high else low < d)


class Memory(NamedTuple):
    """A discrete distribution of the memory parameter d: sorted values, and their probabilities."""

    values: Floats
    weights: Floats

    @classmethod
    def of(cls, values: Floats, weights: Floats) -> Memory:
        kept = np.flatnonzero(weights > _NEGLIGIBLE * weights.max())
        kept = kept[values[kept].argsort(kind="stable")]
        return cls(values[kept], weights[kept] / weights[kept].sum())

    @classmethod
    def given(cls, fits: Sequence[Fit]) -> Memory:
        """Return the posterior of d, given that one of these fits is true."""
        top = max(fit.log_mass for fit in fits)
        fits = [fit for fit in fits if fit.log_mass > top + math.log(_NEGLIGIBLE)]
        weights = [math.exp(fit.log_mass - top) * fit.integral.shares for fit in fits]
        return cls.of(np.concatenate([fit.d for fit in fits]), np.concatenate(weights))

    @property
    def mean(self) -> float:
        return round(float(self.weights @ self.values), 12)

    def quantiles(self, levels: Floats | Sequence[float]) -> Floats:
        return np.interp(levels, self.weights.cumsum() - self.weights / 2, self.values)

    @property
    def median(self) -> float:
        return float(self.quantiles([0.5])[0])

    @property
    def interval(self) -> tuple[float, float]:
        low, high = self.quantiles([0.025, 0.975]).tolist()
        return low, high

    def probability_from(self, d: float) -> float:
        return min(float(self.weights[self.values >= d].sum()), 1.0)


@dataclass(frozen=True)
class ModelPosterior:
    """One model's prior and posterior probability, with its fits and the ``best`` of them."""

    model: Model
    prior: float
    probability: float
    fits: list[Fit]
    best: Fit

    def probability_below(self, d: float) -> float:
        """Return the posterior probability, given this model, of a smaller memory parameter."""
        if len(set(below := [_share_below(fit, d) for fit in self.fits])) == 1:
            return below[0]
        whole = log_mass(self.fits)
        masses = [math.exp(fit.log_mass - whole) for fit in self.fits]
        return float(np.dot(masses, below))


class Draw(NamedTuple):
    """One representative point of the posterior, with the probability that it stands for."""

    share: float
    mean: Mean
    dates: tuple[int, ...]
    noise: Process


class Posterior:
    """The posterior of one series. ``models`` has the most probable model first.

    That is the most probable model of the most probable verdict. The others follow by probability.
    """

    def __init__(self, table: Sequence[Model], fits: list[Fit]) -> None:
        self.fits, self.data = fits, fits[0].data
        groups: dict[Model, list[Fit]] = {model: [] for model in table}
        for fit in fits:
            groups.get(fit.model, []).append(fit)
        groups = {model: own for model, own in groups.items() if own}
        top = max(fit.log_mass for fit in fits)
        best = {model: self._settled(own, top) for model, own in groups.items()}
        self.log_evidence, weight = log_mass(fits), sum(model.weight for model in table)
        found = [
            ModelPosterior(model, model.weight / weight, self.probability(own), own, best[model])
            for model, own in groups.items()
        ]
        found.sort(key=lambda each: -each.probability)
        verdict = max(
            VERDICTS, key=lambda v: sum(m.probability for m in found if m.model.verdict == v)
        )
        self.most_probable = next(each for each in found if each.model.verdict == verdict)
        self.models = (self.most_probable, *(m for m in found if m is not self.most_probable))

    @staticmethod
    def _settled(fits: list[Fit], top: float) -> Fit:
        """Return a model's best fit, after settling near ties of dates and locating its mode."""
        (first, leading), *rest = _by_terms(fits)
        best = max(leading, key=lambda fit: fit.log_mass)
        if first < top + math.log(_HOPELESS):
            return best
        if best.dates and rest and first - rest[0][0] < _NEAR_TIE:
            for fit in (*leading, *rest[0][1]):
                fit.refine(first + math.log(_NEAR_TIE / 10))
            best = best_fit(fits)
        best.find_peak()
        return best

    def probability(self, fits: Sequence[Fit]) -> float:
        """Return the posterior probability that one of these fits is true."""
        return min(math.exp(log_mass(fits) - self.log_evidence), 1.0) if fits else 0.0

    def probabilities_with_half_thresholds(self) -> Floats:
        """Return the models' probabilities if the non-local priors had thresholds half as large."""
        least = self.log_evidence + math.log(_HOPELESS / 10)
        logs = [
            [f.log_mass_with_half_thresholds if f.log_mass > least else f.log_mass for f in m.fits]
            for m in self.models
        ]
        sums = np.array([_log_total(own) for own in logs])
        return np.asarray(np.exp(sums - log_sum(sums)))

    @cached_property
    def memory(self) -> Memory:
        """The posterior of d, over all the models."""
        return Memory.given(self.fits)

    @cached_property
    def with_breaks(self) -> ModelPosterior | None:
        """The model whose breaks are reported, or None if no model with breaks is probable enough.

        It is usually the most probable model. If that has a smooth or random-walk level, a less
        probable model with shifts may be reported, since both describe a moving mean.
        """
        first = self.most_probable
        if first.model.verdict != SPURIOUS:
            return first if first.best.variant.mean.has_breaks else None
        rivals = [each for each in self.models if each.model.verdict == SPURIOUS]
        least = _BREAKS_SHARE * sum(each.probability for each in rivals)
        dated = (m for m in rivals if m.best.variant.mean.has_breaks and m.probability >= least)
        return next(dated, None)

    @staticmethod
    def typical(draws: Sequence[Draw]) -> Draw:
        """Return the draw with the median d, among those with the most probable kind of mean."""
        means = [type(draw.mean) for draw in draws]
        shares = {m: sum(d.share for d in draws if type(d.mean) is m) for m in means}
        own = [draw for draw in draws if type(draw.mean) is max(shares, key=shares.__getitem__)]
        own.sort(key=lambda draw: draw.noise.d)
        cumulative = np.cumsum([draw.share for draw in own])
        return own[int(np.searchsorted(cumulative, cumulative[-1] / 2))]

    def draws(self, count: int, among: Callable[[Floats], object] = np.isfinite) -> list[Draw]:
        """Return at most ``count`` points at even steps of probability, ``among`` some values of d.

        The points are ranked by variant and then by d, so each of those gets its due share.
        """
        fits = [fit for fit in self.fits if self.probability([fit]) > _NEGLIGIBLE]
        numbers: dict[int, int] = {}
        variants = [numbers.setdefault(id(fit.variant), len(numbers)) for fit in fits]
        sizes, d = [fit.d.size for fit in fits], np.concatenate([fit.d for fit in fits])
        weights = np.concatenate([self.probability([f]) * f.integral.shares for f in fits])
        ranks = np.lexsort((d, np.repeat(variants, sizes)))
        cumulative = (weights * among(d))[ranks].cumsum()
        picks = np.searchsorted(cumulative, cumulative[-1] * (np.arange(count) + 0.5) / count)
        chosen, repeats = np.unique(picks, return_counts=True)
        firsts, found = np.cumsum([0, *sizes]), []
        for point, repeat in zip(ranks[chosen], repeats, strict=True):
            owner = int(np.searchsorted(firsts, point, side="right")) - 1
            fit, noise = fits[owner], fits[owner].process(int(point - firsts[owner]))
            found.append(Draw(repeat / count, fit.terms.mean, fit.dates, noise))
        return found
