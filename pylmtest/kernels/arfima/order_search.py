"""Quick ARFIMA fits of several orders at once, with their roots held away from the unit circle.

These choose null models and prewhitening filters, where speed matters more than the last digit.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.kernels.spectral.parametric import Arfima
from pylmtest.kernels.spectral.whittle import Ordinates, descend


@dataclass(frozen=True)
class Candidate:
    """An ARFIMA order to fit, with the range of d and starting values for d, AR and MA."""

    p: int
    q: int
    memory: tuple[float, float]
    start: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @property
    def size(self) -> int:
        return self.p + self.q + (self.memory[0] < self.memory[1])


@dataclass(frozen=True)
class Search:
    """The estimates and the BIC of each candidate model. Axes are (series, candidate)."""

    model: Arfima
    points: Floats
    bic: Floats

    def best_points(self) -> Floats:
        return np.asarray(self.points[np.arange(len(self.bic)), self.bic.argmin(axis=1)])


def search_orders(
    ordinates: Ordinates,
    n: int,
    candidates: Sequence[Candidate],
    ar_radius: float,
    ma_radius: float,
    tolerance: float = 1e-3,
) -> Search:
    """Fit every candidate to every series, as the largest model with the spare terms held at 0."""
    p, q = max(1, *(c.p for c in candidates)), max(1, *(c.q for c in candidates))
    model = Arfima(p, q, ar_radius, ma_radius)
    used = np.array(
        [[*(np.arange(p) < c.p), *(np.arange(q) < c.q)] for c in candidates], dtype=float
    )
    memory = np.array([c.memory for c in candidates])
    limits = np.array([np.c_[memory[:, 0], -used], np.c_[memory[:, 1], used]])
    starts = np.zeros(limits.shape[1:])
    starts[:, [0, 1, 1 + p]] = [c.start for c in candidates]
    count = len(ordinates.values)
    points, contrasts = descend(
        model.log_spectrum,
        ordinates.pooled(),
        np.tile(starts, (count, 1, 1)),
        np.tile(limits, (1, count, 1)),
        tolerance,
    )
    return Search(model, points, n * contrasts + np.log(n) * np.array([c.size for c in candidates]))
