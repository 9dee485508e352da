"""The posterior of the number of breaks, with the dates and their intervals for each number."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pylmtest.bayes import engine
from pylmtest.bayes.break_models import ADDED
from pylmtest.bayes.changes import Changes, Jumps, LevelShifts
from pylmtest.bayes.date_search import Spacing, date_intervals
from pylmtest.bayes.declaration import LONG, NONSTATIONARY, SPURIOUS, Model, Variant, revised
from pylmtest.bayes.fits import Fit
from pylmtest.bayes.posterior import Memory, Posterior, best_fit
from pylmtest.bayes.volatility_models import models_for
from pylmtest.kernels.numerical.importance_sampling import log_sum
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import NORMAL_SCORES

# A caller who asks for dates suspects a break, so the priors of models with breaks are those of
# `diagnose` times these factors, if no regime is shorter than the usual trim. They were chosen to
# keep false breaks under long memory near 5% at 100 values.
_SUSPICION = {SPURIOUS: 3.5, LONG: 15.0}
USUAL_TRIM = 0.15  # That of Bai and Perron (2003).
# A date's interval covers those of all models with at least these odds against the best.
_COVERED_ODDS = 0.05
_MOVING = SPURIOUS, NONSTATIONARY

Dates = tuple[int, ...]


@dataclass(frozen=True)
class Counts:
    """For each number of breaks from 0: its probability, its dates, and its models' fits.

    The dates count observed values. The models are in order of probability, and only those that
    matter are kept. ``name`` stands in for them where there is no posterior.
    """

    probabilities: list[float]
    dates: Sequence[Dates]
    chosen: int
    models: Sequence[list[list[Fit]]] = field(default_factory=list)
    shortest: int = 0
    name: str = ""

    @classmethod
    def known(cls, dates: Sequence[Dates], name: str, count: int | None = None) -> Counts:
        shares = [] if count is None else [float(k == count) for k in range(len(dates))]
        return cls(shares, dates, count or 0, name=name)

    def model(self, count: int) -> str:
        return self.name or self.models[count][0][0].model.name

    def has_trend(self, count: int) -> bool:
        return bool(
            count and not self.name and best_fit(self.models[count][0]).variant.mean.has_line
        )

    def d(self, count: int) -> float | None:
        return None if self.name else Memory.given(self.models[count][0]).median

    def intervals(self, count: int) -> list[tuple[int, int]]:
        dates = self.dates[count]
        if self.name or not count:
            return [(date, date) for date in dates]
        fits = [*map(best_fit, self.models[count])]
        ends = np.array([_date_intervals(fit, dates, self.shortest) for fit in fits])
        lows, highs = ends[..., 0].min(axis=0).tolist(), ends[..., 1].max(axis=0).tolist()
        return [*zip(lows, highs, strict=True)]


def _date_intervals(fit: Fit, dates: Dates, shortest: int) -> list[tuple[int, int]]:
    data, mean = fit.data, fit.variant.mean
    # Recurring regimes, and those at the ends, may be briefer than the usual ones.
    first, *inner, last = np.diff([0, *dates, data.observed.size]).tolist()
    spacing = Spacing(min([shortest, *inner]), min(shortest, first, last))
    kind = mean if isinstance(mean, Changes) else LevelShifts()
    return date_intervals(data, kind.scan(data, data.expected(fit.mode.spectrum)), dates, spacing)


def _breaks(fit: Fit, shift: str) -> Dates:
    """Return a fit's dates, if they are of the kind that is sought."""
    mean = fit.variant.mean
    of_level, of_slope = mean.has_breaks or isinstance(mean, Jumps), mean.has_slope_breaks
    is_sought = {"level": of_level, "trend": of_slope, "both": of_level or of_slope}[shift]
    return fit.changes if is_sought else ()


def _log_suspicion(fit: Fit) -> float:
    dates, n = fit.changes * fit.variant.mean.has_breaks, fit.data.observed.size
    is_given = not fit.variant.mean.is_screened
    is_major = is_given or np.diff([0, *dates, n]).min() >= math.floor(USUAL_TRIM * n)
    return math.log(_SUSPICION.get(fit.model.verdict, 1)) if dates and is_major else 0.0


