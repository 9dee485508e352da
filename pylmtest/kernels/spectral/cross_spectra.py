"""Periodogram matrices of several series near frequency zero, and the estimators built on them.

The last two axes of an array are the series and the time; any before them are a batch.
"""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Complexes, Floats, Ints
from pylmtest.core.errors import refuse
from pylmtest.kernels.arfima.fractional import fractional_difference
from pylmtest.kernels.numerical.newton import minimise_in_box
from pylmtest.kernels.spectral.exact_whittle import remove_level
from pylmtest.kernels.spectral.fourier import fourier

_SINGULAR = 1e-12  # The smallest eigenvalue of a correlation matrix, at which it has no inverse.
_SPACING = 1e-5  # Of the differences that give the Hessian.


def _transforms(x: Floats, count: int) -> Complexes:
    """Return sum_t x_t exp(i t lambda_j), up to a phase that all the series share."""
    return fourier(x.reshape(-1, x.shape[-1]), count).conj().reshape(*x.shape[:-1], count)


def _averaged(transforms: Complexes) -> Floats:
    """Return the real part of the periodogram matrix, averaged over the frequencies."""
    return np.asarray((transforms @ transforms.conj().swapaxes(-1, -2)).real / transforms.shape[-1])


def _log_difference(n: int, count: int) -> Complexes:
    """Return log(1 - exp(i lambda)) as Shimotsu (2007) approximates it, with its phase."""
    frequencies = 2 * np.pi * np.arange(1, count + 1) / n
    return np.asarray(np.log(frequencies) - 0.5j * (np.pi - frequencies))


def as_correlations(matrices: Floats) -> Floats:
    deviations = np.sqrt(matrices.diagonal(0, -2, -1))
    return np.asarray(matrices / deviations[..., None] / deviations[..., None, :])


def _require_inverse(matrices: Floats) -> Floats:
    least = np.linalg.eigvalsh(as_correlations(matrices))[..., 0]
    refuse(
        ~(np.atleast_1d(least) > _SINGULAR),
        "The series are collinear at the frequencies used. Leave one out, or use more frequencies.",
    )
    return matrices


def long_run_covariance(x: Floats, d: Floats, count: int) -> Floats:
    """Return Shimotsu's (2007) G(d) for stationary series, up to a constant factor."""
    weights = np.exp(d[..., None] * _log_difference(x.shape[-1], count))
    return _averaged(_transforms(x, count) * weights)


def differenced(centred: Floats, d: Floats) -> Floats:
    """Return the d-th differences, after removing the level as Shimotsu (2010) does."""
    rows, memory = centred.reshape(-1, centred.shape[-1]), d.ravel()
    return fractional_difference(remove_level(rows, memory), memory).reshape(centred.shape)


def exact_long_run_covariance(centred: Floats, d: Floats, count: int) -> Floats:
    """Return G from the d-th differences, for any d (Nielsen and Shimotsu 2007)."""
    return _averaged(_transforms(differenced(centred, d), count))


def narrow_band_coefficients(x: Floats, count: int) -> Floats:
    """Regress the first series on the others, at the lowest frequencies (Robinson 1994)."""
    averaged = _averaged(_transforms(x, count))
    regressors = _require_inverse(averaged[..., 1:, 1:])
    return np.asarray(np.linalg.solve(regressors, averaged[..., 1:, :1])[..., 0])


def joint_information(covariance: Floats) -> Floats:
    """Return Shimotsu's (2007) Omega, the information about d in one frequency."""
    products, identity = covariance * np.linalg.inv(covariance), np.eye(len(covariance))
    return np.asarray(2 * (products + identity + np.pi**2 / 4 * (products - identity)))


def joint_minimum(x: Floats, count: int, start: Floats, bounds: tuple[float, float]) -> Floats:
    """Minimise log det G(d) - 2 sum(d) mean(log lambda), for one set of series."""
    transforms, logs = _transforms(x, count), _log_difference(x.shape[-1], count)
    logs = logs - logs.real.mean()  # This takes the place of the objective's second term.
    _require_inverse(long_run_covariance(x, start, count))
    offsets = _SPACING * np.vstack([np.zeros(start.size), np.eye(start.size), -np.eye(start.size)])

    def objective(points: Floats, rows: Ints) -> tuple[Floats, Floats, Floats]:
        weighted = transforms * np.exp((points + offsets)[..., None] * logs)
        averaged = _averaged(weighted)
        whitened = np.linalg.inv(averaged) @ weighted
        gradients = 2 * (logs * weighted * whitened.conj()).real.mean(axis=-1)
        above, below = np.split(gradients[1:], 2)
        hessian = (above - below) / (2 * _SPACING)
        return np.linalg.slogdet(averaged[:1])[1], gradients[:1], (hessian + hessian.T)[None] / 2

    limits = np.outer(bounds, np.ones(start.size))
    return np.asarray(minimise_in_box(objective, start[None], limits)[0][0])
