"""A model with one ARMA order and one level: its marginal likelihood, estimates and residuals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np
from scipy.special import chdtrc

from pylmtest.bayes.likelihood import Cosines, Regression
from pylmtest.bayes.models import MODELS, NONSTATIONARY, Model
from pylmtest.bayes.noise import Variant
from pylmtest.bayes.shifts import Level, shifting_levels
from pylmtest.core.arrays import Floats
from pylmtest.kernels.numerical.importance_sampling import Integral, log_sum
from pylmtest.kernels.spectral.dct import Bands, from_cosines

# The levels to weigh, for the models of a verdict that have shifts.
Shifts: TypeAlias = Callable[[Cosines, str], list[Level]]

_LINE_SCALE = 2.0


class Candidate:
    """The integral of a variant's likelihood over its prior, and what its points say."""

    def __init__(self, variant: Variant, level: Level, log_prior: float) -> None:
        self.variant, self.model, self.log_prior = variant, variant.model, log_prior
        self.dates, self.regression = level.dates, level.regression
        self.bands = level.regression.data.bands
        self._d: list[Floats] = []
        self._sizes: list[Floats] = []
        self.integral = Integral(self._log_likelihood, variant.dimension)

    def _log_likelihood(self, points: Floats) -> Floats:
        parameters = self.variant.parameters(points, self.bands)
        noise, slow = self.variant.spectra(parameters, self.bands)
        fits = self.regression.fit(noise + slow)
        self._d.append(parameters["d"])
        self._sizes.append(fits.sizes)
        return fits.logs + self.model.log_fade(parameters["d"], fits.sizes, self.bands.n)

    @property
    def d(self) -> Floats:
        return np.concatenate(self._d)

    @property
    def log_mass(self) -> float:
        return self.log_prior + self.integral.log_value

    @property
    def log_mass_with_half_sizes(self) -> float:
        d, sizes, n = self.d, np.concatenate(self._sizes), self.bands.n
        change = self.model.log_fade(d, sizes, n, 0.5) - self.model.log_fade(d, sizes, n)
        return self.log_prior + log_sum(self.integral.log_weights + change)

    def _best_fit(self) -> tuple[Floats, Floats, Floats]:
        """Return the best point's whole spectrum, its slow part, and its regressors' sizes."""
        point = self.integral.points[[self.integral.logs.argmax()]]
        noise, slow = self.variant.spectra(self.variant.parameters(point, self.bands), self.bands)
        return (noise + slow)[0], slow[0], self.regression.fit(noise + slow).coefficients[0]

    def estimates(self, unit: float) -> dict[str, float]:
        """Return posterior means. ``unit`` is what 1 stands for in the series' own units."""
        parameters = self.variant.parameters(self.integral.points, self.bands)
        if self.model.level != "constant":
            parameters["size"] = np.concatenate(self._sizes)
        shares = self.integral.shares
        found = {name: float(np.average(v, weights=shares)) for name, v in parameters.items()}
        if isinstance(self.model.d, float):
            found["d"] = self.model.d
        if self.model.level == "line":
            found["slope"] = unit * float(self._best_fit()[2][0]) / _time_deviation(self.bands.n)
        return found | ({"shifts": len(self.dates)} if self.dates else {})

    def level(self) -> Floats:
        """Return the fitted level at each time, less its mean."""
        spectrum, slow, sizes = self._best_fit()
        n, data = self.bands.n, self.regression.data
        if self.model.slow in ("smooth", "wandering"):
            return from_cosines(self.bands.spread(slow / spectrum) * data.coefficients)
        if self.dates and self.model.verdict == NONSTATIONARY:
            return np.zeros(n)  # Its jumps are shocks like any other, only larger.
        if self.model.level == "line":
            level = sizes @ _line(n)
        else:
            level = np.repeat(np.append(0.0, sizes.cumsum()), np.diff([0, *self.dates, n]))
        return np.asarray(level - level.mean())

    def residual_pvalue(self) -> float:
        """Test whether the residuals' power is level across broad bands, by Bartlett's test."""
        data, (spectrum, _, sizes) = self.regression.data, self._best_fit()
        residuals = self.regression.residuals(sizes)
        ratios = (residuals**2 * self.bands.spread(1 / data.expected(spectrum)))[self.bands.used]
        broad = Bands.of(np.ones(ratios.size, dtype=bool), growth=2, fewest=16, least=8)
        means = broad.sums(ratios) / broad.counts
        deviance = -data.worth * broad.counts @ np.log(means / ratios.mean() + 1e-300)
        return float(chdtrc(max(means.size - 1, 1), max(deviance, 0)))


def _line(n: int) -> Floats:
    return np.arange(n)[None] / _time_deviation(n)


def _time_deviation(n: int) -> float:
    return math.sqrt((n * n - 1) / 12)


def all_candidates(data: Cosines, shifts: Shifts = shifting_levels) -> Iterator[Candidate]:
    line = Regression(data, _line(data.bands.n), _LINE_SCALE)
    plain = {"constant": Regression(data), "line": line}
    dated: dict[str, list[Level]] = {}

    def levels(model: Model) -> list[Level]:
        if model.level != "shifts":
            return [Level(plain[model.level])]
        if model.verdict not in dated:
            dated[model.verdict] = shifts(data, model.verdict)
        return dated[model.verdict]

    for model in MODELS:
        for level in levels(model):
            for (p, q), share in model.short_run.orders.items():
                log_prior = level.log_prior + math.log(model.weight * share)
                yield Candidate(Variant(model, p, q), level, log_prior)
