"""Each branch of the decision, on plain data."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pylmtest.analyses.results.diagnosis_tables import model_table
from pylmtest.analyses.verdict import summary
from pylmtest.analyses.verdict.decision import ModelProbability, decide, needed_odds
from pylmtest.analyses.verdict.disagreement import disagreement
from pylmtest.bayes.models import MODELS

NAMED = {model.name: model for model in MODELS}
VERDICT_OF = {model.name: model.verdict for model in MODELS}
PRIOR_OF = {model.name: model.weight / sum(m.weight for m in MODELS) for model in MODELS}


def decided(shares, pvalues=None, n=1000, alpha=0.05, halved=None):
    """Decide with these models' probabilities, the first leading, and 0 for the rest."""
    models = [
        ModelProbability(
            NAMED[name],
            PRIOR_OF[name],
            shares.get(name, 0),
            (halved or shares).get(name, 0),
            NAMED[name].nulls,
        )
        for name in {**shares, **NAMED}
    ]
    return decide(models, pvalues or {}, n, alpha)


def test_each_prior_of_the_orders_sums_to_one():
    for variant in (variant for model in MODELS for variant in model.variants):
        assert sum(share for *_, share in variant.noise.arma.orders) == pytest.approx(1)


@pytest.mark.parametrize("name", VERDICT_OF)
def test_a_sure_model_gives_its_verdict_and_advice(name):
    decision = decided({name: 1})
    assert (decision.verdict, decision.doubt) == (VERDICT_OF[name], 0)
    assert "rather than a label" not in summary.advice(decision)


@pytest.mark.parametrize(
    ("share", "n", "alpha", "verdict"),
    [
        (0.78, 250, 0.05, "short memory"),
        (0.77, 250, 0.05, "inconclusive"),
        (0.78, 10**6, 0.05, "short memory"),
        (0.67, 100, 0.05, "short memory"),
        (0.66, 100, 0.05, "inconclusive"),
        (0.93, 1000, 0.0025, "short memory"),
        (0.92, 1000, 0.0025, "inconclusive"),
    ],
)
def test_a_verdict_needs_a_lead_over_the_runner_up(share, n, alpha, verdict):
    assert (
        decided({"short memory": share, "long memory": 1 - share}, {}, n, alpha).verdict == verdict
    )


def test_a_lead_that_only_a_short_series_may_have_is_not_firm():
    shares = {"short memory": 0.7, "long memory": 0.3}
    assert (decided(shares, n=100).verdict, decided(shares, n=100).is_firm) == (
        "short memory",
        False,
    )
    assert decided({"short memory": 0.8, "long memory": 0.2}, n=100).is_firm
    assert not decided(shares).is_firm


def test_a_verdict_must_be_more_likely_than_not():
    rivals = {"long memory": 0.18, "unit root": 0.17, "level shifts": 0.08, "antipersistence": 0.08}
    decision = decided({"short memory": 0.49, **rivals}, n=32)
    assert decision.verdict == "inconclusive"
    assert decision.plausible[:3] == ("short memory", "long memory", "nonstationary")


@pytest.mark.parametrize(("share", "count"), [(0.91, 1), (0.89, 2), (0.5, 2)])
def test_the_plausible_verdicts_are_the_fewest_that_hold_nine_tenths(share, count):
    decision = decided({"long memory": share, "unit root": 0.99 - share, "short memory": 0.01})
    assert decision.plausible == ("long memory", "nonstationary")[:count]


def test_tests_that_find_the_series_stationary_lower_a_nonstationary_verdict_by_more():
    fractional = decided({"d above 1/2": 1}, {"unit_root": 0.005, "stationarity": 0.01})
    assert fractional.doubt == 0
    conflict = decided({"d above 1/2": 1}, {"unit_root": 0.005, "stationarity": 0.3})
    assert conflict.probabilities["nonstationary"] < 0.85
    text = disagreement(conflict, {"unit_root": 0.005, "stationarity": 0.3}, 0.05)
    assert "The tests reject a unit root; " in text
    assert "The tests do not reject stationarity; " in text
    assert (
        disagreement(decided({"unit root": 1}), {"unit_root": 0.5, "stationarity": 0.01}, 0.05)
        == ""
    )


