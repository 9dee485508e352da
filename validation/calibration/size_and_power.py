"""Rejection rates at 5%, asymptotic and bootstrap, under each test's null and alternatives."""

import zlib

import numpy as np

import pylmtest as lm
from pylmtest.bootstrap.draws import pvalues
from pylmtest.catalogue import TESTS
from pylmtest.core.method import rescale
from pylmtest.kernels.gaussian import draw_arfima
from validation.papers.designs import model_of

ALPHA, RESAMPLES = 0.05, 100

_SHORT = [
    *(f"ar={a}" for a in (-0.5, 0, 0.5, 0.9)),
    *(f"ma={b}" for b in (-0.5, 0.5)),
    "ar=0.7 ma=-0.4",
    *(f"ar=0.5 innovations={name}" for name in ("t5", "exponential", "garch")),
]
_LONG = ["arfima d=0.45", "arfima d=0.3 ar=0.5", "arfima d=0.3 ma=-0.5"]
_STATIONARY = [f"arma {terms}" for terms in _SHORT]
LONG, WALK, BREAK = "arfima d=0.3", "integrated", "mean_break"
NULLS = {
    "memory": _STATIONARY,
    "stationarity": [*_STATIONARY, *_LONG],
    "unit_root": [f"integrated {terms}" for terms in _SHORT],
    "spurious": [*_STATIONARY, *_LONG, WALK],
}
ALTERNATIVES = {
    "memory": [LONG, WALK, BREAK],
    "stationarity": [WALK, BREAK],
    "unit_root": [LONG, "arma ar=0.95"],
    "spurious": [BREAK, "mean_plus_noise p=0.005"],
}


def bootstrap_rejects(tests, evidence, x, rng):
    """Return the bootstrap's decisions, drawing only until each is settled.

    Once enough draws are as extreme as the statistic, no later draw can bring p below alpha. The
    decisions are those of the full bootstrap, at a fraction of its cost under the null.
    """
    settings = {test.name: test.statistic_settings({}) for test in tests}
    null = tests[0].bootstrap.null(x, evidence[tests[0].name])
    drawn, open_tests = {test.name: np.empty(0) for test in tests}, list(tests)
    for count in (12, 18, 30, 40):
        series = rescale(
            draw_arfima(x.shape[-1], null.d, np.array(null.ar), np.array(null.ma), count, rng)
        )[0]
        for test in open_tests.copy():
            own = evidence[test.name]
            drawn[test.name] = np.r_[
                drawn[test.name], test.comparable(test.batch(series, **settings[test.name]), own)
            ]
            so_far = pvalues(own.statistic, drawn[test.name][None], own.tail)[0][0]
            if so_far * (drawn[test.name].size + 1) / (RESAMPLES + 1) >= ALPHA:
                open_tests.remove(test)
        if not open_tests:
            break
    return [test in open_tests for test in tests]


def rates(question, model, n, replications, seed):
    """Return a row for each test of the question."""
    tests = [test for test in TESTS if test.question == question]
    rng = np.random.default_rng([seed, zlib.crc32(f"{question} {model}".encode()), n])
    simulator, options = model_of(model)
    series = simulator(n, size=replications, rng=rng, **options)
    asymptotic = [(lm.panel(test.function, series)["pvalue"] < ALPHA).mean() for test in tests]
    decisions = []
    for x in rescale(series.T)[0][:, None]:
        evidence = {test.name: test.batch(x, **test.statistic_settings({})) for test in tests}
        decisions.append(bootstrap_rejects(tests, evidence, x, rng))
    return [
        {
            "question": question,
            "model": model,
            "n": n,
            "test": test.name,
            "replications": replications,
            "asymptotic": a,
            "bootstrap": b,
        }
        for test, a, b in zip(tests, asymptotic, np.mean(decisions, axis=0), strict=True)
    ]
