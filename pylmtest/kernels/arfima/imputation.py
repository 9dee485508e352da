"""Fill gaps with their conditional means, and work out what that does to a spectrum.

Straight lines across gaps add memory, and the mean takes it away. Any filling changes the power
somewhat, but a linear one does so by a known matrix, which can be applied to each model instead.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Bools, Floats, chunks, dot
from pylmtest.kernels.spectral.dct import Bands, cosines, frequencies, from_cosines

_ROUNDS, _MOST_STEPS = 4, 40
_DRAWN_VALUES = 8000  # A short series gets several draws, to average their luck away.


def _straight(x: Floats, missing: Bools) -> Floats:
    time = np.arange(missing.size)
    return np.array([np.interp(time, time[~missing], row[~missing]) for row in x])


def _likeliest(x: Floats, missing: Bools, spectrum: Floats) -> Floats:
    """Move each row's missing values to their conditional mean, by conjugate gradients."""

    def precision_times(values: Floats) -> Floats:
        return from_cosines(cosines(values) / spectrum)[:, missing]

    x, spread = x.copy(), np.zeros(x.shape)
    residual = -precision_times(x)
    direction, length = residual, dot(residual, residual)
    # Against the row's own weighted length, a smaller residual would change nothing.
    enough = 1e-6 * dot(cosines(x) / spectrum, cosines(x)) * np.mean(1 / spectrum)
    for _ in range(_MOST_STEPS):
        if (length <= enough).all():
            break
        spread[:, missing] = direction
        image = precision_times(spread)
        step = (length / np.maximum(dot(direction, image), 1e-300))[:, None]
        x[:, missing] += step * direction
        residual = residual - step * image
        before, length = length, dot(residual, residual)
        direction = residual + (length / np.maximum(before, 1e-300))[:, None] * direction
    return x


def _smoothed(power: Floats, bands: Bands) -> Floats:
    logs = np.log(bands.sums(power) / bands.counts + NEGLIGIBLE**2)
    return np.exp(np.interp(np.log(frequencies(bands.n)), np.log(bands.frequencies), logs))


def _draws(n: int, most: int) -> int:
    return int(np.clip(_DRAWN_VALUES // n, 1, most))


@dataclass(frozen=True)
class Filler:
    """Where a series has gaps, and the spectrum by which they are filled."""

    missing: Bools
    spectrum: Floats

    def fill(self, x: Floats) -> Floats:
        return _likeliest(_straight(x, self.missing), self.missing, self.spectrum)

    def transfer(self) -> Floats:
        """Return the mean power that filling puts in each band, from unit power in the row's."""
        n = self.missing.size
        whole, rng = Bands.of(np.ones(n - 1, dtype=bool)), np.random.default_rng(0)
        # One probe is exact for a band of one coefficient. Wider bands get random signs.
        tries = np.where(whole.widths > 1, _draws(n, 4), 1)
        sources = np.repeat(np.arange(tries.size), tries)
        owners, found = whole.spread(np.arange(tries.size) + 0.0), np.zeros((tries.size,) * 2)
        for part in chunks(sources.size, n):
            inside = owners == sources[part, None]
            probes = from_cosines(inside * rng.choice([-1.0, 1.0], inside.shape))
            np.add.at(found, sources[part], whole.sums(cosines(self.fill(probes)) ** 2))
        return np.asarray(found / tries[:, None] / whole.widths)


def fill_gaps(x: Floats) -> tuple[Filler, Floats, Floats]:
    """Return the filler, the series with conditional means in its gaps, and with a draw.

    The spectrum is estimated with no model, by EM: fill, smooth the power, and fill again.
    """
    n, missing = x.size, np.isnan(x)
    bands = Bands.of(np.ones(n - 1, dtype=bool), growth=2, fewest=12, least=min(16, n // 6))
    # The seed is fixed, so that the same data always get the same answer.
    shocks = np.random.default_rng(0).standard_normal((_draws(n, 8), n - 1))
    power = cosines(_straight(x[None], missing)[0]) ** 2
    for _ in range(_ROUNDS):
        filler = Filler(missing, _smoothed(power, bands))
        # A free draw, less what its own observed values predict, is a draw of the error.
        free = from_cosines(shocks * np.sqrt(filler.spectrum))
        filled = filler.fill(np.vstack([x, free]))
        errors = free - filled[1:]
        power = cosines(filled[0]) ** 2 + np.mean(cosines(errors) ** 2, axis=0)
    return filler, filled[0], filled[0] + errors[0]
