"""The choice of lag length in a Dickey-Fuller regression."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats, Ints
from pylmtest.core.errors import DegenerateSeriesError, OptionError
from pylmtest.core.method import Note
from pylmtest.core.options import CRITERIA, Criterion
from pylmtest.core.tuning import SCHWERT_LONG, at_most
from pylmtest.kernels.unit_root import dickey_fuller

_MOST_LAGS = 1000


def criteria(y: Floats, criterion: str, max_lags: int, trend: str) -> Floats:
    rows = y.shape[-1] - 1 - max_lags
    sums = dickey_fuller.residual_sums(dickey_fuller.triangular_factor(y, max_lags, trend), trend)
    penalty = 2 if criterion == "aic" else math.log(rows)
    return np.asarray(rows * np.log(sums) + penalty * np.arange(max_lags + 1))


class LagChoice(NamedTuple):
    """The lag length of each series, and the largest that was tried."""

    lags: Ints
    max_lags: int | None
    notes: list[Note]

    @classmethod
    def of(
        cls, y: Floats, lags: int | Criterion, max_lags: int | None, trend: str, most: int
    ) -> LagChoice:
        criterion = options.match(lags, CRITERIA)
        if criterion is None and not (options.is_integer(lags) and lags >= 0):
            raise OptionError(f"lags must be a non-negative integer, 'aic' or 'bic'; got {lags!r}.")
        n, most = y.shape[-1], min(most, _MOST_LAGS)
        if max_lags is not None:
            max_lags = at_most("max_lags", options.integer("max_lags", max_lags, 0), most, n)
        if criterion is None:
            if max_lags is not None and int(lags) > max_lags:
                raise OptionError(f"lags is {lags}, which is more than max_lags, {max_lags}.")
            return cls(np.full(len(y), at_most("lags", int(lags), most, n)), max_lags, [])
        if max_lags is None:
            max_lags = min(math.ceil(SCHWERT_LONG * (n / 100) ** 0.25), most)
        chosen = criteria(y, criterion, max_lags, trend).argmin(axis=1)
        at_end = f"{criterion.upper()} chose the largest lag length tried; more lags may be needed."
        return cls(chosen, max_lags, [Note(at_end, (chosen == max_lags) & (chosen > 0))])

    def apply(self, function: Callable[[Floats, int], Floats], y: Floats) -> Floats:
        """Call a batch function on each group of series that have the same lags."""
        found, rows = [], []
        for count in sorted(set(self.lags.tolist())):
            group = self.lags == count
            try:
                found.append(function(y if group.all() else y[group], count))
            except DegenerateSeriesError as error:
                raise error.among(group) from None
            rows.append(np.flatnonzero(group))
        return found[0] if len(found) == 1 else np.concatenate(found)[np.hstack(rows).argsort()]

    def t_ratios(self, y: Floats, trend: str) -> Floats:
        def t_ratio(y: Floats, lags: int) -> Floats:
            factor = dickey_fuller.triangular_factor(y, lags, trend)
            return dickey_fuller.t_ratio(factor, trend, y.shape[-1] - 1 - lags)

        if self.max_lags and len(set(self.lags.tolist())) > 1:
            # A criterion chose these lags, and its regression holds nearly all that they need.
            factor = dickey_fuller.triangular_factor(y, self.max_lags, trend)
            ratios = dickey_fuller.shorter_t_ratios(y, factor, self.lags, trend)
            if not np.isnan(ratios).any():
                return ratios
        return self.apply(t_ratio, y)
