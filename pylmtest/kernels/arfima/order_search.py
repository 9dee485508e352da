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
    ma_radius: float | Sequence[float],
    tolerance: float = 1e-3,
) -> Search:
    """Fit every candidate to every series, as the largest model with the spare terms held at 0.

    Candidates with at most one MA term may each have their own ``ma_radius``.
    """
    p, q = max(1, *(c.p for c in candidates)), max(1, *(c.q for c in candidates))
    units = None
    if isinstance(ma_radius, Sequence):
        # A lone MA coefficient is the radius times the search's coordinate.
        units = np.ones((len(candidates), 1 + p + q))
        units[:, 1 + p], ma_radius = ma_radius, 1.0
    model = Arfima(p, q, ar_radius, ma_radius)
    orders = np.array([(c.p, c.q) for c in candidates])
    used = np.hstack([np.arange(p) < orders[:, :1], np.arange(q) < orders[:, 1:]])
    limits = np.empty((2, len(candidates), 1 + p + q))
    limits[..., 0] = np.transpose([c.memory for c in candidates])
    limits[..., 1:] = np.multiply.outer([-1, 1], used)
    starts = np.zeros(limits.shape[1:])
    starts[:, [0, 1, 1 + p]] = [c.start for c in candidates]
    count = len(ordinates.values)
    points, contrasts = descend(
        model.log_spectrum,
        ordinates.pooled(),
        np.tile(starts, (count, 1, 1)),
        np.tile(limits, (1, count, 1)),
        tolerance,
        units=units,
    )
    if units is not None:
        points *= units
    return Search(model, points, n * contrasts + np.log(n) * np.array([c.size for c in candidates]))
