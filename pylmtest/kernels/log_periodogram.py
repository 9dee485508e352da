"""The regression of a log spectrum estimate on log frequency."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import NEGLIGIBLE, Floats, dot
from pylmtest.core.errors import refuse


def regress(spectrum: Floats, n: int) -> tuple[Floats, Floats]:
    """Return d from ordinates j = 1, 2, ..., and the weights of their logarithms in it."""
    refuse(
        spectrum.min(axis=-1) <= NEGLIGIBLE**2,
        "The series has no variation at one of the frequencies used, so its logarithm is infinite.",
    )
    regressor = -2 * np.log(np.sin(np.pi * np.arange(1, spectrum.shape[-1] + 1) / n))
    regressor -= regressor.mean()
    weights = regressor / (regressor @ regressor)
    return dot(np.log(spectrum), weights), weights
