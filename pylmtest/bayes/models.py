"""The table of models, which docs/methods/model-averaging.md describes.

The weights are prior probabilities, up to a common factor. They were chosen on the development
seeds of validation/verdict, and on those of its real series that are not held out.
"""

from __future__ import annotations

from dataclasses import replace

from pylmtest.bayes.changes import BrokenLine, Jumps, LevelShifts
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
from pylmtest.bayes.noise import (
    Cycle,
    FractionalNoise,
    Noise,
    RandomWalk,
    SlowAutoregression,
    SmoothTrend,
)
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
from pylmtest.bayes.regimes import RecurringRegimes
from pylmtest.bayes.shapes import one_way, up_and_down

_DISTRUST = "distrust standard errors that assume short memory"
_DETREND = "Remove it rather than differencing, and diagnose what is left."

# A component's size is its standard deviation over that of the rest of the noise.
_SMALL = Prior((0.25, 1), logarithmic=True)
_MOSTLY_LARGE = Prior((0.25, 1, 10), (0.1, 0.9), logarithmic=True)
_CYCLE = Cycle(Prior((0.5, 10), logarithmic=True))
_FEW_ORDERS = replace(FREE, orders=((0, 0, 0.4), (1, 0, 0.3), (1, 1, 0.3)))
_SLIGHT = SmoothTrend(Prior((0.03, 0.15), logarithmic=True))
_SMOOTH = Noise(0.0, MILD, SmoothTrend())
_SMOOTH_AND_LARGE = Noise(0.0, MILD, SmoothTrend(Prior((2.5, 100), logarithmic=True)))

