"""Breaks in the mean: the number and dates of the level shifts in the verdict's posterior."""

from __future__ import annotations

import math
from functools import partial
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from pylmtest.analyses.break_counts import USUAL_TRIM, Counts, counts_at, searched_counts
from pylmtest.analyses.notes import treatment_notes
from pylmtest.analyses.results.breaks import Breaks
from pylmtest.analyses.units import cycle_lengths
from pylmtest.core import options
from pylmtest.core.arrays import NEGLIGIBLE, Floats
from pylmtest.core.codes import code_warnings
from pylmtest.core.errors import InputError, NoNoiseError, OptionError, warn
from pylmtest.core.method import Declaration, rescale
from pylmtest.core.references import CLOSED, EXACT, Comparison, grid
from pylmtest.core.series import SeriesLike, takes_labels
from pylmtest.kernels.breaks.segments import least_squares_dates
from pylmtest.preprocess.options import Period, checked_periods, checked_treatment
from pylmtest.preprocess.pipeline import preprocess
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import RAW, ScaleName
from pylmtest.preprocess.timeline import read

_MOST_BREAKS = 20  # The exact search is slow beyond this.
_MAX_COUNT = 5  # The usual choice of Bai and Perron (2003).


@takes_labels
def find_breaks(
    x: SeriesLike,
    count: int | Literal["auto"] = "auto",
    max_count: int | None = None,
    trim: float | None = None,
    *,
    period: Period = "auto",
    weigh: bool = True,
    scale: ScaleName = "auto",
    outliers: Literal["auto", "keep"] = "auto",
    shift: Literal["level", "trend", "both"] = "level",
) -> Breaks:
    """Date the breaks in a series' mean, and count them in a way that allows for long memory.

    By default the breaks are read from the posterior of `diagnose`, so they agree with any that it
    reports. Jumps in a series with a trend or a unit root are found too. With a ``count``,
    ``max_count`` or ``trim``, the dates are those of least squares, as from R's
    ``strucchange::breakpoints``.

    Parameters
    ----------
    x : array_like
        The series, of at least 32 values. Up to 30% of it may be missing.
    count : int or "auto"
        How many breaks to date.
    max_count : int, optional
        The most that "auto" tries, up to 20; fewer if ``trim`` leaves no room. For least-squares
        dates the default is 5.
    trim : float, optional
        The share of the series that each regime has at least, from 0.01 to 0.5. For least-squares
        dates the default is 0.15.
    period : "auto", None, float or sequence of float
        The seasons to allow for, as in `diagnose`.
    weigh : bool
        Whether to compute the models' posterior probabilities, which takes most of the time.
        Without it, ``count`` must be given, and there are only dates and means: no probabilities,
        intervals or d.
    scale : {"auto", "raw", "log", "sqrt", "normal-scores"}
        The scale on which the series is modelled. With "auto", it is the one on which the
        innovations are nearest to Gaussian. Least-squares dates are always those of the raw values.
    outliers : {"auto", "keep"}
        With "auto", an isolated value that even heavy tails cannot explain is treated as missing.
        With "keep", every value is used.
    shift : {"level", "trend", "both"}
        What may change at a break: the level, the slope of a trend, or either or both. Only "level"
        has least-squares dates.

    Returns
    -------
    Breaks

    See Also
    --------
    mean_break_test, diagnose

    Notes
    -----
    The model with k breaks has a mean for each regime, and ARFIMA errors:

        x_t = mu_j + u_t,   T_j < t <= T_(j+1),   j = 0, ..., k

    The probability of each k comes from Bayesian model averaging, against models with no break
    that include long memory, trends and unit roots, which BIC would take for breaks. The interval
    for a date holds those that a likelihood ratio test does not reject. Its limit distribution is
    (1 - exp(-x / 2))^2 (Hansen 2000).

    References
    ----------
    .. [1] Bai, J. and Perron, P. (2003). Computation and analysis of multiple structural change
       models. Journal of Applied Econometrics 18, 1-22. doi:10.1002/jae.659
    .. [2] Hansen, B. E. (2000). Sample splitting and threshold estimation. Econometrica 68,
       575-603. doi:10.1111/1468-0262.00124

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.find_breaks(lm.datasets.load("nile_flow")).dates
    (1898,)
    >>> lm.find_breaks(lm.datasets.load("nile"), count=2).break_after
    (460, 564)
    """
    count, periods = _checked_count(count), checked_periods(period)
    treatment = checked_treatment(scale, outliers)
    is_verdict = count == "auto" and max_count is None and trim is None
    shift = options.choice("shift", shift, ("level", "trend", "both"))
    if shift != "level" and not (is_verdict and weigh):
        raise OptionError(
            'count, max_count, trim and weigh=False are for shift="level". For other shifts, the '
            "posterior chooses the number and the dates."
        )
    if max_count is not None:
        max_count = options.integer("max_count", max_count, 1, _MOST_BREAKS)
    trim = None if trim is None else options.number("trim", trim, 0.01, 0.5)
    if not options.flag("weigh", weigh) and count == "auto":
        raise OptionError("With weigh=False, give count: only the posterior can choose it.")
    timeline = read(x)[0]
    observed = timeline.series.dropna()
    (values,), (exponent,) = rescale(observed.to_numpy()[None])
    n, shortest = values.size, math.floor(round((trim or USUAL_TRIM) * values.size, 9))
    most = _most_breaks(n, shortest, count, max_count or _MAX_COUNT)
    dates, squares = _least_squares(values, most, shortest)

    notes = [*timeline.notes]
    for text in code_warnings(observed.to_numpy()):
        warn(text)
        notes.append(text)
    done: dict[str, Any] = {}
    if not weigh:
        counts = Counts.known(dates, "not estimated")
    elif exact := [k for k, left in enumerate(squares) if left <= n * NEGLIGIBLE**2]:
        counts = Counts.known(dates, "steps with no noise", exact[0])
    else:
        prepare = partial(preprocess, timeline, periods, **treatment)
        (prepared := prepare()).require_noise()
        try:
            if is_verdict:
                prepared, counts = searched_counts(prepared, prepare, shift)
        except NoNoiseError:  # The search found exact steps, closer together than the usual trim.
            is_verdict = False
        if not is_verdict:
            if prepared.periods:  # No season may be dated.
                adjusted = prepared.scale.inverse(prepared.adjusted.to_numpy())[~prepared.missing]
                dates, squares = _least_squares(np.ldexp(adjusted, -exponent), most, shortest)
            counts = counts_at(prepared, dates, shortest)
        done = {
            "periods": prepared.periods,
            "scale": prepared.scale.name,
            "outliers": prepared.outlier_labels,
        }
        notes += _preprocessing_notes(prepared, is_verdict)
    chosen = counts.chosen if count == "auto" else count
    cuts = counts.dates[chosen]
    if is_verdict and chosen <= _MOST_BREAKS and (chosen > most or _shortest(cuts, n) < shortest):
        # The table of sums of squares must have room for these breaks.
        most = max(most, chosen)
        squares = _least_squares(values, most, max(min(shortest, _shortest(cuts, n)), 1))[1]
    if weigh:
        notes += _doubts(counts.probabilities, cuts, count, None if is_verdict else shortest, n)

    with np.errstate(over="ignore", divide="ignore"):
        rss = np.ldexp(squares, 2 * exponent)
        logs = np.log(2 * np.pi * np.array(squares) / n) + 2 * exponent * math.log(2)
    bic = n * (logs + 1) + 2 * np.arange(1, most + 2) * math.log(n)
    labels = observed.index
    return Breaks(
        dates=tuple(labels[np.array(cuts, dtype=int) - 1].tolist()),
        break_after=cuts,
        intervals=tuple(
            tuple(labels[[low - 1, high - 1]].tolist())
            for low, high in (counts.intervals(chosen) if weigh else ())
        ),
        means=tuple(math.ldexp(part.mean(), int(exponent)) for part in np.split(values, cuts)),
        slopes=tuple(math.ldexp(_slope(part), int(exponent)) for part in np.split(values, cuts))
        * counts.has_trend(chosen),
        probabilities=(*counts.probabilities, *[0.0] * (weigh * (most + 1 - len(counts.dates)))),
        explanation=counts.model(chosen),
        d=counts.d(chosen),
        **done,
        rss=_finite(rss),
        bic=_finite(bic),
        parameters={
            "count": count,
            "max_count": None if is_verdict else max_count or _MAX_COUNT,
            "trim": None if is_verdict else trim or USUAL_TRIM,
            "period": periods or None,
            "weigh": weigh,
            **treatment,
            "shift": shift,
        },
        notes=tuple(notes),
        series=timeline.series,
    )


