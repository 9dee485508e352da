"""Bayesian model averaging for a batch of series: cached grids, screens, and refinement."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from pylmtest.bayes.declaration import Model
from pylmtest.bayes.fits import Fit, fits_on_grid
from pylmtest.bayes.grids import grid_of
from pylmtest.bayes.likelihood import evaluate
from pylmtest.bayes.means import Mean, Terms
from pylmtest.bayes.posterior import MISFIT, Posterior
from pylmtest.preprocess.coefficients import Coefficients

# The error allowed in each fit's mass, as a share of the largest. The bound is that of random
# points; the error of evenly spread ones is several times smaller.
_ERROR = 0.01
# A set of dates is integrated if its screen is within so many log units of its model's best set,
# and of the best fit of all. The screen is seldom out by more than one.
_BEHIND_OWN, _BEHIND_ALL = 4, 7
# The cut-off frequency is halved, or quartered in a long series, while enough coefficients remain.
_FEWEST_COEFFICIENTS, _MANY_COEFFICIENTS = 64, 4096


def _refine(fits: list[Fit], best: float = -math.inf) -> float:
    """Make each integral as precise as its mass deserves, and return the largest log mass."""
    for fit in sorted(fits, key=lambda fit: -fit.log_mass):
        fit.refine(best + math.log(_ERROR))
        fit.allow_for_innovations()
        best = max(best, fit.log_mass)
    return best


def _unsearched_fits(batch: Sequence[Coefficients], models: Sequence[Model]) -> list[list[Fit]]:
    """Evaluate every variant that has no dates, for series that share their grids."""
    fits: list[list[Fit]] = [[] for _ in batch]
    terms: dict[Mean, dict[int, Terms]] = {}
    for model, variant in ((m, v) for m in models for v in m.variants if not v.mean.is_searched):
        if (mean := variant.mean) not in terms:
            terms[mean] = {}
            for row, data in enumerate(batch):
                with suppress(np.linalg.LinAlgError):  # The caller's regressors hold these terms.
                    terms[mean][row] = Terms(mean.likelihood(data))
        grid = grid_of(variant.noise, batch[0].n, batch[0].bands.cutoff, mean.density)
        found = evaluate([each.likelihood for each in terms[mean].values()], grid.spectra)
        for (row, each), evaluation in zip(terms[mean].items(), found, strict=True):
            fits[row] += fits_on_grid(model, variant, each, grid, evaluation)
    return fits


def _searched_fits(data: Coefficients, models: Sequence[Model], best: float) -> list[Fit]:
    """Find the dates of each variant that has them, and integrate the sets that could matter."""
    fits: list[Fit] = []
    for model, variant in ((m, v) for m in models for v in m.variants if v.mean.is_searched):
        grid = grid_of(variant.noise, data.n, data.bands.cutoff, variant.mean.density)
        rival = best - math.log(variant.weight)
        found = [*variant.mean.search(data, grid, rival)]
        top = max((terms.log_screen for terms in found), default=-math.inf)
        least = max(top - _BEHIND_OWN, rival - _BEHIND_ALL)
        # A model that has no other variant is always fitted, since its estimates are reported.
        least = min(least, top) if len(model.variants) == 1 else least
        own = [
            fit
            for terms in found
            if terms.log_screen >= least or not variant.mean.is_screened
            for fit in fits_on_grid(model, variant, terms, grid, terms.likelihood(grid.spectra))
        ]
        best = _refine(own, best)
        fits += own
    return fits


def posteriors(
    batch: Sequence[Coefficients], models: Sequence[Model], *, cut_off: bool = True
) -> list[Posterior]:
    """Return each series' posterior over a table of models.

    With ``cut_off``, the fastest frequencies are given up until the most probable model fits the
    rest. Short-run dynamics that no model has would otherwise be taken up by d.
    """
    groups: dict[tuple[int, int], list[int]] = {}
    for row, data in enumerate(batch):
        groups.setdefault((data.n, data.bands.cutoff), []).append(row)
    found: dict[int, Posterior] = {}
    for rows in groups.values():
        for row, fits in zip(rows, _unsearched_fits([batch[r] for r in rows], models), strict=True):
            fits += _searched_fits(batch[row], models, _refine(fits))
            found[row] = Posterior(models, fits)
    again: dict[int, Coefficients] = {}
    for row, data in enumerate(batch) if cut_off else ():
        if found[row].most_probable.best.residual_pvalue < MISFIT:
            fewer = data.below(data.bands.cutoff // (4 if data.count > _MANY_COEFFICIENTS else 2))
            again |= {row: fewer} if fewer.count >= _FEWEST_COEFFICIENTS else {}
    if again:
        found |= zip(again, posteriors([*again.values()], models), strict=True)
    return [found[row] for row in range(len(batch))]


def posterior(data: Coefficients, models: Sequence[Model], *, cut_off: bool = True) -> Posterior:
    """Return the posterior of one series."""
    return posteriors([data], models, cut_off=cut_off)[0]
