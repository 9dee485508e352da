"""Sequential Monte Carlo p-values, which stop drawing once a rejection is no longer possible.

The draws come in stages, and a test stops at the first stage by which enough of them have exceeded
its statistic (Besag and Clifford 1991, Biometrika 78, 301-304). Its p-value is the usual
(count + 1) / (draws + 1) at that stage, so a bootstrap with that many draws repeats it.

That p-value is valid at every level u. Stage k stops if its own p-value p_k passes a threshold, and
the thresholds fall. Take the first stage whose threshold is at most u, or else the last. To stop
before it gives p > u, and to go past it needs p_k <= u. So p <= u implies p_k <= u, which has
probability at most u. Nothing here needs p_k to be a count, so it holds for a joint p-value too.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

# Besag and Clifford's h: at 5%, this many in the tail of 199 draws rule out a rejection.
_EXCEEDANCES = 10
# With that h, the early stages stop only p-values above 0.25 and 0.10. A stage costs as much as
# some 30 draws at n = 1,000, so more of them would save nothing.
_STAGES = (39, 99, 199)
# A small alpha needs more draws, and each later stage has this many times as many.
_GROWTH = 3


@dataclass(frozen=True)
class StoppingRule:
    """The total number of draws by the end of each stage, and the exceedances that stop a test."""

    stages: tuple[int, ...] = _STAGES
    exceedances: int = _EXCEEDANCES

    @classmethod
    def at_level(cls, alpha: float) -> StoppingRule:
        """Return a rule that stops no test which all the draws would reject at ``alpha``.

        It never stops sooner than the default rule, whose p-values can be read off the same draws.
        A test's exceedances only grow. Those of a joint test can fall, as later draws change the
        ranks, so it may on rare occasions miss a rejection.
        """
        stages, most = [*_STAGES], math.ceil(_EXCEEDANCES / alpha) - 1
        while stages[-1] < most:
            stages.append(min(_GROWTH * (stages[-1] + 1) - 1, most))
        return cls(tuple(stages), max(_EXCEEDANCES, math.ceil(alpha * (stages[-1] + 1)) - 1))

    def stops(self, pvalue: float, count: int) -> bool:
        """Whether a test stops at the stage that has ``count`` draws and this p-value."""
        return count == self.stages[-1] or round(pvalue * (count + 1)) > self.exceedances

    def pvalue(self, by_stage: Mapping[int, float]) -> float:
        """Return the sequential p-value, given the p-value at each number of draws."""
        return next(by_stage[count] for count in self.stages if self.stops(by_stage[count], count))
