"""From points of the unit cube to a model's parameters, and from those to its spectrum."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pylmtest.bayes.models import ANTIPERSISTENT, TURNS, Model, Prior
from pylmtest.core.arrays import Floats
from pylmtest.kernels.spectral.dct import Bands


def arfima_spectra(
    bands: Bands, d: Floats, ar: Sequence[Floats] = (), ma: Floats | None = None
) -> Floats:
    """Return a row for each entry of ``d``. ARMA terms take the bands in use for all there are."""
    spectra = np.exp(-d[:, None] * np.log(bands.steps))
    angles = np.minimum(bands.frequencies * bands.n / bands.reach, np.pi)
    if ar:
        terms, lags = np.transpose(ar), np.outer(np.arange(1, len(ar) + 1), angles)
        spectra /= (1 - terms @ np.cos(lags)) ** 2 + (terms @ np.sin(lags)) ** 2
    if ma is not None:
        spectra *= (1 + ma[:, None]) ** 2 - ma[:, None] * (2 * np.sin(angles / 2)) ** 2
    return np.asarray(spectra)


def _one_more(terms: list[Floats], partial: Floats) -> list[Floats]:
    """Add a partial autocorrelation to an autoregression."""
    return [*(a - partial * b for a, b in zip(terms, terms[::-1], strict=True)), partial]


@dataclass(frozen=True)
class Variant:
    """A model with one ARMA order."""

    model: Model
    p: int
    q: int

    @property
    def dimension(self) -> int:
        slow = {None: 0, "wandering": 1, "fractional": 1}.get(self.model.slow, 2)
        return isinstance(self.model.d, Prior) + self.p + self.q + slow

    def parameters(self, points: Floats, bands: Bands) -> dict[str, Floats]:
        model, terms, u = self.model, self.model.short_run, iter(points.T)
        fixed = np.ones(len(points))
        found = {"d": model.d.quantile(next(u)) if isinstance(model.d, Prior) else model.d * fixed}
        ar: list[Floats] = []
        if self.p:
            # A root that takes over a tenth of the series to forget is not short memory.
            allowed = terms.first_partial.below(max(1 - 10 / bands.reach, 0.85))
            ar = [terms.first_partial.quantile(allowed * next(u))]
        while len(ar) < self.p:
            ar = _one_more(ar, terms.later_partial.quantile(next(u)))
        found |= {f"ar{lag}": value for lag, value in enumerate(ar, start=1)}
        ma = [-terms.ma.quantile(next(u))] if self.q else []
        while len(ma) < self.q:
            ma = _one_more(ma, terms.later_partial.quantile(next(u)))
        found |= {f"ma{lag}": -value for lag, value in enumerate(ma, start=1)}
        if model.slow:
            found["size"] = model.slow_size.quantile(next(u))
        if model.slow == "smooth":
            found["turns"] = TURNS.quantile(next(u))
        if model.slow == "root":
            found["root"] = 1 - 0.2 / max(bands.reach / 125, 2) ** next(u)
        return found

    def spectra(self, parameters: Mapping[str, Floats], bands: Bands) -> tuple[Floats, Floats]:
        """Return the spectrum of the noise and that of the slow part, a row for each point."""
        slow, d = self.model.slow, parameters["d"]
        ar = [parameters[f"ar{lag + 1}"] for lag in range(self.p)]
        ma = [parameters[f"ma{lag + 1}"] for lag in range(self.q)]
        noise = arfima_spectra(bands, d * (slow != "fractional"), ar, *ma * (self.q == 1))
        if self.q > 1:
            noise /= arfima_spectra(bands, 0 * d, [-term for term in ma])
        if self.model.verdict == ANTIPERSISTENT:
            # The series' two ends leak into every coefficient, which shows where power is low.
            noise += np.outer(2 * d**2 * bands.mean(noise) / bands.n, 1 - bands.steps / 4)
        if slow is None:
            return noise, np.zeros((1, 1))
        if slow == "smooth":
            turns = np.outer(1 / parameters["turns"], bands.frequencies * bands.n / np.pi)
            shape = 1 / (1 + np.square(np.square(turns)))
        elif slow == "root":
            shape = arfima_spectra(bands, d, [parameters["root"]])
        else:
            shape = arfima_spectra(bands, d if slow == "fractional" else np.ones(1))
        scale = parameters["size"] ** 2 * bands.mean(noise) / bands.mean(shape)
        return noise, scale[:, None] * shape
