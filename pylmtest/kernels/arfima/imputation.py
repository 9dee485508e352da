"""Gap imputation by conditional means, and its effect on the spectrum.

Linear interpolation biases d upwards, and filling with the mean biases it downwards. Any imputation
distorts the periodogram, but a linear one does so by a known matrix. We therefore apply that matrix
to each model's spectrum, rather than try to correct the data.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, Ints, chunks, dot
from pylmtest.kernels.spectral.dct import Bands, dct, frequencies, inverse_dct

_EM_ROUNDS = 4  # The smoothed spectrum changes little after three.
# The spectrum is only a smoothed estimate, so its conditional means need no more precision.
_ROUGH_TOLERANCE, _ROUGH_STEPS = 1e-6, 40
# The draws times the length. So a short series gets several draws, to average out their randomness.
_DRAWN_VALUES = 8000


def conditional_means(
    x: Floats,
    gaps: Ints,
    precision_times: Callable[[Floats], Floats],
    precondition: Callable[[Floats], Floats],
    tolerance: float,
    most_steps: int,
) -> Floats:
    """Return the rows of ``x`` with Gaussian conditional means in the gaps.

    They minimise x'Px for the precision matrix P, and are found by preconditioned conjugate
    gradients. The search ends when a step would lower x'Px by a share below ``tolerance``.
    """
    x, padded, gradient = x.copy(), np.zeros(x.shape), precision_times(x)
    residual, direction = -gradient[:, gaps], np.zeros((len(x), gaps.size))
    objective, previous_rho = dot(gradient, x), np.ones(len(x))
    for _ in range(most_steps):
        preconditioned = precondition(residual)
        rho = dot(residual, preconditioned)
        if (rho <= tolerance * np.abs(objective) + 1e-300).all():
            break
        padded[:, gaps] = direction = preconditioned + (rho / previous_rho)[:, None] * direction
        image = precision_times(padded)[:, gaps]
        step = rho / np.maximum(dot(direction, image), 1e-300)
        x[:, gaps] += step[:, None] * direction
        residual, objective = residual - step[:, None] * image, objective - step * rho
        previous_rho = np.maximum(rho, 1e-300)
    return x


def _interpolated(x: Floats, missing: Bools) -> Floats:
    time = np.arange(missing.size)
    return np.array([np.interp(time, time[~missing], row[~missing]) for row in x])


def _smoothed(power: Floats, bands: Bands) -> Floats:
    logs = np.log(bands.sums(power) / bands.counts + NEGLIGIBLE**2)
    return np.exp(np.interp(np.log(frequencies(bands.n)), np.log(bands.frequencies), logs))


def _draws(n: int, most: int) -> int:
    return int(np.clip(_DRAWN_VALUES // n, 1, most))


@dataclass(frozen=True)
class Imputer:
    """The gaps of a series, and the spectrum under which their conditional means are taken."""

    missing: Bools
    spectrum: Floats

    def fill(self, x: Floats) -> Floats:
        diagonal = np.mean(1 / self.spectrum)
        return conditional_means(
            _interpolated(x, self.missing),
            np.flatnonzero(self.missing),
            lambda values: inverse_dct(dct(values) / self.spectrum),
            lambda residuals: residuals / diagonal,
            _ROUGH_TOLERANCE,
            _ROUGH_STEPS,
        )

    def transfer(self) -> Floats:
        """Return the matrix by which imputation moves power between bands of frequencies.

        A band is a run of neighbouring frequencies. Entry (i, j) is the power in band j after
        imputation, for a series that had unit power in band i alone.
        """
        n = self.missing.size
        bands, rng = Bands.of(np.ones(n - 1, dtype=bool)), np.random.default_rng(0)
        # A probe is a test signal with power in one band. One is exact for a band of a single
        # frequency. A wider band gets several, whose cosine coefficients have random signs.
        counts = np.where(bands.widths > 1, _draws(n, 4), 1)
        probed = np.repeat(np.arange(counts.size), counts)
        band_of, found = bands.spread(np.arange(counts.size) + 0.0), np.zeros((counts.size,) * 2)
        for part in chunks(probed.size, n):
            inside = band_of == probed[part, None]
            probes = inverse_dct(inside * rng.choice([-1.0, 1.0], inside.shape))
            np.add.at(found, probed[part], bands.sums(dct(self.fill(probes)) ** 2))
        return np.asarray(found / counts[:, None] / bands.widths)


def impute(x: Floats) -> tuple[Imputer, Floats, Floats]:
    """Return the imputer, the series with conditional means in its gaps, and with a draw there.

    The spectrum is estimated with no model, by EM: impute, smooth the power, and impute again.
    """
    n, missing = x.size, np.isnan(x)
    # Wide bands, so that the spectrum is smooth.
    bands = Bands.of(np.ones(n - 1, dtype=bool), growth=2, fewest=12, least=min(16, n // 6))
    # The seed is fixed, so that the same data always get the same answer.
    shocks = np.random.default_rng(0).standard_normal((_draws(n, 8), n - 1))
    power = dct(_interpolated(x[None], missing)[0]) ** 2
    for _ in range(_EM_ROUNDS):
        imputer = Imputer(missing, _smoothed(power, bands))
        # An unconditional draw, less its prediction from the observed times, is a draw of the
        # error.
        drawn = inverse_dct(shocks * np.sqrt(imputer.spectrum))
        filled = imputer.fill(np.vstack([x, drawn]))
        errors = drawn - filled[1:]
        power = dct(filled[0]) ** 2 + np.mean(dct(errors) ** 2, axis=0)
    return imputer, filled[0], filled[0] + errors[0]
