"""A predictive distribution in the series' own units, averaged over the scales of its models.

A scale is the transformation under which the series was modelled, such as the logarithm.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pylmtest.core.arrays import Floats
from pylmtest.kernels.numerical.mixture import Mixture, quantiles_among
from pylmtest.preprocess.scales import RAW, Scale

_LEAST_ABOVE_ZERO = 1e-9  # Keeps a quantile resolvable when nearly all the probability is below 0.


class OnScale(NamedTuple):
    """The predictive distribution on one scale, and that scale's weight."""

    weight: float
    scale: Scale
    distribution: Mixture


class ScaleMixture(NamedTuple):
    """A mixture of predictive distributions, each fitted on its own scale.

    ``least`` is the series' smallest value. If it is positive, the forecasts are conditioned on
    being positive. If it is 0, they are censored at 0.
    """

    parts: Sequence[OnScale]
    least: float = -np.inf

    def _below(self, values: Floats) -> Floats:
        each = [p.weight * p.distribution.below(p.scale(values)) for p in self.parts]
        return np.asarray(sum(each))

    @property
    def _negative(self) -> Floats:
        zeros = np.zeros(self.parts[0].distribution.centres.shape[1])
        if self.least < 0 or all(part.scale.name != RAW for part in self.parts):
            return zeros
        return np.minimum(self._below(zeros), 1 - _LEAST_ABOVE_ZERO)

    def quantile(self, share: float) -> Floats:
        shares = share + (1 - share) * self._negative * (self.least > 0)
        if len(self.parts) > 1:
            bounds = [p.scale.inverse(p.distribution.own_quantiles(shares)) for p in self.parts]
            # No quantile of a positive series is below 0, where a logarithm has no probability.
            found = quantiles_among(self._below, shares, np.maximum(np.vstack(bounds), 0))
        else:
            (_, scale, distribution), *_ = self.parts
            own = distribution.own_quantiles(shares)
            found = scale.inverse(quantiles_among(distribution.below, shares, own))
        floor = self.least * _LEAST_ABOVE_ZERO if self.least >= 0 else -np.inf
        return np.maximum(found, floor)

    @property
    def is_raw(self) -> bool:
        """Whether this is a plain mixture of Student distributions, which has a mean."""
        is_one = len(self.parts) == 1 and self.parts[0].scale.name == RAW
        return is_one and bool(self._negative.max() < 1e-4)

    @property
    def centre(self) -> Floats:
        """The mean, or else the median: an exponentiated Student distribution has no mean."""
        return self.parts[0].distribution.mean if self.is_raw else self.quantile(0.5)