def _slope(values: Floats) -> float:
    time = np.arange(values.size) - (values.size - 1) / 2
    return float(time @ values / (time @ time or 1))


def _finite(values: Floats) -> tuple[float | None, ...]:
    return tuple(value if math.isfinite(value) else None for value in values.tolist())


def _checked_count(count: object) -> int | Literal["auto"]:
    if options.match(count, ["auto"]):
        return "auto"
    if not options.is_integer(count) or not 0 <= count <= _MOST_BREAKS:
        raise OptionError(
            f"count must be 'auto' or an integer from 0 to {_MOST_BREAKS}; got {count!r:.60}."
        )
    return int(count)


def _most_breaks(n: int, shortest: int, count: int | str, max_count: int) -> int:
    if shortest < 2:
        raise InputError(f"With {n} values, trim must be at least {math.ceil(200 / n) / 100:g}.")
    room, wanted = n // shortest - 1, count if isinstance(count, int) else 0
    if wanted > room:
        raise InputError(
            f"{wanted} breaks do not fit: regimes of at least {shortest} values leave room for "
            f"{room}. Lower trim or count."
        )
    return min(max(max_count, wanted), room)


def _least_squares(
    values: Floats, most: int, shortest: int
) -> tuple[list[tuple[int, ...]], list[float]]:
    """Return the dates and the sum of squares for each number of breaks, from none."""
    dates = [(), *(least_squares_dates(values, k, shortest) for k in range(1, most + 1))]
    return dates, [sum(part.size * part.var() for part in np.split(values, cuts)) for cuts in dates]


