"""The log-log slope of the DFA and wavelet estimators, with its bias correction and notes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pylmtest.core.arrays import NORMAL_95, Bools, Floats, dot
from pylmtest.core.errors import OptionError
from pylmtest.core.method import Note, entries, entry
from pylmtest.core.results import ScalingEstimate
from pylmtest.estimators.base import HARMLESS_BIAS, ONE_TERM, Estimates
from pylmtest.kernels.arfima import short_run
from pylmtest.kernels.spectral.scaling import Responses

# These slopes are imprecise, so any dynamics that matter to them show in so many values.
_ENOUGH_FOR_DYNAMICS = 3072
_BENDS = (
    "Short-run autocorrelation bends the log-log plot at the smallest scales, so the interval may "
    "miss d. Start from a larger scale, or use diagnose."
)
_OUT_OF_RANGE = (
    "The slope is at the end of what this method can measure, so the interval may miss d. "
    "Difference a very smooth series first, and sum a very rough one."
)
_MEANINGS = (
    "An exponent near 1/2 means no long memory. Even white noise strays from 1/2, by chance and by "
    "the method's bias, so judge by the interval.",
    "An exponent below 1/2 means antipersistence: a rise tends to be undone, as after differencing "
    "once too often.",
    "An exponent between 1/2 and 1 means long memory, unless breaks, trends or cycles imitate it; "
    "diagnose checks that.",
    "An exponent near 1 is the border of stationarity, as for 1/f noise.",
    "An exponent above 1 means that the series is not stationary, like a random walk at 3/2. It is "
    "then no Hurst exponent; that of the series' steps is 1 less.",
)

# 2 ** 1024 overflows, and a scaled fluctuation can be far above 1.
_LARGEST_EXPONENT = 960


class Calibration(NamedTuple):
    """The mean and standard deviation of the estimate under ARFIMA(0, d, 0), on a grid of d."""

    weights: Floats
    responses: Responses
    true_d: Floats
    means: Floats
    spreads: Floats

    @classmethod
    def of(
        cls, weights: Floats, responses: Responses, true_d: Floats, means: Floats, spreads: Floats
    ) -> Calibration:
        """Put the spreads on the scale of the true d, as far as the mean estimate rises with d."""
        # With very few blocks at the largest scale, the bias at a high d outgrows d itself.
        rising = slice(1 + int(np.append(np.diff(means) > 0, False).argmin()))
        true_d, means, spreads = true_d[rising], means[rising], spreads[rising]
        if means.size < 2:
            raise OptionError("These scales leave too few blocks to measure d; use smaller ones.")
        return cls(weights, responses, true_d, means, spreads / np.gradient(means, true_d))

    def bias_from_dynamics(self, x: Floats, d: Floats) -> Floats:
        models = short_run.fit(x[:, :_ENOUGH_FOR_DYNAMICS], ONE_TERM, None)
        if not models[:, 1:].any():
            return np.zeros(len(x))
        spectra, pure = self.responses.under(np.clip(d, self.true_d[0], self.true_d[-1]))
        cosine = 1 - np.exp(2 * self.responses.log_steps)[:, None] / 2
        mixed = (
            spectra / np.exp(short_run.log_whitening(models, cosine)).T
        ) @ self.responses.masses.T
        return dot(np.log(mixed / pure), self.weights)


@dataclass(kw_only=True)
class ScalingEstimates(Estimates):
    """Estimates of d from log-log slopes, with the scales and fluctuations behind them."""

    corrected_d: Floats
    scales: tuple[int, ...]
    fluctuations: Floats

    @classmethod
    def of(cls, x: Floats, d: Floats, calibration: Calibration, **fields: Any) -> ScalingEstimates:
        means = calibration.means
        corrected = d - np.interp(d, means, means - calibration.true_d)
        stderr = np.interp(d, means, calibration.spreads)
        low, high = corrected - NORMAL_95 * stderr, corrected + NORMAL_95 * stderr
        meaning = np.where((low <= 0) & (high >= 0), 0, 1 + (low > 0) + (high >= 0.5) + (low > 0.5))

        def bends() -> Bools:
            return np.abs(calibration.bias_from_dynamics(x, corrected)) > HARMLESS_BIAS * stderr

        return cls(
            d=d,
            corrected_d=corrected,
            stderr=stderr,
            nobs=x.shape[-1],
            notes=[
                Note(_OUT_OF_RANGE, (d <= means[0]) | (d >= means[-1])),
                Note(_BENDS, bends),
                *(Note(_MEANINGS[kind], meaning == kind) for kind in set(meaning.tolist())),
            ],
            **{"asymptotic_stderr": stderr, **fields},
        )

    def all_notes(self) -> list[Note]:
        """Add no note: these have no bounds, and say already what their exponent means."""
        return self.notes

    def restore_units(self, exponents: Any) -> None:
        self.fluctuations = np.ldexp(
            self.fluctuations, np.minimum(exponents, _LARGEST_EXPONENT)[:, None]
        )

    def columns(self) -> dict[str, Any]:
        return {**super().columns(), "corrected_d": self.corrected_d}

    def result(self, **common: Any) -> ScalingEstimate:
        fields = entries(self.columns())
        return ScalingEstimate(
            **common, **fields, scales=self.scales, fluctuations=entry(self.fluctuations)
        )
