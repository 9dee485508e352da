"""What a test's batch function returns, and how it becomes a p-value."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pylmtest.calibration import draws
from pylmtest.calibration.draws import whole_seed
from pylmtest.calibration.null_model import NullModel
from pylmtest.core import options
from pylmtest.core.arrays import Bools, Floats, objects
from pylmtest.core.display import format_pvalue
from pylmtest.core.errors import DegenerateSeriesError
from pylmtest.core.method import Method, Note, Outcome, entry, rescale
from pylmtest.core.results import TestResult
from pylmtest.distributions.closed_forms import Normal
from pylmtest.distributions.law import Law
from pylmtest.kernels import short_run

LEVELS = (0.10, 0.05, 0.01)
_RISING_LEVELS = np.sort(LEVELS)
FEWEST_RESAMPLES, MOST_RESAMPLES = 19, 1_000_000
_USUAL_RESAMPLES = 999
_NOTHING_DRAWN = "The p-value is asymptotic; rng and n_resamples need method='bootstrap'."
SHORT_RUN = (
    "The series' own short-run autocorrelation could explain a p-value this small: the evidence "
    'weakens or goes when that is filtered out. Use method="bootstrap", which allows for it.'
)
TAILS = {"greater": "upper", "less": "lower", "two-sided": "two-sided"}
MEMORY_ALTERNATIVES = {
    "greater": "long memory",
    "less": "antipersistence",
    "two-sided": "long memory or antipersistence",
}


@dataclass(kw_only=True)
class Evidence(Outcome[TestResult]):
    """A batch of statistics, with their law under the null.

    ``cautions`` mark series that the limit law rejects too often. They become notes where it does.
    """

    statistic: Floats
    law: Law
    null: str
    alternative: str
    tail: str = "upper"
    d: Floats | None = None
    method: str = "asymptotic"
    simulated: Floats | None = None
    null_models: Any = None
    cautions: list[Note] = field(default_factory=list)

    def use_draws(
        self, method: str, simulated: Floats, nulls: list[NullModel], seeds: list[int]
    ) -> None:
        """Replace the limit law by each series' own simulated statistics."""
        by_limit = self.pvalues()
        self.method, self.simulated = method, simulated
        self.null_models = objects([str(null) for null in nulls])
        self.parameters |= {
            "method": method,
            "n_resamples": simulated.shape[1],
            "rng": objects(seeds),
        }
        remarks = np.array([null.note for null in nulls])
        self.notes += [Note(text, remarks == text) for text in sorted(set(remarks.tolist()) - {""})]
        self._explain_disagreement(nulls, by_limit)

    def _explain_disagreement(self, nulls: list[NullModel], by_limit: tuple[Floats, Bools]) -> None:
        by_draws = self.pvalues()
        # A p-value at its floor is as small as the draws allow, and contradicts nothing.
        disagree = _crossed(by_limit[0], by_draws[0]) & ~by_draws[1]
        for row in np.flatnonzero(disagree).tolist():
            if nulls[row].if_milder:
                limit, drawn = (format_pvalue(p[row], b[row]) for p, b in (by_limit, by_draws))
                text = f"The p-value is {drawn} by the bootstrap and {limit} by the limit law."
                self.notes.append(
                    Note(f"{text} {nulls[row].if_milder}", np.arange(len(nulls)) == row)
                )

    def pvalues(self) -> tuple[Floats, Bools]:
        """Return the p-values, and whether each is only a bound."""
        if self.simulated is not None:
            return draws.pvalues(self.statistic, self.simulated, self.tail)
        return self._by_law

    @cached_property
    def _by_law(self) -> tuple[Floats, Bools]:
        if self.statistic.size > 1:
            return self._in_tail(*self.law.tails(self.statistic))
        pvalue, bound = self._in_tail(*self.law.tails_at(self.statistic.item()))
        return np.array([pvalue]), np.array([bound])

    def _in_tail(self, below: Any, above: Any, bound: Any) -> tuple[Any, Any]:
        if self.tail == "two-sided":
            return np.minimum(2 * np.minimum(below, above), 1.0), bound
        pvalue = above if self.tail == "upper" else below
        return pvalue, bound & (pvalue < 1)

    def critical_values(self) -> dict[float, Any]:
        if self.simulated is not None:
            return {
                level: draws.critical_value(self.simulated[0], level, self.tail) for level in LEVELS
            }
        values: Sequence[Any]
        halves = tuple([level / 2 for level in LEVELS])
        if self.tail != "two-sided":
            values = self.law.quantiles(LEVELS, upper=self.tail == "upper")
        elif isinstance(self.law, Normal):
            values = self.law.quantiles(halves, upper=True)
        else:
            values = [
                *zip(
                    self.law.quantiles(halves, False), self.law.quantiles(halves, True), strict=True
                )
            ]
        return dict(zip(LEVELS, values, strict=True))

    def columns(self) -> dict[str, Any]:
        pvalue, bound = self.pvalues()
        return {
            "statistic": self.statistic,
            "pvalue": pvalue,
            "pvalue_is_bound": bound,
            "d": self.d,
            "method": self.method,
            "null": self.null,
            "alternative": self.alternative,
            "tail": self.tail,
            "null_model": self.null_models,
        }

    def result(self, **common: Any) -> TestResult:
        return TestResult(**common, **self._fields())

    def _fields(self) -> dict[str, Any]:
        fields = {name: entry(value) for name, value in self.columns().items()}
        return {**fields, "critical_values": self.critical_values()}


