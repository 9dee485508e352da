"""The chi-square weights in the limit distribution of the epoch tests.

Those tests compare a series' periodogram, at its first s frequencies, with the mean periodogram of
its epochs, which are consecutive blocks. Ould Haye and Philippe (2024) call the limit Q(s, d).
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy.special import roots_jacobi

from pylmtest.core.arrays import Floats
from pylmtest.kernels.numerical.interpolation import interpolate_rows

# The values of d at which the weights are computed. Sorted eigenvalues have a kink at d = 0, so
# each side of it is interpolated separately. They change rapidly near -1/2, where the grid is
# denser, and at 1/2 itself the formulas are 0/0.
_D_GRID = np.r_[
    np.geomspace(0.001, 0.1, 40, endpoint=False) - 0.5,
    np.linspace(-0.4, 0, 36),
    np.sin(np.linspace(0, np.pi / 2, 25)[1:-1]) / 2,
    0.49995,
]

# The quadrature needs nodes in proportion to the highest frequency integrated. The numbers are a
# convention of this package.
_NODES_PER_FREQUENCY = 4
_SPARE_NODES = 30


def epoch_weights(frequencies: int, d: Floats) -> Floats:
    """Interpolate the weights for each d, from eigenvalues found once per number of frequencies."""
    weights = interpolate_rows(_D_GRID, _weights_on_grid(frequencies), d.ravel(), breaks=[0.0])
    return weights.reshape(*d.shape, -1)


@lru_cache(maxsize=32)
def _weights_on_grid(frequencies: int) -> Floats:
    return np.array([exact_epoch_weights(frequencies, d) for d in _D_GRID])


def exact_epoch_weights(frequencies: int, d: float) -> Floats:
    """Return the eigenvalues of the covariance of fractional noise's first Fourier coefficients.

    Each frequency's cosine and sine coefficients are scaled to a total variance of 1. Each
    covariance is a double integral of two sinusoids against the covariance function of fractional
    Brownian motion. It reduces to single integrals with the weight u^(2d), which are found by
    Gauss-Jacobi quadrature.
    """
    nodes, weights = roots_jacobi(_NODES_PER_FREQUENCY * frequencies + _SPARE_NODES, 0.0, 2 * d)
    u = (nodes + 1) / 2
    angular = 2 * np.pi * np.arange(1, frequencies + 1)
    phase = np.outer(angular, u)
    cosine = np.cos(phase) @ weights
    sine = angular * (np.sin(phase) @ (weights * (1 - u)))

    gap = np.subtract.outer(angular**2, angular**2) + np.eye(frequencies)
    of_cosines = 2 * np.subtract.outer(angular**2 * cosine, angular**2 * cosine) / gap
    of_sines = 2 * np.outer(angular, angular) * np.subtract.outer(cosine, cosine) / gap
    np.fill_diagonal(of_cosines, 2 * cosine + sine)
    np.fill_diagonal(of_sines, sine)
    spread = np.sqrt(2 * (cosine + sine))
    blocks = np.array([of_cosines, of_sines]) / np.outer(spread, spread)
    return np.linalg.eigvalsh(blocks).ravel()
