"""What stands in for the parts of a result that a report does not hold."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from pylmtest.analyses.results import diagnosis_tables
from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.analyses.results.forecast import Forecast
from pylmtest.analyses.verdict.memory import PosteriorEstimate
from pylmtest.core.errors import InputError
from pylmtest.core.results import Estimate
from pylmtest.core.results.base import NO_SERIES, Plots

_USUAL_LEVEL = 0.95


def _require_level(level: float, *saved: float) -> None:
    if not any(math.isclose(level, own) for own in saved):
        held = ", ".join(f"{100 * own:g}%" for own in saved)
        raise InputError(f"The report holds intervals only at {held}. {NO_SERIES}")


def needs_series(*_: Any, **__: Any) -> NoReturn:
    raise InputError(NO_SERIES)


class SavedDistribution:
    """A coefficient's distribution, of which a report has only a summary."""

    def __init__(self, mean: float, ends: Any, stderr: Any = None, pvalue: Any = None) -> None:
        self.mean, self.stderr, self.pvalue = (np.array(v, float) for v in (mean, stderr, pvalue))
        self._ends = np.array(ends, float).reshape(2)

    def interval(self, level: float) -> Any:
        _require_level(level, _USUAL_LEVEL)
        return self._ends

    def moved(self, shift: float, factor: float) -> SavedDistribution:
        return SavedDistribution(shift + factor * self.mean.item(), shift + factor * self._ends)


@dataclass(frozen=True, kw_only=True, repr=False)
class IntervalOnly(PosteriorEstimate):
    """A posterior estimate from release 0.2.0, which saved its 95% interval and no quantiles."""

    interval: tuple[float, float]

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return the 95% interval."""
        _require_level(level, _USUAL_LEVEL)
        return self.interval

    def _plots(self) -> Plots:
        return {}


class SavedDiagnosis(Diagnosis):
    """A `Diagnosis` without its series."""

    forecast = needs_series

    @property
    def _level_varies(self) -> bool:
        return bool(self.to_dict().get("level_varies", self.breaks))

    @property
    def _coverage(self) -> float:
        return _USUAL_LEVEL if isinstance(self.estimate, IntervalOnly) else super()._coverage

    def _methods(self) -> tuple[str, ...]:
        if self.probabilities:
            return super()._methods()
        tests = diagnosis_tables.methods_of_tests([*self.results.values()], self.alpha)
        return (
            f"The verdict follows from the tests. {Estimate._methods(self.estimate)[0]}",
            *tests,
        )

    def _plots(self) -> Plots:
        text, draw = [*super()._plots().items()][1]  # The one plot that needs no series.
        return {text: draw} if self.probabilities else {}

    def _new_figure(self) -> Any:
        return super(Diagnosis, self)._new_figure()


class SavedForecast(Forecast):
    """A `Forecast` without its series, and with intervals only at the levels that were saved."""

    @property
    def scale(self) -> str:
        return str(self.to_dict().get("scale", "raw"))

    @property
    def scale_weights(self) -> dict[str, float]:
        return dict(self.to_dict().get("scale_weights", {self.scale: 1.0}))

    def confidence_interval(self, level: float = 0.95) -> tuple[pd.Series[float], pd.Series[float]]:
        """Return the ends of the intervals at one of the saved levels."""
        _require_level(level, *self.levels)
        report, suffix = self.to_dict(), "" if level == self.level else f"_{100 * level:g}"
        low, high = (
            pd.Series(report[end + suffix], self.mean.index, float, end)
            for end in ("lower", "upper")
        )
        return low, high

    def _lead(self) -> tuple[str, ...]:
        return super()._lead() if self.model else (f"Over all the models, d = {self.d:.2f}.",)
