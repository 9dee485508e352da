"""Generalised least squares and forecasts under one model of the noise, exactly."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pylmtest.analyses.problem import Problem
from pylmtest.core.arrays import Floats
from pylmtest.core.regressors import TERMS
from pylmtest.kernels.arfima.whitening import Noise, Whitener
from pylmtest.kernels.numerical.mixture import Mixture

# Centres, scales and degrees of freedom.
Student: TypeAlias = tuple[Floats, Floats, float]

# So many of the last gaps, among so many last rows, add their own uncertainty to a forecast.
_RECENT_GAPS, _RECENT_ROWS = 8, 100
_WORK, _FEWEST_MODELS, _MOST_MODELS = 4e6, 8, 48


def affordable(problem: Problem) -> int:
    """Return how many models to fit. A long series leaves little doubt, so it needs few."""
    count, length = problem.design.columns.shape
    work = length * (count + 3) * (6 if problem.missing.any() else 1)
    work += (length - len(problem.series)) ** 2 / 8
    return int(np.clip(_WORK / work, _FEWEST_MODELS, _MOST_MODELS))


class Fit:
    """Differencing removes the first terms of the trend, whose coefficients are then unknown."""

    def __init__(self, problem: Problem, noise: Noise) -> None:
        self._problem, self._noise, names = problem, noise, problem.design.names
        n, length = len(problem.series), problem.design.columns.shape[1]
        self._lost = sum(
            a == b for a, b in zip(names, TERMS["ct"][: noise.differences], strict=False)
        )
        self._whitener, gaps = Whitener(noise, n, length - n), np.flatnonzero(problem.missing)
        # A regressor for one time alone is the same as a gap there.
        recent = gaps[gaps >= n - _RECENT_ROWS][-_RECENT_GAPS:] if length > n else gaps[:0]
        rows = np.vstack(
            [
                problem.design.columns[self._lost :],
                np.arange(length) == recent[:, None],
                np.append(problem.residuals, np.zeros(length - n)),
            ]
        )
        filled = self._whitener.filled(rows, gaps[: gaps.size - recent.size])
        self._errors = self._whitener.whiten(filled)
        gram = self._whitener.gram(self._errors)
        inverse = np.linalg.inv(gram[:-1, :-1])
        self._change = inverse @ gram[:-1, -1]
        self._freedom = problem.freedom + self._lost - noise.differences
        self._variance = (gram[-1, -1] - self._change @ gram[:-1, -1]) / self._freedom
        self._covariance = self._variance * inverse

    def coefficients(self) -> Student:
        """Return them in the user's units. Those that differencing removed have no meaning."""
        problem = self._problem
        maps = problem.design.restore[:, self._lost :]
        sizes = np.abs(maps).max(axis=1, initial=1e-300)
        maps = maps / sizes[:, None]
        scales = problem.unit * sizes * np.sqrt((maps @ self._covariance * maps).sum(axis=1))
        change = np.append(np.zeros(self._lost), self._change)
        return problem.restored(change), scales, self._freedom

    def forecasts(self) -> Student:
        """Return those of the residuals, with the doubt about the coefficients and the seasons."""
        problem, surprises = self._problem, self._whitener.surprises(self._errors)
        of_terms = surprises[:-1]
        of_waves = problem.wave_terms @ self._noise.spectrum(problem.angles)
        # From the last value of a series that wanders, the seasons err at both ends of the step.
        of_waves *= (1 + (self._noise.differences > 0)) / problem.series.count()
        variances = self._variance * (self._whitener.forecast_variances + of_waves)
        variances += (self._covariance @ of_terms * of_terms).sum(axis=0)
        return self._change @ of_terms - surprises[-1], np.sqrt(variances), self._freedom


def averaged(
    problem: Problem, models: list[tuple[float, Noise]], wanted: Callable[[Fit], Student]
) -> Mixture:
    found = zip(*(wanted(Fit(problem, noise)) for _, noise in models), strict=True)
    return Mixture(np.array([weight for weight, _ in models]), *map(np.array, found))


def one_step_errors(problem: Problem, models: list[tuple[float, Noise]]) -> Floats:
    """Average the models' errors of prediction, in the user's units."""
    gaps, total = np.flatnonzero(problem.missing), np.zeros(len(problem.series))
    for weight, noise in models:
        whitener = Whitener(noise, total.size)
        total += weight * whitener.one_step_errors(
            whitener.filled(problem.residuals[None], gaps)[0]
        )
    return problem.unit * total
