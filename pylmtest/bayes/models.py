"""The table of models. docs/method.md describes it, and docs/contributing.md how to add to it.

The weights are prior probabilities, up to a common factor. They were chosen on the development
seeds of validation/verdict.
"""

from __future__ import annotations

from pylmtest.bayes.declaration import (
    ANTIPERSISTENT,
    LONG,
    NONSTATIONARY,
    SHORT,
    SPURIOUS,
    Model,
    Variant,
)
from pylmtest.bayes.means import Constant, Line
from pylmtest.bayes.noise import FractionalNoise, Noise, RandomWalk, SlowAutoregression, SmoothTrend
from pylmtest.bayes.priors import (
    BRIEF,
    BRIEF_SIMPLE,
    FREE,
    HIGH_D,
    LONG_D,
    MILD,
    MIXED,
    NEGATIVE_D,
    SIMPLE,
    Prior,
)
from pylmtest.bayes.shifts import Jumps, LevelShifts

_DISTRUST = "distrust standard errors that assume short memory"
_DETREND = (
    'Estimate the trend with regress(x, trend="ct"). Remove it rather than differencing, and '
    "diagnose what is left."
)
_DOMINANT = SmoothTrend(size=Prior((2.5, 100), logarithmic=True))

MODELS = [
    Model(
        "short memory",
        SHORT,
        [Variant(0.297, Constant(), Noise(0.0, FREE))],
        meaning="Shocks die out quickly, as in an ARMA model. That does not rule out weak long "
        "memory.",
        advice="An ARMA model, or the usual autocorrelation-robust standard errors, should do.",
        nulls=("memory",),
    ),
    Model(
        "slow short memory in noise",
        SHORT,
        [Variant(0.003, Constant(), Noise(0.0, SIMPLE, SlowAutoregression()))],
        meaning="A slowly decaying component lies under noise, as in GARCH volatility. It can look "
        "like long memory, but it does die out.",
        advice="Fit ARMA(1, 1), or GARCH if these are sizes of returns. Standard errors need many "
        "lags.",
    ),
    Model(
        "antipersistence",
        ANTIPERSISTENT,
        [Variant(0.2, Constant(), Noise(NEGATIVE_D, MIXED))],
        meaning="The series reverts to its level more strongly than short memory does.",
        advice="If the series was differenced, that was too much: diagnose it undifferenced, or "
        "use frac_diff with a smaller d.",
        nulls=("memory",),
    ),
    Model(
        "long memory",
        LONG,
        [Variant(0.13, Constant(), Noise(LONG_D, MIXED))],
        meaning="Shocks fade slowly, at every time scale alike, about one level.",
        advice=f'Use regress(x) for a mean, or with trend="ct" for a trend, and {_DISTRUST}.',
        nulls=("stationarity", "spurious"),
    ),
    Model(
        "long memory in noise",
        LONG,
        [Variant(0.012, Constant(), Noise(LONG_D, SIMPLE, FractionalNoise()))],
        meaning="A component with long memory lies under short-memory noise, as is usual for "
        "volatility.",
        advice="Noise pulls most estimators of d towards 0, so use "
        f"local_whittle(x, bandwidth=0.8, noise=True), and {_DISTRUST}.",
        nulls=("stationarity",),
    ),
    Model(
        "long memory with shifts",
        LONG,
        [Variant(0.008, LevelShifts(), Noise(LONG_D, BRIEF_SIMPLE))],
        meaning="The level shifts, and there is long memory about it as well.",
        advice=f"Date them with find_breaks(x), remove each regime's mean, and {_DISTRUST}.",
    ),
    Model(
        "level shifts",
        SPURIOUS,
        [Variant(0.11, LevelShifts(), Noise(0.0, BRIEF))],
        meaning="The level shifts, with short memory between the shifts. That imitates long "
        "memory.",
        advice="Look for what changed at each break; find_breaks(x) gives intervals for the dates. "
        "Model the regimes' means, and use ARMA for the rest.",
    ),
    Model(
        "wandering level",
        SPURIOUS,
        [Variant(0.005, Constant(), Noise(0.0, SIMPLE, RandomWalk()))],
        meaning="The level takes many small steps, with short memory about it. That imitates long "
        "memory.",
        advice="Use a local-level model or exponential smoothing, and do not trust one overall "
        "mean.",
    ),
    Model(
        "smooth trend",
        SPURIOUS,
        [Variant(0.035, Constant(), Noise(0.0, MILD, SmoothTrend()))],
        meaning="The level bends slowly, with short memory about it. That imitates long memory.",
        advice="Remove or model the trend, and use ARMA for the rest.",
    ),
    Model(
        "straight line",
        NONSTATIONARY,
        [Variant(0.015, Line(), Noise(0.0, MILD)), Variant(0.005, Line(), Noise(LONG_D, SIMPLE))],
        meaning="The series follows a straight line, and returns to it.",
        advice=_DETREND,
    ),
    Model(
        "dominant trend",
        NONSTATIONARY,
        [Variant(0.005, Constant(), Noise(0.0, SIMPLE, _DOMINANT))],
        meaning="A smooth curve, far larger than the noise, carries the series.",
        advice=_DETREND,
    ),
    Model(
        "d above 1/2",
        NONSTATIONARY,
        [
            Variant(0.06, Constant(), Noise(HIGH_D, MILD)),
            Variant(0.015, Line(), Noise(HIGH_D, SIMPLE)),
            Variant(0.005, Jumps(), Noise(HIGH_D, SIMPLE)),
        ],
        meaning="The series has no level to return to within any time that it shows.",
        advice="Difference the series, by frac_diff with this d if it is far from 1, and diagnose "
        "the result.",
        nulls=("spurious",),
    ),
    Model(
        "unit root",
        NONSTATIONARY,
        [
            Variant(0.06, Constant(), Noise(1.0, MILD)),
            Variant(0.03, Line(), Noise(1.0, MILD)),
            Variant(0.005, Jumps(), Noise(1.0, SIMPLE)),
        ],
        meaning="Shocks are permanent, as in a random walk.",
        advice="Difference the series (take log returns of a price), and diagnose the result.",
        nulls=("unit_root",),
    ),
]
