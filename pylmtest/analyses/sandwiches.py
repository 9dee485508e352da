"""Least squares, with three variances: the ordinary one, Newey and West's, and MAC.

MAC is Robinson's (2005) memory and autocorrelation consistent variance. A contrast is a linear
combination of the coefficients.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import fft

from pylmtest.core.arrays import Floats, dot
from pylmtest.core.tuning import floor_power
from pylmtest.kernels.arfima.fractional import causal_filter
from pylmtest.kernels.arfima.imputation import impute
from pylmtest.kernels.breaks import mean_shift
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.kernels.spectral import local_whittle
from pylmtest.preprocess.preprocessed import Preprocessed

MAC_RANGE = (-0.49, 0.49)
_BANDWIDTH = 0.65  # An exponent of n: the default of local_whittle.


class LeastSquares(NamedTuple):
    """A least-squares fit, and the variances of its contrasts.

    Each contrast's error is ``sizes`` times the sum of the noise weighted by its ``influences``.
    """

    prepared: Preprocessed
    influences: Floats
    sizes: Floats
    centres: Floats

    @classmethod
    def of(cls, prepared: Preprocessed, contrasts: Floats) -> LeastSquares:
        influences = contrasts @ prepared.design.restore @ np.linalg.pinv(prepared.design.columns.T)
        sizes = np.abs(influences).max(axis=1)
        centres = contrasts @ prepared.restored(np.zeros(contrasts.shape[1]))
        return cls(prepared, influences / sizes[:, None], prepared.unit * sizes, centres)

    def _distribution(self, variances: Floats, *freedom: float) -> Mixture:
        return Mixture.single(self.centres, self.sizes * np.sqrt(variances), *freedom)

    def ordinary(self) -> Mixture:
        residuals, freedom = self.prepared.residuals, self.prepared.freedom
        variance = dot(residuals, residuals) / freedom
        return self._distribution(variance * dot(self.influences, self.influences), freedom)

    @property
    def lags(self) -> int:
        """The number of lags, by Newey and West's (1994) rule of thumb."""
        return int(4 * (len(self.prepared.series) / 100) ** (2 / 9))

    def newey_west(self) -> Mixture:
        weights = np.append(1.0, 2 - 2 * np.arange(1, self.lags + 1) / (self.lags + 1))
        scores = self.influences * self.prepared.residuals
        return self._distribution(dot(scores, causal_filter(scores, weights)))

    def mac(self, d: float | None, has_exog: bool) -> tuple[Mixture, float]:
        """Return the contrasts' distribution under the MAC variance, and the estimate of d.

        At low frequencies the errors are taken to be fractional Gaussian noise.
        """
        e, missing = self.prepared.residuals, self.prepared.missing
        if missing.any():
            e = impute(np.where(missing, np.nan, e))[2]
        n, count = e.size, floor_power(e.size, _BANDWIDTH)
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
        return self._distribution(variances), float(memory[0])
