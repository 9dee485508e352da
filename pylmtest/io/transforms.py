"""Changes made to a series after it is read."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pylmtest.core.errors import InputError
from pylmtest.core.time.dates import label_text

TRANSFORMS = ("diff", "log", "log-returns", "abs-log-returns", "squared-log-returns")


def transform(series: pd.Series[float], name: str) -> pd.Series[float]:
    """Apply one of ``TRANSFORMS`` to a series in time order."""
    result = series
    if "log" in name:
        if (bad := (series <= 0).to_numpy()).any():
            raise InputError(
                f"--transform {name} needs positive values, but {series.name!r} has {bad.sum()} "
                f"that are not, first at {label_text(series.index[int(bad.argmax())])}."
            )
        result = pd.Series(np.log(series.to_numpy()), index=series.index)
    if name != "log":
        result = result.diff().iloc[1:]
    if name.startswith(("abs", "squared")):
        result = result.abs() if name.startswith("abs") else result**2
    return result.rename(f"{name} of {series.name}")
