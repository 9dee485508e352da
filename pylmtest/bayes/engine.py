"""Bayesian model averaging for a batch of series.

Every variant of every model is first evaluated on a cached grid of its parameters. The integrals
that matter are then refined by importance sampling. A fit's mass is its prior probability times its
marginal likelihood, and a screen is a quick approximation to a log marginal likelihood.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from pylmtest.bayes.declaration import Model, Variant
from pylmtest.bayes.fits import Fit, OnGrid
from pylmtest.bayes.grids import COARSE, DENSE, grid_of, may_have_a_peak
from pylmtest.bayes.innovations import GAUSSIAN
from pylmtest.bayes.likelihood import evaluate
from pylmtest.bayes.means import Mean, Terms
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.posterior import MISFIT, Posterior
from pylmtest.core.sharing import sharing
from pylmtest.preprocess.coefficients import Coefficients

_ERROR = 0.02  # The error allowed in each fit's mass, as a share of the total mass.
# `Fit.apply_factors` is skipped for a Gaussian fit whose log mass is this far below the total.
_FACTORS_MATTER = 6
# A set of break dates is integrated only if its screen is within _BEHIND_OWN of its model's best,
# and within _BEHIND_ALL of the total. The screen's error is seldom above 1.
_BEHIND_OWN, _BEHIND_ALL = 4, 7
_DROPPED = 6  # An ARMA order is dropped if its log mass must be this far below the best.
# The cut-off frequency is halved, or quartered in a long series, while enough coefficients remain.
_FEWEST_COEFFICIENTS, _MANY_COEFFICIENTS = 64, 4096

_Variants: TypeAlias = list[tuple[Model, Variant]]


@lru_cache(maxsize=16)
def _alike(models: tuple[Model, ...], searched: bool) -> list[_Variants]:
    """Group the variants that share a mean and a noise, and so an integral, by falling prior."""
    groups: dict[tuple[Mean, Noise], _Variants] = {}
    for model in models:
        for variant in (v for v in model.variants if v.mean.is_searched == searched):
            groups.setdefault((variant.mean, variant.noise), []).append((model, variant))
    return [sorted(group, key=lambda pair: -pair[1].weight) for group in groups.values()]


def _refined(
    fits: list[tuple[Fit, _Variants]], whole: float, is_hopeless: bool = False
) -> tuple[list[Fit], float]:
    """Refine each integral in proportion to its mass, and copy it for variants that share it.

    ``whole`` is the log of the total mass so far. With ``is_hopeless`` the fits have negligible
    probability, and are not refined. Returns all the fits, and the new value of ``whole``.
    """
    found: list[Fit] = []
    for fit, others in sorted(fits, key=lambda pair: -pair[0].log_mass):
        if not is_hopeless:
            fit.refine(whole + math.log(_ERROR))
        for each in (fit, *(fit.under(*other) for other in others)):
            if each.log_mass > whole - _FACTORS_MATTER or each.variant.innovations != GAUSSIAN:
                each.apply_factors()
            found.append(each)
            whole = float(np.logaddexp(whole, each.log_mass))
    return found, whole


def _unsearched_fits(
    batch: Sequence[Coefficients], models: Sequence[Model]
) -> list[list[tuple[Fit, _Variants]]]:
    """Evaluate every variant that has no break dates, for series that share their grids."""
    grids: list[list[tuple[OnGrid, _Variants]]] = [[] for _ in batch]
    terms: dict[Mean, dict[int, Terms]] = {}
    peaks = [may_have_a_peak(data) for data in batch]
    for (model, variant), *others in _alike(tuple(models), searched=False):
        if (mean := variant.mean) not in terms:
            terms[mean] = {}
            for row, data in enumerate(batch):
                with suppress(np.linalg.LinAlgError):  # Collinear with the caller's regressors.
                    terms[mean][row] = Terms(mean, mean.likelihood(data))
        # A narrow peak needs a dense grid, but only in a spectrum that may have one.
        densities = [
            (DENSE if p else COARSE) if variant.noise.is_rugged else mean.density for p in peaks
        ]
        for density in set(densities):
            own = {row: each for row, each in terms[mean].items() if densities[row] == density}
            grid = grid_of(variant.noise, batch[0].n, batch[0].bands.cutoff, density)
            found = evaluate([each.likelihood for each in own.values()], grid.spectra)
            for (row, each), evaluation in zip(own.items(), found, strict=True):
                grids[row].append((OnGrid(model, variant, each, grid, evaluation), others))
    fits = []
    for variants in grids:
        least = max(each.log_best_point for each, _ in variants) - _DROPPED
        fits.append([(fit, others) for each, others in variants for fit in each.fits(least)])
    return fits


@sharing()
def _searched_fits(data: Coefficients, models: Sequence[Model], whole: float) -> list[Fit]:
    """Find the dates of each variant that has them, and integrate the sets that could matter."""
    fits: list[Fit] = []
    for (model, variant), *others in _alike(tuple(models), searched=True):
        grid = grid_of(variant.noise, data.n, data.bands.cutoff, variant.mean.density)
        rival = whole - math.log(variant.weight)
        try:
            found = [*variant.mean.search(data, grid, rival)]
        except np.linalg.LinAlgError:  # This mean's line is among the caller's regressors.
            continue
        top = max((terms.log_screen for terms in found), default=-math.inf)
        # The best set is always fitted, since its estimates are reported.
        least = min(max(top - _BEHIND_OWN, rival - _BEHIND_ALL), top)
        own = [
            (fit, others)
            for terms in found
            if terms.log_screen >= least or not variant.mean.is_screened
            for each in [OnGrid(model, variant, terms, grid, terms.likelihood(grid.spectra))]
            for fit in each.fits(whole - _DROPPED)
        ]
        refined, whole = _refined(own, whole, is_hopeless=top < rival - 2 * _BEHIND_ALL)
        fits += refined
    return fits


def posteriors(
    batch: Sequence[Coefficients], models: Sequence[Model], *, cut_off: bool = True
) -> list[Posterior]:
    """Return each series' posterior over a table of models.

    With ``cut_off``, the highest frequencies are dropped until the most probable model fits the
    rest. Short-run dynamics that no model describes would otherwise bias d.
    """
    groups: dict[tuple[int, int], list[int]] = {}
    for row, data in enumerate(batch):
        groups.setdefault((data.n, data.bands.cutoff), []).append(row)
    found: dict[int, Posterior] = {}
    for rows in groups.values():
        for row, own in zip(rows, _unsearched_fits([batch[r] for r in rows], models), strict=True):
            fits, whole = _refined(own, -math.inf)
            found[row] = Posterior(models, fits + _searched_fits(batch[row], models, whole))
    again: dict[int, Coefficients] = {}
    for row, data in enumerate(batch) if cut_off else ():
        if found[row].most_probable.best.residual_pvalue < MISFIT:
            fewer = data.below(
                data.bands.cutoff // (4 if data.bands.count > _MANY_COEFFICIENTS else 2)
            )
            again |= {row: fewer} if fewer.bands.count >= _FEWEST_COEFFICIENTS else {}
    if again:
        found |= zip(again, posteriors([*again.values()], models), strict=True)
    return [found[row] for row in range(len(batch))]


def posterior(data: Coefficients, models: Sequence[Model], *, cut_off: bool = True) -> Posterior:
    """Return the posterior of one series."""
    return posteriors([data], models, cut_off=cut_off)[0]
