"""Means, trends and regressors, with intervals that allow for long memory."""

from __future__ import annotations

from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from pylmtest.analyses.comparing import with_wave_and_gaps
from pylmtest.analyses.fitting import checked_order, fit_notes, preprocessing_notes
from pylmtest.analyses.regression_breaks import (
    LEVEL,
    SLOPE,
    BreakDates,
    found_dates,
    given_dates,
    likeliest_dates,
    term_name,
    with_breaks,
)
from pylmtest.analyses.results.regression import Regression
from pylmtest.analyses.sandwiches import MAC_RANGE, LeastSquares
from pylmtest.analyses.units import place
from pylmtest.bayes import engine, predictive
from pylmtest.bayes.declaration import restricted
from pylmtest.bayes.interval_priors import FOR_INTERVALS
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.display import format_percent, in_words
from pylmtest.core.errors import NoNoiseError, OptionError
from pylmtest.core.method import Declaration
from pylmtest.core.options import TRENDS, Options, Trend
from pylmtest.core.references import (
    CLOSED,
    VIA_ESTIMATE,
    Comparison,
    NamedNumbers,
    Run,
    Tolerance,
    grid,
)
from pylmtest.core.regressors import TERMS, Regressors
from pylmtest.core.series import SeriesLike, takes_labels
from pylmtest.core.time.dates import plain_label
from pylmtest.core.time.future import rows_per_year
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.preprocess.heteroskedasticity import standardised
from pylmtest.preprocess.options import Period, checked_periods
from pylmtest.preprocess.pipeline import preprocess
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.timeline import read

# If d is 1/2 or more with the first probability, the constant gets a note; with the second, it gets
# no interval.
_DOUBTFUL, _HOPELESS = 0.2, 0.9
_NEGLIGIBLE = 0.002  # A side of 1/2 with less probability moves no 95% limit.
_FEWEST_DRAWS = 4
_STRONGLY_SKEWED = 2.0  # The skewness of an exponential distribution.
_NOTABLE = 1.2  # A variance ratio that widens an interval by a tenth.


