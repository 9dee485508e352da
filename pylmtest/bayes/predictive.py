"""The posterior of regression coefficients, and the predictive distribution.

At each draw of the noise's parameters from their posterior, both are Student distributions that
follow exactly from generalised least squares. The answer is their mixture over the draws. A
contrast is a linear combination of the caller's coefficients.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from pylmtest.bayes.future_shocks import seasonal_shocks, variances_and_freedom
from pylmtest.bayes.posterior import Draw
from pylmtest.core.arrays import Floats, dot
from pylmtest.core.regressors import TERMS
from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.arfima.whitening import Whitener
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.preprocess.preprocessed import Preprocessed

# Centres, scales and degrees of freedom.
Student: TypeAlias = tuple[Floats, Floats, float]

# The last 8 gaps among the last 100 rows add their own uncertainty to a forecast.
_RECENT_GAPS, _RECENT_ROWS = 8, 100
# 48 draws resolve a probability to 2%. A long series gets as many as this much work allows, where
# imputing gaps costs about six times as much, and the horizon an eighth of its square.
_WORK, _FEWEST_DRAWS, _MOST_DRAWS, _COST_OF_GAPS = 4e6, 8, 48, 6
# White's variance is used only if it is larger by 2 standard errors, and rests on 10 values.
_CLEARLY_LARGER, _FEWEST_INFLUENTIAL = 2.0, 10
_LEAST_LEFT = 0.1  # The floor on 1 - leverage, which is 0 at a dummy for one value.


def affordable(prepared: Preprocessed) -> int:
    """Return how many draws to take. A long series leaves little doubt, so it needs few."""
    count, length = prepared.design.columns.shape
    work = length * (count + 3) * (_COST_OF_GAPS if prepared.excluded.any() else 1)
    work += (length - len(prepared.series)) ** 2 / 8
    return int(np.clip(_WORK / work, _FEWEST_DRAWS, _MOST_DRAWS))


class Gls:
    """Generalised least squares for the caller's regressors and the model's own, at one draw.

    Differencing removes a constant, and twice a line, whose coefficients are then unknown.
    """

    def __init__(self, prepared: Preprocessed, draw: Draw, ahead: bool = True) -> None:
        self._prepared, self._noise, names = prepared, draw.noise, prepared.design.names
        n, differences = len(prepared.series), draw.noise.differences
        length = prepared.design.columns.shape[1] if ahead else n
        self._mean = draw.mean
        self._lost = sum(a == b for a, b in zip(names, TERMS["ct"][:differences], strict=False))
        own = self._mean.columns(n, length, draw.dates)
        own = own[int(self._mean.has_line and differences > 1) :]
        self._own = slice(len(names) - self._lost, len(names) - self._lost + len(own))
        self._whitener, gaps = (
            Whitener(draw.noise, n, length - n),
            np.flatnonzero(prepared.excluded),
        )
        # A regressor for one time alone is the same as a gap there.
        recent = gaps[gaps >= n - _RECENT_ROWS][-_RECENT_GAPS:] if length > n else gaps[:0]
        rows = np.vstack(
            [
                prepared.design.columns[self._lost :, :length],
                own,
                np.arange(length) == recent[:, None],
                np.append(prepared.residuals, np.zeros(length - n)),
            ]
        )
        rows[-1, gaps] = 0
        self._filled = self._whitener.filled(rows, gaps[: gaps.size - recent.size])
        self._errors = self._whitener.whiten(self._filled)
        gram = self._whitener.gram(self._errors)
        inverse = np.linalg.inv(gram[:-1, :-1])
        self._change = inverse @ gram[:-1, -1]
        self._freedom = prepared.freedom + self._lost - differences - len(own)
        # Subtracting within the Gram matrix would lose every digit to a mean far above the noise.
        left = self._errors[-1:] - self._change @ self._errors[:-1]
        self._variance = self._whitener.gram(left).item() / self._freedom
        self._covariance = self._variance * inverse

    def _maps(self, contrasts: Floats) -> tuple[Floats, Floats]:
        """Return the weights of the standardised coefficients in each contrast, and their sizes."""
        maps = contrasts @ self._prepared.design.restore[:, self._lost :]
        sizes = np.abs(maps).max(axis=1, initial=1e-300)
        return maps / sizes[:, None], sizes

    def covariance(self, contrasts: Floats) -> Floats:
        """Return the covariance matrix of the contrasts, each divided by its size from `_maps`."""
        maps, given = self._maps(contrasts)[0], slice(self._own.start)
        return np.asarray(maps @ self._covariance[given, given] @ maps.T)

    def coefficients(self, contrasts: Floats) -> Student:
        """Return the contrasts' posterior. That of a term lost to differencing has no meaning."""
        prepared, sizes = self._prepared, self._maps(contrasts)[1]
        change = np.append(np.zeros(self._lost), self._change[: self._own.start])
        scales = prepared.unit * sizes * np.sqrt(self.covariance(contrasts).diagonal())
        return contrasts @ prepared.restored(change), scales, self._freedom

    def forecasts(self) -> Student:
        """Return the residuals' forecasts, with the uncertainty of the mean and of the seasons."""
        prepared, surprises = self._prepared, self._whitener.surprises(self._errors)
        of_terms, steps = surprises[:-1], np.arange(1.0, surprises.shape[1] + 1)
        of_seasons = prepared.harmonic_terms @ algebra.spectrum(prepared.angles, *self._noise)
        # A forecast from the last value of an integrated series has the seasons' error twice.
        of_seasons *= (1 + (self._noise.differences > 0)) / prepared.series.count()
        variances = self._variance * (self._whitener.forecast_variances + of_seasons)
        variances += (self._covariance @ of_terms * of_terms).sum(axis=0)
        n = len(prepared.series)
        variances += self._mean.future_variances(n, self._change[self._own], steps)
        return self._change @ of_terms - surprises[-1], np.sqrt(variances), self._freedom

    @cached_property
    def _white(self) -> Floats:
        """The regressors' and the residuals' innovations, with 0 in the gaps."""
        lost = self._noise.differences
        seen = ~self._prepared.excluded[lost:]
        rows = np.vstack([self._errors[:-1], self._errors[-1] - self._change @ self._errors[:-1]])
        return np.asarray(self._whitener.settled(rows[:, : seen.size]) * seen)

    @property
    def innovations(self) -> Floats:
        """The estimated innovations at the observed times."""
        return np.asarray(self._white[-1][self._white[-1] != 0])

    def with_future_shocks(self, forecasts: Mixture, period: int | None) -> Mixture:
        """Adjust forecasts for this draw's drifting seasons, current variance and heavy tails."""
        responses, errors = self._whitener.responses, self._white[-1]
        steps, plain = np.arange(len(responses)), (responses**2).sum(axis=0)
        means: Floats = np.zeros(steps.size)
        if period is not None:
            is_fitted = period in self._prepared.periods
            means, errors, cycles = seasonal_shocks(errors, period, steps.size, is_fitted)
            cycle, season = np.divmod(steps, period)
            covariance = cycles[cycle[:, None], cycle] * (season[:, None] == season)
        if not errors.any():
            return forecasts
        variances, freedom = variances_and_freedom(errors[errors != 0], steps.size)
        scaled = np.sqrt(variances)[:, None] * responses
        moved = scaled if period is None else covariance @ scaled
        # A sum of shocks has lighter tails than one; its excess kurtosis is 6 / (freedom - 4).
        tails = 4 + (freedom - 4) * plain**2 / (responses**4).sum(axis=0)
        return forecasts._replace(
            centres=forecasts.centres + means @ responses,
            scales=forecasts.scales
            * np.sqrt((scaled * moved).sum(axis=0) / plain * (1 - 2 / tails)),
            freedom=1 / (1 / forecasts.freedom[:, None] + 1 / tails),
        )

    def variance_ratios(self, contrasts: Floats) -> Floats:
        """Return the factor by which heteroskedasticity inflates each contrast's variance.

        That is White's (1980) variance over the usual one, for the whitened regression. It is used
        only if it is clearly larger, since with few influential values it is very noisy.
        """
        maps, seen = self._maps(contrasts)[0], self._white[-1] != 0
        regressors, squares = self._white[:-1, seen], self._white[-1, seen] ** 2
        influences = (self._covariance @ regressors) / self._variance
        # A value with much leverage hides its own error (MacKinnon and White 1985).
        squares = squares / np.maximum(1 - (influences * regressors).sum(axis=0), _LEAST_LEFT)
        weights = (maps @ influences[: self._own.start]) ** 2 + 1e-300
        weights /= weights.sum(axis=1, keepdims=True)
        ratios = weights @ squares / squares.mean()
        errors = squares.std() / squares.mean() * np.sqrt(seen.sum() * weights.var(axis=1))
        is_clear = np.log(ratios + 1e-300) > _CLEARLY_LARGER * errors
        return np.where(is_clear & (_FEWEST_INFLUENTIAL * dot(weights, weights) < 1), ratios, 1.0)

    def one_step_errors(self) -> Floats:
        """Return each residual less its forecast from those before, given the coefficients."""
        filled = self._filled[-1]
        errors = self._whitener.one_step_errors(filled - self._change @ self._filled[:-1])
        return np.asarray(errors + self._prepared.residuals - filled)


def mixture(
    prepared: Preprocessed, draws: Sequence[Draw], wanted: Callable[[Gls], Student]
) -> Mixture:
    """Return the posterior of the coefficients, or the predictive distribution."""
    found = zip(*(wanted(Gls(prepared, draw)) for draw in draws), strict=True)
    return Mixture(np.array([draw.share for draw in draws]), *map(np.array, found))


def one_step_errors(prepared: Preprocessed, draws: Sequence[Draw]) -> Floats:
    """Average the draws' errors of prediction, on the series' scale."""
    errors = sum(d.share * Gls(prepared, d, ahead=False).one_step_errors() for d in draws)
    return np.asarray(prepared.unit * errors)
