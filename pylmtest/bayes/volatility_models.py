"""The table of models for absolute returns, which docs/methods/model-averaging.md describes.

An absolute return is its volatility times strong white noise, so each model is a low-frequency
component plus that noise. The prior weights were chosen on the development seeds of
validation/verdict.
"""

from __future__ import annotations

from dataclasses import replace

from pylmtest.bayes.changes import LevelShifts
from pylmtest.bayes.declaration import LONG, NONSTATIONARY, SHORT, SPURIOUS, Model, Variant
from pylmtest.bayes.means import Constant, Line
from pylmtest.bayes.models import LONG_IN_NOISE, MODELS, REGIMES, SHIFTS, SLOW_IN_NOISE
from pylmtest.bayes.noise import FractionalNoise, Noise, SlowAutoregression, SmoothTrend
from pylmtest.bayes.priors import MILD, Prior
from pylmtest.bayes.regimes import RecurringRegimes
from pylmtest.preprocess.preprocessed import Preprocessed

_WHITE = replace(MILD, orders=((0, 0, 1.0),))
# The bounce between bid and ask, and the leverage effect, move the first autocorrelation a little.
_NEARLY_WHITE = replace(
    MILD, first_partial=Prior((-0.15, 0.25)), orders=((0, 0, 0.85), (1, 0, 0.15))
)
_ARCH = replace(MILD, first_partial=Prior((0, 0.6)), orders=((1, 0, 1.0),))
# FIGARCH makes squared returns an ARFIMA(1, d, 1), whose MA term is minus its beta.
_FIGARCH = replace(
    MILD, first_partial=Prior((0, 0.4)), ma=Prior((-0.8, -0.1)), orders=((0, 1, 0.3), (1, 1, 0.7))
)
_SIZE = Prior((0.12, 1.2), logarithmic=True)  # Volatility is seldom clearer than its noise.
_GARCH = Noise(0.0, _NEARLY_WHITE, SlowAutoregression(_SIZE, shortest=3))
_D, _HIGH_D = Prior((0.2, 0.5)), Prior((0.5, 0.8))

_CONSTANT = Model(
    "constant variance",
    SHORT,
    [Variant(0.1, Constant(), Noise(0.0, _WHITE))],
    meaning="The size of a return says nothing of the sizes that follow it.",
    advice="No GARCH model is needed: one standard deviation describes the whole series.",
)
_SHORT = Model(
    "GARCH or SV",
    SHORT,
    [Variant(0.33, Constant(), _GARCH), Variant(0.02, Constant(), Noise(0.0, _ARCH))],
    meaning="Volatility clusters, and a shock to it dies out at a steady rate, as in a GARCH or a "
    "stochastic volatility (SV) model.",
    advice="Fit a GARCH(1, 1) or an SV model. The data do not ask for FIGARCH.",
)
_LONG = Model(
    "FIGARCH or long-memory SV",
    LONG,
    [
        Variant(0.2, Constant(), Noise(_D, _NEARLY_WHITE, FractionalNoise(_SIZE))),
        Variant(0.025, Constant(), Noise(_HIGH_D, _NEARLY_WHITE, FractionalNoise(_SIZE))),
        Variant(0.1, Constant(), Noise(_D, _FIGARCH)),
    ],
    meaning="Calm and turbulent spells come at every time scale, and a shock to volatility fades "
    "as a power of time, as in FIGARCH or long-memory stochastic volatility (SV). It has no "
    "half-life.",
    advice="Fit FIGARCH, long-memory SV or a component GARCH. A GARCH(1, 1) will return to its "
    "mean too fast in long forecasts, or look integrated.",
)
_SHIFTS = Model(
    "shifts in the variance",
    SPURIOUS,
    [Variant(0.2, LevelShifts(), Noise(0.0, _NEARLY_WHITE)), Variant(0.01, LevelShifts(), _GARCH)],
    meaning="The variance shifts from one level to another. That imitates long memory, and makes "
    "a GARCH model look integrated.",
    advice="Look for what changed at each date. Scale the returns by each regime's standard "
    "deviation before fitting a GARCH model, and measure today's risk from the last regime.",
)
_REGIMES = Model(
    "switching variance",
    SPURIOUS,
    [Variant(0.01, RecurringRegimes(), Noise(0.0, _NEARLY_WHITE))],
    meaning="The variance switches between a few levels that recur. That imitates long memory.",
    advice="Fit a Markov-switching variance or GARCH model.",
)
VOLATILITY_MODELS = [
    _CONSTANT,
    _SHORT,
    _LONG,
    _SHIFTS,
    _REGIMES,
    Model(
        "smoothly changing variance",
        SPURIOUS,
        [Variant(0.005, Constant(), Noise(0.0, _NEARLY_WHITE, SmoothTrend()))],
        meaning="The variance changes slowly and smoothly. That imitates long memory.",
        advice="Scale the returns by a smooth standard deviation, as a spline GARCH model does.",
    ),
    Model(
        "trend in the variance",
        NONSTATIONARY,
        [Variant(0.003, Line(), Noise(0.0, _NEARLY_WHITE)), Variant(0.002, Line(), _GARCH)],
        meaning="The variance rises or falls steadily.",
        advice="If these are changes of a price, use log returns. Otherwise remove the trend in "
        "the variance before fitting a GARCH model.",
    ),
    Model(
        "integrated volatility",
        NONSTATIONARY,
        [
            Variant(
                0.004,
                Constant(),
                Noise(
                    Prior((0.8, 1.2)),
                    _NEARLY_WHITE,
                    FractionalNoise(Prior((0.5, 5), logarithmic=True)),
                ),
            )
        ],
        meaning="Shocks to volatility are all but permanent, as in IGARCH.",
        advice="Track the variance by exponential smoothing, and do not trust one overall "
        "standard deviation.",
    ),
]

# A series that merely resembles absolute returns keeps the usual models. Each one that matches a
# model of volatility gains that model's variants, with their weights multiplied by this factor.
_TRUST = 4.0
_MATCHES = {SLOW_IN_NOISE: _SHORT, LONG_IN_NOISE: _LONG, SHIFTS: _SHIFTS, REGIMES: _REGIMES}
_FOR_MAGNITUDES = [
    replace(model, variants=[*model.variants, *added])
    for model in MODELS
    for match in [_MATCHES.get(model)]
    for added in [[replace(v, weight=_TRUST * v.weight) for v in match.variants] if match else []]
]


def models_for(prepared: Preprocessed) -> list[Model]:
    """Return the table of models for a series' level, as opposed to its volatility."""
    return _FOR_MAGNITUDES if prepared.is_magnitude else MODELS
