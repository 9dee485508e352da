"""What `diagnose` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from pylmtest.analyses.forecasting import forecast
from pylmtest.analyses.results import diagnosis_figure as figure
from pylmtest.analyses.results import diagnosis_tables as tables
from pylmtest.analyses.results.forecast import Forecast
from pylmtest.analyses.verdict.memory import PosteriorEstimate
from pylmtest.bayes.declaration import INCONCLUSIVE
from pylmtest.catalogue import TESTS
from pylmtest.core.display import format_percent
from pylmtest.core.report.document import Section, Table
from pylmtest.core.report.provenance import provenance
from pylmtest.core.report.summary import Summary
from pylmtest.core.results import Estimate, Result, TestResult
from pylmtest.core.results.base import Plots
from pylmtest.core.time.dates import plain_label
from pylmtest.preprocess.scales import NORMAL_SCORES
from pylmtest.procedures.questions import QUESTIONS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WIDTH = 100  # The printed width of the table of tests.
_COLUMNS = ["question", "null", "statistic", "pvalue", "pvalue_is_bound", "reject", "method"]
_DEFAULTS = {"period": "auto", "tests": True, "scale": "auto", "outliers": "auto", "of": "level"}
_LABELS = "breaks", "slope_breaks", "outliers"


def _no_values() -> pd.Series[float]:
    return pd.Series(dtype=float)


@dataclass(frozen=True, kw_only=True, repr=False)
class Diagnosis(Result):
    """The result of `diagnose`: the verdict on a series' kind of persistence, with its evidence.

    Attributes
    ----------
    verdict : str
        "short memory", "antipersistent", "long memory", "spurious long memory", "nonstationary"
        or "inconclusive". Spurious long memory is short memory about a mean that shifts or drifts.
    of : str
        What the verdict is about: "level" for the values themselves, or "volatility".
    probabilities : dict
        The probability of each verdict other than "inconclusive".
    plausible : tuple of str
        The fewest verdicts that together hold 90% of the probability, the most probable first.
    mean_reversion : float
        The probability that d is below 1, so that the effect of a shock dies out.
    explanation, advice : str
        The answer in plain words, and what to do next.
    disagreement : str
        Which tests disagree with the verdict, and why that can be. It is empty if none does.
    models : dict
        For each model, by name, the most probable first: its ``verdict``, ``prior``,
        ``probability`` and ``estimates``, and in ``shifts_after`` the number of rows before each of
        its shifts.
    estimate : Estimate
        The most probable model's d, after any trend or shifts. If the verdict is inconclusive, it
        is the posterior mean. Its interval is a posterior one, given the verdict if
        ``assumes_verdict`` is true, and otherwise over all the models.
    periods : tuple of float
        The seasonal periods and regular cycles that were removed, in observations.
    breaks : tuple
        The date, or other index label, of the last value before each shift in level.
    slope_breaks : tuple
        The same for each change in the slope of a trend.
    cycle_period : float or None
        The period of an irregular cycle, such as that of sunspots, in observations.
    half_life : float or None
        The number of observations in which a shock to volatility, or to another slow AR(1)
        component, loses half of its effect. It is None if the most probable model has none.
    scale : str
        The transformation under which the series was modelled, such as "raw" (none) or "log".
    outliers : tuple
        The index labels of the values that were treated as missing.
    other_priors : dict
        The most probable verdict's probability under each of four other priors, which its
        keys describe. The key "the least sizes halved" is for non-local priors with thresholds
        half as large. Such a prior gives little weight to a d, or a movement of the mean, that is
        below its threshold.
    robustness : str
        A sentence on those priors, which says if another verdict is then the most probable.
    results : dict of TestResult
        The tests, by function name. This and the next three are empty with ``tests=False``.
    joint_pvalues : dict
        One p-value for each group of tests that share a null hypothesis, adjusted for their number.
    d_by_bandwidth : dict
        For comparison, `two_step_whittle` on the ``adjusted`` series, by number of frequencies.
    bic_differences : dict
        For comparison, how far the BIC of the best ARMA, ARFIMA and level-shift model is above
        the lowest.
    alpha : float
        The significance level of the tests. The interval for d has a coverage of 1 - alpha.
    seed : int
        The seed of the bootstrap.
    settings : dict
        The options ``period``, ``tests``, ``scale``, ``outliers`` and ``of``.
    notes : tuple of str
        What was done to the series, and any test that could not be run.
    series : Series
        The values used, with NaN in the gaps.
    adjusted : Series
        The input to the tests: the series on its ``scale``, with seasons removed, and with gaps and
        outliers imputed by random draws.
    seasonally_adjusted : Series
        The ``adjusted`` series, in the original units.
    level : Series
        The most probable model's fitted mean, in the series' own units. For volatility it is the
        standard deviation of the returns, and the other series are of the absolute returns.
    residuals : Series
        The adjusted series less the fitted level, on its ``scale``.

    Examples
    --------
    >>> import pylmtest as lm
    >>> diagnosis = lm.diagnose(lm.datasets.load("nile"))
    >>> diagnosis.probabilities["long memory"] > 0.9, diagnosis.results["adf_test"].reject()
    (True, True)
    """

    _plot_size = (4.8, 3.1)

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
    scale: str = "raw"
    outliers: tuple[Any, ...] = ()
    plausible: tuple[str, ...] = ()
    mean_reversion: float | None = None
    slope_breaks: tuple[Any, ...] = ()
    cycle_period: float | None = None
    disagreement: str = ""
    of: str = "level"
    half_life: float | None = None
    seasonally_adjusted: pd.Series[float] = field(default_factory=_no_values, compare=False)
    residuals: pd.Series[float] = field(default_factory=_no_values, compare=False)

    def forecast(self, horizon: int, level: float = 0.95) -> Forecast:
        """Forecast the series from the posterior that gave this verdict.

        The same data give the same posterior, so it is computed again rather than stored. If the
        diagnosis replaced the values by the normal quantiles of their ranks, the forecast chooses
        another transformation, since that one cannot be inverted beyond the data. For volatility,
        the forecast is of the absolute returns.

        Examples
        --------
        >>> import pylmtest as lm
        >>> found = lm.diagnose(lm.datasets.load("nile_flow"), tests=False)
        >>> found.forecast(2).mean.index.tolist()
        [1971, 1972]
        """
        chosen = {
            name: value for name, value in self.settings.items() if name not in ("tests", "of")
        }
        if chosen.get("scale") == NORMAL_SCORES:  # They cannot be inverted beyond the data.
            chosen["scale"] = "auto"
        return forecast(
            self.series.abs() if self._of_volatility else self.series,
            horizon,
            level=level,
            **chosen,
        )

    @property
    def _of_volatility(self) -> bool:
        return self.of == "volatility"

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
        """Return this result's row in the table that `panel` makes."""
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
            "slope_breaks": self.slope_breaks,
            "outliers": self.outliers,
            "plausible": self.plausible,
        }

    def _series(self) -> pd.Series[float]:
        return self.series

    def _provenance(self) -> dict[str, Any]:
        chosen = {name: v for name, v in self.settings.items() if v != _DEFAULTS[name]}
        return provenance(
            "diagnose", {"alpha": self.alpha, "rng": self.seed, **chosen}, self.series, {}
        )

    def _methods(self) -> tuple[str, ...]:
        steps = tables.preprocessing(self._of_volatility, self.scale, self.periods, self.outliers)
        tests = tables.methods_of_tests([*self.results.values()], self.alpha)
        return (f"{steps}{tables.AVERAGING}", *tests)

    def _functions(self) -> tuple[str, ...]:
        return ("diagnose", *self.results)

    @property
    def _level_varies(self) -> bool:
        return bool(self.level.min() < self.level.max())

    @property
    def _coverage(self) -> float:
        return 1 - self.alpha

    def _json_fields(self) -> dict[str, Any]:
        return {
            **{name: v for name, v in vars(self).items() if not isinstance(v, pd.Series)},
            "estimate": self.estimate.to_dict(),
            "results": {name: result.to_dict() for name, result in self.results.items()},
            **{name: [*map(plain_label, getattr(self, name))] for name in _LABELS},
            "level_varies": self._level_varies,
        }

    def _csv_frame(self) -> pd.DataFrame:
        # With no tests, one row still carries the verdict.
        frame = self.to_frame().reset_index().reindex(range(max(len(self.results), 1)))
        return frame.assign(
            verdict=self.verdict,
            column=str(self.series.name or ""),
            **{f"probability_{v.replace(' ', '_')}": p for v, p in self.probabilities.items()},
            d=self.estimate.d,
            periods=" ".join(f"{period:g}" for period in self.periods),
            breaks="; ".join(str(plain_label(label)) for label in self.breaks),
            scale=self.scale,
            mean_reversion=self.mean_reversion,
        )

    def _lead(self) -> tuple[str, ...]:
        """Return the opening paragraphs of the report."""
        low, high = self.estimate.confidence_interval(self._coverage)
        digits = 2 if high - low > 0.02 else 3
        d, *ends = (f"{round(v, digits) + 0.0:.{digits}f}" for v in (self.estimate.d, low, high))
        interval, ends_text = f"{100 * self._coverage:g}% interval", " to ".join(ends)
        closing = *([self.disagreement] if self.disagreement else []), f"Next: {self.advice}"
        if not self.probabilities:  # Reports saved by 0.1.0 have none.
            return (self.explanation, f"d = {d}, {interval} {ends_text}.", *closing)
        if self.verdict == INCONCLUSIVE:
            # With no verdict, any single d would belong to only one of the competing models.
            return (
                self.explanation,
                f"Over all the models, the {interval} is d = {ends_text}.",
                *closing,
            )
        estimate = f"d = {d}, {interval} {ends_text}"
        if self._level_varies:
            estimate += ", about the fitted level"
        if isinstance(self.estimate, PosteriorEstimate) and self.estimate.assumes_verdict:
            estimate = f"Given this verdict, {estimate}"
        shares = {verdict: format_percent(share) for verdict, share in self.probabilities.items()}
        second = sorted(shares, key=self.probabilities.__getitem__)[-2]
        return (
            self.explanation,
            f"Probability {shares[self.verdict]}. The runner-up is {second}, at {shares[second]}.",
            f"{estimate}.",
            *closing,
        )

    def _likely_models(self) -> tuple[str, ...]:
        likely = [
            f"{name} {format_percent(model['probability'])} (prior {100 * model['prior']:.2g}%)"
            for name, model in self.models.items()
            if model["probability"] >= 0.05
        ]
        return (f"Models: {', '.join(likely)}. {self.robustness}",) if self.models else ()

    def _evidence(self) -> Table:
        return tables.evidence_table(self.results, self.joint_pvalues, self.alpha)

    def _summary(self) -> Summary:
        return Summary(
            title=f"Verdict{' on the volatility' * self._of_volatility}: {self.verdict}",
            lead=self._lead(),
            details=(*self._likely_models(), *(f"Note: {note}" for note in self.notes)),
            table=self._evidence() if self.results else None,
            key=tables.evidence_key(self.alpha) if self.results else (),
            width=_WIDTH,
        )

    def _sections(self) -> tuple[Section, ...]:
        key, models = tables.evidence_key(self.alpha), tables.model_table(self.models)
        return (
            *([Section("Notes", paragraphs=self.notes)] if self.notes else []),
            *([Section("Models", models, (self.robustness,))] if self.models else []),
            *([Section("Evidence", self._evidence(), key)] if self.results else []),
        )

    def _plots(self) -> Plots:
        adjusted, residuals = (
            (values if len(values) else self.series).to_numpy()
            for values in (self.seasonally_adjusted, self.residuals)
        )
        marks = {
            "break": self.breaks,
            "change of slope": self.slope_breaks,
            "outlier": self.outliers,
        }
        plots: Plots = {
            "The series, with its fitted level, breaks and gaps": lambda ax: figure.fitted_level(
                ax,
                self.series,
                adjusted,
                self.level.to_numpy(),
                marks,
                bool(self.periods),
                self.scale,
            ),
            "The probability of each verdict": lambda ax: figure.verdict_probabilities(
                ax, self.probabilities, self.verdict
            ),
            "The autocorrelations about the level": lambda ax: figure.residual_autocorrelations(
                ax, residuals, self.scale
            ),
            "The periodogram on logarithmic axes, with the slope that d implies": lambda ax: (
                figure.residual_periodogram(ax, residuals, self.estimate.d, self.scale)
            ),
            "d against the bandwidth, with the curve that each model would give": lambda ax: (
                figure.memory_by_bandwidth(ax, self.adjusted if len(self.adjusted) else self.series)
            ),
        }
        if self._of_volatility:
            plots[next(iter(plots))] = lambda ax: figure.fitted_deviation(
                ax, self.series, self.level.to_numpy(), self.breaks
            )
        return plots

    def _new_figure(self) -> Figure:
        name = "" if self.series.name is None else f"{self.series.name}: "
        plots = [*self._plots().values()]
        del plots[-2 if self._of_volatility else -1]
        return figure.overview(
            plots, f"{name}{self.verdict}{' in volatility' * self._of_volatility}"
        )