@takes_labels
def regress(
    y: SeriesLike,
    exog: Regressors = None,
    *,
    trend: Trend = "c",
    period: Period = "auto",
    method: Literal["averaged", "mac"] = "averaged",
    d: float | None = None,
    order: Literal["auto"] | tuple[int, int] = "auto",
    level_breaks: Any = None,
    slope_breaks: Any = None,
) -> Regression:
    """Estimate a mean, a trend or the effects of regressors, allowing for long memory.

    The intervals allow for not knowing d. If d is probably 1/2 or more the series has no mean, and
    the interval of "const" is infinite; a trend and regressors can be estimated up to d = 3/2.

    Parameters
    ----------
    y : array_like
        The series, of at least 32 values. Up to 30% of it may be missing.
    exog : array_like or dict, optional
        Regressors, with a row for each value. If it and ``y`` are pandas objects, they must have
        the same labels. A row in which one is missing counts as a gap.
    trend : {"c", "ct", "n"}
        A constant, a constant and a line, or neither. The line's time starts at 1, and follows
        the dates if they are uneven.
    period : "auto", None, float or sequence of float
        The seasonal periods to fit, in observations. With "auto" they are found as in `diagnose`,
        and one that is collinear with the regressors is left out.
    method : {"averaged", "mac"}
        Generalised least squares, averaged over ARFIMA models of the noise by their probability;
        or least squares with Robinson's variance, which takes its estimate of d as known.
    d : float, optional
        A known d of the noise, from -0.49 to 1.49; for "mac", to 0.49.
    order : "auto" or pair of int
        The numbers (p, q) of AR and MA terms for "averaged". With "auto", several are averaged.
    level_breaks : "auto", label or sequence of labels, optional
        The dates at which the level shifts. A date is the label of the last value of the old
        regime, and adds a coefficient for the change. With "auto" the dates are found, if there
        probably are any.
    slope_breaks : "auto", label or sequence of labels, optional
        The dates at which the trend changes its slope, given in the same way. They imply a line.

    Returns
    -------
    Regression

    See Also
    --------
    forecast, diagnose, arfima_mle

    Notes
    -----
    The model is a linear regression with ARFIMA errors:

        y_t = const + trend t + b'x_t + seasons_t + u_t
        phi(L) (1 - L)^d u_t = theta(L) e_t

    The default method is Bayesian model averaging over d and the ARMA terms, with flat priors on
    the coefficients. The errors may also include white measurement noise, and a variance that
    follows the regressors. Each coefficient's posterior distribution is a mixture of Student
    distributions. Its p-value, for the null hypothesis that it is 0, is twice the smaller posterior
    tail. With "mac" the coefficients are taken to be normal, as they are in the limit.

    References
    ----------
    .. [1] Robinson, P. M. (2005). Robust covariance matrix estimation: HAC estimates with long
       memory/antipersistence correction. Econometric Theory 21, 171-180.
       doi:10.1017/S0266466605050115
    .. [2] Newey, W. K. and West, K. D. (1987). A simple, positive semi-definite, heteroskedasticity
       and autocorrelation consistent covariance matrix. Econometrica 55, 703-708.
       doi:10.2307/1913610
    .. [3] Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.
       doi:10.1093/biomet/68.1.165
    .. [4] Newey, W. K. and West, K. D. (1994). Automatic lag selection in covariance matrix
       estimation. Review of Economic Studies 61, 631-653. doi:10.2307/2297912

    Examples
    --------
    >>> import pylmtest as lm
    >>> fit = lm.regress(lm.datasets.load("nile"), trend="ct")
    >>> round(fit.coefficients["trend"], 2), fit.pvalues["trend"] < 0.05
    (0.07, False)
    """
    trend, periods = options.choice("trend", trend, TRENDS), checked_periods(period)
    method, pair = options.choice("method", method, ("averaged", "mac")), checked_order(order)
    d = None if d is None else options.number("d", d, -0.49, 0.49 if method == "mac" else 1.49)
    dated = {LEVEL: level_breaks, SLOPE: slope_breaks}
    if slope_breaks is not None and np.size(slope_breaks):
        trend = "ct"
    if trend == "n" and exog is None:
        raise OptionError("With trend='n' and no exog, there is nothing to estimate.")
    if method == "mac" and pair is not None:
        raise OptionError("method='mac' has no ARMA terms, so it takes no order.")
    timeline, table = read(y, exog)
    series = timeline.series

    def prepare(breaks: dict[str, BreakDates]) -> Preprocessed:
        terms = with_breaks(table, timeline, breaks)
        with_seasons = partial(
            preprocess, timeline, trend=trend, exog=terms, scale="raw", outliers="keep"
        )
        try:
            (prepared := with_seasons(periods, reweight=False)).require_noise()
        except NoNoiseError:  # An exact cycle still has a mean and a trend, if taken for noise.
            prepared = with_seasons(() if periods == "auto" else periods, reweight=False)
        return prepared

    breaks = {kind: given_dates(series, kind, dates) for kind, dates in dated.items()}
    sought = [kind for kind, dates in dated.items() if options.match(dates, ["auto"])]
    prepared = prepare(breaks := found_dates(prepare, breaks, sought))
    names, slopes = prepared.design.names, breaks[SLOPE]
    labels = {k: tuple(series.index[np.array(b.rows, int) - 1].tolist()) for k, b in breaks.items()}
    # The slope of each later regime is the trend plus the changes so far. These come last.
    changes = np.eye(len(names))[[names.index(term_name(series, SLOPE, k)) for k in slopes.rows]]
    contrasts = np.vstack([np.eye(len(names)), np.eye(1, len(names), 1) + changes.cumsum(axis=0)])
    plain, has_exog = LeastSquares.of(prepared, contrasts), len(names) > len(TERMS[trend])
    if method == "mac":
        found = _by_mac(plain, d, has_exog)
    else:
        found = _averaged(prepared, d, pair, contrasts)
    notes = [*timeline.notes, *preprocessing_notes(prepared), *found["notes"]]
    if series.min() > 0 and _skewness(prepared.residuals[~prepared.excluded]) > _STRONGLY_SKEWED:
        notes.append(
            "The series is positive and strongly skewed. A regression of its logarithm would "
            "depend less on the largest values, and would measure changes in relative terms."
        )
    if any(breaks[kind].rows for kind in sought):
        notes.append("The dates were chosen to fit, and the intervals take them as known.")
    if trend == "ct" and slope_breaks is None and (method, d, pair) == ("averaged", None, None):
        slopes = _untold_change(prepared, notes)
    centres, fitted = _fitted(prepared, found["laws"])
    return Regression(
        **{**found, "notes": tuple(notes)},
        coefficients=centres,
        ordinary=_by_name(names, plain.ordinary()),
        newey_west=_by_name(names, plain.newey_west()),
        level_breaks=labels[LEVEL],
        slope_breaks=labels[SLOPE],
        probability_level_break=breaks[LEVEL].probability,
        probability_slope_break=slopes.probability,
        periods=prepared.periods,
        per_year=rows_per_year(prepared.series.index),
        fitted=fitted,
        parameters={
            "trend": trend,
            "period": periods or None,
            "method": method,
            "d": d,
            "order": pair or "auto",
            **{
                f"{kind}_breaks": "auto" if kind in sought else tuple(map(plain_label, own)) or None
                for kind, own in labels.items()
            },
        },
        series=prepared.series,
        regressors={} if exog is None else {"exog": table},
    )


