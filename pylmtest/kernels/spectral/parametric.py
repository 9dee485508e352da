"""Parametric spectra. Each is a function of a search point, whose first coordinate is d."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import special

from pylmtest.core.arrays import Floats
from pylmtest.kernels.arfima import algebra

MEMORY_LIMIT, PARTIAL_LIMIT = 0.499, 0.999


@dataclass(frozen=True)
class LogSpectrum:
    """log g at each frequency, and its derivatives in the search point.

    ``curvature(weights)`` is the weighted sum over frequencies of the second derivatives.
    """

    values: Floats
    slopes: Floats
    curvature: Callable[[Floats], Floats]


class SpectralModel(ABC):
    """A spectral density sigma2 g / (2 pi)."""

    @property
    @abstractmethod
    def names(self) -> tuple[str, ...]:
        """The names of the coefficients."""

    @abstractmethod
    def log_spectrum(self, points: Floats, frequencies: Floats) -> LogSpectrum: ...

    @abstractmethod
    def information(self, coefficients: Floats) -> Floats:
        """Return the asymptotic Fisher information of one observation."""

    def coefficients(self, points: Floats) -> Floats:
        return points

    def jacobian(self, point: Floats) -> Floats:
        """Return d coefficient / d coordinate, by rows. Each is linear in any one coordinate."""
        return self.coefficients(point + np.eye(point.size)) - self.coefficients(point[None])

    def limits(self) -> Floats:
        return np.outer([-1, 1], np.r_[MEMORY_LIMIT, np.full(len(self.names) - 1, np.inf)])

    def starts(self) -> Floats:
        return np.zeros((1, len(self.names)))


def _memory_slope(frequencies: Floats) -> Floats:
    return np.asarray(-2 * np.log(2 * np.sin(frequencies / 2)))


def _cepstral_information(short_run: Floats) -> Floats:
    """With each slope of log g written as 2 sum c_j cos(j lambda), information is sum c_j c_j'."""
    cepstra = np.vstack([1 / np.arange(1.0, short_run.shape[1] + 1), short_run])
    information = cepstra @ cepstra.T
    information[0, 0] = np.pi**2 / 6
    return np.asarray(information)


@dataclass(frozen=True)
class Arfima(SpectralModel):
    """ARFIMA(p, d, q), searched over d and the partial autocorrelations of both polynomials."""

    p: int = 0
    q: int = 0
    # The partials' box maps to the models whose inverse roots lie within these radii.
    ar_radius: float = 1.0
    ma_radius: float = 1.0

    @property
    def names(self) -> tuple[str, ...]:
        return ("d", *(f"ar{k + 1}" for k in range(self.p)), *(f"ma{k + 1}" for k in range(self.q)))

    def coefficients(self, points: Floats) -> Floats:
        ar, ma = (
            algebra.from_partials(part)[0] for part in np.split(points[:, 1:], [self.p], axis=1)
        )
        ar *= self.ar_radius ** np.arange(1, self.p + 1)
        return np.hstack([points[:, :1], ar, -ma * self.ma_radius ** np.arange(1, self.q + 1)])

    def split(self, coefficients: Floats) -> tuple[float, Floats, Floats]:
        return float(coefficients[0]), coefficients[1 : 1 + self.p], coefficients[1 + self.p :]

    def limits(self) -> Floats:
        return np.outer([-1, 1], np.r_[MEMORY_LIMIT, np.full(self.p + self.q, PARTIAL_LIMIT)])

    def starts(self) -> Floats:
        """Return starts in each basin: d can trade against a root near 1, and AR against MA."""

        def leading(order: int) -> list[Floats]:
            firsts = [0.0, -0.85, 0.7, 0.97] if order else [0.0]
            seconds = [(0.0, -0.8), (0.7, -0.8), (-0.7, -0.8)] if order > 1 else []
            return [np.r_[first, np.zeros(order)][:order] for first in [*firsts, *seconds]]

        memories = [-0.3, 0.3] if self.p + self.q else [0.0]
        return np.array(
            [np.r_[parts] for parts in product(memories, leading(self.p), leading(self.q))]
        )

    def log_spectrum(self, points: Floats, frequencies: Floats) -> LogSpectrum:
        size = len(self.names)
        slopes = np.empty((len(points), size, frequencies.size))
        slopes[:, 0] = _memory_slope(frequencies)
        blocks, terms = [], {1: points[:, :0], -1: points[:, :0]}
        for sign, block in ((1, slice(1, 1 + self.p)), (-1, slice(1 + self.p, size))):
            if block.stop > block.start:
                coefficients, jacobian = algebra.from_partials(points[:, block])
                radius = self.ar_radius if sign > 0 else self.ma_radius
                lags = np.arange(1, jacobian.shape[1] + 1)
                powers = np.exp(np.outer(lags, np.log(radius) + 1j * frequencies))
                polynomial = 1 - np.einsum("rk,kj->rj", coefficients, powers)
                ratios = jacobian @ powers / polynomial[:, None]
                terms[sign] = sign * coefficients * radius**lags
                slopes[:, block] = 2 * sign * ratios.real
                blocks.append((block, sign, ratios))

        def curvature(weights: Floats) -> Floats:
            # The partials' own curvature is left out: it vanishes at a minimum.
            total = np.zeros((len(points), size, size))
            for block, sign, ratios in blocks:
                total[:, block, block] = (
                    2 * sign * ((ratios * weights[:, None]) @ ratios.swapaxes(1, 2)).real
                )
            return total

        values = np.log(algebra.spectrum(frequencies, points[:, 0], terms[1], terms[-1]))
        return LogSpectrum(values, slopes, curvature)

    def information(self, coefficients: Floats) -> Floats:
        _, ar, ma = self.split(coefficients)
        count = max(algebra.transient_length(ar), algebra.transient_length(-ma)) + len(self.names)
        cepstra = [
            np.r_[np.zeros(lag), weights][:count]
            for polynomial in (ar, -ma)
            for weights in [algebra.inverse_weights(polynomial, count)]
            for lag in range(polynomial.size)
        ]
        return _cepstral_information(np.reshape(cepstra, (-1, count)))