def _counts(posterior: Posterior, shortest: int, shift: str = "level") -> Counts:
    groups: dict[int, dict[Model, list[Fit]]] = {}
    for fit in posterior.fits:
        groups.setdefault(len(_breaks(fit, shift)), {}).setdefault(fit.model, []).append(fit)
    logs, models = np.full(max(groups) + 1, -np.inf), [[] for _ in range(max(groups) + 1)]  # type: ignore[var-annotated]
    for count, group in groups.items():
        masses = {
            model: log_sum(np.array([fit.log_mass + _log_suspicion(fit) for fit in fits]))
            for model, fits in group.items()
        }
        logs[count] = log_sum(np.array([*masses.values()]))
        least = max(masses.values()) + math.log(_COVERED_ODDS)
        ranked = sorted(masses, key=lambda model: -masses[model])
        models[count] = [group[model] for model in ranked if masses[model] > least]
    shares = np.exp(logs - log_sum(logs))
    # Ask first whether there is any break, so that doubt about their number does not hide them.
    chosen = 0 if shares[0] >= 0.5 else 1 + int(shares[1:].argmax())
    dates = [_breaks(best_fit(own[0]), shift) if own else () for own in models]
    return Counts(shares.tolist(), dates, chosen, models, shortest)


def _with_added_models(prepared: Preprocessed, shift: str) -> Counts:
    """Count the breaks from the posterior of `diagnose`, extended with more models of breaks.

    If the verdict reports breaks, they are the chosen ones, unless the others are far likelier.
    """
    data, models = prepared.coefficients, models_for(prepared)
    posterior = engine.posterior(data, [*models, *ADDED[shift]])
    counts = _counts(posterior, LevelShifts().shortest_regime(data), shift)
    own = [fit for fit in posterior.fits if fit.model in models]
    if shift != "level" or posterior.probability(own) < _COVERED_ODDS:
        return counts
    if (reported := Posterior(models, own).with_breaks) is None:
        return counts
    found, dates = reported.best.changes, [*counts.dates]
    # The verdict cannot put a date as near to an end as the added models can.
    if not dates[len(found)] or counts.models[len(found)][0][0].model in models:
        dates[len(found)] = found
    return replace(counts, dates=dates, chosen=len(found))


def searched_counts(
    prepared: Preprocessed, prepare: Callable[..., Preprocessed], shift: str
) -> tuple[Preprocessed, Counts]:
    """Count the breaks. If the usual preprocessing may have hidden them, ``prepare`` again."""
    counts, weights = _with_added_models(prepared, shift), prepared.coefficients.reweighting
    is_flattened = prepared.scale.name == NORMAL_SCORES or (weights and weights.limited)
    if counts.chosen or not is_flattened:
        return prepared, counts
    spared = prepare(spare_jumps=True)
    if np.array_equal(spared.coefficients.values, prepared.coefficients.values):
        return prepared, counts
    again, n = _with_added_models(spared, shift), spared.coefficients.observed.size
    # In a stationary series a large shock is no jump, unless it has had no time to die out.
    is_recent = all(n - date < counts.shortest for date in again.dates[again.chosen])
    is_moving = counts.models[0][0][0].model.verdict in _MOVING
    return (spared, again) if again.chosen and (is_moving or is_recent) else (prepared, counts)


def counts_at(prepared: Preprocessed, dates: Sequence[Dates], shortest: int) -> Counts:
    """Compute the posterior with given dates for each number of breaks, in place of the search."""
    given = LevelShifts(shortest, tuple(dates[1:]))

    def dated(_: Model, variant: Variant) -> Variant | None:
        if variant.mean == LevelShifts():
            return replace(variant, mean=given)
        return None if variant.mean.has_breaks or not variant.mean.is_level else variant

    return _counts(
        engine.posterior(prepared.coefficients, revised(models_for(prepared), dated)), shortest
    )
