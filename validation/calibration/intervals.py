"""How often the intervals of `regress` and `forecast` cover."""

import zlib

import numpy as np

import pylmtest as lm
from validation.calibration.size_and_power import draw

HORIZON = 20
INSIDE = (
    "arfima d=0",
    "arfima d=0 ar=0.5",
    "arfima d=0.1 ma=-0.4",
    "arfima d=0.2 ar=0.5 ma=0.3",
    "arfima d=0.3 ar=0.4 innovations=t5",
    "arfima d=0.4",
    "arfima d=0.4 ma=-0.4 innovations=t5",
)
OUTSIDE = (
    "arfima d=0.2 innovations=garch",
    "arma ar=0.95",
    "fgn hurst=0.85",
    "markov_switching p00=0.98 p11=0.98",
)


def _holds_zero(low, high):
    return -np.inf < low <= 0 <= high


def _covered(x, future, level):
    mean, line = lm.regress(x - level), lm.regress(x, trend="ct")
    ahead, usual = lm.forecast(x, HORIZON), mean.to_frame().loc["const"]
    inside = (ahead.lower.to_numpy() <= future) & (future <= ahead.upper.to_numpy())
    return {
        "mean": _holds_zero(*mean.confidence_interval("const")),
        "slope": _holds_zero(*line.confidence_interval("trend")),
        "step 1": inside[0],
        f"step {HORIZON}": inside[-1],
        "steps": inside.mean(),
        "mean by MAC": lm.regress(x - level, method="mac").pvalues["const"] >= 0.05,
        "mean by Newey-West": _holds_zero(usual["newey_west_lower"], usual["newey_west_upper"]),
    }


def coverage(model, n, replications, seed):
    rng = np.random.default_rng([seed, zlib.crc32(f"intervals {model}".encode()), n])
    level = 0.5 * model.startswith("markov")
    found = [_covered(x[:n], x[n:], level) for x in draw(model, n + HORIZON, replications, rng).T]
    shares = {name: np.mean([row[name] for row in found]) for name in found[0]}
    return [{"model": model, "n": n, "replications": replications, **shares}]
