"""The verdict: the posterior probabilities of the models, summed by kind of persistence."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from pylmtest.analyses import notes
from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.analyses.verdict import summary
from pylmtest.analyses.verdict.decision import RESIDUALS, Decision, decide, model_probabilities
from pylmtest.analyses.verdict.diagnostics import Diagnostics, run_tests
from pylmtest.analyses.verdict.disagreement import disagreement
from pylmtest.analyses.verdict.level import Fitted
from pylmtest.analyses.verdict.memory import estimate_d, mean_reversion
from pylmtest.analyses.verdict.volatility import FittedVolatility, half_life
from pylmtest.bayes import engine
from pylmtest.bayes.declaration import Model
from pylmtest.bayes.posterior import Posterior
from pylmtest.bayes.volatility_models import VOLATILITY_MODELS, models_for
from pylmtest.bootstrap.draws import whole_seed
from pylmtest.core import options
from pylmtest.core.codes import code_warnings
from pylmtest.core.errors import warn
from pylmtest.core.options import Options, Seed
from pylmtest.core.series import SeriesLike, has_batch, takes_labels
from pylmtest.preprocess.options import Period, Periods, checked_periods, checked_treatment
from pylmtest.preprocess.pipeline import preprocess
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import LOG, ScaleName
from pylmtest.preprocess.timeline import Timeline, read
from pylmtest.preprocess.volatility import (
    absolute_returns,
    proxy_scale,
    read_returns,
    volatility_clusters,
)


@takes_labels
def diagnose(
    x: SeriesLike,
    alpha: float = 0.05,
    rng: Seed = 0,
    *,
    period: Period = "auto",
    tests: bool = True,
    scale: ScaleName = "auto",
    outliers: Literal["auto", "keep"] = "auto",
    of: Literal["level", "volatility"] = "level",
) -> Diagnosis:
    """Classify a series as short memory, long memory, spurious long memory or nonstationary.

    This answer is the verdict. It can also be antipersistent (d < 0), or inconclusive. Long memory
    is spurious if a moving mean, such as level shifts, only imitates it. Seasons, gaps, skewness,
    heavy tails and a changing variance are allowed for. The probabilities come from Bayesian model
    averaging, and tests of short memory, stationarity, a unit root and true long memory check the
    most probable model. docs/validation/verdict-rates.md has the measured error rates.

    Parameters
    ----------
    x : array_like
        The series, of at least 32 values. Up to 30% of it may be missing.
    alpha : float
        The level of the tests and of the interval for d, from 0.001 to 0.2. The smaller it is,
        the higher the posterior odds that a verdict needs over the next most probable.
    rng : int or numpy.random.Generator
        The seed of the bootstrap. With the default, the same data give the same verdict.
    period : "auto", None, float or sequence of float
        The seasonal periods, in observations. With "auto" they are found from the dates and the
        spectrum; with None, no season is removed.
    tests : bool
        Whether to run the tests. They take most of the time, and can only lower the confidence.
    scale : {"auto", "raw", "log", "sqrt", "normal-scores"}
        The scale on which the series is modelled. With "auto", it is the one on which the
        innovations are nearest to Gaussian.
    outliers : {"auto", "keep"}
        With "auto", an isolated value that even heavy tails cannot explain is treated as missing.
        With "keep", every value is used.
    of : {"level", "volatility"}
        With "volatility", the series is returns, and the verdict says whether their volatility is
        GARCH, has long memory, or has shifted. The ``scale`` is then that of the absolute returns,
        and none is treated as an outlier.

    Returns
    -------
    Diagnosis

    See Also
    --------
    read_series, two_step_whittle, qu_test

    Notes
    -----
    Each model M is a mean plus ARFIMA noise. Its posterior probability is

        P(M | x) = P(M) p(x | M) / sum_K P(K) p(x | K)

    where the marginal likelihood p(x | M) integrates a Whittle likelihood of the series' discrete
    cosine transform over the model's priors. A verdict's probability is the sum over its models.
    The five verdicts are the hypotheses, and none is a null. No limit distribution is used: the
    interval for d is a posterior one, and the tests' p-values are bootstrapped.
    docs/methods/model-averaging.md gives every model and prior.

    References
    ----------
    .. [1] Westfall, P. H. and Young, S. S. (1993). Resampling-Based Multiple Testing: Examples and
       Methods for p-Value Adjustment. New York: Wiley.
    .. [2] Chang, I., Tiao, G. C. and Chen, C. (1988). Estimation of time series parameters in the
       presence of outliers. Technometrics 30, 193-204. doi:10.1080/00401706.1988.10488367
    .. [3] Sellke, T., Bayarri, M. J. and Berger, J. O. (2001). Calibration of p values for testing
       precise null hypotheses. The American Statistician 55, 62-71. doi:10.1198/000313001300339950
    .. [4] Cornuet, J.-M., Marin, J.-M., Mira, A. and Robert, C. P. (2012). Adaptive multiple
       importance sampling. Scandinavian Journal of Statistics 39, 798-812.
       doi:10.1111/j.1467-9469.2011.00756.x
    .. [5] Hoeting, J. A., Madigan, D., Raftery, A. E. and Volinsky, C. T. (1999). Bayesian model
       averaging: a tutorial. Statistical Science 14, 382-417. doi:10.1214/ss/1009212519
    .. [6] Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. Biometrika 78,
       301-304. doi:10.1093/biomet/78.2.301

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.diagnose(lm.datasets.load("nile")).verdict
    'long memory'
    >>> found = lm.diagnose(lm.datasets.load("nile_flow"))
    >>> found.verdict, found.breaks
    ('spurious long memory', (1898,))
    """
    request = _Request.of(x, alpha, rng, period, tests, scale, outliers, of)
    return _diagnosis(request, engine.posterior(request.prepared.coefficients, request.models))


def _in_a_panel(columns: Sequence[SeriesLike], given: Sequence[Options]) -> list[Diagnosis]:
    """Diagnose several series, whose likelihoods on the grids are found together."""
    defaults = {name: p.default for name, p in inspect.signature(diagnose).parameters.items()}
    requests = [
        _Request.of(**{**defaults, **o, "x": x}) for x, o in zip(columns, given, strict=True)
    ]
    found: dict[int, Diagnosis] = {}
    for models in {tuple(request.models) for request in requests}:
        rows = [row for row, request in enumerate(requests) if tuple(request.models) == models]
        posteriors = engine.posteriors([requests[r].prepared.coefficients for r in rows], models)
        for row, posterior in zip(rows, posteriors, strict=True):
            # A panel's table has no column for each model's estimates.
            found[row] = _diagnosis(requests[row], posterior, with_estimates=False)
    return [found[row] for row in range(len(requests))]


has_batch(diagnose, _in_a_panel)


class _Request(NamedTuple):
    """A preprocessed series, with its table of models, the checked options and any warnings."""

    timeline: Timeline
    prepared: Preprocessed
    models: list[Model]
    alpha: float
    seed: int
    settings: dict[str, Any]
    codes: list[str]

    @classmethod
    def of(
        cls,
        x: SeriesLike,
        alpha: float,
        rng: Seed,
        period: Period,
        tests: bool,
        scale: ScaleName,
        outliers: str,
        of: str,
    ) -> _Request:
        alpha = options.number("alpha", alpha, 0.001, 0.2)
        seed, periods = whole_seed(options.seed(rng)), checked_periods(period)
        tests, treatment = options.flag("tests", tests), checked_treatment(scale, outliers)
        if (of := options.choice("of", of, ("level", "volatility"))) == "volatility":
            timeline = read_returns(x)
            prepared, models = _volatility(timeline, periods, treatment["scale"]), VOLATILITY_MODELS
        else:
            timeline = read(x)[0]
            models = models_for(prepared := preprocess(timeline, periods, **treatment))
        prepared.require_noise()
        codes = code_warnings(np.delete(timeline.series.to_numpy(), prepared.set_aside))
        for text in codes:
            warn(text)
        settings = {"period": periods or None, "tests": tests, **treatment, "of": of}
        return cls(timeline, prepared, models, alpha, seed, settings, codes)


def _diagnosis(request: _Request, posterior: Posterior, with_estimates: bool = True) -> Diagnosis:
    timeline, prepared, models, alpha, seed, settings, codes = request
    series, adjusted, nobs = timeline.series, prepared.adjusted, posterior.data.observed.size
    of_volatility = settings["of"] == "volatility"
    best, shifts = posterior.most_probable.best, posterior.with_breaks
    checks = run_tests(adjusted.to_numpy(), alpha, seed) if settings["tests"] else Diagnostics()
    pvalues = {**checks.basic_pvalues, RESIDUALS: best.residual_pvalue}
    decision = decide(model_probabilities(posterior), pvalues, nobs, alpha)

    estimate = estimate_d(posterior, decision, nobs)
    reversion = mean_reversion(posterior, decision)
    fitted = (FittedVolatility if of_volatility else Fitted).of(best, prepared)
    if of_volatility:
        advice = summary.volatility_advice(decision)
    else:
        advice = summary.advice(decision, volatility_clusters(fitted.values[~prepared.excluded]))

    def labels(counts: tuple[int, ...]) -> tuple[Any, ...]:
        """Return the label of the last observed value before each change."""
        rows = posterior.data.observed[np.array(counts, dtype=int) - 1]
        return tuple(series.index[rows].tolist()) if counts else ()

    return Diagnosis(
        verdict=decision.verdict,
        explanation=summary.explanation(decision, posterior, fitted, reversion),
        advice=advice,
        disagreement=disagreement(decision, checks.joint_pvalues, alpha),
        estimate=estimate,
        results=checks.results,
        joint_pvalues=checks.joint_pvalues,
        d_by_bandwidth=checks.d_by_bandwidth,
        bic_differences=checks.bic_differences,
        alpha=alpha,
        seed=seed,
        notes=(
            *timeline.notes,
            *notes.verdict_notes(prepared, posterior.data.bands.cutoff, of_volatility),
            *notes.faintness_notes(prepared, decision.verdict),
            *codes,
            *estimate.notes,
            *checks.notes,
        ),
        series=series,
        probabilities=decision.probabilities,
        plausible=decision.plausible,
        mean_reversion=reversion,
        models=_models(models, posterior, decision, prepared.unit, with_estimates),
        periods=prepared.periods,
        breaks=labels(shifts.best.changes if shifts else ()),
        slope_breaks=labels(best.changes * best.variant.mean.has_slope_breaks),
        cycle_period=best.cycle_period,
        outliers=prepared.outlier_labels,
        robustness=summary.robustness(decision),
        other_priors={name: share for name, (share, _) in decision.other_priors.items()},
        settings=settings,
        of=settings["of"],
        half_life=half_life(best),
        adjusted=adjusted.copy(),  # It may share its values with the series.
        scale=prepared.scale.name,
        level=pd.Series(fitted.level, series.index, copy=False),
        seasonally_adjusted=pd.Series(fitted.values, series.index, name=series.name, copy=True),
        residuals=pd.Series(fitted.residuals, series.index, copy=False),
    )


def _volatility(returns: Timeline, periods: Periods, scale: str) -> Preprocessed:
    sizes = absolute_returns(returns)
    proxy = proxy_scale(sizes.series) if scale in ("auto", LOG) else scale
    return preprocess(sizes, periods, scale=proxy, outliers="keep")


def _models(
    table: list[Model], posterior: Posterior, decision: Decision, unit: float, with_estimates: bool
) -> dict[str, dict[str, Any]]:
    """Describe every model of the table. One that was dropped before fitting has no estimates."""
    fits = {each.model: each.best for each in posterior.models}
    weight = sum(model.weight for model in table)
    return {
        model.name: {
            "verdict": model.verdict,
            "prior": round(model.weight / weight, 6),
            "probability": decision.model_probabilities.get(model, 0.0),
            "estimates": fit.estimates(unit) if fit and with_estimates else {},
            "shifts_after": fit.dates if fit and not fit.variant.mean.has_slope_breaks else (),
        }
        for model, fit in (fits | {m: None for m in table if m not in fits}).items()
    }
