"""Rejection rates at 5%, asymptotic and bootstrap, under each test's null and alternatives."""

import zlib

import numpy as np

import pylmtest as lm
from pylmtest.bootstrap.draws import pvalues
from pylmtest.catalogue import TESTS, find_method
from pylmtest.core.method import rescale
from pylmtest.core.sharing import sharing
from pylmtest.procedures.questions import QUESTIONS
from validation.papers.designs import model_of, test_of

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
_CHANGES = {"d from 0 to 0.4": (0, 0.4), "d from 1 to 0.5": (1, 0.5)}
NULLS = {
    "memory": _STATIONARY,
    "stationarity": [*_STATIONARY, *_LONG],
    "unit_root": [f"integrated {terms}" for terms in _SHORT],
    "spurious": [*_STATIONARY, *_LONG, WALK],
    "value": _STATIONARY,
    "mean_break": [*_STATIONARY, LONG, *_LONG],
    "persistence_break": [*_STATIONARY, LONG, *_LONG, "arfima d=0.7", WALK],
}
ALTERNATIVES = {
    "memory": [LONG, WALK, BREAK],
    "stationarity": [WALK, BREAK],
    "unit_root": [LONG, "arma ar=0.95"],
    "spurious": [BREAK, "mean_plus_noise p=0.005"],
    "value": [LONG, WALK],
    "mean_break": [BREAK],
    "persistence_break": [*_CHANGES],
}
_OTHER_FORMS = {
    "dfgls_test": ["statistic=p"],
    "zivot_andrews_test": ["shift=both"],
    "fractional_test": ["lags=0"],
    "mean_break_test": ["statistic=cusum", "statistic=self-normalised", "statistic=wilcoxon"],
    "persistence_break_test": ["statistic=regression"],
}


def _studies():
    """Return each study's question and tests. The verdict's own are apart, and measured more."""
    found = {}
    for test in (test for test in TESTS if test.question in NULLS):
        is_apart = test.question in QUESTIONS and not test.in_verdict
        forms = found.setdefault(test.question + "_others" * is_apart, (test.question, []))[1]
        forms += [test.name, *(f"{test.name} {form}" for form in _OTHER_FORMS.get(test.name, []))]
    return found


STUDIES = _studies()


def draw(model, n, count, rng):
    if model not in _CHANGES:
        simulator, options = model_of(model)
        return simulator(n, size=count, rng=rng, **options)
    shocks, first_half = rng.standard_normal((n, count)), np.arange(n)[:, None] < n // 2
    before, after = _CHANGES[model]
    return lm.frac_diff(shocks * first_half, -before) + lm.frac_diff(shocks * ~first_half, -after)


def bootstrap_rejects(forms, x, rng):
    """Return the bootstrap's decisions for pairs of a test and its options, drawing until settled.

    Once enough draws are as extreme as the statistic, no later draw can bring p below alpha. The
    decisions are those of the full bootstrap, at a fraction of its cost under the null.
    """
    settings = [test.statistic_settings(options) for test, options in forms]
    owns = [test.batch(x, **given) for (test, _), given in zip(forms, settings, strict=True)]
    null = forms[0][0].bootstrap.null(x, owns[0])
    drawn = {i: np.empty(0) for i in range(len(forms))}
    for count in (12, 18, 30, 40):
        series = null.draw(x.shape[-1], count, rng)
        with sharing():
            found = {i: forms[i][0].batch(series, **settings[i]) for i in drawn}
        for i, simulated in found.items():
            test, own = forms[i][0], owns[i]
            drawn[i] = np.r_[drawn[i], test.comparable(simulated, own)]
            so_far = pvalues(own.statistic, drawn[i][None], own.tail)[0][0]
            if so_far * (drawn[i].size + 1) / (RESAMPLES + 1) >= ALPHA:
                del drawn[i]
        if not drawn:
            break
    return [i in drawn for i in range(len(forms))]


def rates(study, model, n, replications, seed):
    """Return a row for each test of the study."""
    question, names = STUDIES[study]
    forms = [(find_method(function), options) for function, options in map(test_of, names)]
    rng = np.random.default_rng([seed, zlib.crc32(f"{question} {model}".encode()), n])
    series = draw(model, n, replications, rng)
    asymptotic = [(lm.panel(t.function, series, **o)["pvalue"] < ALPHA).mean() for t, o in forms]
    decisions = [bootstrap_rejects(forms, x, rng) for x in rescale(series.T)[0][:, None]]
    about = {"question": question, "model": model, "n": n}
    return [
        about | {"test": name, "replications": replications, "asymptotic": a, "bootstrap": b}
        for name, a, b in zip(names, asymptotic, np.mean(decisions, axis=0), strict=True)
    ]
