"""What `forecast` returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pylmtest.analyses.results.base import Analysis
from pylmtest.bayes.scale_mixture import ScaleMixture
from pylmtest.core import options
from pylmtest.core.arrays import Floats
from pylmtest.core.display import format_percent, to_precision
from pylmtest.core.report import style
from pylmtest.core.report.document import Table
from pylmtest.core.time.dates import as_dates, as_labels, label_text, plain_label
from pylmtest.kernels.numerical.mixture import Mixture
from pylmtest.preprocess.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIELDS = "level", "d", "d_interval", "order", "periods", "model", "model_probability", "model_d"
_PALE, _DEEP = np.array(
    [[0.98, 0.89, 0.82], [0.93, 0.63, 0.42]]
)  # The fan's outer and inner shades.


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Forecast(Analysis):
    """Forecasts, with their intervals.

    Attributes
    ----------
    mean, lower, upper : Series
        The forecasts and the ends of their intervals. The index continues that of the series.
    level : float
        The probability of those intervals. ``levels`` has all that were asked for.
    d : float
        The memory parameter, averaged over the models.
    d_interval : pair of float
        Its 95% interval.
    model : str
        The most probable model, as `diagnose` names it.
    model_probability, model_d : float
        Its probability, and its posterior median of d.
    order : pair of int
        Its numbers of AR and MA terms.
    periods : tuple of float
        The seasonal periods that were fitted.
    scale : str
        The scale that `diagnose` would choose, to which the other fields refer.
    scale_weights : dict
        The weight of each scale over which the forecasts are averaged.
    outliers : tuple
        The labels of the values that were treated as missing.
    series : Series
        The values used, with NaN in the gaps.
    fitted : Series
        Each value's forecast from those before it, by the models as fitted to the whole series. It
        is NaN in gaps, and for the first value if a model differences.
    parameters : dict
        The options.
    notes : tuple of str
        Warnings about the result, and what was done to the data.

    Examples
    --------
    >>> import pylmtest as lm
    >>> ahead = lm.forecast(lm.datasets.load("nottingham"), 12)
    >>> ahead.periods, str(ahead.mean.idxmax().date())
    ((12,), '1940-07-01')
    """

    name = "forecast"
    _picture = "The end of the series, and a fan of forecasts"

    mean: pd.Series[float]
    d: float
    d_interval: tuple[float, float]
    order: tuple[int, int]
    model: str = ""
    model_probability: float = 1.0
    model_d: float = 0.0
    periods: tuple[float, ...]
    outliers: tuple[Any, ...] = ()
    transformation: Scale = field(default_factory=Scale)
    law: Mixture  # The predictive distribution on the scale of ``transformation``.
    distribution: ScaleMixture
    one_step_errors: Callable[[], Floats]

    @cached_property
    def fitted(self) -> pd.Series[float]:
        scale = self.transformation
        values = scale.inverse(scale(self.series.to_numpy()) - self.one_step_errors())
        return pd.Series(values, self.series.index, name="fitted")

    @property
    def scale(self) -> str:
        return self.transformation.name

    @property
    def scale_weights(self) -> dict[str, float]:
        return {part.scale.name: part.weight for part in self.distribution.parts}

    @property
    def levels(self) -> tuple[float, ...]:
        return tuple(np.ravel(self.parameters["level"]).tolist())

    @property
    def level(self) -> float:
        return self.levels[-1]

    @cached_property
    def _ends(self) -> tuple[pd.Series[float], pd.Series[float]]:
        return self.confidence_interval(self.level)

    @property
    def lower(self) -> pd.Series[float]:
        return self._ends[0]

    @property
    def upper(self) -> pd.Series[float]:
        return self._ends[1]

    @property
    def title(self) -> str:
        return f"Forecast, {len(self.mean):,} step{'s' * (len(self.mean) > 1)} ahead"

    def confidence_interval(self, level: float = 0.95) -> tuple[pd.Series[float], pd.Series[float]]:
        """Return the ends of the intervals at any level."""
        tail = (1 - options.probability("level", level)) / 2
        low, high = map(self.distribution.quantile, (tail, 1 - tail))
        index = self.mean.index
        return pd.Series(low, index, name="lower"), pd.Series(high, index, name="upper")

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each step. Narrower intervals follow, as in ``lower_80``."""
        inner = [
            end.rename(f"{end.name}_{100 * level:g}")
            for level in self.levels[:-1]
            for end in self.confidence_interval(level)
        ]
        frame = pd.concat([self.mean, *self._ends, *inner], axis=1)
        name = frame.index.name or ("date" if frame.index.dtype.kind in "MO" else "position")
        return frame.rename_axis(f"{name} (time)" if name in frame else str(name))

    def _row(self) -> dict[str, Any]:
        """Give the last step with its date, and all the steps as tuples."""
        frame = self.to_frame()
        steps = {"date": tuple(frame.index.tolist())} | {str(k): tuple(v) for k, v in frame.items()}
        tuples = {name: getattr(self, name) for name in ("order", "periods", "outliers")}
        last = {name: values[-1] for name, values in steps.items()}
        return last | tuples | {f"{name}_by_step": values for name, values in steps.items()}

    def _fields(self) -> dict[str, Any]:
        return {
            "index": [*map(plain_label, self.mean.index.tolist())],
            **{name: column.tolist() for name, column in self.to_frame().items()},  # type: ignore[misc]
            **{name: getattr(self, name) for name in (*_FIELDS, "scale", "scale_weights")},
            "outliers": [*map(plain_label, self.outliers)],
        }

    def _lead(self) -> tuple[str, ...]:
        trend = {"auto": "", "n": "no constant", "c": "a constant mean", "ct": "a straight line"}
        given = [trend[self.parameters["trend"]]] * (self.parameters["trend"] != "auto")
        given += [f"the {k} that was set" for k in ("d", "order") if self._is_set(k)]
        opening = f"Given {' and '.join(given)}, the" if given else "The"
        share = format_percent(self.model_probability)
        return (
            f"{opening} most probable model is {self.model} ({share}). Given that model, "
            f"d = {round(self.model_d, 2) + 0.0:.2f}. The forecasts average over all the models.",
        )

    def _is_set(self, option: str) -> bool:
        return self.parameters[option] not in (None, "auto")

    def _table(self) -> Table:
        frame = self.to_frame()
        # At the lower end of a scale an interval can have no width.
        width = min((w for w in self.upper - self.lower if w > 0), default=1.0)
        cells, count = to_precision(frame.to_numpy().ravel().tolist(), width), frame.shape[1]
        rows: list[tuple[str, ...]] = [
            (label_text(label), *cells[count * i : count * (i + 1)])
            for i, label in enumerate(frame.index)
        ]
        levels = self.level, *self.levels[:-1]
        ends = (f"{end} {100 * level:g}%" for level in levels for end in ("Lower", "Upper"))
        return Table((str(frame.index.name), "Forecast", *ends), rows, count)

    def _method(self) -> str:
        return (
            "The method is Bayesian model averaging. Each model's best linear forecast, from the "
            "whole series and with its mean estimated by generalised least squares, has a Student "
            "distribution. The forecasts and their intervals are those of the mixture of these "
            "distributions, by the models' posterior probabilities. Their widths follow a GARCH "
            "model of the innovations, unless the noise was given."
        )

    def _draw(self, ax: Axes) -> None:
        past = self.series.iloc[-max(5 * len(self.mean), 100) :]
        times, label = style.time_axis(_joined(past.index, self.mean.index))
        style.prepare(ax, self.title, label, self.series.name or "value")
        before, ahead = times[: len(past)], times[len(past) - 1 :]
        entries: dict[str, Any] = {"series": ax.plot(before, past, color=style.BLUE, lw=0.9)[0]}

        def from_last(values: pd.Series[float]) -> Any:
            return np.append(past.iloc[-1], values)

        (entries["forecast"],) = ax.plot(ahead, from_last(self.mean), color=style.RED, lw=1.6)
        levels = self.levels if self.levels[1:] else {0.5, 0.8, self.level}
        for depth, level in enumerate(sorted(levels, reverse=True)):
            low, high = map(from_last, self.confidence_interval(level))
            shade = tuple(_PALE + (_DEEP - _PALE) * depth / (len(levels) - 1))
            entries[f"{100 * level:g}%"] = ax.fill_between(ahead, low, high, color=shade, lw=0)
        style.legend_above(ax, entries)
        style.tidy_dates(ax, times)


def _joined(past: pd.Index[Any], future: pd.Index[Any]) -> pd.Index[Any]:
    dates = as_dates(past)
    return (past if dates is None else as_labels(dates, past)).append(future)
