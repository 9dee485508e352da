"""Weights for a regression whose errors have a standard deviation that depends on regressors."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.kernels.spectral.dct import dct
from pylmtest.preprocess.preprocessed import Preprocessed

_MOST_NONLINEAR = 6  # The most regressors for which squares and logarithms are fitted too.
_ITERATIONS = 6  # Of Fisher scoring, which has converged by then.
_LEAST_GAIN = 3.0  # In log likelihood, beyond the penalty of BIC.
_LARGEST_RATIO = 8.0  # Of any value's scale to the typical one, either way.
_OFFSET = 0.1  # In standard deviations: it keeps the logarithm of a regressor's minimum finite.


def _log_scales(absolute: Floats, regressors: Floats) -> Floats | None:
    """Fit Harvey's (1976) multiplicative model to absolute errors, if it beats a constant."""
    terms = [np.ones((1, absolute.size)), regressors]
    if len(regressors) <= _MOST_NONLINEAR:
        terms += [regressors**2, np.log(regressors - regressors.min(axis=1)[:, None] + _OFFSET)]
    basis, singular, _ = np.linalg.svd(np.vstack(terms).T, full_matrices=False)
    basis, absolute = basis[:, singular > 1e-8 * singular[0]], absolute / absolute.mean()
    logs, limit = np.zeros(absolute.size), math.log(_LARGEST_RATIO)
    for _ in range(_ITERATIONS):
        logs = np.clip(basis @ ((logs + absolute / np.exp(logs) - 1) @ basis), -limit, limit)
    # The Laplace log likelihood, as a quasi-likelihood for errors of any shape.
    ratios = absolute / np.exp(logs)
    gain = (absolute.size - (logs + ratios).sum()) / (ratios.var() + 1e-300)
    return logs if gain > _LEAST_GAIN + (basis.shape[1] - 1) * math.log(absolute.size) / 2 else None


def standardised(prepared: Preprocessed, count: int) -> Preprocessed | None:
    """Return the weighted regression, or None if the errors' scale seems constant.

    The response and the regressors are divided by a scale that is fitted to the last ``count``
    regressors. If the errors are that scale times long-memory noise, the unweighted residuals
    understate d, and the interval of a regressor's coefficient is too narrow.
    """
    seen = ~prepared.excluded
    # The regressors are stored after the columns of the seasons.
    errors, regressors = prepared.residuals[seen], prepared.seasonal_columns[-count:, seen]
    # Persistent errors are large for long spells, which any persistent regressor seems to explain.
    # So the effect must also show in the errors after an AR(1) filter.
    shocks = errors[1:] - errors[1:] @ errors[:-1] / (errors @ errors) * errors[:-1]
    logs = _log_scales(np.abs(errors), regressors)
    if logs is None or _log_scales(np.abs(shocks), regressors[:, 1:]) is None:
        return None
    weights, spectral = np.ones(seen.size), prepared.coefficients
    weights[seen] = np.exp(-logs)
    residuals, columns = weights * prepared.residuals, weights * prepared.design.columns
    filled = residuals if spectral.imputer is None else spectral.imputer.fill(residuals[None])[0]
    return replace(
        prepared,
        residuals=residuals,
        design=prepared.design._replace(columns=columns),
        coefficients=replace(
            spectral, values=dct(filled), regressors=weights * spectral.regressors
        ),
    )
