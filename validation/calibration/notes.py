"""How often a default result misleads with no note: a false rejection, or an interval's miss."""

import zlib

import numpy as np

import pylmtest as lm
from pylmtest.catalogue import TESTS
from validation.calibration.size_and_power import ALPHA, NULLS
from validation.papers.designs import model_of, test_of

WHITE_NOISE = "arma ar=0"
_HARDER = {"stationarity": ["arma ar=-0.2"], "unit_root": ["integrated ma=-0.6"]}
# White noise is no null for the unit-root tests, but it should not carry their note either.
MODELS = {
    question: list(dict.fromkeys([WHITE_NOISE, *nulls, *_HARDER.get(question, [])]))
    for question, nulls in NULLS.items()
}
ESTIMATORS = (
    "local_whittle",
    "local_whittle taper=hurvich-chen",
    "local_whittle taper=velasco",
    "exact_local_whittle",
    "two_step_whittle",
    "robust_whittle",
    "gph",
    "sperio",
    "whittle",
    "arfima_mle",
    "hurst_rs",
    "dfa",
    "wavelet_memory",
    "local_whittle bandwidth=auto",
    "exact_local_whittle bandwidth=auto",
    "two_step_whittle bandwidth=auto",
    "local_whittle bandwidth=0.8 noise=True",
)
PURE = {f"arfima d={d}": d for d in (-0.3, 0, 0.2, 0.4, 0.45)}
MIXED = {"arma ar=0.5": 0, "arfima d=0.3 ar=0.5": 0.3, "mean_plus_noise": 0}


def _draw(model, n, replications, seed):
    simulator, options = model_of(model)
    rng = np.random.default_rng([seed, zlib.crc32(f"notes {model}".encode()), n])
    return simulator(n, size=replications, rng=rng, **options)


def _mentions(found, *words):
    return np.array([any(word in str(notes) for word in words) for notes in found["notes"]])


def rejections(question, model, n, replications, seed):
    """Return a row for each test of the question."""
    series, rows = _draw(model, n, replications, seed), []
    for test in (test for test in TESTS if test.question == question):
        found = lm.panel(test.function, series)
        rejected, noted = found["pvalue"] < ALPHA, _mentions(found, 'method="bootstrap"')
        shares = {"rejected": rejected, "noted": noted, "silent": rejected & ~noted}
        about = {"question": question, "model": model, "n": n, "test": test.name}
        rows.append(
            {**about, "replications": replications} | {k: v.mean() for k, v in shares.items()}
        )
    return rows


def coverage(model, n, replications, seed, estimators=ESTIMATORS):
    """Return a row for each estimator."""
    series, rows = _draw(model, n, replications, seed), []
    for estimator in estimators:
        function, options = test_of(estimator)
        found = lm.panel(function, series, **options)
        errors = found.get("corrected_d", found["d"]) - (PURE | MIXED)[model]
        covers = errors.abs() <= 1.96 * found["stderr"]
        noted = _mentions(found, "interval may miss", "interval holds only")
        means = {
            "bias": errors,
            "covers": covers,
            "noted": noted,
            "covers_or_noted": covers | noted,
        }
        about = {"model": model, "n": n, "estimator": estimator, "replications": replications}
        rows.append(about | {k: v.mean() for k, v in means.items()})
    return rows
