"""Parametric spectra. Each is a function of a search point, whose first coordinate is d."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import special

from pylmtest.core.arrays import Floats, dot
from pylmtest.core.sharing import shared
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


@shared
def _difference_gain(frequencies: Floats) -> Floats:
    """Return |1 - z|^2 at z = exp(i lambda)."""
    return np.asarray((2 * np.sin(frequencies / 2)) ** 2)


@shared
def _memory_slope(frequencies: Floats) -> Floats:
    return np.asarray(-2 * np.log(2 * np.sin(frequencies / 2)))


@shared
def _harmonics(frequencies: Floats, order: int, radius: float) -> tuple[Floats, Floats]:
    """Return z^k for k = 0, ..., order, at z = radius exp(i lambda), and 2 Re(z^k conj(z)^l).

    The first has its real and imaginary parts on a leading axis. The second has axes (k, l,
    frequency), and starts from k = 1.
    """
    powers = np.exp(np.outer(np.arange(order + 1), np.log(radius) + 1j * frequencies))
    return np.array([powers.real, powers.imag]), 2 * (powers[1:, None] * powers.conj()).real


class _LagPolynomial:
    """P(z) = 1 - c1 z - ..., from its partial autocorrelations, and the derivatives of log |P|^2.

    All is in real numbers and a few matrix products, since a search spends most of its time here.
    """

    def __init__(self, partials: Floats, frequencies: Floats, radius: float) -> None:
        coefficients, self._jacobian = algebra.from_partials(partials)
        self._terms = np.empty((len(partials), partials.shape[1] + 1))
        self._terms[:, 0], self._terms[:, 1:] = 1, -coefficients
        powers, self._products = _harmonics(frequencies, partials.shape[1], radius)
        parts = self._terms @ powers
        parts *= parts
        self.squared_gain: Floats = parts[0] + parts[1]

    def slopes(self, sign: int, out: Floats) -> None:
        """Write the slopes of -sign log |P|^2, with axes (partial, row, frequency)."""
        products = self._products.reshape(-1, out.shape[-1])
        pairs = self._jacobian.swapaxes(0, 1)[..., None] * (sign * self._terms)[:, None]
        np.matmul(pairs.reshape(*out.shape[:2], len(products)), products, out=out)
        out /= self.squared_gain

    def curvature(self, slopes: Floats, weights: Floats) -> Floats:
        """Return the weighted sum of the second derivatives of -log |P|^2, given its slopes."""
        order = len(self._products)
        products = self._products[:, 1:].reshape(order * order, -1)
        sums = ((weights / self.squared_gain) @ products.T).reshape(-1, order, order)
        squares = (slopes * weights).swapaxes(0, 1) @ slopes.transpose(1, 2, 0)
        return np.asarray(squares - self._jacobian @ sums @ self._jacobian.swapaxes(1, 2))


class _FirstOrder:
    """The same for P(z) = 1 - c z, the usual case, whose closed forms take half the time."""

    def __init__(self, partials: Floats, frequencies: Floats, radius: float) -> None:
        self._radius, self._difference_gain = radius, _difference_gain(frequencies)
        root = radius * partials
        self._at_zero = 1 - root
        self.squared_gain: Floats = root.dot(self._difference_gain[None])
        self.squared_gain += self._at_zero**2

    def slopes(self, sign: int, out: Floats) -> None:
        factor = sign * self._radius
        np.subtract(2 * factor * self._at_zero, factor * self._difference_gain, out=out[0])
        out /= self.squared_gain

    def curvature(self, slopes: Floats, weights: Floats) -> Floats:
        bends = slopes[0] ** 2
        bends -= 2 * self._radius**2 / self.squared_gain
        return dot(bends, weights)[:, None, None]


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
        size, memory = 1 + self.p + self.q, _memory_slope(frequencies)
        # Each coordinate's slopes lie together in memory, where they are quickest to compute.
        by_coordinate = np.empty((size, len(points), frequencies.size))
        by_coordinate[0] = memory
        slopes, blocks = by_coordinate.swapaxes(0, 1), []
        short_run: Floats | float = 1.0
        for sign, block, radius in (
            (1, slice(1, 1 + self.p), self.ar_radius),
            (-1, slice(1 + self.p, size), self.ma_radius),
        ):
            if block.stop > block.start:
                kind = _FirstOrder if block.stop - block.start == 1 else _LagPolynomial
                polynomial = kind(points[:, block], frequencies, radius)
                polynomial.slopes(sign, out=by_coordinate[block])
                gain = polynomial.squared_gain
                short_run = short_run / gain if sign > 0 else short_run * gain
                blocks.append((sign, block, polynomial))

        def curvature(weights: Floats) -> Floats:
            # The partials' own curvature is left out: it vanishes at a minimum.
            total = np.zeros((len(points), size, size))
            for sign, block, polynomial in blocks:
                total[:, block, block] = sign * polynomial.curvature(by_coordinate[block], weights)
            return total

        return LogSpectrum(points[:, :1] * memory + np.log(short_run), slopes, curvature)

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
