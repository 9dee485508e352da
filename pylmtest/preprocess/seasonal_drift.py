"""Evolving seasonality: a pattern that drifts leaves extra power beside its frequencies."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import special

from pylmtest.core.arrays import Bools, Floats

_LEVEL = 0.005  # The chance of finding a drift in a steady pattern, over all its harmonics.
_WIDEST = 0.3  # Of the distance between harmonics. The noise is read from there to half way.


def drifting(
    power: Floats, places: Floats, spacings: Sequence[float]
) -> tuple[Bools, Floats, bool]:
    """Find the discrete cosine transform (DCT) coefficients that seasons affect.

    Returns a mask of them, the factors that shrink them to the power of the noise nearby, and
    whether any season drifts. ``power`` holds the squared coefficients, roughly whitened, after the
    harmonics at ``places`` were removed.
    """
    occupied, factors = np.zeros(power.size, dtype=bool), np.ones(power.size)
    for place, spacing in zip(places, spacings, strict=True):
        radius = max(spacing / 2, 2)
        near = np.arange(max(int(place - radius), 0), min(int(place + radius), power.size))
        distance = np.abs(near + 1 - place)
        occupied[near[distance <= 1.001]] = True
        outside = power[near[distance > _WIDEST * spacing]]
        edges = 1.001 * 2.0 ** np.arange(int(np.log2(max(_WIDEST * spacing, 1))) + 1)
        rings = [near[(distance > a) & (distance <= b)] for a, b in pairwise([-1, *edges])]
        rings = [ring for ring in rings if ring.size]
        if not rings or outside.size < 2:
            continue
        ratios = np.array([power[ring].mean() for ring in rings]) / outside.mean()
        sizes = np.array([ring.size for ring in rings])
        together = (ratios * sizes).cumsum() / sizes.cumsum()
        if special.fdtrc(sizes.cumsum(), outside.size, together).min() < _LEVEL / places.size:
            for ring, ratio in zip(rings[: _last_raised(ratios, sizes)], ratios, strict=False):
                occupied[ring], factors[ring] = True, min(ratio**-0.5, 1)
    return occupied, factors, bool((factors < 1).any())


def _last_raised(ratios: Floats, sizes: Floats) -> int:
    """Return how many rings of coefficients about a harmonic have raised power, by AIC."""
    excess = np.maximum(ratios, 1)
    return int((sizes * (excess - 1 - np.log(excess)) - 2).cumsum().argmax()) + 1
