"""A diagnosis as plain data, from which its text, plots and reports are made."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from pylmtest.catalogue import TESTS
from pylmtest.core.display import json_ready
from pylmtest.core.results import FORMAT_VERSION, Estimate, TestResult
from pylmtest.core.time.dates import plain_label
from pylmtest.procedures.questions import QUESTIONS
from pylmtest.report.results import provenance

_COLUMNS = ["question", "null", "statistic", "pvalue", "pvalue_is_bound", "reject", "method"]
_DEFAULTS = {"period": "auto", "tests": True}


def _no_values() -> pd.Series[float]:
    return pd.Series(dtype=float)


@dataclass(frozen=True, kw_only=True, repr=False)
class Record:
    """The fields of a `Diagnosis`, which describes them."""

    verdict: str
    explanation: str
    advice: str
    estimate: Estimate
    results: dict[str, TestResult]
    joint_pvalues: dict[str, float]
    d_by_bandwidth: dict[int, float]
    bic_differences: dict[str, float]
    alpha: float
    seed: int
    notes: tuple[str, ...]
    series: pd.Series[float] = field(compare=False)
    probabilities: dict[str, float] = field(default_factory=dict)
    models: dict[str, dict[str, Any]] = field(default_factory=dict)
    periods: tuple[float, ...] = ()
    breaks: tuple[Any, ...] = ()
    robustness: str = ""
    other_priors: dict[str, float] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    adjusted: pd.Series[float] = field(default_factory=_no_values, compare=False)
    level: pd.Series[float] = field(default_factory=_no_values, compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Return the evidence, a row for each test."""
        rows = {
            test.name: [
                QUESTIONS[test.question],
                result.null,
                result.statistic,
                result.pvalue,
                result.pvalue_is_bound,
                result.pvalue < self.alpha,
                result.method,
                self.joint_pvalues[test.question],
            ]
            for test in TESTS
            if (result := self.results.get(test.name))
        }
        index = pd.Index([*rows], name="test")
        return pd.DataFrame([*rows.values()], index, [*_COLUMNS, "joint_pvalue"])

    def _row(self) -> dict[str, Any]:
        """Return the columns of a panel."""
        low, high = self.estimate.confidence_interval(1 - self.alpha)
        return {
            "model": next(iter(self.models), None),
            "probability": max(self.probabilities.values()),
            **{f"probability_{v.replace(' ', '_')}": p for v, p in self.probabilities.items()},
            **{name: getattr(self.estimate, name) for name in ("d", "stderr", "nobs")},
            "d_lower": low,
            "d_upper": high,
            "periods": self.periods,
            "breaks": self.breaks,
        }

    def to_dict(self) -> dict[str, Any]:
        """Return all but the three Series, in a dictionary that ``json.dumps`` accepts."""
        plain = {name: v for name, v in vars(self).items() if not isinstance(v, pd.Series)}
        chosen = "".join(f", {k}={v!r}" for k, v in self.settings.items() if v != _DEFAULTS[k])
        call = f"pylmtest.diagnose(x, alpha={self.alpha}, rng={self.seed}{chosen})"
        return {
            "format_version": FORMAT_VERSION,
            **json_ready(plain),
            "estimate": self.estimate.to_dict(),
            "results": {name: result.to_dict() for name, result in self.results.items()},
            "breaks": [*map(plain_label, self.breaks)],
            "provenance": provenance(self.series, call),
        }
