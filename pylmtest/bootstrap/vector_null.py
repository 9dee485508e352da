"""The null model of the tests on several series: one common d, and no cointegration.

The d-th differences follow a vector autoregression. Its residuals are drawn with random signs (the
wild bootstrap), which keeps their correlation, their heavy tails and their changing variance.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import fft

from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core.arrays import Complexes, Floats
from pylmtest.core.display import format_number
from pylmtest.core.method import rescale
from pylmtest.kernels.arfima.algebra import ar_radius
from pylmtest.kernels.arfima.circulant import Normals
from pylmtest.kernels.arfima.fractional import filter_coefficients
from pylmtest.kernels.spectral.cross_spectra import differenced

# The d is sought near the semiparametric estimate, and mostly below it, where short-run dynamics
# would put it. With a free d, a root near 1 could imitate cointegration and leave the test no
# power. These were chosen on other seeds than those of validation/several_series.
_D_OFFSETS = np.linspace(-0.2, 0.1, 13)
_MOST_LAGS, _VALUES_PER_TERM = 3, 16
_AT_BOUND = (
    "The null model's roots were held at their bound, so this p-value does not cover series that "
    "share one d and have even stronger short-run dynamics."
)
_FORGOTTEN = 1e-6  # What may be left of the autoregression's response when the transform wraps.


@dataclass(frozen=True, eq=False)
class VectorNull(NullModel):
    """``lags`` has a matrix for each lag, and ``residuals`` a row for each series."""

    lags: Floats = field(default_factory=lambda: np.empty((0, 0, 0)))
    residuals: Floats = field(default_factory=lambda: np.empty((0, 0)))

    def __str__(self) -> str:
        return (
            f"a VAR({len(self.lags)}) in the d-th differences, with d={format_number(self.d)} and "
            "wild-bootstrap innovations"
        )

    @cached_property
    def _filter(self) -> tuple[int, Complexes]:
        """A transform's length, and the matrix from innovations to series at each frequency."""
        (count, n), radius = self.residuals.shape, _largest_root(self.lags)
        transient = math.ceil(math.log(_FORGOTTEN) / math.log(radius)) if radius else 0
        size = fft.next_fast_len(2 * n + transient, real=True)
        polynomial = fft.rfft(np.concatenate([np.eye(count)[None], -self.lags]), size, axis=0)
        integration = fft.rfft(filter_coefficients(-self.d, n), size)
        return size, np.linalg.inv(polynomial) * integration[:, None, None]

    def draw(self, n: int, count: int, rng: Normals) -> Floats:
        size, transfer = self._filter
        signs = np.sign(rng.standard_normal((count, n)))
        shocks = fft.rfft(signs[:, None] * self.residuals, size)
        x = fft.irfft((transfer @ shocks.T).T, size)[..., :n]
        return rescale(x.reshape(-1, n))[0].reshape(x.shape)


def _largest_root(lags: Floats) -> float:
    """Return the largest inverse root of a vector autoregression, which is stationary below 1."""
    if not len(lags):
        return 0.0
    companion = np.eye(len(lags) * lags.shape[1], k=-lags.shape[1])
    companion[: lags.shape[1]] = np.hstack([*lags])
    return float(np.abs(np.linalg.eigvals(companion)).max())


def _with_lags(z: Floats, most: int) -> Floats:
    """Stack lags 1 to ``most`` of the centred series, with a zero past, above the series."""
    n, padded = z.shape[-1], np.zeros((*z.shape[:-1], most + z.shape[-1]))
    padded[..., most:] = z - z.mean(axis=-1, keepdims=True)
    lagged = [padded[..., most - lag :][..., :n] for lag in (*range(1, most + 1), 0)]
    return np.concatenate(lagged, axis=-2)


def _bics(z: Floats) -> Floats:
    """Return the BIC of a vector autoregression with 0, 1, ... lags, on a new first axis."""
    count, n = z.shape[-2:]
    most = min(_MOST_LAGS, n // (_VALUES_PER_TERM * count))
    # One triangular factor holds the residuals' covariance for every number of lags.
    stacked = _with_lags(z, most)[..., most:].swapaxes(-1, -2)
    factor = np.asarray(np.linalg.qr(stacked, mode="r"))[..., -count:]
    left = [factor[..., order * count :, :] for order in range(most + 1)]
    return np.array(
        [
            n * np.linalg.slogdet(own.swapaxes(-1, -2) @ own)[1] + order * count**2 * math.log(n)
            for order, own in enumerate(left)
        ]
    )


def common_memory(centred: Floats, estimate: float, radius: float = 1.0) -> VectorNull:
    """Fit the null model by conditional least squares, choosing d and the lags by BIC.

    The d is that which suits the series one by one. Fitted to them jointly, it would fall to the
    memory of any cointegrating residuals, and the autoregression would then imitate the relation.
    No inverse root of the autoregression may exceed ``radius``.
    """
    (count, n), trials = centred.shape, estimate + _D_OFFSETS
    each = differenced(np.tile(centred, (trials.size, 1, 1)), np.outer(trials, np.ones(count)))
    best = int(_bics(each[:, :, None]).min(axis=0).sum(axis=1).argmin())
    d, order = float(trials[best]), int(_bics(each[best]).argmin())
    stacked = _with_lags(each[best], order)
    past, now = stacked[:-count], stacked[-count:]
    terms = np.linalg.lstsq(past.T, now.T, rcond=None)[0].T if order else np.empty((count, 0))
    lags = terms.reshape(count, order, count).swapaxes(0, 1)
    # A root nearer 1 would be memory, which the null leaves to d.
    radius, largest = min(radius, ar_radius(n)), _largest_root(lags)
    lags = lags * (radius / max(largest, radius)) ** np.arange(1, order + 1)[:, None, None]
    note = _AT_BOUND if largest > radius else ""
    return VectorNull(d, note=note, lags=lags, residuals=now - terms @ past)
