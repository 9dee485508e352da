"""One variant of a model, with one ARMA order and one set of regressors, fitted to one series.

A point is one value of the noise's parameters, at which the likelihood has been evaluated. A fit's
mass is its prior probability times its marginal likelihood.
"""

from __future__ import annotations

import copy
import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from pylmtest.bayes.declaration import Model, Variant
from pylmtest.bayes.grids import Grid
from pylmtest.bayes.innovations import GAUSSIAN
from pylmtest.bayes.likelihood import Evaluation, Spectra
from pylmtest.bayes.means import Terms
from pylmtest.bayes.noise import Order, Parameters
from pylmtest.bayes.priors import Prior, non_local_level
from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima.algebra import Process
from pylmtest.kernels.numerical.importance_sampling import Integral, lead_of_best
from pylmtest.kernels.spectral.dct import Bands, all_bands, inverse_dct

_NEGLIGIBLE_SHARE = 1e-6  # A point with less of the weight moves no estimate.


@lru_cache(maxsize=16)
def _broad_bands(count: int) -> Bands:
    """Return about 20 bands of at least 8 coefficients, for the test of the residuals."""
    return Bands.of(np.ones(count, dtype=bool), growth=2, fewest=16, least=8)


class Mode(NamedTuple):
    """The posterior mode: its parameters, its spectrum, and its low-frequency component's."""

    parameters: Parameters
    spectrum: Floats
    component: Floats


class Fit:
    """A marginal likelihood, with the importance sample of points from which it is computed.

    ``parameters`` has the noise's parameters at each point. ``coefficients`` has the mean's, and
    ``sizes`` the mean's standard deviation relative to that of the noise.
    """

    def __init__(
        self,
        model: Model,
        variant: Variant,
        order: Order,
        terms: Terms,
        log_prior: float,
        integral: Integral,
        parameters: Parameters,
        sizes: Floats,
        coefficients: Floats,
    ) -> None:
        self._parameters, self._sizes, self._coefficients = parameters, sizes, coefficients
        self.model, self.variant, self.order, self.terms = model, variant, order, terms
        self.log_prior, self.integral = log_prior, integral
        self.dates, self.data = terms.dates, terms.likelihood.data

    @property
    def _bands(self) -> Bands:
        return all_bands(self.data.n, self.data.bands.cutoff)

    @property
    def d(self) -> Floats:
        """The memory parameter at each point."""
        return self._parameters["d"]

    @property
    def log_mass(self) -> float:
        """The log of the prior times the marginal likelihood."""
        return self.log_prior + self.integral.log_value

    @property
    def changes(self) -> tuple[int, ...]:
        """The number of observed values before each date."""
        counts = np.searchsorted(self.data.observed, self.dates).tolist()
        return tuple(k for k in dict.fromkeys(counts) if 0 < k < self.data.observed.size)

    def _at(self, point: int) -> Parameters:
        return {name: values[point : point + 1] for name, values in self._parameters.items()}

    def _log_non_local(self, d: Floats, sizes: Floats, scale: float = 1.0) -> Floats | float:
        of_d = self.variant.noise.log_non_local(d, self.data.n, scale)
        return of_d + non_local_level(self.data.n, scale).log_factor(sizes) if sizes.size else of_d

    def _log_likelihood(self, points: Floats) -> Floats:
        noise, bands = self.variant.noise, self._bands
        parameters = noise.parameters(self.order, points, bands)
        found = self.terms.likelihood(Spectra.of(noise.spectra(parameters, bands)[0], bands))
        self._parameters = {
            name: np.concatenate([values, parameters[name]])
            for name, values in self._parameters.items()
        }
        self._sizes = np.concatenate([self._sizes, found.sizes])
        self._coefficients = np.concatenate([self._coefficients, found.coefficients])
        return found.logs + self._log_non_local(parameters["d"], found.sizes)

    def refine(self, log_allowed: float) -> None:
        """Add points until the log of the error in the mass is below ``log_allowed``."""
        self.integral.refine(self._log_likelihood, log_allowed - self.log_prior)

    def find_peak(self) -> None:
        self.integral.find_peak(self._log_likelihood)

    def under(self, model: Model, variant: Variant) -> Fit:
        """Return a copy for another variant that has the same mean and noise."""
        twin = copy.copy(self)
        twin.model, twin.variant, twin.integral = model, variant, copy.copy(self.integral)
        twin.log_prior += math.log(variant.weight / self.variant.weight)
        return twin

    def apply_factors(self) -> None:
        """Multiply the mass by the likelihood ratio of the innovations and by `Variant.shape`."""
        if self.variant.innovations != GAUSSIAN:
            residuals = inverse_dct(self._residuals)
            self.log_prior += self.variant.innovations.log_ratio(residuals, self.mode.parameters)
        if self.variant.shape is not None:
            level = self.level()
            # The transform is orthonormal, so the noise's size can be read from its coefficients.
            noise = self._residuals * self.data.bands.spread(1 - self._level_shares)
            level /= math.sqrt(noise.dot(noise) / self.data.n)
            del noise
            self.log_prior += math.log(self.variant.shape(level))

    @property
    def log_mass_with_half_thresholds(self) -> float:
        """The log mass if the non-local priors had thresholds half as large."""
        if not self._sizes.size and not isinstance(self.variant.noise.d, Prior):
            return self.log_mass
        change = self._log_non_local(self.d, self._sizes, 0.5)
        change -= self._log_non_local(self.d, self._sizes)
        # No factor rises by enough to overflow, so the weights need not be taken in logarithms.
        return self.log_mass + math.log((self.integral.shares * np.exp(change)).sum())

    @cached_property
    def mode(self) -> Mode:
        parameters = self._at(int(self.integral.logs.argmax()))
        spectrum, component = self.variant.noise.spectra(parameters, self._bands)
        return Mode(parameters, spectrum[0], component[0])

    @property
    def _own_coefficients(self) -> Floats:
        return np.asarray(
            self._coefficients[self.integral.logs.argmax(), len(self.data.regressors) :]
        )

    @property
    def cycle_period(self) -> float | None:
        """The period, in observations, of any stochastic cycle in the noise."""
        return self.variant.noise.cycle_period(self.mode.parameters, self._bands)

    def process(self, point: int) -> Process:
        """Return the noise at one of the points."""
        return self.variant.noise.process(self._at(point), self._bands)

    def estimates(self, unit: float) -> dict[str, float]:
        """Return posterior means. ``unit`` converts standardised values to the series' units."""
        parameters, noise = {**self._parameters}, self.variant.noise
        if self._sizes.size:
            parameters["size"] = self._sizes
        shares = self.integral.shares * (self.integral.shares > _NEGLIGIBLE_SHARE)
        total = shares.sum()
        found = {name: float(shares.dot(values) / total) for name, values in parameters.items()}
        if not isinstance(noise.d, Prior):
            found["d"] = noise.d
        if self._sizes.size:
            mean = self.terms.mean
            found |= mean.estimates(self.data.n, self.dates, unit * self._own_coefficients)
        return found

    @property
    def _residuals(self) -> Floats:
        return self.terms.likelihood.residuals(self._coefficients[self.integral.logs.argmax()])

    @property
    def _level_shares(self) -> Floats:
        """The share of each band's power that is due to a low-frequency component of the level."""
        is_level = (component := self.variant.noise.component) is not None and component.is_level
        return np.asarray(is_level * self.mode.component / self.mode.spectrum)

    def level(self) -> Floats:
        """Return the fitted level at each time, less its mean."""
        mean, n = self.terms.mean, self.data.n
        level: Floats = np.zeros(n)
        if (shares := self._level_shares).any():
            level = inverse_dct(self._residuals, self.data.bands.spread(shares))
        if mean.is_level and (own := self._own_coefficients).size:
            level += own @ mean.columns(n, n, self.dates)
        level -= level.mean()
        return level

    @cached_property
    def residual_pvalue(self) -> float:
        """The p-value of Bartlett's test that the residuals' spectrum is flat, in broad bands."""
        data, mode = self.data, self.mode
        ratios = self._residuals**2 * data.bands.spread(1 / data.expected(mode.spectrum))
        ratios = ratios[data.bands.used]
        broad = _broad_bands(ratios.size)
        means = broad.sums(ratios) / broad.counts
        counts = data.powers_of(broad) * broad.counts
        deviance = (
            -data.tempering * counts @ np.log(means / (counts @ means) * counts.sum() + 1e-300)
        )
        return float(chdtrc(max(means.size - 1, 1), max(deviance, 0)))


