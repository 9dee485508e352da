"""Forecasts: the predictive distribution, averaged over the models of `diagnose`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from pylmtest.analyses.comparing import with_wave_and_gaps
from pylmtest.analyses.fitting import checked_order, fit_notes, preprocessing_notes
from pylmtest.analyses.future_regressors import future_regressors
from pylmtest.analyses.prediction import Prediction, rival_scales, weighted
from pylmtest.analyses.results.forecast import Forecast
from pylmtest.bayes import engine, predictive
from pylmtest.bayes.declaration import restricted
from pylmtest.bayes.forecast_priors import for_forecasts
from pylmtest.bayes.posterior import Memory
from pylmtest.bayes.scale_mixture import ScaleMixture
from pylmtest.bayes.volatility_models import models_for
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.display import format_percent, in_words
from pylmtest.core.errors import NoNoiseError, OptionError
from pylmtest.core.method import Declaration
from pylmtest.core.options import TRENDS, Options
from pylmtest.core.references import Comparison, NamedNumbers, Run, Tolerance, grid
from pylmtest.core.regressors import Regressors
from pylmtest.core.series import SeriesLike, takes_labels
from pylmtest.preprocess.options import Period, Periods, checked_periods, checked_treatment
from pylmtest.preprocess.pipeline import preprocess
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import NORMAL_SCORES, RAW
from pylmtest.preprocess.timeline import SHORTEST, read

LONGEST_HORIZON = 2000  # The work grows with its square.
_SHORTEST = 12
_CLEAR_DRIFT = 4  # Standard errors of the mean step, were the steps independent.


@takes_labels
def forecast(
    x: SeriesLike,
    horizon: int,
    *,
    level: float | Sequence[float] = 0.95,
    order: Literal["auto"] | tuple[int, int] = "auto",
    d: float | None = None,
    trend: Literal["auto", "c", "ct", "n"] = "auto",
    period: Period = "auto",
    exog: Regressors = None,
    future_exog: Regressors = None,
    scale: Literal["auto", "raw", "log", "sqrt"] = "auto",
    outliers: Literal["auto", "keep"] = "auto",
) -> Forecast:
    """Forecast a series, with its seasons, regressors and gaps, by Bayesian model averaging.

    The forecasts of the models of `diagnose` are averaged by their posterior probability. So they
    carry on from the last regime, and carry on a drift, as far as the data support those. The
    intervals allow for not knowing the model or its parameters, and follow the present variance. A
    positive series gets positive forecasts and limits.

    Parameters
    ----------
    x : array_like
        The series, of at least 12 values. Up to 30% of it may be missing.
    horizon : int
        How many steps past the last value to forecast, up to 2,000.
    level : float or sequence of float
        The probability of each interval. Several give a fan, whose widest is ``lower`` and
        ``upper``.
    order : "auto" or pair of int
        The numbers (p, q) of AR and MA terms. With "auto", several are averaged.
    d : float, optional
        A known d, from -0.49 to 1.5.
    trend : {"auto", "c", "ct", "n"}
        With "auto", the models' probabilities decide between a constant, a line, shifts and a
        smooth level. The others fix it: a constant, a constant and a line, or neither.
    period : "auto", None, float or sequence of float
        The seasonal periods to fit, in observations. With "auto" they are found as in `diagnose`.
    exog : array_like or dict, optional
        Regressors, as in `regress`.
    future_exog : array_like or dict, optional
        Their values at each step of the horizon, which are taken as known. Columns are matched by
        name and rows by label, where they have those, and otherwise by position.
    scale : {"auto", "raw", "log", "sqrt"}
        The scale on which the series is modelled. With "auto", it is the one that `diagnose`
        chooses, and a positive series is averaged over its raw values and logarithms. It is "raw"
        if ``d``, ``order``, ``trend`` or ``exog`` is given, since those describe the raw values.
    outliers : {"auto", "keep"}
        With "auto", an isolated value that even heavy tails cannot explain is treated as missing.
        With "keep", every value is used.

    Returns
    -------
    Forecast

    See Also
    --------
    regress, diagnose, arfima_mle

    Notes
    -----
    The predictive distribution averages over the models M of `diagnose` and their parameters a:

        p(future | x) = sum_M P(M | x) integral p(future | x, a, M) p(a | x, M) da

    Given M and a, it is a Student distribution about the best linear unbiased predictor, which is
    computed exactly. A GARCH model of the innovations then sets their future variance, and their
    seasonal correlation lets a pattern drift. The forecast is the mixture's mean, or its median if
    the series was transformed, and the interval is its central part. No hypothesis
    is tested, and no limit distribution is used.

    References
    ----------
    .. [1] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.
       doi:10.1093/biomet/68.1.165
    .. [2] Goldberger, A. S. (1962). Best linear unbiased prediction in the generalized linear
       regression model. Journal of the American Statistical Association 57, 369-375.
       doi:10.1080/01621459.1962.10480665

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.forecast(lm.datasets.load("nile"), 2).to_frame().round()
            mean   lower   upper
    year
    1285  1132.0  1003.0  1269.0
    1286  1143.0  1000.0  1295.0
    """
    horizon = options.integer("horizon", horizon, 1, LONGEST_HORIZON)
    levels, pair = _checked_levels(level), checked_order(order)
    d = None if d is None else options.number("d", d, -0.49, 1.5)
    trend, periods = options.choice("trend", trend, ("auto", *TRENDS)), checked_periods(period)
    treatment = used = checked_treatment(scale, outliers)
    if treatment["scale"] == NORMAL_SCORES:
        raise OptionError(
            "Normal scores cannot be turned back into values beyond the data's range, so a "
            "forecast needs scale 'auto', 'raw', 'log' or 'sqrt'."
        )
    if treatment["scale"] == "auto" and (
        trend != "auto" or {d, pair} != {None} or exog is not None
    ):
        used = {**treatment, "scale": RAW}
    timeline, table = read(x, exog, _SHORTEST)
    ahead, future = future_regressors(timeline.series, horizon, exog, [*table.columns], future_exog)
    timeline = timeline.until(ahead)

    is_known = d is not None or pair is not None

    def predict(scale: str, trend: str = trend, periods: Periods = periods) -> Prediction:
        prepared = preprocess(
            timeline,
            periods,
            trend="c" if trend == "auto" else trend,
            exog=table,
            future=future,
            scale=scale,
            outliers=treatment["outliers"],
        )
        models = models_for(prepared) if is_known else for_forecasts(models_for(prepared))
        models = [*restricted(models, d, pair, constant_level=trend != "auto")]
        # A forecast needs the short-run dynamics too, so no cut-off frequency is applied.
        found = engine.posterior(prepared.coefficients, models, cut_off=False)
        calendar = timeline.periods if periods == "auto" else ()
        return Prediction.of(calendar or (), prepared, found, is_known)

    try:
        predictions = [predict(used["scale"])]
    except NoNoiseError:  # An exact line, step or cycle can still be forecast, as if it were noise.
        fixed = "c" if trend == "auto" else trend
        predictions = [predict(used["scale"], fixed, () if periods == "auto" else periods)]
    else:
        for name in rival_scales(predictions[0].prepared) if used["scale"] == "auto" else ():
            with suppress(NoNoiseError):
                predictions.append(predict(name))
    first = predictions[0]
    prepared, found = first.prepared, first.posterior
    is_bounded = treatment["scale"] != RAW and not is_known
    least = float(prepared.series.to_numpy()[~prepared.excluded].min()) if is_bounded else -np.inf
    distribution = ScaleMixture(weighted(predictions), least)
    notes = [*timeline.notes, *preprocessing_notes(prepared), *_scale_notes(distribution)]
    notes += [*ahead.notes, *fit_notes(found)]
    if trend in ("c", "n") and found.memory.probability_from(0.5) > 0.5 and _drifts(prepared):
        notes.append('The series has drifted one way; give trend="ct" to carry that on.')
    if horizon > len(timeline.series) / 2:
        notes.append(
            "The horizon is over half as long as the series, which says little so far out."
        )
    if prepared.series.count() < SHORTEST:
        notes.append(f"With fewer than {SHORTEST} values, the priors decide much of the forecast.")
    return Forecast(
        mean=pd.Series(distribution.centre, ahead.labels, name="mean"),
        law=first.distribution,
        distribution=distribution,
        transformation=prepared.scale,
        outliers=prepared.outlier_labels,
        one_step_errors=partial(predictive.one_step_errors, prepared, first.draws),
        d=found.memory.mean,
        d_interval=found.memory.interval,
        order=found.most_probable.best.order,
        model=found.most_probable.model.name,
        model_probability=found.most_probable.probability,
        model_d=Memory.given(found.most_probable.fits).median,
        periods=prepared.periods,
        parameters={
            "horizon": horizon,
            "level": levels if levels[1:] else levels[0],
            "order": pair or "auto",
            "d": d,
            "trend": trend,
            "period": periods or None,
            **treatment,
        },
        notes=tuple(notes),
        series=prepared.series,
        regressors={}
        if exog is None
        else {"exog": table, "future_exog": pd.DataFrame(future, ahead.labels, table.columns)},
    )


def _checked_levels(level: Any) -> tuple[float, ...]:
    given = [*level] if np.ndim(level) == 1 and len(level) else [level]
    return tuple(sorted({options.probability("level", each) for each in given}))


def _scale_notes(distribution: ScaleMixture) -> list[str]:
    if distribution.is_raw:
        return []
    if len(distribution.parts) == 1:
        return ["The forecasts are medians, in the series' own units."]
    shares = [f"{part.scale.name} ({format_percent(part.weight)})" for part in distribution.parts]
    return [f"The forecasts are medians, averaged over the scales {in_words(shares)}."]


def _drifts(prepared: Preprocessed) -> bool:
    steps = np.diff(prepared.residuals[~prepared.excluded])
    return bool(abs(steps.sum()) > _CLEAR_DRIFT * steps.std() * steps.size**0.5)


def _numbers(run: Run, x: Floats, given: Options) -> NamedNumbers:
    x, chosen = with_wave_and_gaps(x, given, int(given["horizon"]))  # type: ignore[call-overload]
    mixture = run(x, {**chosen, "period": None, "outliers": "keep"})["law"]
    return {"mean": mixture.mean, "stderr": mixture.stderr}


_KNOWN = grid(horizon=[12], order=[(0, 0)], d=[0.3, 1.2], trend=["c", "ct"], wave=[False, True])
METHOD = Declaration(
    forecast,
    against_r=[
        Comparison(
            "pkg_stats_arima",
            Tolerance(1e-5, "R starts its filter from a variance of 1e6, not infinity").on("mean"),
            grid(horizon=[12], order=[(0, 0)], d=[1, 0], trend=["ct"], wave=[True], gaps=[True]),
            "stats::arima",
            ours=_numbers,
            longest=1010,
        ),
        Comparison(
            "ref_forecast",
            Tolerance(
                2e-5, "gaps are filled by an iteration, and only recent ones add variance"
            ).on("mean stderr"),
            [*_KNOWN, {**_KNOWN[0], "gaps": True}],
            "plain R, at a known d",
            ours=_numbers,
            longest=740,
            reach=1500,
        ),
    ],
)
