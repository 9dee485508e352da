"""Notes that say what was done to a series."""

from __future__ import annotations

import numpy as np

from pylmtest.analyses.units import duration, place
from pylmtest.analyses.verdict.decision import LONG_ENOUGH
from pylmtest.bayes.declaration import ANTIPERSISTENT
from pylmtest.core.display import count, format_percent, in_words
from pylmtest.core.method import rescale
from pylmtest.kernels.spectral.dct import dct
from pylmtest.preprocess.end_effects import has_faint_low_frequencies
from pylmtest.preprocess.preprocessed import Preprocessed
from pylmtest.preprocess.scales import LOG, NORMAL_SCORES, RAW, SQRT

_MANY_ZEROS = 0.1  # Holidays alone give a liquid asset up to 5%.
_SCALES = {
    LOG: "its logarithm",
    SQRT: "its square root",
    NORMAL_SCORES: "its normal scores, which replace each rank by a normal quantile",
}


def treatment_notes(prepared: Preprocessed) -> list[str]:
    """Return notes on the values that were treated as outliers, and on the transformation."""
    series, scale, notes = prepared.series, prepared.scale, []
    if (rows := prepared.set_aside).size:
        worst, *rest = (f"{series.iloc[row]:.10g}, at {place(series, row)}" for row in rows)
        others = (
            f" The {'others are' if rest[1:] else 'other is'} {'; '.join(rest)}." if rest else ""
        )
        notes.append(
            f"Too far from the rest even for heavy tails, {count(rows.size, 'value')} "
            f"{'were' if rest else 'was'} treated as missing; the worst is {worst}.{others} Check "
            'for data errors and missing-value codes, or give outliers="keep".'
        )
    if scale.name != RAW:
        offset = f", after adding {scale.offset:.3g} for the zeros" * bool(scale.offset)
        if scale.origin or scale.sign < 0:
            bound = f"{'floor' if scale.sign > 0 else 'ceiling'} at {scale.origin:g}"
            offset = f", measured from its {bound}{offset}"
        notes.append(
            f"The series was modelled by {_SCALES[scale.name]}{offset}. To model the values as "
            'they are, give scale="raw".'
        )
    return notes


def _reweighting_notes(prepared: Preprocessed) -> list[str]:
    weights, notes = prepared.coefficients.reweighting, []
    if weights is not None and weights.varies:
        notes.append(
            "The variance changes over time, so turbulent stretches were given less weight."
        )
    elif prepared.inflation > 1:
        notes.append(
            "The variance changes over time, so the series was counted as "
            f"{format_percent(1 / prepared.inflation)} of its length."
        )
    if weights is not None and weights.limited:
        notes.append(
            f"The shocks have heavy tails. The {weights.limited:,} largest were kept, with less "
            "weight, so that they do not decide the verdict alone."
        )
    if weights is not None and weights.jumps:
        dates = in_words([place(prepared.series, row - 1) for row in weights.jumps])
        notes.append(
            f"The series jumps after {dates}. If a jump is an offset, as from a new instrument, d "
            'may be too high here; regress(x, trend="ct", level_breaks="auto") allows for offsets.'
        )
    return notes


def _proxy_notes(prepared: Preprocessed) -> list[str]:
    sizes, scale = prepared.series, prepared.scale
    proxy = {RAW: "|r|", LOG: f"log(|r| + {scale.offset:.3g})", SQRT: "the square root of |r|"}
    largest = int(np.nanargmax(sizes.to_numpy()))
    notes = [
        f"Volatility was measured by {proxy.get(scale.name, 'the normal scores of |r|')}, where r "
        f"is a return less the median. Every return was kept; the largest |r| is "
        f"{sizes.iloc[largest]:.3g}, at {place(sizes, largest)}."
    ]
    if (share := (sizes == 0).sum() / sizes.count()) > _MANY_ZEROS:
        notes.append(
            f"The price does not move in {format_percent(share)} of the periods. A change in how "
            "often it is traded, or in its tick, will look like a change in volatility."
        )
    return notes


def verdict_notes(prepared: Preprocessed, cutoff: int, of_volatility: bool) -> list[str]:
    """Return notes on all the preprocessing that `diagnose` did."""
    series, notes, n = prepared.series, [], len(prepared.series)
    if (missing := np.flatnonzero(prepared.missing)).size:
        notes.append(
            f"The series has gaps: {count(missing.size, 'missing value')} "
            f"({format_percent(missing.size / n)}), the first at {place(series, missing[0])}. The "
            "likelihood allows for them; for the tests they were filled by a draw with the "
            "series' own spectrum."
        )
    if of_volatility:
        notes += _proxy_notes(prepared)
    else:
        notes += treatment_notes(prepared) + _reweighting_notes(prepared)
    if prepared.drifts:
        notes.append("The seasonal pattern changes over time; the change was removed with it.")
    if cutoff < n:
        notes.append(
            "No model describes the fastest swings, so only those longer than "
            f"{duration(series.index, round(2 * n / cutoff))} were used. The models' ARMA terms "
            "refer to that time scale."
        )
    if n < LONG_ENOUGH:
        notes.append(f"With fewer than {LONG_ENOUGH} values, treat any verdict as tentative.")
    return notes


def faintness_notes(prepared: Preprocessed, verdict: str) -> list[str]:
    """Warn if the low frequencies have so little power that it may all come from the end values."""
    coefficients = dct(rescale(prepared.adjusted.to_numpy()[None])[0][0])
    if verdict == ANTIPERSISTENT or not has_faint_low_frequencies(coefficients):
        return []
    return [
        "The series has almost no slow movement, as when it was differenced too often. Its two end "
        "values can then pass for short memory or for shifts, so distrust any verdict but "
        "antipersistent. If it is a difference, diagnose the series that it was taken from."
    ]
