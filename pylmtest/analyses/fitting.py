"""What `regress` and `forecast` share: the option ``order``, and their notes on the fit."""

from __future__ import annotations

from fractions import Fraction

from pylmtest.analyses.notes import treatment_notes
from pylmtest.analyses.units import cycle_lengths, place
from pylmtest.bayes.posterior import MISFIT, Posterior
from pylmtest.core import options
from pylmtest.core.codes import code_warnings
from pylmtest.core.display import format_percent, in_words
from pylmtest.core.errors import OptionError, warn
from pylmtest.preprocess.preprocessed import Preprocessed

_LARGEST_ORDER = 5  # The integrals lose their accuracy in more dimensions.
# d is thought to be beyond its prior's range if this much probability is so near its upper end.
_PILED_UP, _NEAR_LIMIT = 0.3, 0.05
_DRIFTS = "The seasonal pattern changes over time, and is taken as fixed here; a log may steady it."


def checked_order(order: object) -> tuple[int, int] | None:
    """Return None for "auto"."""
    if options.match(order, ["auto"]):
        return None
    pair = (order, 0) if options.is_integer(order) else order
    if not options.is_pair(pair) or not set(pair) <= set(range(_LARGEST_ORDER + 1)):
        raise OptionError(
            f"order must be 'auto' or a pair (p, q) of integers from 0 to {_LARGEST_ORDER}; "
            f"got {order!r:.60}."
        )
    return int(pair[0]), int(pair[1])


def preprocessing_notes(prepared: Preprocessed) -> list[str]:
    series, outliers = prepared.series, prepared.outliers
    notes = code_warnings(series.to_numpy()[~prepared.excluded])
    for text in notes:
        warn(text)
    if not notes and outliers.size > prepared.set_aside.size:
        notes.append(
            f"Extreme values were kept, and widen the intervals: {outliers.size:,}. The furthest "
            f"from its neighbours is {series.iloc[outliers[0]]:.6g}, at "
            f"{place(series, outliers[0])}."
        )
    notes += treatment_notes(prepared)
    if missing := int(prepared.missing.sum()):
        notes.append(f"Gaps were allowed for: {missing:,} of the {len(series):,} values.")
    if prepared.periods:
        notes.append(
            f"A cycle of period {cycle_lengths(series.index, prepared.periods)} was fitted too."
        )
    contained = in_words([*map(repr, prepared.contained)]) if prepared.contained else ""
    if prepared.displaced:
        notes.append(
            f"A cycle of period {cycle_lengths(series.index, prepared.displaced)} was not fitted, "
            f"since it is collinear with the regressors. The effect of {contained} includes that "
            "part of the cycle."
        )
    elif contained:
        notes.append(f"The seasonal pattern contains {contained}, which was therefore left out.")
    return notes + [_DRIFTS] * prepared.drifts


def fit_notes(posterior: Posterior) -> list[str]:
    notes, memory = [], posterior.memory
    if posterior.most_probable.best.residual_pvalue < MISFIT:
        notes.append(
            "No model of the noise fits well, so the intervals may miss. Look for a season, a "
            "changing variance or a break; diagnose does."
        )
    lowest, limit = max((fit.variant.noise.d_range for fit in posterior.fits), key=max)
    if lowest < limit and (share := memory.probability_from(limit - _NEAR_LIMIT)) > _PILED_UP:
        notes.append(
            f"d may be above {Fraction(round(2 * limit), 2)}, about the most that is allowed for "
            f"({format_percent(share)} of its probability is at that limit). Difference the series "
            "first."
        )
    return notes
