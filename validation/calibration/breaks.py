"""How often `find_breaks` finds a break that is not there, and the ones that are."""

import zlib

import numpy as np

import pylmtest as lm
from validation.calibration.size_and_power import draw

_NOISES = [
    *(f"arfima d={d}" for d in (0, 0.1, 0.2, 0.3, 0.4)),
    "arfima d=0.4 innovations=t5",
    "arfima d=0.3 ar=0.5",
    "arma ar=0.9",
    "integrated",
]
# Each model's noise, and the level of each of its equal regimes.
MODELS = {noise: (noise, [0]) for noise in _NOISES} | {
    "arfima d=0, a shift of 1": ("arfima d=0", [0, 1]),
    "arfima d=0, two of 1.5": ("arfima d=0", [0, 1.5, 0]),
    "arma ar=0.5, a shift of 2": ("arma ar=0.5", [0, 2]),
    "arfima d=0.3, a shift of 2": ("arfima d=0.3", [0, 2]),
}


def counts(model, n, replications, seed):
    noise, levels = MODELS[model]
    rng = np.random.default_rng([seed, zlib.crc32(f"breaks {model}".encode()), n])
    level = np.array(levels)[np.arange(n) * len(levels) // n]
    found = [lm.find_breaks(x + level) for x in draw(noise, n, replications, rng).T]
    dates = np.flatnonzero(np.diff(level))
    right = [result for result in found if result.count == dates.size]
    covers = [a <= t <= b for r in right for t, (a, b) in zip(dates, r.intervals, strict=True)]
    shares = {
        "any": np.mean([result.count > 0 for result in found]),
        "any_by_bic": np.mean([np.argmin(result.bic) > 0 for result in found]),
        "right": len(right) / replications,
        "covers": np.mean(covers) if covers else np.nan,
    }
    return [{"model": model, "n": n, "replications": replications, **shares}]