def _shortest(cuts: tuple[int, ...], n: int) -> int:
    return min(stop - start for start, stop in pairwise([0, *cuts, n]))


def _preprocessing_notes(prepared: Preprocessed, is_verdict: bool) -> list[str]:
    found = []
    if missing := int(prepared.missing.sum()):
        values = "1 value is" if missing == 1 else f"{missing:,} values are"
        found.append(f"{values} missing; the dates and means use the rest.")
    if prepared.periods:
        lengths = cycle_lengths(prepared.series.index, prepared.periods)
        found.append(f"A cycle of period {lengths} was allowed for.")
    found += treatment_notes(prepared)
    if not is_verdict and prepared.periods:
        found.append(
            "The least-squares dates are those of the seasonally adjusted values. For those of the "
            "values as given, as from strucchange, give period=None."
        )
    elif not is_verdict and (prepared.set_aside.size or prepared.scale.name != RAW):
        found.append("The least-squares dates and the means are those of the values as given.")
    return found


def _doubts(
    probabilities: list[float],
    cuts: tuple[int, ...],
    count: int | str,
    shortest: int | None,
    n: int,
) -> list[str]:
    found = []
    if cuts and probabilities[0] >= 0.5:
        found.append("The series is likelier to have no break; these are only its best cuts.")
    if cuts and shortest == _shortest(cuts, n):
        found.append("A regime is as short as trim allows, so a date may be forced. Lower trim.")
    if shortest and count == "auto" and len(cuts) == len(probabilities) - 1:
        found.append("This is the most breaks that max_count and trim allow; there may be more.")
    return found


METHOD = Declaration(
    find_breaks,
    against_r=[
        Comparison(
            "pkg_strucchange_breakpoints",
            EXACT.on("break_after") | CLOSED.on("means rss bic"),
            [{"count": 2}, *grid(count=[1, 5]), {"count": 3, "max_count": 3, "trim": 0.08}],
            "strucchange::breakpoints",
            ours=lambda run, x, given: run(x, {**given, "period": None}),
            adjustment="no seasonal adjustment",
            longest=510,
            reach=1000,
        )
    ],
)
