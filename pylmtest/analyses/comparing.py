"""What the comparisons of `regress` and `forecast` with R share."""

from __future__ import annotations

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.core.options import Options


def with_wave_and_gaps(x: Floats, given: Options, horizon: int = 0) -> tuple[Floats, Options]:
    """Add the regressor ("wave", a sine of rising frequency) and the gaps that the R code adds."""
    chosen, time = dict(given), np.arange(x.size + horizon)
    if chosen.pop("wave", False):
        chosen["exog"], future = np.split(np.sin(time**1.3), [x.size])
        chosen |= {"future_exog": future} if horizon else {}
    if chosen.pop("gaps", False):
        x = np.where((time % 17 == 5)[: x.size] & (time[: x.size] < x.size - 1), np.nan, x)
    return x, chosen
