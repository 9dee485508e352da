"""The tables of a diagnosis, and the account of its methods."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from pylmtest.bootstrap.sequential import StoppingRule
from pylmtest.catalogue import TESTS
from pylmtest.core.display import count, format_number, format_percent, format_pvalue, in_words
from pylmtest.core.report.document import Table
from pylmtest.core.results import TestResult
from pylmtest.core.results.method import method_phrase
from pylmtest.preprocess.scales import RAW
from pylmtest.procedures.questions import QUESTIONS

_NO_STAR = "\u2007\u00a0"  # As wide as " *", so that p-values line up.
_JOINTLY = "All together"
AVERAGING = (
    "The method is Bayesian model averaging (Hoeting et al. 1999). Each model's probability is "
    "proportional to its prior times its marginal likelihood, in which the discrete cosine "
    "transform of the adjusted series has independent normal coefficients with the model's "
    "spectrum for their variances (a Whittle likelihood). The interval for d is a posterior one. "
    'The manual\'s page "Bayesian model averaging" states every prior.'
)


def model_table(models: dict[str, dict[str, Any]]) -> Table:
    rows: list[tuple[str, ...]] = [
        (name, model["verdict"], f"{model['prior']:.1%}", format_percent(model["probability"]))
        for name, model in sorted(models.items(), key=lambda pair: -pair[1]["probability"])
    ]
    return Table(("Model", "Verdict", "Prior", "Probability"), rows, numeric=2)


def evidence_table(
    results: dict[str, TestResult], joint_pvalues: dict[str, float], alpha: float
) -> Table:
    def marked(pvalue: float, is_bound: bool) -> str:
        return format_pvalue(pvalue, is_bound) + (" *" if pvalue < alpha else _NO_STAR)

    rows: list[tuple[str, ...]] = []
    for question, joint in joint_pvalues.items():
        rows.append((QUESTIONS[question],))
        for test in TESTS:
            if test.question == question and (result := results.get(test.name)):
                name, pvalue = (
                    result.title.removesuffix(" test"),
                    marked(result.pvalue, result.pvalue_is_bound),
                )
                rows.append((name, result.null, format_number(result.statistic), pvalue))
        # A joint p-value at the least that the draws allow is a bound, as a single test's is.
        draws = StoppingRule.at_level(alpha).stages[-1]
        rows.append((_JOINTLY, "", "", marked(joint, joint <= 1 / (draws + 1))))
    header = "Test", "Null", "Statistic", f"p-value{_NO_STAR}"
    return Table(header, rows, numeric=2, row_format="  {:28}{:49}{:>9}{:>12}")


def evidence_key(alpha: float) -> tuple[str, ...]:
    return (
        f"A star marks rejection at the {100 * alpha:g}% level, by bootstrap p-values.",
        f'"{_JOINTLY}" is one p-value for the group of tests above it, adjusted for their number.',
    )


def preprocessing(
    of_volatility: bool, scale: str, periods: tuple[float, ...], outliers: tuple[Any, ...]
) -> str:
    cycles = in_words([f"{period:g}" for period in periods]) if periods else ""
    steps = [
        "Volatility was measured by the absolute returns. " * of_volatility,
        f"The values were modelled on the {scale} scale. " * (scale != RAW),
        cycles and f"Seasonal terms of period {cycles} were removed. ",
        f"We treated {count(len(outliers), 'outlier')} as missing. " * bool(outliers),
    ]
    return "".join(steps)


def methods_of_tests(results: list[TestResult], alpha: float) -> tuple[str, ...]:
    if not results:
        return ()
    fewest, most = (end(r.parameters["n_resamples"] for r in results) for end in (min, max))
    counts = f"{fewest:,} to {most:,}" if fewest < most else f"{most:,}"
    stopping = (
        "A test, or a joint test, stopped drawing once too many of them had exceeded its statistic "
        "for it to reject (Besag and Clifford 1991). "
    )
    # Releases before 0.4.0, whose reports can be loaded, never stopped early.
    has_stopped = fewest < StoppingRule.at_level(alpha).stages[-1]
    inference = (
        f"Each test's p-value comes from {counts} series simulated under a fitted null model, "
        "which the JSON report gives, with all estimation and automatic "
        f"tuning redone. {stopping * has_stopped}"
        "The joint p-value of a question is that of its most extreme test among "
        "those series (Westfall and Young 1993); for the first question it also covers V/S with "
        "long lags, and Lobato-Robinson at a narrow bandwidth."
    )
    # A test's own working value of d is not the report's d.
    tuned = (replace(r, parameters={**r.parameters, "d": None}) for r in results)
    return f"The tests were these: {'; '.join(map(method_phrase, tuned))}.", inference
