"""The summary text: a decision in plain words. Nothing here decides anything."""

from __future__ import annotations

from pylmtest.analyses.units import duration
from pylmtest.analyses.verdict.decision import HALF_THRESHOLDS, RESIDUALS, Decision
from pylmtest.analyses.verdict.level import Fitted
from pylmtest.analyses.verdict.volatility import FittedVolatility, half_life
from pylmtest.bayes.declaration import (
    ANTIPERSISTENT,
    INCONCLUSIVE,
    LONG,
    NONSTATIONARY,
    SHORT,
    SPURIOUS,
)
from pylmtest.bayes.posterior import Posterior
from pylmtest.core.display import format_percent, in_words

_SETTLED = 0.8  # A property that several verdicts share is stated if it has this probability.
_RIVAL = 0.1  # A plausible verdict with less probability is mentioned separately.
# The properties that verdicts can share, the most informative first.
_COMMON_GROUND = {
    "{} is stationary, and its shocks die out quickly": {SHORT, ANTIPERSISTENT},
    "the level of {} itself moves": {SPURIOUS, NONSTATIONARY},
    "{} is stationary": {SHORT, ANTIPERSISTENT, LONG},
    "{} is more persistent than short memory": {LONG, SPURIOUS, NONSTATIONARY},
    "{} has no trend or unit root": {SHORT, ANTIPERSISTENT, LONG, SPURIOUS},
}
_ABOVE_A_HALF = (
    "With d probably above 1/2, the slow component is not stationary, though it is mean-reverting."
)
_POOR_FIT = "No model fits well, so look at the plot, and try a shorter stretch. "
_CLUSTERS = (
    " The volatility clusters: large values of either sign follow large ones. If these are "
    'returns, diagnose(x, of="volatility") says whether that is GARCH, long memory or shifts.'
)


def _rivals(decision: Decision) -> list[str]:
    ranked = sorted(decision.probabilities, key=lambda verdict: -decision.probabilities[verdict])
    return ranked[: max(len(decision.plausible), 2)]


def _reversion(probability: float) -> str:
    share = format_percent(probability)
    if probability >= _SETTLED:
        return f"It is still mean-reverting: a shock does die out, slowly (probability {share})."
    return f"The probability that a shock ever dies out is {share}."


def _undecided(decision: Decision, reversion: float, subject: str = Fitted.subject) -> list[str]:
    shares = decision.probabilities
    ranked = _rivals(decision)
    named = [f"{verdict} ({format_percent(shares[verdict])})" for verdict in ranked]
    count = max(2, sum(shares[verdict] >= _RIVAL for verdict in ranked))
    remote = [f"Less likely, but possible: {in_words(named[count:])}."] if named[count:] else []
    claims = {
        text.format(subject): sum(shares[v] for v in kinds)
        for text, kinds in _COMMON_GROUND.items()
    }
    claims["a shock dies out in the end"] = reversion
    agreed = [f"{text} ({format_percent(p)})" for text, p in claims.items() if p >= _SETTLED]
    # Doubt about whether d is above 1/2 is no doubt about whether it is below 1.
    also = agreed[1:][-1:] * (NONSTATIONARY in ranked[:count] and reversion >= _SETTLED)
    settled = [f"They do show that {', and that '.join(agreed[:1] + also)}."] if agreed else []
    return [f"The data do not decide between {in_words(named[:count])}.", *remote, *settled]


def explanation(decision: Decision, posterior: Posterior, fitted: Fitted, reversion: float) -> str:
    best, shifts = posterior.most_probable.best, posterior.with_breaks
    index = fitted.prepared.series.index
    if decision.verdict == INCONCLUSIVE:
        parts = [
            *_undecided(decision, reversion, fitted.subject),
            f"The most probable model is {best.model.name}.",
        ]
    else:
        parts = [best.model.meaning]
        low, high = best.variant.noise.d_range
        parts += [_reversion(reversion)] * (decision.verdict == NONSTATIONARY and 0.5 <= low < high)
        stationary = (m.probability * m.probability_below(0.5) for m in posterior.models)
        if decision.verdict == LONG and sum(stationary) < 0.5:
            parts.append(_ABOVE_A_HALF)
    parts.append(fitted.describe(best))
    if best.variant.mean.has_line and best.variant.noise.d_range == (0, 0.5):
        parts.append("The deviations have long memory, which widens the slope's uncertainty.")
    if shifts is not None and shifts.best is not best:
        share = format_percent(decision.model_probabilities[shifts.model])
        parts.append(f"The change may instead be sharp (probability {share}).")
        parts.append(fitted.of(shifts.best, fitted.prepared).shifts(shifts.best))
    if isinstance(fitted, FittedVolatility) and decision.verdict == INCONCLUSIVE:
        rivals = (m.best for m in posterior.models[1:] if m.model.verdict in decision.plausible)
        steady = next(filter(None, map(fitted.persistence, rivals)), "")
        parts += [f"If it is short memory: {steady}"] * (bool(steady) and not half_life(best))
    if period := best.cycle_period:
        parts.append(f"It has an irregular cycle of about {duration(index, period)}.")
    if fitted.prepared.periods:
        parts.append(f"This is after removing {fitted.seasons()}.")
    return " ".join(parts)


def _for_each_rival(decision: Decision) -> str:
    models = sorted(decision.model_probabilities, key=lambda m: -decision.model_probabilities[m])
    return " ".join(
        f"If it is {verdict}: {next(m.advice for m in models if m.verdict == verdict)}"
        for verdict in _rivals(decision)[:2]
    )


def advice(decision: Decision, clusters: bool = False) -> str:
    """Say what to do next. If the series' volatility ``clusters``, point to its verdict too."""
    if decision.verdict != INCONCLUSIVE:
        text = f"{decision.model.advice} To forecast, use forecast(x, horizon=12).".strip()
        return text + _CLUSTERS * clusters
    either = "forecast(x, horizon=12) averages over them"
    if SPURIOUS not in _rivals(decision)[:2]:
        either += ", and the intervals of regress(x) allow for not knowing d"
    return (
        f"{_POOR_FIT * (RESIDUALS in decision.objections)}Report d with its interval rather than a "
        f"label. Whichever is true, {either}. {_for_each_rival(decision)}{_CLUSTERS * clusters}"
    )


def volatility_advice(decision: Decision) -> str:
    if decision.verdict != INCONCLUSIVE:
        return decision.model.advice
    return (
        f"{_POOR_FIT * (RESIDUALS in decision.objections)}The rivals differ mostly at long "
        f"horizons, so fit both and compare their forecasts. {_for_each_rival(decision)}"
    )


def robustness(decision: Decision) -> str:
    """Say whether the most probable verdict stays so under other priors."""
    leading, others = decision.model.verdict, decision.other_priors
    low, high = (format_percent(end(p for p, _ in others.values())) for end in (min, max))
    span = low if low == high else f"{low} to {high}"
    lost = [name for name, (_, top) in others.items() if top != leading]
    lost = ["weaker non-local priors" if name == HALF_THRESHOLDS else name for name in lost]
    where = "under all of them" if len(lost) == len(others) else f"with {' or '.join(lost)}"
    outcome = f"and loses the lead {where}" if lost else "and always leads"
    return f"Under {len(others)} other priors, {leading} gets {span}, {outcome}."
