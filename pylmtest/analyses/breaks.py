"""Date the breaks in a mean by least squares, and count them with the verdict's weighing."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from pylmtest.analyses.results.breaks import Breaks
from pylmtest.bayes.likelihood import Cosines
from pylmtest.bayes.models import LONG, SPURIOUS
from pylmtest.bayes.posterior import weigh as weigh_models
from pylmtest.bayes.shifts import Dating, Level
from pylmtest.core import options
from pylmtest.core.arrays import NEGLIGIBLE, Floats
from pylmtest.core.codes import code_warnings
from pylmtest.core.errors import InputError, OptionError, warn
from pylmtest.core.method import Declaration, rescale
from pylmtest.core.references import CLOSED, EXACT, Comparison, grid
from pylmtest.core.series import SeriesLike, as_sample, takes_labels
from pylmtest.kernels.breaks.segments import least_squares_dates
from pylmtest.preprocess.pipeline import SHORTEST, Period, Prepared, checked_periods, prepare
from pylmtest.preprocess.timeline import lay_out

_MOST_BREAKS = 20
# Whoever asks for dates suspects a break, so these models' priors are so many times the verdict's.
_SUSPICION = {SPURIOUS: 3.0, LONG: 9.0}
_WORTH_COVERING = 0.05


class _Counted(NamedTuple):
    """For each number of breaks: its probability, and its likeliest model with that model's d."""

    probabilities: list[float]
    leaders: list[tuple[str, float | None]]
    data: Cosines | None = None
    verdicts: tuple[list[str], ...] = ()


@takes_labels
def find_breaks(
    x: SeriesLike,
    count: int | Literal["auto"] = "auto",
    max_count: int = 5,
    trim: float = 0.15,
    *,
    period: Period = "auto",
    weigh: bool = True,
) -> Breaks:
    """Date the breaks in a series' mean, and count them in a way that allows for long memory.

    The dates are those of least squares, as from R's ``strucchange::breakpoints``. Their number is
    the likeliest, against long memory, trends and unit roots, which BIC would take for breaks.

    Parameters
    ----------
    x : array_like
        The series, of at least 32 values. Up to 30% of it may be missing.
    count : int or "auto"
        How many breaks to date.
    max_count : int
        The most that "auto" tries, up to 20; fewer if ``trim`` leaves no room.
    trim : float
        The share of the series that each regime has at least, from 0.01 to 0.5.
    period : "auto", None, float or sequence of float
        The seasons to allow for in the count and the intervals, as in `diagnose`.
    weigh : bool
        Whether to weigh the models, which takes most of the time. Without it, ``count`` must be
        given, and there are only dates and means: no probabilities, intervals or d.

    Returns
    -------
    Breaks

    See Also
    --------
    mean_break_test, diagnose

    References
    ----------
    .. [1] Bai, J. and Perron, P. (2003). Computation and analysis of multiple structural change
       models. Journal of Applied Econometrics 18, 1-22.
    .. [2] Hansen, B. E. (2000). Sample splitting and threshold estimation. Econometrica 68,
       575-603.

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.find_breaks(lm.datasets.load("nile_flow")).dates
    (1898,)
    >>> lm.find_breaks(lm.datasets.load("nile"), count=2).break_after
    (460, 564)
    """
    count, periods = _checked_count(count), checked_periods(period)
    max_count = options.integer("max_count", max_count, 1, _MOST_BREAKS)
    trim = options.number("trim", trim, 0.01, 0.5)
    if not options.flag("weigh", weigh) and count == "auto":
        raise OptionError("With weigh=False, give count: only the weighing can choose it.")
    sample = as_sample(x, SHORTEST, gaps=True)
    timeline = lay_out(sample.as_series())
    observed = timeline.series.dropna()
    (values,), (exponent,) = rescale(observed.to_numpy()[None])
    n, shortest = values.size, math.floor(round(trim * values.size, 9))
    most = _most_breaks(n, shortest, count, max_count)
    dates = [(), *(least_squares_dates(values, k, shortest) for k in range(1, most + 1))]
    squares = [sum(part.size * part.var() for part in np.split(values, cuts)) for cuts in dates]

    notes = [*sample.notes, *timeline.notes]
    for text in code_warnings(observed.to_numpy()):
        warn(text)
        notes.append(text)
    if not weigh:
        counted = _Counted([], [("not weighed", None)] * (most + 1))
    elif exact := [k for k, left in enumerate(squares) if left <= n * NEGLIGIBLE**2]:
        shares = [float(k == exact[0]) for k in range(most + 1)]
        counted = _Counted(shares, [("steps with no noise", None)] * (most + 1))
    else:
        prepared = prepare(timeline, periods)
        counted = _weigh_counts(prepared, dates, shortest)
        notes += _preparation_notes(prepared)
    chosen = _likeliest(counted.probabilities) if count == "auto" else count
    cuts = dates[chosen]
    notes += _doubts(counted.probabilities, cuts, count, n, shortest) if weigh else []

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
            for low, high in (_intervals(counted, cuts, shortest) if weigh else ())
        ),
        means=tuple(math.ldexp(part.mean(), int(exponent)) for part in np.split(values, cuts)),
        probabilities=tuple(counted.probabilities),
        explanation=counted.leaders[chosen][0],
        d=counted.leaders[chosen][1],
        rss=_finite(rss),
        bic=_finite(bic),
        parameters={
            "count": count,
            "max_count": max_count,
            "trim": trim,
            "period": periods or None,
            "weigh": weigh,
        },
        notes=tuple(notes),
        series=timeline.series,
    )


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


