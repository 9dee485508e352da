"""The chi-square weights of the distribution Q(s, d) of Ould Haye and Philippe (2024)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy.special import roots_jacobi

from pylmtest.core.arrays import Floats
from pylmtest.kernels.numerical.interpolation import interpolate_rows

# Sorted eigenvalues have a kink at d = 0, where they are all equal, so each side has its nodes.
# They turn ever faster towards -1/2, and at 1/2 itself the formulas are 0/0.
_NODES = np.r_[
    np.geomspace(0.001, 0.1, 40, endpoint=False) - 0.5,
    np.linspace(-0.4, 0, 36),
    np.sin(np.linspace(0, np.pi / 2, 25)[1:-1]) / 2,
    0.49995,
]

# The quadrature needs nodes in proportion to the cycles of its fastest integrand. The numbers are a
# convention of this package.
_NODES_PER_FREQUENCY = 4
_SPARE_NODES = 30


def epoch_weights(frequencies: int, d: Floats) -> Floats:
    """Interpolate the weights for each d, from eigenvalues found once per number of frequencies."""
    weights = interpolate_rows(_NODES, _weights_at_nodes(frequencies), d.ravel(), breaks=[0.0])
    return weights.reshape(*d.shape, -1)


@lru_cache(maxsize=32)
def _weights_at_nodes(frequencies: int) -> Floats:
    return np.array([exact_epoch_weights(frequencies, d) for d in _NODES])


def exact_epoch_weights(frequencies: int, d: float) -> Floats:
    """Return the eigenvalues of the covariance of fractional noise's first Fourier coefficients.

    Each frequency's cosine and sine coefficients are scaled to a total variance of 1. The double
    integrals over the unit square reduce to single ones, with the weight u^(2d).
    """
    nodes, weights = roots_jacobi(_NODES_PER_FREQUENCY * frequencies + _SPARE_NODES, 0.0, 2 * d)
    u = (nodes + 1) / 2
    angular = 2 * np.pi * np.arange(1, frequencies + 1)
    phase = np.outer(angular, u)
    cosine = np.cos(phase) @ weights
    sine = angular * (np.sin(phase) @ (weights * (1 - u)))

    gap = np.subtract.outer(angular**2, angular**2) + np.eye(frequencies)
    cosines = 2 * np.subtract.outer(angular**2 * cosine, angular**2 * cosine) / gap
    sines = 2 * np.outer(angular, angular) * np.subtract.outer(cosine, cosine) / gap
    np.fill_diagonal(cosines, 2 * cosine + sine)
    np.fill_diagonal(sines, sine)
    spread = np.sqrt(2 * (cosine + sine))
    blocks = np.array([cosines, sines]) / np.outer(spread, spread)
    return np.linalg.eigvalsh(blocks).ravel()
