"""The verdict beside the usual recipe of statsmodels' ADF and KPSS tests, and where time goes."""

import cProfile
import pstats
import subprocess
import sys

import numpy as np
from statsmodels.tsa import stattools

import pylmtest as lm
from validation.benchmark.peers import DFA_SCALES
from validation.benchmark.timing import best_times, timed
from validation.forecasts import competitions

PANEL, SAMPLE = 200, 20
# In a new process, since memory that this one has freed would hide the rise.
_LONG = """
import sys, numpy as np, pylmtest as lm
from validation.benchmark.timing import time_and_memory
n = int(sys.argv[1])
x, t = lm.simulate.arfima(n, 0.3, rng=0), np.arange(n)
x = eval(sys.argv[2])
lm.diagnose(x[:1000])
print(*time_and_memory(lambda: lm.diagnose(x)))
"""
_LONG_KINDS = {
    "long memory": "x",
    "with a season": "x + np.sin(t * np.pi / 12)",
    "with a level shift": "x + 2 * (t > n / 3)",
    "skewed": "np.exp(x)",
}


def _recipe(x):
    return stattools.adfuller(x), stattools.kpss(x)


def _beside_the_recipe(work, goal, data, ours):
    seconds, theirs = best_times(ours, lambda: [*map(_recipe, data.T)], budget=8)[1]
    n, count = data.shape
    return {
        "work": work,
        "n": n,
        "seconds": seconds / count,
        "ratio": seconds / theirs,
        "goal": goal,
    }


def _one_by_one(n, tests, goal):
    data = lm.simulate.arfima(n, 0.3, size=SAMPLE, rng=n)
    work = "`diagnose(x)`" if tests else "`diagnose(x, tests=False)`"
    return _beside_the_recipe(
        work, goal, data, lambda: [lm.diagnose(x, tests=tests) for x in data.T]
    )


def _long(n, kind):
    command = [sys.executable, "-c", _LONG, str(n), _LONG_KINDS[kind]]
    seconds, memory = map(float, subprocess.check_output(command).split())
    return {"kind": kind, "n": n, "seconds": seconds, "memory": memory / (8 * n)}


def verdicts():
    """Return the times against the recipe, and the time and memory of long series."""
    data = lm.simulate.arfima(1000, 0.3, size=PANEL, rng=0)
    in_a_panel = _beside_the_recipe(
        f"the same, in a panel of {PANEL}",
        1,
        data,
        lambda: lm.panel(lm.diagnose, data, tests=False, progress=False),
    )
    rows = [_one_by_one(1000, False, 2), in_a_panel, _one_by_one(1000, True, 8)]
    long = [_long(100_000, "long memory"), *(_long(1_000_000, kind) for kind in _LONG_KINDS)]
    return [*rows, _one_by_one(5000, True, 7)], long


def forecasts():
    """Return the mean seconds of `forecast` and of R's ets, on every fourth monthly M3 series."""
    scored = competitions.series_of(competitions.SCORED)
    cases = [case for collection, case in scored if collection == "M3" and case["period"] == 12]
    starting = timed(lambda: competitions.by_r("ets", cases[:1]))[1]
    theirs = timed(lambda: competitions.by_r("ets", cases))[1] - starting
    ours = timed(lambda: np.array([*map(competitions.ours, cases)]))[1]
    return {"count": len(cases), "ours": ours / len(cases), "ets": theirs / (len(cases) - 1)}


def _shares(call, steps, repeats):
    """Return the share of the profiled time under each named function, and that of the rest."""
    call()
    profile = cProfile.Profile()
    whole = timed(lambda: profile.runcall(lambda: [call() for _ in range(repeats)]))[1]
    entries = pstats.Stats(profile).stats.items()
    found = {
        label: sum(row[3] for (_, _, name), row in entries if name in names.split()) / whole
        for label, names in steps.items()
    }
    assert all(found.values()), found
    return found | {"the rest": 1 - sum(found.values())}


def profiles():
    x, many = (lm.simulate.arfima(1000, 0.2, ar=0.1, size=k, rng=1000) for k in (None, 2000))
    longer = lm.simulate.arfima(10_000, 0.2, ar=0.1, rng=10_000)
    averaging = {
        "preprocessing": "preprocess",
        "all models on the cached grids": "_unsearched_fits",
        "dating shifts and regimes": "_searched_fits",
        "refining the probable models": "_refined",
    }
    testing = {
        "preprocessing and the posterior": "preprocess posteriors",
        "the bootstrap's draws and their statistics": "bootstrap",
        "the series' own statistics and its null models": "_joint_tests",
    }
    checks = "as_sample rescale _odd_values _looks_integrated checked"
    single = {"the statistic": "_statistics", "the p-value": "_limit_pvalues"}
    in_a_panel = {"the statistic": "_statistics", "the note on a rejection": "_due_to_short_run"}
    calls = {
        "`diagnose(x, tests=False)`": (lambda: lm.diagnose(x, tests=False), averaging, 5),
        "`diagnose(x)`": (lambda: lm.diagnose(x), testing, 3),
        "`kpss_test`": (lambda: lm.kpss_test(x), single | {"input checks": checks}, 1000),
        "`kpss_test`, on a panel": (lambda: lm.panel(lm.kpss_test, many), in_a_panel, 3),
        "`local_whittle`": (
            lambda: lm.local_whittle(x),
            {"the periodogram and the search": "plain", "input checks": checks},
            1000,
        ),
        "`dfa`, n = 10,000": (
            lambda: lm.dfa(longer, scales=DFA_SCALES),
            {"the fluctuations": "squared_fluctuations", "input checks": checks},
            300,
        ),
    }
    return {name: _shares(*work) for name, work in calls.items()}
