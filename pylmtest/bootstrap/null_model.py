"""The null model of a parametric bootstrap, and the series drawn from it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import Floats, chunks
from pylmtest.core.display import format_number
from pylmtest.core.method import rescale
from pylmtest.kernels.arfima.circulant import Normals, draw_arfima
from pylmtest.kernels.arfima.fractional import fractional_difference

# Fewer, larger batches save more in Python's overhead than they lose in the processor's cache.
_VALUES_PER_BATCH = 2**17


@dataclass(frozen=True)
class NullModel:
    """A Gaussian ARFIMA null model, with no variance because the statistics are scale invariant.

    ``disagreement_note`` explains why its p-value may be larger than the limit distribution's. With
    ``from_zero`` the series has no past, for a statistic that removes no level.
    """

    d: float = 0.0
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    note: str = ""
    disagreement_note: str = ""
    from_zero: bool = False

    def __str__(self) -> str:
        parts = {"d": float(self.d), "ar": self.ar, "ma": self.ma}
        terms = ", ".join(
            f"{name}={format_number(value)}" for name, value in parts.items() if value != ()
        )
        return f"Gaussian ARFIMA({len(self.ar)}, d, {len(self.ma)}) with {terms}"

    def batches(self, n: int, count: int, seed: int | Normals) -> Iterator[Floats]:
        """Yield ``count`` series in all, scaled as a batch function expects them.

        A generator goes on from its last series, so drawing in stages gives the same ones.
        """
        rng = np.random.default_rng(seed) if isinstance(seed, int) else seed
        for chunk in chunks(count, n, _VALUES_PER_BATCH):
            yield self.draw(n, chunk.stop - chunk.start, rng)

    def draw(self, n: int, count: int, rng: Normals) -> Floats:
        d = 0 if self.from_zero else self.d
        x = draw_arfima(n, d, np.array(self.ar), np.array(self.ma), count, rng)
        return rescale(fractional_difference(x, -self.d) if self.from_zero else x)[0]
