"""The predictive distribution of a series on each scale, and the weights of the scales.

A scale is the transformation under which the series is modelled, such as the logarithm.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from pylmtest.bayes import predictive
from pylmtest.bayes.posterior import Draw, Posterior
from pylmtest.bayes.scale_mixture import OnScale
from pylmtest.core.arrays import Floats
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import LOG, RAW, SQRT

# Over a narrower ratio of the largest value to the least, a logarithm is all but a straight line.
# In a longer series, the likelihood leaves no doubt about any difference that matters.
_LEAST_RATIO, _LONGEST_AVERAGED = 1.1, 5000
# The likelihood judges a scale by its one-step errors, and says little of whether growth will go on
# by amounts or by percentages. So it counts for less than one observation, unless the errors are so
# large a share of the level that their skewness matters. These were chosen on the tuning series of
# validation/forecasts.
_OBSERVATIONS, _LARGE_ERRORS, _ERROR_POWER = 0.3, 0.7, 8
_LEAST_WEIGHT = 0.01
_POWERS = {RAW: 1.0, SQRT: 0.5, LOG: 0.0}


@dataclass(frozen=True)
class Prediction:
    """The forecasts on one scale, with what gave them. ``errors`` are its one-step errors."""

    prepared: Preprocessed
    posterior: Posterior
    draws: list[Draw]
    distribution: Mixture
    errors: Floats

    @classmethod
    def of(
        cls, calendar: Sequence[float], prepared: Preprocessed, posterior: Posterior, is_known: bool
    ) -> Prediction:
        """Forecast on one scale. The innovations may be seasonal at the ``calendar``'s periods.

        If the noise ``is_known``, its innovations are taken to be Gaussian white noise.
        """
        draws, n = posterior.draws(predictive.affordable(prepared)), len(prepared.series)
        found = predictive.mixture(prepared, draws, predictive.Gls.forecasts)
        typical = predictive.Gls(prepared, posterior.typical(draws))
        if not is_known:
            found = typical.with_future_shocks(found, _seasonal_period(calendar, prepared))
        known = (prepared.pattern + prepared.start @ prepared.design.columns)[n:]
        found = found.moved(prepared.centre + prepared.unit * known, prepared.unit)
        return cls(prepared, posterior, draws, found, prepared.unit * typical.innovations)


def _seasonal_period(calendar: Sequence[float], prepared: Preprocessed) -> int | None:
    """Return the whole period at which the innovations may repeat, if the rows keep its phase."""
    n = len(prepared.series)
    if not prepared.is_regular:
        return None
    fitted = [int(p) for p in prepared.periods if p % 1 == 0 and 3 * p < n]
    possible = [int(p) for p in calendar if p % 1 == 0]
    return max(fitted) if fitted else min(possible, default=None)


def rival_scales(prepared: Preprocessed) -> list[str]:
    """Return the other scales over which a positive series' forecasts are averaged."""
    values, scale = prepared.series.to_numpy()[~prepared.excluded], prepared.scale
    is_plain = not (scale.origin or scale.offset) and values.size <= _LONGEST_AVERAGED
    if not is_plain or values.min() <= 0 or values.max() / _LEAST_RATIO < values.min():
        return []
    return [name for name in (RAW, LOG) if name != scale.name]


def weighted(predictions: list[Prediction]) -> list[OnScale]:
    """Weight the scales by the Laplace likelihood of their errors, raised to a power below 1."""
    weights = np.ones(1)
    if len(predictions) > 1:
        first = predictions[0].prepared
        logs = np.log(first.series.to_numpy()[~first.excluded])
        # With the Jacobian, each is the log of a typical error as a share of the level.
        shares = np.array(
            [
                np.log(np.abs(each.errors).mean() / (power or 1) + 1e-300) - power * logs.mean()
                for each in predictions
                for power in [_POWERS[each.prepared.scale.name]]
            ]
        )
        # If the errors are most of the spread, there is no growth to be in doubt about.
        spread = min(np.abs(logs - np.median(logs)).mean(), _LARGE_ERRORS)
        trust = min(np.exp(shares.min()) / spread, 1) ** _ERROR_POWER
        weights = special.softmax(-shares * (_OBSERVATIONS + trust * logs.size))
        weights = weights * (weights > _LEAST_WEIGHT)
    return [
        OnScale(float(weight / weights.sum()), each.prepared.scale, each.distribution)
        for weight, each in zip(weights, predictions, strict=True)
        if weight
    ]
