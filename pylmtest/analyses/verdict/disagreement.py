"""Where the tests disagree with the verdict, and why that can be."""

from __future__ import annotations

from collections.abc import Mapping

from pylmtest.analyses.verdict.decision import RESIDUALS, Decision
from pylmtest.bayes.declaration import ANTIPERSISTENT, LONG, NONSTATIONARY, SHORT, SPURIOUS
from pylmtest.core.display import format_percent, in_words

_NULLS = {
    "memory": "short memory",
    "stationarity": "stationarity",
    "unit_root": "a unit root",
    "spurious": "the same d at all frequencies and times",
}
_WEAK = "these tests have little power against so persistent a series"
_RIVAL = "the model may be missing something, such as a cycle or a small shift"
# For each verdict: the outcomes that go against it, as (question, is rejected), each with a reason.
_STATIONARY = {
    ("stationarity", True): _RIVAL,
    ("unit_root", False): _WEAK,
    ("spurious", True): _RIVAL,
}
_SHORT = {("memory", True): "slowly decaying short memory, or weak long memory, can do that"}
_AGAINST = {
    SHORT: _SHORT | _STATIONARY,
    ANTIPERSISTENT: _SHORT | _STATIONARY,
    LONG: {
        ("memory", False): "a fitted ARMA model can mimic long memory in a series of this length",
        **_STATIONARY,
        ("spurious", True): "added noise or shifts beside the memory can do that",
    },
    SPURIOUS: {
        ("memory", False): "a fitted ARMA model can mimic a moving level",
        ("spurious", False): "these tests have little power against a few shifts or a slow bend",
    },
    NONSTATIONARY: {
        ("unit_root", True): "a trend, added noise or a d between 1/2 and 1 can do that",
        ("stationarity", False): "these tests allow any d below 1/2, and so have little power",
    },
}


def disagreement(decision: Decision, pvalues: Mapping[str, float], alpha: float) -> str:
    """Return a sentence on each conflict, and on how far they lowered the verdict's probability."""
    against = _AGAINST.get(decision.verdict, {})
    sentences = [
        f"The tests {'reject' if rejects else 'do not reject'} {_NULLS[question]}; {reason}."
        for (question, rejects), reason in against.items()
        if question in pvalues and (pvalues[question] < alpha) == rejects
    ]
    opening = ["Not all the tests agree with this verdict."] * bool(sentences)
    if decision.objections:
        reasons = [
            "its residuals are not white noise"
            if name == RESIDUALS
            else f"the tests reject {_NULLS[name]}"
            for name in decision.objections
        ]
        sentences.append(
            f"Against the most probable model, {in_words(reasons)}; so "
            f"{format_percent(decision.doubt)} of the probability was set aside for the chance "
            "that none of the models fits, and divided equally among the verdicts."
        )
    return " ".join([*opening, *sentences])
