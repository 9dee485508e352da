"""Diagnostics: the tests of each question on the adjusted series, and their joint p-value.

A question is a group of tests with the same null hypothesis, such as the tests for a unit root.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, field

from pylmtest.analyses.verdict.joint_test import JointTest, Run, bootstrap
from pylmtest.bootstrap import nulls
from pylmtest.bootstrap.sequential import StoppingRule
from pylmtest.catalogue import TESTS
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError
from pylmtest.core.method import rescale
from pylmtest.core.results import TestResult
from pylmtest.core.sharing import sharing
from pylmtest.core.tuning import resolve_bandwidth
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral.exact_whittle import two_step
from pylmtest.procedures.questions import QUESTIONS

LONGEST_TESTED = 10_000  # Keeps the bootstrap to a few seconds.
_BANDWIDTHS = (0.65, 0.6, 0.55, 0.5)  # Exponents of n, from the usual one down.


@dataclass(frozen=True)
class Diagnostics:
    """The tests' results. ``basic_pvalues`` use only the bootstrap draws common to every alpha."""

    results: dict[str, TestResult] = field(default_factory=dict)
    joint_pvalues: dict[str, float] = field(default_factory=dict)
    basic_pvalues: dict[str, float] = field(default_factory=dict)
    d_by_bandwidth: dict[int, float] = field(default_factory=dict)
    bic_differences: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _runs(x: Floats, question: str, notes: list[str]) -> list[Run]:
    runs = []
    for test in (test for test in TESTS if test.question == question):
        try:
            for given in test.in_verdict:
                settings = test.statistic_settings(given)
                runs.append(Run(test, settings, test.batch(x, **settings)))
        except InputError as error:
            notes.append(f"The {test.title} could not be run. {error}")
    return runs


def _not_run(question: str, error: InputError) -> str:
    return f'The tests under "{QUESTIONS[question]}" could not be run. {error}'


def _joint_tests(x: Floats, notes: list[str]) -> dict[str, JointTest]:
    """Compute each question's statistics, and fit its null model."""
    joint_tests = {}
    with suppress(InputError):  # Each question that cannot fit its null says so below.
        nulls.fit_together(x)
    for question in QUESTIONS:
        if runs := _runs(x, question, notes):
            try:
                joint_tests[question] = JointTest(runs, runs[0].test.bootstrap.null(x, runs[0].own))
            except InputError as error:
                notes.append(_not_run(question, error))
    return joint_tests


def _d_by_bandwidth(x: Floats) -> dict[int, float]:
    counts = [resolve_bandwidth(exponent, x.size) for exponent in _BANDWIDTHS]
    return {count: two_step(x, count).item() for count in counts}


def _bic_differences(x: Floats) -> dict[str, float]:
    bics = {
        "ARMA": nulls.fit_arma(detrend(x)).bic,
        "ARFIMA": nulls.fit(detrend(x), (-0.49, 1.2)).bic,
        "shifting level": nulls.shifting_level_bic(detrend(x)),
    }
    return {name: bic - min(bics.values()) for name, bic in bics.items()}


@sharing()
def run_tests(values: Floats, alpha: float, seed: int) -> Diagnostics:
    checks, x = Diagnostics(), rescale(values[None])[0]
    # Means of blocks keep d and any breaks, and keep the bootstrap affordable.
    if (block := math.ceil(x.size / LONGEST_TESTED)) > 1:
        x = rescale(x[0, : x.size - x.size % block].reshape(1, -1, block).mean(axis=2))[0]
        checks.notes.append(
            f"With more than {LONGEST_TESTED:,} values, the tests were run on the {x.size:,} means "
            f"of {block} consecutive values."
        )
    rule, joint_tests = StoppingRule.at_level(alpha), _joint_tests(x, checks.notes)
    bootstrap([*joint_tests.values()], x.size, rule, seed)
    for question, joint in joint_tests.items():
        if joint.error:
            checks.notes.append(_not_run(question, joint.error))
            continue
        checks.joint_pvalues[question] = rule.pvalue(joint.pvalues)
        checks.basic_pvalues[question] = StoppingRule().pvalue(joint.pvalues)
        for run in joint.runs:
            if run.test.name not in checks.results:
                checks.results[run.test.name] = run.result(joint.null, seed)
    try:
        checks.d_by_bandwidth.update(_d_by_bandwidth(x))
        checks.bic_differences.update(_bic_differences(x))
    except InputError as error:
        checks.notes.append(f"The estimates by bandwidth and the BICs are incomplete. {error}")
    return checks