@dataclass(frozen=True)
class Fexp(SpectralModel):
    """g = |2 sin(lambda/2)|^(-2d) exp(theta_1 cos(lambda) + ... + theta_p cos(p lambda))."""

    p: int = 0

    @property
    def names(self) -> tuple[str, ...]:
        return ("d", *(f"theta{k + 1}" for k in range(self.p)))

    def log_spectrum(self, points: Floats, frequencies: Floats) -> LogSpectrum:
        terms = np.vstack(
            [_memory_slope(frequencies), np.cos(np.outer(np.arange(1, self.p + 1), frequencies))]
        )
        slopes = np.broadcast_to(terms, (len(points), *terms.shape))
        values = np.einsum("rk,kj->rj", points, terms)
        return LogSpectrum(values, slopes, lambda weights: np.zeros((len(points), 1, 1)))

    def information(self, coefficients: Floats) -> Floats:
        return _cepstral_information(np.eye(self.p, self.p + 1) / 2)


@dataclass(frozen=True)
class FractionalGaussianNoise(SpectralModel):
    """The increments of fractional Brownian motion, with H = d + 1/2 and sigma2 their variance."""

    @property
    def names(self) -> tuple[str, ...]:
        return ("d",)

    def log_spectrum(self, points: Floats, frequencies: Floats) -> LogSpectrum:
        def log_g(d: Floats) -> Floats:
            # The infinite sum over aliases is a pair of Hurwitz zeta functions.
            power, cycles = 2 * d + 2, frequencies / (2 * np.pi)
            aliases = special.zeta(power, cycles) + special.zeta(power, 1 - cycles)
            scale = 4 * np.cos(np.pi * d) * special.gamma(power) / (2 * np.pi) ** power
            return np.asarray(np.log(scale * np.sin(frequencies / 2) ** 2 * aliases))

        spacing = 1e-5
        below, values, above = (log_g(points + offset) for offset in (-spacing, 0, spacing))
        second = (above + below - 2 * values) / spacing**2
        return LogSpectrum(
            values,
            (above - below)[:, None] / (2 * spacing),
            lambda weights: (weights * second).sum(axis=1)[:, None, None],
        )

    def information(self, coefficients: Floats) -> Floats:
        # lambda = pi u^6 smooths away the logarithmic pole at zero.
        nodes, weights = np.polynomial.legendre.leggauss(80)
        u = (nodes + 1) / 2
        weights = 3 * u**5 * weights
        slope = self.log_spectrum(coefficients[None], np.pi * u**6).slopes[0, 0]
        return np.array([[weights @ (slope - weights @ slope) ** 2 / 2]])
