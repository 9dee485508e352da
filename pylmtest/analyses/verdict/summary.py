"""The summary text: a decision in plain words. Nothing here decides anything."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pylmtest.analyses.verdict.decision import HALF_THRESHOLDS, LONG_ENOUGH, RESIDUALS, Decision
from pylmtest.bayes.declaration import (
    ANTIPERSISTENT,
    INCONCLUSIVE,
    LONG,
    NONSTATIONARY,
    SHORT,
    SPURIOUS,
)
from pylmtest.bayes.posterior import ModelPosterior, Posterior
from pylmtest.core.display import format_percent, in_words
from pylmtest.core.method import rescale
from pylmtest.core.time.dates import label_text
from pylmtest.kernels.spectral.dct import dct
from pylmtest.preprocess.pipeline import Preprocessed

_FAINT = 0.05  # Of the mean power.
_OBJECTIONS = {
    "memory": "the joint test rejects short memory",
    "stationarity": "the joint test rejects stationarity",
    "unit_root": "the joint test rejects a unit root",
    "spurious": "the joint test rejects a single d",
    RESIDUALS: "its residuals are not white noise",
}


def place(series: pd.Series[float], row: int) -> str:
    """Name a row as its owner would."""
    index = series.index
    if index.name is None and isinstance(index, pd.RangeIndex) and index[0] < len(index):
        return f"index {index[row]}"
    label = index[row]
    if index.dtype.kind == "f":
        per_year = round(1 / float(np.median(np.diff(index))), 1)
        year, part = divmod(round(label * per_year), max(per_year, 1))
        if per_year in (4, 12) and abs(label * per_year - round(label * per_year)) < 0.1:
            return f"{year:.0f}{'Q' if per_year == 4 else 'M'}{part + 1:.0f}"
    return f"position {label}" if index.name == "position" else label_text(label)


def _breaks(shifts: ModelPosterior, decision: Decision, series: pd.Series[float]) -> str:
    dated = shifts.best
    dates = in_words([place(series, date - 1) for date in dated.dates])
    if shifts.model is not decision.model:
        share = format_percent(decision.model_probabilities[shifts.model])
        return f"The change may instead be sharp (probability {share}), with breaks after {dates}."
    values = np.split(series.to_numpy(), dated.dates)
    means = np.array([(part / part.size).sum() for part in values])
    # Enough digits to tell neighbouring means apart.
    digits = 2 + max(int(np.log10(np.abs(means).max() / np.abs(np.diff(means)).min() + 1)), 1)
    texts = [f"{float(f'{mean:.{digits}g}'):.{max(digits, 6)}g}" for mean in means]
    whose = "Its" if decision.verdict == INCONCLUSIVE else "The"
    if len(dated.dates) == 1:
        return f"{whose} break is after {dates}, where the mean goes from {texts[0]} to {texts[1]}."
    return f"{whose} breaks are after {dates}; the means are {in_words(texts)}."


def _period_text(periods: Sequence[float]) -> str:
    lengths = in_words([f"{round(period, 2):g}" for period in periods])
    return f"cycles of periods {lengths}" if periods[1:] else f"a cycle of period {lengths}"


def explanation(decision: Decision, posterior: Posterior, prepared: Preprocessed) -> str:
    best, dated = posterior.most_probable.best, posterior.with_breaks
    if decision.verdict == INCONCLUSIVE:
        left = [f"{v} ({format_percent(decision.probabilities[v])})" for v in decision.in_play]
        name = decision.model.name
        parts = [f"The data leave open {in_words(left)}. The most probable model is {name}."]
    else:
        parts = [decision.model.meaning]
    if best.variant.mean.has_line:
        estimates = best.estimates(prepared.unit)
        word = "slope" if estimates["d"] < 0.5 else "drift"
        parts.append(f"Its {word} is {estimates['slope']:.3g} per observation.")
        if 0 < estimates["d"] < 0.5:
            parts.append("The deviations have long memory, which widens the slope's uncertainty.")
    if dated is not None:
        parts.append(_breaks(dated, decision, prepared.adjusted))
    elif best.dates:
        jumps = [place(prepared.series, date - 1) for date in best.dates]
        where = f", after {in_words(jumps)}" if len(jumps) <= 3 else ""
        parts.append(f"It has {_count(len(jumps), 'outsized jump')}{where}.")
    if prepared.periods:
        parts.append(f"This is after removing {_period_text(prepared.periods)}.")
    if decision.objections:
        against = in_words([_OBJECTIONS[name] for name in decision.objections])
        parts.append(
            f"Against this model, {against}; so {format_percent(decision.doubt)} of the "
            "probability was shared evenly among the verdicts."
        )
    return " ".join(parts)


def advice(decision: Decision) -> str:
    if decision.verdict != INCONCLUSIVE:
        return f"{decision.model.advice} To forecast, call forecast(x, horizon).".strip()
    rivals, hint = set(decision.in_play[:2]), "Use a longer series if you can."
    if RESIDUALS in decision.objections:
        hint = "No model fits well: look at the plot, and try a log or a shorter stretch."
    elif SPURIOUS in rivals:
        hint = "Look at the plot, and for known events that could have moved the level."
    elif NONSTATIONARY in rivals:
        hint = "See that your conclusions hold both in levels and in differences."
    elif rivals == {SHORT, LONG}:
        hint = "Standard errors that allow for long memory, from regress(x), are the safe choice."
    return f"Report d with its interval rather than a label. {hint}"


def robustness(decision: Decision) -> str:
    """Say whether the leading verdict survives other priors."""
    leading, others = decision.model.verdict, decision.other_priors
    low, high = (format_percent(end(p for p, _ in others.values())) for end in (min, max))
    span = low if low == high else f"{low} to {high}"
    lost = [name for name, (_, top) in others.items() if top != leading]
    lost = ["weaker non-local priors" if name == HALF_THRESHOLDS else name for name in lost]
    where = "under all of them" if len(lost) == len(others) else f"with {' or '.join(lost)}"
    outcome = f"and loses the lead {where}" if lost else "and always leads"
    return f"Under {len(others)} other priors, {leading} gets {span}, {outcome}."


def _count(number: Any, noun: str) -> str:
    return f"{number:,} {noun}{'s' * int(number != 1)}"


def preparation_notes(prepared: Preprocessed, cutoff: int) -> list[str]:
    """Say what was done to the series."""
    series, notes, n = prepared.series, [], len(prepared.series)
    if (missing := np.flatnonzero(series.isna())).size:
        notes.append(
            f"The series has gaps: {_count(missing.size, 'missing value')} "
            f"({format_percent(missing.size / n)}), the first at {place(series, missing[0])}. The "
            "likelihood allows for them; for the tests they were filled by a draw with the "
            "series' own spectrum."
        )
    if prepared.outliers.size:
        worst = int(prepared.outliers[0])
        notes.append(
            f"The series has {_count(prepared.outliers.size, 'extreme value')}, far from the "
            f"neighbouring ones and treated as missing; the worst is {series.iloc[worst]:g}, at "
            f"{place(series, worst)}. Check for data errors and missing-value codes."
        )
    if prepared.drifts:
        notes.append("The seasonal pattern changes over time; the change was removed with it.")
    if prepared.inflation > 1:
        notes.append(
            "The variance changes over time, so the series was counted as "
            f"{format_percent(1 / prepared.inflation)} of its length."
        )
    if cutoff < n:
        notes.append(
            f"No model describes the fastest swings, so only those longer than {2 * n / cutoff:.0f} "
            "observations were used. The models' ARMA terms refer to that time scale."
        )
    if n < LONG_ENOUGH:
        notes.append(f"With fewer than {LONG_ENOUGH} values, treat any verdict as tentative.")
    return notes


def faintness_notes(prepared: Preprocessed, verdict: str) -> list[str]:
    """Warn if there is so little slow movement that the two end values may have made it."""
    power = dct(rescale(prepared.adjusted.to_numpy()[None])[0][0]) ** 2
    if verdict == ANTIPERSISTENT or power[: math.isqrt(power.size)].mean() >= _FAINT * power.mean():
        return []
    return [
        "The series has almost no slow movement, as when it was differenced too often. Its two end "
        "values can then pass for short memory or for shifts, so distrust any verdict but "
        "antipersistent. If it is a difference, diagnose the series that it was taken from."
    ]