def _skewness(values: Floats) -> float:
    return float(np.mean(((values - values.mean()) / values.std()) ** 3))


def _untold_change(prepared: Preprocessed, notes: list[str]) -> BreakDates:
    """Check a linear trend for a change of slope that the caller did not ask about."""
    try:
        best = likeliest_dates(prepared, SLOPE)
    except NoNoiseError:
        return BreakDates()
    if (best.probability or 0) > 0.5:
        dates = in_words([place(prepared.series, count - 1) for count in best.rows])
        notes.append(f'The slope may change after {dates}. To fit that, give slope_breaks="auto".')
    return best


def _later_slopes(names: tuple[str, ...], mixture: Mixture) -> tuple[Mixture, ...]:
    return tuple(map(mixture.column, range(len(names), mixture.centres.shape[1])))


def _correlations(covariance: Floats, count: int) -> Floats:
    scales = np.sqrt(covariance.diagonal()[:count]) + 1e-150
    return np.asarray(covariance[:count, :count] / scales / scales[:, None])


def _by_name(names: tuple[str, ...], mixture: Mixture) -> dict[str, Mixture]:
    return {name: mixture.column(j) for j, name in enumerate(names)}


def _by_mac(plain: LeastSquares, known: float | None, has_exog: bool) -> dict[str, Any]:
    (mixture, d), names = plain.mac(known, has_exog), plain.prepared.design.names
    beyond = (
        "d is at 0.49, the most that MAC allows for, so its intervals may be far too narrow. "
        'Use method="averaged".'
    )
    return {
        "laws": _by_name(names, mixture),
        "later_slopes": _later_slopes(names, mixture),
        "correlations": _correlations(plain.influences @ plain.influences.T, len(names)),
        "d": d,
        "notes": [beyond] * (known is None and d >= MAC_RANGE[1]),
    }


def _averaged(
    prepared: Preprocessed, d: float | None, order: tuple[int, int] | None, contrasts: Floats
) -> dict[str, Any]:
    models = restricted(FOR_INTERVALS, d, order, constant_level=True)
    is_known = d is not None and order is not None
    regressors = sum(name not in TERMS["ct"] for name in prepared.design.names)
    weighted = standardised(prepared, regressors) if regressors and not is_known else None
    prepared = weighted or prepared
    found = engine.posterior(prepared.coefficients, models, cut_off=False)
    names, share = prepared.design.names, found.memory.probability_from(0.5)
    count, notes = predictive.affordable(prepared), fit_notes(found)
    # d below and above 1/2 are sampled separately, since a mean exists only below.
    below, above = (
        found.draws(size, side) if mass > _NEGLIGIBLE else []
        for size, side, mass in (
            (count, lambda values: values < 0.5, 1 - share),
            (max(round(count * share**0.5), _FEWEST_DRAWS), lambda values: values >= 0.5, share),
        )
    )
    mixture = predictive.mixture(prepared, below + above, lambda gls: gls.coefficients(contrasts))
    typical = predictive.Gls(prepared, found.typical(below or above))
    if weighted:
        notes.append("The noise's variance follows the regressors, so the values were weighted.")
    if not is_known:
        mixture = mixture._replace(
            scales=mixture.scales * (ratios := typical.variance_ratios(contrasts)) ** 0.5
        )
        if uneven := [name for name, ratio in zip(names, ratios, strict=False) if ratio > _NOTABLE]:
            notes.append(f"A changing variance widens the interval of {in_words(uneven)}.")
    weights = mixture.weights * np.repeat([1 - share, share], [len(below), len(above)])
    laws = _by_name(names, whole := mixture._replace(weights=weights / weights.sum()))
    chance = f"d is 1/2 or more with a probability of {format_percent(share)}" if d is None else ""
    if names[0] == "const" and share > _HOPELESS:
        del laws["const"]
        notes.append(
            f"{chance or 'd is 1/2 or more'}. Such a series has no mean, so const only describes "
            "this sample, and has no interval. A trend or a regressor can still be estimated."
        )
    elif names[0] == "const":
        laws["const"] = Mixture(*(part[: len(below)] for part in mixture)).column(0)
        if share > _DOUBTFUL:
            notes.append(
                f"{chance}. The series would then have no mean, so const's interval assumes that d "
                "is lower. Any other interval allows for both."
            )
    return {
        "laws": laws,
        "later_slopes": _later_slopes(names, whole),
        "correlations": _correlations(typical.covariance(contrasts), len(names)),
        "d": found.memory.mean,
        "d_interval": found.memory.interval,
        "probability_nonstationary": share,
        "notes": notes,
    }


