"""Gaussian processes on [0, 1], expanded in orthonormal Legendre polynomials."""

from __future__ import annotations

import numpy as np
from scipy.special import gamma, gammaln, gammasgn

from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima.fractional import weight_on_mean


def power_coefficients(power: float, size: int) -> Floats:
    """Return the coefficients of t^power."""
    k = np.arange(1, size)
    integrals = np.cumprod(np.r_[1 / (power + 1), (power - k + 1) / (power + k + 1)])
    return np.asarray(np.sqrt(2 * np.arange(size) + 1) * integrals)


def reflected(coefficients: Floats) -> Floats:
    """Turn the coefficients of f(t) into those of f(1 - t)."""
    return np.asarray(coefficients * (-1.0) ** np.arange(coefficients.shape[-1]))


def integration_matrix(size: int) -> Floats:
    """Map ``size + 1`` coefficients of white noise to the first ``size`` of Brownian motion."""
    k = np.arange(1, size + 1)
    neighbour = 1 / (2 * np.sqrt(4 * k**2 - 1))
    matrix = np.diag(neighbour, -1) - np.diag(neighbour, 1)
    matrix[0, 0] = 0.5
    return np.asarray(matrix[:size])


def _distance_coefficients(power: float, size: int) -> Floats:
    """Return the coefficients of |s - t|^power, by the Weber-Schafheitlin integral."""
    j, k = np.indices((size, size))
    above = (j + k - power) / 2
    below = np.array([k - j + power + 3, j - k + power + 3, j + k + power + 4]) / 2
    used = ((j + k) % 2 == 0) & ~((below <= 0) & (below == np.round(below))).any(axis=0)
    above, below = above[used], below[:, used]
    sign = (-1.0) ** ((j - k)[used] // 2) * gammasgn(above) * gammasgn(below).prod(axis=0)
    ratio = np.zeros((size, size))
    ratio[used] = sign * np.exp(gammaln(above) - gammaln(below).sum(axis=0))
    constant = -gamma(power + 1) * gamma(power + 2) * np.sin(np.pi * power / 2) / 4 ** (power + 1)
    return np.asarray(constant * np.sqrt((2 * j + 1) * (2 * k + 1)) * ratio)


def fractional_bridge_covariance(d: float, size: int) -> Floats:
    """Return the covariance of the coefficients of B(t) - t B(1), with Var B(t) = t^(2d + 1)."""
    variance, one, line = (power_coefficients(power, size) for power in (2 * d + 1, 0, 1))
    with_end = (variance + one - reflected(variance)) / 2
    cross = np.outer(variance, one) / 2 - np.outer(line, with_end)
    distance = _distance_coefficients(2 * d + 1, size)
    return np.asarray(cross + cross.T - distance / 2 + np.outer(line, line))


def differencing_terms(d: float, trend: str) -> tuple[Floats, Floats, Floats]:
    """Describe what estimating the level and slope takes from a differenced series' partial sums.

    The limit is W(r) - sum over i, j of r^powers[i] loadings[i, j] A_j, where A_j is the integral
    of (1 - s)^exponents[j] dW(s). Returns ``powers``, ``loadings`` and ``exponents``.
    """
    mean = np.array([1 / gamma(d + 1), 0.0])
    slope = np.array([6 / gamma(d + 1), -12 / gamma(d + 2)]) * (trend == "ct")
    weight = float(weight_on_mean(np.array(d)))
    level_power = 1 - d if weight else 1.0
    loadings = np.array(
        [weight * (mean - slope / 2) / gamma(level_power + 1), slope / gamma(3 - d)]
    )
    return np.array([level_power, 2 - d]), loadings, np.array([d, d + 1])


def power_gram(powers: Floats) -> Floats:
    """Return the integrals over [0, 1] of the products of pairs of powers."""
    return np.asarray(1 / (np.add.outer(powers, powers) + 1))


def differenced_bridge_covariance(d: float, trend: str, size: int) -> tuple[Floats, float]:
    """Return the covariance of the coefficients of Shimotsu's limit process, tied down at 1.

    Also return its trace over all the coefficients, the omitted ones included.
    """
    powers, loadings, exponents = differencing_terms(d, trend)
    bridge = integration_matrix(size)
    bridge[:, 0] = 0
    # Tying down turns each r^power into r^power - r.
    powers, loadings = np.r_[powers, 1.0], np.vstack([loadings, -loadings.sum(axis=0)])
    shapes = np.array([power_coefficients(p, size) for p in powers])
    integrands = reflected(np.array([power_coefficients(p, size + 1) for p in exponents]))
    cross = bridge @ integrands.T @ loadings.T @ shapes
    taken = loadings @ power_gram(exponents) @ loadings.T
    trace = 1 / 6 - 2 * np.trace(cross) + np.sum(taken * power_gram(powers))
    return bridge @ bridge.T - cross - cross.T + shapes.T @ taken @ shapes, float(trace)