def _crossed(smaller: Floats, larger: Floats, margin: float = 1.0) -> Bools:
    """Mark where a usual level lies between two p-values, or within ``margin`` times the larger."""
    return np.searchsorted(_RISING_LEVELS, smaller, "right") < np.searchsorted(
        _RISING_LEVELS, np.where(larger > margin * smaller, margin * larger, larger), "right"
    )


@dataclass(frozen=True)
class Simulation:
    """A way to find p-values by simulation.

    ``null`` fits a model to a batch of one, given the test's settings and its evidence.
    ``pinned`` gives any settings that differ for the simulated series. ``family`` holds the
    rough versions of that model with which a rejection by the limit law is checked.
    """

    null: Callable[[Floats, dict[str, Any], Evidence], NullModel]
    pinned: Callable[[NullModel], dict[str, Any]] = lambda null: {}
    family: short_run.Family | None = None


@dataclass(frozen=True)
class Procedure(Method[TestResult]):
    """A hypothesis test. Its batch function sees only the options that shape the statistic."""

    batch: Callable[..., Evidence]
    simulations: Mapping[str, Simulation] = field(default_factory=dict)
    # Each resample has its own estimate of d. If the law depends much on it, p-values are compared.
    law_moves_with_d: bool = False

    @property
    def question(self) -> str:
        """The folder that the test is in."""
        return self.function.__module__.split(".")[-2]

    def statistic_settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Complete the options that the batch function takes."""
        settings = self.settings(given)
        return {name: settings[name] for name in settings.keys() - {"method", "n_resamples", "rng"}}

    def comparable(self, simulated: Evidence, own: Evidence) -> Floats:
        """Return simulated statistics on the scale of the series' own."""
        if not self.law_moves_with_d:
            return simulated.statistic
        return simulated.law.matching(simulated.statistic, own.law)

    def evaluate(self, x: Floats, **settings: Any) -> Evidence:
        method = options.choice("method", settings.pop("method"), ("asymptotic", *self.simulations))
        count = options.integer(
            "n_resamples", settings.pop("n_resamples"), FEWEST_RESAMPLES, MOST_RESAMPLES
        )
        rng = options.seed(settings.pop("rng"))
        evidence = self.batch(x, **settings)
        if method == "asymptotic":
            if rng is not None or count != _USUAL_RESAMPLES:
                evidence.notes.append(Note(_NOTHING_DRAWN))
            self._qualify_rejections(x, settings, evidence)
            return evidence
        simulation, seeds = self.simulations[method], [whole_seed(rng) for _ in x]
        nulls, found = [], []
        for row, seed in enumerate(seeds):
            series = x[row : row + 1]
            try:
                own = evidence if len(x) == 1 else self.batch(series, **settings)
                nulls.append(simulation.null(series, settings, own))
                again = {**settings, **simulation.pinned(nulls[-1])}
                batches = nulls[-1].batches(x.shape[-1], count, seed)
                found.append(
                    np.concatenate(
                        [self.comparable(self.batch(batch, **again), own) for batch in batches]
                    )
                )
            except DegenerateSeriesError as error:
                raise DegenerateSeriesError(
                    f"The {method} p-value failed. {error}", np.arange(len(x)) == row
                ) from None
        evidence.use_draws(method, np.array(found), nulls, seeds)
        return evidence

    def _qualify_rejections(self, x: Floats, settings: dict[str, Any], evidence: Evidence) -> None:
        """Note each rejection by the limit law that the series could give under the null."""
        pvalues = evidence.pvalues()[0]
        doubted = pvalues < max(LEVELS)
        family = self.simulations["bootstrap"].family
        if family is None or not doubted.any():
            return
        evidence.notes += [Note(note.text, doubted & note.rows) for note in evidence.cautions]
        models = short_run.fit(x if doubted.all() else x[doubted], family, settings.get("trend"))
        has_dynamics = models[:, 1:].any(axis=1)
        doubted[doubted] = has_dynamics
        if doubted.any():
            filtered = short_run.remove(x[doubted], models[has_dynamics])
            # The filter is itself estimated, so a rejection must survive it with room to spare.
            doubted[doubted] = _crossed(pvalues[doubted], self._retest(filtered, settings), 2.0)
            evidence.notes.append(Note(SHORT_RUN, doubted))

    def _retest(self, x: Floats, settings: dict[str, Any]) -> Floats:
        """Return p-values; 1 where the limit law is in doubt, or nothing is left to test."""
        try:
            again = self.batch(rescale(x)[0], **settings)
        except DegenerateSeriesError:
            if len(x) == 1:
                return np.ones(1)
            return np.hstack([self._retest(row[None], settings) for row in x])
        doubtful = sum(note.rows for note in again.cautions)
        return np.where(doubtful, 1.0, again.pvalues()[0])