def _fitted(
    prepared: Preprocessed, laws: dict[str, Mixture]
) -> tuple[dict[str, float], pd.Series[float]]:
    """Return the coefficients and the fit. A level with no interval goes through the mean."""
    names, restore = prepared.design.names, prepared.design.restore
    plain = prepared.restored(np.zeros(len(names)))
    given = [laws[name].mean.item() if name in laws else 0.0 for name in names]
    change = np.linalg.solve(restore, (given - plain) / prepared.unit)
    if names[0] not in laws:
        change[0] = 0
    values = prepared.centre + prepared.unit * (prepared.start + change) @ prepared.seasonal_columns
    fitted = pd.Series(values, prepared.series.index).mask(prepared.missing)
    return dict(zip(names, prepared.restored(change).tolist(), strict=True)), fitted


def _numbers(run: Run, x: Floats, given: Options) -> NamedNumbers:
    found = run(*with_wave_and_gaps(x, {**given, "period": None}))
    laws = {"": found["laws"], "ordinary_": found["ordinary"], "newey_west_": found["newey_west"]}
    return {
        "d": found["d"],
        "slope_stderr": found["laws"]["trend"].stderr if "trend" in found["laws"] else None,
        **{f"{k}coefficients": [each.mean for each in v.values()] for k, v in laws.items()},
        **{f"{k}stderrs": [each.stderr for each in v.values()] for k, v in laws.items()},
    }


_AVERAGED_D = Tolerance(0.02, "our likelihood for d is Whittle's, and R's is exact")
_AVERAGED_WIDTH = Tolerance(
    0.1,
    "as for d, and we fit 48 of the models; compared as a logarithm of the ratio",
    lambda widths: np.asarray(np.log(widths)),
    relative=False,
)
_GLS = Tolerance(2e-5, "gaps are filled by an iteration, which stops at about 1e-6")
METHOD = Declaration(
    regress,
    against_r=[
        Comparison(
            "pkg_sandwich_newey_west",
            CLOSED.on("ordinary_coefficients ordinary_stderrs newey_west_stderrs"),
            grid(trend=["ct", "c"], wave=[False, True], method=["mac"]),
            "sandwich::NeweyWest, and lm",
            ours=_numbers,
        ),
        Comparison(
            "ref_regress_mac",
            VIA_ESTIMATE.on("d coefficients stderrs"),
            [
                *grid(trend=["ct", "c"], wave=[False, True], method=["mac"]),
                {"method": "mac", "d": 0.3},
            ],
            ours=_numbers,
            longest=2100,
            reach=2100,
        ),
        Comparison(
            "ref_regress_gls",
            _GLS.on("coefficients stderrs"),
            grid(d=[0.3, -0.2, 0.9], gaps=[False, True], order=[(0, 0)], trend=["ct"], wave=[True]),
            "plain R, at a known d",
            ours=_numbers,
            longest=740,
            reach=1500,
        ),
        Comparison(
            "ref_regress_averaged",
            {"slope_stderr": _AVERAGED_WIDTH, "d": _AVERAGED_D},
            grid(order=[(0, 0)], trend=["ct"]),
            "plain R, averaged on a grid",
            ours=_numbers,
            shortest=200,
            longest=670,
            reach=700,
            stationary_only=True,
        ),
    ],
)
