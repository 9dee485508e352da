"""A batch of test statistics, with their p-values and critical values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pylmtest.bootstrap import draws
from pylmtest.bootstrap.null_model import NullModel
from pylmtest.core.arrays import Bools, Floats, objects
from pylmtest.core.display import format_pvalue
from pylmtest.core.method import BatchResult, Note, entries
from pylmtest.core.results import TestResult
from pylmtest.distributions.base import Distribution
from pylmtest.distributions.closed_forms import Normal

LEVELS = (0.10, 0.05, 0.01)
_HALF_LEVELS = tuple(level / 2 for level in LEVELS)
_RISING_LEVELS = np.sort(LEVELS)
TAILS = {"greater": "upper", "less": "lower", "two-sided": "two-sided"}
CENTRES = {"n": "zero", "c": "a level", "ct": "a line"}
MEMORY_ALTERNATIVES = {
    "greater": "long memory",
    "less": "antipersistence",
    "two-sided": "long memory or antipersistence",
}


@dataclass(kw_only=True)
class Statistics(BatchResult[TestResult]):
    """A batch of statistics, with their distribution under the null.

    ``cautions`` mark series that the limit distribution rejects too often. They become notes where
    it does.
    """

    statistic: Floats
    distribution: Distribution
    null: str
    alternative: str
    tail: str = "upper"
    d: Floats | None = None
    method: str = "asymptotic"
    simulated: Floats | None = None
    null_models: Any = None
    cautions: list[Note] = field(default_factory=list)
    _by_limit: tuple[Any, Any] | None = field(default=None, init=False)

    def use_draws(
        self, method: str, simulated: Floats, nulls: list[NullModel], seeds: list[int]
    ) -> None:
        """Replace the limit distribution by each series' own simulated statistics."""
        self.method, self.simulated = method, simulated
        self.null_models = objects([str(null) for null in nulls])
        self.parameters |= {
            "method": method,
            "n_resamples": simulated.shape[1],
            "rng": objects(seeds),
        }
        remarks = np.array([null.note for null in nulls])
        self.notes += [Note(text, remarks == text) for text in sorted(set(remarks.tolist()) - {""})]
        if any(null.disagreement_note for null in nulls):
            self._explain_disagreement(nulls)

    def _explain_disagreement(self, nulls: list[NullModel]) -> None:
        by_limit, by_draws = [*map(np.atleast_1d, self._limit_pvalues())], self.pvalues()
        # A p-value at its floor is as small as the draws allow, and contradicts nothing.
        disagree = crossed(by_limit[0], by_draws[0]) & ~by_draws[1]
        for row in np.flatnonzero(disagree).tolist():
            if nulls[row].disagreement_note:
                limit, drawn = (format_pvalue(p[row], b[row]) for p, b in (by_limit, by_draws))
                text = (
                    f"The p-value is {drawn} by the bootstrap and {limit} by the limit "
                    "distribution."
                )
                self.notes.append(
                    Note(f"{text} {nulls[row].disagreement_note}", np.arange(len(nulls)) == row)
                )

    def pvalues(self) -> tuple[Floats, Bools]:
        """Return the p-values, and whether each is only a bound."""
        pvalues, bounds = self.pvalue_columns()
        return np.atleast_1d(pvalues), np.atleast_1d(bounds)

    def pvalue_columns(self) -> tuple[Any, Any]:
        """Return `pvalues`, but perhaps as plain values for a batch of one, which is quicker."""
        if self.simulated is not None:
            return draws.pvalues(self.statistic, self.simulated, self.tail)
        return self._limit_pvalues()

    def _limit_pvalues(self) -> tuple[Any, Any]:
        if self._by_limit is None:
            if self.statistic.size > 1:
                self._by_limit = self._in_tail(*self.distribution.tails(self.statistic))
            else:
                self._by_limit = self._in_tail(*self.distribution.tails_at(self.statistic.item()))
        return self._by_limit

    def _in_tail(self, below: Any, above: Any, bound: Any) -> tuple[Any, Any]:
        if self.tail == "two-sided":
            smaller: Any = min if isinstance(below, float) else np.minimum
            return smaller(2 * smaller(below, above), 1.0), bound
        pvalue = above if self.tail == "upper" else below
        return pvalue, bound & (pvalue < 1)

    def critical_values(self) -> dict[float, Any]:
        if self.simulated is not None:
            return {
                level: draws.critical_value(self.simulated[0], level, self.tail) for level in LEVELS
            }
        values: Sequence[Any]
        if self.tail != "two-sided":
            values = self.distribution.quantiles(LEVELS, self.tail == "upper")
        elif isinstance(self.distribution, Normal):
            values = self.distribution.quantiles(_HALF_LEVELS, True)
        else:
            values = [
                *zip(
                    self.distribution.quantiles(_HALF_LEVELS, False),
                    self.distribution.quantiles(_HALF_LEVELS, True),
                    strict=True,
                )
            ]
        return dict(zip(LEVELS, values, strict=True))

    def columns(self) -> dict[str, Any]:
        pvalue, bound = self.pvalue_columns()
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
        return TestResult._of(common | self._fields())

    def _fields(self) -> dict[str, Any]:
        fields = entries(self.columns())
        fields["critical_values"] = self.critical_values()
        return fields


def crossed(smaller: Floats, larger: Floats, margin: float = 1.0) -> Bools:
    """Mark where two p-values lead to different decisions at a usual significance level.

    The larger is first multiplied by ``margin``, if it is more than that many times the smaller.
    """
    return np.searchsorted(_RISING_LEVELS, smaller, "right") < np.searchsorted(
        _RISING_LEVELS, np.where(larger > margin * smaller, margin * larger, larger), "right"
    )