def _weigh_counts(prepared: Prepared, dates: list[tuple[int, ...]], shortest: int) -> _Counted:
    whole = replace(prepared.cosines, present=prepared.series.notna().to_numpy())

    def levels(data: Cosines, verdict: str) -> list[Level]:
        if verdict not in _SUSPICION:
            return []
        dating, more = Dating(data, verdict, shortest), math.log(_SUSPICION[verdict])
        found = (dating.level([*cuts])[0] for cuts in dates[1:])
        return [replace(level, log_prior=level.log_prior + more) for level in found]

    weighing = weigh_models(whole, prepared.unit, levels)
    probabilities, leaders, verdicts = [], [], []
    for count in range(len(dates)):
        fits = [(e, *e.by_shifts[count]) for e in weighing.explanations if count in e.by_shifts]
        logs = np.array([log for _, log, _ in fits])
        probabilities.append(float(np.exp(logs).sum()))
        leaders.append((fits[logs.argmax()][0].name, fits[logs.argmax()][2]))
        least = logs.max() + math.log(_WORTH_COVERING)
        verdicts.append([e.verdict for e, log, _ in fits if log > least])
    data = replace(whole, bands=whole.bands.slowest(weighing.reach))
    return _Counted(probabilities, [*leaders], data, tuple(verdicts))


def _likeliest(probabilities: list[float]) -> int:
    """Ask first whether there is any break, so that doubt about their number does not hide them."""
    return 0 if probabilities[0] >= 0.5 else 1 + int(np.argmax(probabilities[1:]))


def _intervals(counted: _Counted, cuts: tuple[int, ...], shortest: int) -> list[tuple[int, int]]:
    if counted.data is None or not cuts:
        return [(cut, cut) for cut in cuts]
    ends = np.array(
        [Dating(counted.data, v, shortest).intervals([*cuts]) for v in counted.verdicts[len(cuts)]]
    )
    return [*zip(ends[..., 0].min(axis=0).tolist(), ends[..., 1].max(axis=0).tolist(), strict=True)]


def _preparation_notes(prepared: Prepared) -> list[str]:
    found = []
    if missing := int(prepared.series.isna().sum()):
        found.append(f"{missing:,} values are missing; the dates and means use the rest.")
    aside = [f"a cycle of {period:g} observations" for period in prepared.periods]
    aside += [f"{size} extreme value{'s' * (size > 1)}"] if (size := prepared.extremes.size) else []
    if aside:
        found.append(
            f"The count and the intervals allow for {' and '.join(aside)}, but the dates and means "
            "are those of the values as given. To date without that, pass diagnose(x).adjusted."
        )
    return found


def _doubts(
    probabilities: list[float], cuts: tuple[int, ...], count: int | str, n: int, shortest: int
) -> list[str]:
    found = []
    if cuts and probabilities[0] >= 0.5:
        found.append("The series is likelier to have no break; these are only its best cuts.")
    if cuts and shortest in (stop - start for start, stop in pairwise([0, *cuts, n])):
        found.append("A regime is as short as trim allows, so a date may be forced. Lower trim.")
    if count == "auto" and len(cuts) == len(probabilities) - 1:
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
            longest=510,
            reach=1000,
        )
    ],
)