MODELS = [
    Model(
        "short memory",
        SHORT,
        [Variant(0.26, Constant(), Noise(0.0, FREE))],
        meaning="Shocks die out quickly, as in an ARMA model. That does not rule out weak long "
        "memory.",
        advice="An ARMA model should do. The intervals of regress(x) are wider than the usual "
        "autocorrelation-robust ones, since they allow for long memory too weak to detect.",
        nulls=("memory",),
    ),
    SLOW_IN_NOISE := Model(
        "slow short memory in noise",
        SHORT,
        [Variant(0.002, Constant(), Noise(0.0, SIMPLE, SlowAutoregression()))],
        meaning="Shocks die out at two speeds, one of them slow. That can look like long memory, "
        "but they do die out.",
        advice="Fit an ARMA model with a slow root, or GARCH if these are sizes of returns. "
        "Standard errors need many lags.",
    ),
    Model(
        "short memory with a slight drift",
        SHORT,
        [Variant(0.015, Constant(), Noise(0.0, _FEW_ORDERS, _SLIGHT))],
        meaning="Shocks die out quickly. The level drifts a little, by an amount that only so long "
        "a series can show.",
        advice="An ARMA model should do, but the mean is less certain than it will say.",
    ),
    Model(
        "cycle in noise",
        SHORT,
        [Variant(0.01, Constant(), Noise(0.0, _FEW_ORDERS, _CYCLE))],
        meaning="The series swings up and down in short-memory noise, and shocks die out.",
        advice="Fit an ARMA model with at least two AR terms. Do not remove the cycle as a season.",
    ),
    Model(
        "antipersistence",
        ANTIPERSISTENT,
        [Variant(0.16, Constant(), Noise(NEGATIVE_D, MIXED))],
        meaning="A high value tends to be made up for by low ones, more than short memory allows.",
        advice="If the series was differenced, that was too much: diagnose it undifferenced.",
        nulls=("memory",),
    ),
    Model(
        "long memory",
        LONG,
        [
            Variant(0.13, Constant(), Noise(LONG_D, MIXED)),
            Variant(0.003, Constant(), Noise(LONG_D, SIMPLE, _CYCLE)),
        ],
        meaning="Shocks fade slowly, so high and low spells come at every time scale, about one "
        "level.",
        advice=f'Use regress(x) for a mean, or regress(x, trend="ct") for a trend, and '
        f"{_DISTRUST}.",
        nulls=("stationarity", "spurious"),
    ),
    LONG_IN_NOISE := Model(
        "long memory in noise",
        LONG,
        [
            Variant(0.01, Constant(), Noise(LONG_D, SIMPLE, FractionalNoise())),
            Variant(0.006, Constant(), Noise(Prior((0.5, 0.8)), SIMPLE, FractionalNoise(_SMALL))),
        ],
        meaning="High and low spells come at every time scale, under noise that has short memory.",
        advice="Noise pulls most estimators of d towards 0, so use "
        f"local_whittle(x, bandwidth=0.8, noise=True), and {_DISTRUST}.",
        nulls=("stationarity",),
    ),
    Model(
        "long memory with shifts",
        LONG,
        [Variant(0.007, LevelShifts(), Noise(LONG_D, BRIEF_SIMPLE))],
        meaning="The level shifts, and there is long memory about it as well.",
        advice=f"Date the shifts with find_breaks(x), remove each regime's mean, and {_DISTRUST}.",
    ),
    SHIFTS := Model(
        "level shifts",
        SPURIOUS,
        [Variant(0.18, LevelShifts(), Noise(0.0, BRIEF))],
        meaning="The level shifts, with short memory between the shifts. That imitates long "
        "memory.",
        advice="Look for what changed at each break; find_breaks(x) gives intervals for the dates. "
        "Model the regimes' means, and use ARMA for the rest.",
    ),
    REGIMES := Model(
        "recurring regimes",
        SPURIOUS,
        [Variant(0.015, RecurringRegimes(), Noise(0.0, BRIEF))],
        meaning="The level switches between a few means that recur. That imitates long memory.",
        advice="Fit a Markov-switching model, and look for what drives the switches.",
    ),
    Model(
        "wandering level",
        SPURIOUS,
        [Variant(0.003, Constant(), Noise(0.0, SIMPLE, RandomWalk(_SMALL)))],
        meaning="The level takes many small steps, with short memory about it. That imitates long "
        "memory.",
        advice="Use a local-level model or exponential smoothing, and do not trust one overall "
        "mean.",
    ),
    Model(
        "smooth trend",
        SPURIOUS,
        [
            Variant(0.045, Constant(), _SMOOTH, shape=up_and_down),
            Variant(0.001, Constant(), _SMOOTH_AND_LARGE, shape=up_and_down),
        ],
        meaning="The level bends slowly, with short memory about it. That imitates long memory.",
        advice="Remove or model the level, and use ARMA for the rest.",
    ),
    Model(
        "piecewise linear level",
        SPURIOUS,
        [Variant(0.005, BrokenLine(), Noise(0.0, MILD), shape=up_and_down)],
        meaning="The level moves along straight lines, up and down or by little. That imitates "
        "long memory.",
        advice="Look for what changed at each turn. Model the level, and use ARMA for the rest.",
    ),
    Model(
        "straight line",
        NONSTATIONARY,
        [Variant(0.02, Line(), Noise(0.0, MILD)), Variant(0.005, Line(), Noise(LONG_D, SIMPLE))],
        meaning="The series follows a straight line, and returns to it.",
        advice=f'Estimate the trend with regress(x, trend="ct"). {_DETREND}',
    ),
    BROKEN_TREND := Model(
        "broken trend",
        NONSTATIONARY,
        [Variant(0.02, BrokenLine(), Noise(0.0, MILD), shape=one_way)],
        meaning="The series follows a trend whose slope changes, and returns to it.",
        advice=f"Estimate the trend on each side of a change, and not across it. {_DETREND}",
    ),
    Model(
        "dominant trend",
        NONSTATIONARY,
        [
            Variant(0.025, Constant(), _SMOOTH, shape=one_way),
            Variant(0.005, Constant(), _SMOOTH_AND_LARGE, shape=one_way),
        ],
        meaning="The series follows a curved trend, which goes one way and is much larger than the "
        "noise.",
        advice=f"Model the trend as a curve. {_DETREND}",
    ),
    Model(
        "d above 1/2",
        NONSTATIONARY,
        [
            Variant(0.06, Constant(), Noise(HIGH_D, MILD)),
            Variant(0.015, Line(), Noise(HIGH_D, SIMPLE)),
            Variant(0.005, Jumps(), Noise(HIGH_D, SIMPLE)),
            Variant(
                0.015, Constant(), Noise(Prior((0.5, 1.3)), SIMPLE, FractionalNoise(_MOSTLY_LARGE))
            ),
        ],
        meaning="The series wanders, and further the longer it is watched, so its mean says "
        "little.",
        advice="Work with the changes, as in diagnose(np.diff(x)), or fit ARFIMA if d is far "
        "from 1.",
        nulls=("spurious",),
    ),
    UNIT_ROOT := Model(
        "unit root",
        NONSTATIONARY,
        [
            Variant(0.09, Constant(), Noise(1.0, MILD)),
            Variant(0.03, Line(), Noise(1.0, MILD)),
            Variant(0.005, Jumps(), Noise(1.0, SIMPLE)),
        ],
        meaning="Shocks are permanent, as in a random walk.",
        advice="Work with the changes, as in diagnose(np.diff(x)); for a price, with log returns. "
        'To ask whether it drifts, use regress(x, trend="ct").',
        nulls=("unit_root",),
    ),
]
