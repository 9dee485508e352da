"""The verdict's steps, in order."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.analyses.verdict import summary
from pylmtest.analyses.verdict.decision import RESIDUALS, decide
from pylmtest.analyses.verdict.diagnostics import Checks, check
from pylmtest.analyses.verdict.memory import estimate_d
from pylmtest.bayes.posterior import weigh
from pylmtest.bootstrap.draws import whole_seed
from pylmtest.core import options
from pylmtest.core.codes import code_warnings
from pylmtest.core.errors import warn
from pylmtest.core.options import Seed
from pylmtest.core.series import SeriesLike, as_sample, takes_labels
from pylmtest.preprocess.pipeline import SHORTEST, Period, checked_periods, prepare
from pylmtest.preprocess.timeline import lay_out


@takes_labels
def diagnose(
    x: SeriesLike,
    alpha: float = 0.05,
    rng: Seed = 0,
    *,
    period: Period = "auto",
    tests: bool = True,
) -> Diagnosis:
    """Say whether a series has short or long memory, is nonstationary, or has breaks in disguise.

    Seasons, gaps, extreme values and a changing variance are allowed for. Named models are then
    given probabilities, and the tests of all four questions check the leading one.
    docs/verdict-rates.md has the measured error rates.

    Parameters
    ----------
    x : array_like
        The series, of at least 32 values. Up to 30% of it may be missing.
    alpha : float
        The level of the tests and of the interval for d, from 0.001 to 0.2. The smaller it is,
        the larger the lead that a verdict needs.
    rng : int or numpy.random.Generator
        The seed of the bootstrap. With the default, the same data give the same verdict.
    period : "auto", None, float or sequence of float
        The seasonal periods, in observations. With "auto" they are found from the dates and the
        spectrum; with None, no season is removed.
    tests : bool
        Whether to run the tests. They take most of the time, and can only lower the confidence.

    Returns
    -------
    Diagnosis

    See Also
    --------
    read_series, two_step_whittle, qu_test

    References
    ----------
    .. [1] Westfall, P. H. and Young, S. S. (1993). Resampling-Based Multiple Testing. New York:
       Wiley.
    .. [2] Chang, I., Tiao, G. C. and Chen, C. (1988). Estimation of time series parameters in the
       presence of outliers. Technometrics 30, 193-204.
    .. [3] Sellke, T., Bayarri, M. J. and Berger, J. O. (2001). Calibration of p values for testing
       precise null hypotheses. The American Statistician 55, 62-71.
    .. [4] Cornuet, J.-M., Marin, J.-M., Mira, A. and Robert, C. P. (2012). Adaptive multiple
       importance sampling. Scandinavian Journal of Statistics 39, 798-812.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.diagnose(lm.datasets.load("nile")).verdict
    'long memory'
    >>> found = lm.diagnose(lm.datasets.load("nile_flow"))
    >>> found.verdict, found.breaks
    ('spurious long memory', (1898,))
    """
    alpha = options.number("alpha", alpha, 0.001, 0.2)
    seed, periods = whole_seed(options.seed(rng)), checked_periods(period)
    tests = options.flag("tests", tests)
    sample = as_sample(x, SHORTEST, gaps=True)
    timeline = lay_out(sample.as_series())

    prepared = prepare(timeline, periods)
    series, adjusted = prepared.series, prepared.adjusted
    codes = code_warnings(np.delete(series.to_numpy(), prepared.extremes))
    for text in codes:
        warn(text)
    weighing = weigh(prepared.cosines, prepared.unit)
    checks = check(adjusted.to_numpy(), alpha, seed) if tests else Checks()
    pvalues = {**checks.basic_pvalues, RESIDUALS: weighing.residual_pvalue}
    decision = decide(weighing.explanations, pvalues, int(series.count()), alpha)

    estimate = estimate_d(weighing, decision, int(series.count()), prepared.cosines.worth)
    dates = np.array(() if decision.dated is None else decision.dated.dates, dtype=int)
    return Diagnosis(
        verdict=decision.verdict,
        explanation=summary.explanation(decision, prepared),
        advice=summary.advice(decision),
        estimate=estimate,
        results=checks.results,
        joint_pvalues=checks.joint_pvalues,
        d_by_bandwidth=checks.d_by_bandwidth,
        bic_differences=checks.bic_differences,
        alpha=alpha,
        seed=seed,
        notes=(
            *sample.notes,
            *timeline.notes,
            *summary.preparation_notes(prepared, weighing.reach),
            *summary.faintness_notes(prepared, decision.verdict),
            *codes,
            *estimate.notes,
            *checks.notes,
        ),
        series=series,
        probabilities=decision.probabilities,
        models={
            e.name: {
                "verdict": e.verdict,
                "prior": e.prior,
                "probability": decision.model_probabilities[e.name],
                "estimates": e.estimates,
                "shifts_after": e.dates,
            }
            for e in weighing.explanations
        },
        periods=prepared.periods,
        breaks=tuple(series.index[dates - 1].tolist()),
        robustness=summary.robustness(decision),
        other_priors={name: share for name, (share, _) in decision.other_priors.items()},
        settings={"period": periods or None, "tests": tests},
        adjusted=adjusted,
        level=pd.Series(weighing.level + (adjusted / len(series)).sum(), series.index),
    )