def test_an_inconclusive_result_says_what_to_do_under_each_rival():
    advice = summary.advice(decided({"level shifts": 0.5, "unit root": 0.45, "long memory": 0.05}))
    assert NAMED["level shifts"].advice in advice
    assert NAMED["unit root"].advice in advice
    assert NAMED["long memory"].advice not in advice


def test_models_of_one_verdict_add_up():
    decision = decided({"unit root": 0.45, "d above 1/2": 0.4, "long memory": 0.15})
    assert decision.verdict == "nonstationary"
    assert decision.probabilities["nonstationary"] == pytest.approx(0.85)


@given(st.integers(32, 10**6), st.floats(0.001, 0.19))
def test_a_smaller_alpha_asks_for_more(n, alpha):
    assert needed_odds(n, alpha) > needed_odds(n, alpha + 0.01) > 1


@pytest.mark.parametrize(
    ("name", "objecting"),
    [
        ("short memory", {"memory"}),
        ("antipersistence", {"memory"}),
        ("long memory", {"stationarity", "spurious"}),
        ("long memory in noise", {"stationarity"}),
        ("level shifts", set()),
        ("straight line", set()),
        ("d above 1/2", {"spurious"}),
        ("unit root", {"unit_root"}),
    ],
)
def test_only_a_test_whose_null_is_the_model_s_objects(name, objecting):
    checks = ("memory", "stationarity", "unit_root", "spurious", "residuals")
    assert decided({name: 1}, dict.fromkeys(checks, 0.049)).objections.keys() == {
        *objecting,
        "residuals",
    }
    assert decided({name: 1}, dict.fromkeys(checks, 0.05)).objections == {}


def test_an_objection_lowers_the_confidence_by_the_stated_amount():
    decision = decided({"long memory": 1}, {"spurious": 0.005, "stationarity": 0.04})
    odds = 0.02 / (math.e * 0.005 * math.log(200))
    assert decision.doubt == pytest.approx(odds / (1 + odds))
    assert decision.probabilities["long memory"] == pytest.approx(1 - 0.8 * decision.doubt)
    assert decision.probabilities["short memory"] == pytest.approx(0.2 * decision.doubt)
    assert decision.verdict == "long memory"


@pytest.mark.parametrize(
    ("name", "verdict", "doubt"),
    [("long memory", "inconclusive", 0.75), ("unit root", "nonstationary", 0.1)],
)
def test_a_model_that_does_not_fit_is_never_sure(name, verdict, doubt):
    decision = decided({name: 1}, {"residuals": 0.0})
    assert (decision.verdict, decision.doubt) == (verdict, doubt)
    assert ("No model fits" in summary.advice(decision)) == (verdict == "inconclusive")


def test_other_priors_reweigh_the_same_evidence():
    decision = decided({"short memory": 0.6, "long memory": 0.4}, halved={"long memory": 1})
    short, long = (
        sum(PRIOR_OF[name] for name in NAMED if VERDICT_OF[name] == verdict)
        for verdict in ("short memory", "long memory")
    )
    assert decision.other_priors == {
        "equal priors for the five verdicts": (
            pytest.approx(1 / (1 + 0.4 / long * short / 0.6)),
            "long memory",
        ),
        "equal priors for all the models": (
            pytest.approx(1 / (1 + 0.4 / PRIOR_OF["long memory"] * PRIOR_OF["short memory"] / 0.6)),
            "long memory",
        ),
        "its prior cut to a third": (pytest.approx(1 / 3), "long memory"),
        "the least sizes halved": (0, "long memory"),
    }
    assert "loses the lead under all" in summary.robustness(decision)
    assert "always leads" in summary.robustness(decided({"short memory": 1}))


def test_a_remote_verdict_is_not_called_a_rival():
    shares = {"long memory": 0.45, "unit root": 0.41, "short memory": 0.08, "level shifts": 0.06}
    assert summary._undecided(decided(shares), 0.5)[:2] == [
        "The data do not decide between long memory (45%) and nonstationary (41%).",
        "Less likely, but possible: short memory (8%).",
    ]


def test_the_table_of_models_is_in_order_of_probability():
    shares = {"first": 0.6, "last": 0.1, "second": 0.3}
    models = {name: {"verdict": "", "prior": 0.1, "probability": p} for name, p in shares.items()}
    assert [row[0] for row in model_table(models).rows] == ["first", "second", "last"]
