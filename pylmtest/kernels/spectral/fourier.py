"""Periodograms at the Fourier frequencies 2 pi j / n, and the statistics read straight off them."""

from __future__ import annotations

import math

import numpy as np
from scipy import fft

from pylmtest.core.arrays import NEGLIGIBLE, Complexes, Floats, dot
from pylmtest.core.errors import refuse
from pylmtest.core.sharing import shared
from pylmtest.kernels.spectral import low_frequencies
from pylmtest.kernels.spectral.regridding import regridded_coefficients


@shared
def _real_transform(x: Floats) -> Complexes:
    return np.asarray(fft.rfft(x))


def fourier(x: Floats, count: int) -> Complexes:
    """Return the transform at j = 1, ..., count; past n/2 it continues by its mirror image."""
    n = x.shape[-1]
    if count > n // 2:
        return np.asarray(fft.fft(x)[..., 1 : count + 1])
    if x.ndim == 2 and len(x) > 1 and low_frequencies.are_quicker_summed(n, count):
        return low_frequencies.summed_coefficients(x, count)
    if x.ndim != 2 or not low_frequencies.is_awkward(n):
        return _real_transform(x)[..., 1 : count + 1]
    if low_frequencies.are_few(n, count):
        return low_frequencies.low_coefficients(x, count)
    return regridded_coefficients(x, count)


def power(transform: Complexes, n: int) -> Floats:
    """Turn the transform of n values into periodogram ordinates."""
    return np.asarray((transform.real**2 + transform.imag**2) / (2 * np.pi * n))


def periodogram(x: Floats, count: int) -> Floats:
    return power(fourier(x, count), x.shape[-1])


def require_power(ordinates: Floats) -> Floats:
    """Refuse a series whose ordinates are all rounding error, as for an exact cycle."""
    refuse(
        ordinates.sum(axis=-1) <= NEGLIGIBLE**2 * ordinates.shape[-1],
        "The series has no variation at the frequencies used, as with an exact line or cycle.",
    )
    return ordinates


def centred_log_frequencies(count: int) -> Floats:
    """Return log j less its mean, for j = 1, ..., count."""
    logs = np.log(np.arange(1.0, count + 1))
    return np.asarray(logs - math.lgamma(count + 1) / count)


def log_regression(spectrum: Floats, n: int) -> tuple[Floats, Floats]:
    """Return d from ordinates j = 1, 2, ..., and the weights of their logarithms in it."""
    refuse(
        spectrum.min(axis=-1) <= NEGLIGIBLE**2,
        "The series has no variation at one of the frequencies used, so its logarithm is infinite.",
    )
    regressor = -2 * np.log(np.sin(np.pi * np.arange(1, spectrum.shape[-1] + 1) / n))
    regressor -= regressor.mean()
    weights = regressor / (regressor @ regressor)
    return dot(np.log(spectrum), weights), weights


def epoch_ratio(centred: Floats, epochs: int, frequencies: int, period: int) -> Floats:
    """Sum the ratios of the periodogram to the mean epoch periodogram, over the first frequencies.

    The whole series is transformed at 2 pi j / n, and each epoch at 2 pi j / period. Only a few
    frequencies are wanted, so direct sums beat an FFT, whatever the factors of n.
    """
    n = centred.shape[-1]
    length = n // epochs
    blocks = centred.reshape(len(centred), epochs, length)
    total = np.zeros(len(centred))
    for j in range(1, frequencies + 1):
        harmonics = np.exp(2j * np.pi * j * np.arange(length)[:, None] / [n, period])
        transforms = (blocks @ harmonics.view(float)).view(complex)
        starts = np.exp(2j * np.pi * j * np.arange(epochs) / epochs)
        whole = power((transforms[..., 0] * starts).sum(axis=-1), n)
        within = power(transforms[..., 1], length).mean(axis=-1)
        refuse(within <= NEGLIGIBLE**2, f"The epochs have no variation at frequency number {j}.")
        total += whole / within
    return total