class OnGrid:
    """A variant's likelihood on its whole grid, from which the fit of each ARMA order starts."""

    def __init__(
        self, model: Model, variant: Variant, terms: Terms, grid: Grid, found: Evaluation
    ) -> None:
        self._model, self._variant, self._terms = model, variant, terms
        self._grid = grid
        self._logs, self._sizes = found.logs + grid.log_factors, found.sizes
        self._coefficients = found.coefficients
        if found.sizes.size:
            self._logs += non_local_level(terms.likelihood.data.n).log_factor(found.sizes)
        self._log_prior = math.log(variant.weight) + terms.log_prior
        # By order: the log mass if every point were as good as the best, and if no other counted.
        tops = np.maximum.reduceat(self._logs, grid.firsts) + grid.log_shares
        self._tops: list[float] = tops.tolist()
        self.log_best_point: float = self._log_prior + max((tops - grid.log_sizes).tolist())

    def fits(self, log_least: float = -math.inf) -> list[Fit]:
        """Return the fits of the best order, and of others whose log mass may be ``log_least``."""
        least = min(log_least - self._log_prior, max(self._tops))
        is_rugged = self._variant.noise.is_rugged
        orders = zip(self._grid.orders, self._grid.parameters, self._tops, strict=True)
        return [
            Fit(
                self._model,
                self._variant,
                order,
                self._terms,
                self._log_prior + log_share,
                Integral(scores, self._logs[rows], is_rugged),
                parameters,
                self._sizes[rows],
                self._coefficients[rows],
            )
            for (order, log_share, rows, scores), parameters, top in orders
            if top >= least or top + lead_of_best(self._logs[rows]) / 3 >= least
        ]
