"""The tests of one question, bootstrapped in stages from the same simulated series.

A question is a group of tests with the same null hypothesis. Its joint test is Westfall and
Young's, on the smallest of their p-values.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from pylmtest.bootstrap import draws
from pylmtest.bootstrap.null_model import NullModel
from pylmtest.bootstrap.sequential import StoppingRule
from pylmtest.bootstrap.shocks import Replay
from pylmtest.core.arrays import Floats
from pylmtest.core.errors import InputError
from pylmtest.core.options import Options
from pylmtest.core.results import TestResult
from pylmtest.core.sharing import sharing
from pylmtest.procedures.procedure import Procedure
from pylmtest.procedures.statistics import Statistics

# Circulant embedding needs two normal variates for each value, and some more for an AR term.
_SHOCKS_PER_VALUE = 3


@dataclass
class Run:
    """A test's statistic on the series and on the draws so far, and the draw where it stopped."""

    test: Procedure
    settings: Options
    own: Statistics
    simulated: Floats = field(default_factory=lambda: np.empty(0))
    stopped_at: int | None = None

    def extend(self, batch: Floats) -> None:
        drawn = self.test.comparable(self.test.batch(batch, **self.settings), self.own)
        self.simulated = np.append(self.simulated, drawn)

    def pvalue(self) -> float:
        return draws.pvalues(self.own.statistic, self.simulated[None], self.own.tail)[0].item()

    def result(self, null: NullModel, seed: int) -> TestResult:
        # Draws that only the joint test asked for are left out, to keep the p-value valid.
        self.own.use_draws("bootstrap", self.simulated[None, : self.stopped_at], [null], [seed])
        return self.test.single(self.own)


@dataclass
class JointTest:
    """A question's tests, their null model, and the error that ended their bootstrap, if any."""

    runs: list[Run]
    null: NullModel
    has_stopped: bool = False
    error: InputError | None = None
    # The joint p-value at each stage that the joint test reached, by its number of draws.
    pvalues: dict[int, float] = field(default_factory=dict)

    def unfinished(self) -> list[Run]:
        """Return the tests that need more draws. Until the joint test stops, it needs them all."""
        if self.error:
            return []
        return [run for run in self.runs if not (self.has_stopped and run.stopped_at)]

    def extend(self, batch: Floats) -> None:
        try:
            for run in self.unfinished():
                run.extend(batch)
        except InputError as error:
            self.error = error

    def end_stage(self, rule: StoppingRule, count: int) -> None:
        for run in self.unfinished():
            if not run.stopped_at and rule.stops(run.pvalue(), count):
                run.stopped_at = count
        if not (self.has_stopped or self.error):
            self.pvalues[count] = self._pvalue()
            self.has_stopped = rule.stops(self.pvalues[count], count)

    def _pvalue(self) -> float:
        signs = np.array([-1.0 if run.own.tail == "lower" else 1.0 for run in self.runs])
        return draws.joint_pvalue(
            signs * [run.own.statistic[0] for run in self.runs],
            signs[:, None] * [run.simulated for run in self.runs],
        )


def bootstrap(joint_tests: list[JointTest], n: int, rule: StoppingRule, seed: int) -> None:
    """Draw until every test has stopped. Questions with the same null model share its series."""
    for null in dict.fromkeys(joint.null for joint in joint_tests):
        group = [joint for joint in joint_tests if joint.null == null]
        rng, drawn = Replay(seed, _SHOCKS_PER_VALUE * n * rule.stages[-1]), 0
        for count in rule.stages:
            if not any(joint.unfinished() for joint in group):
                break
            for batch in null.batches(n, count - drawn, rng):
                with sharing():
                    for joint in group:
                        joint.extend(batch)
            for joint in group:
                joint.end_stage(rule, count)
            drawn = count
