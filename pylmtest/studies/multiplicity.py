"""P-values adjusted for how many were computed, as by R's ``p.adjust``."""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from pylmtest.core.arrays import Floats
from pylmtest.core.errors import OptionError

Adjustment: TypeAlias = Literal["holm", "bh", "by"]


def adjusted_pvalues(pvalues: Floats, how: Adjustment) -> Floats:
    """Adjust for the number of p-values that are not missing."""
    order = np.argsort(pvalues)[: np.count_nonzero(~np.isnan(pvalues))]
    rising, ranks = pvalues[order], np.arange(1, order.size + 1)
    if how == "holm":
        scaled = np.maximum.accumulate(rising * ranks[::-1])
    else:
        factor = order.size * ((1 / ranks).sum() if how == "by" else 1)
        scaled = np.minimum.accumulate((factor * rising / ranks)[::-1])[::-1]
    adjusted = np.full(pvalues.size, np.nan)
    adjusted[order] = np.minimum(scaled, 1)
    return adjusted


def add_adjusted(table: pd.DataFrame, how: Adjustment) -> pd.DataFrame:
    if "pvalue" not in table and table["error"].isna().any():
        raise OptionError("p_adjust needs a test; this function gives no p-value.")
    pvalues = table.reindex(columns=["pvalue"])["pvalue"].to_numpy(float, na_value=np.nan)
    place = [*table].index("pvalue") + 1 if "pvalue" in table else 0
    table.insert(place, "pvalue_adjusted", adjusted_pvalues(pvalues, how))
    return table
