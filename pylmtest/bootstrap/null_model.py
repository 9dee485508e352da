"""A model under which a test's null holds, and draws of a statistic from it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pylmtest.core.arrays import Floats, chunks
from pylmtest.core.display import format_number
from pylmtest.core.method import rescale
from pylmtest.kernels.gaussian import draw_arfima


@dataclass(frozen=True)
class NullModel:
    """Gaussian ARFIMA. No statistic here depends on the scale, so none is needed.

    ``if_milder`` explains why its p-value may be larger than the limit law's.
    """

    d: float = 0.0
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    note: str = ""
    if_milder: str = ""

    def __str__(self) -> str:
        parts = {"d": float(self.d), "ar": self.ar, "ma": self.ma}
        terms = ", ".join(
            f"{name}={format_number(value)}" for name, value in parts.items() if value != ()
        )
        return f"Gaussian ARFIMA({len(self.ar)}, d, {len(self.ma)}) with {terms}"

    def batches(self, n: int, count: int, seed: int) -> Iterator[Floats]:
        """Yield ``count`` series in all, scaled as a batch function expects them."""
        rng = np.random.default_rng(seed)
        for chunk in chunks(count, n):
            size = chunk.stop - chunk.start
            yield rescale(draw_arfima(n, self.d, np.array(self.ar), np.array(self.ma), size, rng))[
                0
            ]
