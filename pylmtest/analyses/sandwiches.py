"""Least squares, with three variances: the ordinary one, Newey and West's, and MAC."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import fft

from pylmtest.analyses.problem import Problem
from pylmtest.core.arrays import Floats, dot
from pylmtest.core.tuning import floor_power
from pylmtest.kernels.arfima.fractional import causal_filter
from pylmtest.kernels.arfima.imputation import fill_gaps
from pylmtest.kernels.breaks import mean_shift
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.kernels.spectral import local_whittle

MAC_RANGE = (-0.49, 0.49)


class LeastSquares(NamedTuple):
    """Each coefficient's error is ``sizes`` times the sum of the noise times its ``influences``."""

    problem: Problem
    influences: Floats
    sizes: Floats

    @classmethod
    def of(cls, problem: Problem) -> LeastSquares:
        influences = problem.design.restore @ np.linalg.pinv(problem.design.columns.T)
        sizes = np.abs(influences).max(axis=1)
        return cls(problem, influences / sizes[:, None], problem.unit * sizes)

    def _law(self, variances: Floats, *freedom: float) -> Mixture:
        centres = self.problem.restored(np.zeros(self.sizes.size))
        return Mixture.single(centres, self.sizes * np.sqrt(variances), *freedom)

    def ordinary(self) -> Mixture:
        residuals, freedom = self.problem.residuals, self.problem.freedom
        variance = dot(residuals, residuals) / freedom
        return self._law(variance * dot(self.influences, self.influences), freedom)

    @property
    def lags(self) -> int:
        return int(4 * (len(self.problem.series) / 100) ** (2 / 9))

    def newey_west(self) -> Mixture:
        weights = np.append(1.0, 2 - 2 * np.arange(1, self.lags + 1) / (self.lags + 1))
        scores = self.influences * self.problem.residuals
        return self._law(dot(scores, causal_filter(scores, weights)))

    def mac(self, d: float | None, has_exog: bool) -> tuple[Mixture, float]:
        """Return the law and its d. The noise counts as fractional Gaussian, at low frequencies."""
        e, missing = self.problem.residuals, self.problem.missing
        if missing.any():
            e = fill_gaps(np.where(missing, np.nan, e))[2]
        n, count = e.size, floor_power(e.size, 0.65)
        memory = local_whittle.plain(e[None], count, MAC_RANGE) if d is None else np.array([d])
        scale = mean_shift.spectral_scale(e[None], memory, count)
        slow, variances = self.influences, np.zeros(self.sizes.size)
        if has_exog:  # A regressor may have power at any frequency; there the periodogram serves.
            fast = fft.rfft(slow) * (np.arange(n // 2 + 1) > count)
            slow, product = slow - fft.irfft(fast, n), fft.irfft(fast * fft.rfft(e).conj(), n)
            variances += dot(product, product) / n
        powers = np.abs(np.arange(-1.0, n + 1)) ** (2 * memory[0] + 1)
        twice = np.append(1.0, np.diff(powers, 2)[1:])
        variances += (
            scale * mean_shift.mean_variance_factor(memory) * dot(slow, causal_filter(slow, twice))
        )
        return self._law(variances), float(memory[0])
